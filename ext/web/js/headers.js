import {headerName, headerValue} from "#go/http";
import {eachPair, expose, invalidType, isObject, iterablePairs, need} from "#idl";
import {allValues, indexOfName, removePairs, setPair, sortedByName} from "#pairs";

// A header list has names, in lower case, and values in turn. A Request or a Response
// has one, and makes the Headers over it only if script asks.

const nameOf = name => headerName(`${name}`);
const valueOf = value => headerValue(`${value}`);
const separator = name => name === "cookie" ? "; " : ", ";

export function combined(list, name) {
  let value = null;
  for (let i = 0; i < list.length; i += 2) {
    if (list[i] === name) value = value === null ? list[i + 1] : value + separator(name) + list[i + 1];
  }
  return value;
}

// headerList converts a HeadersInit, and headersOver wraps a list.
export let headerList, headersOver;

export class Headers {
  #list;
  #sorted; // for iteration, until the next change
  #immutable = false;

  constructor(init = undefined) { this.#list = headerList(init); }

  append(name, value) {
    need(arguments.length, 2, "append");
    name = nameOf(name);
    value = valueOf(value);
    this.#change().push(name, value);
  }

  delete(name) {
    need(arguments.length, 1, "delete");
    name = nameOf(name);
    removePairs(this.#change(), name);
  }

  get(name) {
    need(arguments.length, 1, "get");
    return combined(this.#list, nameOf(name));
  }

  getSetCookie() { return allValues(this.#list, "set-cookie"); }

  has(name) {
    need(arguments.length, 1, "has");
    return indexOfName(this.#list, nameOf(name)) >= 0;
  }

  set(name, value) {
    need(arguments.length, 2, "set");
    name = nameOf(name);
    value = valueOf(value);
    setPair(this.#change(), name, value);
  }

  #change() {
    if (this.#immutable) throw new TypeError("these headers are immutable");
    this.#sorted = undefined;
    return this.#list;
  }

  #sortAndCombine() {
    const sorted = sortedByName(this.#list), result = [];
    for (let i = 0; i < sorted.length; i += 2) {
      const name = sorted[i];
      if (name === result.at(-2) && name !== "set-cookie") result[result.length - 1] += separator(name) + sorted[i + 1];
      else result.push(name, sorted[i + 1]);
    }
    return result;
  }

  static {
    headerList = init => {
      if (init === undefined) return [];
      if (!isObject(init)) throw invalidType("headers must be an object or a list of pairs");
      if (#list in init) return init.#list.slice();
      const list = [];
      eachPair(init, (name, value) => list.push(nameOf(name), valueOf(value)));
      return list;
    };
    headersOver = (list, immutable) => {
      const headers = new Headers();
      headers.#list = list;
      headers.#immutable = immutable;
      return headers;
    };
    iterablePairs(this, headers => headers.#sorted ??= headers.#sortAndCombine());
    expose(this);
  }
}
