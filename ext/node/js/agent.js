// An agent only keeps its options: connections are those of the host's client.
import EventEmitter from "#events";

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
