// There is no terminal: input is empty, and output goes where the console's does.
import go from "#go";
import {Readable} from "#readable";
import {Writable} from "#writable";

export const isatty = () => false;

export class ReadStream extends Readable {
  constructor(fd) {
    super();
    this.fd = fd;
  }

  _read() {
    go.checkInput();
    this.push(null);
  }
}

export class WriteStream extends Writable {
  constructor(fd) {
    super();
    this.fd = fd;
    this._isStdio = true;
  }

  _write(chunk, encoding, callback) {
    go.write(chunk, this.fd === 2);
    callback();
  }

  getColorDepth() { return 1; }
  hasColors() { return false; }
}
