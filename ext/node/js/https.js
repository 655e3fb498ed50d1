import {agentClass, refusal} from "#agent";

export const Agent = agentClass("https:", 443);
export const request = refusal("node:https's request"), get = refusal("node:https's get");
