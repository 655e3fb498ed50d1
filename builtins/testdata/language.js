// Cases in which a register compiler or an inline cache could go wrong, and that test262 lacks.

test("a scope within an object literal that has methods", () => {
  const first = { m() {}, inner: class {} };
  const second = { m() {}, inner: { m() { return super.toString; } } };
  let third = 3;
  same(first.inner.name, "inner");
  same(second.inner.m(), Object.prototype.toString);
  same(third, 3);
});

test("an elision does not read the value that yield* passes on", () => {
  let reads = 0;
  const inner = { [Symbol.iterator]: () => ({ next: () => ({ done: false, get value() { return ++reads; } }) }) };
  const [, second] = (function* () { yield* inner; })();
  same(second, 1);
});

test("instanceof tells a bound function from another with the same properties", () => {
  const is = (v, f) => v instanceof f;
  const arrow = () => {}, bound = Map.bind();
  arrow.prototype = bound.prototype = Array.prototype;
  equal([arrow, arrow, bound].map((f) => is([], f)), [true, true, false]);
});

test("instanceof notices another Symbol.hasInstance in the same place", () => {
  const is = (v, f) => v instanceof f;
  const usual = Function.prototype[Symbol.hasInstance];
  const answering = (value, configurable) => Object.defineProperty(function () {}, Symbol.hasInstance, { value, configurable });
  equal([usual, usual, () => true].map((method) => is({}, answering(method, false))), [false, false, true]);

  const parent = answering(usual, true), heir = Object.setPrototypeOf(function () {}, parent);
  equal([is({}, heir), is({}, heir)], [false, false]);
  Object.defineProperty(parent, Symbol.hasInstance, { value: () => true });
  same(is({}, heir), true);
});

test("a loop over an array notices a return method that was undefined", () => {
  const proto = Object.getPrototypeOf([].values());
  const first = (array) => { for (const v of array) return v; };
  let closed = 0;
  try {
    proto.return = undefined;
    first([1]);
    proto.return = () => (closed++, {});
    first([1]);
  } finally {
    delete proto.return;
  }
  same(closed, 1);
});

test("variables beyond the registers of a frame", () => {
  const list = (n, each) => Array.from({ length: n }, (_, i) => each(i));
  const lets = list(5000, (i) => `let v${i} = ${i};`).join("");
  same(Function(`${lets} for (let q of [1]) try { throw 2; } catch (e) { with ({ w: 3 }) return v4999 + q + e + w; }`)(), 5005);
  equal(Function(`var ${list(70000, (i) => "v" + i)}; return [v1, v4500, v69999];`)(), [undefined, undefined, undefined]);
});

test("a derived constructor reads this after its iterators are closed", () => {
  class Late extends Object {
    constructor() {
      for (const _ of { [Symbol.iterator]: () => ({ next: () => ({}), return: () => super() }) }) return;
    }
  }
  assert(new Late() instanceof Late);
});

test("a sealed array stays sealed when one element becomes read-only", () => {
  const array = Object.defineProperty(Object.seal([1, 2]), 0, { writable: false });
  equal([Reflect.set(array, 0, 5), Reflect.set(array, 1, 5), Reflect.deleteProperty(array, 1)], [false, true, false]);
  equal(array, [1, 5]);
});

test("a function called arguments is hoisted out of its block in an arrow function alone", () => {
  const body = "{ { function arguments() {} } return typeof arguments; }";
  same(Function(`return () => ${body}`)()(), "function");
  same(Function(body)(), "object");
});
