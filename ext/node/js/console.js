// node:console is the global one, if the host has given one, and a class that writes to streams.
import go from "#go";

class Console {
  constructor(stdout, stderr = undefined) {
    if (typeof stdout?.write !== "function") ({stdout, stderr} = stdout);
    const to = stream => (...args) => void stream.write(go.builtin("util").format(...args) + "\n");
    this.log = this.info = this.debug = this.dir = to(stdout);
    this.warn = this.error = this.trace = to(stderr ?? stdout);
  }
}

const console = globalThis.console ?? new Console({write() {}});

for (const name of Object.getOwnPropertyNames(console)) Object.defineProperty(console, name, {enumerable: true});

export default Object.assign(console, {Console});
