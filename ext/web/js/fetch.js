import {onAbort} from "#abort";
import {Body, isFeed} from "#body";
import {decodeDataURL, receive, send, upload} from "#go/fetch";
import {internal, need, noop} from "#idl";
import {lazy} from "#lazy";
import {Request, stateOfRequest} from "#request";
import {Response, hasNoBody, responseState} from "#response";

const failure = cause => new TypeError("fetch failed", {cause});

// The JavaScript side of one Go Transfer, and the feed of its response's body.
class Exchange {
  #transfer;
  #upload;
  #source; // of the response's stream, if script has asked for one
  #forgetSignal;
  #failure; // {reason}
  #reject = noop; // what waits for Go

  constructor(transfer, signal) {
    this.#transfer = transfer;
    if (signal) this.#forgetSignal = onAbort(signal, reason => this.#fail(reason));
  }

  async send({method, url, list, settings}, contents) {
    const streams = contents !== undefined && isFeed(contents);
    this.#transfer.prepare({method, url, headers: list, redirect: settings.redirect, body: streams ? undefined : contents, streams});
    const head = this.#wait(send(this.#transfer), failure);
    if (streams) this.#pump(this.#upload = contents).then(undefined, error => this.#fail(failure(error)));
    return await head;
  }

  async read() {
    const chunk = this.#transfer ? await this.#wait(receive(this.#transfer), cause => new TypeError("terminated", {cause})) : null;
    if (this.#failure) throw this.#failure.reason;
    if (chunk === null) this.cancel();
    return chunk;
  }

  cancel(reason) {
    this.#forgetSignal?.();
    this.#transfer?.cancel();
    this.#upload?.cancel(reason);
    this.#transfer = this.#upload = undefined; // which a snapshot could not copy
  }

  attach(source) {
    this.#source = source;
    if (this.#failure) source.error(this.#failure.reason);
  }

  async #pump(feed) {
    for (let chunk; (chunk = await feed.read()) !== null && this.#upload;) {
      if (!await upload(this.#transfer, chunk)) return feed.cancel(); // the server wants no more
    }
    if (this.#upload) this.#transfer.endUpload();
    this.#upload = undefined;
  }

  #wait(promise, explain) {
    return new Promise((resolve, reject) => {
      this.#reject = reject;
      promise.then(resolve, cause => this.#fail(explain(cause)));
    });
  }

  #fail(reason) {
    if (this.#failure) return;
    this.#failure = {reason};
    this.cancel(reason);
    this.#reject(reason);
    this.#source?.error(reason);
  }
}

function fetched({status, statusText, headers, url, redirected}, body) {
  return new Response(internal, {...responseState(status, statusText, headers, body), type: "basic", url, redirected, immutable: true});
}

async function checkIntegrity(response, integrity) {
  const hashes = [...integrity.matchAll(/(?:^|\s)sha(256|384|512)-([\w+/-]+)/g)];
  if (hashes.length === 0) return;
  const bits = Math.max(...hashes.map(hash => +hash[1]));
  const digest = new Uint8Array(await lazy.crypto.subtle.digest("SHA-" + bits, await response.clone().bytes()));
  const spellings = ["base64", "base64url"].map(alphabet => digest.toBase64({alphabet, omitPadding: true}));
  if (!hashes.some(hash => +hash[1] === bits && spellings.includes(hash[2]))) throw failure(new Error("integrity mismatch"));
}

// The global fetch, which is Go's, calls this with a Transfer and the number of its own arguments.
export async function fetchWith(transfer, count, input, init) {
  try {
    need(count, 1, "fetch");
    return await perform(transfer, stateOfRequest(new Request(input, init)));
  } catch (error) {
    transfer.cancel();
    throw error;
  }
}

async function perform(transfer, request) {
  const {method, signal, url} = request, contents = request.body?.take();
  if (signal?.aborted) {
    contents?.cancel?.(signal.reason);
    throw signal.reason;
  }
  let response;
  if (url.startsWith("data:")) {
    transfer.cancel();
    const data = decodeDataURL(url);
    if (data === null) throw failure(new Error("the data: URL is malformed"));
    response = fetched({status: 200, statusText: "OK", headers: ["content-type", data.type], url: url.split("#", 1)[0], redirected: false}, new Body(data.bytes));
  } else {
    const exchange = new Exchange(transfer, signal), head = await exchange.send(request, contents);
    const empty = method === "HEAD" || hasNoBody(head.status);
    if (empty) exchange.cancel();
    response = fetched(head, empty ? null : new Body(undefined, exchange));
  }
  if (request.settings.integrity !== "") await checkIntegrity(response, request.settings.integrity);
  return response;
}
