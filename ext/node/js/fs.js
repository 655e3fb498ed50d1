// Reading the files that the host has given. The root is the working directory.
import go from "#go";
import {toBuffer} from "#buffer-class";
import {coded} from "#errors";
import {adopt, close, fileOf, read, readRest, write} from "#fs-descriptors";
import path from "#path";
import {withCallback} from "#tick";

const reasons = {
  ENOENT: [2, "no such file or directory"], EIO: [5, "i/o error"], EACCES: [13, "permission denied"], ENOTDIR: [20, "not a directory"],
  EISDIR: [21, "illegal operation on a directory"], EROFS: [30, "read-only file system"], ELOOP: [40, "too many symbolic links encountered"],
};

const pathOf = file => typeof file === "string" ? file : file?.href ? go.builtin("url").fileURLToPath(file) : toBuffer(file, undefined, "path").toString();
const failure = (code, syscall, path) => coded(Error, code, `${code}: ${reasons[code][1]}, ${syscall} '${path}'`, {errno: -reasons[code][0], syscall, path});

function ask(operation, syscall, file) {
  const result = operation(file = pathOf(file));
  if (typeof result === "string" || file === "") throw failure(file === "" ? "ENOENT" : result, syscall, file);
  return result;
}

const constants = {
  F_OK: 0, R_OK: 4, W_OK: 2, X_OK: 1, O_RDONLY: 0, O_WRONLY: 1, O_RDWR: 2, O_CREAT: 64, O_EXCL: 128, O_TRUNC: 512, O_APPEND: 1024,
  S_IFMT: 0o170000, S_IFREG: 0o100000, S_IFDIR: 0o40000, S_IFLNK: 0o120000,
};

class Entry {
  #type;

  constructor(mode, fields) {
    this.#type = mode & constants.S_IFMT;
    Object.assign(this, fields);
  }

  isFile() { return this.#type === constants.S_IFREG; }
  isDirectory() { return this.#type === constants.S_IFDIR; }
  isSymbolicLink() { return this.#type === constants.S_IFLNK; }
  isBlockDevice() { return false; }
  isCharacterDevice() { return false; }
  isFIFO() { return false; }
  isSocket() { return false; }
}

class Stats extends Entry {}
class Dirent extends Entry {}

const statBy = syscall => (file, options) => {
  if (options?.throwIfNoEntry === false && go[syscall](pathOf(file)) === "ENOENT") return undefined;
  const [mode, size, ms] = ask(go[syscall], syscall, file), stats = new Stats(mode, {dev: 0, ino: 0, mode, nlink: 1, uid: 0, gid: 0, size});
  for (const time of ["atime", "mtime", "ctime", "birthtime"]) Object.assign(stats, {[time + "Ms"]: ms, [time]: new Date(ms)});
  if (options?.bigint) for (const name of Object.keys(stats)) if (typeof stats[name] === "number") stats[name] = BigInt(stats[name]);
  return stats;
};

const operations = {
  stat: statBy("stat"),
  lstat: statBy("lstat"),
  realpath: file => ask(go.realPath, "realpath", file)[0],
  access(file, mode = 0) {
    ask(go.stat, "access", file);
    if (mode & constants.W_OK) throw failure("EROFS", "access", pathOf(file));
  },
  readFile(file, options) {
    checkFlags(file, options?.flag);
    const bytes = typeof file === "number" ? readRest(file) : toBuffer(ask(go.readFile, "open", file));
    const encoding = typeof options === "string" ? options : options?.encoding;
    return encoding ? bytes.toString(encoding) : bytes;
  },
  readdir(folder, options) {
    const found = [], folders = [""];
    for (const inner of folders) {
      const parentPath = inner ? path.join(pathOf(folder), inner) : pathOf(folder), list = ask(go.readFolder, "scandir", parentPath);
      for (let i = 0; i < list.length; i += 2) {
        const entry = new Dirent(list[i + 1], {name: list[i], parentPath}), name = path.join(inner, entry.name);
        found.push(options?.withFileTypes ? entry : name);
        if (options?.recursive && entry.isDirectory()) folders.push(name);
      }
    }
    return found;
  },
};

function checkFlags(file, flags) {
  if (flags && flags !== "r" && flags !== "rs" && typeof file !== "number") throw failure("EROFS", "open", pathOf(file));
}

function open(file, flags) {
  checkFlags(file, flags);
  return adopt(file, operations.readFile(pathOf(file)));
}

const fstat = fd => fd <= 2 ? new Stats(0, {size: 0}) : operations.stat(fileOf(fd, "fstat").path);

// The callbacks of read and write also get the data.
const withData = operation => (fd, data, ...rest) => {
  const callback = rest.pop();
  withCallback(operation)(fd, data, ...rest, (error, count) => callback(error, count ?? 0, data));
};

function createReadStream(file, options) {
  const {encoding, start = 0, end = Infinity, highWaterMark = 65536, fd, signal} = typeof options === "string" ? {encoding: options} : options ?? {};
  let bytes;
  const stream = new (go.builtin("stream").Readable)({
    encoding, highWaterMark, signal,
    construct(callback) {
      try {
        bytes = operations.readFile(fd?.fd ?? fd ?? file).subarray(start, end + 1);
      } catch (error) {
        return callback(error);
      }
      callback();
      this.pending = false;
      this.emit("open");
      this.emit("ready");
    },
    read() {
      const chunk = bytes.subarray(this.bytesRead, this.bytesRead + highWaterMark);
      this.bytesRead += chunk.length;
      this.push(chunk.length > 0 ? chunk : null);
    },
  });
  return Object.assign(stream, {path: file, bytesRead: 0, pending: true, close(callback) { this.destroy(null, callback); }});
}

class FileHandle {
  constructor(fd) { this.fd = fd; }

  async readFile(options) { return operations.readFile(this.fd, options); }
  async stat() { return fstat(this.fd); }
  createReadStream(options) { return fs.createReadStream(this.fd, options); }
  [Symbol.asyncDispose]() { return this.close(); }

  async read(buffer, ...rest) {
    if (!ArrayBuffer.isView(buffer)) [buffer, rest] = [buffer?.buffer ?? toBuffer(new ArrayBuffer(16384)), [{...buffer}]];
    return {bytesRead: read(this.fd, buffer, ...rest), buffer};
  }

  async close() {
    if (this.fd >= 0) close(this.fd);
    this.fd = -1;
  }
}

export const promises = {constants, open: async (file, flags) => new FileHandle(open(file, flags))};

const fs = {
  constants, Stats, Dirent,
  openSync: open, closeSync: close, fstatSync: fstat, readSync: read, writeSync: write,
  open: withCallback(open), fstat: withCallback(fstat), read: withData(read), write: withData(write),
  close: (fd, callback = () => {}) => withCallback(close)(fd, callback),
  exists: (file, callback) => withCallback(fs.existsSync)(file, (_, found) => callback(found)),
  // Through the module, it gets stand-ins for what it lacks.
  get promises() { return go.builtin("fs/promises"); },
  existsSync(file) {
    try {
      return !!ask(go.stat, "stat", file);
    } catch {
      return false;
    }
  },
  createReadStream,
};

for (const [name, operation] of Object.entries(operations)) {
  fs[name + "Sync"] = operation;
  fs[name] = withCallback(operation);
  promises[name] = async (...args) => operation(...args);
}

fs.exists[Symbol.for("nodejs.util.promisify.custom")] = async file => fs.existsSync(file);
fs.realpath.native = fs.realpath;
fs.realpathSync.native = fs.realpathSync;

export default fs;
