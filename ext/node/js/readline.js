// Reading a stream by lines. There is no terminal to edit them on.
import {unsupported} from "#errors";
import EventEmitter from "#events";
import {StringDecoder} from "#string-decoder";

export class Interface extends EventEmitter {
  #decoder = new StringDecoder(); #pieces = []; #afterReturn = false; #listeners;
  terminal = false; closed = false;

  constructor(options) {
    super();
    const {input, output, signal} = options?.input ? options : {input: options};
    Object.assign(this, {input, output});
    this.#listeners = Object.entries({data: chunk => this.#take(chunk), end: () => this.#end(), error: error => this.emit("error", error)});
    for (const [name, listener] of this.#listeners) input.on(name, listener);
    if (signal) EventEmitter.addAbortListener(signal, () => this.close());
    input.resume();
  }

  #take(chunk) {
    let text = typeof chunk === "string" ? chunk : this.#decoder.write(chunk);
    if (text === "") return;
    if (this.#afterReturn && text[0] === "\n") text = text.slice(1);
    this.#afterReturn = text.endsWith("\r");
    const parts = text.split(/\r\n|[\r\n\u2028\u2029]/), rest = parts.pop();
    for (const part of parts) this.emit("line", this.#pieces.splice(0).join("") + part);
    if (rest !== "") this.#pieces.push(rest);
  }

  #end() {
    if (this.#pieces.length > 0) this.emit("line", this.#pieces.splice(0).join(""));
    this.close();
  }

  pause() { this.input.pause(); return this; }
  resume() { this.input.resume(); return this; }
  question() { throw unsupported("node:readline's question"); }
  prompt() { throw unsupported("node:readline's prompt"); }
  [Symbol.dispose]() { this.close(); }

  close() {
    if (this.closed) return;
    this.closed = true;
    this.pause();
    for (const [name, listener] of this.#listeners) this.input.removeListener(name, listener);
    this.emit("close");
  }

  // The input flows only while the loop waits for it.
  async *[Symbol.asyncIterator]() {
    const lines = [];
    let wake = () => {}, failure;
    const listeners = Object.entries({line: line => wake(lines.push(line)), error: error => wake(failure = {error}), close: () => wake()});
    for (const [name, listener] of listeners) this.on(name, listener);
    try {
      while (lines.length > 0 || failure || !this.closed) {
        if (lines.length > 0) yield* lines.splice(0);
        else if (failure) throw failure.error;
        else await new Promise(resolve => { wake = () => resolve(void this.pause()); this.resume(); });
      }
    } finally {
      for (const [name, listener] of listeners) this.removeListener(name, listener);
    }
  }
}

export const createInterface = options => new Interface(options);
