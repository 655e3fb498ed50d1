// The algorithms with pairs of keys, whose data is SPKI or PKCS #8. subtle.js says what their methods take.

import {bytesOf} from "#bytes";
import {call, checkJWK, checkUsages, fail, hashOf, jwkBytes, newKey, required, slotsOf, toBase64URL, unsupportedFormat} from "#crypto-key";
import * as go from "#go/crypto";
import {unsigned} from "#idl";

const operate = (fn, ...args) => call("OperationError", fn, ...args);

const signing = {public: ["verify"], private: ["sign"]};
const encrypting = {public: ["encrypt", "wrapKey"], private: ["decrypt", "unwrapKey"]};
const agreeing = {public: [], private: ["deriveKey", "deriveBits"]};

// A family has its JWK's "kty" and members, and says what kind of key params ask for:
// "RSA" or a curve. describe returns a key's algorithm, less the name.
const rsa = {
  kty: "RSA", public: ["n", "e"], private: ["n", "e", "d", "p", "q", "dp", "dq", "qi"],
  kind: params => hashOf(params) && "RSA",
  describe: (params, {bits, exponent}) => ({modulusLength: bits, publicExponent: exponent, hash: hashOf(params)}),
  generate(params) {
    const bits = unsigned(required(params, "modulusLength"), "modulusLength", 2 ** 32 - 1);
    const exponent = bytesOf(required(params, "publicExponent"), "publicExponent").reduce((n, byte) => n * 256 + byte, 0);
    if (exponent !== 65537) fail("OperationError", "publicExponent must be 65537");
    operate(go.payForRSAKey, bits);
    return go.generateRSAKey(bits);
  },
};

const generate = (params, kind) => operate(go.generateCurveKey, kind);

const nist = {
  kty: "EC", public: ["x", "y"], private: ["x", "y", "d"], generate,
  kind(params) {
    const curve = `${required(params, "namedCurve")}`;
    return ["P-256", "P-384", "P-521"].includes(curve) ? curve : fail("NotSupportedError", "Unrecognized namedCurve");
  },
  describe: (params, {kind}) => ({namedCurve: kind}),
};

const octet = name => ({kty: "OKP", public: ["x"], private: ["x", "d"], generate, kind: () => name, describe: () => ({})});

// jwkNames returns the values of "alg" for a key's algorithm.
function keyPairs(name, family, allowed, jwkNames = () => []) {
  const describe = (params, info) => ({name, ...family.describe(params, info)});
  return {
    name,
    async generateKey(params, extractable, usages) {
      const kind = family.kind(params), only = type => usages.filter(usage => allowed[type].includes(usage));
      checkUsages(usages, [...allowed.public, ...allowed.private]);
      const info = operate(go.describeKey, await family.generate(params, kind), true), algorithm = describe(params, info);
      return {
        publicKey: newKey("public", algorithm, true, only("public"), go.publicKeyOf(info.der)),
        privateKey: newKey("private", algorithm, extractable, only("private"), info.der),
      };
    },
    importKey(params, format, source, extractable, usages) {
      const kind = family.kind(params), type = format === "pkcs8" || format === "jwk" && source.d !== undefined ? "private" : "public";
      if (format === "raw" && family === rsa) unsupportedFormat(format);
      checkUsages(usages, allowed[type]);
      let der = source;
      if (format === "jwk") {
        if (family !== rsa && source.crv !== kind) fail("DataError", `the JWK's "crv" must be "${kind}"`);
        der = call("DataError", go.keyFromParts, kind, Object.fromEntries(family[type].map(part => [part, jwkBytes(source, part)])));
      } else if (format === "raw") {
        der = call("DataError", go.keyFromParts, kind, {raw: source});
      }
      const info = call("DataError", go.describeKey, der, type === "private");
      if (info.kind !== kind) fail("DataError", `the key is ${info.kind}, not ${kind}`);
      const algorithm = describe(params, info);
      if (format === "jwk") checkJWK(source, family.kty, jwkNames(algorithm), extractable, usages);
      return newKey(type, algorithm, extractable, usages, info.der);
    },
    exportKey(format, {algorithm, data, type}) {
      if (format === "raw" && family === rsa) unsupportedFormat(format);
      if (format !== "jwk" && (format === "pkcs8") !== (type === "private")) fail("InvalidAccessError", `a ${type} key cannot have the format "${format}"`);
      if (format === "spki" || format === "pkcs8") return data.slice();
      const parts = operate(go.partsOfKey, data, type === "private");
      if (format === "raw") return parts.raw.slice();
      const jwk = {kty: family.kty}, [alg] = jwkNames(algorithm);
      if (family !== rsa) jwk.crv = family.kind(algorithm);
      if (family !== nist && alg !== undefined) jwk.alg = alg;
      for (const part of family[type]) jwk[part] = toBase64URL(parts[part]);
      return jwk;
    },
  };
}

// options returns the name of the hash and the length of PSS's salt.
const signatures = options => ({
  sign: (params, key, data) => operate(go.sign, key.data, ...options(params, key.algorithm), data),
  verify: (params, key, signature, data) => operate(go.verify, key.data, ...options(params, key.algorithm), signature, data),
});

function saltLength(params) {
  const length = unsigned(required(params, "saltLength"), "saltLength", 2 ** 32 - 1);
  return length > 0 ? length : fail("NotSupportedError", "saltLength cannot be 0"); // Go would take that for any length
}

const oaep = crypt => (params, key, data) =>
  operate(crypt, key.data, key.algorithm.hash.name, params.label === undefined ? null : bytesOf(params.label, "label"), data);

function deriveBits(params, key, length) {
  const other = slotsOf(required(params, "public"));
  if (other.type !== "public" || other.algorithm.name !== key.algorithm.name || other.algorithm.namedCurve !== key.algorithm.namedCurve) {
    fail("InvalidAccessError", "the member public must be a public key of the same algorithm and curve");
  }
  const secret = operate(go.sharedSecret, key.data, other.data);
  if (length === null) return secret;
  if (length > secret.length * 8) fail("OperationError", "the length is more than the secret has");
  const bits = secret.slice(0, Math.ceil(length / 8));
  if (length % 8 !== 0) bits[bits.length - 1] &= 0xFF00 >> length % 8;
  return bits;
}

const withHash = prefix => ({hash}) => [prefix + hash.name.slice(4)];

export const publicAlgorithms = [
  {...keyPairs("RSASSA-PKCS1-v1_5", rsa, signing, withHash("RS")), ...signatures((params, {hash}) => [hash.name, 0])},
  {...keyPairs("RSA-PSS", rsa, signing, withHash("PS")), ...signatures((params, {hash}) => [hash.name, saltLength(params)])},
  {
    ...keyPairs("RSA-OAEP", rsa, encrypting, ({hash}) => [hash.name === "SHA-1" ? "RSA-OAEP" : "RSA-OAEP" + hash.name.slice(3)]),
    encrypt: oaep(go.rsaEncrypt), decrypt: oaep(go.rsaDecrypt),
  },
  {
    ...keyPairs("ECDSA", nist, signing, ({namedCurve}) => [namedCurve === "P-521" ? "ES512" : "ES" + namedCurve.slice(2)]),
    ...signatures(params => [hashOf(params).name, 0]),
  },
  {...keyPairs("Ed25519", octet("Ed25519"), signing, () => ["Ed25519", "EdDSA"]), ...signatures(() => ["", 0])},
  {...keyPairs("ECDH", nist, agreeing), deriveBits},
  {...keyPairs("X25519", octet("X25519"), agreeing), deriveBits},
];
