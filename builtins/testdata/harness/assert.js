// The functions that the scripts in testdata use. This script's value is the
// table of cases, which the Go test then runs.
(function () {
  "use strict";
  const cases = Object.create(null);

  function show(v) {
    if (typeof v === "string") return JSON.stringify(v);
    if (typeof v === "bigint") return v + "n";
    if (Object.is(v, -0)) return "-0";
    if (Object(v) !== v) return String(v);
    try {
      return JSON.stringify(v) ?? String(v);
    } catch {
      return Object.prototype.toString.call(v);
    }
  }

  function fail(text, note) {
    throw new Error(note === undefined ? text : `${note}: ${text}`);
  }

  function alike(a, b) {
    if (Object(a) !== a || Object(b) !== b || a === b) return Object.is(a, b);
    if (Object.getPrototypeOf(a) !== Object.getPrototypeOf(b) || typeof a === "function") return false;
    if (Array.isArray(a) && a.length !== b.length) return false;
    if ((a instanceof Map || a instanceof Set) && !alike([...a], [...b])) return false;
    if (a instanceof Date && !Object.is(+a, +b)) return false;
    if ((a instanceof RegExp || a instanceof Error) && String(a) !== String(b)) return false;
    const keys = Object.keys(a), others = Object.keys(b);
    return keys.length === others.length && keys.every((k, i) => k === others[i] && alike(a[k], b[k]));
  }

  function checkError(e, type, pattern) {
    if (!(e instanceof type)) fail(`got ${Object(e) === e ? e : show(e)}, want a ${type.name}`);
    if (pattern === undefined) return e;
    const found = typeof pattern === "string" ? e.message.includes(pattern) : pattern.test(e.message);
    if (!found) fail(`the message ${show(e.message)} does not match ${pattern}`);
    return e;
  }

  Object.assign(globalThis, {
    // test declares a case, whose body may be async.
    test(name, body) {
      if (name in cases) fail(`two cases are named ${show(name)}`);
      cases[name] = body;
    },
    assert(condition, note) {
      if (!condition) fail(`got ${show(condition)}, want something true`, note);
    },
    // same compares by Object.is.
    same(got, want, note) {
      if (!Object.is(got, want)) fail(`got ${show(got)}, want ${show(want)}`, note);
    },
    // equal compares prototypes and contents, in order, of data that has no cycle.
    equal(got, want, note) {
      if (!alike(got, want)) fail(`got ${show(got)}, want ${show(want)}`, note);
    },
    // throws returns the error. Its message must contain pattern, a string or a RegExp, if given.
    throws(type, body, pattern) {
      try {
        body();
      } catch (e) {
        return checkError(e, type, pattern);
      }
      fail(`nothing was thrown, want a ${type.name}`);
    },
    // rejects is throws for a promise, and must be awaited.
    rejects(type, promise, pattern) {
      return promise.then(() => fail(`it was fulfilled, want a ${type.name}`), (e) => checkError(e, type, pattern));
    },
  });
  return cases;
})();
