// seeded returns a function that gives whole numbers below n.
function seeded(state) {
  return (n) => (state = (state * 48271) % 2147483647) % n;
}

test("dense arrays give what the generic algorithms give", () => {
  const random = seeded(1);
  const pool = [0, -0, 1, 2.5, NaN, "a", "b", "1", 1n, undefined, null, true, [1, [2]]];
  const element = () => pool[random(pool.length)];
  const index = () => [random(50) - 25, undefined, Infinity, -Infinity, 1.5][Math.max(0, random(12) - 7)];
  const elements = () => Array.from({ length: random(4) }, element);
  const calls = {
    at: () => [index()],
    concat: () => [elements(), element(), [, 1, ,]],
    copyWithin: () => [index(), index(), index()],
    fill: () => [element(), index(), index()],
    filter: () => [(v) => v],
    flat: () => [random(3)],
    includes: () => [element(), index()],
    indexOf: () => [element(), index()],
    join: () => ["-"],
    lastIndexOf: () => [element(), index()],
    map: () => [(v, i) => [v, i]],
    pop: () => [],
    push: elements,
    reverse: () => [],
    shift: () => [],
    slice: () => [index(), index()],
    sort: () => [],
    splice: () => [index(), random(5), ...elements()],
    toReversed: () => [],
    toSorted: () => [],
    toSpliced: () => [index(), index(), ...elements()],
    unshift: elements,
  };
  const names = Object.keys(calls);
  for (let round = 0; round < 300; round++) {
    const dense = Array(random(40));
    for (let i = 0; i < dense.length; i++) if (random(5)) dense[i] = element();
    const generic = new Proxy(dense.slice(), {});
    for (let i = 0; i < 12; i++) {
      const name = names[random(names.length)], args = calls[name]();
      equal(dense[name](...args), generic[name](...args), name);
      equal(dense, generic, name);
    }
  }
});

test("an array inside itself joins to nothing", () => {
  const a = [1];
  a.push(a, [2, a], 3);
  same(a.join("-"), "1--2,-3");
  same(String(a), "1,,2,,3");
  same(a.toLocaleString(), "1,,2,,3");
  const shared = [1, 2];
  same([shared, shared].join(";"), "1,2;1,2");
});

test("a join that throws leaves no array marked as open", () => {
  const a = [1, { toString() { throw new EvalError(); } }];
  throws(EvalError, () => a.join());
  a.pop();
  same(a.join(), "1");
});

test("deep nesting is a RangeError", () => {
  let a = [];
  for (let i = 0; i < 100000; i++) a = [a];
  throws(RangeError, () => a.flat(Infinity));
  throws(RangeError, () => a.join());
});

test("sorting is stable at every length", () => {
  const random = seeded(2);
  for (const length of [0, 1, 2, 31, 32, 33, 64, 65, 1000]) {
    const items = Array.from({ length }, (_, at) => ({ key: random(7), at, toString() { return this.key; } }));
    const want = [0, 1, 2, 3, 4, 5, 6].flatMap((key) => items.filter((item) => item.key === key));
    equal(items.toSorted((a, b) => a.key - b.key), want);
    equal(items.toSorted(), want);
  }
});

test("an inconsistent comparator loses no element", () => {
  const random = seeded(3), ordered = Array.from({ length: 500 }, (_, i) => i);
  equal(ordered.toSorted(() => random(3) - 1).sort((a, b) => a - b), ordered);
  equal(ordered.toSorted(() => -1), ordered.toReversed());
  equal(ordered.toSorted(() => NaN), ordered);
});

test("a comparator may empty the array, or throw and leave it alone", () => {
  const a = [3, 1, 2];
  equal(a.sort((x, y) => ((a.length = 0), x - y)), [1, 2, 3]);
  throws(EvalError, () => a.sort((x, y) => { if (x === 3) throw new EvalError(); return y - x; }));
  equal(a, [1, 2, 3]);
});

test("an argument's conversion may shorten the array", () => {
  const emptying = (a, n) => ({ valueOf: () => ((a.length = 0), n) });
  let a;
  equal((a = [1, 2, 3]).slice(emptying(a, 1)), [, ,]);
  equal((a = [1, 2, 3]).fill(7, emptying(a, 1)), [, 7, 7]);
  equal((a = [1, 2, 3]).splice(emptying(a, 1), 1), [,]);
  equal(a, [, ,]);
  equal((a = [1, 2, 3]).with(emptying(a, 1), 7), [undefined, 7, undefined]);
  same((a = [1, 2, 3]).lastIndexOf(3, emptying(a, 2)), -1);
});

test("a long array of holes can be filled and mapped", () => {
  const a = Array(1500000).fill(1).map((v, i) => v + i);
  same(a.length, 1500000);
  same(a.at(-1), 1500000);
});
