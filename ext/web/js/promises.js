import {noop} from "#idl";

const {Promise} = globalThis;

export const resolved = value => new Promise(resolve => resolve(value));
export const rejected = reason => Promise.reject(reason);

// Keeps a rejection from being reported.
export function handled(promise) {
  promise.then(undefined, noop);
  return promise;
}

// Returns what fn does, as a promise.
export function attempt(fn, self, ...args) {
  try {
    return Promise.resolve(fn === undefined ? undefined : Reflect.apply(fn, self, args));
  } catch (error) {
    return rejected(error);
  }
}

export class Deferred {
  pending = true;
  #resolve;
  #reject;
  promise = new Promise((resolve, reject) => {
    this.#resolve = resolve;
    this.#reject = reject;
  });

  resolve(value) {
    this.pending = false;
    this.#resolve(value);
    return this;
  }

  reject(reason) {
    this.pending = false;
    this.#reject(reason);
    return this;
  }

  // Rejects without a report. If this is settled already, it returns another in its place.
  fail(reason) {
    const deferred = this.pending ? this : new Deferred();
    handled(deferred.promise);
    return deferred.reject(reason);
  }
}
