import {Body, includeBody} from "#body";
import {isToken} from "#go/http";
import {get, parse} from "#go/url";
import {headerList, headersOver} from "#headers";
import {dictionary, expose, include, internal, invalidType, isObject, need, oneOf} from "#idl";
import {lazy} from "#lazy";
import {indexOfName} from "#pairs";

const defaults = {
  cache: "default", credentials: "same-origin", destination: "", duplex: "half", integrity: "", isHistoryNavigation: false,
  isReloadNavigation: false, keepalive: false, mode: "cors", redirect: "follow", referrer: "about:client", referrerPolicy: "",
};

const choice = (name, values) => value => oneOf(value, values.split(" "), name);

const converters = {
  cache: choice("cache", "default no-store reload no-cache force-cache only-if-cached"),
  credentials: choice("credentials", "omit same-origin include"),
  duplex: choice("duplex", "half"),
  integrity: value => `${value}`,
  keepalive: value => !!value,
  mode: choice("mode", "same-origin no-cors cors"),
  redirect: choice("redirect", "follow error manual"),
  referrer: value => `${value}` && absolute(value),
  referrerPolicy: choice("referrerPolicy", " no-referrer no-referrer-when-downgrade same-origin origin strict-origin " +
    "origin-when-cross-origin strict-origin-when-cross-origin unsafe-url"),
};

export function absolute(url) {
  const href = parse(url = `${url}`, "");
  if (href === "") throw new TypeError(`Failed to parse URL from ${url}`);
  return href;
}

function methodOf(method) {
  const upper = (method = `${method}`).toUpperCase();
  if (!isToken(method) || ["CONNECT", "TRACE", "TRACK"].includes(upper)) throw new TypeError(`"${method}" is not a method that a Request can have`);
  return ["DELETE", "GET", "HEAD", "OPTIONS", "POST", "PUT"].includes(upper) ? upper : method;
}

// A request's internal slots. list is a header list, or a function that returns one.
// signal is made on demand, and origin, if there is one, is told of it.
export const requestState = (method, url, list, body, origin) => ({method, url, list, body, origin, signal: undefined, settings: defaults});

export let stateOfRequest;

export class Request {
  #state;
  #headers;

  constructor(input, init = undefined) {
    if (input === internal) {
      this.#state = init;
      return;
    }
    need(arguments.length, 1, "Request");
    init = dictionary(init, "a Request's options");
    const from = isObject(input) && #state in input ? input : undefined;
    const state = this.#state = from ? {...from.#state, origin: undefined} : requestState("GET", absolute(input), [], null);
    if (get(state.url, "username") + get(state.url, "password") !== "") throw new TypeError("a Request's URL cannot have credentials");
    const {body = null, headers, method, signal = from?.signal ?? null} = init;
    for (const name in converters) {
      if (init[name] !== undefined) state.settings = {...state.settings, [name]: converters[name](init[name])};
    }
    if (method !== undefined) state.method = methodOf(method);
    if (signal !== null && !lazy.isSignal(signal)) throw invalidType("signal must be an AbortSignal");
    state.signal = signal === null ? undefined : lazy.AbortSignal.any([signal]);
    state.list = from && headers === undefined ? from.#list.slice() : headerList(headers);
    if ((body ?? state.body) !== null && (state.method === "GET" || state.method === "HEAD")) {
      throw new TypeError("Request with GET/HEAD method cannot have body.");
    }
    if (body === null) {
      state.body = state.body?.move() ?? null;
      return;
    }
    const {source, type} = state.body = Body.of(body);
    if (source === undefined && init.duplex === undefined) throw new TypeError('a stream as a body needs the option duplex: "half"');
    if (type !== null && indexOfName(state.list, "content-type") < 0) state.list.push("content-type", type);
  }

  get #list() {
    const state = this.#state;
    return typeof state.list === "function" ? state.list = state.list() : state.list;
  }

  get method() { return this.#state.method; }
  get url() { return this.#state.url; }
  get headers() { return this.#headers ??= headersOver(this.#list, false); }

  get signal() {
    const state = this.#state;
    if (state.signal === undefined) {
      state.signal = lazy.newSignal();
      state.origin?.(state.signal);
    }
    return state.signal;
  }

  clone() {
    const body = this.#state.body?.clone() ?? null, signal = lazy.AbortSignal.any([this.signal]);
    return new Request(internal, {...this.#state, list: this.#list.slice(), body, signal});
  }

  static {
    stateOfRequest = request => request.#state;
    for (const name of Object.keys(defaults)) include(this, {get [name]() { return this.#state.settings[name]; }});
    includeBody(this, request => request.#state.body, request => request.#list);
    expose(this);
  }
}
