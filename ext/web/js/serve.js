// The JavaScript side of web.Handler.

import {Body, isFeed} from "#body";
import {readRequest} from "#go/serve";
import {internal} from "#idl";
import {lazy} from "#lazy";
import {Request, requestState} from "#request";
import {stateOfResponse} from "#response";

const {clearTimeout, setTimeout} = globalThis;

// The runtime serves one request. These are what must hear if its client goes away.
let signal, feed;

let app;

const keepSignal = made => { signal = made; };

export function install(exports, name, Exchange) {
  app = exports.default;
  if (typeof app?.fetch !== "function") throw new TypeError(`${name} must have "export default {fetch(request) {…}}"`);
  // What nearly every request uses is loaded now, for the snapshot.
  void [Exchange.serve, globalThis.Request, globalThis.Response, globalThis.Headers, globalThis.URL, lazy.readText];
}

// Returns a promise, or undefined if the answer is complete.
export function serve(exchange, method, url, hasBody) {
  const body = hasBody ? new Body(undefined, {read: () => exchange.drained() ? null : readRequest(exchange), cancel() {}}) : null;
  const result = app.fetch(new Request(internal, requestState(method, url, () => exchange.headers(), body, keepSignal)));
  if (stateOfResponse(result) !== undefined) return respond(exchange, method, result);
  return Promise.resolve(result).then(response => respond(exchange, method, response));
}

function respond(exchange, method, response) {
  const state = stateOfResponse(response);
  if (state === undefined) throw new TypeError("fetch must return a Response");
  const contents = state.body?.take() ?? "";
  exchange.setHead(state.status, state.list);
  if (!isFeed(contents)) return exchange.setBody(contents);
  return method === "HEAD" ? contents.cancel() : stream(exchange, feed = contents);
}

async function stream(exchange, feed) {
  // A stream that fails at once can still be a 500, and one that is slow to start does not hold the head back.
  const timer = setTimeout(() => exchange.write(""));
  let chunk = await feed.read();
  clearTimeout(timer);
  for (; chunk !== null; chunk = await feed.read()) exchange.write(chunk);
}

export function disconnect() {
  if (signal !== undefined) lazy.abort(signal);
  feed?.cancel(signal?.reason);
}
