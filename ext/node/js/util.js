import {deepEqual} from "#deep-equal";
import {checkFunction, checkString, coded, wrongType, wrongValue} from "#errors";
import {inspect} from "#inspect";
import {nextTick} from "#tick";

export {inspect};
export {getCallSites} from "#call-site";
export {parseArgs, parseEnv} from "#util-parse";
export {default as types} from "#util-types";

export const {TextEncoder, TextDecoder} = globalThis;
export const isArray = Array.isArray;
export const isDeepStrictEqual = (a, b) => deepEqual(a, b, true);
export const toUSVString = text => `${text}`.toWellFormed();
export const _extend = (target, source) => Object.assign(target, source);

function hasOwnText(object) {
  if (typeof object[Symbol.toPrimitive] === "function" && !(object instanceof Date)) return true;
  return typeof object.toString === "function" && !Function.prototype.toString.call(object.toString).includes("[native code]");
}

function json(value) {
  try {
    return JSON.stringify(value);
  } catch (error) {
    if (/circular|cycl/i.test(error.message)) return "[Circular]";
    throw error;
  }
}

function substitute(verb, value, options) {
  const number = convert => inspect(typeof value === "symbol" ? NaN : typeof value === "bigint" && verb !== "f" ? value : convert(value));
  switch (verb) {
    case "s":
      if (typeof value === "number" || typeof value === "bigint") return inspect(value);
      return typeof value === "object" && value !== null && !hasOwnText(value) ? inspect(value, {...options, depth: 0, colors: false}) : String(value);
    case "d": return number(Number);
    case "i": return number(parseInt);
    case "f": return number(parseFloat);
    case "j": return json(value);
    case "o": return inspect(value, {...options, showHidden: true, depth: 4});
    case "O": return inspect(value, options);
    default: return "";
  }
}

export function formatWithOptions(options, ...args) {
  const parts = [];
  if (typeof args[0] === "string" && args.length > 1) {
    parts.push(args.shift().replace(/%([sdifjoOc%])/g, (whole, verb) => verb === "%" ? verb : args.length > 0 ? substitute(verb, args.shift(), options) : whole));
  }
  return [...parts, ...args.map(value => typeof value === "string" ? value : inspect(value, options))].join(" ");
}

export const format = (...args) => formatWithOptions({}, ...args);

export function inherits(Child, Parent) {
  if (Child == null) throw wrongType("ctor", "of type function", Child);
  if (Parent?.prototype === undefined) throw wrongType("superCtor", "of type function", Parent);
  Object.defineProperty(Child, "super_", {value: Parent, writable: true, configurable: true});
  Object.setPrototypeOf(Child.prototype, Parent.prototype);
}

export function promisify(original) {
  const own = checkFunction(original, "original")[promisify.custom];
  if (own) return checkFunction(own, "util.promisify.custom");
  function promised(...args) {
    return new Promise((resolve, reject) => original.call(this, ...args, (error, value) => error ? reject(error) : resolve(value)));
  }
  Object.defineProperty(promised, promisify.custom, {value: promised, configurable: true});
  return Object.defineProperties(promised, {name: {value: original.name}, length: {value: original.length}});
}

promisify.custom = Symbol.for("nodejs.util.promisify.custom");

export function callbackify(original) {
  checkFunction(original, "original");
  return function (...args) {
    const callback = checkFunction(args.pop(), "last argument").bind(this);
    original.apply(this, args).then(value => nextTick(callback, null, value),
      reason => nextTick(callback, reason || coded(Error, "ERR_FALSY_VALUE_REJECTION", "Promise was rejected with falsy value", {reason})));
  };
}

export function deprecate(original, message, code = undefined) {
  let warned = false;
  function deprecated(...args) {
    if (!warned) process.emitWarning(message, "DeprecationWarning", code);
    warned = true;
    return new.target ? Reflect.construct(original, args, new.target) : original.apply(this, args);
  }
  if (original.prototype) deprecated.prototype = original.prototype;
  return Object.setPrototypeOf(deprecated, original);
}

export function debuglog(section) {
  const matches = pattern => new RegExp(`^${pattern.split("*").map(RegExp.escape).join(".*")}$`, "i").test(section);
  const enabled = process.env.NODE_DEBUG?.split(/[,\s]+/).some(matches) ?? false;
  return Object.assign((...args) => void (enabled && process.stderr.write(`${section.toUpperCase()} ${process.pid}: ${format(...args)}\n`)), {enabled});
}

export {debuglog as debug};

export const stripVTControlCharacters = text =>
  checkString(text, "str").replace(/\x1b][^\x07\x1b\x9c]*(\x07|\x1b\\|\x9c)|(\x1b\[|\x9b)[\d;?]*[@-~]/g, "");

// No stream is a terminal, so text is styled only for one who asks not to check that.
export function styleText(styles, text, {validateStream = true} = {}) {
  const colors = [styles].flat().filter(style => style !== "none").map(style => {
    if (!Object.hasOwn(inspect.colors, style)) throw wrongValue("format", style);
    return inspect.colors[style];
  });
  checkString(text, "text");
  return validateStream ? text : colors.reduceRight((inner, [on, off]) => `\x1b[${on}m${inner}\x1b[${off}m`, text);
}

export const aborted = signal => new Promise(resolve => signal.aborted ? resolve() : signal.addEventListener("abort", resolve, {once: true}));
