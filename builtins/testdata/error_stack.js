function inner(make) { return make(); }
const callers = (e) => e.stack.split("\n").slice(1).map((line) => line.trim().split(" ")[1]);

test("a stack has V8's format", () => {
  function fail() { return new TypeError("no"); }
  const lines = inner(fail).stack.split("\n");
  same(lines[0], "TypeError: no");
  assert(/^    at fail \(error_stack\.js:5:\d+\)$/.test(lines[1]), lines[1]);
  assert(/^    at inner \(error_stack\.js:1:\d+\)$/.test(lines[2]), lines[2]);
  assert(/^    at error_stack\.js:6:\d+$/.test(lines[3]), lines[3]);
});

test("stack is an own, hidden, writable property", () => {
  const e = new Error();
  const { value, ...flags } = Object.getOwnPropertyDescriptor(e, "stack");
  equal(flags, { writable: true, enumerable: false, configurable: true });
  assert(value.startsWith("Error\n"));
  e.stack = "mine";
  same(e.stack, "mine");
  assert(Object.freeze(new Error("cold")).stack.startsWith("Error: cold\n"));
});

test("the engine's own errors have a stack", () => {
  equal(callers(throws(TypeError, function read() { null.x; })).slice(0, 2), ["read", "throws"]);
});

test("a subclass's constructors are left out", () => {
  class Base extends Error { constructor() { super("m"); } }
  class Leaf extends Base { constructor() { super(); } }
  same(callers(inner(function make() { return new Leaf(); }))[0], "make");
});

test("captureStackTrace starts outside the given function", () => {
  function Legacy(message) {
    this.name = "Legacy";
    this.message = message;
    Error.captureStackTrace(this, Legacy);
  }
  const e = inner(function make() { return new Legacy("old"); });
  assert(e.stack.startsWith("Legacy: old\n    at make ("), e.stack);
  equal(Object.keys(e), ["name", "message"]);

  const moved = new Error("moved");
  inner(function again() { Error.captureStackTrace(moved); });
  same(callers(moved)[0], "again");
  Error.captureStackTrace(moved, function neverCalled() {});
  same(moved.stack, "Error: moved");
  throws(TypeError, () => Error.captureStackTrace(1));
  throws(TypeError, () => Error.captureStackTrace(Object.freeze({})));
});

test("stackTraceLimit sets the number of calls", () => {
  const deep = (n) => (n ? [deep(n - 1)][0] : new Error());
  same(Error.stackTraceLimit, 10);
  same(callers(deep(50)).length, 10);
  try {
    for (const limit of [0, 3, 40]) {
      Error.stackTraceLimit = limit;
      same(callers(deep(50)).length, limit);
    }
    Error.stackTraceLimit = Infinity;
    same(callers(deep(500)).length, 200);
  } finally {
    Error.stackTraceLimit = 10;
  }
});
