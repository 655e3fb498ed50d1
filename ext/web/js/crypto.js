import {random} from "#go/crypto";
import {checkInternal, expose, internal, need} from "#idl";
import {lazy} from "#lazy";

const viewName = Object.getOwnPropertyDescriptor(Object.getPrototypeOf(Uint8Array.prototype), Symbol.toStringTag).get;

export class Crypto {
  constructor(token = undefined) { checkInternal(token); }

  get subtle() { return lazy.subtle; }

  getRandomValues(array) {
    need(arguments.length, 1, "getRandomValues");
    if (viewName.call(array)?.startsWith("Float") ?? true) throw new lazy.DOMException("getRandomValues needs a typed array of integers", "TypeMismatchError");
    if (array.byteLength > 65536) throw new lazy.DOMException("getRandomValues fills at most 65,536 bytes", "QuotaExceededError");
    new Uint8Array(array.buffer, array.byteOffset, array.byteLength).set(random(array.byteLength));
    return array;
  }

  randomUUID() {
    const bytes = random(16);
    bytes[6] = bytes[6] & 0x0F | 0x40;
    bytes[8] = bytes[8] & 0x3F | 0x80;
    const hex = bytes.toHex();
    return `${hex.slice(0, 8)}-${hex.slice(8, 12)}-${hex.slice(12, 16)}-${hex.slice(16, 20)}-${hex.slice(20)}`;
  }
}

expose(Crypto);

export const crypto = new Crypto(internal);
