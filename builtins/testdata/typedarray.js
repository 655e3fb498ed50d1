// Typed arrays and buffers, at sizes and in overlaps that test262 leaves out.
"use strict";

const numberTypes = [
  Int8Array, Uint8Array, Uint8ClampedArray, Int16Array, Uint16Array, Int32Array, Uint32Array,
  Float16Array, Float32Array, Float64Array,
];
const allTypes = [...numberTypes, BigInt64Array, BigUint64Array];

// More than one of the pieces in which bulk operations work.
const large = 600_001;

function noise(Type, length) {
  const bytes = new Uint8Array(length * Type.BYTES_PER_ELEMENT);
  for (let i = 0, x = 1; i < bytes.length; i++) {
    x = (Math.imul(x, 1103515245) + 12345) | 0;
    bytes[i] = x >>> 24;
  }
  return new Type(bytes.buffer);
}

function sameElements(got, want, note) {
  same(got.length, want.length, note);
  for (let i = 0; i < got.length; i++) {
    if (!Object.is(got[i], want[i])) same(got[i], want[i], `${note} at ${i}`);
  }
}

function numericOrder(a, b) {
  if (a !== a || b !== b) return (a !== a) - (b !== b);
  return a < b ? -1 : a > b ? 1 : Object.is(b, -0) - Object.is(a, -0);
}

test("sort agrees with a comparison sort", () => {
  for (const Type of allTypes) {
    for (const length of [0, 1, 128, 129, 5000]) {
      const array = noise(Type, length);
      sameElements(array.toSorted(), [...array].sort(numericOrder), Type.name);
    }
  }
});

test("sort orders many equal and special floats", () => {
  const ordered = [-Infinity, -1, -0, 0, 1, 1 + 2 ** -10, Infinity, NaN];
  for (const Type of [Float16Array, Float32Array, Float64Array]) {
    const array = Type.from(noise(Uint8Array, 4000), (x) => ordered[x % ordered.length]);
    sameElements(array.toSorted(), [...array].sort(numericOrder), Type.name);
  }
});

test("sort handles a large array", () => {
  const array = Int32Array.from({ length: large }, (_, i) => ((i * 7919) % large) - 1000).sort();
  assert(array.every((x, i) => x === i - 1000));
});

test("copies between types convert each element", () => {
  for (const From of numberTypes) {
    const source = noise(From, 64);
    for (const To of numberTypes) {
      sameElements(new To(source), To.from([...source]), `${From.name} to ${To.name}`);
    }
  }
});

test("large overlapping moves read before they write", () => {
  const source = noise(Uint8Array, large);
  for (const [target, start] of [[5, 0], [0, 5]]) {
    const want = source.slice();
    want.set(source.slice(start, large - target), target);
    same(source.slice().copyWithin(target, start).toHex(), want.toHex());
    const got = source.slice();
    got.set(got.subarray(start, large - target), target);
    assert(got.toHex() === want.toHex());
  }
});

test("set widens elements within one buffer", () => {
  const wide = new Uint32Array(4);
  const narrow = new Uint8Array(wide.buffer, 0, 4);
  narrow.set([1, 2, 3, 4]);
  wide.set(narrow);
  equal([...wide], [1, 2, 3, 4]);
});

test("fill and reverse cover a large array exactly", () => {
  const array = new Uint16Array(large).fill(0x1234, 1, -2);
  array[0] = 7;
  array.reverse();
  equal([array.indexOf(0x1234), array.lastIndexOf(0x1234), array.indexOf(0, 2), array.at(-1)], [2, large - 2, -1, 7]);
});

test("bytes that a buffer loses and regains are zero", () => {
  for (const low of [0, 1, 60]) {
    const buffer = new ArrayBuffer(64, { maxByteLength: 128 });
    const bytes = new Uint8Array(buffer).fill(9);
    buffer.resize(low);
    buffer.resize(64);
    sameElements(bytes, new Uint8Array(64).fill(9, 0, low), `from ${low}`);
  }
});

test("only canonical numbers are indices, also through a warm cache", () => {
  class Inheriting extends Uint8Array {}
  Object.assign(Inheriting.prototype, { Index: 1, "1e3": 2 });
  Object.defineProperties(Inheriting.prototype, { NaN: { value: 3 }, Infinity: { value: 4 }, "-0": { value: 5 } });
  const array = new Inheriting(1);
  for (let i = 0; i < 3; i++) {
    equal([array.Index, array["1e3"], array.NaN, array.Infinity, array["-0"]], [1, 2, undefined, undefined, undefined]);
  }
});

test("any NaN's bits read as NaN", () => {
  const bits = new BigUint64Array([2n ** 64n - 1n, 0xfffffffe00000001n]);
  for (const x of new Float64Array(bits.buffer)) same(x, NaN);
  same(new Float64Array(bits.buffer)[0], NaN);
  same(new Float32Array(bits.buffer)[0], NaN);
  same(new DataView(bits.buffer).getFloat64(0), NaN);
});

test("waitAsync wakes the oldest waiters of one address", async () => {
  const cells = new Int32Array(new SharedArrayBuffer(8));
  const [first, second] = [0, 0].map(() => Atomics.waitAsync(cells, 1, 0, 5).value);
  same(Atomics.notify(cells, 0), 0);
  same(Atomics.notify(cells.subarray(1), 0, 1), 1);
  equal(await Promise.all([first, second]), ["ok", "timed-out"]);
  same(Atomics.notify(cells, 1), 0);
});
