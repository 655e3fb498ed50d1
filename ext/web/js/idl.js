// Web IDL's conversions, and the shape that it gives an interface.

const {defineProperty, getOwnPropertyNames, getPrototypeOf} = Object;

// Passed to a constructor, it shows that the caller is this library.
export const internal = Symbol("internal");

export const noop = () => {};

export const isObject = value => typeof value === "object" ? value !== null : typeof value === "function";

export const usv = value => `${value}`.toWellFormed();

// Gives an error the code that Node.js does, which packages test for.
export function coded(error, code) {
  error.code = code;
  return error;
}

export const invalidType = message => coded(new TypeError(message), "ERR_INVALID_ARG_TYPE");
export const invalidState = message => coded(new TypeError(message), "ERR_INVALID_STATE");

export function need(given, wanted, name) {
  if (given < wanted) {
    throw coded(new TypeError(`${name} needs ${wanted === 1 ? "an argument" : wanted + " arguments"}`), "ERR_MISSING_ARGS");
  }
}

export function checkInternal(token) {
  if (token !== internal) throw coded(new TypeError("Illegal constructor"), "ERR_ILLEGAL_CONSTRUCTOR");
}

const custom = Symbol.for("nodejs.util.inspect.custom");

// What the console and util.inspect show in place of an object, whose own state is private: its pairs, or else its attributes.
const shown = {writable: true, configurable: true, value() {
  const {name} = this.constructor, Base = typeof this.entries === "function" ? Map : Object;
  const view = new ({[name]: class extends Base {}})[name]();
  if (Base === Map) {
    for (const key of this.keys()) view.set(key, this.getAll?.(key).length > 1 ? this.getAll(key) : this.get(key));
    return defineProperty(view, Symbol.toStringTag, {value: name});
  }
  // To ask for a body would turn it into a stream.
  for (const key in this) if (!/^([A-Z_]+|body)$/.test(key) && typeof this[key] !== "function") view[key] = this[key];
  return view;
}};

const empty = Object.freeze({__proto__: null});

export function dictionary(value, name) {
  if (value === undefined || value === null) return empty;
  if (!isObject(value)) throw invalidType(`${name} must be an object`);
  return value;
}

export function callback(value, name) {
  if (value !== undefined && typeof value !== "function") throw invalidType(`${name} must be a function`);
  return value;
}

export function oneOf(value, allowed, name) {
  value = `${value}`;
  if (!allowed.includes(value)) {
    throw coded(new TypeError(`${name} must be one of ${allowed.map(s => `"${s}"`).join(", ")}, not "${value}"`), "ERR_INVALID_ARG_VALUE");
  }
  return value;
}

// An unsigned integer with [EnforceRange].
export function unsigned(value, name, max = Number.MAX_SAFE_INTEGER) {
  const n = Math.trunc(+value);
  if (!(n >= 0 && n <= max)) throw new TypeError(`${name} must be a number from 0 to ${max}`);
  return n + 0;
}

export function sequence(value, name) {
  if (!isObject(value) || typeof value[Symbol.iterator] !== "function") throw invalidType(`${name} must be an iterable object`);
  return [...value];
}

// Converts a sequence of pairs or a record, and calls add with each name and value.
export function eachPair(init, add) {
  if (init[Symbol.iterator] === undefined || init[Symbol.iterator] === null) {
    for (const name of Object.keys(init)) add(name, init[name]);
    return;
  }
  for (const item of init) {
    const pair = isObject(item) ? [...item] : [];
    if (pair.length !== 2) throw coded(new TypeError("each pair must have a name and a value"), "ERR_INVALID_TUPLE");
    add(pair[0], pair[1]);
  }
}

const enumerable = {__proto__: null, enumerable: true};

function tag(object, name) {
  defineProperty(object, Symbol.toStringTag, {__proto__: null, value: name, configurable: true});
}

// structuredClone calls the method of this name, which returns the copy, or undefined to refuse.
export const clone = Symbol.for("pith.clone");

const unclonable = {__proto__: null, value: noop, configurable: true};

// Gives each class its tag, and makes its members enumerable.
export function expose(...classes) {
  for (const {prototype, name} of classes) {
    for (const key of getOwnPropertyNames(prototype)) {
      if (key !== "constructor") defineProperty(prototype, key, enumerable);
    }
    tag(prototype, name);
    if (!(clone in prototype)) defineProperty(prototype, clone, unclonable);
    if (!(custom in prototype) && !(prototype instanceof Error)) defineProperty(prototype, custom, shown);
  }
}

export function constants(Class, values) {
  for (const name of Object.keys(values)) {
    const descriptor = {__proto__: null, value: values[name], enumerable: true};
    defineProperty(Class, name, descriptor);
    defineProperty(Class.prototype, name, descriptor);
  }
}

// Adds the members of from to a class, as they are.
export function include(Class, from) {
  Object.defineProperties(Class.prototype, Object.getOwnPropertyDescriptors(from));
}

export function alias(Class, key, name) {
  defineProperty(Class.prototype, key, {__proto__: null, value: Class.prototype[name], writable: true, configurable: true});
}

// Declares iterable<K, V>. listOf returns an instance's names and values, in turn in one
// array. It is asked at each step, so an iteration sees changes.
export function iterablePairs(Class, listOf) {
  class PairIterator {
    #target;
    #kind;
    #index = 0;

    constructor(target, kind) {
      listOf(target);
      this.#target = target;
      this.#kind = kind;
    }

    next() {
      const list = listOf(this.#target), i = this.#index;
      if (i >= list.length) return {value: undefined, done: true};
      this.#index += 2;
      return {value: this.#kind === 2 ? [list[i], list[i + 1]] : list[i + this.#kind], done: false};
    }
  }
  delete PairIterator.prototype.constructor;
  Object.setPrototypeOf(PairIterator.prototype, getPrototypeOf(getPrototypeOf([].values())));
  tag(PairIterator.prototype, Class.name + " Iterator");
  include(Class, {
    keys() { return new PairIterator(this, 0); },
    values() { return new PairIterator(this, 1); },
    entries() { return new PairIterator(this, 2); },
    forEach(visit, self = undefined) {
      if (typeof visit !== "function") throw invalidType("forEach needs a function");
      for (let i = 0, list; i < (list = listOf(this)).length; i += 2) Reflect.apply(visit, self, [list[i + 1], list[i], this]);
    },
  });
  alias(Class, Symbol.iterator, "entries");
}
