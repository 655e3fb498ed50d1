// What the random programs of generator_test.go call. They leave their trace in out.
var out = [];
var { log, step, more, nest, pair, box, items, drive, Base } = (function () {
  "use strict";
  let fuel = 250;
  const turns = [];

  function show(v, depth) {
    if (typeof v === "string") return JSON.stringify(v.length > 40 ? v.length + v.slice(-20) : v);
    if (typeof v === "function") return "function";
    if (Object(v) !== v) return Object.is(v, -0) ? "-0" : typeof v + " " + String(v);
    if (v instanceof Error) return v.name;
    if (v === globalThis) return "global";
    if (depth === 0) return "object";
    const entries = Object.entries(Object.getOwnPropertyDescriptors(v));
    return "{" + entries.map(([k, d]) => show(k) + ":" + show(d.value, depth - 1)) + "}";
  }

  function log(...values) {
    out.push(values.map((v) => show(v, 2)).join(" "));
    return values[0];
  }

  // Engines word their errors differently.
  Error.prototype.toString = function () { return this.name; };
  Object.prototype.toString = globalThis.toString = () => "object";

  return {
    log,
    // step ends every loop and recursion, sooner or later.
    step() {
      if (--fuel < 0) throw "tired";
      if (fuel % 8 === 0) new ArrayBuffer(1 << 19); // under a memory limit, this brings on a census
    },
    // more lets a loop turn twice at a time.
    more(loop) {
      step();
      return (turns[loop] = ((turns[loop] ?? 0) + 1) % 3) > 0;
    },
    // nest calls body further up the stack, where its frames may cross into another chunk.
    nest: (depth, body) => (depth > 0 ? nest(depth - 1, body) : body()),
    pair(x, y) { return [x, y]; },
    box: (p, q) => ({ p, q, 0: q, m(x) { return log(x, this); } }),
    // items is an iterable that tells what is done to it.
    items: (...values) => ({
      [Symbol.iterator]() { return this; },
      next(v) { return log(v, "next"), { done: values.length === 0, value: values.shift() }; },
      return(v) { return log(v, "return"), { done: true, value: v }; },
    }),
    // drive resumes a generator in each of the given ways.
    drive(generator, ...ways) {
      for (const [i, way] of ways.entries()) {
        const result = generator[way](i);
        if (result instanceof Promise) result.then(log, log);
        else log(result);
      }
    },
    Base: class {
      constructor(p) { this.p = p; }
      m(x) { return log(x, this); }
    },
  };
})();
