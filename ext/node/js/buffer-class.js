import go from "#go";
import {addNumberMethods} from "#buffer-numbers";
import {checkInteger, checkString, checkType, coded, outOfRange, wrongType, wrongValue} from "#errors";

export const kMaxLength = Number.MAX_SAFE_INTEGER;

const encodings = {
  __proto__: null,
  "utf8": "utf8", "utf-8": "utf8", "utf16le": "utf16le", "utf-16le": "utf16le", "ucs2": "utf16le", "ucs-2": "utf16le",
  "latin1": "latin1", "binary": "latin1", "ascii": "ascii", "hex": "hex", "base64": "base64", "base64url": "base64url",
};

// encodingOf returns an encoding's usual name.
export function encodingOf(name) {
  const encoding = encodings[name || "utf8"] ?? encodings[`${name}`.toLowerCase()];
  if (encoding === undefined) throw coded(TypeError, "ERR_UNKNOWN_ENCODING", `Unknown encoding: ${name}`);
  return encoding;
}

// Instances are made by this class. Buffer shares its prototype, and can be called without new.
class Bytes extends Uint8Array {}

export function Buffer(value, encodingOrOffset, length) {
  return typeof value === "number" ? Buffer.alloc(value) : Buffer.from(value, encodingOrOffset, length);
}

Object.setPrototypeOf(Buffer, Uint8Array);
Buffer.prototype = Bytes.prototype;
Object.defineProperty(Buffer.prototype, "constructor", {value: Buffer});
Object.defineProperty(Buffer, Symbol.species, {value: Bytes, configurable: true});

const isArrayBuffer = value => go.kindOf(value).endsWith("ArrayBuffer");
const plainView = (bytes, start, end) => new Uint8Array(bytes.buffer, bytes.byteOffset + start, Math.max(end - start, 0));
const clamp = (n, length, otherwise) => n === undefined ? otherwise : Math.min(Math.max(Math.trunc(n) || 0, 0), length);

// toBuffer takes text or any binary data, and shares the memory of the latter.
export function toBuffer(data, encoding = undefined, name = "data") {
  if (typeof data === "string") return new Bytes(go.encode(data, encodingOf(encoding)));
  if (ArrayBuffer.isView(data)) return new Bytes(data.buffer, data.byteOffset, data.byteLength);
  if (isArrayBuffer(data)) return new Bytes(data);
  throw wrongType(name, "of type string or an instance of Buffer, TypedArray, or DataView", data);
}

function checkBytes(value, name) {
  if (value instanceof Uint8Array) return value;
  throw wrongType(name, "an instance of Buffer or Uint8Array", value);
}

function checkSize(size) {
  if (!(checkType(size, "size", "number") >= 0 && size <= kMaxLength)) throw outOfRange("size", `>= 0 && <= ${kMaxLength}`, size);
  return size;
}

const outOfBounds = name => coded(RangeError, "ERR_BUFFER_OUT_OF_BOUNDS", `"${name}" is outside of buffer bounds`);

function from(value, encodingOrOffset, length) {
  if (typeof value === "string") return toBuffer(value, typeof encodingOrOffset === "string" ? encodingOrOffset : undefined);
  if (isArrayBuffer(value)) {
    const offset = +encodingOrOffset || 0;
    if (offset > value.byteLength) throw outOfBounds("offset");
    if (length > value.byteLength - offset) throw outOfBounds("length");
    return new Bytes(value, offset, length === undefined ? undefined : Math.max(+length || 0, 0));
  }
  if (typeof value === "object" && value !== null) {
    const inner = value.valueOf?.();
    if (inner != null && inner !== value && (typeof inner === "string" || typeof inner === "object")) return from(inner, encodingOrOffset, length);
    if (value.length !== undefined || isArrayBuffer(value.buffer)) {
      const bytes = new Bytes(typeof value.length === "number" && value.length > 0 ? value.length : 0);
      if (bytes.length > 0) bytes.set(value);
      return bytes;
    }
    if (value.type === "Buffer" && Array.isArray(value.data)) return new Bytes(value.data);
    const text = value[Symbol.toPrimitive]?.("string");
    if (typeof text === "string") return from(text, encodingOrOffset);
  }
  const error = wrongType("first", "of type string or an instance of Buffer, ArrayBuffer, or Array or an Array-like Object", value);
  error.message = error.message.replace('"first"', "first");
  throw error;
}

// Packages call these with new, which a method or an arrow function would refuse.
function allocUnsafe(size) { return new Bytes(checkSize(size)); }

function alloc(size, fill = undefined, encoding = undefined) {
  return fill === undefined || size === 0 ? allocUnsafe(size) : allocUnsafe(size).fill(fill, encoding);
}

// The members are enumerable, since packages such as safe-buffer copy them.
Object.assign(Buffer, {
  poolSize: 8192,
  from,
  of: (...bytes) => new Bytes(bytes),
  alloc,
  allocUnsafe,
  allocUnsafeSlow: allocUnsafe,
  copyBytesFrom: (view, offset = 0, length = Infinity) => new Bytes(view.slice(offset, offset + length).buffer),
  isBuffer: value => value instanceof Buffer,
  isEncoding: name => typeof name === "string" && name.toLowerCase() in encodings,
  compare: (a, b) => go.compare(checkBytes(a, "buf1"), checkBytes(b, "buf2")),
  byteLength(value, encoding = undefined) {
    if (ArrayBuffer.isView(value) || isArrayBuffer(value)) return value.byteLength;
    if (typeof value !== "string") throw wrongType("string", "of type string or an instance of Buffer or ArrayBuffer", value);
    switch (Buffer.isEncoding(encoding) ? encodingOf(encoding) : "utf8") {
      case "utf8": return go.utf8Length(value);
      case "utf16le": return value.length * 2;
      case "hex": return value.length >>> 1;
      case "latin1": case "ascii": return value.length;
      default: return Math.floor((value.length - value.endsWith("=") - value.endsWith("==")) * 3 / 4);
    }
  },
  concat: function (list, length = undefined) {
    if (!Array.isArray(list)) throw wrongType("list", "an instance of Array", list);
    let total = 0, at = 0;
    for (let i = 0; i < list.length; i++) total += checkBytes(list[i], `list[${i}]`).length;
    const bytes = new Bytes(length === undefined || list.length === 0 ? total : checkInteger(length, "length"));
    for (const part of list) at += copy(part, bytes, at, 0, part.length);
    return bytes;
  },
});

function copy(source, target, at, start, end) {
  const count = Math.max(Math.min(end - start, source.length - start, target.length - at), 0);
  if (count > 0) target.set(count === source.length ? source : plainView(source, start, start + count), at);
  return count;
}

function search(bytes, value, offset, encoding, backwards) {
  if (typeof offset === "string") [offset, encoding] = [undefined, offset];
  const pattern = typeof value === "number" ? Uint8Array.of(value) : toBuffer(value, encoding, "value");
  offset = Math.trunc(offset);
  if (Number.isNaN(offset)) offset = backwards ? bytes.length : 0;
  if (offset < 0) offset += bytes.length;
  if (backwards && offset < 0 && pattern.length > 0) return -1;
  offset = clamp(offset, bytes.length);
  if (backwards) return go.search(plainView(bytes, 0, Math.min(offset + pattern.length, bytes.length)), pattern, true);
  const at = go.search(plainView(bytes, offset, bytes.length), pattern, false);
  return at < 0 ? at : at + offset;
}

function swap(bytes, size) {
  if (bytes.length % size !== 0) throw coded(RangeError, "ERR_INVALID_BUFFER_SIZE", `Buffer size must be a multiple of ${size * 8}-bits`);
  for (let at = 0; at < bytes.length; at += size) {
    for (let i = at, j = at + size - 1; i < j; i++, j--) [bytes[i], bytes[j]] = [bytes[j], bytes[i]];
  }
  return bytes;
}

let utf8;
const {prototype} = Buffer, {fill, subarray} = Uint8Array.prototype;

function toString(encoding = undefined, start = undefined, end = undefined) {
  const bytes = start === undefined && end === undefined ? this : plainView(this, clamp(start, this.length, 0), clamp(end, this.length, this.length));
  encoding = encodingOf(encoding);
  return encoding === "utf8" ? (utf8 ??= new TextDecoder("utf-8", {ignoreBOM: true})).decode(bytes) : go.decode(bytes, encoding);
}

Object.assign(prototype, {
  toString,
  toLocaleString: toString,
  toJSON() { return {type: "Buffer", data: Array.from(this)}; },
  [Symbol.for("nodejs.util.inspect.custom")]() {
    const more = this.length - 50;
    return `<Buffer ${toString.call(this, "hex", 0, 50).replace(/..\B/g, "$& ")}${more > 0 ? ` ... ${more} more byte${more > 1 ? "s" : ""}` : ""}>`;
  },
  equals(other) { return go.compare(this, checkBytes(other, "otherBuffer")) === 0; },
  compare(target, targetStart = 0, targetEnd = undefined, start = 0, end = undefined) {
    return go.compare(subarray.call(this, start, end), subarray.call(checkBytes(target, "target"), targetStart, targetEnd));
  },
  copy(target, at = 0, start = 0, end = this.length) {
    [at, start, end] = [at, start, end].map(n => Math.trunc(n) || 0);
    if (at < 0) throw outOfRange("targetStart", ">= 0", at);
    if (start < 0 || start > this.length) throw outOfRange("sourceStart", `>= 0 && <= ${this.length}`, start);
    if (end < 0) throw outOfRange("sourceEnd", ">= 0", end);
    return copy(this, checkBytes(target, "target"), at, start, end);
  },
  slice(start, end) { return subarray.call(this, start, end); },
  indexOf(value, offset, encoding) { return search(this, value, offset, encoding, false); },
  lastIndexOf(value, offset, encoding) { return search(this, value, offset, encoding, true); },
  includes(value, offset, encoding) { return search(this, value, offset, encoding, false) >= 0; },
  fill(value, start = 0, end = this.length, encoding = undefined) {
    if (typeof start === "string") [start, encoding] = [0, start];
    if (typeof end === "string") [end, encoding] = [this.length, end];
    checkInteger(start, "offset");
    checkInteger(end, "end", 0, this.length);
    if (value === "" || typeof value !== "string" && !ArrayBuffer.isView(value)) return fill.call(this, value, start, end);
    const pattern = toBuffer(value, encoding);
    if (pattern.length === 0) throw wrongValue("value", value);
    for (let filled = copy(pattern, this, start, 0, end - start); start + filled < end; filled *= 2) {
      this.copyWithin(start + filled, start, Math.min(start + filled, end - filled));
    }
    return this;
  },
  write(text, offset = 0, length = undefined, encoding = undefined) {
    if (typeof offset === "string") [offset, encoding] = [0, offset];
    if (typeof length === "string") [length, encoding] = [undefined, length];
    let room = this.length - checkInteger(offset, "offset", 0, this.length);
    if (length !== undefined) room = Math.min(room, checkInteger(length, "length", 0, this.length));
    const bytes = toBuffer(checkString(text, "string"), encoding = encodingOf(encoding));
    // No part of a character is written.
    if (encoding === "utf16le") room -= room % 2;
    while (encoding === "utf8" && room > 0 && room < bytes.length && (bytes[room] & 0xc0) === 0x80) room--;
    return copy(bytes, this, offset, 0, room);
  },
  swap16() { return swap(this, 2); },
  swap32() { return swap(this, 4); },
  swap64() { return swap(this, 8); },
});

for (const encoding of ["utf8", "ucs2", "latin1", "ascii", "hex", "base64", "base64url"]) {
  prototype[encoding + "Slice"] = function (start, end) { return toString.call(this, encoding, start, end); };
  prototype[encoding + "Write"] = function (text, offset, length) { return prototype.write.call(this, text, offset, length, encoding); };
}

addNumberMethods(prototype);
