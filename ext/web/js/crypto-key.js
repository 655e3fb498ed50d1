// CryptoKey, and what Web Crypto's algorithms share.

import {DOMException} from "#dom-exception";
import {checkInternal, clone, expose, internal, invalidType, isObject} from "#idl";

const {structuredClone} = globalThis;

// Returns a key's internal slots: {type, algorithm, extractable, usages, data}.
export let slotsOf;

export class CryptoKey {
  #slots;
  #algorithm; // script gets copies, so that it cannot change what the key is for
  #usages;

  constructor(token = undefined, slots = undefined) {
    checkInternal(token);
    this.#slots = slots;
  }

  get type() { return this.#slots.type; }
  get extractable() { return this.#slots.extractable; }
  get algorithm() { return this.#algorithm ??= structuredClone(this.#slots.algorithm); }
  get usages() { return this.#usages ??= [...this.#slots.usages]; }
  [clone]() { return new CryptoKey(internal, this.#slots); }

  static {
    slotsOf = key => {
      if (!isObject(key) || !(#slots in key)) throw invalidType("a CryptoKey is needed");
      return key.#slots;
    };
  }
}

expose(CryptoKey);

export function fail(name, message) { throw new DOMException(message, name); }

// Calls a Go function, whose error becomes a DOMException of the name.
export function call(name, fn, ...args) {
  try {
    return fn(...args);
  } catch (error) {
    fail(name, error.message);
  }
}

export function checkUsages(usages, allowed) {
  for (const usage of usages) if (!allowed.includes(usage)) fail("SyntaxError", `the key cannot have the usage "${usage}"`);
}

export function newKey(type, algorithm, extractable, usages, data) {
  if (type !== "public" && usages.length === 0) fail("SyntaxError", `a ${type} key must have a usage`);
  return new CryptoKey(internal, {type, algorithm, extractable, usages, data});
}

export function required(params, name) {
  const value = params[name];
  if (value === undefined) throw new TypeError(`the algorithm needs the member ${name}`);
  return value;
}

export const algorithmName = algorithm => `${isObject(algorithm) ? required(algorithm, "name") : algorithm}`.toUpperCase();

export function hashName(algorithm) {
  const name = algorithmName(algorithm);
  return ["SHA-1", "SHA-256", "SHA-384", "SHA-512"].includes(name) ? name : fail("NotSupportedError", "Unrecognized algorithm name");
}

export const hashOf = params => ({name: hashName(required(params, "hash"))});

export const toBase64URL = bytes => bytes.toBase64({alphabet: "base64url", omitPadding: true});

export function jwkBytes(jwk, name) {
  if (typeof jwk[name] !== "string") fail("DataError", `the JWK has no "${name}"`);
  return call("DataError", () => Uint8Array.fromBase64(jwk[name].replaceAll("+", "-").replaceAll("/", "_"), {alphabet: "base64url"}));
}

// algs has the values that "alg" may have; if it is empty, any will do.
export function checkJWK(jwk, kty, algs, extractable, usages) {
  const use = usages.includes("sign") || usages.includes("verify") ? "sig" : "enc", ops = jwk.key_ops;
  if (jwk.kty !== kty) fail("DataError", `the JWK's "kty" must be "${kty}"`);
  if (jwk.alg !== undefined && algs.length > 0 && !algs.includes(jwk.alg)) fail("DataError", `the JWK's "alg" must be "${algs[0]}"`);
  if (jwk.use !== undefined && usages.length > 0 && jwk.use !== use) fail("DataError", `the JWK's "use" must be "${use}"`);
  if (ops !== undefined && (!Array.isArray(ops) || new Set(ops).size < ops.length || !usages.every(usage => ops.includes(usage)))) {
    fail("DataError", `the JWK's "key_ops" does not match the usages`);
  }
  if (jwk.ext === false && extractable) fail("DataError", "the JWK is not extractable");
}

export const unsupportedFormat = format => fail("NotSupportedError", `the key cannot have the format "${format}"`);
