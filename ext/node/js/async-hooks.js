// The engine carries one value along with each job, timer and host call: here a Map from storage to store.
import go from "#go";
import {checkFunction} from "#errors";

const absent = Symbol("absent");
const storeOf = storage => go.stores()?.has(storage) ? go.stores().get(storage) : absent;

// The Map is never changed, since work that has been started holds it.
function enter(storage, store) {
  const stores = new Map(go.stores());
  if (store === absent) stores.delete(storage);
  else stores.set(storage, store);
  go.setStores(stores.size > 0 ? stores : undefined);
}

export class AsyncLocalStorage {
  #defaultValue; #name;

  constructor({defaultValue, name = ""} = {}) { [this.#defaultValue, this.#name] = [defaultValue, `${name}`]; }

  get name() { return this.#name; }

  run(store, work, ...args) {
    const before = storeOf(this);
    enter(this, store);
    try {
      return Reflect.apply(work, null, args);
    } finally {
      enter(this, before);
    }
  }

  getStore() {
    const store = storeOf(this);
    return store === absent ? this.#defaultValue : store;
  }

  exit(work, ...args) { return this.run(undefined, work, ...args); }
  enterWith(store) { enter(this, store); }
  disable() { enter(this, absent); }

  static bind(work) { return AsyncResource.bind(work); }
  static snapshot() { return AsyncResource.bind((work, ...args) => work(...args)); }
}

export class AsyncResource {
  #stores = go.stores();

  runInAsyncScope(work, receiver, ...args) {
    const before = go.stores();
    go.setStores(this.#stores);
    try {
      return Reflect.apply(work, receiver, args);
    } finally {
      go.setStores(before);
    }
  }

  bind(work, receiver = undefined) {
    const resource = this;
    const bound = function (...args) { return resource.runInAsyncScope(work, receiver ?? this, ...args); };
    return Object.defineProperty(bound, "length", {value: checkFunction(work, "fn").length});
  }

  emitDestroy() { return this; }
  static bind(work, type, receiver) { return new AsyncResource().bind(work, receiver); }
}
