import {agentClass} from "#agent";
import {clientOf} from "#http-client";

export const Agent = agentClass("https:", 443), globalAgent = new Agent({keepAlive: true});
export const {request, get} = clientOf("https:");
