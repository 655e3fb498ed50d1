// The client of node:http and node:https. It is the host's fetch, and so reaches only what that may.
import go from "#go";
import {Buffer} from "#buffer-class";
import {coded, unsupported, wrongValue} from "#errors";
import {IncomingMessage, Socket, headerMembers, headers, receive} from "#http-message";
import {addAbortSignal, addMembers, inherit} from "#stream-base";
import {nextTick} from "#tick";
import {urlToHttpOptions} from "#url";
import {Writable} from "#writable";

const transfer = Symbol("transfer");

// Clients decide by these whether to try again. Go says it in words.
const codes = [
  [/refused$|actively refused/, "ECONNREFUSED"], [/no such host$/, "ENOTFOUND"], [/timeout|deadline exceeded/i, "ETIMEDOUT"],
  [/EOF$|reset by peer$|broken pipe$/, "ECONNRESET"],
];

function reasonOf(error) {
  const cause = error?.cause instanceof Error ? error.cause : error, code = codes.find(([words]) => words.test(cause?.message))?.[1];
  return code ? Object.assign(cause, {code}) : cause;
}

function targetOf(options, protocol) {
  for (const name of ["socketPath", "createConnection"]) if (options[name]) throw unsupported(`the option ${name} of a request`);
  if ((options.protocol || protocol) !== protocol) {
    throw coded(TypeError, "ERR_INVALID_PROTOCOL", `Protocol "${options.protocol}" not supported. Expected "${protocol}"`);
  }
  const host = options.hostname || options.host || "localhost", port = options.port || options.defaultPort, path = options.path || "/";
  if (/[^\x21-\xff]/.test(path)) throw coded(TypeError, "ERR_UNESCAPED_CHARACTERS", "Request path contains unescaped characters");
  if (!path.startsWith("/")) throw unsupported('a request whose path does not start with "/", such as one to a proxy,');
  const authority = (/^[^[].*:/.test(host) ? `[${host}]` : host) + (port ? `:${port}` : "");
  const origin = /[/\\?#@]/.test(authority) ? null : URL.parse(`${protocol}//${authority}`);
  if (origin === null) throw wrongValue("options.host", authority);
  return {host, path, origin};
}

// Transfer is the fetch behind a request. It starts when the request ends, or else a tick after
// its first write: so a body that is given at once has a Content-Length, and any other streams.
class Transfer {
  #request; #origin; #chunks = []; #writer; #controller = new AbortController();
  started = false;

  constructor(request, origin) { [this.#request, this.#origin] = [request, origin]; }

  write(chunk, callback) {
    if (this.#writer) {
      this.#request.socket.touch();
      // A failure is the fetch's to report.
      return void this.#writer.write(chunk).then(() => callback(), () => callback());
    }
    if (this.#chunks.push(Buffer.from(chunk)) === 1) nextTick(() => this.stream());
    callback();
  }

  stream() {
    if (this.started || this.#request.writableEnded) return;
    const {readable, writable} = new TransformStream();
    this.#writer = writable.getWriter();
    for (const chunk of this.#chunks.splice(0)) this.write(chunk, () => {});
    this.#start(readable);
  }

  end(callback) {
    if (this.#writer) return void this.#writer.close().then(() => callback(), () => callback());
    this.#start(this.#chunks.some(chunk => chunk.length > 0) ? Buffer.concat(this.#chunks.splice(0)) : undefined);
    callback();
  }

  stop() { this.#controller.abort(); }

  #start(body) {
    const request = this.#request;
    this.started = true;
    // The listeners run as a tick, so that what they throw is uncaught and not a rejection.
    this.#send(body).then(response => nextTick(() => this.#answer(response)), error => request.destroy(reasonOf(error)));
  }

  async #send(body) {
    const request = this.#request, {protocol, host, origin} = this.#origin, named = request.getHeader("host");
    if (named && URL.parse(`${protocol}//${named}`)?.host !== host) throw unsupported("a Host header that names another host than the request's");
    const fetch = go.hostFetch(), list = [];
    if (fetch === undefined) throw coded(Error, "ERR_ACCESS_DENIED", "the host allows no requests: it has not given web.Fetch");
    for (const [key, [name, value]] of request[headers]) {
      if (key === "cookie") list.push([name, [value].flat().join("; ")]);
      else if (key !== "expect") for (const each of [value].flat()) list.push([name, each]);
    }
    return fetch(origin + request.path, {method: request.method, headers: list, body, duplex: "half", redirect: "manual", signal: this.#controller.signal});
  }

  #answer(response) {
    const request = this.#request;
    if (request.destroyed) return;
    const message = request.res = receive(new IncomingMessage(request.socket), request, response);
    message.once("close", () => request.destroy());
    if (!request.emit("response", message)) message.resume();
  }
}

export function ClientRequest(...args) { start(this, "http:", args); }

inherit(ClientRequest, Writable);

function start(request, protocol, args) {
  const url = typeof args[0] === "string" ? new URL(args.shift()) : args[0] instanceof URL ? args.shift() : undefined;
  const callback = args.find(arg => typeof arg === "function");
  const options = {...url && urlToHttpOptions(url), ...typeof args[0] === "object" && args[0]};
  const {host, path, origin} = targetOf(options, protocol), socket = new Socket(request);
  Writable.call(request, {autoDestroy: false});
  Object.assign(request, {
    method: (options.method || "GET").toUpperCase(), path, host, protocol, agent: options.agent, socket, connection: socket,
    res: null, aborted: false, reusedSocket: false, [headers]: new Map(), [transfer]: new Transfer(request, origin),
  });
  if (Array.isArray(options.headers)) {
    for (let i = 0, list = options.headers.flat(); i < list.length; i += 2) request.appendHeader(list[i], list[i + 1]);
  } else {
    for (const [name, value] of Object.entries(options.headers ?? {})) request.setHeader(name, value);
  }
  if (!request.hasHeader("host")) request.setHeader("Host", origin.host);
  if (options.auth && !request.hasHeader("authorization")) request.setHeader("Authorization", "Basic " + Buffer.from(options.auth).toString("base64"));
  if (callback) request.once("response", callback);
  socket.on("timeout", () => request.emit("timeout") + request.res?.emit("timeout"));
  if (options.timeout) socket.setTimeout(options.timeout);
  if (options.signal) addAbortSignal(options.signal, request);
  nextTick(() => {
    if (!request.destroyed) request.emit("socket", socket);
    if (!request.destroyed && /100-continue/i.test(request.getHeader("expect"))) request.emit("continue");
  });
  return request;
}

addMembers(ClientRequest, headerMembers, {
  _write(chunk, encoding, callback) { this[transfer].write(chunk, callback); },
  _final(callback) { this[transfer].end(callback); },
  _destroy(error, callback) {
    this[transfer].stop();
    this.socket.destroy();
    if (this.res && !this.res.complete) this.res.destroy(coded(Error, "ECONNRESET", "aborted"));
    callback(error ?? (this.res ? null : coded(Error, "ECONNRESET", "socket hang up")));
  },
  abort() {
    if (!this.aborted) nextTick(() => this.emit("abort"));
    this.aborted = true;
    this.destroy();
  },
  setTimeout(ms, callback) {
    if (callback) this.once("timeout", callback);
    this.socket.setTimeout(ms);
    return this;
  },
  // A request that can have no body must not start as a stream.
  flushHeaders() { if (this.method !== "GET" && this.method !== "HEAD") nextTick(() => this[transfer].stream()); },
  setNoDelay() {},
  setSocketKeepAlive() {},
  get headersSent() { return this[transfer].started; },
  get finished() { return this.writableEnded; },
});

export function clientOf(protocol) {
  const request = (...args) => start(Object.create(ClientRequest.prototype), protocol, args);
  return {request, get: (...args) => request(...args).end()};
}
