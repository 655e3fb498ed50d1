// TextEncoder, TextDecoder, atob, btoa, and base64 and hex at length.
"use strict";

const hex = Uint8Array.fromHex;

test("TextEncoder writes UTF-8 and replaces lone surrogates", () => {
  const encoder = new TextEncoder();
  same(encoder.encoding, "utf-8");
  same(encoder.encode().length, 0);
  same(encoder.encode(null).toHex(), "6e756c6c");
  same(encoder.encode("aé€😀\ud800").toHex(), "61c3a9e282acf09f9880efbfbd");
  same(encoder.encode("x" + "😀".repeat(200_000)).buffer.byteLength, 800_001);
});

test("encodeInto writes only whole code points", () => {
  const target = new Uint8Array(6);
  equal(new TextEncoder().encodeInto("a😀é", target), { read: 3, written: 5 });
  same(target.toHex(), "61f09f988000");
  equal(new TextEncoder().encodeInto("abcdefgh", target), { read: 6, written: 6 });
  throws(TypeError, () => new TextEncoder().encodeInto("a", new Int8Array(1)), "Uint8Array");
});

test("TextDecoder knows its labels", () => {
  equal([undefined, " UTF8\n", "utf-16", "UTF-16BE"].map((label) => new TextDecoder(label).encoding), ["utf-8", "utf-8", "utf-16le", "utf-16be"]);
  same(new TextDecoder("latin1").encoding, "windows-1252");
  throws(RangeError, () => new TextDecoder("shift_jis"), "not supported");
  const decoder = new TextDecoder("utf-8", { fatal: 1 });
  equal([decoder.fatal, decoder.ignoreBOM], [true, false]);
});

test("TextDecoder reads any buffer or view", () => {
  const decoder = new TextDecoder(), { buffer } = hex("61626364");
  equal([buffer, new DataView(buffer, 1, 2), new Uint16Array(buffer, 2), undefined].map((x) => decoder.decode(x)), ["abcd", "bc", "cd", ""]);
  throws(TypeError, () => decoder.decode("abcd"), "ArrayBuffer");
});

const samples = [
  ["utf-8", "61c3a9e282acf09f9880", "aé€😀"],
  ["utf-8", "efbbbfefbbbf61", "\ufeffa"],
  ["utf-8", "61efbbbf", "a\ufeff"],
  ["utf-8", "f09f9861", "\ufffda"],
  ["utf-8", "e282", "\ufffd"],
  ["utf-8", "c080", "\ufffd\ufffd"],
  ["utf-8", "eda080", "\ufffd\ufffd\ufffd"],
  ["utf-8", "f4908080", "\ufffd\ufffd\ufffd\ufffd"],
  ["utf-16le", "fffe61003dd800de", "a😀"],
  ["utf-16be", "feff0061d83dde00", "a😀"],
  ["utf-16le", "3dd86100", "\ufffda"],
  ["utf-16le", "00de6100", "\ufffda"],
  ["utf-16le", "61003dd800", "a\ufffd"],
];

test("TextDecoder gives the same text however a stream is cut", () => {
  for (const [label, digits, want] of samples) {
    const decoder = new TextDecoder(label), bytes = hex(digits);
    for (let cut = 0; cut <= bytes.length; cut++) {
      same(decoder.decode(bytes.subarray(0, cut), { stream: true }) + decoder.decode(bytes.subarray(cut)), want, `${digits} at ${cut}`);
    }
    same([...bytes].map((b) => decoder.decode(Uint8Array.of(b), { stream: true })).join("") + decoder.decode(), want, digits);
  }
});

test("a fatal TextDecoder throws where another replaces", () => {
  for (const [label, digits, want] of samples) {
    const decode = () => new TextDecoder(label, { fatal: true }).decode(hex(digits));
    if (want.includes("\ufffd")) throws(TypeError, decode, "not valid " + label);
    else same(decode(), want);
  }
  same(new TextDecoder("utf-8", { fatal: true }).decode(hex("efbfbd")), "\ufffd");
});

test("ignoreBOM keeps the mark", () => {
  same(new TextDecoder("utf-8", { ignoreBOM: true }).decode(hex("efbbbf61")), "\ufeffa");
});

test("atob forgives whitespace and missing padding, and nothing else", () => {
  equal(["", "YQ", "YQ==", " Y Q\n= = ", "YR", "/+8="].map(atob), ["", "a", "a", "a", "a", "\xff\xef"]);
  for (const text of ["Y", "YQ=", "YQ===", "=", "YQ==YQ==", "_-8=", "YQ\v", "YWJé"]) {
    same(throws(Error, () => atob(text), "invalid base64").name, "InvalidCharacterError", text);
  }
  throws(TypeError, () => atob());
});

test("btoa takes Latin-1", () => {
  equal(["", "a", "\xff\xef", null].map(btoa), ["", "YQ==", "/+8=", "bnVsbA=="]);
  same(throws(Error, () => btoa("a€"), "position 1").name, "InvalidCharacterError");
  same(throws(Error, () => btoa("€")).code, 5);
  same(throws(Error, () => atob("!")).code, 5);
});

test("long base64 and hex make the round trip", () => {
  const bytes = new Uint8Array(400_001).map((_, i) => (i * i) >> 3), digits = bytes.toHex();
  assert(hex(digits).every((b, i) => b === bytes[i]));
  assert(Uint8Array.fromBase64(bytes.toBase64()).toHex() === digits);
  assert(Uint8Array.fromBase64(bytes.toBase64().replace(/.{75}/g, "$&\r\n")).toHex() === digits);
  const url = { alphabet: "base64url", omitPadding: true };
  assert(Uint8Array.fromBase64(bytes.toBase64(url), url).toHex() === digits);
  assert(btoa(atob(bytes.toBase64())) === bytes.toBase64());
});

test("decoding into an array touches only what it reports", () => {
  const target = new Uint8Array(16).fill(0xff);
  equal(target.setFromBase64("AAAAAAAA"), { read: 8, written: 6 });
  same(target.toHex(), "00".repeat(6) + "ff".repeat(10));
  throws(SyntaxError, () => target.setFromHex("11222é33"), "position 5");
  same(target.toHex().slice(0, 6), "112200");
});
