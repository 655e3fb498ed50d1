import go from "#go";
import {Buffer, kMaxLength, toBuffer} from "#buffer-class";

const kStringMaxLength = 2 ** 29 - 24;

export default {
  Buffer, kMaxLength, kStringMaxLength, atob, btoa,
  constants: {MAX_LENGTH: kMaxLength, MAX_STRING_LENGTH: kStringMaxLength},
  INSPECT_MAX_BYTES: 50,
  SlowBuffer: function SlowBuffer(size) { return Buffer.alloc(size); },
  isUtf8: data => go.isUtf8(data),
  isAscii: data => toBuffer(data).every(byte => byte < 0x80),
  transcode: (data, from, to) => Buffer.from(toBuffer(data).toString(from), to),
  get Blob() { return globalThis.Blob; },
  get File() { return globalThis.File; },
};
