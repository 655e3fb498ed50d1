import {Duplex, PassThrough, Transform} from "#duplex";
import {aborted, checkFunction, coded} from "#errors";
import {Readable} from "#readable";
import {Stream, addAbortSignal, finished, highWaterMarks} from "#stream-base";
import {compose, duplexFrom, duplexFromWeb, duplexPair, duplexToWeb} from "#stream-compose";
import {once} from "#tick";
import {Writable} from "#writable";

function connect(stages, {signal, end = true}, callback) {
  if (stages.length === 1 && Array.isArray(stages[0])) [stages] = stages;
  if (stages.length < 2) throw coded(TypeError, "ERR_MISSING_ARGS", 'The "streams" argument must be specified');
  const streams = [];
  const done = once((error, result) => {
    if (error) for (const stream of streams) if (!stream._isStdio) stream.destroy?.(error);
    callback(error, result);
  });
  stages.forEach((stage, i) => {
    const source = streams.at(-1), isLast = i === stages.length - 1, isSink = source && typeof stage !== "function";
    if (typeof stage === "function") stage = i === 0 ? stage({signal}) : stage(source, {signal});
    if (isLast && !isSink) return void Promise.resolve(stage[Symbol.asyncIterator] ? Array.fromAsync(stage).then(() => {}) : stage).then(result => done(undefined, result), done);
    if (isSink && typeof stage.pipe !== "function") stage = (stage instanceof WritableStream ? Writable.fromWeb : duplexFromWeb)(stage, {objectMode: true});
    if (stage.readable instanceof ReadableStream) stage = stage.readable;
    if (typeof stage.pipe !== "function") stage = stage instanceof ReadableStream ? Readable.fromWeb(stage, {objectMode: true}) : Readable.from(stage);
    streams.push(stage);
    if (isSink) source.pipe(stage, {end: end || !isLast});
    if (isLast && (!end || stage._isStdio)) finished(source, {writable: false}, done);
    finished(stage, {readable: !isLast, writable: !!isSink}, error => (error || isLast) && done(error));
  });
  if (signal?.aborted) done(aborted(signal));
  signal?.addEventListener("abort", () => done(aborted(signal)), {once: true});
  return streams.at(-1);
}

const settle = (resolve, reject) => (error, result) => error ? reject(error) : resolve(result);

const promises = {
  finished: (stream, options) => new Promise((resolve, reject) => finished(stream, options, settle(resolve, reject))),
  pipeline: (...stages) => new Promise((resolve, reject) => {
    const options = Object.getPrototypeOf(stages.at(-1) ?? 0) === Object.prototype ? stages.pop() : {};
    connect(stages, options, settle(resolve, reject));
  }),
};

const pipeline = (...stages) => connect(stages.slice(0, -1), {}, checkFunction(stages.at(-1), "callback"));

for (const f of [pipeline, finished]) f[Symbol.for("nodejs.util.promisify.custom")] = promises[f.name];

Object.assign(Duplex, {from: duplexFrom, fromWeb: duplexFromWeb, toWeb: duplexToWeb});
Readable.prototype.wrap = function (old) {
  old.on("data", chunk => this.push(chunk) || old.pause?.()).on("end", () => this.push(null)).on("error", error => this.destroy(error));
  this._read = () => old.resume?.();
  return this;
};
Readable.prototype.compose = function (stream) { return compose(this, stream); };

export default Object.assign(Stream, {
  Stream, Readable, Writable, Duplex, Transform, PassThrough, pipeline, finished, addAbortSignal, promises, compose, duplexPair,
  isReadable: stream => stream?.readable ?? null,
  isWritable: stream => stream?.writable ?? null,
  isErrored: stream => !!stream?.errored,
  isDestroyed: stream => stream?.destroyed ?? null,
  isDisturbed: stream => !!(stream?.readableDidRead || stream?.readableAborted),
  getDefaultHighWaterMark: objectMode => highWaterMarks[objectMode ? "objects" : "bytes"],
  setDefaultHighWaterMark(objectMode, value) { highWaterMarks[objectMode ? "objects" : "bytes"] = value; },
});
