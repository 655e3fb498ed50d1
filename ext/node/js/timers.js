export {clearImmediate, clearInterval, clearTimeout, setImmediate, setInterval, setTimeout} from "#timer";
export {default as promises} from "#timers-promises";
