import {checkInternal, expose, internal, invalidState, invalidType, isObject} from "#idl";
import {Deferred, attempt} from "#promises";
import {newReadable, readableOf} from "#readable";
import {callbacks, strategyOf} from "#strategy";
import {WritableStream, writableOf} from "#writable";

// The internal slots and abstract operations of a transform stream and its controller.
class Transform {
  controller = new TransformStreamDefaultController(internal, this);
  writable = new WritableStream(internal);
  #input = writableOf(this.writable);
  #transformer;
  #callbacks;
  #backpressure = true;
  #backpressureChange = new Deferred();
  #finished;

  constructor(transformer, writableStrategy, readableStrategy) {
    const {start} = this.#callbacks = callbacks(transformer, "cancel", "flush", "start", "transform");
    const started = new Deferred();
    this.#transformer = transformer;
    this.#input.start({
      start: () => started.promise, write: chunk => this.#write(chunk), close: () => this.#close(), abort: reason => this.#abort(reason),
    }, strategyOf(writableStrategy, 1));
    this.readable = newReadable({
      start: () => started.promise, pull: () => this.#pull(), cancel: reason => this.#cancel(reason),
    }, strategyOf(readableStrategy, 0));
    this.output = readableOf(this.readable).source;
    started.resolve(start && Reflect.apply(start, transformer, [this.controller]));
  }

  enqueue(chunk) {
    this.output.checkOpen();
    try {
      this.output.enqueue(chunk);
    } catch (error) {
      this.#failInput(error);
      throw this.output.stream.storedError;
    }
    if (!this.output.wantsMore && !this.#backpressure) this.#setBackpressure(true);
  }

  error(reason) {
    this.output.error(reason);
    this.#failInput(reason);
  }

  terminate() {
    this.output.close();
    this.#failInput(invalidState("the TransformStream was terminated"));
  }

  #failInput(reason) {
    this.#callbacks = {__proto__: null};
    this.#input.error(reason);
    if (this.#backpressure) this.#setBackpressure(false);
  }

  #setBackpressure(value) {
    this.#backpressureChange.resolve();
    this.#backpressureChange = new Deferred();
    this.#backpressure = value;
  }

  #pull() {
    this.#setBackpressure(false);
    return this.#backpressureChange.promise;
  }

  #write(chunk) {
    const perform = () => {
      if (this.#input.state === "erroring") throw this.#input.storedError;
      const {transform = chunk => this.enqueue(chunk)} = this.#callbacks;
      return attempt(transform, this.#transformer, chunk, this.controller).then(undefined, reason => {
        this.error(reason);
        throw reason;
      });
    };
    return this.#backpressure ? this.#backpressureChange.promise.then(perform) : perform();
  }

  // Calls the transformer's flush or cancel, unless one has been called, and passes the outcome on to the other side.
  #finish(name, argument, other, succeed, fail) {
    if (this.#finished !== undefined) return this.#finished.promise;
    const finished = this.#finished = new Deferred();
    attempt(this.#callbacks[name], this.#transformer, argument).then(() => {
      if (other.state === "errored") return finished.reject(other.storedError);
      succeed(argument);
      finished.resolve();
    }, reason => {
      fail(reason);
      finished.reject(reason);
    });
    return finished.promise;
  }

  #close() { return this.#finish("flush", this.controller, this.output.stream, () => this.output.close(), reason => this.output.error(reason)); }

  #abort(reason) {
    const fail = reason => this.output.error(reason);
    return this.#finish("cancel", reason, this.output.stream, fail, fail);
  }

  #cancel(reason) {
    const fail = reason => this.#failInput(reason);
    return this.#finish("cancel", reason, this.#input, fail, fail);
  }
}

export class TransformStream {
  #transform;

  constructor(transformer = {}, writableStrategy = undefined, readableStrategy = undefined) {
    if (!isObject(transformer)) throw invalidType("the transformer must be an object");
    if (transformer.readableType !== undefined || transformer.writableType !== undefined) throw new RangeError("a transformer cannot have a type");
    this.#transform = new Transform(transformer, writableStrategy, readableStrategy);
  }

  get readable() { return this.#transform.readable; }
  get writable() { return this.#transform.writable; }
}

export class TransformStreamDefaultController {
  #transform;

  constructor(token = undefined, transform = undefined) {
    checkInternal(token);
    this.#transform = transform;
  }

  get desiredSize() { return this.#transform.output.desiredSize; }
  enqueue(chunk = undefined) { this.#transform.enqueue(chunk); }
  error(reason = undefined) { this.#transform.error(reason); }
  terminate() { this.#transform.terminate(); }
}

expose(TransformStream, TransformStreamDefaultController);
