test("pull and backpressure", async () => {
  const log = []; let n = 0;
  const r = new ReadableStream({pull(c) { log.push(`pull ${c.desiredSize}`); if (n === 4) c.close(); else c.enqueue(n++); }}, {highWaterMark: 2}).getReader();
  await pause();
  for (let i = 0; i < 5; i++) { log.push(await r.read()); await pause(); }
  return log.map(x => typeof x === "string" ? x : [x.value, x.done]);
});
test("errors and locks", () => each(
  () => { const s = streamOf(); s.getReader(); s.getReader(); }, () => { const s = streamOf(); s.getReader(); return s.cancel(); },
  () => new ReadableStream({pull() { throw "boom"; }}).getReader().read(), () => new ReadableStream({start() { throw "early"; }}),
  () => { const r = new ReadableStream().getReader(), p = r.read(); r.releaseLock(); return p; },
  () => new ReadableStream({}, {highWaterMark: -1}), () => new ReadableStream({type: "x"}), () => new ReadableStream(null), () => streamOf().getReader({mode: "byob"}),
  () => new ReadableStream({start(c) { c.close(); c.enqueue(1); }}), () => new ReadableStream({start(c) { c.enqueue(1); }}, {size: () => NaN}),
  () => new WritableStream({type: 1}), () => new CountQueuingStrategy({}), () => new ByteLengthQueuingStrategy({highWaterMark: 3}).size(new Uint8Array(5))));
test("iteration", async () => {
  const log = [], s = new ReadableStream({pull(c) { c.enqueue(1); }, cancel(r) { log.push(["cancel", r]); }});
  for await (const x of s.values({preventCancel: true})) break;
  log.push(s.locked);
  for await (const x of s) break;
  return [log, await collect(ReadableStream.from([1, Promise.resolve(2)])), await collect(ReadableStream.from(async function* () { yield 3; }()))];
});
test("tee", async () => {
  let reasons; const [a, b] = new ReadableStream({cancel(r) { reasons = r; }}).tee();
  await Promise.all([b.cancel("b"), a.cancel("a")]);
  return [reasons, await Promise.all(streamOf(1, 2).tee().map(collect)), await Promise.all(new Blob(["ab"]).stream().tee().map(collect)),
    await Promise.all(new ReadableStream({pull(c) { c.error("e"); }}).tee().map(s => outcome(() => collect(s))))];
});
test("writer", async () => {
  const log = [], w = new WritableStream({async write(c) { log.push(c); await pause(); }, close() { log.push("close"); }}, {highWaterMark: 2}).getWriter();
  log.push(w.desiredSize); w.write("a"); w.write("b"); w.write("c"); log.push(w.desiredSize);
  await w.ready; log.push(w.desiredSize); await w.close();
  return [log, await outcome(() => w.close()), w.desiredSize];
});
test("abort during a write", async () => {
  const log = []; let signal;
  const w = new WritableStream({start(c) { signal = c.signal; }, write: () => pause(2), abort(r) { log.push(r); }}).getWriter();
  await pause();
  const all = [w.write(1), w.write(2), w.abort("why"), w.closed, w.ready].map(p => outcome(() => p));
  return [signal.reason, await Promise.all(all), log, w.desiredSize];
});
test("a failing sink", () => {
  const w = new WritableStream({write() { throw "full"; }}).getWriter();
  return Promise.all([w.write(1), w.write(2), w.close(), w.closed].map(p => outcome(() => p)));
});
test("pipes", async () => {
  const log = [], sink = extra => new WritableStream({write(c) { log.push(c); }, close() { log.push("close"); }, abort(r) { log.push(["abort", r]); }, ...extra});
  const endless = () => new ReadableStream({pull(c) { c.enqueue("x"); }, cancel(r) { log.push(["cancel", r]); }}), c = new AbortController();
  return [await each(
    () => streamOf(1, 2, 3).pipeTo(sink()), () => streamOf(4).pipeTo(sink(), {preventClose: true}),
    () => new ReadableStream({pull(c) { c.error("bad"); }}).pipeTo(sink()), () => endless().pipeTo(sink({write() { throw "full"; }})),
    () => endless().pipeTo(sink({write() { c.abort("stop"); }}), {signal: c.signal}), () => endless().pipeTo(sink(), {signal: AbortSignal.abort("first"), preventAbort: true}),
    () => streamOf().pipeTo({})), log];
});
test("transforms", () => each(
  () => collect(streamOf(1, 2).pipeThrough(new TransformStream({start: c => c.enqueue(0), transform(x, c) { c.enqueue(x); c.enqueue(-x); }, flush: c => c.enqueue("end")}))),
  () => collect(streamOf(1, 2, 3).pipeThrough(new TransformStream({transform(x, c) { if (x === 2) c.terminate(); else c.enqueue(x); }}))),
  () => collect(streamOf(1).pipeThrough(new TransformStream({transform() { throw "bad"; }}))), () => collect(streamOf(1, 2).pipeThrough(new TransformStream())),
  async () => { let why; const t = new TransformStream({cancel(r) { why = r; }}); await t.readable.cancel("no"); return [why, await outcome(() => t.writable.getWriter().write(1))]; },
  async () => { let n = 0; const w = new TransformStream({transform() { n++; }}).writable.getWriter(); w.write(1); await pause(); return n; }));
test("byte streams", () => each(
  async () => {
    const r = new ReadableStream({type: "bytes", start(c) { c.enqueue(Uint8Array.of(1, 0, 2)); c.enqueue(Uint8Array.of(0, 3, 0)); c.close(); }}).getReader({mode: "byob"}), view = new Uint16Array(2);
    return [(await r.read(view)).value, view.byteLength, (await r.read(new Uint8Array(9))).value, (await r.read(new Uint8Array(9))).done];
  },
  async () => {
    let n = 0;
    const r = new ReadableStream({type: "bytes", pull(c) { if (n === 5) { c.close(); c.byobRequest.respond(0); } else { c.byobRequest.view[0] = ++n; c.byobRequest.respond(1); } }}).getReader({mode: "byob"});
    return [await r.read(new Uint8Array(4), {min: 3}), await r.read(new Uint8Array(4), {min: 4})].map(x => [x.value, x.done]);
  },
  async () => (await new ReadableStream({type: "bytes", autoAllocateChunkSize: 3, pull(c) { c.byobRequest.view.fill(7); c.byobRequest.respond(2); }}).getReader().read()).value,
  () => new ReadableStream({type: "bytes", start(c) { c.enqueue(Uint8Array.of(1)); c.close(); }}).getReader({mode: "byob"}).read(new Uint16Array(1)),
  () => new ReadableStream({type: "bytes", pull(c) { c.byobRequest.respond(9); }}).getReader({mode: "byob"}).read(new Uint8Array(1)),
  () => new ReadableStream({type: "bytes", start(c) { c.enqueue("x"); }}), () => new Blob(["a"]).stream().getReader({mode: "byob"}).read(new Uint8Array(0)),
  async () => { const r = new ReadableStream({type: "bytes"}).getReader({mode: "byob"}), p = r.read(new Uint8Array(1)); await r.cancel(); return (await p).value; }));
test("text streams", () => each(
  () => collect(streamOf("a\ud83d", "\ude00", "\ud83d").pipeThrough(new TextEncoderStream())),
  () => collect(streamOf(Uint8Array.of(0xE2, 0x82), Uint8Array.of(0xAC, 0xE2)).pipeThrough(new TextDecoderStream())),
  () => collect(streamOf(Uint8Array.of(0xFF)).pipeThrough(new TextDecoderStream("utf-8", {fatal: true})))));
const through = (stream, ...chunks) => new Response(streamOf(...chunks).pipeThrough(stream)).bytes();
for (const format of ["gzip", "deflate", "deflate-raw"]) test(format, async () => {
  const plain = "pith ".repeat(40000), packed = await through(new CompressionStream(format), bytes(plain), new ArrayBuffer(0));
  const unpack = (...chunks) => through(new DecompressionStream(format), ...chunks).then(data => text(data) === plain);
  return each(() => packed.length < 2000, () => unpack(packed), () => unpack(...[...packed].map(b => Uint8Array.of(b))), () => unpack(packed.slice(0, -9)),
    () => unpack(Uint8Array.of(255, 255, 255)), () => unpack(packed, Uint8Array.of(1)), () => new CompressionStream("zip"));
});
test("zlib's gzip", async () => text(await through(new DecompressionStream("gzip"), Uint8Array.from(atob("H4sIAAAAAAAAA8tIzcnJBwCGphA2BQAAAA=="), c => c.charCodeAt(0)))));
