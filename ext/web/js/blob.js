import {bytesOf, concat, decodeText, encodeText, isBufferSource} from "#bytes";
import {clone, dictionary, expose, isObject, need, oneOf, sequence, usv} from "#idl";
import {lazy} from "#lazy";

// contentsOf gives the Blob's own bytes, which must not change or reach script.
export let isBlob, contentsOf;

function mediaType(type) {
  type = `${type}`;
  return /^[ -~]*$/.test(type) ? type.toLowerCase() : "";
}

// Returns a feed of copies of the bytes, for streamOfFeed.
export function feedOf(bytes) {
  let offset = 0;
  return {read: () => offset < bytes.length ? bytes.slice(offset, offset += 1 << 16) : null, cancel() {}};
}

// A long long with [Clamp], which rounds a half to even.
function position(value) {
  const n = Math.round(value = +value);
  return n - value === 0.5 && n % 2 !== 0 ? n - 1 : n;
}

export class Blob {
  #bytes;
  #type;

  constructor(parts = [], options = undefined) {
    parts = sequence(parts, "a Blob's parts").map(part => isBlob(part) ? part.#bytes : isBufferSource(part) ? bytesOf(part) : `${part}`);
    const {endings = "transparent", type = ""} = dictionary(options, "a Blob's options");
    const native = oneOf(endings, ["transparent", "native"], "endings") === "native";
    this.#bytes = concat(parts.map(part => typeof part === "string" ? encodeText(native ? part.replace(/\r\n?/g, "\n") : part) : part));
    this.#type = mediaType(type);
  }

  get size() { return this.#bytes.length; }
  get type() { return this.#type; }

  slice(start = 0, end = Infinity, type = "") {
    const blob = new Blob();
    blob.#bytes = this.#bytes.subarray(position(start), position(end));
    blob.#type = mediaType(type);
    return blob;
  }

  stream() { return lazy.streamOfFeed(feedOf(this.#bytes)); }
  async text() { return decodeText(this.#bytes); }
  async arrayBuffer() { return this.#bytes.slice().buffer; }
  async bytes() { return this.#bytes.slice(); }
  [clone]() { return new Blob([this], {type: this.#type}); }

  static {
    isBlob = value => isObject(value) && #bytes in value;
    contentsOf = blob => blob.#bytes;
  }
}

export class File extends Blob {
  #name;
  #lastModified;

  constructor(parts, name, options = undefined) {
    need(arguments.length, 2, "File");
    super(parts, options);
    const {lastModified = Date.now()} = options ?? {};
    this.#name = usv(name);
    this.#lastModified = Number.isFinite(+lastModified) ? Math.trunc(+lastModified) : 0;
  }

  get name() { return this.#name; }
  get lastModified() { return this.#lastModified; }
  [clone]() { return new File([this], this.#name, {type: this.type, lastModified: this.#lastModified}); }
}

expose(Blob, File);
