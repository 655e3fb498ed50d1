import {Buffer, encodingOf, toBuffer} from "#buffer-class";

// unfinished returns how many bytes at the end belong with those still to come.
function unfinished(bytes, encoding) {
  const n = bytes.length;
  if (encoding.startsWith("base64")) return n % 3;
  if (encoding === "utf16le") return n % 2 + (n >= 2 && (bytes[n - n % 2 - 1] & 0xfc) === 0xd8 ? 2 : 0);
  for (let back = 1; encoding === "utf8" && back <= Math.min(3, n); back++) {
    const byte = bytes[n - back];
    if ((byte & 0xc0) !== 0x80) return byte < 0xf8 && back < (byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : byte >= 0xc0 ? 2 : 0) ? back : 0;
  }
  return 0;
}

const held = Symbol("held");

export function StringDecoder(encoding) {
  this.encoding = encodingOf(encoding);
  this[held] = undefined;
}

StringDecoder.prototype.write = function (data) {
  if (typeof data === "string") return data;
  let bytes = toBuffer(data, undefined, "buf");
  if (this[held] !== undefined) bytes = Buffer.concat([this[held], bytes]);
  const end = bytes.length - unfinished(bytes, this.encoding);
  this[held] = end < bytes.length ? Buffer.from(bytes.subarray(end)) : undefined;
  return bytes.toString(this.encoding, 0, end);
};

StringDecoder.prototype.end = function (data = undefined) {
  const text = (data === undefined ? "" : this.write(data)) + (this[held]?.toString(this.encoding) ?? "");
  this[held] = undefined;
  return text;
};
