// Paths are POSIX's on every machine, and the working directory is the root.
import go from "#go";
import {checkString, wrongType} from "#errors";

function segmentsOf(path, isRooted) {
  const kept = [];
  for (const segment of path.split("/")) {
    if (segment === "" || segment === ".") continue;
    if (segment !== "..") kept.push(segment);
    else if (kept.length > 0 && kept.at(-1) !== "..") kept.pop();
    else if (!isRooted) kept.push(segment);
  }
  return kept;
}

const isAbsolute = path => checkString(path, "path").startsWith("/");

function normalize(path) {
  const isRooted = isAbsolute(path), body = segmentsOf(path, isRooted).join("/") || (isRooted ? "" : ".");
  return (isRooted ? "/" : "") + body + (body !== "" && path.endsWith("/") ? "/" : "");
}

function resolve(...paths) {
  let whole = "";
  for (let i = paths.length - 1; i >= 0 && !whole.startsWith("/"); i--) {
    if (checkString(paths[i], `paths[${i}]`) !== "") whole = `${paths[i]}/${whole}`;
  }
  return "/" + segmentsOf(whole, true).join("/");
}

const join = (...paths) => normalize(paths.filter(path => checkString(path, "path") !== "").join("/"));

function relative(from, to) {
  const a = segmentsOf(checkString(from, "from"), true), b = segmentsOf(checkString(to, "to"), true);
  let shared = 0;
  while (shared < a.length && a[shared] === b[shared]) shared++;
  return [...a.slice(shared).fill(".."), ...b.slice(shared)].join("/");
}

// split returns what precedes the last segment, and that segment.
function split(path) {
  let end = checkString(path, "path").length;
  while (end > 0 && path[end - 1] === "/") end--;
  const start = end === 0 ? 0 : path.lastIndexOf("/", end - 1) + 1;
  return [path.slice(0, start), path.slice(start, end)];
}

function dirname(path) {
  const [before] = split(path);
  return before === "//" ? before : before.slice(0, -1) || (isAbsolute(path) ? "/" : ".");
}

function basename(path, suffix = "") {
  const [, base] = split(path);
  if (checkString(suffix, "suffix") === path) return "";
  return suffix !== "" && base !== suffix && base.endsWith(suffix) ? base.slice(0, -suffix.length) : base;
}

function extname(path) {
  const [, base] = split(path), dot = base.lastIndexOf(".");
  return dot <= 0 || base === ".." ? "" : base.slice(dot);
}

function parse(path) {
  const [before, base] = split(path), ext = extname(path), root = isAbsolute(path) ? "/" : "";
  return {root, dir: before.slice(0, -1) || root, base, ext, name: base.slice(0, base.length - ext.length)};
}

function format(parts) {
  if (typeof parts !== "object" || parts === null) throw wrongType("pathObject", "of type object", parts);
  const {root, name, ext} = parts, dir = parts.dir || root;
  const base = parts.base || `${name || ""}${ext && !ext.startsWith(".") ? "." : ""}${ext || ""}`;
  return !dir ? base : dir === root ? dir + base : `${dir}/${base}`;
}

const path = {
  resolve, normalize, isAbsolute, join, relative, dirname, basename, extname, format, parse,
  toNamespacedPath: path => path,
  sep: "/",
  delimiter: ":",
  get posix() { return path; },
  get win32() { return go.builtin("path/win32"); },
};

export default path;
