// The comparison of assert.deepEqual, assert.deepStrictEqual and util.isDeepStrictEqual.
import go from "#go";

const isObject = value => typeof value === "object" && value !== null;
const isEnumerable = (object, key) => Object.prototype.propertyIsEnumerable.call(object, key);
const tagOf = value => Object.prototype.toString.call(value);

export function deepEqual(actual, expected, strict) {
  // open has the pairs that are being compared. Meeting one again is a cycle, which holds if the rest does.
  const open = new Map();

  function equal(a, b) {
    if (!isObject(a) || !isObject(b)) return strict ? Object.is(a, b) : !isObject(a) && !isObject(b) && (a == b || Object.is(a, b));
    if (a === b || open.get(a)?.has(b)) return true;
    if (strict && Object.getPrototypeOf(a) !== Object.getPrototypeOf(b) || tagOf(a) !== tagOf(b)) return false;
    if (!open.has(a)) open.set(a, new Set());
    open.get(a).add(b);
    const result = equalContents(a, b) && equalProperties(a, b);
    open.get(a).delete(b);
    return result;
  }

  function keysOf(object) {
    if (ArrayBuffer.isView(object)) return [];
    return strict ? Reflect.ownKeys(object).filter(key => isEnumerable(object, key)) : Object.keys(object);
  }

  function equalProperties(a, b) {
    const keys = keysOf(a);
    return keys.length === keysOf(b).length && keys.every(key => isEnumerable(b, key) && equal(a[key], b[key]));
  }

  // equalUnordered pairs off the entries of two Maps or Sets.
  function equalUnordered(a, b) {
    if (a.size !== b.size) return false;
    const unmatched = (from, other) => [...from.entries()].filter(([key, value]) => !other.has(key) || from.get && !equal(value, other.get(key)));
    const left = unmatched(b, a);
    return unmatched(a, b).every(([key, value]) => {
      const at = left.findIndex(other => equal(key, other[0]) && (!a.get || equal(value, other[1])));
      return at >= 0 && left.splice(at, 1);
    });
  }

  function equalContents(a, b) {
    const kind = go.kindOf(a), otherKind = go.kindOf(b);
    if (Array.isArray(a) || Array.isArray(b)) return Array.isArray(a) && Array.isArray(b) && a.length === b.length;
    if (kind !== otherKind) return kind === "Proxy" || otherKind === "Proxy" || kind === "other" || otherKind === "other";
    switch (kind) {
      case "Date": case "Boxed": return Object.is(a.valueOf(), b.valueOf());
      case "RegExp": return a.source === b.source && a.flags === b.flags && a.lastIndex === b.lastIndex;
      case "Error": return ["name", "message", "cause", "errors"].every(key => equal(a[key], b[key]));
      case "Map": case "Set": return equalUnordered(a, b);
      case "TypedArray": return strict ? go.compare(a, b) === 0 : a.length === b.length && a.every((n, i) => n === b[i]);
      case "ArrayBuffer": case "SharedArrayBuffer": case "DataView": return go.compare(a, b) === 0;
      case "Promise": return false;
    }
    // These keep their state in private fields.
    switch (tagOf(a)) {
      case "[object URL]": return a.href === b.href;
      case "[object KeyObject]": return a.equals(b);
      case "[object Blob]": case "[object File]": return a.size === b.size && a.type === b.type;
    }
    return !(a instanceof WeakMap || a instanceof WeakSet);
  }

  return equal(actual, expected);
}
