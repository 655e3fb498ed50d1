function refuses(body) {
  const {name, code} = throws(Error, body);
  same(name, "DataCloneError");
  same(code, 25);
}

test("primitives are themselves", () => {
  for (const v of [undefined, null, true, -0, NaN, 1n << 70n, "\ud800"]) same(structuredClone(v), v);
  throws(TypeError, () => structuredClone());
});

test("data is copied deeply", () => {
  const data = { list: [1, , { at: new Date(5) }], map: new Map([[{ k: 1 }, new Set([[2]])]]), re: /a/giu };
  data.list.note = "kept";
  const copy = structuredClone(data);
  equal(copy, data);
  assert(copy.list[2].at !== data.list[2].at && copy.re !== data.re);
  assert([...copy.map.keys()][0] !== [...data.map.keys()][0]);
  same(structuredClone(new Array(2 ** 32 - 1)).length, 2 ** 32 - 1);
  same(structuredClone(Object("s")).valueOf(), "s");
});

test("cycles and sharing are kept", () => {
  const a = { map: new Map() };
  a.self = a.again = a;
  a.map.set(a, a.map);
  const b = structuredClone(a);
  assert(b !== a && b.self === b && b.again === b && b.map.get(b) === b.map);
});

test("only enumerable own string keys are copied, as data", () => {
  class Point {
    #secret = 1;
    x = 1;
    [Symbol.iterator] = 2;
  }
  const p = Object.defineProperties(new Point(), { hidden: { value: 1 }, y: { get: () => 2, enumerable: true } });
  const copy = structuredClone(Object.freeze(p));
  equal(Reflect.ownKeys(copy), ["x", "y"]);
  equal(copy, { x: 1, y: 2 });
  assert(Object.getOwnPropertyDescriptor(copy, "y").writable);
  equal(Object.keys(structuredClone(JSON.parse('{"__proto__": 1}'))), ["__proto__"]);
});

test("a getter may change what is being cloned", () => {
  equal(structuredClone({ get a() { delete this.b; this.c = 3; return 1; }, b: 2 }), { a: 1 });
  const set = new Set([{ get a() { set.add({}); return 1; } }]);
  same(structuredClone(set).size, 1);
});

test("errors keep type, message, stack and cause", () => {
  const e = Object.assign(new RangeError("far", { cause: { n: 1 } }), { code: 7 });
  const copy = structuredClone(e);
  assert(copy instanceof RangeError && copy.cause !== e.cause);
  equal([copy.message, copy.stack, copy.cause, copy.code], ["far", e.stack, { n: 1 }, undefined]);
  same(structuredClone(Object.assign(new TypeError(), { name: "Mine" })).constructor, Error);
});

test("views of one buffer still share it", () => {
  const buffer = new ArrayBuffer(8, { maxByteLength: 16 });
  new Uint8Array(buffer).set([1, 2, 3, 4]);
  const [words, view, all] = structuredClone([new Uint16Array(buffer, 2, 1), new DataView(buffer, 1, 2), new Uint8Array(buffer)]);
  assert(words.buffer === view.buffer && words.buffer !== buffer);
  equal([words.length, words[0], view.byteLength, view.getUint8(0)], [1, 0x0403, 2, 2]);
  all.buffer.resize(16);
  equal([all.length, words.length, buffer.byteLength], [16, 1, 8]);
});

test("transfer detaches, unless the clone fails", () => {
  const bytes = Uint8Array.of(1, 2);
  refuses(() => structuredClone([bytes, () => {}], { transfer: [bytes.buffer] }));
  refuses(() => structuredClone(bytes, { transfer: [bytes.buffer, bytes.buffer] }));
  refuses(() => structuredClone(bytes, { transfer: [bytes] }));
  equal(structuredClone(bytes, { transfer: [bytes.buffer] }), Uint8Array.of(1, 2));
  same(bytes.length, 0);
  refuses(() => structuredClone(bytes));
  refuses(() => structuredClone(bytes.buffer));
});

test("what is not data is refused", () => {
  for (const v of [() => {}, Symbol(), Object(Symbol()), new Proxy({}, {}), new WeakMap(), Promise.resolve(), [].keys()]) {
    refuses(() => structuredClone({ v }));
  }
});

test("endless nesting is a RangeError", () => {
  const endless = () => ({ get next() { return endless(); } });
  throws(RangeError, () => structuredClone(endless()));
});

test("a SharedArrayBuffer's clone is another object with the same memory", () => {
  const buffer = new SharedArrayBuffer(4, { maxByteLength: 4096 }), bytes = new Uint8Array(buffer);
  const [clone, again, view] = structuredClone([buffer, buffer, bytes]);
  same(clone === buffer, false);
  same(clone === again && view.buffer === clone, true);
  structuredClone(clone).grow(4096);
  view[4095] = 7;
  same([buffer.byteLength, clone.byteLength, bytes[4095]].join(), "4096,4096,7");

  bytes.set([1, 2, 3, 4]);
  new Uint16Array(clone).set(bytes.subarray(0, 4));
  same(new Uint16Array(buffer, 0, 4).join(), "1,2,3,4");

  Atomics.waitAsync(new Int32Array(buffer), 8, 0);
  same(Atomics.notify(new Int32Array(clone), 8), 1);
});
