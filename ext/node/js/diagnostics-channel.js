import {checkFunction, unsupported} from "#errors";

export class Channel {
  #subscribers = [];

  constructor(name) { this.name = name; }
  get hasSubscribers() { return this.#subscribers.length > 0; }
  subscribe(listener) { this.#subscribers = [...this.#subscribers, checkFunction(listener, "subscription")]; }

  unsubscribe(listener) {
    const at = this.#subscribers.indexOf(listener);
    if (at >= 0) this.#subscribers = this.#subscribers.toSpliced(at, 1);
    return at >= 0;
  }

  publish(message) { for (const listener of this.#subscribers) listener(message, this.name); }

  runStores(message, work, receiver, ...args) {
    this.publish(message);
    return Reflect.apply(work, receiver, args);
  }
}

const channels = new Map();

export function channel(name) {
  if (!channels.has(name)) channels.set(name, new Channel(name));
  return channels.get(name);
}

export const hasSubscribers = name => channel(name).hasSubscribers;
export const subscribe = (name, listener) => channel(name).subscribe(listener);
export const unsubscribe = (name, listener) => channel(name).unsubscribe(listener);

// Packages make a tracing channel in case someone listens. Here nobody can.
export function tracingChannel() {
  const refuse = () => { throw unsupported("subscribing to a tracing channel"); };
  const quiet = Object.assign(new Channel(), {subscribe: refuse}), call = (work, _, receiver, ...args) => Reflect.apply(work, receiver, args);
  return {
    hasSubscribers: false, subscribe: refuse, start: quiet, end: quiet, asyncStart: quiet, asyncEnd: quiet, error: quiet,
    traceSync: call, tracePromise: call, traceCallback: (work, _, ...rest) => call(work, ...rest),
  };
}
