import {DOMException} from "#dom-exception";
import {Event, EventTarget, defineHandler, fire} from "#event";
import {MessageEvent, setMessageData} from "#event-types";
import {checkInternal, dictionary, expose, internal, isObject, need, sequence} from "#idl";

const {setTimeout, structuredClone} = globalThis;

let entangle;

export class MessagePort extends EventTarget {
  #other = null;
  #waiting = []; // events that came before start; null after it
  #closed = false;

  constructor(token = undefined) {
    checkInternal(token);
    super();
  }

  postMessage(message, options = undefined) {
    need(arguments.length, 1, "postMessage");
    options = dictionary(options, "the transfer list");
    const transfer = sequence(options[Symbol.iterator] ? options : options.transfer ?? [], "the transfer list");
    const isPort = value => isObject(value) && #other in value, ports = transfer.filter(isPort);
    if (ports.includes(this)) throw new DOMException("a port cannot be sent through itself", "DataCloneError");
    const data = structuredClone(message, {transfer: transfer.filter(value => !isPort(value))});
    const event = new MessageEvent("message", {ports});
    setMessageData(event, data);
    this.#other?.#receive(event);
  }

  start() {
    const waiting = this.#waiting ?? [];
    this.#waiting = null;
    for (const event of waiting) this.#receive(event);
  }

  close() {
    const other = this.#other;
    this.#closed = true;
    if (other === null) return;
    this.#other = other.#other = null;
    setTimeout(() => {
      fire(this, new Event("close"));
      fire(other, new Event("close"));
    });
  }

  #receive(event) {
    if (this.#waiting !== null) this.#waiting.push(event);
    else setTimeout(() => this.#closed || fire(this, event));
  }

  static {
    entangle = (a, b) => {
      a.#other = b;
      b.#other = a;
    };
  }
}

export class MessageChannel {
  #port1 = new MessagePort(internal);
  #port2 = new MessagePort(internal);

  constructor() { entangle(this.#port1, this.#port2); }
  get port1() { return this.#port1; }
  get port2() { return this.#port2; }
}

defineHandler(MessagePort, "message", port => port.start());
defineHandler(MessagePort, "messageerror");
expose(MessagePort, MessageChannel);
