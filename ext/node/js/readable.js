import {Buffer, toBuffer} from "#buffer-class";
import {coded, wrongType} from "#errors";
import {Stream, addMembers, constructed, fail, finished, inherit, lifeCycle, newState, notImplemented, setUp} from "#stream-base";
import {operators} from "#stream-operators";
import {StringDecoder} from "#string-decoder";
import {nextTick} from "#tick";

export function Readable(options) {
  if (!(this instanceof Readable)) return new Readable(options);
  startReadable(this, options);
  setUp(this, options, ["read"]);
}

inherit(Readable, Stream);

export function startReadable(stream, options) {
  stream._readableState = {
    ...newState(options, "readable"), flowing: null, reading: false, endEmitted: false, dataEmitted: false, needReadable: false,
    emittedReadable: false, readingMore: false, resumeScheduled: false, pipes: [], links: [], awaitDrain: new Set(), decoder: null, encoding: null,
  };
  if (options?.encoding) Readable.prototype.setEncoding.call(stream, options.encoding);
}

const isBroken = state => state.destroyed || state.errored !== null;
const sizeOf = (state, chunk) => state.objectMode ? 1 : chunk.length;

function announce(stream, state) {
  state.needReadable = false;
  if (state.emittedReadable) return;
  state.emittedReadable = true;
  nextTick(() => {
    state.emittedReadable = false;
    if (!isBroken(state) && !state.endEmitted && (state.length > 0 || state.ended)) stream.emit("readable");
    state.needReadable = !state.flowing && !state.ended && state.length <= state.highWaterMark;
    flow(stream, state);
  });
}

function flow(stream, state) { while (state.flowing && stream.read() !== null); }

function readAhead(stream, state) {
  if (state.readingMore || !state.constructed) return;
  state.readingMore = true;
  nextTick(() => {
    for (let before = -1; before !== state.length && !state.ended && !state.reading && (state.length < state.highWaterMark || state.flowing && state.length === 0);) {
      before = state.length;
      stream.read(0);
    }
    state.readingMore = false;
  });
}

function add(stream, chunk, encoding, atFront) {
  const state = stream._readableState;
  if (!atFront) state.reading = false;
  if (chunk === null) {
    const rest = state.ended ? "" : state.decoder?.end();
    if (rest) {
      state.buffer.push(rest);
      state.length += sizeOf(state, rest);
    }
    state.ended = true;
    announce(stream, state);
    return false;
  }
  if (!state.objectMode && chunk !== undefined) {
    if (typeof chunk !== "string" && !ArrayBuffer.isView(chunk)) return !!fail(stream, wrongType("chunk", "of type string or an instance of Buffer, TypedArray, or DataView", chunk));
    if (!(chunk instanceof Buffer)) chunk = toBuffer(chunk, encoding || state.defaultEncoding);
  }
  if (state.decoder && chunk instanceof Buffer) chunk = atFront ? chunk.toString(state.encoding) : state.decoder.write(chunk);
  if (isBroken(state)) return false;
  if (state.objectMode || chunk?.length > 0) {
    if (atFront ? state.endEmitted : state.ended) return !!fail(stream, coded(Error, "ERR_STREAM_PUSH_AFTER_EOF", "stream.push() after EOF"));
    if (state.flowing && state.length === 0 && !state.sync && stream.listenerCount("data") > 0) {
      state.dataEmitted = true;
      stream.emit("data", chunk);
    } else {
      state.length += sizeOf(state, chunk);
      state.buffer[atFront ? "unshift" : "push"](chunk);
      if (state.needReadable) announce(stream, state);
    }
  }
  readAhead(stream, state);
  return !state.ended && (state.length < state.highWaterMark || state.length === 0);
}

// available is how much of what is asked for can be given now.
function available(state, n) {
  if (n <= 0 || state.length === 0) return 0;
  if (state.objectMode) return 1;
  if (n === undefined) return state.flowing ? state.buffer[0].length : state.length;
  return n <= state.length ? n : state.ended ? state.length : 0;
}

function take(state, n) {
  state.length -= n;
  if (state.objectMode) return state.buffer.shift();
  const parts = [];
  for (; n > 0; n -= parts.at(-1).length) {
    const first = state.buffer[0];
    if (first.length > n) state.buffer[0] = first.slice(n);
    parts.push(first.length > n ? first.slice(0, n) : state.buffer.shift());
  }
  return parts.length === 1 ? parts[0] : state.decoder ? parts.join("") : Buffer.concat(parts);
}

function endSoon(stream, state) {
  nextTick(() => {
    if (state.endEmitted || state.length > 0 || state.errored || state.closeEmitted) return;
    state.endEmitted = true;
    stream.emit("end");
    const w = stream._writableState;
    if (stream.writable && stream.allowHalfOpen === false) nextTick(() => stream.writable && stream.end());
    else if (state.autoDestroy && (!w || w.finished || w.writable === false)) stream.destroy();
  });
}

addMembers(Readable, lifeCycle, {
  _read() { throw notImplemented("_read"); },
  push(chunk, encoding) { return add(this, chunk, encoding, false); },
  unshift(chunk, encoding) { return add(this, chunk, encoding, true); },
  read(n = undefined) {
    const state = this._readableState;
    n = n == null || Number.isNaN(+n) ? undefined : Math.trunc(n);
    if (n > state.highWaterMark) state.highWaterMark = n;
    const wantsMore = state.needReadable || state.length === 0 || state.length - available(state, n) < state.highWaterMark;
    if (!state.constructed) {
      this.once(constructed, () => this.read(0));
    } else if (wantsMore && !state.ended && !state.reading && !isBroken(state)) {
      state.reading = state.sync = true;
      state.needReadable ||= state.length === 0;
      try {
        this._read(state.highWaterMark);
      } catch (error) {
        fail(this, error);
      }
      state.sync = false;
    }
    const size = available(state, n), chunk = size > 0 ? take(state, size) : null;
    if (!state.ended && (chunk === null || state.length === 0)) state.needReadable = true;
    if (state.ended && state.length === 0 && !state.endEmitted) endSoon(this, state);
    if (chunk !== null && !state.errorEmitted && !state.closeEmitted) {
      state.dataEmitted = true;
      this.emit("data", chunk);
    }
    return chunk;
  },
  setEncoding(encoding) {
    const state = this._readableState;
    state.decoder = new StringDecoder(encoding);
    state.encoding = state.decoder.encoding;
    state.buffer = state.buffer.map(chunk => state.decoder.write(chunk)).filter(Boolean);
    state.length = state.buffer.reduce((n, chunk) => n + sizeOf(state, chunk), 0);
    return this;
  },
  on(name, listener) {
    const state = this._readableState;
    Stream.prototype.on.call(this, name, listener);
    if (name === "data" && state.flowing !== false) {
      this.resume();
    } else if (name === "readable" && !state.endEmitted) {
      state.flowing = false;
      state.needReadable = true;
      if (state.length > 0 || state.ended) announce(this, state);
      else nextTick(() => this.read(0));
    }
    return this;
  },
  removeListener(name, listener) {
    Stream.prototype.removeListener.call(this, name, listener);
    if (name === "readable" && this.listenerCount(name) === 0) {
      this._readableState.flowing = null;
      if (this.listenerCount("data") > 0) this.resume();
    }
    return this;
  },
  resume() {
    const state = this._readableState;
    if (state.flowing) return this;
    state.flowing = this.listenerCount("readable") === 0;
    if (!state.resumeScheduled) {
      state.resumeScheduled = true;
      nextTick(() => {
        this.read(0);
        state.resumeScheduled = false;
        this.emit("resume");
        flow(this, state);
      });
    }
    return this;
  },
  pause() {
    if (this._readableState.flowing === false) return this;
    this._readableState.flowing = false;
    this.emit("pause");
    return this;
  },
  isPaused() { return this._readableState.flowing === false; },
  pipe(to, options) {
    const state = this._readableState, leave = () => this.unpipe(to), end = () => options?.end === false || to._isStdio ? leave() : to.end();
    const links = [
      [this, "data", chunk => to.write(chunk) === false && state.pipes.includes(to) && state.awaitDrain.add(to) && this.pause()],
      [to, "drain", () => state.awaitDrain.delete(to) && state.awaitDrain.size === 0 && this.resume()],
      [to, "error", error => leave() && to.listenerCount("error") === 0 && to.emit("error", error)],
      [this, "end", end], [to, "close", leave], [to, "finish", leave],
    ];
    state.pipes.push(to);
    state.links.push(links);
    for (const [emitter, name, listener] of links) emitter[name === "error" && emitter.prependListener ? "prependListener" : "on"](name, listener);
    if (state.endEmitted) nextTick(end);
    to.emit("pipe", this);
    this.resume();
    return to;
  },
  unpipe(only = undefined) {
    const state = this._readableState;
    for (const to of state.pipes.filter(other => other === (only ?? other))) {
      const at = state.pipes.indexOf(to);
      state.pipes.splice(at, 1);
      for (const [emitter, name, listener] of state.links.splice(at, 1)[0]) emitter.removeListener(name, listener);
      const wasWaiting = state.awaitDrain.delete(to);
      if (state.pipes.length === 0) this.pause();
      else if (wasWaiting && state.awaitDrain.size === 0) this.resume();
      to.emit("unpipe", this);
    }
    return this;
  },
  [Symbol.asyncIterator]() { return this.iterator(); },
  async *iterator({destroyOnReturn = true} = {}) {
    let wake, outcome;
    const listener = () => wake?.();
    this.on("readable", listener);
    finished(this, {writable: false}, error => listener(outcome = {error}));
    try {
      for (;;) {
        const chunk = this.destroyed ? null : this.read();
        if (chunk !== null) yield chunk;
        else if (outcome?.error) throw outcome.error;
        else if (outcome) return;
        else await new Promise(resolve => wake = resolve);
      }
    } finally {
      if (destroyOnReturn && !outcome) this.destroy();
      else this.removeListener("readable", listener);
    }
  },
  ...operators(source => Readable.from(source)),
  get readable() { return !!this._readableState && this._readableState.readable !== false && !isBroken(this._readableState) && !this.readableEnded; },
  set readable(value) { if (this._readableState) this._readableState.readable = !!value; },
  get readableAborted() { return isBroken(this._readableState) && !this.readableEnded; },
  get readableDidRead() { return this._readableState.dataEmitted; },
  get readableEncoding() { return this._readableState.encoding; },
  get readableEnded() { return this._readableState.endEmitted; },
  get readableFlowing() { return this._readableState.flowing; },
  get readableHighWaterMark() { return this._readableState.highWaterMark; },
  get readableLength() { return this._readableState.length; },
  get readableObjectMode() { return this._readableState.objectMode; },
});

Readable.prototype.addListener = Readable.prototype.on;
Readable.prototype.off = Readable.prototype.removeListener;

Readable.from = (source, options) => {
  if (typeof source === "string" || source instanceof Buffer) source = [source];
  const iterator = (source?.[Symbol.asyncIterator] ?? source?.[Symbol.iterator])?.call(source);
  if (!iterator) throw wrongType("iterable", "an instance of Iterable", source);
  return new Readable({
    objectMode: true, highWaterMark: 1, ...options,
    async read() {
      try {
        const {value, done} = await iterator.next();
        if (!done && value === null) throw coded(TypeError, "ERR_STREAM_NULL_VALUES", "May not write null values to stream");
        this.push(done ? null : await value);
      } catch (error) {
        this.destroy(error);
      }
    },
    destroy(error, callback) { Promise.try(() => iterator.return?.()).then(() => callback(error), other => callback(error ?? other)); },
  });
};

// These two do not go through iterators, whose return would wait for a read that may never end.
Readable.fromWeb = (source, options) => {
  const reader = source.getReader();
  return new Readable({
    ...options,
    read() { reader.read().then(({done, value}) => nextTick(() => this.push(done ? null : value)), error => this.destroy(error)); },
    destroy(error, callback) { reader.cancel(error ?? undefined).then(() => callback(error), () => callback(error)); },
  });
};

Readable.toWeb = (source, options) => {
  let isOpen = true;
  return new ReadableStream({
    start(controller) {
      finished(source, {writable: false}, error => isOpen && (error ? controller.error(error) : controller.close()));
      source.pause().on("data", chunk => {
        if (isOpen) controller.enqueue(chunk instanceof Buffer && !source.readableObjectMode ? new Uint8Array(chunk) : chunk);
        if (controller.desiredSize <= 0) source.pause();
      });
    },
    pull() { source.resume(); },
    cancel(reason) {
      isOpen = false;
      source.destroy(reason);
    },
  }, options?.strategy);
};
