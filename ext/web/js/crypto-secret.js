// The algorithms with secret keys. subtle.js says what their methods take.

import {bytesOf} from "#bytes";
import {call, checkJWK, checkUsages, fail, hashOf, jwkBytes, newKey, required, toBase64URL, unsupportedFormat} from "#crypto-key";
import * as go from "#go/crypto";
import {unsigned} from "#idl";

const member = (params, name) => bytesOf(required(params, name), name);
const operate = (fn, ...args) => call("OperationError", fn, ...args);

// describe returns the algorithm of a key of so many bits, and jwkName the "alg" of that.
function secretKeys(allowed, keyLength, describe, jwkName) {
  return {
    keyLength,
    generateKey(params, extractable, usages) {
      checkUsages(usages, allowed);
      const bits = keyLength(params);
      if (bits === 0) fail("OperationError", "a key cannot be empty");
      return newKey("secret", describe(params, bits), extractable, usages, operate(go.random, Math.ceil(bits / 8)));
    },
    importKey(params, format, source, extractable, usages) {
      checkUsages(usages, allowed);
      const data = format === "raw" ? source : format === "jwk" ? jwkBytes(source, "k") : unsupportedFormat(format);
      const algorithm = describe(params, data.length * 8);
      if (format === "jwk") checkJWK(source, "oct", [jwkName(algorithm)], extractable, usages);
      return newKey("secret", algorithm, extractable, usages, data);
    },
    exportKey(format, {algorithm, data}) {
      if (format === "raw") return data.slice();
      return format === "jwk" ? {kty: "oct", k: toBase64URL(data), alg: jwkName(algorithm)} : unsupportedFormat(format);
    },
  };
}

function hmacLength(params) {
  const {name} = hashOf(params);
  if (params.length !== undefined) return unsigned(params.length, "length", 2 ** 32 - 1);
  return name === "SHA-1" || name === "SHA-256" ? 512 : 1024;
}

function describeHMAC(params, bits) {
  const hash = hashOf(params), length = params.length === undefined ? bits : hmacLength(params);
  if (bits === 0 || length > bits || length <= bits - 8) fail("DataError", "the key is empty, or not of the length given");
  return {name: "HMAC", hash, length};
}

const hmac = {
  name: "HMAC",
  ...secretKeys(["sign", "verify"], hmacLength, describeHMAC, ({hash}) => "HS" + hash.name.slice(4)),
  sign: (params, key, data) => operate(go.hmac, key.algorithm.hash.name, key.data, data),
  verify: (params, key, signature, data) => go.equal(hmac.sign(params, key, data), signature),
};

function aes(mode, crypt) {
  const name = "AES-" + mode;
  const checked = (bits, error) => [128, 192, 256].includes(bits) ? bits : fail(error, "an AES key has 128, 192 or 256 bits");
  return {
    name,
    ...secretKeys(
      ["encrypt", "decrypt", "wrapKey", "unwrapKey"],
      params => checked(unsigned(required(params, "length"), "length", 0xFFFF), "OperationError"),
      (params, bits) => ({name, length: checked(bits, "DataError")}),
      ({length}) => `A${length}${mode}`),
    encrypt: (params, key, data) => crypt(true, params, key.data, data),
    decrypt: (params, key, data) => crypt(false, params, key.data, data),
  };
}

function gcm(encrypt, params, key, data) {
  const iv = member(params, "iv"), tagLength = unsigned(params.tagLength ?? 128, "tagLength", 255);
  if (tagLength % 8 !== 0) fail("OperationError", `${tagLength} is not a length of a tag`);
  return operate(go.aesGCM, encrypt, key, data, iv, params.additionalData === undefined ? null : member(params, "additionalData"), tagLength / 8);
}

function derivation(name, derive) {
  return {
    name,
    keyLength: () => null,
    importKey(params, format, data, extractable, usages) {
      if (format !== "raw") unsupportedFormat(format);
      checkUsages(usages, ["deriveKey", "deriveBits"]);
      if (extractable) fail("SyntaxError", `a ${name} key cannot be extractable`);
      return newKey("secret", {name}, false, usages, data);
    },
    deriveBits(params, key, length) {
      const hash = hashOf(params).name, salt = member(params, "salt");
      if (length === null || length % 8 !== 0) fail("OperationError", "the length must be a multiple of 8");
      return derive(params, hash, key.data, salt, length / 8);
    },
  };
}

function pbkdf2(params, hash, key, salt, size) {
  const rounds = unsigned(required(params, "iterations"), "iterations", 2 ** 32 - 1);
  if (rounds === 0 || rounds >= 2 ** 31) fail("OperationError", "iterations must be from 1 to 2,147,483,647");
  return operate(go.pbkdf2, hash, key, salt, rounds, size);
}

export const secretAlgorithms = [
  hmac,
  aes("GCM", gcm),
  aes("CBC", (encrypt, params, key, data) => operate(go.aesCBC, encrypt, key, data, member(params, "iv"))),
  aes("CTR", (encrypt, params, key, data) => operate(go.aesCTR, key, data, member(params, "counter"), unsigned(required(params, "length"), "length", 255))),
  derivation("HKDF", (params, hash, key, salt, size) => operate(go.hkdf, hash, key, salt, member(params, "info"), size)),
  derivation("PBKDF2", pbkdf2),
];
