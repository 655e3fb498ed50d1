import {Deferred, resolved} from "#promises";
import {newByteStream, newReadable, readableOf} from "#readable";
import {Reader} from "#readable-core";

const {queueMicrotask} = globalThis;

// A byte stream is read with a default reader, and a branch copies into its reader's buffer.
// With copy, the branches do not share the Uint8Arrays of a default stream.
export function tee(stream, copy = false) {
  const reader = new Reader(stream), {bytes} = stream.source, ended = new Deferred(), reasons = [];
  let reading = false, readAgain = false, canceled = 0;

  function deliver(chunk) {
    readAgain = false;
    const second = (bytes || copy && chunk instanceof Uint8Array) ? new Uint8Array(chunk) : chunk;
    sources[0].enqueue(chunk);
    sources[1].enqueue(second);
    reading = false;
    if (readAgain) pull();
  }

  const request = {
    chunk: chunk => queueMicrotask(() => deliver(chunk)), // so that an error of the stream comes first
    close() {
      reading = false;
      for (const source of sources) {
        try {
          if (bytes) source.end();
          else source.close();
        } catch {
          // A read ended within an element, and its branch has the error.
        }
      }
      if (canceled < 2) ended.resolve();
    },
    error() { reading = false; },
  };

  function pull() {
    readAgain = reading;
    if (!reading) {
      reading = true;
      reader.read(request);
    }
    return resolved();
  }

  const branches = [0, 1].map(i => (bytes ? newByteStream : newReadable)({
    pull,
    cancel(reason) {
      reasons[i] = reason;
      if (++canceled === 2) ended.resolve(stream.cancel(reasons));
      return ended.promise;
    },
  }));
  const sources = branches.map(branch => readableOf(branch).source);
  reader.closed.promise.then(undefined, reason => {
    for (const source of sources) source.error(reason);
    if (canceled < 2) ended.resolve();
  });
  return branches;
}
