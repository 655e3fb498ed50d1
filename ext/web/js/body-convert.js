// Converts between a Body and the other kinds of data.

import {Blob, contentsOf, feedOf, isBlob} from "#blob";
import {Body} from "#body";
import {bytesOf, encodeText, isBufferSource} from "#bytes";
import {encodeFormData, isFormData} from "#form-data";
import {lazy} from "#lazy";
import {handled} from "#promises";
import {isSearchParams, serializeParams} from "#search-params";

const typed = (source, type) => Object.assign(new Body(source), {type});

export function bodyOfObject(init) {
  if (isBufferSource(init)) return new Body(bytesOf(init).slice());
  if (isBlob(init)) return typed(contentsOf(init), init.type || null);
  if (isSearchParams(init)) return typed(serializeParams(init), "application/x-www-form-urlencoded;charset=UTF-8");
  if (isFormData(init)) {
    const {bytes, type} = encodeFormData(init);
    return typed(bytes, type);
  }
  if (typeof init[Symbol.asyncIterator] !== "function") return Body.of(`${init}`);
  const body = new Body(undefined, undefined, lazy.isReadable(init) ? init : lazy.ReadableStream.from(encoded(init)));
  body.checkUsable();
  return body;
}

// As in Node.js, any async iterable is a body, and may yield text.
async function* encoded(iterable) {
  for await (const chunk of iterable) yield typeof chunk === "string" ? encodeText(chunk) : chunk;
}

export const feedOfBody = ({source, feed}) => feed ?? feedOf(typeof source === "string" ? encodeText(source) : source);

export function feedOfStream(stream) {
  const reader = new lazy.Reader(lazy.readableOf(stream));
  const cancel = reason => handled(reader.stream.cancel(reason));
  return {
    async read() {
      const {value, done} = await reader.next();
      if (done) return null;
      if (value instanceof Uint8Array) return new Uint8Array(value); // its owner may use it again
      const error = new TypeError("a body's chunks must be Uint8Arrays");
      cancel(error);
      throw error;
    },
    cancel,
  };
}

// The type is written as the MIME Sniffing Standard serializes the common ones.
export const newBlob = (bytes, type) => new Blob([bytes], {type: type.includes("/") ? type.replace(/\s*;\s*/g, ";") : ""});
