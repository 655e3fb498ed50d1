import {aborted} from "#errors";
import * as timers from "#timer";

function wait(start, value, {signal, ref = true} = {}) {
  return new Promise((resolve, reject) => {
    if (signal?.aborted) throw aborted(signal);
    const abort = () => {
      timers.clearTimeout(timer);
      reject(aborted(signal));
    };
    const timer = start(() => {
      signal?.removeEventListener("abort", abort);
      resolve(value);
    });
    if (!ref) timer.unref();
    signal?.addEventListener("abort", abort, {once: true});
  });
}

const setTimeout = (delay, value, options) => wait(fire => timers.setTimeout(fire, delay), value, options);
const setImmediate = (value, options) => wait(timers.setImmediate, value, options);

async function* setInterval(delay, value, options) {
  for (;;) yield await setTimeout(delay, value, options);
}

export default {
  setTimeout, setImmediate, setInterval,
  scheduler: {wait: (delay, options) => setTimeout(delay, undefined, options), yield: () => setImmediate()},
};
