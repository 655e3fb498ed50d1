import {Body, includeBody} from "#body";
import {headerList, headersOver} from "#headers";
import {dictionary, expose, internal, isObject, need} from "#idl";
import {indexOfName} from "#pairs";
import {absolute} from "#request";

export const hasNoBody = status => status === 204 || status === 205 || status === 304;

// A response's internal slots.
export const responseState = (status, statusText, list, body) =>
  ({status, statusText, list, body, type: "default", url: "", redirected: false, immutable: false});

function initialize(init, body) {
  let {headers, status = 200, statusText = ""} = dictionary(init, "a Response's options");
  const list = headerList(headers);
  status &= 0xFFFF;
  statusText = `${statusText}`;
  if (status < 200 || status > 599) throw new RangeError("a Response's status must be from 200 to 599");
  if (statusText !== "" && /[^\t -~\x80-\xFF]/.test(statusText)) throw new TypeError("Invalid statusText");
  if (body !== null) {
    if (hasNoBody(status)) throw new TypeError(`a Response with status ${status} cannot have a body`);
    if (body.type !== null && indexOfName(list, "content-type") < 0) list.push("content-type", body.type);
  }
  return responseState(status, statusText, list, body);
}

// Returns undefined for any other value than a Response.
export let stateOfResponse;

export class Response {
  #state;
  #headers;

  constructor(body = null, init = undefined) {
    this.#state = body === internal ? init : initialize(init, body === null ? null : Body.of(body));
  }

  static error() { return new Response(internal, {...responseState(0, "", [], null), type: "error", immutable: true}); }

  static json(data, init = undefined) {
    const text = JSON.stringify(data);
    if (text === undefined) throw new TypeError("Value is not JSON serializable");
    const body = new Body(text);
    body.type = "application/json";
    return new Response(internal, initialize(init, body));
  }

  static redirect(url, status = 302) {
    need(arguments.length, 1, "redirect");
    const list = ["location", absolute(url)];
    if (![301, 302, 303, 307, 308].includes(status &= 0xFFFF)) throw new RangeError(`${status} is not the status of a redirect`);
    return new Response(internal, {...responseState(status, "", list, null), immutable: true});
  }

  get type() { return this.#state.type; }
  get url() { return this.#state.url; }
  get redirected() { return this.#state.redirected; }
  get status() { return this.#state.status; }
  get ok() { return this.#state.status >= 200 && this.#state.status <= 299; }
  get statusText() { return this.#state.statusText; }
  get headers() { return this.#headers ??= headersOver(this.#state.list, this.#state.immutable); }

  clone() {
    const state = this.#state;
    return new Response(internal, {...state, list: state.list.slice(), body: state.body?.clone() ?? null});
  }

  static {
    stateOfResponse = value => isObject(value) && #state in value ? value.#state : undefined;
    includeBody(this, response => response.#state.body, response => response.#state.list);
    expose(this);
  }
}
