test("listeners", () => {
  const t = new EventTarget(), log = [], c = new AbortController(), twice = () => log.push("twice"), late = () => log.push("late");
  t.addEventListener("a", twice); t.addEventListener("a", twice);
  t.addEventListener("a", function (e) { log.push([this === t, e.target === t]); t.removeEventListener("a", late); }, {once: true});
  t.addEventListener("a", late);
  t.addEventListener("a", {handleEvent(e) { log.push("object"); e.preventDefault(); }}, {signal: c.signal});
  log.push(t.dispatchEvent(new Event("a", {cancelable: true}))); c.abort(); log.push(t.dispatchEvent(new Event("a", {cancelable: true})));
  return log;
});
test("stopping", () => {
  const t = new EventTarget(), log = [];
  t.addEventListener("a", e => { log.push(1); e.stopImmediatePropagation(); }); t.addEventListener("a", () => log.push(2));
  t.dispatchEvent(new Event("a"));
  return log;
});
test("bad events", () => each(() => new Event(), () => new Event("a", 1), () => new EventTarget().dispatchEvent({}), () => new AbortSignal(),
  () => new EventTarget().addEventListener("a", 1), () => new EventTarget().addEventListener("a", () => {}, {signal: {}})));
test("custom", () => { const e = new CustomEvent("a", {detail: 5, bubbles: true}); return [e.detail, e.bubbles, e.type, e instanceof Event, new CustomEvent("a").detail, e.isTrusted]; });
test("abort", async () => {
  const c = new AbortController(), any = AbortSignal.any([AbortSignal.any([c.signal]), new AbortController().signal]), log = [];
  c.signal.onabort = e => log.push([e.type, e.isTrusted, any.aborted]); any.onabort = () => log.push("any");
  c.abort(); c.abort("again");
  return [log, any.reason === c.signal.reason, c.signal.reason.code, c.signal.reason.message, await outcome(() => c.signal.throwIfAborted()), AbortSignal.abort(null).reason];
});
test("timeout", async () => { const s = AbortSignal.timeout(1), before = s.aborted; await pause(5); return [before, s.reason.name]; });
test("DOMException", () => {
  const e = new DOMException("m", "NotFoundError"), copy = structuredClone(e);
  return [`${e}`, e.code, e instanceof Error, DOMException.ABORT_ERR, new DOMException().name, Object.keys(e), e.stack.split("\n")[0], copy instanceof DOMException, copy.name];
});
test("built-ins throw DOMExceptions", () => each(() => atob("*"), () => structuredClone(() => {})));
test("clones", async () => {
  const blob = new Blob(["x"], {type: "a/b"}), copy = structuredClone([blob, blob]);
  return [await copy[0].text(), copy[0].type, copy[0] === copy[1], copy[0] === blob, await outcome(() => structuredClone(new URL("a:b")))];
});
test("channel", async () => {
  const {port1, port2} = new MessageChannel(), buffer = new ArrayBuffer(2), sent = {a: [1]}, got = [];
  port1.postMessage(sent); sent.a.push(2); port1.postMessage(buffer, [buffer]); port1.postMessage(null);
  await new Promise(resolve => port2.onmessage = e => got.push(e.data) === 3 && resolve());
  port1.close();
  return [got, buffer.byteLength];
});
test("performance", () => {
  performance.mark("a", {startTime: 1, detail: {x: 1}}); performance.mark("b", {startTime: 4});
  const m = performance.measure("m", "a", "b"), n = performance.measure("n", {start: 2, duration: 5}), t = performance.now();
  performance.clearMarks("b");
  return each(() => [m.duration, m.entryType, n.startTime, n.duration, performance.getEntriesByType("mark").map(e => [e.name, e.detail]), performance.now() >= t],
    () => performance.measure("x", "missing"), () => performance.mark("x", {startTime: -1}));
});
