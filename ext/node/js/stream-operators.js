// The methods of a readable stream that an array has too. They take one chunk at a time, whatever "concurrency" says.
import {aborted, checkFunction, coded, outOfRange} from "#errors";

async function* chunksOf(source, options) {
  const signal = options?.signal, stop = () => source.destroy(aborted(signal));
  if (signal?.aborted) stop();
  signal?.addEventListener("abort", stop);
  try {
    yield* source;
  } finally {
    signal?.removeEventListener("abort", stop);
  }
}

function countOf(number) {
  if (number < 0) throw outOfRange("number", ">= 0", number);
  return Number(number) || 0;
}

// through returns a method whose result is a stream of what each chunk gives, which is a list.
const through = (from, listOf) => function (fn, options) {
  checkFunction(fn, "fn");
  return from(async function* (source) {
    for await (const chunk of chunksOf(source, options)) yield* listOf(await fn(chunk, {signal: options?.signal}), chunk);
  }(this));
};

async function search(source, fn, options, wanted) {
  checkFunction(fn, "fn");
  for await (const chunk of chunksOf(source, options)) if (!!await fn(chunk, {signal: options?.signal}) === wanted) return {chunk};
}

export const operators = from => ({
  map: through(from, result => [result]),
  filter: through(from, (keeps, chunk) => keeps ? [chunk] : []),
  flatMap: through(from, list => list),
  drop(number, options) {
    let left = countOf(number);
    return this.filter(() => left-- <= 0, options);
  },
  take(number, options) {
    let left = countOf(number);
    return from(async function* (source) {
      for await (const chunk of chunksOf(source, options)) {
        if (left-- > 0) yield chunk;
        if (left <= 0) return;
      }
    }(this));
  },
  toArray(options) { return Array.fromAsync(chunksOf(this, options)); },
  async forEach(fn, options) { await search(this, fn, options, null); },
  async some(fn, options) { return !!await search(this, fn, options, true); },
  async every(fn, options) { return !await search(this, fn, options, false); },
  async find(fn, options) { return (await search(this, fn, options, true))?.chunk; },
  async reduce(fn, total, options) {
    checkFunction(fn, "reducer");
    let hasTotal = arguments.length > 1;
    for await (const chunk of chunksOf(this, options)) [total, hasTotal] = [hasTotal ? await fn(total, chunk, {signal: options?.signal}) : chunk, true];
    if (!hasTotal) throw coded(TypeError, "ERR_MISSING_ARGS", "Reduce of an empty stream requires an initial value");
    return total;
  },
});
