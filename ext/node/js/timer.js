// The global timers, which return objects as those of Node.js do.
import go from "#go";
import {checkFunction} from "#errors";

export const global = globalThis;

const maxDelay = 2 ** 31 - 1;

// refreshed has the timers that have been set anew, by the id that script may have taken of them.
const refreshed = new Map();

let cancel;

class Timeout {
  #id; #firstID; #repeats; #fire; #hasRef = true; #isCleared = false;

  constructor(callback, delay, args, repeats) {
    this._idleTimeout = delay;
    this._onTimeout = callback;
    this._destroyed = false;
    this.#repeats = repeats;
    this.#fire = () => {
      if (!repeats) {
        this._destroyed = true;
        refreshed.delete(this.#firstID);
      }
      Reflect.apply(callback, this, args);
    };
    this.#id = this.#firstID = go.setTimer(repeats, this.#fire, delay, callback); // the last is for Snapshot's error
  }

  ref() { go.refTimer(this.#id, this.#hasRef = true); return this; }
  unref() { go.refTimer(this.#id, this.#hasRef = false); return this; }
  hasRef() { return this.#hasRef; }

  refresh() {
    if (this.#isCleared) return this;
    go.clearTimer(this.#id);
    go.refTimer(this.#id = go.setTimer(this.#repeats, this.#fire, this._idleTimeout, this._onTimeout), this.#hasRef);
    this._destroyed = false;
    refreshed.set(this.#firstID, this);
    return this;
  }

  close() { cancel(this); return this; }
  [Symbol.dispose]() { cancel(this); }
  [Symbol.toPrimitive]() { return this.#firstID; }

  static {
    cancel = timer => {
      if (Object(timer) !== timer) timer = refreshed.get(timer) ?? timer;
      if (Object(timer) !== timer || !(#id in timer)) return void go.clearTimer(timer);
      go.clearTimer(timer.#id);
      refreshed.delete(timer.#firstID);
      timer._destroyed = timer.#isCleared = true;
    };
  }
}

class Immediate extends Timeout {}

function start(callback, delay, args, repeats) {
  if (go.timersAreNumbers()) return go.setTimer(repeats, callback, delay, ...args);
  delay = +delay;
  return new Timeout(checkFunction(callback, "callback"), delay >= 1 && delay <= maxDelay ? delay : 1, args, repeats);
}

export function setTimeout(callback, delay = undefined, ...args) { return start(callback, delay, args, false); }
export function setInterval(callback, delay = undefined, ...args) { return start(callback, delay, args, true); }
export function setImmediate(callback, ...args) { return new Immediate(checkFunction(callback, "callback"), 0, args, false); }
export function clearTimeout(timer) { cancel(timer); }
export function clearInterval(timer) { cancel(timer); }
export function clearImmediate(timer) { cancel(timer); }

for (const timer of [setTimeout, setImmediate]) {
  Object.defineProperty(timer, Symbol.for("nodejs.util.promisify.custom"), {get: () => go.builtin("timers/promises")[timer.name]});
}
