import {aborted, checkFunction, coded, outOfRange, unsupported} from "#errors";
import go from "#go";

const errorMonitor = Symbol("events.errorMonitor"), captureRejectionSymbol = Symbol.for("nodejs.rejection");
const captures = Symbol("captureRejections");

// It is a function and not a class, since much code inherits by EventEmitter.call(this).
// targetLimits has the limits of listeners that were set for EventTargets, which never warn.
const targetLimits = new WeakMap();

export default function EventEmitter(options = undefined) {
  if (this._events === undefined || this._events === Object.getPrototypeOf(this)._events) {
    this._events = {__proto__: null};
    this._eventsCount = 0;
  }
  this._maxListeners ||= undefined;
  if (options?.captureRejections ?? EventEmitter.captureRejections) this[captures] = true;
}

// _events has for each name a listener, or an array of several: packages rely on that.
function listenersOf(emitter, name) {
  const entry = emitter._events?.[name];
  return entry === undefined ? [] : typeof entry === "function" ? [entry] : entry.slice();
}

function add(emitter, name, listener, first) {
  checkFunction(listener, "listener");
  if (emitter._events?.newListener !== undefined) emitter.emit("newListener", name, listener.listener ?? listener);
  const events = emitter._events ??= {__proto__: null}, entry = events[name];
  if (entry === undefined) {
    events[name] = listener;
    emitter._eventsCount++;
  } else if (typeof entry === "function") {
    events[name] = first ? [listener, entry] : [entry, listener];
  } else if (first) {
    entry.unshift(listener);
  } else {
    entry.push(listener);
  }
  return emitter;
}

function onceOnly(emitter, name, listener) {
  let fired = false;
  const wrapper = (...args) => {
    if (fired) return;
    fired = true;
    emitter.removeListener(name, wrapper);
    return Reflect.apply(listener, emitter, args);
  };
  wrapper.listener = checkFunction(listener, "listener");
  return wrapper;
}

function call(emitter, listener, name, args) {
  const result = Reflect.apply(listener, emitter, args);
  if (!emitter[captures] || name === "error" || typeof result?.then !== "function") return;
  result.then(undefined, error => go.nextTick(() => {
    if (emitter[captureRejectionSymbol]) emitter[captureRejectionSymbol](error, name, ...args);
    else emitter.emit("error", error);
  }));
}

const {prototype} = EventEmitter;

Object.assign(prototype, {
  _events: undefined,
  _eventsCount: 0,
  _maxListeners: undefined,
  setMaxListeners(n) {
    if (typeof n !== "number" || !(n >= 0)) throw outOfRange("setMaxListeners", ">= 0", n);
    this._maxListeners = n;
    return this;
  },
  getMaxListeners() { return this._maxListeners ?? EventEmitter.defaultMaxListeners; },
  emit(name, ...args) {
    if (name === "error" && this._events?.[errorMonitor] !== undefined) this.emit(errorMonitor, ...args);
    const entry = this._events?.[name];
    if (typeof entry === "function") {
      call(this, entry, name, args);
    } else if (entry !== undefined) {
      for (const listener of entry.slice()) call(this, listener, name, args);
    } else if (name === "error") {
      const [error] = args;
      throw error instanceof Error ? error : coded(Error, "ERR_UNHANDLED_ERROR", `Unhandled error. (${go.inspect(error, 2)})`, {context: error});
    }
    return entry !== undefined;
  },
  addListener(name, listener) { return add(this, name, listener, false); },
  prependListener(name, listener) { return add(this, name, listener, true); },
  once(name, listener) {
    this.on(name, onceOnly(this, name, listener));
    return this;
  },
  prependOnceListener(name, listener) {
    this.prependListener(name, onceOnly(this, name, listener));
    return this;
  },
  removeListener(name, listener) {
    checkFunction(listener, "listener");
    const list = listenersOf(this, name), at = list.findLastIndex(other => other === listener || other.listener === listener);
    if (at < 0) return this;
    list.splice(at, 1);
    if (list.length > 0) {
      this._events[name] = list.length === 1 ? list[0] : list;
    } else {
      delete this._events[name];
      this._eventsCount--;
    }
    if (this._events.removeListener !== undefined) this.emit("removeListener", name, listener.listener ?? listener);
    return this;
  },
  removeAllListeners(...names) {
    if (names.length === 0) names = [...prototype.eventNames.call(this).filter(name => name !== "removeListener"), "removeListener"];
    else names.length = 1;
    for (const name of names) {
      for (const listener of listenersOf(this, name).reverse()) prototype.removeListener.call(this, name, listener);
    }
    return this;
  },
  listeners(name) { return listenersOf(this, name).map(listener => listener.listener ?? listener); },
  rawListeners(name) { return listenersOf(this, name); },
  listenerCount(name, listener = undefined) {
    const list = listenersOf(this, name);
    return listener == null ? list.length : list.filter(other => other === listener || other.listener === listener).length;
  },
  eventNames() { return Reflect.ownKeys(this._events ?? {}); },
});

prototype.on = prototype.addListener;
prototype.off = prototype.removeListener;

// listen adds a listener to an emitter or an EventTarget, and returns a function that removes it.
function listen(source, name, listener) {
  if (typeof source.on === "function") {
    source.on(name, listener);
    return () => source.removeListener(name, listener);
  }
  source.addEventListener(name, listener);
  return () => source.removeEventListener(name, listener);
}

// subscribe listens for an event, and for the errors and the abort that end the wait for it.
function subscribe(source, name, signal, listener, fail) {
  if (signal?.aborted) throw aborted(signal);
  const removers = [listen(source, name, listener)];
  if (name !== "error" && typeof source.on === "function") removers.push(listen(source, "error", fail));
  if (signal) removers.push(listen(signal, "abort", () => fail(aborted(signal))));
  return removers;
}

function once(source, name, {signal} = {}) {
  return new Promise((resolve, reject) => {
    const end = (settle, value) => {
      removers.forEach(remove => remove());
      settle(value);
    };
    const removers = subscribe(source, name, signal, (...args) => end(resolve, args), error => end(reject, error));
  });
}

function on(source, name, {signal, close = []} = {}) {
  const events = [], waiting = [], done = {value: undefined, done: true};
  let isOver = false, failure;
  const end = () => {
    isOver = true;
    removers.forEach(remove => remove());
    for (const {resolve} of waiting.splice(0)) resolve(done);
  };
  const fail = error => {
    if (waiting.length > 0) waiting.shift().reject(error);
    else failure = {error};
    end();
  };
  const removers = subscribe(source, name, signal, (...value) => {
    if (waiting.length > 0) waiting.shift().resolve({value, done: false});
    else events.push(value);
  }, fail);
  removers.push(...close.map(closing => listen(source, closing, end)));
  return {
    async next() {
      if (events.length > 0) return {value: events.shift(), done: false};
      if (failure) {
        const {error} = failure;
        failure = undefined;
        throw error;
      }
      return isOver ? done : new Promise((resolve, reject) => waiting.push({resolve, reject}));
    },
    async return() {
      end();
      return done;
    },
    throw: fail,
    [Symbol.asyncIterator]() { return this; },
  };
}

Object.assign(EventEmitter, {
  EventEmitter, once, on, errorMonitor, captureRejectionSymbol,
  captureRejections: false,
  usingDomains: false,
  defaultMaxListeners: 10,
  listenerCount: (emitter, name) => emitter.listenerCount(name),
  getEventListeners(emitter, name) {
    if (typeof emitter?.listeners !== "function") throw unsupported("getEventListeners of an EventTarget");
    return emitter.listeners(name);
  },
  getMaxListeners: emitter => emitter.getMaxListeners?.() ?? targetLimits.get(emitter) ?? EventEmitter.defaultMaxListeners,
  setMaxListeners(n = EventEmitter.defaultMaxListeners, ...emitters) {
    if (emitters.length === 0) EventEmitter.defaultMaxListeners = n;
    for (const emitter of emitters) {
      if (emitter.setMaxListeners) emitter.setMaxListeners(n);
      else targetLimits.set(emitter, n);
    }
  },
  addAbortListener(signal, listener) {
    if (signal.aborted) queueMicrotask(() => listener());
    else signal.addEventListener("abort", listener, {once: true});
    return {[Symbol.dispose]: () => signal.removeEventListener("abort", listener)};
  },
});
