// The client and the tables. There is no server.
import go from "#go";
import {agentClass} from "#agent";
import {clientOf} from "#http-client";

export {ClientRequest} from "#http-client";
export {IncomingMessage, validateHeaderName, validateHeaderValue} from "#http-message";

export const Agent = agentClass("http:", 80), globalAgent = new Agent({keepAlive: true});
export const {request, get} = clientOf("http:");

export const METHODS = ["CONNECT", "DELETE", "GET", "HEAD", "OPTIONS", "PATCH", "POST", "PUT", "TRACE"];
export const STATUS_CODES = {};
export const maxHeaderSize = 16384;

for (let status = 100; status < 600; status++) {
  if (go.statusText(status) !== "") STATUS_CODES[status] = go.statusText(status);
}

// Where Go words them otherwise.
Object.assign(STATUS_CODES, {413: "Payload Too Large", 414: "URI Too Long", 416: "Range Not Satisfiable", 418: "I'm a Teapot"});
