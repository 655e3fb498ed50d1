// V8's API for stacks: Error.prepareStackTrace, and util.getCallSites.
import go from "#go";
import {checkInteger} from "#errors";

// The library's own files have the prefix that packages know to skip.
const fileOf = (file, isModule) => file === "" ? undefined : file.startsWith("#") ? "node:internal/" + file.slice(1) : (isModule ? "file:///" : "/") + file.replace(/^\//, "");

class CallSite {
  #name; #file; #line; #column; #isAsync;

  constructor([name, file, line, column, isModule, isAsync]) {
    [this.#name, this.#file, this.#line, this.#column, this.#isAsync] = [name || null, fileOf(file, isModule), line, column, isAsync];
  }

  getFunctionName() { return this.#name; }
  getFileName() { return this.#file; }
  getScriptNameOrSourceURL() { return this.#file; }
  getLineNumber() { return this.#line; }
  getColumnNumber() { return this.#column; }
  isAsync() { return this.#isAsync; }
  // A frame does not keep its receiver or its function.
  getThis() {}
  getFunction() {}
  getEvalOrigin() {}
  getTypeName() { return null; }
  getMethodName() { return null; }
  getPromiseIndex() { return null; }
  isToplevel() { return true; }
  isEval() { return false; }
  isNative() { return false; }
  isConstructor() { return false; }
  isPromiseAll() { return false; }

  toString() {
    const place = `${this.#file ?? "<anonymous>"}:${this.#line}:${this.#column}`;
    return (this.#isAsync ? "async " : "") + (this.#name ? `${this.#name} (${place})` : place);
  }
}

let isPreparing = false;

// An error that the hook itself makes has the usual stack.
export function prepareStack(hook, error, frames) {
  if (isPreparing) return;
  isPreparing = true;
  try {
    const value = hook.call(Error, error, frames.map(frame => new CallSite(frame)));
    Object.defineProperty(error, "stack", {value, writable: true, configurable: true});
  } finally {
    isPreparing = false;
  }
}

export function getCallSites(count = 10) {
  if (typeof count === "object") count = 10;
  return go.frames(checkInteger(count, "frameCount", 1, 200) + 1).slice(1).map(([functionName, file, lineNumber, column, isModule]) =>
    ({__proto__: null, functionName, scriptId: "0", scriptName: fileOf(file, isModule) ?? "", lineNumber, column, columnNumber: column}));
}
