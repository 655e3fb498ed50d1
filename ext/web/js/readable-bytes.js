// The controller of a readable byte stream. A "pull" is the standard's pull-into descriptor.

import {checkInternal, expose, internal, invalidState, invalidType, unsigned} from "#idl";
import {Source} from "#readable-core";

const viewName = Object.getOwnPropertyDescriptor(Object.getPrototypeOf(Uint8Array.prototype), Symbol.toStringTag).get;

export function checkView(view, mayBeEmpty = false) {
  if (!ArrayBuffer.isView(view)) throw invalidType("a byte stream takes a typed array or a DataView");
  if (view.buffer.detached || !mayBeEmpty && view.byteLength === 0) throw invalidState("the view is empty or detached");
}

const newPull = (buffer, offset, length, minimum, View, reader) =>
  ({buffer, capacity: buffer.byteLength, offset, length, filled: 0, minimum, View, unit: View.BYTES_PER_ELEMENT ?? 1, reader});

const take = buffer => buffer.transferToFixedLength();
const filledView = pull => new pull.View(take(pull.buffer), pull.offset, pull.filled / pull.unit);

let invalidate;

export class ByteSource extends Source {
  bytes = true;
  controller = new ReadableByteStreamController(internal, this);
  #queue = []; // of Uint8Arrays
  #queued = 0;
  #pulls = [];
  #request = null;
  #mark;
  #autoAllocate;

  constructor(stream, algorithms, mark = 0, autoAllocate = undefined) {
    super(stream, algorithms);
    this.#mark = mark;
    this.#autoAllocate = autoAllocate;
    this.start();
  }

  get room() { return this.#mark - this.#queued; }

  get byobRequest() {
    const pull = this.#pulls[0];
    if (this.#request === null && pull !== undefined) {
      this.#request = new ReadableStreamBYOBRequest(internal, this, new Uint8Array(pull.buffer, pull.offset + pull.filled, pull.length - pull.filled));
    }
    return this.#request;
  }

  clear() {
    this.#dropRequest();
    this.#pulls = [];
    this.#queue = [];
    this.#queued = 0;
  }

  release() {
    if (this.#pulls.length === 0) return;
    this.#pulls.length = 1;
    this.#pulls[0].reader = "none";
  }

  read(request) {
    if (this.#queued > 0) return this.#readQueued(request);
    const size = this.#autoAllocate;
    try {
      if (size !== undefined) this.#pulls.push(newPull(new ArrayBuffer(size), 0, size, 1, Uint8Array, "default"));
    } catch (error) {
      return request.error(error);
    }
    this.stream.reader.requests.push(request);
    this.pullIfNeeded();
  }

  readInto(request, view, min) {
    const View = globalThis[viewName.call(view) ?? "DataView"], {byteOffset, byteLength} = view;
    let pull;
    try {
      pull = newPull(take(view.buffer), byteOffset, byteLength, min * (View.BYTES_PER_ELEMENT ?? 1), View, "byob");
    } catch (error) {
      return request.error(error);
    }
    if (this.#pulls.length === 0) {
      if (this.stream.state === "closed") return request.close(filledView(pull));
      if (this.#queued > 0 && this.#fill(pull)) {
        this.#drained();
        return request.chunk(filledView(pull));
      }
      if (this.closeRequested) return request.error(this.#failPartial());
    }
    this.stream.reader.requests.push(request);
    if (this.#pulls.push(pull) === 1) this.pullIfNeeded();
  }

  enqueue(view) {
    if (!this.open) return;
    const {byteOffset, byteLength} = view, chunk = new Uint8Array(take(view.buffer), byteOffset, byteLength), pull = this.#pulls[0];
    if (pull !== undefined) {
      pull.buffer = take(pull.buffer);
      this.#dropRequest();
      if (pull.reader === "none") this.#queueAbandoned(pull);
    }
    while (this.stream.waiting(false) > 0 && this.#queued > 0) this.#readQueued(this.stream.reader.requests.shift());
    if (this.stream.waiting(false) > 0) {
      this.#pulls.shift();
      this.stream.reader.requests.shift().chunk(chunk);
    } else {
      this.#push(chunk);
      if (this.stream.reader?.byob) this.#commit(this.#fillPulls());
    }
    this.pullIfNeeded();
  }

  close() {
    if (!this.open) return;
    const pull = this.#pulls[0];
    if (this.#queued > 0) this.closeRequested = true;
    else if (pull !== undefined && pull.filled % pull.unit !== 0) throw this.#failPartial();
    else this.finish();
  }

  // Closes, and answers the reads that brought a buffer.
  end() {
    this.close();
    if (this.stream.state === "closed" && this.#pulls.length > 0) this.respond(0);
  }

  // view, if there is one, takes the place of the request's.
  respond(written, view = undefined) {
    const pull = this.#pulls[0], closed = this.stream.state === "closed";
    if (closed !== (written === 0)) throw new TypeError(closed ? "a closed stream takes no bytes" : "an open stream needs at least one byte");
    if (view !== undefined && (view.byteOffset !== pull.offset + pull.filled || view.buffer.byteLength !== pull.capacity)) {
      throw new RangeError("the view does not match the request's");
    }
    if (pull.filled + written > pull.length) throw new RangeError("more bytes were written than the view holds");
    pull.buffer = take(view?.buffer ?? pull.buffer);
    pull.filled += written;
    this.#dropRequest();
    if (closed) {
      if (pull.reader === "none") this.#pulls.shift();
      this.#commit(this.#pulls.splice(0, this.stream.waiting(true)));
    } else if (pull.reader === "none") {
      this.#queueAbandoned(pull);
      this.#commit(this.#fillPulls());
      while (this.stream.waiting(false) > 0 && this.#queued > 0) this.#readQueued(this.stream.reader.requests.shift());
    } else if (pull.filled >= pull.minimum) {
      const extra = pull.filled % pull.unit;
      pull.filled -= extra;
      this.#pulls.shift();
      if (extra > 0) this.#push(new Uint8Array(pull.buffer, pull.offset + pull.filled, extra).slice());
      this.#commit([pull, ...this.#fillPulls()]);
    }
    this.pullIfNeeded();
  }

  #push(chunk) {
    this.#queue.push(chunk);
    this.#queued += chunk.length;
  }

  #readQueued(request) {
    const chunk = this.#queue.shift();
    this.#queued -= chunk.length;
    this.#drained();
    request.chunk(chunk);
  }

  #drained() {
    if (this.#queued === 0 && this.closeRequested) this.finish();
    else this.pullIfNeeded();
  }

  #queueAbandoned(pull) {
    if (pull.filled > 0) this.#push(new Uint8Array(pull.buffer, pull.offset, pull.filled).slice());
    this.#pulls.shift();
  }

  // Moves bytes from the queue, and says whether pull has enough.
  #fill(pull) {
    const most = pull.filled + Math.min(this.#queued, pull.length - pull.filled), whole = most - most % pull.unit;
    const ready = whole >= pull.minimum, goal = ready ? whole : most;
    while (pull.filled < goal) {
      const head = this.#queue[0], n = Math.min(head.length, goal - pull.filled);
      new Uint8Array(pull.buffer).set(head.subarray(0, n), pull.offset + pull.filled);
      if (n === head.length) this.#queue.shift();
      else this.#queue[0] = head.subarray(n);
      this.#queued -= n;
      pull.filled += n;
    }
    return ready;
  }

  #fillPulls() {
    const full = [];
    while (this.#pulls.length > 0 && this.#queued > 0) if (this.#fill(this.#pulls[0])) full.push(this.#pulls.shift());
    return full;
  }

  #commit(pulls) {
    for (const pull of pulls) this.stream.reader.requests.shift()[this.stream.state === "closed" ? "close" : "chunk"](filledView(pull));
  }

  #failPartial() {
    const error = invalidState("the stream ended within an element of the view");
    this.error(error);
    return error;
  }

  #dropRequest() {
    if (this.#request !== null) invalidate(this.#request);
    this.#request = null;
  }
}

export class ReadableByteStreamController {
  #source;

  constructor(token = undefined, source = undefined) {
    checkInternal(token);
    this.#source = source;
  }

  get byobRequest() { return this.#source.byobRequest; }
  get desiredSize() { return this.#source.desiredSize; }

  close() {
    this.#source.checkOpen();
    this.#source.close();
  }

  enqueue(chunk) {
    checkView(chunk);
    this.#source.checkOpen();
    this.#source.enqueue(chunk);
  }

  error(reason = undefined) { this.#source.error(reason); }
}

export class ReadableStreamBYOBRequest {
  #source;
  #view;

  constructor(token = undefined, source = undefined, view = undefined) {
    checkInternal(token);
    this.#source = source;
    this.#view = view;
  }

  get view() { return this.#view; }
  respond(bytesWritten) { this.#checked(this.#view).respond(unsigned(bytesWritten, "bytesWritten")); }
  respondWithNewView(view) { this.#checked(view).respond(view.byteLength, view); }

  #checked(view) {
    if (this.#view === null) throw invalidState("the request has been answered");
    checkView(view, true);
    return this.#source;
  }

  static { invalidate = request => { request.#source = request.#view = null; }; }
}

expose(ReadableByteStreamController, ReadableStreamBYOBRequest);
