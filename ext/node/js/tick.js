import go from "#go";
import {checkFunction} from "#errors";

export function nextTick(callback, ...args) {
  checkFunction(callback, "callback");
  go.nextTick(args.length === 0 ? callback : () => callback(...args));
}

// withCallback makes of a function one that takes a callback last, and calls it later with the outcome.
export const withCallback = work => (...args) => {
  const callback = checkFunction(args.pop(), "callback");
  let outcome;
  try {
    const result = work(...args);
    outcome = result === undefined ? [null] : [null, result];
  } catch (error) {
    if (error?.code?.startsWith?.("ERR_INVALID_ARG")) throw error;
    outcome = [error];
  }
  go.setTimer(false, callback, 0, ...outcome);
};

export function once(callback) {
  let called = false;
  return function (...args) {
    if (called) return;
    called = true;
    return callback.apply(this, args);
  };
}
