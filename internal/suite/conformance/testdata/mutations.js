// mutate changes a few objects at random, and looks at them through the same
// few functions, so that inline caches see every change. Its trace is in out.
var out = [];

function mutate(seed) {
  let state = seed * 7919 + 1;
  const random = (n) => ((state = (Math.imul(state, 1103515245) + 12345) | 0) >>> 8) % n;
  const pick = (list) => list[random(list.length)];
  const note = (line) => Object.defineProperty(out, out.length, { value: line, writable: true, enumerable: true, configurable: true });

  class Stamp extends function (o) { return o; } {
    #x = 0;
    static bump(o) { return ++o.#x; }
  }
  const makers = [
    () => ({}), () => ({ p: 1, q: 2 }), () => ({ q: 1, p: 2 }), () => Object.create(pick(pool)), () => Object.create(pick(pool)),
    () => ({ __proto__: pick(pool), p: 3 }), () => new Maker(), () => new Maker(), () => new Stamp({}),
    () => [], () => [1, 2, 3], () => [1, , 3, 4, 5, 6, 7], () => new Array(40),
    () => (function () { "use strict"; return arguments; })(1, 2),
    () => (() => () => {})(), () => new Proxy({ p: 4 }, { setPrototypeOf: () => false }), () => new String("ab"),
  ];
  function Maker() { this.p = 5; this.r = 6; }
  const pool = [{}, Maker.prototype];
  while (pool.length < 6) pool.push(pick(makers)());

  const names = ["p", "q", "r", "length"], indices = [0, 1, 2, 3, 7, 39, 41, 1100];
  const key = () => (random(2) ? pick(names) : pick(indices));
  const sites = (body) => names.map((name) => Function("o", "v", body.replaceAll("@", name)));
  const reads = sites("return o.@"), calls = sites("return o.@()"), writes = sites("'use strict'; o.@ = v"), sloppyWrites = sites("o.@ = v");
  const fields = sites("new (class extends function () { return o; } { @ = v; })");
  const show = (v) => (typeof v === "function" ? "function" : Object(v) === v ? "#" + pool.indexOf(v) : String(v));
  const list = (values) => values.length + ":" + Array.from(values.slice(0, 50), show);
  const value = () => (random(8) ? random(50) : () => "called");
  const descriptor = () => {
    const n = random(50), d = { __proto__: null, enumerable: random(3) > 0, configurable: random(8) > 0 };
    return Object.assign(d, random(3) ? { value: n, writable: random(3) > 0 } : { get: () => n, set: random(2) ? (v) => note("set " + show(v)) : undefined });
  };
  const ifArray = (change) => (o) => Array.isArray(o) && change(o);
  let text = "", other = "x".repeat(300);
  const piece = () => pick(["a", "é", "bc", "\u{1F600}", "0123456789".repeat(4), "y".repeat(270)]);

  const common = [
    (o) => pick(reads)(o), (o) => list(reads.map((read) => read(o))), (o) => pick(calls)(o), (o) => o[key()],
    (o) => pick(writes)(o, value()), (o) => pick(sloppyWrites)(o, value()), (o) => { o[pick(indices)] = value(); },
    (o) => key() in o, (o) => o instanceof Maker, (o) => Stamp.bump(o), (o) => list(Object.keys(o)),
    () => { pool[random(pool.length)] = pick(makers)(); },
    ifArray((o) => { const seen = []; for (const v of o) if (seen.length < 50) Object.defineProperty(seen, seen.length, { value: v }); return list(seen); }),
    ifArray((o) => { const [a, , b] = o; return show(a) + show(b); }),
    () => (text += piece()).length, () => text.charCodeAt(random(text.length + 1)),
  ];
  const rare = [
    () => new ArrayBuffer(1 << 19).byteLength, // under a memory limit, this brings on a census
    (o) => delete o[key()], (o) => delete o[pick(names)], (o) => Reflect.defineProperty(o, key(), descriptor()), (o) => pick(fields)(o, random(50)),
    (o) => Reflect.setPrototypeOf(o, random(4) ? pick(pool) : null),
    (o) => random(4) === 0 && !!Object[pick(["freeze", "seal", "preventExtensions"])](o),
    (o) => { for (let i = 0; i < 30; i++) o["k" + i] = i; }, (o) => { for (let i = 0; i < 30; i++) delete o["k" + i]; },
    (o) => { for (let i = 0; i < 200; i++) o[i] = i; }, (o) => Object.isExtensible(o) && !!new Stamp(o),
    (o) => list(Object.values({ ...o })), (o) => { Maker.prototype = o; },
    ifArray((o) => Array.prototype.push.call(o, 1)), ifArray((o) => Array.prototype.shift.call(o)), ifArray((o) => Array.prototype.pop.call(o)),
    () => { [text, other] = [other, text]; }, () => { other = text + piece(); }, () => { text = text.slice(random(40)); },
    () => { text = (piece() + text + other).slice(-3000); }, () => ({ [text]: 1 })[other], () => text < other,
    () => { let hash = 0; for (let i = 0; i < text.length; i++) hash = (hash * 31 + text.charCodeAt(i)) | 0; return hash; },
  ];
  for (let turn = 0; turn < 1500; turn++) {
    const action = pick(random(5) ? common : rare), at = random(pool.length);
    let result;
    try {
      result = show(action(pool[at]));
    } catch (error) {
      result = error.name;
    }
    note(`#${at} ${String(action).slice(0, 60)}: ${result}`);
  }
}
