// process. It describes the same imaginary machine everywhere.
import go from "#go";
import {checkInteger, checkString, unsupported} from "#errors";
import EventEmitter from "#events";
import {nextTick} from "#tick";

const version = "24.0.0";

const variables = {};
for (let list = go.env(), i = 0; i < list.length; i += 2) {
  Object.defineProperty(variables, list[i], {value: list[i + 1], writable: true, enumerable: true, configurable: true});
}

let exitCode;

function hrtime(since = [0, 0]) {
  const ns = Math.round(performance.now() * 1e6) - since[0] * 1e9 - since[1];
  return [Math.floor(ns / 1e9), ns % 1e9];
}

hrtime.bigint = () => BigInt(Math.round(performance.now() * 1e6));

const memory = () => ({rss: 0, heapTotal: 0, heapUsed: 0, external: 0, arrayBuffers: 0});
const refuse = name => () => { throw unsupported("process." + name); };

const process = Object.create(Object.create(EventEmitter.prototype, {[Symbol.toStringTag]: {value: "process"}}));
EventEmitter.call(process);

export default Object.assign(process, {
  title: "pith",
  version: "v" + version,
  versions: {node: version},
  release: {name: "node"},
  platform: "linux",
  arch: "x64",
  pid: 1,
  ppid: 0,
  argv: ["/pith", go.mainFile()].filter(Boolean),
  argv0: "pith",
  execPath: "/pith",
  execArgv: [],
  features: {require_module: true, typescript: "transform"},
  config: {variables: {}},
  env: new Proxy(variables, {set: (target, name, value) => Reflect.set(target, name, `${value}`)}),
  cwd: () => "/",
  umask: () => 0o22,
  uptime: () => performance.now() / 1000,
  hrtime,
  memoryUsage: Object.assign(memory, {rss: () => 0}),
  cpuUsage: () => ({user: 0, system: 0}),
  nextTick,
  chdir: refuse("chdir"),
  kill: refuse("kill"),
  abort: refuse("abort"),
  binding: refuse("binding"),
  dlopen: refuse("dlopen"),
  getBuiltinModule: name => go.builtin(checkString(name, "id")),
  setSourceMapsEnabled() {},
  exit(code = exitCode) {
    process.exitCode = code;
    if (!process._exiting) {
      process._exiting = true;
      process.emit("exit", exitCode ?? 0);
    }
    go.exit(exitCode ?? 0);
  },
  emitWarning(warning, type = undefined, code = undefined) {
    if (typeof type === "object" && type !== null) ({type, code} = type);
    if (typeof warning === "string") {
      warning = Object.assign(new Error(warning), {name: typeof type === "string" ? type : "Warning"}, typeof code === "string" && {code});
    }
    if (warning.name === "DeprecationWarning" && process.noDeprecation) return;
    nextTick(() => {
      process.emit("warning", warning);
      globalThis.console?.warn(`${warning.code ? `[${warning.code}] ` : ""}${warning.name}: ${warning.message}`);
    });
  },
});

Object.defineProperty(process, "exitCode", {
  enumerable: true,
  get: () => exitCode,
  set(code) {
    exitCode = code == null ? undefined : checkInteger(typeof code === "string" ? +code : code, "code", -(2 ** 31), 2 ** 31 - 1);
    go.setExitCode(exitCode ?? 0);
  },
});

// The standard streams are made when first used, since few programs need node:stream.
["stdin", "stdout", "stderr"].forEach((name, fd) => {
  let stream;
  Object.defineProperty(process, name, {
    enumerable: true,
    configurable: true,
    get: () => stream ??= fd === 0 ? new (go.builtin("tty").ReadStream)(fd) : new (go.builtin("tty").WriteStream)(fd),
  });
});
