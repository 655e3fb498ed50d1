import go from "#go";
import {Buffer, toBuffer} from "#buffer-class";
import {Cipheriv, Decipheriv, getCiphers} from "#crypto-cipher";
import {Hash, Hmac, Sign, Verify, constants, encoded, hashName, sign, verify} from "#crypto-hash";
import {KeyObject, createPrivateKey, createPublicKey, createSecretKey, generateKeyPairSync, secretOf} from "#crypto-key";
import {checkInteger, coded} from "#errors";
import {withCallback} from "#tick";

const {crypto: webcrypto} = globalThis;

const eitherWay = work => (...args) => typeof args.at(-1) === "function" ? withCallback(work)(...args) : work(...args);

function randomFillSync(target, offset = 0, size = undefined) {
  const bytes = toBuffer(target, undefined, "buf"), unit = target.BYTES_PER_ELEMENT ?? 1, length = bytes.length / unit;
  size = checkInteger(size ?? length - checkInteger(offset, "offset", 0, length), "size", 0, length - checkInteger(offset, "offset", 0, length));
  go.fillRandom(bytes.subarray(offset * unit, (offset + size) * unit));
  return target;
}

const randomBytes = size => randomFillSync(Buffer.alloc(size));

function randomInt(min, max = undefined) {
  if (max === undefined) [min, max] = [0, min];
  const range = checkInteger(checkInteger(max, "max", checkInteger(min, "min", Number.MIN_SAFE_INTEGER) + 1) - min, "max - min", 1, 2 ** 48 - 1);
  for (;;) {
    const n = randomBytes(6).readUIntBE(0, 6);
    if (n < 2 ** 48 - 2 ** 48 % range) return min + n % range;
  }
}

const pbkdf2Sync = (password, salt, rounds, length, digest) => toBuffer(go.pbkdf2(hashName(digest), toBuffer(password), toBuffer(salt), rounds, length));
const hkdfSync = (digest, key, salt, info, length) => go.hkdf(hashName(digest), secretOf(key), toBuffer(salt), toBuffer(info), length);

function generateKeyPair(...args) {
  const callback = args.pop();
  withCallback(generateKeyPairSync)(...args, (error, pair) => callback(error, pair?.publicKey, pair?.privateKey));
}

generateKeyPair[Symbol.for("nodejs.util.promisify.custom")] = async (type, options) => generateKeyPairSync(type, options);

const generateKeySync = (type, {length}) => createSecretKey(randomBytes(Math.floor(checkInteger(length, "options.length", 8) / 8)));

export default {
  Cipheriv, Decipheriv, Hash, Hmac, Sign, Verify, KeyObject, constants, getCiphers, webcrypto,
  createPrivateKey, createPublicKey, createSecretKey, generateKeyPair, generateKeyPairSync, hkdfSync, pbkdf2Sync, randomFillSync,
  subtle: webcrypto.subtle,
  // Some call these two with new.
  createHash: function (algorithm) { return new Hash(algorithm); },
  createHmac: function (algorithm, key, options) { return new Hmac(algorithm, key, options); },
  createCipheriv: (algorithm, key, iv, options) => new Cipheriv(algorithm, key, iv, options),
  createDecipheriv: (algorithm, key, iv, options) => new Decipheriv(algorithm, key, iv, options),
  createSign: algorithm => new Sign(algorithm),
  createVerify: algorithm => new Verify(algorithm),
  hash: (algorithm, data, encoding = "hex") => encoded(go.hash(hashName(algorithm), toBuffer(data)), encoding),
  sign: eitherWay(sign),
  verify: eitherWay(verify),
  randomBytes: eitherWay(randomBytes),
  pseudoRandomBytes: eitherWay(randomBytes),
  randomInt: eitherWay(randomInt),
  randomFill: withCallback(randomFillSync),
  randomUUID: () => webcrypto.randomUUID(),
  getRandomValues: array => webcrypto.getRandomValues(array),
  pbkdf2: withCallback(pbkdf2Sync),
  hkdf: withCallback(hkdfSync),
  getHashes: () => go.hashNames(),
  generateKeySync,
  generateKey: withCallback(generateKeySync),
  getCurves: () => ["prime256v1", "secp224r1", "secp384r1", "secp521r1"],
  getFips: () => 0,
  timingSafeEqual(a, b) {
    if (a?.byteLength !== b?.byteLength) throw coded(RangeError, "ERR_CRYPTO_TIMING_SAFE_EQUAL_LENGTH", "Input buffers must have the same byte length");
    return go.timingSafeEqual(a, b);
  },
};
