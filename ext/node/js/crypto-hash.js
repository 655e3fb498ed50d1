// Hashes, HMAC and signatures. Each keeps its input until the end, so that its state is script's.
import go from "#go";
import {Buffer, toBuffer} from "#buffer-class";
import {bytesOf, createPrivateKey, createPublicKey, secretOf} from "#crypto-key";
import {Transform} from "#duplex";
import {checkString, coded} from "#errors";

export const hashName = name => checkString(name, "algorithm").toLowerCase().replace(/^rsa-|withrsaencryption$/g, "").replace(/^sha-/, "sha").replace("/", "-");
export const encoded = (data, encoding) => Buffer.isEncoding(encoding) ? toBuffer(data).toString(encoding) : toBuffer(data);

const name = Symbol("name"), chunks = Symbol("chunks"), secret = Symbol("secret"), result = Symbol("result");

function inputOf(digester) {
  if (digester[chunks] === undefined) throw coded(Error, "ERR_CRYPTO_HASH_FINALIZED", "Digest already called");
  return digester[chunks];
}

function takeInput(digester) {
  const input = Buffer.concat(inputOf(digester));
  digester[chunks] = undefined;
  return input;
}

class Digester extends Transform {
  constructor(algorithm) {
    super();
    if (!go.hashNames().includes(this[name] = hashName(algorithm))) throw new Error("Digest method not supported");
    this[chunks] = [];
  }

  update(data, encoding) {
    inputOf(this).push(typeof data === "string" ? toBuffer(data, Buffer.isEncoding(encoding) ? encoding : undefined) : Buffer.from(toBuffer(data)));
    return this;
  }

  _transform(chunk, encoding, callback) {
    this.update(chunk);
    callback();
  }

  _flush(callback) { callback(null, this.digest?.()); }
}

export class Hash extends Digester {
  digest(encoding) {
    const digest = this[result] ?? go.hash(this[name], takeInput(this));
    this[result] = undefined;
    return encoded(digest, encoding);
  }

  // One that has been piped to can still be asked once.
  _flush(callback) { callback(null, Buffer.from(this[result] = this.digest())); }
  copy() { return Object.assign(new Hash(this[name]), {[chunks]: [...inputOf(this)]}); }
}

export class Hmac extends Digester {
  constructor(algorithm, key, options) {
    super(algorithm);
    this[secret] = Buffer.from(secretOf(key, options?.encoding));
  }

  digest(encoding) { return encoded(go.hmac(this[name], takeInput(this), this[secret]), encoding); }
}

export const constants = {RSA_PKCS1_PADDING: 1, RSA_PKCS1_PSS_PADDING: 6, RSA_PSS_SALTLEN_DIGEST: -1, RSA_PSS_SALTLEN_MAX_SIGN: -2, RSA_PSS_SALTLEN_AUTO: -2};

const signing = (algorithm, data, key, {padding, saltLength = -2, dsaEncoding}) =>
  [hashName(algorithm ?? "sha256"), toBuffer(data), bytesOf(key), padding === constants.RSA_PKCS1_PSS_PADDING ? saltLength : undefined, dsaEncoding === "ieee-p1363"];

export const sign = (algorithm, data, key) => toBuffer(go.sign(...signing(algorithm, data, createPrivateKey(key), key)));
export const verify = (algorithm, data, key, signature) => go.verify(...signing(algorithm, data, createPublicKey(key), key), toBuffer(signature));

export class Sign extends Digester {
  sign(key, encoding) { return encoded(sign(this[name], takeInput(this), key), encoding); }
}

export class Verify extends Digester {
  verify(key, signature, encoding) { return verify(this[name], takeInput(this), key, toBuffer(signature, encoding, "signature")); }
}
