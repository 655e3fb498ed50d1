test("equal keys are one key, however they were made", () => {
  const long = "x".repeat(100);
  for (const [a, b] of [
    [1, 0.5 + 0.5], [0, -0], [NaN, 0 / 0], [2 ** 40, 2 ** 41 / 2], [10n ** 30n, 100n ** 15n],
    [long + long, "x".repeat(200)], [long, ("é" + long).slice(1)],
  ]) {
    same(new Map([[a, "found"]]).get(b), "found");
    same(new Set([b, a]).size, 1);
  }
  same(new Set([1, "1", 1n, true, -1n, undefined, null]).size, 7);
});

test("an iterator keeps its place while the table grows, shrinks and is cleared", () => {
  const s = new Set([0, 1, 2]), it = s.values();
  same(it.next().value, 0);
  for (let i = 3; i < 1000; i++) s.add(i);
  same(it.next().value, 1);
  for (let i = 0; i < 998; i++) s.delete(i);
  same(it.next().value, 998);
  s.clear();
  s.add("a").add("b");
  equal([...it], ["a", "b"]);
  same(it.next(s.add("c")).done, true);
});

test("a weak key shows no trace of its entries", () => {
  class Private { #x = 1; read() { return this.#x; } }
  const traps = [], spy = new Proxy({}, { get: (_, trap) => void traps.push(trap) });
  const maps = Array.from({ length: 20 }, () => new WeakMap());
  const plain = { a: 1 }, instance = new Private();
  const keys = [
    plain, instance, Object.freeze({}), Object.freeze([1]), new Proxy({}, spy), () => {}, new Uint8Array(1),
    Object("s"), Symbol(), Symbol.iterator, Object.prototype, Math.max, maps[0],
  ];
  maps.forEach((m, i) => keys.forEach((key, j) => m.set(key, [i, j])));
  keys.forEach((key) => assert(maps[0].delete(key)));
  maps.forEach((m, i) => keys.forEach((key, j) => equal(m.get(key), i ? [i, j] : undefined)));
  keys.forEach((key) => maps[1].set(key, "again").delete(key));
  keys.forEach((key) => same(maps[1].has(key), false));

  equal(traps, []);
  equal(Reflect.ownKeys(plain), ["a"]);
  same(JSON.stringify(plain), '{"a":1}');
  same(instance.read(), 1);
  for (const other of [{ ...plain }, Object.assign({}, plain), Object.create(plain), {}]) same(maps[2].has(other), false);
});

test("a long chain of iterator helpers is a RangeError", () => {
  const chain = () => {
    let it = [1].values();
    for (let i = 0; i < 100000; i++) it = it.drop(0);
    return it;
  };
  throws(RangeError, () => chain().next());
  throws(RangeError, () => chain().return());
});
