// An algorithm is an object with its name and a method for each operation that it has. These take
// the script's params, a key's internal slots and Uint8Arrays, and return Uint8Arrays of their own.

import {bytesOf, decodeText, encodeText} from "#bytes";
import {algorithmName, fail, hashName, slotsOf} from "#crypto-key";
import {publicAlgorithms} from "#crypto-public";
import {secretAlgorithms} from "#crypto-secret";
import * as go from "#go/crypto";
import {checkInternal, expose, internal, invalidType, isObject, need, oneOf, sequence, unsigned} from "#idl";

const algorithms = new Map([...secretAlgorithms, ...publicAlgorithms].map(algorithm => [algorithm.name.toUpperCase(), algorithm]));
const allUsages = ["encrypt", "decrypt", "sign", "verify", "deriveKey", "deriveBits", "wrapKey", "unwrapKey"];

// Returns the operation of the algorithm that params name, with params given to it.
function normalize(params, operation) {
  const method = algorithms.get(algorithmName(params))?.[operation] ?? fail("NotSupportedError", "Unrecognized algorithm name");
  return (...args) => method(isObject(params) ? params : {}, ...args);
}

// As normalize, and gives the key too, which must be of that algorithm and have the usage.
function withKey(params, operation, key, usage = operation) {
  const slots = slotsOf(key), method = normalize(params, operation);
  if (slots.algorithm.name.toUpperCase() !== algorithmName(params) || !slots.usages.includes(usage)) {
    fail("InvalidAccessError", `the key is not one to ${usage} with, by this algorithm`);
  }
  return (...args) => method(slots, ...args);
}

const usagesOf = list => [...new Set(sequence(list, "keyUsages").map(usage => oneOf(usage, allUsages, "a usage")))];
const formatOf = format => oneOf(format, ["raw", "spki", "pkcs8", "jwk"], "the format");

function importKey(format, source, params, extractable, usages) {
  if ((format = formatOf(format)) !== "jwk") source = bytesOf(source, "the key's data").slice();
  else if (!isObject(source)) throw invalidType("a JWK must be an object");
  usages = usagesOf(usages);
  return normalize(params, "importKey")(format, source, !!extractable, usages);
}

function exportKey(format, key) {
  const slots = slotsOf(key), {exportKey} = algorithms.get(slots.algorithm.name.toUpperCase());
  format = formatOf(format);
  if (exportKey === undefined) fail("NotSupportedError", `a ${slots.algorithm.name} key cannot be exported`);
  if (!slots.extractable) fail("InvalidAccessError", "key is not extractable");
  const exported = exportKey(format, slots);
  return format === "jwk" ? {key_ops: [...slots.usages], ext: true, ...exported} : exported.buffer;
}

export class SubtleCrypto {
  constructor(token = undefined) { checkInternal(token); }

  async encrypt(algorithm, key, data) { return withKey(algorithm, "encrypt", key)(bytesOf(data, "the data")).buffer; }
  async decrypt(algorithm, key, data) { return withKey(algorithm, "decrypt", key)(bytesOf(data, "the data")).buffer; }
  async sign(algorithm, key, data) { return withKey(algorithm, "sign", key)(bytesOf(data, "the data")).buffer; }

  async verify(algorithm, key, signature, data) {
    return withKey(algorithm, "verify", key)(bytesOf(signature, "the signature"), bytesOf(data, "the data"));
  }

  async digest(algorithm, data) {
    data = bytesOf(data, "the data");
    return go.digest(hashName(algorithm), data).buffer;
  }

  async generateKey(algorithm, extractable, keyUsages) {
    keyUsages = usagesOf(keyUsages);
    return normalize(algorithm, "generateKey")(!!extractable, keyUsages);
  }

  async deriveKey(algorithm, baseKey, derivedKeyType, extractable, keyUsages) {
    const derive = withKey(algorithm, "deriveBits", baseKey, "deriveKey");
    return importKey("raw", derive(normalize(derivedKeyType, "keyLength")()), derivedKeyType, extractable, keyUsages);
  }

  async deriveBits(algorithm, baseKey, length = null) {
    return withKey(algorithm, "deriveBits", baseKey)(length === null ? null : unsigned(length, "length", 2 ** 32 - 1)).buffer;
  }

  async importKey(format, keyData, algorithm, extractable, keyUsages) { return importKey(format, keyData, algorithm, extractable, keyUsages); }
  async exportKey(format, key) { return exportKey(format, key); }

  async wrapKey(format, key, wrappingKey, wrapAlgorithm) {
    const encrypt = withKey(wrapAlgorithm, "encrypt", wrappingKey, "wrapKey"), exported = exportKey(format, key);
    return encrypt(`${format}` === "jwk" ? encodeText(JSON.stringify(exported)) : new Uint8Array(exported)).buffer;
  }

  async unwrapKey(format, wrappedKey, unwrappingKey, unwrapAlgorithm, unwrappedKeyAlgorithm, extractable, keyUsages) {
    need(arguments.length, 7, "unwrapKey");
    let source = withKey(unwrapAlgorithm, "decrypt", unwrappingKey, "unwrapKey")(bytesOf(wrappedKey, "the wrapped key"));
    try {
      if (`${format}` === "jwk") source = JSON.parse(decodeText(source));
    } catch {
      fail("DataError", "the wrapped key is not a JWK");
    }
    return importKey(format, source, unwrappedKeyAlgorithm, extractable, keyUsages);
  }
}

expose(SubtleCrypto);

export const subtle = new SubtleCrypto(internal);
