import {checkInternal, expose, internal, invalidType, isObject} from "#idl";
import {attempt, rejected} from "#promises";
import {callbacks, strategyOf} from "#strategy";
import {Writable, Writer, lockedError, releasedError} from "#writable-core";

export let writableOf;

export class WritableStream {
  #stream = new Writable();

  constructor(sink = {}, strategy = undefined) {
    if (sink === internal) return;
    if (!isObject(sink)) throw invalidType("the underlying sink must be an object");
    const {abort, close, start, write} = callbacks(sink, "abort", "close", "start", "write");
    if (sink.type !== undefined) throw new RangeError("a sink cannot have a type");
    const controller = new WritableStreamDefaultController(internal, this.#stream);
    this.#stream.start({
      start: () => start && Reflect.apply(start, sink, [controller]),
      write: chunk => attempt(write, sink, chunk, controller),
      close: () => attempt(close, sink),
      abort: reason => attempt(abort, sink, reason),
    }, strategyOf(strategy, 1));
  }

  get locked() { return this.#stream.writer !== undefined; }
  abort(reason = undefined) { return this.#stream.writer ? rejected(lockedError()) : this.#stream.abort(reason); }
  close() { return this.#stream.writer ? rejected(lockedError()) : this.#stream.close(); }
  getWriter() { return new WritableStreamDefaultWriter(this); }

  static {
    writableOf = value => {
      if (!isObject(value) || !(#stream in value)) throw invalidType("a WritableStream is needed");
      return value.#stream;
    };
  }
}

export class WritableStreamDefaultWriter {
  #writer;

  constructor(stream) { this.#writer = new Writer(writableOf(stream)); }
  get closed() { return this.#writer.closed.promise; }
  get ready() { return this.#writer.ready.promise; }

  get desiredSize() {
    if (!this.#writer.stream) throw releasedError();
    return this.#writer.stream.desiredSize;
  }

  abort(reason = undefined) { return this.#writer.stream?.abort(reason) ?? rejected(releasedError()); }
  close() { return this.#writer.stream?.close() ?? rejected(releasedError()); }
  releaseLock() { if (this.#writer.stream) this.#writer.release(); }
  write(chunk = undefined) { return this.#writer.write(chunk); }
}

export class WritableStreamDefaultController {
  #stream;

  constructor(token = undefined, stream = undefined) {
    checkInternal(token);
    this.#stream = stream;
  }

  get signal() { return this.#stream.signal; }
  error(reason = undefined) { this.#stream.error(reason); }
}

expose(WritableStream, WritableStreamDefaultWriter, WritableStreamDefaultController);
