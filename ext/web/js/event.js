import {now} from "#clock";
import {DOMException} from "#dom-exception";
import {reportError} from "#global";
import {constants, dictionary, expose, include, invalidType, isObject, need} from "#idl";

let stateOf;

export class Event {
  #state;

  constructor(type, init = undefined) {
    need(arguments.length, 1, "Event");
    type = `${type}`;
    init = dictionary(init, "an event's options");
    this.#state = {
      type, bubbles: !!init.bubbles, cancelable: !!init.cancelable, composed: !!init.composed, timeStamp: now(),
      target: null, dispatching: false, trusted: false, canceled: false, passive: false, stopped: false, stoppedAtOnce: false,
    };
  }

  get type() { return this.#state.type; }
  get target() { return this.#state.target; }
  get srcElement() { return this.#state.target; }
  get currentTarget() { return this.#state.dispatching ? this.#state.target : null; }
  get eventPhase() { return this.#state.dispatching ? 2 : 0; }
  get bubbles() { return this.#state.bubbles; }
  get cancelable() { return this.#state.cancelable; }
  get composed() { return this.#state.composed; }
  get defaultPrevented() { return this.#state.canceled; }
  get isTrusted() { return this.#state.trusted; }
  get timeStamp() { return this.#state.timeStamp; }
  get cancelBubble() { return this.#state.stopped; }
  set cancelBubble(value) { this.#state.stopped ||= !!value; }
  get returnValue() { return !this.#state.canceled; }
  set returnValue(value) { if (!value) this.#cancel(); }
  composedPath() { return this.#state.dispatching ? [this.#state.target] : []; }
  stopPropagation() { this.#state.stopped = true; }
  stopImmediatePropagation() { this.#state.stopped = this.#state.stoppedAtOnce = true; }
  preventDefault() { this.#cancel(); }

  initEvent(type, bubbles = false, cancelable = false) {
    need(arguments.length, 1, "initEvent");
    if (this.#state.dispatching) return;
    Object.assign(this.#state, {
      type: `${type}`, bubbles: !!bubbles, cancelable: !!cancelable,
      target: null, trusted: false, canceled: false, stopped: false, stoppedAtOnce: false,
    });
  }

  #cancel() { this.#state.canceled ||= this.#state.cancelable && !this.#state.passive; }

  static {
    stateOf = event => {
      if (!isObject(event) || !(#state in event)) throw invalidType("dispatchEvent needs an Event");
      return event.#state;
    };
  }
}

// Dispatches an event of the library's own.
export let fire;

// Defines the attribute on<type>. assigned is called with the target after each write.
export let defineHandler;

// abort.js fills this in. It imports this module, and there is no signal until it has run.
export const signals = {is: () => false, onAbort: undefined};

export class EventTarget {
  #listeners; // by type, a Set of {callback, capture, once, passive, release}
  #handlers;

  addEventListener(type, callback, options = undefined) {
    need(arguments.length, 2, "addEventListener");
    type = `${type}`;
    if (callback !== undefined && callback !== null && !isObject(callback)) throw invalidType("a listener must be a function or an object");
    const {capture, once, passive, signal} = isObject(options) ? options : {capture: options};
    if (signal !== undefined && !signals.is(signal)) throw invalidType("signal must be an AbortSignal");
    if (!callback || signal?.aborted || this.#find(type, callback, !!capture)) return;
    const listener = this.#add(type, {callback, capture: !!capture, once: !!once, passive: !!passive, release: undefined});
    if (signal) listener.release = signals.onAbort(signal, () => this.#remove(type, listener));
  }

  removeEventListener(type, callback, options = undefined) {
    need(arguments.length, 2, "removeEventListener");
    type = `${type}`;
    const listener = this.#find(type, callback, !!(isObject(options) ? options.capture : options));
    if (listener) this.#remove(type, listener);
  }

  dispatchEvent(event) {
    need(arguments.length, 1, "dispatchEvent");
    return this.#dispatch(event, false);
  }

  #find(type, callback, capture) {
    for (const listener of this.#listeners?.get(type) ?? []) {
      if (listener.callback === callback && listener.capture === capture) return listener;
    }
  }

  #add(type, listener) {
    const all = this.#listeners ??= new Map();
    all.set(type, (all.get(type) ?? new Set()).add(listener));
    return listener;
  }

  #remove(type, listener) {
    const set = this.#listeners.get(type);
    if (set?.delete(listener) && set.size === 0) this.#listeners.delete(type);
    listener.release?.();
  }

  #dispatch(event, trusted) {
    const state = stateOf(event);
    if (state.dispatching) throw new DOMException("the event is already being dispatched", "InvalidStateError");
    state.target = this;
    state.trusted = trusted;
    state.dispatching = true;
    this.#invoke(event, state, true);
    this.#invoke(event, state, false);
    state.dispatching = state.stopped = state.stoppedAtOnce = false;
    return !state.canceled;
  }

  #invoke(event, state, capture) {
    const set = this.#listeners?.get(state.type);
    if (set === undefined || state.stopped) return;
    for (const listener of [...set]) {
      if (listener.capture !== capture || !set.has(listener)) continue;
      if (listener.once) this.#remove(state.type, listener);
      state.passive = listener.passive;
      try {
        const {callback} = listener;
        if (typeof callback === "function") Reflect.apply(callback, this, [event]);
        else callback.handleEvent(event);
      } catch (error) {
        reportError(error);
      }
      state.passive = false;
      if (state.stoppedAtOnce) break;
    }
  }

  #setHandler(type, value) {
    const handlers = this.#handlers ??= {__proto__: null};
    if (!isObject(value)) {
      if (handlers[type]) this.#remove(type, handlers[type]);
      handlers[type] = undefined;
      return;
    }
    const callback = event => {
      const handler = handlers[type].value;
      if (typeof handler === "function" && Reflect.apply(handler, this, [event]) === false) event.preventDefault();
    };
    handlers[type] ??= this.#add(type, {callback, capture: false, once: false, passive: false, release: undefined});
    handlers[type].value = value;
  }

  static {
    fire = (target, event) => target.#dispatch(event, true);
    defineHandler = (Class, type, assigned) => include(Class, {
      get ["on" + type]() { return this.#handlers?.[type]?.value ?? null; },
      set ["on" + type](value) {
        this.#setHandler(type, value);
        assigned?.(this);
      },
    });
  }
}

expose(Event, EventTarget);
constants(Event, {NONE: 0, CAPTURING_PHASE: 1, AT_TARGET: 2, BUBBLING_PHASE: 3});
