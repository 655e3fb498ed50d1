import {callback, coded, dictionary, expose} from "#idl";

const one = {size() { return 1; }}.size;
const byteLength = {size(chunk) { return chunk.byteLength; }}.size;

// Returns the functions of an underlying source, sink or transformer.
export function callbacks(object, ...names) {
  const found = {__proto__: null};
  for (const name of names) found[name] = callback(object[name], name);
  return found;
}

// Converts a QueuingStrategy. size is undefined if it has none.
export function strategyOf(strategy, defaultMark) {
  const {highWaterMark = defaultMark, size} = dictionary(strategy, "a strategy");
  const mark = +highWaterMark;
  callback(size, "size");
  if (!(mark >= 0)) throw coded(new RangeError("highWaterMark must be a number that is not negative"), "ERR_INVALID_ARG_VALUE");
  return {mark, size};
}

// The standard's queue-with-sizes, with the strategy that measures it.
export class SizedQueue {
  #entries = []; // values and sizes in turn
  #total = 0;
  #mark;
  #size;

  constructor({mark, size = one}) {
    this.#mark = mark;
    this.#size = size;
  }

  get empty() { return this.#entries.length === 0; }
  get first() { return this.#entries[0]; }
  get room() { return this.#mark - this.#total; }
  measure(chunk) { return +(0, this.#size)(chunk); }

  push(value, size) {
    if (!(size >= 0 && size < Infinity)) throw coded(new RangeError("a chunk's size must be finite and not negative"), "ERR_INVALID_ARG_VALUE");
    this.#entries.push(value, size);
    this.#total += size;
  }

  shift() {
    const value = this.#entries.shift();
    this.#total = Math.max(this.#total - this.#entries.shift(), 0);
    return value;
  }

  clear() {
    this.#entries = [];
    this.#total = 0;
  }
}

function requiredMark(init) {
  const {highWaterMark} = dictionary(init, "a strategy");
  if (highWaterMark === undefined) throw new TypeError("highWaterMark is required");
  return +highWaterMark;
}

export class CountQueuingStrategy {
  #mark;

  constructor(init) { this.#mark = requiredMark(init); }
  get highWaterMark() { return this.#mark; }
  get size() { return one; }
}

export class ByteLengthQueuingStrategy {
  #mark;

  constructor(init) { this.#mark = requiredMark(init); }
  get highWaterMark() { return this.#mark; }
  get size() { return byteLength; }
}

expose(CountQueuingStrategy, ByteLengthQueuingStrategy);
