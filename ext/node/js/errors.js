// Errors with the codes of Node.js, and the checks of arguments that throw them.
import go from "#go";

export function coded(Class, code, message, more = undefined) {
  const error = new Class(message);
  Error.captureStackTrace(error, coded);
  return Object.assign(error, {code}, more);
}

function received(value) {
  if (value == null) return `${value}`;
  if (typeof value === "function") return `function ${value.name}`;
  if (typeof value === "object") return `an instance of ${value.constructor?.name ?? "Object"}`;
  return `type ${typeof value} (${go.inspect(typeof value === "string" && value.length > 28 ? value.slice(0, 25) + "..." : value, 0)})`;
}

const subject = name => `The "${name}" ${name.includes(".") ? "property" : "argument"}`;

export const wrongType = (name, want, value) =>
  coded(TypeError, "ERR_INVALID_ARG_TYPE", `${subject(name)} must be ${want}. Received ${received(value)}`);

export const wrongValue = (name, value, reason = "is invalid") =>
  coded(TypeError, "ERR_INVALID_ARG_VALUE", `The argument '${name}' ${reason}. Received ${go.inspect(value, 0)}`);

export const outOfRange = (name, range, value) =>
  coded(RangeError, "ERR_OUT_OF_RANGE", `The value of "${name}" is out of range. It must be ${range}. Received ${go.inspect(value, 0)}`);

export const unsupported = what => coded(Error, "ERR_NOT_SUPPORTED", `${what} is not supported`);

export const aborted = signal =>
  Object.assign(new Error("The operation was aborted", signal && {cause: signal.reason}), {code: "ABORT_ERR", name: "AbortError"});

export function checkType(value, name, type) {
  if (typeof value !== type) throw wrongType(name, `of type ${type}`, value);
  return value;
}

export const checkString = (value, name) => checkType(value, name, "string");
export const checkFunction = (value, name) => checkType(value, name, "function");

export function checkInteger(value, name, min = 0, max = Number.MAX_SAFE_INTEGER) {
  if (!Number.isInteger(checkType(value, name, "number"))) throw outOfRange(name, "an integer", value);
  if (value < min || value > max) throw outOfRange(name, `>= ${min} && <= ${max}`, value);
  return value;
}
