import {unref} from "#go/time";
import {DOMException} from "#dom-exception";
import {Event, EventTarget, defineHandler, fire, signals} from "#event";
import {checkInternal, expose, internal, invalidType, isObject, sequence, unsigned} from "#idl";

const {setTimeout} = globalThis;

export let isSignal, abort;

// Has algorithm called with the reason, ahead of the listeners. It returns a function that undoes that.
export let onAbort;

export const newSignal = () => new AbortSignal(internal);

export class AbortSignal extends EventTarget {
  #reason; // undefined until it is aborted
  #algorithms;
  #sources; // of a signal from any
  #dependents;

  constructor(token = undefined) {
    checkInternal(token);
    super();
  }

  static abort(reason = undefined) {
    const signal = newSignal();
    abort(signal, reason);
    return signal;
  }

  static timeout(milliseconds) {
    const delay = Math.min(unsigned(milliseconds, "the delay"), 2 ** 31 - 1), signal = newSignal();
    unref(+setTimeout(() => abort(signal, new DOMException("The operation was aborted due to timeout", "TimeoutError")), delay));
    return signal;
  }

  static any(signals) {
    signals = sequence(signals, "signals");
    if (!signals.every(isSignal)) throw invalidType("each signal must be an AbortSignal");
    const result = newSignal();
    result.#reason = signals.find(signal => signal.#reason !== undefined)?.#reason;
    if (result.#reason === undefined) {
      result.#sources = [...new Set(signals.flatMap(signal => signal.#sources ?? [signal]))];
      for (const source of result.#sources) (source.#dependents ??= new Set()).add(result);
    }
    return result;
  }

  get aborted() { return this.#reason !== undefined; }
  get reason() { return this.#reason; }
  throwIfAborted() { if (this.#reason !== undefined) throw this.#reason; }

  static {
    signals.is = isSignal = value => isObject(value) && #reason in value;
    signals.onAbort = onAbort = (signal, algorithm) => {
      (signal.#algorithms ??= new Set()).add(algorithm);
      return () => signal.#algorithms?.delete(algorithm);
    };
    abort = (signal, reason = new DOMException("This operation was aborted", "AbortError")) => {
      if (signal.#reason !== undefined) return;
      const all = [signal, ...signal.#dependents ?? []];
      for (const each of all) {
        each.#reason = reason;
        for (const source of each.#sources ?? []) source.#dependents.delete(each);
        each.#sources = undefined;
      }
      for (const each of all) {
        for (const algorithm of each.#algorithms ?? []) algorithm(reason);
        each.#algorithms = undefined;
        fire(each, new Event("abort"));
      }
    };
  }
}

export class AbortController {
  #signal = newSignal();

  get signal() { return this.#signal; }
  abort(reason = undefined) { abort(this.#signal, reason); }
}

defineHandler(AbortSignal, "abort");
expose(AbortSignal, AbortController);
