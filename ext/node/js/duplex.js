import {Readable, startReadable} from "#readable";
import {addMembers, inherit, notImplemented, setUp} from "#stream-base";
import {startWritable, writableMembers} from "#writable";

export function Duplex(options) {
  if (!(this instanceof Duplex)) return new Duplex(options);
  startReadable(this, options);
  startWritable(this, options);
  this.allowHalfOpen = options?.allowHalfOpen !== false;
  if (options?.readable === false) Object.assign(this._readableState, {readable: false, ended: true, endEmitted: true});
  if (options?.writable === false) Object.assign(this._writableState, {writable: false, ending: true, ended: true, finalCalled: true, finished: true});
  setUp(this, options, ["read", "write", "writev", "final", "transform", "flush"]);
}

inherit(Duplex, Readable);
addMembers(Duplex, writableMembers);

const waiting = Symbol("waiting");

function flush(callback) {
  const end = (error, chunk) => {
    if (error) return callback(error);
    if (chunk != null) this.push(chunk);
    this.push(null);
    callback();
  };
  if (this._flush && !this.destroyed) this._flush(end);
  else end();
}

export function Transform(options) {
  if (!(this instanceof Transform)) return new Transform(options);
  Duplex.call(this, options);
  this._readableState.sync = false;
  // A subclass's own _final does not take the place of the flush.
  this.on("prefinish", () => this._final === flush || flush.call(this, error => error && this.destroy(error)));
}

inherit(Transform, Duplex);

Object.assign(Transform.prototype, {
  _final: flush,
  _transform() { throw notImplemented("_transform"); },
  _write(chunk, encoding, callback) {
    const state = this._readableState, before = state.length;
    this._transform(chunk, encoding, (error, result) => {
      if (error) return callback(error);
      if (result != null) this.push(result);
      if (this._writableState.ended || state.length === before || state.length < state.highWaterMark) callback();
      else this[waiting] = callback;
    });
  },
  _read() {
    const callback = this[waiting];
    this[waiting] = undefined;
    callback?.();
  },
});

export function PassThrough(options) {
  if (!(this instanceof PassThrough)) return new PassThrough(options);
  Transform.call(this, options);
}

inherit(PassThrough, Transform);

PassThrough.prototype._transform = (chunk, encoding, callback) => callback(null, chunk);
