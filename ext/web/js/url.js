import {get, parse, set} from "#go/url";
import {coded, expose, need} from "#idl";
import {URLSearchParams, followQuery, serializeParams} from "#search-params";

// Returns the serialized URL, or "".
function resolve(input, base) {
  if (base === undefined) return parse(input, "");
  base = parse(base, "");
  return base && parse(input, base);
}

function mustResolve(input, base) {
  const href = resolve(input, base);
  if (href !== "") return href;
  const error = coded(new TypeError("Invalid URL"), "ERR_INVALID_URL");
  error.input = input;
  if (base !== undefined) error.base = base;
  throw error;
}

const optional = base => base === undefined ? base : `${base}`;

export class URL {
  #text;
  #params;
  #paramsChanged = false; // the query is written when it is read, or n appends would take n² time

  constructor(url, base = undefined) {
    need(arguments.length, 1, "URL");
    this.#text = mustResolve(`${url}`, optional(base));
  }

  static canParse(url, base = undefined) {
    need(arguments.length, 1, "canParse");
    return resolve(`${url}`, optional(base)) !== "";
  }

  static parse(url, base = undefined) {
    need(arguments.length, 1, "parse");
    const href = resolve(`${url}`, optional(base));
    return href === "" ? null : new URL(href);
  }

  get #href() {
    if (this.#paramsChanged) {
      this.#text = set(this.#text, "search", serializeParams(this.#params));
      this.#paramsChanged = false;
    }
    return this.#text;
  }

  #set(name, value) {
    value = `${value}`;
    this.#text = name === "href" ? mustResolve(value) : set(this.#href, name, value);
    if (this.#params !== undefined && (name === "href" || name === "search")) {
      this.#paramsChanged = false;
      followQuery(this.#params, get(this.#text, "search"));
    }
  }

  toString() { return this.#href; }
  get href() { return this.#href; }
  set href(value) { this.#set("href", value); }
  get origin() { return get(this.#text, "origin"); }
  get protocol() { return get(this.#text, "protocol"); }
  set protocol(value) { this.#set("protocol", value); }
  get username() { return get(this.#text, "username"); }
  set username(value) { this.#set("username", value); }
  get password() { return get(this.#text, "password"); }
  set password(value) { this.#set("password", value); }
  get host() { return get(this.#text, "host"); }
  set host(value) { this.#set("host", value); }
  get hostname() { return get(this.#text, "hostname"); }
  set hostname(value) { this.#set("hostname", value); }
  get port() { return get(this.#text, "port"); }
  set port(value) { this.#set("port", value); }
  get pathname() { return get(this.#text, "pathname"); }
  set pathname(value) { this.#set("pathname", value); }
  get search() { return get(this.#href, "search"); }
  set search(value) { this.#set("search", value); }

  get searchParams() {
    if (this.#params === undefined) {
      this.#params = new URLSearchParams();
      followQuery(this.#params, get(this.#text, "search"), () => { this.#paramsChanged = true; });
    }
    return this.#params;
  }

  get hash() { return get(this.#text, "hash"); }
  set hash(value) { this.#set("hash", value); }
  toJSON() { return this.#href; }
}

expose(URL);
