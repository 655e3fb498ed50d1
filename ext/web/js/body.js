// The body of a Request or a Response. Most are text that is sent or read whole, so
// nothing here loads the streams until script asks for one.

import {include, isObject} from "#idl";
import {combined} from "#headers";
import {lazy} from "#lazy";

export class Body {
  source; // a string, or bytes that must not change or reach script
  feed; // or {read, cancel}, as streamOfFeed takes
  stream; // or a ReadableStream, which takes over once there is one
  type = null;
  #taken = false;

  constructor(source, feed, stream) {
    this.source = source;
    this.feed = feed;
    this.stream = stream;
  }

  // "Extract a body" from a BodyInit.
  static of(init) {
    if (isObject(init)) return lazy.bodyOfObject(init);
    const body = new Body(`${init}`);
    body.type = "text/plain;charset=UTF-8";
    return body;
  }

  get used() { return this.#taken || this.stream !== undefined && lazy.readableOf(this.stream).disturbed; }

  checkUsable() {
    if (this.used || this.stream?.locked) throw new TypeError("Body is unusable: it has already been read");
  }

  getStream() {
    if (this.stream === undefined) {
      this.stream = lazy.streamOfFeed(this.#taken ? {read: () => null} : lazy.feedOfBody(this));
      if (this.#taken) this.stream.getReader().read();
      else this.feed?.attach?.(lazy.readableOf(this.stream).source);
    }
    return this.stream;
  }

  // Uses the body up, and returns its source if it has one, or else a feed.
  take() {
    this.checkUsable();
    this.#taken = true;
    if (this.stream === undefined) return this.source ?? this.feed;
    const feed = lazy.feedOfStream(this.stream); // which locks it
    return this.source ?? feed;
  }

  // Uses the body up, and returns another with its contents.
  move() {
    const contents = this.take();
    return this.source === undefined ? new Body(undefined, contents) : new Body(contents);
  }

  clone() {
    this.checkUsable();
    if (this.source !== undefined) return new Body(this.source);
    const [kept, given] = lazy.tee(lazy.readableOf(this.getStream()), true);
    this.stream = kept;
    return new Body(undefined, undefined, given);
  }
}

export const isFeed = contents => typeof contents !== "string" && !ArrayBuffer.isView(contents);

async function textOf(body) {
  const contents = body?.take() ?? "";
  if (typeof contents !== "string") return lazy.readText(contents);
  return (contents[0] === "\uFEFF" ? contents.slice(1) : contents).toWellFormed();
}

const bytesOf = body => lazy.readBytes(body?.take() ?? "");

// Adds the Body mixin. bodyOf gives an instance's Body or null, and listOf its header list.
export function includeBody(Class, bodyOf, listOf) {
  const typeOf = self => combined(listOf(self), "content-type") ?? "";
  include(Class, {
    get body() { return bodyOf(this)?.getStream() ?? null; },
    get bodyUsed() { return bodyOf(this)?.used ?? false; },
    async arrayBuffer() { return (await bytesOf(bodyOf(this))).buffer; },
    async blob() { return lazy.newBlob(await bytesOf(bodyOf(this)), typeOf(this)); },
    async bytes() { return await bytesOf(bodyOf(this)); },
    async formData() { return lazy.decodeFormData(await bytesOf(bodyOf(this)), typeOf(this)); },
    async json() { return JSON.parse(await textOf(bodyOf(this))); },
    async text() { return await textOf(bodyOf(this)); },
  });
}
