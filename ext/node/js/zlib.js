// Deflate and gzip, by Go's compressor. A stream gives all of its output when its input ends.
import go from "#go";
import {Buffer, toBuffer} from "#buffer-class";
import {Transform} from "#duplex";
import {unsupported} from "#errors";
import {inherit} from "#stream-base";
import {withCallback} from "#tick";

const constants = {
  Z_NO_FLUSH: 0, Z_PARTIAL_FLUSH: 1, Z_SYNC_FLUSH: 2, Z_FULL_FLUSH: 3, Z_FINISH: 4, Z_BLOCK: 5,
  Z_MIN_LEVEL: -1, Z_MAX_LEVEL: 9, Z_MIN_CHUNK: 64, Z_DEFAULT_CHUNK: 16384, Z_MIN_WINDOWBITS: 8, Z_MAX_WINDOWBITS: 15, Z_DEFAULT_MEMLEVEL: 8,
  Z_NO_COMPRESSION: 0, Z_BEST_SPEED: 1, Z_BEST_COMPRESSION: 9, Z_DEFAULT_COMPRESSION: -1, Z_DEFAULT_STRATEGY: 0, Z_DEFAULT_WINDOWBITS: 15,
};

function common(options) {
  if (options?.info) throw unsupported("node:zlib's option info");
  return [toBuffer(options?.dictionary ?? ""), Math.min(options?.maxOutputLength ?? Infinity, 2 ** 31 - 1)];
}

const compressor = format => (data, options) => {
  const bytes = toBuffer(data, undefined, "buffer"), windowBits = options?.windowBits || constants.Z_MAX_WINDOWBITS;
  // The reader of the output depends on these two.
  if ((options?.finishFlush ?? constants.Z_FINISH) !== constants.Z_FINISH) throw unsupported("compressing with node:zlib's option finishFlush");
  if (windowBits < constants.Z_MAX_WINDOWBITS && bytes.length > 2 ** windowBits) throw unsupported("compressing with fewer than 15 windowBits");
  return toBuffer(go.compress(bytes, format, options?.level ?? -1, ...common(options)));
};

const decompressor = format => (data, options) => {
  const bytes = toBuffer(data, undefined, "buffer"), allowsTruncation = (options?.finishFlush ?? constants.Z_FINISH) !== constants.Z_FINISH;
  try {
    return toBuffer(go.decompress(bytes, format ?? (bytes[0] === 0x1f ? "gzip" : "zlib"), allowsTruncation, ...common(options)));
  } catch (error) {
    throw Object.assign(error, error.code in codes && {errno: codes[error.code]});
  }
};

const codecs = {
  Deflate: compressor("zlib"), DeflateRaw: compressor("raw"), Gzip: compressor("gzip"),
  Inflate: decompressor("zlib"), InflateRaw: decompressor("raw"), Gunzip: decompressor("gzip"), Unzip: decompressor(),
};

const codes = {Z_OK: 0, Z_STREAM_END: 1, Z_NEED_DICT: 2, Z_ERRNO: -1, Z_STREAM_ERROR: -2, Z_DATA_ERROR: -3, Z_MEM_ERROR: -4, Z_BUF_ERROR: -5, Z_VERSION_ERROR: -6};

Object.assign(constants, codes);
for (const [name, code] of Object.entries(codes)) codes[code] = name;

const zlib = {constants, codes, crc32: (data, value = 0) => go.crc32(toBuffer(data), value | 0)};

// tar replaces this while it calls _processChunk.
const {concat} = Buffer;

// addInternals gives a stream those of Node.js through which pngjs and tar work synchronously.
function addInternals(stream, chunks, convert) {
  let output;
  const feed = (chunk, flush) => {
    if (output === undefined) chunks.push(Buffer.from(chunk));
    if (flush === constants.Z_FINISH) output ??= convert(concat(chunks.splice(0)));
  };
  const take = most => {
    const part = output?.subarray(0, most) ?? Buffer.alloc(0);
    output = output?.subarray(part.length);
    return part;
  };
  Object.assign(stream, {_chunkSize: constants.Z_DEFAULT_CHUNK, _outOffset: 0, _outBuffer: Buffer.alloc(constants.Z_DEFAULT_CHUNK), _writeState: [0, 0]});
  stream._handle = {
    close() {},
    writeSync(flush, source, start, length, target, at, room) {
      feed(source.subarray(start, start + length), flush);
      return stream._writeState = [0, room - take(room).copy(target, at)];
    },
  };
  // A subclass may have its own.
  stream._processChunk ??= (chunk, flush) => {
    feed(chunk, flush);
    return take(Infinity);
  };
}

const input = Symbol("input"), settings = Symbol("settings");

for (const [name, convert] of Object.entries(codecs)) {
  function Codec(options) {
    if (!(this instanceof Codec)) return new Codec(options);
    Transform.call(this, {highWaterMark: options?.highWaterMark, signal: options?.signal, encoding: options?.encoding});
    Object.assign(this, {[input]: [], [settings]: options, bytesWritten: 0});
    addInternals(this, this[input], whole => convert(whole, options));
  }
  inherit(Object.defineProperty(Codec, "name", {value: name}), Transform);
  // Of the prototype, since archiver's subclass counts the bytes in its own.
  Codec.prototype._transform = function (chunk, _, callback) {
    this[input].push(Buffer.from(chunk));
    this.bytesWritten += chunk.length;
    callback();
  };
  Codec.prototype._flush = function (callback) { withCallback(convert)(concat(this[input].splice(0)), this[settings], callback); };
  Codec.prototype.close = function (callback) { this.destroy(null, callback); };
  Codec.prototype.flush = () => { throw unsupported("node:zlib's flush"); };
  const verb = name[0].toLowerCase() + name.slice(1);
  Object.assign(zlib, {[name]: Codec, ["create" + name]: options => new Codec(options), [verb]: withCallback(convert), [verb + "Sync"]: convert});
}

// Older packages find the constants on the module.
for (const [name, value] of Object.entries(constants)) Object.defineProperty(zlib, name, {value});

export default zlib;
