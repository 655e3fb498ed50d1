import {dictionary, expose, invalidState, isObject, unsigned} from "#idl";
import {rejected, resolved} from "#promises";
import {readableOf} from "#readable";
import {checkView} from "#readable-bytes";
import {Reader} from "#readable-core";

const released = () => rejected(invalidState("the reader was released"));

export class ReadableStreamDefaultReader {
  #reader;

  constructor(stream) { this.#reader = new Reader(readableOf(stream)); }
  get closed() { return this.#reader.closed.promise; }
  read() { return this.#reader.stream ? this.#reader.next() : released(); }
  cancel(reason = undefined) { return this.#reader.stream?.cancel(reason) ?? released(); }
  releaseLock() { if (this.#reader.stream) this.#reader.release(); }
}

export class ReadableStreamBYOBReader {
  #reader;

  constructor(stream) { this.#reader = new Reader(readableOf(stream), true); }
  get closed() { return this.#reader.closed.promise; }

  read(view, options = undefined) {
    try {
      checkView(view);
      const min = unsigned(dictionary(options, "options").min ?? 1, "min");
      if (min === 0) throw new TypeError("min must be at least 1");
      if (min > (view.length ?? view.byteLength)) throw new RangeError("min is more than the view holds");
      return this.#reader.stream ? this.#reader.next(view, min) : released();
    } catch (error) {
      return rejected(error);
    }
  }

  cancel(reason = undefined) { return this.#reader.stream?.cancel(reason) ?? released(); }
  releaseLock() { if (this.#reader.stream) this.#reader.release(); }
}

export class StreamIterator {
  #reader;
  #preventCancel;
  #last; // calls take turns

  constructor(stream, preventCancel) {
    this.#reader = new Reader(stream);
    this.#preventCancel = preventCancel;
  }

  next() {
    const reader = this.#reader;
    return this.#inTurn(() => new Promise((resolve, reject) => {
      const close = () => resolve({value: undefined, done: true});
      if (!reader.stream) return close();
      reader.read({
        chunk: value => resolve({value, done: false}),
        close() { reader.release(); close(); },
        error(reason) { reader.release(); reject(reason); },
      });
    }));
  }

  return(value) {
    return this.#inTurn(() => {
      const {stream} = this.#reader, canceled = stream && !this.#preventCancel ? stream.cancel(value) : resolved();
      if (stream) this.#reader.release();
      return canceled.then(() => ({value, done: true}));
    });
  }

  #inTurn(step) { return this.#last = this.#last?.then(step, step) ?? step(); }
}

// Returns the algorithms of a stream that reads an iterable.
export function iterableSource(iterable) {
  const open = iterable?.[Symbol.asyncIterator], sync = open === undefined || open === null;
  const method = sync ? iterable?.[Symbol.iterator] : open;
  if (typeof method !== "function") throw new TypeError("ReadableStream.from needs an iterable");
  const object = value => {
    if (!isObject(value)) throw new TypeError("an iterator and its results must be objects");
    return value;
  };
  const iterator = object(Reflect.apply(method, iterable, [])), {next} = iterator;
  return {
    async pull(source) {
      const result = object(await Reflect.apply(next, iterator, []));
      if (result.done) source.close();
      else source.enqueue(sync ? await result.value : result.value);
    },
    async cancel(reason) {
      const finish = iterator.return;
      if (finish !== undefined && finish !== null) object(await Reflect.apply(finish, iterator, [reason]));
    },
  };
}

expose(ReadableStreamDefaultReader, ReadableStreamBYOBReader);
delete StreamIterator.prototype.constructor;
Object.setPrototypeOf(StreamIterator.prototype, Object.getPrototypeOf(Object.getPrototypeOf(async function* () {}).prototype));
Object.defineProperty(StreamIterator.prototype, Symbol.toStringTag, {value: "ReadableStream AsyncIterator", configurable: true});
