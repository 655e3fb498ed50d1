import {checkInternal, expose, internal} from "#idl";
import {Source} from "#readable-core";
import {SizedQueue} from "#strategy";

export class DefaultSource extends Source {
  bytes = false;
  controller = new ReadableStreamDefaultController(internal, this);
  #queue;

  constructor(stream, algorithms, strategy) {
    super(stream, algorithms);
    this.#queue = new SizedQueue(strategy);
    this.start();
  }

  get room() { return this.#queue.room; }
  clear() { this.#queue.clear(); }

  read(request) {
    if (this.#queue.empty) {
      this.stream.reader.requests.push(request);
      this.pullIfNeeded();
      return;
    }
    const chunk = this.#queue.shift();
    if (this.closeRequested && this.#queue.empty) this.finish();
    else this.pullIfNeeded();
    request.chunk(chunk);
  }

  enqueue(chunk) {
    if (!this.open) return;
    if (this.stream.waiting(false) > 0) {
      this.stream.reader.requests.shift().chunk(chunk);
    } else {
      try {
        this.#queue.push(chunk, this.#queue.measure(chunk));
      } catch (error) {
        this.error(error);
        throw error;
      }
    }
    this.pullIfNeeded();
  }

  close() {
    if (!this.open) return;
    this.closeRequested = true;
    if (this.#queue.empty) this.finish();
  }
}

export class ReadableStreamDefaultController {
  #source;

  constructor(token = undefined, source = undefined) {
    checkInternal(token);
    this.#source = source;
  }

  get desiredSize() { return this.#source.desiredSize; }

  close() {
    this.#source.checkOpen();
    this.#source.close();
  }

  enqueue(chunk = undefined) {
    this.#source.checkOpen();
    this.#source.enqueue(chunk);
  }

  error(reason = undefined) { this.#source.error(reason); }
}

expose(ReadableStreamDefaultController);
