// The internal slots and abstract operations of a writable stream, its controller and its writer.

import {abort, newSignal} from "#abort";
import {invalidState} from "#idl";
import {Deferred, rejected, resolved} from "#promises";
import {SizedQueue} from "#strategy";

const closeMark = Symbol("close");
const closedError = () => invalidState("the WritableStream is closed");

export class Writable {
  state = "writable";
  storedError;
  writer;
  backpressure = false;
  signal = newSignal();
  #algorithms;
  #queue;
  #started = false;
  #writes = [];
  #closeRequest;
  #abortRequest;
  #inFlight = false; // a write or the close

  // algorithms has start, and write, close and abort, which give promises.
  start(algorithms, strategy) {
    this.#algorithms = algorithms;
    this.#queue = new SizedQueue(strategy);
    this.#updateBackpressure();
    resolved(algorithms.start()).then(() => {
      this.#started = true;
      this.#advance();
    }, reason => {
      this.#started = true;
      this.#failed(reason);
    });
  }

  get closing() { return this.#closeRequest !== undefined; }
  get ended() { return this.state === "closed" || this.state === "errored"; }
  get desiredSize() { return this.state === "writable" ? this.#queue.room : this.state === "closed" ? 0 : null; }

  measure(chunk) {
    try {
      return this.#algorithms === undefined ? 1 : this.#queue.measure(chunk);
    } catch (error) {
      this.error(error);
      return 1;
    }
  }

  write(chunk, size) {
    if (this.state === "errored") return rejected(this.storedError);
    if (this.closing || this.state === "closed") return rejected(closedError());
    if (this.state === "erroring") return rejected(this.storedError);
    const request = new Deferred();
    this.#writes.push(request);
    try {
      this.#queue.push(chunk, size);
    } catch (error) {
      this.error(error);
      return request.promise;
    }
    this.#updateBackpressure();
    this.#advance();
    return request.promise;
  }

  close() {
    if (this.ended || this.closing) return rejected(closedError());
    const request = this.#closeRequest = new Deferred();
    if (this.backpressure && this.state === "writable") this.writer?.ready.resolve();
    this.#queue.push(closeMark, 0);
    this.#advance();
    return request.promise;
  }

  abort(reason) {
    if (!this.ended) abort(this.signal, reason);
    if (this.ended) return resolved();
    if (this.#abortRequest !== undefined) return this.#abortRequest.result.promise;
    const result = new Deferred();
    this.#abortRequest = {result, reason, wasErroring: this.state === "erroring"};
    this.error(reason);
    return result.promise;
  }

  error(reason) {
    if (this.state !== "writable") return;
    this.state = "erroring";
    this.storedError = reason;
    if (this.writer) this.writer.ready = this.writer.ready.fail(reason);
    if (!this.#inFlight && this.#started) this.#finishErroring();
  }

  #failed(reason) {
    if (this.state === "writable") this.error(reason);
    else this.#finishErroring();
  }

  #finishErroring() {
    const request = this.#abortRequest, algorithms = this.#algorithms, error = this.storedError;
    this.state = "errored";
    this.#abortRequest = this.#algorithms = undefined;
    this.#queue.clear();
    for (const write of this.#writes.splice(0)) write.reject(error);
    const rejectRest = () => {
      this.#closeRequest?.reject(error);
      this.#closeRequest = undefined;
      this.writer?.closed.fail(error);
    };
    if (request === undefined || request.wasErroring) {
      request?.result.reject(error);
      return rejectRest();
    }
    algorithms.abort(request.reason).then(() => {
      request.result.resolve();
      rejectRest();
    }, reason => {
      request.result.reject(reason);
      rejectRest();
    });
  }

  #updateBackpressure() {
    const full = this.#queue.room <= 0;
    if (this.closing || this.state !== "writable" || full === this.backpressure) return;
    this.backpressure = full;
    if (!full) this.writer?.ready.resolve();
    else if (this.writer) this.writer.ready = new Deferred();
  }

  #advance() {
    if (!this.#started || this.#inFlight || this.ended) return;
    if (this.state === "erroring") return this.#finishErroring();
    if (this.#queue.empty) return;
    this.#inFlight = true;
    if (this.#queue.first === closeMark) this.#processClose();
    else this.#processWrite();
  }

  #processWrite() {
    const request = this.#writes.shift();
    this.#algorithms.write(this.#queue.first).then(() => {
      this.#inFlight = false;
      request.resolve();
      this.#queue.shift();
      this.#updateBackpressure();
      this.#advance();
    }, reason => {
      this.#inFlight = false;
      request.reject(reason);
      this.#failed(reason);
    });
  }

  #processClose() {
    const settle = (how, value) => {
      this.#closeRequest[how](value);
      this.#abortRequest?.result[how](value);
      this.#closeRequest = this.#abortRequest = this.#algorithms = undefined;
      this.#inFlight = false;
    };
    this.#queue.shift();
    this.#algorithms.close().then(() => {
      settle("resolve");
      this.state = "closed";
      this.storedError = undefined;
      this.writer?.closed.resolve();
    }, reason => {
      settle("reject", reason);
      this.#failed(reason);
    });
  }
}

export const releasedError = () => invalidState("the writer was released");
export const lockedError = () => invalidState("the WritableStream is locked");

export class Writer {
  ready = new Deferred();
  closed = new Deferred();

  constructor(stream) {
    if (stream.writer !== undefined) throw lockedError();
    const {state, storedError} = stream;
    this.stream = stream;
    stream.writer = this;
    if (state === "erroring" || state === "errored") this.ready.fail(storedError);
    else if (state === "closed" || stream.closing || !stream.backpressure) this.ready.resolve();
    if (state === "closed") this.closed.resolve();
    if (state === "errored") this.closed.fail(storedError);
  }

  write(chunk) {
    const size = this.stream?.measure(chunk); // which may release the lock
    return this.stream?.write(chunk, size) ?? rejected(releasedError());
  }

  closeOrPropagate() {
    const {stream} = this;
    if (stream.closing || stream.state === "closed") return resolved();
    return stream.state === "errored" ? rejected(stream.storedError) : stream.close();
  }

  release() {
    const error = releasedError();
    this.ready = this.ready.fail(error);
    this.closed = this.closed.fail(error);
    this.stream.writer = undefined;
    this.stream = undefined;
  }
}
