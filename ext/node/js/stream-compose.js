// A Duplex made of other streams: Duplex.from, fromWeb and toWeb, duplexPair and compose.
import {Duplex, PassThrough} from "#duplex";
import {coded, wrongType} from "#errors";
import {Readable} from "#readable";
import {finished} from "#stream-base";
import {Writable} from "#writable";

function joined(writable, readable) {
  const duplex = new Duplex({
    writable: !!writable, readable: !!readable,
    writableObjectMode: writable?.writableObjectMode, readableObjectMode: readable?.readableObjectMode,
    write(chunk, encoding, callback) { writable.write(chunk, encoding, callback); },
    final(callback) { writable.end(callback); },
    read() { readable.resume(); },
    destroy(error, callback) {
      for (const stream of [writable, readable]) stream?.destroy(error);
      callback(error);
    },
  });
  if (writable) finished(writable, {readable: false}, error => error && duplex.destroy(error));
  if (readable) {
    finished(readable, {writable: false}, error => error ? duplex.destroy(error) : duplex.push(null));
    readable.on("data", chunk => duplex.push(chunk) || readable.pause()).pause();
  }
  return duplex;
}

function ofFunction(work) {
  const input = new PassThrough({objectMode: true}), result = work(input, {});
  if (typeof result?.then !== "function") return joined(input, Readable.from(result));
  const duplex = joined(input), done = Promise.resolve(result);
  done.catch(error => duplex.destroy(error));
  duplex._final = callback => {
    input.end();
    done.then(() => callback(), callback);
  };
  return duplex;
}

export function duplexFrom(body) {
  if (typeof body === "function") return ofFunction(body);
  const reads = !!body?._readableState, writes = !!body?._writableState;
  if (reads || writes) return reads && writes ? body : joined(writes ? body : undefined, reads ? body : undefined);
  if (body instanceof WritableStream) return joined(Writable.fromWeb(body));
  if (body instanceof Blob || body instanceof ReadableStream) return joined(undefined, Readable.fromWeb(body.stream?.() ?? body));
  if (typeof body?.then === "function") return joined(undefined, Readable.from([body]));
  if (body?.[Symbol.asyncIterator] || body?.[Symbol.iterator]) return joined(undefined, Readable.from(body));
  if (!body?.readable && !body?.writable) throw wrongType("body", "a stream, an iterable, a function or a pair of streams", body);
  return joined(body.writable && duplexFrom(body.writable), body.readable && duplexFrom(body.readable));
}

export function duplexPair(options) {
  const there = new PassThrough(options), back = new PassThrough(options);
  return [joined(there, back), joined(back, there)];
}

export const duplexFromWeb = (pair, options) => joined(Writable.fromWeb(pair.writable, options), Readable.fromWeb(pair.readable, options));
export const duplexToWeb = duplex => ({readable: Readable.toWeb(duplex), writable: Writable.toWeb(duplex)});

export function compose(...stages) {
  if (stages.length === 0) throw coded(TypeError, "ERR_MISSING_ARGS", 'The "streams" argument must be specified');
  const streams = stages.map(duplexFrom), first = streams[0], last = streams.at(-1);
  if (streams.length === 1) return first;
  const whole = joined(first.writable ? first : undefined, last.readable ? last : undefined);
  streams.reduce((source, next) => source.pipe(next));
  if (!last.readable) {
    whole._final = callback => {
      finished(last, callback);
      first.end();
    };
  }
  for (const stream of streams) stream.on("error", error => whole.destroy(error));
  return whole.on("close", () => streams.forEach(stream => whole.errored && stream.destroy()));
}
