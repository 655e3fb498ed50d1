import {bytesOf} from "#bytes";
import {Deflater, Inflater} from "#go/compress";
import {expose, oneOf} from "#idl";
import {TransformStream} from "#transform";

const piece = 1 << 16;

// Runs the chunks through a Go codec, which is made at the first of them. The codec takes
// bytes by write and end; read gives its output, and null when it needs more.
function coded(Codec, format) {
  format = oneOf(format, ["deflate", "deflate-raw", "gzip"], "the format");
  let codec;
  const close = () => { codec = codec?.close(); };
  const drain = controller => {
    for (let output; (output = codec.read()) !== null;) controller.enqueue(output);
  };
  return new TransformStream({
    transform(chunk, controller) {
      try {
        const bytes = bytesOf(chunk, "a chunk");
        for (let i = 0; i < bytes.length; i += piece) {
          (codec ??= new Codec(format)).write(bytes.subarray(i, i + piece));
          drain(controller);
        }
      } catch (error) {
        close();
        throw error;
      }
    },
    flush(controller) {
      try {
        (codec ??= new Codec(format)).end();
        drain(controller);
      } finally {
        close();
      }
    },
    cancel: close,
  });
}

export class CompressionStream {
  #stream;

  constructor(format) { this.#stream = coded(Deflater, format); }
  get readable() { return this.#stream.readable; }
  get writable() { return this.#stream.writable; }
}

export class DecompressionStream {
  #stream;

  constructor(format) { this.#stream = coded(Inflater, format); }
  get readable() { return this.#stream.readable; }
  get writable() { return this.#stream.writable; }
}

expose(CompressionStream, DecompressionStream);
