test("stringify sees changes that script makes on the way", () => {
  const o = { a: { toJSON: () => (delete o.b, (o.c = 4), (o.d = 5), 1) }, b: 2, c: 3 };
  same(JSON.stringify(o), '{"a":1,"c":4}');
  const list = [{ toJSON: () => ((list.length = 1), 1) }, 2];
  same(JSON.stringify(list), "[1,null]");
});

test("a surrogate pair survives at any offset in a long string", () => {
  for (let n = 1020; n < 1028; n++) {
    const s = "é".repeat(n) + "😀";
    same(JSON.stringify(s + "\ud83d"), `"${s}\\ud83d"`);
  }
});

test("the halves of a pair may be spelled differently", () => {
  same(JSON.parse('"\\ud83d\ude00"'), "😀");
  same(JSON.parse('"\ud83d\\ude00"'), "😀");
  same(JSON.stringify([1], null, "\ud83d"), "[\n\ud83d1\n]");
});

test("siblings whose keys look alike keep their own", () => {
  const rows = Array.from({ length: 500 }, (_, i) => ({ [`a${i % 7}bcd`]: i, 3: i, ["k" + i]: [{}] }));
  equal(JSON.parse(JSON.stringify(rows)), rows);
  const wide = Object.fromEntries(rows.map((row, i) => ["k" + i, i]));
  equal(JSON.parse(JSON.stringify(wide)), wide);
});

test("a reviver gets the source of the last of repeated keys", () => {
  const revived = JSON.parse('{"a": 1.0, "b": ["é", 1e3], "a": 1.00}', (k, v, { source }) => source ?? v);
  equal(revived, { a: "1.00", b: ['"é"', "1e3"] });
});

test("deep data is a RangeError", () => {
  let deep = [];
  for (let i = 0; i < 1e5; i++) deep = [deep];
  throws(RangeError, () => JSON.stringify(deep));
  throws(RangeError, () => JSON.parse("[1,2]", function (k, v) { return k === "0" ? (this[1] = deep) : v; }));
  throws(RangeError, () => JSON.stringify(new Array(2 ** 32 - 1)));
});
