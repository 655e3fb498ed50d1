// The JavaScript side of web.Handler.

import {Body, isFeed} from "#body";
import {exchange} from "#go/serve";
import {internal} from "#idl";
import {lazy} from "#lazy";
import {Request, requestState} from "#request";
import {Response, stateOfResponse} from "#response";

const {clearTimeout, setTimeout} = globalThis;

let app;

// The runtime serves one request. These are what must hear if its client goes away.
let signal, feed;

export function install(exports, name, global) {
  app = exports.default;
  if (typeof app?.fetch !== "function") throw new TypeError(`${name} must have "export default {fetch(request) {…}}"`);
  Object.defineProperty(globalThis, global, {value: serve});
  rehearse();
}

// Does what nearly every request does, so that the snapshot has that code loaded and its shapes made.
function rehearse() {
  void [globalThis.Request, globalThis.Response, globalThis.Headers, globalThis.URL, lazy.readText, exchange.headers, exchange.respond];
  const request = newRequest("GET", "http://localhost/", false);
  const response = new Response(request.url, {headers: {"content-type": request.method}});
  response.headers.set("a", response.headers.get("content-type"));
  isFeed(stateOfResponse(Response.json(1)).body.take());
}

const keepSignal = made => { signal = made; };
const readHeaders = () => exchange.headers();

function newRequest(method, url, hasBody) {
  const body = hasBody ? new Body(undefined, {read: () => exchange.drained() ? null : exchange.read(), cancel() {}}) : null;
  return new Request(internal, requestState(method, url, readHeaders, body, keepSignal));
}

// Returns a promise, or undefined if the answer is complete.
function serve(method, url, hasBody) {
  if (method === undefined) return disconnect();
  const result = app.fetch(newRequest(method, url, hasBody));
  if (stateOfResponse(result) !== undefined) return respond(method, result);
  return Promise.resolve(result).then(response => respond(method, response));
}

function respond(method, response) {
  const state = stateOfResponse(response);
  if (state === undefined) throw new TypeError("fetch must return a Response");
  const contents = state.body?.take() ?? "", streams = isFeed(contents);
  exchange.respond(state.status, state.list, streams ? null : contents);
  if (!streams) return undefined;
  feed = contents;
  return method === "HEAD" ? feed.cancel() : stream();
}

async function stream() {
  // A stream that fails at once can still be a 500, and one that is slow to start does not hold the head back.
  const timer = setTimeout(() => exchange.write(""));
  let chunk = await feed.read();
  clearTimeout(timer);
  for (; chunk !== null; chunk = await feed.read()) exchange.write(chunk);
}

function disconnect() {
  if (signal !== undefined) lazy.abort(signal);
  feed?.cancel(signal?.reason);
}
