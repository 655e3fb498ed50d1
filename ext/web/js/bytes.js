import {invalidType} from "#idl";

const {TextDecoder, TextEncoder} = globalThis;

export const isBufferSource = value => ArrayBuffer.isView(value) || value instanceof ArrayBuffer;

// Returns a Uint8Array over the memory of a BufferSource.
export function bytesOf(value, name) {
  if (!isBufferSource(value)) throw invalidType(`${name} must be an ArrayBuffer, a typed array or a DataView`);
  if (value.byteLength === 0) return new Uint8Array(0); // it may be detached
  return ArrayBuffer.isView(value) ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength) : new Uint8Array(value);
}

export function concat(chunks) {
  let size = 0;
  for (const chunk of chunks) size += chunk.length;
  const all = new Uint8Array(size);
  size = 0;
  for (const chunk of chunks) {
    all.set(chunk, size);
    size += chunk.length;
  }
  return all;
}

export const encodeText = text => new TextEncoder().encode(text);
export const decodeText = (bytes, ignoreBOM = false) => new TextDecoder("utf-8", {ignoreBOM}).decode(bytes);
