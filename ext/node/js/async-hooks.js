// No context follows asynchronous calls here.
import {unsupported} from "#errors";

// It knows its store only while run is on the stack. Later it could be asked on behalf of any
// earlier run, so it throws where it might otherwise be wrong.
export class AsyncLocalStorage {
  #stores = []; #hasRun = false;

  run(store, work, ...args) {
    this.#hasRun = true;
    this.#stores.push(store);
    try {
      return work(...args);
    } finally {
      this.#stores.pop();
    }
  }

  getStore() {
    if (this.#hasRun && this.#stores.length === 0) throw unsupported("AsyncLocalStorage's getStore outside the synchronous part of run");
    return this.#stores.at(-1);
  }

  exit(work, ...args) { return this.run(undefined, work, ...args); }
  enterWith() { throw unsupported("AsyncLocalStorage's enterWith"); }
  disable() { this.#hasRun = false; }
}

export class AsyncResource {
  runInAsyncScope(work, receiver, ...args) { return Reflect.apply(work, receiver, args); }
  bind(work, receiver = undefined) { return receiver === undefined ? work : work.bind(receiver); }
  emitDestroy() { return this; }
  static bind(work, type, receiver) { return new AsyncResource().bind(work, receiver); }
}
