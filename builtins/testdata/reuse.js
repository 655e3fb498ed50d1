// The engine uses scopes, coroutines and enumerators again, shares shapes and caches, and
// skips objects that script could not tell from none. No case here may notice.

// often runs body until every cache and pool has warmed up.
function often(body) {
  for (let i = 0; i < 1500; i++) body(i);
}

test("a scope that a closure has is not used again", () => {
  function maybe(n, keep) {
    let a = n, b = [n];
    {
      const c = n + 1;
      if (keep === 1) return () => [a++, b, c];
      if (keep === 2) return { get all() { return [a, b, c]; } };
    }
    if (keep === 3) throw () => [a, b];
    return a;
  }
  const kept = [];
  often((i) => {
    try { kept.push(maybe(i, i % 5)); } catch (f) { kept.push(f); }
  });
  kept.forEach((k, i) => equal([k, () => k(), () => k.all, () => k(), k].map((f, at) => (at === i % 5 && at % 4 ? f() : f))[i % 5],
    [i, [i, [i], i + 1], [i, [i], i + 1], [i, [i]], i][i % 5]));
});

test("a scope that is used again starts uninitialised", () => {
  function f(early, capture) {
    var v;
    const seen = v;
    v = 1;
    if (early) return (() => x)();
    let x = 2;
    return capture ? () => v + x : seen;
  }
  often(() => same(f(false, false), undefined));
  throws(ReferenceError, () => f(true));
});

test("each turn of a loop has its own variables, however it ends", () => {
  function run(every) {
    const seen = [];
    outer: for (let i = 0; i < 6; i++) {
      for (const j of [0, 1, 2]) {
        try {
          const k = i * 10 + j;
          if (k % every === 0) seen.push(() => [i, j, k]);
          if (j === 1 && i % 2) continue outer;
          if (i === 4) break;
          if (k === 51) return seen;
        } finally {
          const last = j;
          if (every === 7 && i === 2) seen.push(() => [i, last]);
        }
      }
    }
    return seen;
  }
  often(() => run(1000));
  equal(run(7).map((f) => f()), [[0, 0, 0], [2, 0], [2, 1, 21], [2, 1], [2, 2]]);
  equal(run(10).map((f) => f()[2]), [0, 10, 20, 30, 40, 50]);
});

test("a suspended generator keeps its scope and its keys", () => {
  function* g(n) {
    for (const key in { a: 1, b: 2 }) {
      const mine = key + n;
      yield n < 0 ? () => mine : mine;
    }
  }
  const open = [g(1), g(2)];
  equal(open.map((it) => it.next().value), ["a1", "a2"]);
  often((i) => equal([...g(i)], ["a" + i, "b" + i]));
  equal(open.map((it) => [...it]), [["b1"], ["b2"]]);
  equal(open[0].next(), { value: undefined, done: true });
});

test("an async function settles in the same order whether or not it awaits", async () => {
  const log = [];
  const note = (name, promise) => promise.then((v) => log.push(`${name} ${v}`), (e) => log.push(`${name} threw ${e.message ?? e}`));
  const broken = Object.defineProperty(Promise.resolve(), "constructor", { get() { throw "constructor"; } });
  await Promise.all([
    note("await", (async () => (await {}, 1))()),
    note("promise", (async () => Promise.resolve(2))()),
    note("plain", (async () => 3)()),
    note("throw", (async () => { throw 4; })()),
    note("parameter", (async (a = missing) => a)()),
    note("caught", (async () => { try { await broken; } catch (e) { return e; } })()),
    note("getter", (async () => { try { return { get then() { throw 5; } }; } catch { return "caught"; } })()),
    note("finally", (async () => { try { throw 6; } finally { log.push("finally"); } })()),
    note("native", [7].map(async (x) => { throw x; })[0]),
  ]);
  equal(log, ["finally", "plain 3", "throw threw 4", "parameter threw missing is not defined", "caught constructor",
    "getter threw 5", "finally threw 6", "native threw 7", "await 1", "promise 2"]);
});

test("async calls that overlap keep their own variables", async () => {
  async function add(n, depth) {
    const [a, b] = [n, n * 2];
    return depth ? a + (await add(n, depth - 1)) + (await b) : 0;
  }
  for (let round = 0; round < 3; round++) {
    const sizes = Array.from({ length: 200 }, (_, n) => n);
    equal(await Promise.all(sizes.map((n) => add(n, n % 4))), sizes.map((n) => 3 * n * (n % 4)));
  }
});

test("await sees a then that a prototype gains", async () => {
  class Box {}
  for (let i = 0; i < 1500; i++) assert((await new Box()) instanceof Box);
  Box.prototype.then = (resolve) => resolve("opened");
  same(await new Box(), "opened");
});

test("arguments is one object, made when it is first needed", () => {
  function mapped(a, b) {
    a = "written";
    const length = arguments.length, first = arguments[0];
    if (b) arguments[1] = "through";
    return [length, first, b, arguments === arguments, b ? arguments : null];
  }
  often(() => equal(mapped(1), [1, "written", undefined, true, null]));
  const kept = mapped(1, 2);
  often(() => mapped(3));
  equal([kept.slice(0, 4), [...kept[4]]], [[2, "written", "through", true], ["written", "through"]]);

  function applied(a) {
    return [this.apply(null, arguments), a];
  }
  equal(applied.call((x, y) => x + y, 1, 2), [3, 1]);
  equal(applied.call({ apply: (_, list) => (list[0] = "changed") }, 1), ["changed", "changed"]);

  function strict(a) {
    "use strict";
    a = 2;
    return [arguments[0], [...arguments]];
  }
  equal(strict(1), [1, [1]]);
});

test("a chain of + converts each operand at its turn", () => {
  const log = [];
  const value = (name) => (log.push(name), { [Symbol.toPrimitive]: (hint) => (log.push(`${name} ${hint}`), 1) });
  same(value("a") + value("b") + "-" + value("c") + `${value("d")}` + -7, "2-11-7");
  equal(log.splice(0), ["a", "b", "a default", "b default", "c", "c default", "d", "d string"]);
  same(value("a") + `${value("b")}` + "!", "11!");
  equal(log.splice(0), ["a", "b", "b string", "a default"]);
  throws(TypeError, () => "a" + Symbol() + value("late"));
  equal(log, []);
  let s = "x";
  same(s + "-" + (s = "y") + s, "x-yy");
  const long = "é".repeat(70);
  for (const part of [0, -0, 9, -2147483648, 2147483647, 1.5, 10n, null, "", "é", "a".repeat(127), long, long + long]) {
    same("<" + part + part + ">", ["<", String(part), String(part), ">"].join(""));
    same(`${part}${part}`, String(part).repeat(2));
    same("é" + part, "é".concat(part));
  }
});

test("computed keys follow changes to objects and prototypes", () => {
  const base = { inherited: 1 }, o = Object.assign(Object.create(base), { own: 2 }), symbol = Symbol();
  const read = () => ["own", "inherited", "absent", symbol].map((k) => [o[k], k in o]);
  const write = (k, v) => Reflect.set(Object.create(base), k, v);
  often(() => equal([read(), write("absent", 1)], [[[2, true], [1, true], [undefined, false], [undefined, false]], true]));
  base.inherited = 3;
  base[symbol] = 4;
  Object.defineProperty(base, "absent", { get() { return this.own; }, configurable: true });
  equal([read(), write("absent", 1)], [[[2, true], [3, true], [2, true], [4, true]], false]);
  Object.defineProperty(base, "inherited", { writable: false });
  same(write("inherited", 1), false);
  Object.setPrototypeOf(o, null);
  equal(read(), [[2, true], [undefined, false], [undefined, false], [undefined, false]]);
});

test("objects that are restricted alike stay restricted, and their copies do not", () => {
  function add(o) {
    o.a = 2;
    o.b = 3;
    o["c" + ""] = 4;
    return { ...o };
  }
  often(() => {
    equal(add({ a: 1 }), { a: 2, b: 3, c: 4 });
    for (const [restrict, a] of [[Object.preventExtensions, 2], [Object.seal, 2], [Object.freeze, 1]]) {
      const o = restrict({ a: 1 });
      equal([add({ ...o }), add(Object.assign({}, o)), add(o)], [{ a: 2, b: 3, c: 4 }, { a: 2, b: 3, c: 4 }, { a }]);
      equal([add({ ...restrict({}) }), add(restrict({}))], [{ a: 2, b: 3, c: 4 }, {}]);
    }
  });
  const one = Object.preventExtensions({ a: 1 }), other = Object.preventExtensions({ a: 1 });
  delete one.a;
  equal([Object.isFrozen(one), Object.isFrozen(other), other.a], [true, false, 1]);
  const weak = new WeakMap(), frozen = Object.freeze({ a: 1 });
  equal([weak.set(frozen, 1).get(frozen), weak.has(Object.freeze({ a: 1 })), add(frozen)], [1, false, { a: 1 }]);
});

test("Object.assign to an empty object calls inherited setters", () => {
  often(() => equal(Object.assign({}, { first: 1, watched: 2 }), { first: 1, watched: 2 }));
  const seen = [];
  Object.defineProperty(Object.prototype, "watched", { set: (v) => seen.push(v), configurable: true });
  const copy = Object.assign({}, { first: 1, watched: 2 });
  delete Object.prototype.watched;
  equal([copy, seen], [{ first: 1 }, [2]]);
  same(Object.getPrototypeOf(Object.assign({}, JSON.parse('{"__proto__": null}'))), null);
});

test("each evaluation of a regular expression that script sees is a new object", () => {
  const seen = [];
  const uses = [
    (s) => /a/.test(s), (s) => /a/.exec(s), (s) => /a/g.test(s), (s) => /a/y.exec(s),
    (s) => "aa".replace(/a/g, s), (s) => "aa".replace(/a/y, s), (s) => "aa".match(/a/g), (s) => String.prototype.match.call(s, /a/),
  ];
  often(() => equal(uses.map((use) => String(use("a"))), ["true", "a", "true", "a", "aa", "aa", "a,a", "a"]));
  for (const key of ["test", "exec", "flags", "global", Symbol.replace, Symbol.match]) {
    const original = Object.getOwnPropertyDescriptor(RegExp.prototype, key);
    const spy = () => Object.defineProperty(RegExp.prototype, key, {
      configurable: true,
      get() { return seen.push(this), original.get ? original.get.call(this) : original.value; },
    });
    for (const use of [...uses, ...uses]) {
      use({ toString: () => (spy(), "a") });
      spy();
      use("a");
      Object.defineProperty(RegExp.prototype, key, original);
      for (const re of new Set(seen.splice(0))) {
        assert(!re.shown, String(key));
        re.shown = true;
      }
    }
  }
});

test("call, apply and bind work on any function", () => {
  const { call, apply } = Function.prototype;
  function self() {
    "use strict";
    return [this, ...arguments];
  }
  often(() => {
    equal([self.call(), self.call(1), call.call(self, 1, 2), apply.call(self, 1, [2]), call.apply(self, [1, 2])],
      [[undefined], [1], [1, 2], [1, 2], [1, 2]]);
    equal([self.bind(1, 2)(3), self.bind(1).bind(2, 3).call(4, 5), Math.max.call(null, 1, 2), Array.isArray.call(null, [])],
      [[1, 2, 3], [1, 3, 5], 2, true]);
  });
  throws(TypeError, () => call.call(1, 2));
  throws(TypeError, () => class {}.call(1));
  throws(TypeError, () => class {}.bind(1)());
});

test("the built-ins that the interpreter does in place keep their edge cases", () => {
  often((i) => {
    equal([0, 1, 2, -1, 0.5, "1", undefined].map((at) => "aé".charCodeAt(at)), [97, 233, NaN, NaN, 97, 233, 97]);
    same(("a".repeat(40) + i).charCodeAt(40), String(i).charCodeAt(0));
    equal([[], new Proxy([], {}), {}, 1].map((v) => Array.isArray(v)), [true, true, false, false]);
    const list = [], like = { length: 1, push: list.push };
    equal([list.push(1), list.push(2, 3), list.push(), like.push(4), like[1]], [1, 3, 3, 2, 4]);
    for (const fix of [Object.freeze, Object.preventExtensions, (a) => Object.defineProperty(a, "length", { writable: false })]) {
      throws(TypeError, () => fix(list.slice(0, 0)).push(1));
    }
  });
});

test("reads that share a cache tell their shapes apart", () => {
  function read(o, other) {
    const before = [o.x, o.length, typeof o.m === "function" && o.m()];
    o = other;
    return [...before, o.x, o.length];
  }
  often(() => equal([read({ x: 1, m: () => 2 }, "abc"), read([1], { length: 5, get x() { return 6; } })],
    [[1, undefined, 2, undefined, 3], [undefined, 1, false, 6, 5]]));
});

test("a keyed store that was cached still obeys what changes", () => {
  const put = (o, k, v) => { o[k] = v; return o; };
  const has = (o, k) => k in o;
  const get = (o, k) => o[k];
  const warm = (make, k) => { for (let i = 0; i < 300; i++) { get(make(), k); has(make(), k); put(make(), k, i); } };
  const proto = { inherited: 1 };
  const make = () => Object.assign(Object.create(proto), { own: 1 });
  for (const k of ["own", "inherited", "absent"]) warm(make, k);

  same(put(make(), "inherited", 2).inherited, 2);
  same(proto.inherited, 1);
  equal(["own", "inherited", "absent"].map((k) => has(make(), k)), [true, true, false]);
  for (const restrict of [Object.preventExtensions, Object.seal, Object.freeze]) {
    const o = restrict(make());
    get(o, "absent");
    same(Reflect.set(o, "absent", 1), false);
    try { put(o, "absent", 1); } catch {}
    same(has(o, "absent"), false);
  }
  let seen;
  Object.defineProperty(proto, "absent", { set(v) { seen = v; } });
  same(Object.hasOwn(put(make(), "absent", 7), "absent"), false);
  same(seen, 7);
  same(has(make(), "absent"), true);
  Object.defineProperty(proto, "inherited", { writable: false });
  try { same(put(make(), "inherited", 3).inherited, 1); } catch (e) { same(e.constructor, TypeError); }
});

test("an optional chain as a test", () => {
  const tests = [(a) => (a?.b ? 1 : 0), (a) => (!a?.b ? 0 : 1), (a) => (a?.b && true ? 1 : 0), (a) => (a?.b || false ? 1 : 0), (a) => (a?.[a?.k ?? "b"] ? 1 : 0)];
  for (const f of tests) equal([null, undefined, {}, { b: 0 }, { b: 2 }].map(f), [0, 0, 0, 0, 1]);
  const o = { b: 1 };
  same(delete o?.b ? "gone" : "kept", "gone");
  let n = 0;
  for (let list = { next: { next: {} } }; list?.next; list = list.next) n++;
  same(n, 2);
});
