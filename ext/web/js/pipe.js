import {signals} from "#event";
import {dictionary, invalidState, invalidType, noop} from "#idl";
import {Deferred, resolved} from "#promises";
import {Readable, Reader} from "#readable-core";
import {Writer} from "#writable-core";

export function pipeOptions(options) {
  const {preventAbort, preventCancel, preventClose, signal} = dictionary(options, "options");
  if (signal !== undefined && !signals.is(signal)) throw invalidType("signal must be an AbortSignal");
  return {preventAbort, preventCancel, preventClose, signal};
}

// ReadableStreamPipeTo. It throws if either is locked.
export function pipe(from, to, {preventAbort, preventCancel, preventClose, signal}) {
  if (from.reader !== undefined) throw Readable.lockedError();
  const writer = new Writer(to), reader = new Reader(from), result = new Deferred();
  let stopping = false, lastWrite = resolved(), forgetSignal;
  from.disturbed = true;

  const flushed = () => {
    const write = lastWrite;
    return write.then(() => write === lastWrite ? undefined : flushed());
  };

  // Waits for the writes, does action unless it is prevented, and lets the streams go.
  function stop(prevented, action, failed, reason) {
    if (stopping) return;
    stopping = true;
    const finish = (failed, reason) => {
      writer.release();
      reader.release();
      forgetSignal?.();
      if (failed) result.reject(reason);
      else result.resolve();
    };
    const act = () => prevented ? finish(failed, reason) : action().then(() => finish(failed, reason), error => finish(true, error));
    if (to.state === "writable" && !to.closing) flushed().then(act);
    else act();
  }

  const aborted = reason => stop(false, () => Promise.all([
    !preventAbort && to.state === "writable" && to.abort(reason),
    !preventCancel && from.state === "readable" && from.cancel(reason),
  ]), true, reason);
  const sourceFailed = reason => stop(preventAbort, () => to.abort(reason), true, reason);
  const sinkFailed = reason => stop(preventCancel, () => from.cancel(reason), true, reason);
  const sourceClosed = () => stop(preventClose, () => writer.closeOrPropagate(), false);

  const request = {
    chunk(chunk) {
      // Not within the source's call of enqueue.
      const write = resolved().then(() => writer.stream && writer.write(chunk));
      lastWrite = write.then(noop, noop);
      resolved().then(step);
    },
    close: noop,
    error: noop,
  };
  function step() {
    if (!stopping) writer.ready.promise.then(() => stopping || reader.read(request), noop);
  }

  if (signal?.aborted) aborted(signal.reason);
  else if (from.state === "errored") sourceFailed(from.storedError);
  else if (to.state === "errored") sinkFailed(to.storedError);
  else if (from.state === "closed") sourceClosed();
  else if (to.closing || to.state === "closed") sinkFailed(invalidState("the destination is closed"));
  if (signal && !signal.aborted && reader.stream) forgetSignal = signals.onAbort(signal, aborted);
  reader.closed.promise.then(sourceClosed, sourceFailed);
  writer.closed.promise.then(undefined, sinkFailed);
  step();
  return result.promise;
}
