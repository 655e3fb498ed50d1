// The parts of an HTTP client's request: its headers, its response, and a stand-in for its socket.
import {coded} from "#errors";
import EventEmitter from "#events";
import {Readable} from "#readable";
import {addMembers, inherit} from "#stream-base";
import {nextTick} from "#tick";
import {clearTimeout, setTimeout} from "#timer";

export function validateHeaderName(name, label = "Header name") {
  if (typeof name !== "string" || !/^[\w^`!#$%&'*+.|~-]+$/.test(name)) {
    throw coded(TypeError, "ERR_INVALID_HTTP_TOKEN", `${label} must be a valid HTTP token ["${name}"]`);
  }
}

export function validateHeaderValue(name, value) {
  if (value === undefined) throw coded(TypeError, "ERR_HTTP_INVALID_HEADER_VALUE", `Invalid value "undefined" for header "${name}"`);
  if (/[^\t\x20-\x7e\x80-\xff]/.test(value)) throw coded(TypeError, "ERR_INVALID_CHAR", `Invalid character in header content ["${name}"]`);
}

// headers is the key of a Map from each name in lower case to [name, value].
export const headers = Symbol("headers");

function unsent(request, verb) {
  if (request.headersSent) throw coded(Error, "ERR_HTTP_HEADERS_SENT", `Cannot ${verb} headers after they are sent to the client`);
  return request[headers];
}

export const headerMembers = {
  setHeader(name, value) {
    validateHeaderName(name);
    validateHeaderValue(name, value);
    unsent(this, "set").set(name.toLowerCase(), [name, value]);
    return this;
  },
  appendHeader(name, value) { return this.setHeader(name, this.hasHeader(name) ? [this.getHeader(name), value].flat() : value); },
  removeHeader(name) { unsent(this, "remove").delete(name.toLowerCase()); },
  getHeader(name) { return this[headers].get(name.toLowerCase())?.[1]; },
  hasHeader(name) { return this[headers].has(name.toLowerCase()); },
  getHeaderNames() { return [...this[headers].keys()]; },
  getRawHeaderNames() { return [...this[headers].values()].map(([name]) => name); },
  getHeaders() { return Object.setPrototypeOf(Object.fromEntries([...this[headers]].map(([key, [, value]]) => [key, value])), null); },
};

// Clients set their timeouts on the socket, and end a request by destroying it.
export class Socket extends EventEmitter {
  #request; #timer;
  connecting = false; destroyed = false; timeout = 0;

  constructor(request) {
    super();
    this.#request = request;
  }

  setTimeout(ms, callback) {
    if (callback) this[ms > 0 ? "once" : "removeListener"]("timeout", callback);
    this.timeout = ms;
    this.touch();
    return this;
  }

  // touch starts the timeout afresh.
  touch() {
    clearTimeout(this.#timer);
    if (this.timeout > 0 && !this.destroyed) this.#timer = setTimeout(() => this.emit("timeout"), this.timeout).unref();
  }

  destroy(error) {
    if (this.destroyed) return this;
    this.destroyed = true;
    this.touch();
    this.#request.destroy(error);
    nextTick(() => this.emit("close", !!error));
    return this;
  }

  setKeepAlive() { return this; }
  setNoDelay() { return this; }
  ref() { return this; }
  unref() { return this; }
}

export function IncomingMessage(socket) {
  Readable.call(this);
  Object.assign(this, {
    socket, connection: socket, httpVersion: null, statusCode: null, statusMessage: null, method: null, url: "", complete: false, aborted: false,
    headers: {}, rawHeaders: [], trailers: {}, rawTrailers: [],
  });
}

inherit(IncomingMessage, Readable);

const reader = Symbol("reader");

addMembers(IncomingMessage, {
  _read() {
    this[reader]?.read().then(({done, value}) => nextTick(() => {
      this.socket.touch();
      this.complete = done;
      this.push(done ? null : value);
    }), cause => this.destroy(coded(Error, "ECONNRESET", "aborted", {cause})));
  },
  _destroy(error, callback) {
    if (this.aborted = !this.complete) this.emit("aborted");
    callback(this.listenerCount("error") > 0 ? error : null); // as in Node.js
  },
  setTimeout(ms, callback) {
    if (callback) this.on("timeout", callback);
    this.socket.setTimeout(ms);
    return this;
  },
});

// receive makes message stand for a Response, and returns it.
export function receive(message, req, response) {
  const list = [...response.headers], cookies = response.headers.getSetCookie();
  Object.assign(message, {
    req, statusCode: response.status, statusMessage: response.statusText, httpVersion: "1.1", httpVersionMajor: 1, httpVersionMinor: 1,
    headers: {...Object.fromEntries(list), ...cookies.length > 0 && {"set-cookie": cookies}}, rawHeaders: list.flat(), [reader]: response.body?.getReader(),
  });
  if (message.complete = response.body === null) message.push(null);
  message.socket.touch();
  return message;
}
