// util.inspect. Unlike the console it has options, and calls an object's own way to show itself.
import go from "#go";
import {layOut} from "#inspect-layout";

const custom = Symbol.for("nodejs.util.inspect.custom");

export function inspect(value, options = undefined, depth = undefined, colors = undefined) {
  if (typeof options !== "object") options = {showHidden: options ?? false, ...depth !== undefined && {depth}, colors};
  const context = {...inspect.defaultOptions, ...options, open: [], targets: [], indent: 0, lastLevel: 0};
  context.depth = context.depth === undefined ? inspect.defaultOptions.depth : context.depth ?? Infinity;
  context.stylize ??= context.colors ? colored : text => text;
  return show(context, value, 0);
}

Object.assign(inspect, {
  custom,
  defaultOptions: {
    showHidden: false, depth: 2, colors: false, customInspect: true, maxArrayLength: 100, maxStringLength: 10000,
    breakLength: 80, compact: 3, sorted: false, getters: false,
  },
  styles: {
    special: "cyan", number: "yellow", bigint: "yellow", boolean: "yellow", undefined: "grey", null: "bold",
    string: "green", symbol: "green", date: "magenta", regexp: "red", module: "underline",
  },
  colors: {
    reset: [0, 0], bold: [1, 22], dim: [2, 22], italic: [3, 23], underline: [4, 24], blink: [5, 25], inverse: [7, 27],
    hidden: [8, 28], strikethrough: [9, 29], gray: [90, 39], grey: [90, 39],
  },
});

["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"].forEach((name, i) => {
  const background = "bg" + name[0].toUpperCase() + name.slice(1);
  Object.assign(inspect.colors, {[name]: [30 + i, 39], [background]: [40 + i, 49], [name + "Bright"]: [90 + i, 39], [background + "Bright"]: [100 + i, 49]});
});

function colored(text, style) {
  const color = inspect.colors[inspect.styles[style]];
  return color ? `\x1b[${color[0]}m${text}\x1b[${color[1]}m` : text;
}

const plural = (n, noun) => `${n} ${noun}${n === 1 ? "" : "s"}`;
const escapes = {"\b": "\\b", "\t": "\\t", "\n": "\\n", "\f": "\\f", "\r": "\\r", "\\": "\\\\"};

function quote(text) {
  const mark = !text.includes("'") ? "'" : !text.includes('"') ? '"' : !text.includes("`") && !text.includes("${") ? "`" : "'";
  const hex = char => char.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0");
  const body = text.replace(/[\0-\x1f\x7f-\x9f\\\ud800-\udfff]/gu, char => escapes[char] ?? (char > "\xff" ? "\\u" : "\\x") + hex(char));
  return mark + body.replaceAll(mark, "\\" + mark) + mark;
}

function showPrimitive(context, value) {
  if (typeof value !== "string") return context.stylize(go.inspect(value, 0), value === null ? "null" : typeof value);
  const more = value.length - (context.maxStringLength ?? Infinity), text = more > 0 ? value.slice(0, -more || 0) : value;
  const lines = context.compact !== true && text.length > 16 && text.length > context.breakLength - context.indent - 4 ? text.split(/(?<=\n)/) : [text];
  return lines.map(line => context.stylize(quote(line), "string")).join(" +\n" + " ".repeat(context.indent + 2)) +
    (more > 0 ? `... ${plural(more, "more character")}` : "");
}

const indented = (context, text) => text.replaceAll("\n", "\n" + " ".repeat(context.indent));

function show(context, value, level) {
  if (Object(value) !== value) return showPrimitive(context, value);
  const kind = go.kindOf(value), depth = context.depth - level;
  if (context.customInspect && kind !== "Proxy" && typeof value[custom] === "function" && value[custom] !== inspect && value.constructor?.prototype !== value) {
    const {open, targets, indent, lastLevel, ...options} = context;
    const shown = value[custom](depth, {...options, depth}, inspect);
    if (shown !== value) return typeof shown === "string" ? indented(context, shown) : show(context, shown, level);
  }
  // Only the console can see into these.
  if (["Proxy", "Promise", "other", "ArrayBuffer", "SharedArrayBuffer", "DataView", "Module"].includes(kind)) {
    return indented(context, go.inspect(value, Math.max(Math.min(Math.floor(depth), 100), -1)));
  }
  if (context.open.includes(value)) {
    if (!context.targets.includes(value)) context.targets.push(value);
    return context.stylize(`[Circular *${context.targets.indexOf(value) + 1}]`, "special");
  }
  return showObject(context, value, kind, level);
}

function constructorName(object) {
  for (let holder = object; holder !== null; holder = Object.getPrototypeOf(holder)) {
    const maker = Object.getOwnPropertyDescriptor(holder, "constructor")?.value;
    if (typeof maker === "function" && maker.name !== "" && Object.prototype.isPrototypeOf.call(maker.prototype ?? {}, object)) return `${maker.name}`;
  }
  return null;
}

function functionText(value, name) {
  if (!/^class\b[^(]*\{/.test(Function.prototype.toString.call(value))) {
    return `[${value[Symbol.toStringTag] ?? "Function"}${name === null ? " (null prototype)" : ""}${value.name ? ": " + value.name : " (anonymous)"}]`;
  }
  const parent = Object.getPrototypeOf(value)?.name;
  return `[class ${Object.hasOwn(value, "name") && value.name || "(anonymous)"}${parent ? " extends " + parent : ""}]`;
}

// baseOf returns the text of an object that is shown as more than its entries.
function baseOf(context, value, kind, name) {
  const prefix = name === kind ? "" : name + " ";
  switch (kind) {
    case "Function": return context.stylize(functionText(value, name), "special");
    case "RegExp": return context.stylize(prefix + RegExp.prototype.toString.call(value), "regexp");
    case "Date": return context.stylize(prefix + (Date.prototype.toJSON.call(value) ?? "Invalid Date"), "date");
    case "Boxed": return context.stylize(`[${name}: ${inspect(value.valueOf())}]`, typeof value.valueOf());
    case "Error": {
      const text = `${value.stack || Error.prototype.toString.call(value)}`;
      return indented(context, text.includes("\n    at ") ? text : `[${text}]`);
    }
  }
  return "";
}

function keysOf(context, value, kind) {
  if (kind === "TypedArray") return [];
  const isListed = kind === "Array" || kind === "Arguments" || kind === "Boxed";
  const keys = Reflect.ownKeys(value).filter(key => {
    if (isListed && typeof key === "string" && /^(0|[1-9]\d*)$/.test(key)) return false;
    if (kind === "Error" && (key === "cause" || key === "errors")) return true;
    if (kind === "Error" && (key === "name" || key === "message" || key === "stack")) return !`${value.stack}`.includes(value[key]);
    return context.showHidden || Object.prototype.propertyIsEnumerable.call(value, key);
  });
  return keys;
}

function showObject(context, value, kind, level) {
  const name = constructorName(value), tag = value[Symbol.toStringTag], keys = keysOf(context, value, kind);
  const isList = kind === "Array" || kind === "TypedArray" || kind === "Arguments", base = baseOf(context, value, kind, name);
  const count = isList ? value.length : kind === "Map" || kind === "Set" ? value.size : undefined, size = count === undefined ? "" : `(${count})`;
  const label = (name === null ? `[${kind}${size}: null prototype]` : name + size) + (typeof tag === "string" && tag !== "" && tag !== name ? ` [${tag}]` : "");
  const isPlain = base !== "" || label === "Object" || label === "Array" + size;
  const opening = (kind === "Arguments" ? "[Arguments] " : isPlain ? "" : label + " ") + (isList ? "[" : "{"), closing = isList ? "]" : "}";
  if (keys.length === 0 && !count) return base || opening + closing;
  if (level > context.depth) return context.stylize(name === null ? label : `[${label.replace(size, "")}]`, "special");

  context.open.push(value);
  context.lastLevel = level;
  const inner = item => {
    context.indent += 2;
    const text = show(context, item, level + 1);
    context.indent -= 2;
    return text;
  };
  const entries = isList ? showItems(context, value, inner) : count ? showMembers(context, value, kind, inner) : [];
  const properties = keys.map(key => showProperty(context, value, key, inner));
  if (context.sorted) [isList ? [] : entries, properties].forEach(list => list.sort(context.sorted === true ? undefined : context.sorted));
  context.open.pop();

  const target = context.targets.indexOf(value) + 1;
  const head = [target && context.stylize(`<ref *${target}>`, "special"), base, opening].filter(Boolean).join(" ");
  return layOut(context, head, [...entries, ...properties], closing, level, isList ? value : undefined);
}

function showItems(context, list, inner) {
  const entries = [], most = context.maxArrayLength ?? Infinity;
  let i = 0, present;
  while (i < list.length && entries.length < most) {
    if (Object.hasOwn(list, i)) {
      entries.push(showValue(context, list, i++, inner));
      continue;
    }
    present ??= Object.keys(list).map(Number);
    const next = present.find(index => index > i) ?? list.length;
    entries.push(context.stylize(`<${plural(next - i, "empty item")}>`, "undefined"));
    i = next;
  }
  return i < list.length ? [...entries, `... ${plural(list.length - i, "more item")}`] : entries;
}

function showMembers(context, collection, kind, inner) {
  const entries = [];
  for (const [key, value] of (kind === "Map" ? Map : Set).prototype.entries.call(collection)) {
    if (entries.length >= (context.maxArrayLength ?? Infinity)) return [...entries, `... ${plural(collection.size - entries.length, "more item")}`];
    entries.push(kind === "Map" ? `${inner(key)} => ${inner(value)}` : inner(key));
  }
  return entries;
}

function showValue(context, object, key, inner) {
  const {value, get, set} = Object.getOwnPropertyDescriptor(object, key) ?? {};
  if (!get && !set) return inner(value);
  const label = [get && "Getter", set && "Setter"].filter(Boolean).join("/");
  return get && context.getters ? `[${label}: ${inner(object[key])}]` : context.stylize(`[${label}]`, "special");
}

function showProperty(context, object, key, inner) {
  let name = typeof key === "symbol" ? context.stylize(key.toString(), "symbol") : key;
  if (!Object.prototype.propertyIsEnumerable.call(object, key)) name = `[${name}]`;
  else if (key === "__proto__") name = "['__proto__']";
  else if (typeof key === "string" && !/^[a-zA-Z_]\w*$/.test(key)) name = context.stylize(quote(key), "string");
  return `${name}: ${showValue(context, object, key, inner)}`;
}
