import {Buffer} from "#buffer-class";

function unescape(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return `${text}`.replace(/(%[\da-f]{2})+/gi, run => Buffer.from(run.replaceAll("%", ""), "hex").toString());
  }
}

const escape = text => encodeURIComponent(text);

const textOf = value => typeof value === "string" || typeof value === "bigint" || typeof value === "boolean" || Number.isFinite(value) ? `${value}` : "";

function stringify(object, separator, equals, options) {
  const encode = options?.encodeURIComponent ?? querystring.escape;
  if (typeof object !== "object" || object === null) return "";
  return Object.entries(object)
    .flatMap(([name, values]) => (Array.isArray(values) ? values : [values]).map(value => encode(name) + (equals || "=") + encode(textOf(value))))
    .join(separator || "&");
}

function parse(text, separator, equals, options) {
  const object = {__proto__: null}, custom = options?.decodeURIComponent, most = options?.maxKeys ?? 1000;
  if (typeof text !== "string") return object;
  const decode = part => custom ? custom(part.replaceAll("+", "%20")) : querystring.unescape(part.replaceAll("+", " "));
  equals ||= "=";
  for (const pair of text.split(separator || "&", most > 0 && most < Infinity ? most : undefined)) {
    if (pair === "") continue;
    const at = pair.indexOf(equals), name = decode(at < 0 ? pair : pair.slice(0, at)), value = at < 0 ? "" : decode(pair.slice(at + equals.length));
    if (!(name in object)) object[name] = value;
    else if (Array.isArray(object[name])) object[name].push(value);
    else object[name] = [object[name], value];
  }
  return object;
}

const querystring = {escape, unescape, stringify, parse, encode: stringify, decode: parse};

export default querystring;
