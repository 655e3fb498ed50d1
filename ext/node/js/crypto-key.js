// KeyObject, and the ways to make one.
import go from "#go";
import {Buffer, toBuffer} from "#buffer-class";
import {coded, unsupported, wrongValue} from "#errors";

const curves = {"P-224": "secp224r1", "P-256": "prime256v1", "P-384": "secp384r1", "P-521": "secp521r1"};
const jwkTypes = {rsa: "RSA", ec: "EC", ed25519: "OKP"};
const jwkParts = {RSA: ["n", "e", "d", "p", "q", "dp", "dq", "qi"], EC: ["x", "y", "d"], OKP: ["x", "d"]};

// bytesOf returns a key's secret or its DER.
export let bytesOf;

export class KeyObject {
  #type; #bytes; #algorithm; #size; #exponent;

  // size is the bits of an RSA key, or the curve of an EC key.
  constructor([bytes, isPrivate, algorithm, size, exponent]) {
    this.#type = algorithm === undefined ? "secret" : isPrivate ? "private" : "public";
    [this.#bytes, this.#algorithm, this.#size, this.#exponent] = [toBuffer(bytes), algorithm, size, exponent];
  }

  static { bytesOf = key => key.#bytes; }

  static from() { throw unsupported("KeyObject.from"); }
  toCryptoKey() { throw unsupported("KeyObject's toCryptoKey"); }

  get [Symbol.toStringTag]() { return "KeyObject"; }
  get type() { return this.#type; }
  get symmetricKeySize() { return this.#algorithm ? undefined : this.#bytes.length; }
  get asymmetricKeyType() { return this.#algorithm; }

  get asymmetricKeyDetails() {
    if (this.#algorithm === "rsa") return {modulusLength: this.#size, publicExponent: BigInt(this.#exponent)};
    return this.#algorithm === "ec" ? {namedCurve: curves[this.#size]} : this.#algorithm && {};
  }

  equals(other) { return this.#type === other.#type && go.timingSafeEqual(this.#bytes, other.#bytes); }

  export({format, type, cipher} = {}) {
    if (this.#type === "secret") return format === "jwk" ? {kty: "oct", k: this.#bytes.toString("base64url")} : Buffer.from(this.#bytes);
    if (cipher) throw unsupported("encrypting a key");
    if (format === "jwk") {
      const kty = jwkTypes[this.#algorithm], jwk = kty === "RSA" ? {kty} : {kty, crv: this.#size ?? "Ed25519"};
      go.keyParts(this.#bytes).forEach((part, i) => jwk[jwkParts[kty][i]] = toBuffer(part).toString("base64url"));
      return jwk;
    }
    if (format !== "pem" && format !== "der") throw wrongValue("options.format", format);
    const isOwn = type === (this.#type === "private" ? "pkcs8" : "spki"), der = isOwn ? Buffer.from(this.#bytes) : toBuffer(go.exportKey(this.#bytes, `${type}`));
    const label = `${isOwn ? "" : jwkTypes[this.#algorithm] + " "}${this.#type.toUpperCase()} KEY`;
    return format === "der" ? der : `-----BEGIN ${label}-----\n${der.toString("base64").replace(/.{1,64}/g, "$&\n")}-----END ${label}-----\n`;
  }
}

function parse(input) {
  const {key, format, encoding} = input?.key === undefined ? {key: input} : input;
  if (key instanceof KeyObject) return key;
  if (format !== "jwk") return new KeyObject(go.parseKey(toBuffer(key, encoding, "key")));
  const parts = (jwkParts[key.kty] ?? []).map(name => key[name]).filter(part => part !== undefined);
  return new KeyObject(go.keyFromParts(`${key.kty}`, `${key.crv}`, ...parts.map(part => toBuffer(part, "base64url"))));
}

const wrongKey = (key, want) => coded(TypeError, "ERR_CRYPTO_INVALID_KEY_OBJECT_TYPE", `Invalid key object type ${key.type}, expected ${want}.`);

export const createSecretKey = (key, encoding) => new KeyObject([Buffer.from(toBuffer(key, encoding, "key"))]);

export function createPrivateKey(input) {
  const key = parse(input);
  if (key.type !== "private") throw wrongKey(key, "private");
  return key;
}

export function createPublicKey(input) {
  const key = parse(input);
  if (key.type === "secret") throw wrongKey(key, "private");
  return key.type === "public" ? key : new KeyObject(go.publicKey(bytesOf(key)));
}

export function secretOf(key, encoding = undefined) {
  if (key instanceof KeyObject && key.type !== "secret") throw wrongKey(key, "secret");
  return key instanceof KeyObject ? bytesOf(key) : toBuffer(key, encoding, "key");
}

export function generateKeyPairSync(type, {modulusLength, publicExponent = 65537, namedCurve, publicKeyEncoding, privateKeyEncoding} = {}) {
  if (!Object.hasOwn(jwkTypes, type) || publicExponent !== 65537) throw unsupported(`generating such a key of the type ${type}`);
  const curve = Object.keys(curves).find(name => curves[name] === namedCurve) ?? `${namedCurve}`;
  const privateKey = parse(go.generateKey(type, type === "rsa" ? modulusLength : curve)), publicKey = createPublicKey(privateKey);
  const encoded = (key, encoding) => encoding ? key.export(encoding) : key;
  return {publicKey: encoded(publicKey, publicKeyEncoding), privateKey: encoded(privateKey, privateKeyEncoding)};
}
