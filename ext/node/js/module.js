import go from "#go";
import {wrongValue} from "#errors";
import {Module, requireFrom} from "#require";

const builtinModules = go.builtinNames();

export default Object.assign(Module, {
  Module,
  builtinModules,
  globalPaths: [],
  isBuiltin: name => typeof name === "string" && (builtinModules.includes(name) || builtinModules.includes(name.replace(/^node:/, ""))),
  createRequire(filename) {
    let file = `${filename}`;
    if (file.startsWith("file:")) file = decodeURIComponent(new URL(file).pathname);
    if (!file.startsWith("/")) throw wrongValue("filename", filename, "must be a file URL object, file URL string, or absolute path string");
    return requireFrom(file.endsWith("/") ? file + "index.js" : file);
  },
  // Source maps are always on, and compiled code is never stored.
  findSourceMap() {},
  enableCompileCache: () => ({status: 3}),
});
