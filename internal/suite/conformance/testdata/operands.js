// Operands and probes for the comparison of operators with node. Both engines run this file.
var calls = [];

// spy returns an object that logs each conversion method that is looked up or called on it.
// A result is given as a function; anything else becomes the property as it is.
function spy(side, results, object = {}) {
  for (const name of ["toPrimitive", "valueOf", "toString"]) {
    const key = name === "toPrimitive" ? Symbol.toPrimitive : name;
    const result = Object.hasOwn(results, name) ? results[name] : object[key];
    const method = typeof result !== "function" ? result : function (...args) {
      calls.push(`${side}.${name}(${args})`);
      return result.apply(this, args);
    };
    Object.defineProperty(object, key, { get: () => (calls.push(`${side}.${name}`), method) });
  }
  return object;
}

function fail() {
  throw new EvalError();
}

// show spells a result so that no two kinds look alike. A power that is not
// whole is rounded, since the specification lets its last digit vary.
function show(v, approximate) {
  switch (typeof v) {
    case "number":
      if (Object.is(v, -0)) return "-0";
      return approximate && !Number.isSafeInteger(v) ? v.toPrecision(12) : String(v);
    case "bigint":
      return v + "n";
    case "string":
      return JSON.stringify(v);
    case "object":
    case "function":
      return v === null ? "null" : typeof v;
  }
  return String(v);
}

// probe returns what f gives or throws, and the conversions on the way.
function probe(f, a, b, approximate) {
  calls.length = 0;
  let outcome;
  try {
    outcome = show(f(a, b), approximate);
  } catch (e) {
    outcome = e.name;
  }
  return outcome + " " + calls.join(" ");
}

// run probes a function body with each pair of operands, or once if there are none.
function run({ Body, Left, Right }) {
  const f = Function("a", "b", Body);
  const approximate = Body.includes("**");
  const make = (sources, side) => (sources ? Function("side", `return [${sources}]`)(side) : [undefined]);
  const rights = make(Right, "b");
  return make(Left, "a").flatMap((a) => rights.map((b) => probe(f, a, b, approximate))).join("\n");
}
