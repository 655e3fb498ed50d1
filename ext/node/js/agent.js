// Clients make an agent as they load, even those that then use fetch. It only keeps its options.
import EventEmitter from "#events";
import {coded} from "#errors";

export function agentClass(protocol, defaultPort) {
  function Agent(options) {
    if (!(this instanceof Agent)) return new Agent(options);
    EventEmitter.call(this);
    Object.assign(this, {protocol, defaultPort, options: {...options}, keepAlive: !!options?.keepAlive, maxSockets: options?.maxSockets || Infinity});
    Object.assign(this, {requests: {}, sockets: {}, freeSockets: {}});
  }
  Object.setPrototypeOf(Agent.prototype, EventEmitter.prototype);
  Agent.prototype.destroy = function () {};
  return Agent;
}

export const refusal = name => function refuse() {
  const error = coded(Error, "ERR_NOT_SUPPORTED", `${name} is not supported: use fetch, which most clients can be told to, as by axios's adapter: "fetch"`);
  Error.captureStackTrace(error, refuse);
  throw error;
};
