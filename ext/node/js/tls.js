// There are no sockets. got makes one as it loads, only to find a class through it.
import {Duplex} from "#duplex";
import {unsupported} from "#errors";

export class TLSSocket extends Duplex {
  _handle = {_parentWrap: {constructor: TLSSocket}};

  _read() { throw unsupported("node:tls's TLSSocket"); }
  _write() { this._read(); }
  connect() { this._read(); }
}
