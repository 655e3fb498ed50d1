import {bytesOf, encodeText} from "#bytes";
import {expose} from "#idl";
import {TransformStream} from "#transform";

const {TextDecoder} = globalThis;

function emit(controller, chunk) {
  if (chunk.length > 0) controller.enqueue(chunk);
}

export class TextEncoderStream {
  #lead = ""; // a surrogate that ended the last chunk
  #stream = new TransformStream({
    transform: (chunk, controller) => {
      const text = `${this.#lead}${chunk}`, split = (text.charCodeAt(text.length - 1) & 0xFC00) === 0xD800;
      this.#lead = split ? text.slice(-1) : "";
      emit(controller, encodeText(split ? text.slice(0, -1) : text));
    },
    flush: controller => emit(controller, encodeText(this.#lead)),
  });

  get encoding() { return "utf-8"; }
  get readable() { return this.#stream.readable; }
  get writable() { return this.#stream.writable; }
}

export class TextDecoderStream {
  #decoder;
  #stream = new TransformStream({
    transform: (chunk, controller) => emit(controller, this.#decoder.decode(bytesOf(chunk, "a chunk"), {stream: true})),
    flush: controller => emit(controller, this.#decoder.decode()),
  });

  constructor(label = "utf-8", options = undefined) { this.#decoder = new TextDecoder(label, options); }
  get encoding() { return this.#decoder.encoding; }
  get fatal() { return this.#decoder.fatal; }
  get ignoreBOM() { return this.#decoder.ignoreBOM; }
  get readable() { return this.#stream.readable; }
  get writable() { return this.#stream.writable; }
}

expose(TextEncoderStream, TextDecoderStream);
