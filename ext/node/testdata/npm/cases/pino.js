import pino from "pino";

const lines = [];
pino({base: null, timestamp: false, redact: ["p"]}, {write: line => lines.push(line)}).child({a: 1}).info({p: 2}, "hi %d", 3);
export default () => lines;
