test("a getter may reshape the object that is being listed", () => {
  const make = () => ({
    get a() {
      delete this.b;
      Object.defineProperty(this, "c", { enumerable: false });
      this.d = "new";
      this.late = 5;
      return 1;
    },
    b: 2, c: 3, d: 4,
  });
  equal(Object.values(make()), [1, "new"]);
  equal(Object.entries(make()), [["a", 1], ["d", "new"]]);
  equal(Object.assign({}, make()), { a: 1, d: "new" });
});

test("assign takes symbols last, and sees its setters' work", () => {
  const s = Symbol(), order = [];
  Object.assign(new Proxy({}, { set: (_, k) => order.push(k) }), { [s]: 1, b: 2, a: 3 });
  equal(order, ["b", "a", s]);
  const source = { a: 1, b: 2 };
  same(Object.assign({ set a(_) { source.b = 3; } }, source).b, 3);
});

test("private names are not listed", () => {
  const o = new (class { a = 1; #b = 2; c = 3; })();
  equal([Object.keys(o), Object.values(o), Reflect.ownKeys(Object.assign({}, o))], [["a", "c"], [1, 3], ["a", "c"]]);
});

test("caller and arguments are harmless on sloppy functions only", () => {
  function sloppy() { return [sloppy.caller, sloppy.arguments]; }
  equal(sloppy(), [undefined, undefined]);
  for (const f of [function () { "use strict"; }, () => {}, sloppy.bind(), Math.abs]) throws(TypeError, () => f.caller);
});

test("bound functions have their target's long name and length", () => {
  const name = "n".repeat(500);
  const f = Object.defineProperties((...args) => args, { name: { value: name }, length: { value: 2 ** 40 } });
  const bound = f.bind(null, 1, 2, 3, 4, 5, 6);
  equal([bound.name, bound.length], ["bound " + name, 2 ** 40 - 6]);
  equal(bound(7, 8, 9), [1, 2, 3, 4, 5, 6, 7, 8, 9]);
  same(String(bound), "function () { [native code] }");
});

test("long chains of proxies end in a RangeError", () => {
  let byTarget = function () {}, byHandler = {};
  for (let i = 0; i < 30000; i++) {
    byTarget = new Proxy(byTarget, {});
    byHandler = new Proxy({}, byHandler);
  }
  for (const use of [(p) => p.x, (p) => (p.x = 1), (p) => "x" in p, (p) => delete p.x, Object.keys, Object.getPrototypeOf, Object.freeze]) {
    throws(RangeError, () => use(byTarget));
    throws(RangeError, () => use(byHandler));
  }
  throws(RangeError, () => byTarget());
  throws(RangeError, () => new byTarget());
  same(Array.isArray(byTarget), false);
});

test("a prototype cycle through a proxy ends in a RangeError", () => {
  const o = {};
  Object.setPrototypeOf(o, new Proxy(o, {}));
  throws(RangeError, () => o.missing);
});

test("a long chain of bound functions ends in a RangeError", () => {
  let f = function () {};
  for (let i = 0; i < 30000; i++) f = f.bind(null);
  throws(RangeError, () => f());
  throws(RangeError, () => new f());
  throws(RangeError, () => ({}) instanceof f);
});

test("a hole reads as undefined, whatever holds it and whatever reads it", () => {
  const makers = [
    () => [, 1, , 3], () => ({ length: 7 }), () => new String("ab"), () => () => {}, () => new Proxy([, 1], {}),
    Function("a", "b", "return arguments").bind(0, 1, 2),
  ];
  const check = (v) => assert(typeof v !== "undefined" || v === undefined);
  const visit = (...args) => args.forEach(check);
  const methods = [Array.prototype, Array, Object, Reflect].flatMap((holder) =>
    Object.values(Object.getOwnPropertyDescriptors(holder)).map((d) => d.value).filter((f) => typeof f === "function"));
  const readers = [(o) => [0, 2, 4, 5].map((i) => o[i]), (o) => visit.apply(0, o), (o) => [...Array.prototype.values.call(o)]];
  for (const f of methods) readers.push((o) => f.call(o), (o) => f.call(o, 4), (o) => f.call(o, visit), (o) => f(o, 4), (o) => f(o, visit));
  for (const make of makers) {
    for (const orphan of [false, true]) {
      for (const read of readers) {
        const o = Object.assign(make(), { 3: 3, 4: 4, 6: 6 });
        for (const i of [0, 4]) Reflect.deleteProperty(o, i);
        if (orphan) Object.setPrototypeOf(o, null);
        let result;
        try {
          result = read(o);
        } catch (error) {
          if (!(error instanceof TypeError || error instanceof RangeError)) throw error;
        }
        if (result instanceof Promise) result.catch(() => {});
        check(result);
        if (Array.isArray(result)) for (let i = 0; i < 7; i++) check(result[i]);
      }
    }
  }
});
