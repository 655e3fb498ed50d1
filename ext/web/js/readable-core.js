// The internal slots and abstract operations of a readable stream and its readers.
// A read request is {chunk(value), close(value), error(reason)}.

import {invalidState, noop} from "#idl";
import {Deferred, rejected, resolved} from "#promises";

export class Readable {
  state = "readable";
  storedError;
  disturbed = false;
  reader;
  source;

  static lockedError() { return invalidState("the ReadableStream is locked"); }

  // How many reads wait, of the one kind.
  waiting(byob) { return this.reader?.byob === byob ? this.reader.requests.length : 0; }

  cancel(reason) {
    this.disturbed = true;
    if (this.state === "closed") return resolved();
    if (this.state === "errored") return rejected(this.storedError);
    this.close();
    for (const request of this.reader?.takeRequests() ?? []) request.close(undefined);
    return this.source.cancel(reason).then(noop);
  }

  close() {
    this.state = "closed";
    this.reader?.closed.resolve();
    if (this.reader?.byob === false) for (const request of this.reader.takeRequests()) request.close(undefined);
  }

  error(reason) {
    this.state = "errored";
    this.storedError = reason;
    this.reader?.fail(reason);
  }
}

export class Reader {
  closed = new Deferred();
  requests = [];

  constructor(stream, byob = false) {
    if (stream.reader !== undefined) throw Readable.lockedError();
    if (byob && !stream.source.bytes) throw new TypeError("a BYOB reader needs a byte stream");
    this.stream = stream;
    this.byob = byob;
    stream.reader = this;
    if (stream.state === "closed") this.closed.resolve();
    if (stream.state === "errored") this.closed.fail(stream.storedError);
  }

  takeRequests() { return this.requests.splice(0); }

  // view and min are for a BYOB reader.
  read(request, view, min) {
    const {stream} = this;
    stream.disturbed = true;
    if (stream.state === "errored") request.error(stream.storedError);
    else if (this.byob) stream.source.readInto(request, view, min);
    else if (stream.state === "closed") request.close(undefined);
    else stream.source.read(request);
  }

  next(view, min) {
    return new Promise((resolve, error) => this.read({
      chunk: value => resolve({value, done: false}), close: value => resolve({value, done: true}), error,
    }, view, min));
  }

  fail(reason) {
    this.closed = this.closed.fail(reason);
    for (const request of this.takeRequests()) request.error(reason);
  }

  release() {
    this.stream.source.release();
    this.stream.reader = undefined;
    this.stream = undefined;
    this.fail(invalidState("the reader was released"));
  }
}

// What the two kinds of controller share. algorithms has start, pull and cancel, the last two
// giving promises. A subclass has read, clear, room and controller, the object that script sees.
export class Source {
  closeRequested = false;
  #algorithms;
  #started = false;
  #pulling = false;
  #pullAgain = false;

  constructor(stream, algorithms) {
    this.stream = stream;
    this.#algorithms = algorithms;
    stream.source = this;
  }

  start() {
    resolved(this.#algorithms.start?.(this)).then(() => {
      this.#started = true;
      this.pullIfNeeded();
    }, reason => this.error(reason));
  }

  get open() { return !this.closeRequested && this.stream.state === "readable"; }
  get desiredSize() { return this.stream.state === "errored" ? null : this.stream.state === "closed" ? 0 : this.room; }
  get wantsMore() { return this.open && this.#started && (this.stream.reader?.requests.length > 0 || this.room > 0); }

  checkOpen() { if (!this.open) throw invalidState("the ReadableStream is already closed"); }

  pullIfNeeded() {
    if (!this.wantsMore) return;
    this.#pullAgain = this.#pulling;
    if (this.#pulling) return;
    this.#pulling = true;
    this.#algorithms.pull(this).then(() => {
      this.#pulling = false;
      if (this.#pullAgain) this.pullIfNeeded();
    }, reason => this.error(reason));
  }

  finish() {
    this.#algorithms = undefined;
    this.stream.close();
  }

  error(reason) {
    if (this.stream.state !== "readable") return;
    this.clear();
    this.#algorithms = undefined;
    this.stream.error(reason);
  }

  cancel(reason) {
    this.clear();
    const result = this.#algorithms.cancel(reason);
    this.#algorithms = undefined;
    return result;
  }

  release() {}
}
