import {alias, dictionary, expose, internal, invalidType, isObject, oneOf, unsigned} from "#idl";
import {pipe, pipeOptions} from "#pipe";
import {attempt, handled, rejected} from "#promises";
import {ByteSource} from "#readable-bytes";
import {Readable} from "#readable-core";
import {DefaultSource} from "#readable-default";
import {ReadableStreamBYOBReader, ReadableStreamDefaultReader, StreamIterator, iterableSource} from "#readable-readers";
import {callbacks, strategyOf} from "#strategy";
import {tee} from "#tee";
import {writableOf} from "#writable";

export let isReadable, readableOf;

export function newReadable(algorithms, strategy = {mark: 1}) {
  const stream = new ReadableStream(internal);
  new DefaultSource(readableOf(stream), algorithms, strategy);
  return stream;
}

export function newByteStream(algorithms) {
  const stream = new ReadableStream(internal);
  new ByteSource(readableOf(stream), algorithms);
  return stream;
}

// Returns a byte stream of what feed.read gives, until that is null. feed.cancel takes a reason.
export const streamOfFeed = feed => newByteStream({
  async pull(source) {
    let chunk;
    do chunk = await feed.read(); while (chunk?.length === 0);
    if (chunk === null) source.end();
    else source.enqueue(chunk);
  },
  async cancel(reason) { await feed.cancel(reason); },
});

export class ReadableStream {
  #stream = new Readable();

  constructor(underlying = {}, strategy = undefined) {
    if (underlying === internal) return;
    if (!isObject(underlying)) throw invalidType("the underlying source must be an object");
    const {autoAllocateChunkSize: chunkSize, type} = underlying, {cancel, pull, start} = callbacks(underlying, "cancel", "pull", "start");
    const algorithms = {
      start: source => start && Reflect.apply(start, underlying, [source.controller]),
      pull: source => attempt(pull, underlying, source.controller),
      cancel: reason => attempt(cancel, underlying, reason),
    };
    if (type === undefined) {
      new DefaultSource(this.#stream, algorithms, strategyOf(strategy, 1));
      return;
    }
    oneOf(type, ["bytes"], "type");
    const {mark, size} = strategyOf(strategy, 0), autoAllocate = chunkSize === undefined ? undefined : unsigned(chunkSize, "autoAllocateChunkSize");
    if (size !== undefined) throw new RangeError("the strategy of a byte stream cannot have a size");
    if (autoAllocate === 0) throw new TypeError("autoAllocateChunkSize cannot be 0");
    new ByteSource(this.#stream, algorithms, mark, autoAllocate);
  }

  static from(iterable) { return newReadable(iterableSource(iterable), {mark: 0}); }

  get locked() { return this.#stream.reader !== undefined; }
  cancel(reason = undefined) { return this.#stream.reader ? rejected(Readable.lockedError()) : this.#stream.cancel(reason); }

  getReader(options = undefined) {
    const {mode} = dictionary(options, "options");
    if (mode === undefined) return new ReadableStreamDefaultReader(this);
    oneOf(mode, ["byob"], "mode");
    return new ReadableStreamBYOBReader(this);
  }

  pipeThrough(transform, options = undefined) {
    const {readable, writable} = dictionary(transform, "the transform");
    readableOf(readable);
    handled(pipe(this.#stream, writableOf(writable), pipeOptions(options)));
    return readable;
  }

  pipeTo(destination, options = undefined) {
    try {
      return pipe(this.#stream, writableOf(destination), pipeOptions(options));
    } catch (error) {
      return rejected(error);
    }
  }

  tee() { return tee(this.#stream); }
  values(options = undefined) { return new StreamIterator(this.#stream, !!dictionary(options, "options").preventCancel); }

  static {
    isReadable = value => isObject(value) && #stream in value;
    readableOf = value => {
      if (!isReadable(value)) throw invalidType("a ReadableStream is needed");
      return value.#stream;
    };
  }
}

expose(ReadableStream);
alias(ReadableStream, Symbol.asyncIterator, "values");
