import {deepEqual} from "#deep-equal";
import {checkFunction, coded, wrongType} from "#errors";
import {inspect} from "#inspect";

const show = value => inspect(value, {compact: false, depth: 1000, maxArrayLength: null, sorted: true, breakLength: Infinity});

// difference lists the lines of two texts, and marks those between their common start and end.
function difference(actual, expected) {
  const a = actual.split("\n"), b = expected.split("\n");
  let start = 0, end = 0;
  while (start < a.length && a[start] === b[start]) start++;
  while (end < Math.min(a.length, b.length) - start && a.at(-1 - end) === b.at(-1 - end)) end++;
  const marked = (mark, lines) => lines.map(line => `${mark} ${line}\n`).join("");
  return "+ actual - expected\n\n" + marked(" ", a.slice(0, start)) + marked("+", a.slice(start, a.length - end)) +
    marked("-", b.slice(start, b.length - end)) + marked(" ", a.slice(a.length - end));
}

function describe(actual, expected, operator) {
  const a = show(actual), b = show(expected), gap = a.includes("\n") || a.length > 5 ? "\n\n" : " ";
  const unequal = () => Object(actual) !== actual && Object(expected) !== expected && a.length + b.length <= 12 ? `\n${a} !== ${b}\n` : difference(a, b);
  switch (operator) {
    case "strictEqual": return a === b ? `Values have same structure but are not reference-equal:\n\n${a}\n` : "Expected values to be strictly equal:\n" + unequal();
    case "deepStrictEqual": return "Expected values to be strictly deep-equal:\n" + unequal();
    case "deepEqual": return `Expected values to be loosely deep-equal:\n\n${a}\n\nshould loosely deep-equal\n\n${b}`;
    case "notStrictEqual": return `Expected "actual" to be strictly unequal to:${gap}${a}`;
    case "notDeepStrictEqual": return `Expected "actual" not to be strictly deep-equal to:${gap}${a}`;
    case "notDeepEqual": return `Expected "actual" not to be loosely deep-equal to:\n\n${a}`;
    default: return `${a} ${operator} ${b}`;
  }
}

class AssertionError extends Error {
  constructor(options) {
    if (typeof options !== "object" || options === null) throw wrongType("options", "of type object", options);
    const {message, actual, expected, operator} = options;
    super(message ?? describe(actual, expected, operator));
    Object.assign(this, {generatedMessage: message == null, code: "ERR_ASSERTION", actual, expected, operator});
  }
}

Object.defineProperty(AssertionError.prototype, "name", {value: "AssertionError", writable: true, configurable: true});

function raise(message, actual, expected, operator, otherwise = undefined) {
  if (message instanceof Error) throw message;
  throw Object.assign(new AssertionError({message: message ?? otherwise, actual, expected, operator}), {generatedMessage: message == null});
}

const comparison = (operator, holds) => (...args) => {
  if (args.length < 2) throw coded(TypeError, "ERR_MISSING_ARGS", 'The "actual" and "expected" arguments must be specified');
  if (!holds(args[0], args[1])) raise(args[2], args[0], args[1], operator);
};

// mismatch says why an error is not what was expected, or is undefined.
function mismatch(error, expected) {
  if (expected instanceof RegExp) {
    return expected.test(String(error)) ? undefined : `The input did not match the regular expression ${expected}. Input:\n\n${inspect(String(error))}\n`;
  }
  if (typeof expected === "function") {
    if (expected.prototype !== undefined && error instanceof expected) return undefined;
    if (expected === Error || Error.isPrototypeOf(expected)) {
      return `The error is expected to be an instance of "${expected.name}". Received "${error?.name ?? error}"\n\nError message:\n\n${error?.message}`;
    }
    const result = expected.call({}, error);
    return result === true ? undefined : `The validation function is expected to return "true". Received ${inspect(result)}\n\nCaught error:\n\n${error}`;
  }
  if (typeof expected !== "object") throw wrongType("error", "of type function or an instance of Error, RegExp, or Object", expected);
  for (const key of [...Object.keys(expected), ...expected instanceof Error ? ["name", "message"] : []]) {
    const want = expected[key], got = error?.[key];
    if (want instanceof RegExp && typeof got === "string" ? !want.test(got) : !(key in Object(error)) || !deepEqual(got, want, true)) {
      return describe({[key]: got}, {[key]: want}, "deepStrictEqual");
    }
  }
}

// An outcome is [error], or [] if there was none.
function outcomeOf(work) {
  checkFunction(work, "fn");
  try {
    work();
    return [];
  } catch (error) {
    return [error];
  }
}

async function eventualOutcomeOf(work) {
  const promise = typeof work === "function" ? work() : work;
  if (typeof promise?.then !== "function") throw wrongType("promiseFn", "of type function or an instance of Promise", promise);
  return promise.then(() => [], error => [error]);
}

function expectError(operator, noun, outcome, expected, message) {
  if (typeof expected === "string") [expected, message] = [undefined, expected];
  if (outcome.length === 0) {
    raise(`Missing expected ${noun}${expected?.name ? ` (${expected.name})` : ""}${message ? ": " + message : "."}`, undefined, expected, operator);
  }
  const reason = expected == null ? undefined : mismatch(outcome[0], expected);
  if (reason !== undefined) raise(message, outcome[0], expected, operator, reason);
}

function expectNoError(operator, noun, outcome, expected, message) {
  if (typeof expected === "string") [expected, message] = [undefined, expected];
  if (outcome.length === 0) return;
  if (expected != null && mismatch(outcome[0], expected) !== undefined) throw outcome[0];
  raise(`Got unwanted ${noun}${message ? ": " + message : "."}\nActual message: "${outcome[0]?.message}"`, outcome[0], expected, operator);
}

const matcher = (operator, wanted, complaint) => (text, pattern, message) => {
  if (!(pattern instanceof RegExp)) throw wrongType("regexp", "an instance of RegExp", pattern);
  if (typeof text !== "string" || pattern.test(text) !== wanted) {
    raise(message, text, pattern, operator, `The input ${complaint} the regular expression ${pattern}. Input:\n\n${inspect(text)}\n`);
  }
};

function ok(value, message = undefined) {
  if (!value) raise(message, value, true, "==", "The expression evaluated to a falsy value");
}

const looselyEqual = (a, b) => a == b || Object.is(a, b);

const assert = Object.assign(ok, {
  AssertionError, ok,
  fail: message => raise(message, undefined, undefined, "fail", "Failed"),
  equal: comparison("==", looselyEqual),
  notEqual: comparison("!=", (a, b) => !looselyEqual(a, b)),
  strictEqual: comparison("strictEqual", Object.is),
  notStrictEqual: comparison("notStrictEqual", (a, b) => !Object.is(a, b)),
  deepEqual: comparison("deepEqual", (a, b) => deepEqual(a, b, false)),
  notDeepEqual: comparison("notDeepEqual", (a, b) => !deepEqual(a, b, false)),
  deepStrictEqual: comparison("deepStrictEqual", (a, b) => deepEqual(a, b, true)),
  notDeepStrictEqual: comparison("notDeepStrictEqual", (a, b) => !deepEqual(a, b, true)),
  match: matcher("match", true, "did not match"),
  doesNotMatch: matcher("doesNotMatch", false, "was expected to not match"),
  throws: (work, expected, message) => expectError("throws", "exception", outcomeOf(work), expected, message),
  doesNotThrow: (work, expected, message) => expectNoError("doesNotThrow", "exception", outcomeOf(work), expected, message),
  rejects: async (work, expected, message) => expectError("rejects", "rejection", await eventualOutcomeOf(work), expected, message),
  doesNotReject: async (work, expected, message) => expectNoError("doesNotReject", "rejection", await eventualOutcomeOf(work), expected, message),
  ifError(value) {
    if (value != null) raise(`ifError got unwanted exception: ${typeof value.message === "string" ? value.message : inspect(value)}`, value, null, "ifError");
  },
});

const strict = Object.assign((value, message) => ok(value, message), assert, {
  equal: assert.strictEqual, notEqual: assert.notStrictEqual, deepEqual: assert.deepStrictEqual, notDeepEqual: assert.notDeepStrictEqual,
});

assert.strict = strict.strict = strict;

export default assert;
