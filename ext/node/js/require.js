// CommonJS: require, and the module objects. Go finds and compiles the files.
import go from "#go";
import {checkString, coded, wrongValue} from "#errors";

const folderOf = file => file.slice(0, file.lastIndexOf("/")) || "/";

export function Module(id = "", parent = undefined) {
  this.id = id;
  this.path = folderOf(id);
  this.exports = {};
  this.filename = null;
  this.loaded = false;
  this.children = [];
  this.paths = [];
  Object.defineProperty(this, "parent", {value: parent, writable: true, configurable: true});
  parent?.children?.push(this);
}

Module._cache = {__proto__: null};

Module._extensions = {
  __proto__: null,
  ".js"(module, file) {
    const code = go.compile(file);
    if (typeof code !== "function") module.exports = exportsOf(code);
    else code.call(module.exports, module.exports, requireOf(module), module, file, folderOf(file));
  },
  ".json"(module, file) { module.exports = go.json(file); },
};

Module._nodeModulePaths = folder => {
  const paths = [];
  for (; folder !== "/"; folder = folderOf(folder)) {
    if (!folder.endsWith("/node_modules")) paths.push(folder + "/node_modules");
  }
  return [...paths, "/node_modules"];
};

const marked = new WeakMap();

// exportsOf is what require gives for an ES module. One with a default export is marked
// as compilers mark theirs, so that their output finds that export.
function exportsOf(namespace) {
  if ("module.exports" in namespace) return namespace["module.exports"];
  if (!("default" in namespace) || "__esModule" in namespace) return namespace;
  let view = marked.get(namespace);
  if (view === undefined) {
    marked.set(namespace, view = Object.create(null, {[Symbol.toStringTag]: {value: "Module"}}));
    for (const name of [...Reflect.ownKeys(namespace).filter(key => typeof key === "string"), "__esModule"].sort()) {
      Object.defineProperty(view, name, {enumerable: true, get: () => name === "__esModule" || namespace[name]});
    }
  }
  return view;
}

// unplaced is the last failure to resolve, until require has placed it at its caller.
let unplaced;

Module._resolveFilename = (request, parent, isMain, options) => {
  const importers = options?.paths?.map(folder => folder + "/index.js") ?? [parent?.filename ?? ""];
  let missing;
  for (const importer of importers) {
    try {
      const file = go.resolve(request, importer);
      return file === "node:" + request ? request : file;
    } catch (error) {
      unplaced = error;
      if (error?.code !== "MODULE_NOT_FOUND") throw error;
      missing ??= error;
    }
  }
  throw missing ?? coded(Error, "MODULE_NOT_FOUND", `Cannot find module '${request}'`);
};

// resolved remembers the file of each request from each folder, for a require in a function that is often called.
const resolved = new Map();

Module._load = (request, parent) => {
  const importer = parent?.filename ?? "", key = `${folderOf(importer)}\0${request}`;
  const known = Module._cache[resolved.get(key)];
  if (known !== undefined) return known.exports;
  const provided = go.provided(request, importer);
  if (typeof provided !== "string") return exportsOf(provided);
  const file = Module._resolveFilename(provided, parent, false);
  if (!file.startsWith("/")) return go.builtin(file);
  resolved.set(key, file);
  return loadFile(file, parent);
};

let main;

export function loadFile(file, parent = undefined) {
  let module = Module._cache[file];
  if (module !== undefined) return module.exports;
  module = Module._cache[file] = new Module(file, parent);
  if (main === undefined && file === go.mainFile()) main = Object.assign(module, {id: "."});
  try {
    module.load(file);
  } finally {
    // A module that threw is run again by the next require.
    if (!module.loaded) {
      delete Module._cache[file];
      if (parent?.children?.at(-1) === module) parent.children.pop();
    }
  }
  return module.exports;
}

Module.prototype.load = function (file) {
  this.filename = file;
  this.paths = Module._nodeModulePaths(folderOf(file));
  (Module._extensions[file.slice(file.lastIndexOf("."))] ?? Module._extensions[".js"])(this, file);
  this.loaded = true;
};

Module.prototype.require = function (request) {
  if (checkString(request, "id") === "") throw wrongValue("id", request, "must be a non-empty string");
  return Module._load(request, this);
};

function requireOf(module) {
  const require = request => {
    try {
      return module.require(request);
    } catch (error) {
      if (error === unplaced && error instanceof Error) Error.captureStackTrace(error, require);
      unplaced = undefined;
      throw error;
    }
  };
  require.resolve = (request, options) => Module._resolveFilename(checkString(request, "request"), module, false, options);
  require.resolve.paths = request =>
    go.builtin(request) ? null : request.startsWith(".") ? [module.path] : Module._nodeModulePaths(module.path);
  require.main = main;
  require.extensions = Module._extensions;
  require.cache = Module._cache;
  return require;
}

export const requireFrom = file => requireOf(Object.assign(new Module(file), {filename: file}));

// defineVariable makes a global that is the variable of CommonJS to TypeScript that would be built to that, and otherwise undefined.
export function defineVariable(name) {
  if (name in globalThis) return;
  const valueIn = {require: requireForScript, __dirname: folderOf, __filename: file => file}[name];
  Object.defineProperty(globalThis, name, {
    configurable: true,
    get() {
      const file = go.callerFile();
      return file && valueIn(file);
    },
    set(value) { Object.defineProperty(globalThis, name, {value, writable: true, enumerable: true}); },
  });
}

const ofScripts = new Map();

export function requireForScript(file) {
  if (!ofScripts.has(file)) ofScripts.set(file, requireFrom(file.endsWith("/") ? file + "<eval>" : file));
  return ofScripts.get(file);
}
