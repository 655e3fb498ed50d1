import {decodeForm, encodeForm} from "#go/url";
import {eachPair, expose, isObject, iterablePairs, need, usv} from "#idl";
import {allValues, firstValue, indexOfName, removePairs, setPair, sortedByName} from "#pairs";

// Parses application/x-www-form-urlencoded.
export function parseForm(text) {
  const list = [];
  for (const field of text.split("&")) {
    const i = field.indexOf("=");
    if (i >= 0) list.push(decodeForm(field.slice(0, i)), decodeForm(field.slice(i + 1)));
    else if (field !== "") list.push(decodeForm(field), "");
  }
  return list;
}

const parseQuery = text => parseForm(text[0] === "?" ? text.slice(1) : text);

export let isSearchParams, serializeParams;

// Gives params the query of its URL. It calls changed whenever it has another.
export let followQuery;

export class URLSearchParams {
  #list = [];
  #changed;

  constructor(init = "") {
    if (isObject(init)) eachPair(init, (name, value) => this.#list.push(usv(name), usv(value)));
    else this.#list = parseQuery(usv(init));
  }

  get size() { return this.#list.length / 2; }

  append(name, value) {
    need(arguments.length, 2, "append");
    this.#list.push(usv(name), usv(value));
    this.#changed?.();
  }

  delete(name, value = undefined) {
    need(arguments.length, 1, "delete");
    removePairs(this.#list, usv(name), value === undefined ? value : usv(value));
    this.#changed?.();
  }

  get(name) {
    need(arguments.length, 1, "get");
    return firstValue(this.#list, usv(name));
  }

  getAll(name) {
    need(arguments.length, 1, "getAll");
    return allValues(this.#list, usv(name));
  }

  has(name, value = undefined) {
    need(arguments.length, 1, "has");
    return value === undefined ? indexOfName(this.#list, usv(name)) >= 0 : allValues(this.#list, usv(name)).includes(usv(value));
  }

  set(name, value) {
    need(arguments.length, 2, "set");
    setPair(this.#list, usv(name), usv(value));
    this.#changed?.();
  }

  sort() {
    this.#list = sortedByName(this.#list);
    this.#changed?.();
  }

  toString() { return serializeParams(this); }

  static {
    isSearchParams = value => #list in value;
    serializeParams = params => {
      const list = params.#list;
      let text = "";
      for (let i = 0; i < list.length; i += 2) text += `${i > 0 ? "&" : ""}${encodeForm(list[i])}=${encodeForm(list[i + 1])}`;
      return text;
    };
    followQuery = (params, search, changed = params.#changed) => {
      params.#list = parseQuery(search);
      params.#changed = changed;
    };
    iterablePairs(this, params => params.#list);
    expose(this);
  }
}
