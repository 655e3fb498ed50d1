import {Buffer, encodingOf, toBuffer} from "#buffer-class";
import {coded} from "#errors";
import {Stream, addMembers, constructed, destroying, fail, inherit, lifeCycle, newState, notImplemented, setUp} from "#stream-base";
import {nextTick, once} from "#tick";

export function Writable(options) {
  if (!Writable.prototype.isPrototypeOf(this) && !this?._readableState) return new Writable(options);
  startWritable(this, options);
  setUp(this, options, ["write", "writev", "final"]);
}

inherit(Writable, Stream);

// A Duplex is a Writable too, though it inherits from Readable.
Object.defineProperty(Writable, Symbol.hasInstance, {
  value(object) { return this.prototype.isPrototypeOf(object) || this === Writable && object?._writableState?.onFinish !== undefined; },
});

export function startWritable(stream, options) {
  stream._writableState = {
    ...newState(options, "writable"), decodeStrings: options?.decodeStrings !== false,
    writing: false, corked: 0, needDrain: false, ending: false, finalCalled: false, finished: false, pendingcb: 0, onFinish: [], unreported: null,
  };
}

const destroyedError = method => coded(Error, "ERR_STREAM_DESTROYED", `Cannot call ${method} after a stream was destroyed`);

// advance starts what is next: the waiting writes, or the end.
function advance(stream, state) {
  if (!state.constructed) return void stream.once(constructed, () => advance(stream, state));
  if (state.advancing) return;
  state.advancing = true;
  try {
    while (state.buffer.length > 0 && !state.writing && !state.corked && !state.destroyed && !state.errored) {
      const isBatch = stream._writev && (state.buffer.length > 1 || stream._write === Writable.prototype._write);
      send(stream, state, isBatch ? state.buffer.splice(0) : [state.buffer.shift()], isBatch);
    }
  } finally {
    state.advancing = false;
  }
  if (state.ending && !state.finalCalled && state.pendingcb === 0 && !state.destroyed && !state.errored) finish(stream, state);
}

function report(stream, state, outcome) {
  const {error, count, callbacks} = outcome;
  if (state.unreported === outcome) state.unreported = null;
  if (!error && state.needDrain && state.length === 0 && !state.ending && !state.destroyed) {
    state.needDrain = false;
    stream.emit("drain");
  }
  state.pendingcb -= count;
  for (const callback of callbacks) callback(error ?? null);
  if (error) fail(stream, error);
  else advance(stream, state);
}

function send(stream, state, writes, isBatch) {
  let isSync = state.writing = true;
  const done = once(error => {
    state.writing = false;
    for (const {size} of writes) state.length -= size;
    if (error) state.errored ??= error;
    const outcome = {error, count: writes.length, callbacks: writes.map(write => write.callback).filter(Boolean)};
    if (!isSync) {
      advance(stream, state);
      report(stream, state, outcome);
    } else if (state.unreported && !error && !state.needDrain && outcome.callbacks.length === 0) {
      state.unreported.count += outcome.count; // a pipe may make any number of writes before the next tick
    } else {
      nextTick(report, stream, state, state.unreported = outcome);
    }
  });
  if (isBatch) stream._writev(writes, done);
  else stream._write(writes[0].chunk, writes[0].encoding, done);
  isSync = false;
}

function finish(stream, state) {
  state.finalCalled = true;
  const done = once(error => {
    if (error) return fail(stream, error);
    stream.emit("prefinish");
    nextTick(announce);
  });
  const announce = () => {
    if (state.destroyed || state.errored) return;
    state.finished = true;
    for (const callback of state.onFinish.splice(0)) callback(null);
    stream.emit("finish");
    const r = stream._readableState;
    if (state.autoDestroy && (!r || r.endEmitted || r.readable === false)) stream.destroy();
  };
  try {
    if (stream._final) stream._final(done);
    else done();
  } catch (error) {
    done(error);
  }
}

export const writableMembers = {
  _write() { throw notImplemented("_write"); },
  write(chunk, encoding, callback) {
    const state = this._writableState;
    if (typeof encoding === "function") [encoding, callback] = [undefined, encoding];
    if (chunk === null) throw coded(TypeError, "ERR_STREAM_NULL_VALUES", "May not write null values to stream");
    encoding ||= state.defaultEncoding;
    if (!state.objectMode && (typeof chunk !== "string" || state.decodeStrings)) {
      [chunk, encoding] = [chunk instanceof Buffer ? chunk : toBuffer(chunk, encoding, "chunk"), "buffer"];
    }
    if (state.ending || state.destroyed) {
      const error = state.ending ? coded(Error, "ERR_STREAM_WRITE_AFTER_END", "write after end") : destroyedError("write");
      if (callback) nextTick(callback, error);
      fail(this, error);
      return false;
    }
    const size = state.objectMode ? 1 : chunk.length;
    state.length += size;
    state.pendingcb++;
    state.buffer.push({chunk, encoding, callback, size});
    advance(this, state);
    const hasRoom = state.length < state.highWaterMark || state.length === 0;
    state.needDrain ||= !hasRoom;
    return hasRoom && !state.errored && !state.destroyed;
  },
  end(...args) {
    const state = this._writableState, callback = typeof args.findLast(Boolean) === "function" ? args.splice(args.findLastIndex(Boolean))[0] : undefined;
    if (args[0] != null) writableMembers.write.call(this, args[0], args[1]);
    if (callback && state.finished) nextTick(callback, coded(Error, "ERR_STREAM_ALREADY_FINISHED", "Cannot call end after a stream was finished"));
    else if (callback && state.destroyed) nextTick(callback, state.errored ?? destroyedError("end"));
    else if (callback) state.onFinish.push(callback);
    state.corked = 0;
    state.ending = state.ended = true;
    advance(this, state);
    return this;
  },
  cork() { this._writableState.corked++; },
  uncork() { if (this._writableState.corked > 0 && --this._writableState.corked === 0) advance(this, this._writableState); },
  setDefaultEncoding(encoding) {
    this._writableState.defaultEncoding = encodingOf(encoding);
    return this;
  },
  [destroying]() {
    const state = this._writableState;
    for (const callback of [...state.buffer.splice(0).map(write => write.callback), ...state.onFinish.splice(0)]) {
      if (callback) nextTick(callback, state.errored ?? destroyedError("write"));
    }
  },
  get writable() {
    const state = this._writableState;
    return !!state && state.writable !== false && !state.destroyed && !state.errored && !state.ending;
  },
  set writable(value) { if (this._writableState) this._writableState.writable = !!value; },
  get writableCorked() { return this._writableState.corked; },
  get writableEnded() { return this._writableState.ending; },
  get writableFinished() { return this._writableState.finished; },
  get writableHighWaterMark() { return this._writableState.highWaterMark; },
  get writableLength() { return this._writableState.length; },
  get writableNeedDrain() { return this._writableState.needDrain; },
  get writableObjectMode() { return this._writableState.objectMode; },
};

addMembers(Writable, lifeCycle, writableMembers);

Writable.fromWeb = (sink, options) => {
  const writer = sink.getWriter(), after = (promise, callback) => void promise.then(() => callback(), callback);
  return new Writable({
    ...options,
    write: (chunk, _, callback) => after(writer.write(chunk), callback),
    final: callback => after(writer.close(), callback),
    destroy: (error, callback) => after(writer.abort(error ?? undefined), () => callback(error)), // nothing, if it has closed
  });
};

Writable.toWeb = sink => {
  const done = (method, ...args) => new Promise((resolve, reject) => sink[method](...args, error => error ? reject(error) : resolve()));
  return new WritableStream({
    start: controller => void sink.on("error", error => controller.error(error)),
    write: chunk => done("write", chunk), close: () => done("end"), abort: reason => void sink.destroy(reason),
  });
};
