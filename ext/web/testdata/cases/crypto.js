const {subtle} = crypto, data = bytes("The quick brown fox jumps"), fill = (n, v = 1) => new Uint8Array(n).fill(v);
const raw = (key, algorithm, ...usages) => subtle.importKey("raw", key, algorithm, false, usages);
const shape = key => [key.type, key.extractable, key.algorithm, key.usages.toSorted()];
test("random", () => each(() => /^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/.test(crypto.randomUUID()), () => crypto.getRandomValues(new BigInt64Array(4)).some(Boolean),
  () => crypto.getRandomValues(new Float32Array(1)), () => crypto.getRandomValues(new Uint8Array(65537)), () => crypto.getRandomValues(new Uint8Array(0))));
test("digests", () => each(...["SHA-1", "sha-256", {name: "SHA-384"}, "SHA-512", "MD5", {}].map(a => () => subtle.digest(a, data)), () => subtle.digest("SHA-1", "text")));
test("HMAC", async () => {
  const key = await subtle.importKey("raw", fill(20), {name: "hmac", hash: "SHA-256"}, true, ["sign", "verify"]), mac = await subtle.sign("HMAC", key, data), jwk = await subtle.exportKey("jwk", key);
  return each(() => [shape(key), mac, jwk], () => subtle.verify("HMAC", key, mac, data), () => subtle.verify("HMAC", key, mac.slice(1), data),
    () => subtle.importKey("jwk", jwk, {name: "HMAC", hash: "SHA-512"}, true, ["sign"]), () => raw(fill(0), {name: "HMAC", hash: "SHA-1"}, "sign"), () => raw(fill(1), "HMAC", "sign"),
    () => raw(fill(1), {name: "HMAC", hash: "SHA-1"}), () => raw(fill(1), {name: "HMAC", hash: "SHA-1"}, "encrypt"), () => subtle.sign("HMAC", {}, data),
    async () => subtle.sign("HMAC", await raw(fill(1), {name: "HMAC", hash: "SHA-1"}, "verify"), data),
    async () => subtle.exportKey("raw", await raw(fill(1), {name: "HMAC", hash: "SHA-1"}, "verify")),
    async () => shape(await subtle.generateKey({name: "HMAC", hash: "SHA-384"}, false, ["sign"])), () => subtle.sign("HMAC", structuredClone(key), data));
});
test("AES", () => each(...[
  {name: "AES-GCM", iv: fill(12)}, {name: "AES-GCM", iv: fill(16), additionalData: data}, {name: "AES-GCM", iv: fill(12), tagLength: 96}, {name: "AES-GCM", iv: fill(12), tagLength: 8},
  {name: "AES-GCM"}, {name: "AES-CBC", iv: fill(16)}, {name: "AES-CBC", iv: fill(15)}, {name: "AES-CTR", counter: fill(16, 255), length: 8}, {name: "AES-CTR", counter: fill(16), length: 0},
].map(params => async () => {
  const key = await raw(fill(32), params.name, "encrypt", "decrypt"), sealed = await subtle.encrypt(params, key, data);
  return [sealed, text(await subtle.decrypt(params, key, sealed)), await outcome(() => subtle.decrypt(params, key, fill(32, 9)))];
}), () => raw(fill(15), "AES-GCM", "encrypt"), () => subtle.generateKey({name: "AES-CBC", length: 100}, true, ["encrypt"])));
test("derivation", async () => {
  const p = {name: "PBKDF2", hash: "SHA-256", salt: fill(8), iterations: 100}, h = {name: "HKDF", hash: "SHA-512", salt: fill(0), info: data};
  const pk = await raw(data, "PBKDF2", "deriveBits", "deriveKey"), hk = await raw(data, "HKDF", "deriveBits");
  return each(() => subtle.deriveBits(p, pk, 512), () => subtle.deriveBits(h, hk, 128), () => subtle.deriveBits(h, hk, 0), () => subtle.deriveBits(p, pk, 7), () => subtle.deriveBits({...p, iterations: 0}, pk, 8),
    () => subtle.deriveBits(h, pk, 8), () => subtle.deriveBits(h, hk, 8 * 64 * 256), async () => subtle.exportKey("jwk", await subtle.deriveKey(p, pk, {name: "AES-GCM", length: 128}, true, ["encrypt"])));
});
const rsa = {modulusLength: 1024, publicExponent: Uint8Array.of(1, 0, 1), hash: "SHA-256"};
for (const params of [
  {name: "RSASSA-PKCS1-v1_5", ...rsa}, {name: "RSA-PSS", ...rsa, saltLength: 20}, {name: "Ed25519"}, ...["P-256", "P-384", "P-521"].map(namedCurve => ({name: "ECDSA", namedCurve, hash: "SHA-384"})),
]) test(params.name + (params.namedCurve ?? ""), async () => {
  const {privateKey, publicKey} = await subtle.generateKey(params, true, ["sign", "verify"]), signature = await subtle.sign(params, privateKey, data);
  const again = async (format, key) => subtle.importKey(format, await subtle.exportKey(format, key), params, true, key.usages);
  return each(() => [shape(privateKey), shape(publicKey), signature.byteLength], () => subtle.verify(params, publicKey, signature, fill(1)), () => subtle.verify(params, publicKey, fill(3), data),
    ...["spki", "jwk", "raw"].map(format => async () => subtle.verify(params, await again(format, publicKey), signature, data)),
    ...["pkcs8", "jwk"].map(format => async () => subtle.verify(params, publicKey, await subtle.sign(params, await again(format, privateKey), data), data)),
    async () => { const jwk = await subtle.exportKey("jwk", privateKey); return [Object.keys(jwk).sort(), jwk.kty, jwk.alg, jwk.crv]; },
    () => subtle.sign(params, publicKey, data), () => subtle.importKey("spki", fill(40), params, true, ["verify"]), () => subtle.generateKey(params, true, ["verify"]));
});
test("RSA-OAEP and wrapping", async () => {
  const params = {name: "RSA-OAEP", ...rsa, label: fill(2)}, {privateKey, publicKey} = await subtle.generateKey(params, false, ["encrypt", "decrypt", "wrapKey", "unwrapKey"]);
  const sealed = await subtle.encrypt(params, publicKey, data), aes = await subtle.importKey("raw", fill(16), "AES-GCM", true, ["wrapKey", "unwrapKey"]), gcm = {name: "AES-GCM", iv: fill(12)};
  return each(() => subtle.decrypt(params, privateKey, sealed), () => subtle.decrypt("RSA-OAEP", privateKey, sealed), () => subtle.encrypt(params, publicKey, fill(100)),
    async () => subtle.exportKey("raw", await subtle.unwrapKey("raw", await subtle.wrapKey("raw", aes, publicKey, params), privateKey, params, "AES-CBC", true, ["encrypt"])),
    async () => shape(await subtle.unwrapKey("jwk", await subtle.wrapKey("jwk", aes, aes, gcm), aes, gcm, "AES-GCM", false, ["wrapKey"])));
});
for (const params of [{name: "ECDH", namedCurve: "P-256"}, {name: "X25519"}]) test(params.name, async () => {
  const pair = () => subtle.generateKey(params, true, ["deriveBits", "deriveKey"]), a = await pair(), b = await pair();
  const derive = (own, other, length) => subtle.deriveBits({name: params.name, public: other.publicKey}, own.privateKey, length);
  return each(async () => hex(await derive(a, b, 256)) === hex(await derive(b, a, null)), () => derive(a, b, 264), () => shape(a.publicKey),
    async () => shape(await subtle.deriveKey({name: params.name, public: b.publicKey}, a.privateKey, "HKDF", false, ["deriveBits"])), () => raw(fill(65, 4), params));
});
