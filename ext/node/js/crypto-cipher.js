// AES in the modes CBC, CTR and GCM. Go's calls keep no state, so that all of it is script's.
import go from "#go";
import {Buffer, toBuffer} from "#buffer-class";
import {secretOf} from "#crypto-key";
import {Transform} from "#duplex";
import {checkString, coded, unsupported} from "#errors";
import {StringDecoder} from "#string-decoder";

const blockSize = 16, none = Buffer.alloc(0);
const wrongState = what => coded(Error, "ERR_CRYPTO_INVALID_STATE", `Invalid state for operation ${what}`);

class CBC {
  #held = none;
  pads = true;

  constructor(key, iv, encrypts) { Object.assign(this, {key, iv, encrypts}); }

  update(data) {
    data = Buffer.concat([this.#held, data]);
    // The last block may be the one with the padding.
    const kept = data.length % blockSize || (!this.encrypts && this.pads ? Math.min(blockSize, data.length) : 0);
    this.#held = Buffer.from(data.subarray(data.length - kept));
    return this.#convert(data.subarray(0, data.length - kept));
  }

  final() {
    const held = this.#held, lacking = blockSize - held.length;
    if (this.pads && this.encrypts) return this.#convert(Buffer.concat([held, Buffer.alloc(lacking, lacking)]));
    if (this.pads ? lacking !== 0 : held.length % blockSize !== 0) throw coded(Error, "ERR_OSSL_WRONG_FINAL_BLOCK_LENGTH", "wrong final block length");
    const last = this.#convert(held), count = last.at(-1);
    if (!this.pads) return last;
    if (count < 1 || count > blockSize || !go.timingSafeEqual(last.subarray(-count), Buffer.alloc(count, count))) {
      throw coded(Error, "ERR_OSSL_BAD_DECRYPT", "bad decrypt");
    }
    return last.subarray(0, -count);
  }

  #convert(blocks) {
    const out = toBuffer(go.cbc(this.key, this.iv, blocks, this.encrypts));
    if (out.length > 0) this.iv = Buffer.from((this.encrypts ? out : blocks).subarray(-blockSize));
    return out;
  }
}

class CTR {
  #position = 0;

  constructor(key, iv) { Object.assign(this, {key, first: BigInt("0x" + iv.toString("hex"))}); }

  update(data) {
    const skipped = this.#position % blockSize, counter = BigInt.asUintN(128, this.first + BigInt((this.#position - skipped) / blockSize));
    const out = go.ctr(this.key, Buffer.from(counter.toString(16).padStart(32, "0"), "hex"), Buffer.concat([Buffer.alloc(skipped), data]));
    this.#position += data.length;
    return toBuffer(out).subarray(skipped);
  }

  final() { return none; }
}

// Go seals only a whole text. So update takes the key stream from sealed zeros, and final seals the text for its tag.
class GCM {
  #stream = none; #plain = []; #additional = []; #position = 0;
  tag;

  constructor(key, iv, encrypts, tagSize) { Object.assign(this, {key, iv, encrypts, tagSize}); }

  add(data) {
    if (this.#position > 0) throw wrongState("setAAD");
    this.#additional.push(Buffer.from(data));
  }

  update(data) {
    const end = this.#position + data.length;
    if (end > this.#stream.length) this.#stream = this.#seal(Buffer.alloc(Math.max(end, Math.min(2 * this.#position, 63 << 20))), none).subarray(0, -blockSize);
    const out = toBuffer(go.xor(data, this.#stream.subarray(this.#position)));
    this.#plain.push(Buffer.from(this.encrypts ? data : out));
    this.#position = end;
    return out;
  }

  final() {
    this.#stream = none;
    const tag = this.#seal(Buffer.concat(this.#plain.splice(0)), Buffer.concat(this.#additional)).subarray(-blockSize).subarray(0, this.tagSize);
    if (this.encrypts) this.tag = Buffer.from(tag);
    else if (!this.tag || !go.timingSafeEqual(tag, this.tag)) throw new Error("Unsupported state or unable to authenticate data");
    return none;
  }

  #seal(text, additional) { return toBuffer(go.seal(this.key, this.iv, text, additional)); }
}

const modes = {cbc: CBC, ctr: CTR, gcm: GCM};
const wrongTagSize = size => coded(TypeError, "ERR_CRYPTO_INVALID_AUTH_TAG", `Invalid authentication tag length: ${size}`);

export const getCiphers = () => [128, 192, 256].flatMap(bits => Object.keys(modes).map(mode => `aes-${bits}-${mode}`));

class Cipher extends Transform {
  #mode; #decoder; #ended = false;

  constructor(encrypts, algorithm, key, iv, options) {
    super(options);
    const name = checkString(algorithm, "cipher").toLowerCase().replace(/^aes(\d+)$/, "aes-$1-cbc"), [, bits, mode] = name.split("-");
    if (!getCiphers().includes(name)) throw unsupported(`the cipher ${algorithm}`);
    [key, iv] = [Buffer.from(secretOf(key, options?.encoding)), Buffer.from(toBuffer(iv ?? none, undefined, "iv"))];
    if (mode === "gcm" ? iv.length === 0 : iv.length !== blockSize) throw coded(TypeError, "ERR_CRYPTO_INVALID_IV", "Invalid initialization vector");
    if (key.length * 8 !== +bits) throw coded(RangeError, "ERR_CRYPTO_INVALID_KEYLEN", "Invalid key length");
    const tagSize = options?.authTagLength ?? blockSize;
    if (mode === "gcm" && ![4, 8, 12, 13, 14, 15, 16].includes(tagSize)) throw wrongTagSize(tagSize);
    this.#mode = new modes[mode](key, iv, encrypts, tagSize);
  }

  update(data, inputEncoding, outputEncoding) {
    if (this.#ended) throw new Error("Trying to add data in unsupported state");
    const out = this.#mode.update(toBuffer(data, Buffer.isEncoding(inputEncoding) ? inputEncoding : undefined, "data"));
    return this.#decoderOf(outputEncoding)?.write(out) ?? out;
  }

  final(outputEncoding) {
    if (this.#ended) throw coded(Error, "ERR_CRYPTO_INVALID_STATE", "Invalid state");
    this.#ended = true;
    const out = Buffer.from(this.#mode.final());
    return this.#decoderOf(outputEncoding)?.end(out) ?? out;
  }

  setAutoPadding(pads) {
    this.#mode.pads = !!pads;
    return this;
  }

  setAAD(data, options) {
    if (!(this.#mode instanceof GCM) || this.#ended) throw wrongState("setAAD");
    this.#mode.add(toBuffer(data, options?.encoding, "aadbuf"));
    return this;
  }

  getAuthTag() {
    if (!this.#mode.encrypts || !this.#mode.tag) throw wrongState("getAuthTag");
    return Buffer.from(this.#mode.tag);
  }

  setAuthTag(tag, encoding) {
    const mode = this.#mode;
    if (!(mode instanceof GCM) || mode.encrypts || mode.tag || this.#ended) throw wrongState("setAuthTag");
    tag = toBuffer(tag, encoding, "buffer");
    if (tag.length !== mode.tagSize) throw wrongTagSize(tag.length);
    mode.tag = Buffer.from(tag);
    return this;
  }

  _transform(chunk, encoding, callback) { callback(null, this.update(chunk, encoding)); }

  _flush(callback) {
    try {
      this.push(this.final());
    } catch (error) {
      return callback(error);
    }
    callback();
  }

  #decoderOf(encoding) { return encoding && encoding !== "buffer" ? this.#decoder ??= new StringDecoder(encoding) : undefined; }
}

export class Cipheriv extends Cipher {
  constructor(...args) { super(true, ...args); }
}

export class Decipheriv extends Cipher {
  constructor(...args) { super(false, ...args); }
}
