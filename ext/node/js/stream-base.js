// What readable and writable streams share: their base class, their ending and their errors.
import {aborted, coded, unsupported} from "#errors";
import EventEmitter from "#events";
import {nextTick, once} from "#tick";

// The stream classes are functions, since much code inherits by Readable.call(this).
export function inherit(Child, Parent) {
  Object.setPrototypeOf(Child.prototype, Parent.prototype);
  Object.setPrototypeOf(Child, Parent);
}

export function Stream(options) { EventEmitter.call(this, options); }

inherit(Stream, EventEmitter);

Stream.prototype.pipe = function (to, options) {
  this.on("data", chunk => to.write(chunk) === false && this.pause?.());
  to.on("drain", () => this.resume?.());
  if (!to._isStdio && options?.end !== false) this.on("end", () => to.end());
  to.emit("pipe", this);
  return to;
};

export const highWaterMarks = {bytes: 65536, objects: 16};

export function newState(options, side) {
  const objectMode = !!(options?.objectMode || options?.[side + "ObjectMode"]);
  return {
    objectMode, highWaterMark: options?.highWaterMark ?? options?.[side + "HighWaterMark"] ?? highWaterMarks[objectMode ? "objects" : "bytes"],
    autoDestroy: options?.autoDestroy !== false, emitClose: options?.emitClose !== false, defaultEncoding: options?.defaultEncoding ?? "utf8",
    buffer: [], length: 0, ended: false, sync: true, constructed: true,
    destroyed: false, errored: null, errorEmitted: false, closed: false, closeEmitted: false,
  };
}

export const stateOf = stream => stream._writableState ?? stream._readableState;

function setBoth(stream, fields) {
  for (const state of [stream._readableState, stream._writableState]) if (state) Object.assign(state, fields);
}

export const notImplemented = name => coded(Error, "ERR_METHOD_NOT_IMPLEMENTED", `The ${name}() method is not implemented`);
export const prematureClose = () => coded(Error, "ERR_STREAM_PREMATURE_CLOSE", "Premature close");

// setUp takes the methods that options give, and starts the stream's _construct.
export function setUp(stream, options, names) {
  for (const name of [...names, "destroy", "construct"]) if (typeof options?.[name] === "function") stream["_" + name] = options[name];
  Stream.call(stream, options);
  if (options?.signal) addAbortSignal(options.signal, stream);
  if (typeof stream._construct !== "function") return;
  setBoth(stream, {constructed: false});
  nextTick(() => stream._construct(once(error => nextTick(() => {
    setBoth(stream, {constructed: true});
    if (error) fail(stream, error);
    stream.emit(constructed);
  }))));
}

export const constructed = Symbol("constructed"), destroying = Symbol("destroying");

function emitError(stream, error) {
  if (stateOf(stream).errorEmitted) return;
  setBoth(stream, {errorEmitted: true});
  stream.emit("error", error);
}

export function fail(stream, error) {
  const state = stateOf(stream);
  if (state.destroyed) return;
  if (state.autoDestroy) return void stream.destroy(error);
  setBoth(stream, {errored: state.errored ?? error});
  nextTick(emitError, stream, error);
}

export const lifeCycle = {
  destroy(reason, callback) {
    const state = stateOf(this);
    if (state.destroyed) {
      callback?.();
      return this;
    }
    setBoth(this, {destroyed: true, errored: state.errored ?? (reason || null)});
    this[destroying]?.();
    const done = once(error => {
      setBoth(this, {closed: true, errored: state.errored ?? (error || null)});
      callback?.(error);
      nextTick(() => {
        if (error) emitError(this, error);
        setBoth(this, {closeEmitted: true});
        if (state.emitClose) this.emit("close");
      });
    });
    const start = () => {
      try {
        this._destroy(reason || null, done);
      } catch (error) {
        done(error);
      }
    };
    if (state.constructed) start();
    else this.once(constructed, start);
    return this;
  },
  _destroy(error, callback) { callback(error); },
  get destroyed() { return stateOf(this)?.destroyed ?? false; },
  set destroyed(destroyed) { setBoth(this, {destroyed}); },
  get closed() { return stateOf(this)?.closed ?? false; },
  get errored() { return stateOf(this)?.errored ?? null; },
  [Symbol.asyncDispose]() { return new Promise(resolve => finished(this.destroy(), () => resolve())); },
};

export function addMembers(Class, ...sources) {
  for (const source of sources) Object.defineProperties(Class.prototype, Object.getOwnPropertyDescriptors(source));
}

export function addAbortSignal(signal, stream) {
  const abort = () => stream.destroy(aborted(signal));
  if (signal.aborted) abort();
  else signal.addEventListener("abort", abort, {once: true});
  return stream;
}

export function finished(stream, options, callback) {
  if (callback === undefined) [options, callback] = [{}, options];
  if (stream?.getReader || stream?.getWriter) throw unsupported("node:stream's finished for a web stream");
  callback = once(callback.bind(stream));
  const r = stream._readableState, w = stream._writableState, state = w ?? r;
  let reading = (options?.readable ?? (r ? r.readable !== false : stream.readable)) && !r?.endEmitted;
  let writing = (options?.writable ?? (w ? w.writable !== false : stream.writable)) && !w?.finished;
  // A stream that is about to close is finished only then.
  const willClose = () => state?.autoDestroy && state.emitClose && (!r || r.endEmitted || r.readable === false) && (!w || w.finished || w.writable === false);
  const check = () => reading || writing || willClose() || callback();
  const listeners = {
    end: () => check(reading = false),
    finish: () => check(writing = false),
    error: callback,
    close: () => state?.errored ? callback(state.errored) : reading || writing ? callback(prematureClose()) : callback(),
  };
  for (const name in listeners) stream.on(name, listeners[name]);
  nextTick(state?.closed || state?.errorEmitted ? listeners.close : check);
  options?.signal?.addEventListener("abort", () => callback(aborted(options.signal)), {once: true});
  return () => {
    for (const name in listeners) stream.removeListener(name, listeners[name]);
  };
}
