import {checkInternal, expose, internal} from "#idl";

export const self = globalThis;

const {queueMicrotask} = globalThis;

// The entry that runs the microtask returns the error.
export function reportError(error) {
  queueMicrotask(() => { throw error; });
}

export class Navigator {
  constructor(token = undefined) { checkInternal(token); }
  get userAgent() { return "pith"; }
  get hardwareConcurrency() { return 1; }
}

expose(Navigator);

export const navigator = new Navigator(internal);
