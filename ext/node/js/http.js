// There are no sockets, but the tables are here.
import go from "#go";
import {agentClass, refusal} from "#agent";

export const Agent = agentClass("http:", 80);
export const request = refusal("node:http's request"), get = refusal("node:http's get");

export const METHODS = ["CONNECT", "DELETE", "GET", "HEAD", "OPTIONS", "PATCH", "POST", "PUT", "TRACE"];
export const STATUS_CODES = {};
export const maxHeaderSize = 16384;

for (let status = 100; status < 600; status++) {
  if (go.statusText(status) !== "") STATUS_CODES[status] = go.statusText(status);
}

// Where Go words them otherwise.
Object.assign(STATUS_CODES, {413: "Payload Too Large", 414: "URI Too Long", 416: "Range Not Satisfiable", 418: "I'm a Teapot"});
