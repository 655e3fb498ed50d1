import {Event} from "#event";
import {expose, invalidType, isObject, need, sequence, usv} from "#idl";

export class CustomEvent extends Event {
  #detail;

  constructor(type, init = undefined) {
    need(arguments.length, 1, "CustomEvent");
    super(type, init);
    this.#detail = init?.detail ?? null;
  }

  get detail() { return this.#detail; }
}

export class ErrorEvent extends Event {
  #fields;

  constructor(type, init = undefined) {
    need(arguments.length, 1, "ErrorEvent");
    super(type, init);
    const {colno, error, filename = "", lineno, message = ""} = init ?? {};
    this.#fields = {colno: colno >>> 0, error, filename: usv(filename), lineno: lineno >>> 0, message: `${message}`};
  }

  get message() { return this.#fields.message; }
  get filename() { return this.#fields.filename; }
  get lineno() { return this.#fields.lineno; }
  get colno() { return this.#fields.colno; }
  get error() { return this.#fields.error; }
}

export let setMessageData;

export class MessageEvent extends Event {
  #fields;

  constructor(type, init = undefined) {
    need(arguments.length, 1, "MessageEvent");
    super(type, init);
    const {data = null, lastEventId = "", origin = "", ports = [], source = null} = init ?? {};
    this.#fields = {data, lastEventId: `${lastEventId}`, origin: usv(origin), ports: Object.freeze(sequence(ports, "ports")), source};
  }

  get data() { return this.#fields.data; }
  get origin() { return this.#fields.origin; }
  get lastEventId() { return this.#fields.lastEventId; }
  get source() { return this.#fields.source; }
  get ports() { return this.#fields.ports; }

  // The constructor would make null of undefined.
  static { setMessageData = (event, data) => { event.#fields.data = data; }; }
}

export class PromiseRejectionEvent extends Event {
  #promise;
  #reason;

  constructor(type, init) {
    super(type, init);
    this.#promise = init?.promise;
    if (!isObject(this.#promise)) throw invalidType("a PromiseRejectionEvent needs a promise");
    this.#reason = init.reason;
  }

  get promise() { return this.#promise; }
  get reason() { return this.#reason; }
}

expose(CustomEvent, ErrorEvent, MessageEvent, PromiseRejectionEvent);
