// Runs in pith and in Node.js. A case's outcome is its result as JSON, or the name of its error.
const cases = [];
const test = (name, run) => cases.push([name, run]);
const failure = error => "threw " + (error instanceof DOMException ? "DOMException " : "") + (error?.name ?? error);
const outcome = async run => { try { return await run(); } catch (error) { return failure(error); } };
const each = async (...runs) => { const all = []; for (const run of runs) all.push(await outcome(run)); return all; };
const bytes = text => new TextEncoder().encode(text);
const text = data => new TextDecoder().decode(data);
const hex = data => [...new Uint8Array(data)].map(b => b.toString(16).padStart(2, "0")).join("");
const pause = (ms = 0) => new Promise(resolve => setTimeout(resolve, ms));
const collect = async stream => { const all = []; for await (const chunk of stream) all.push(chunk); return all; };
const streamOf = (...chunks) => new ReadableStream({start(c) { chunks.forEach(chunk => c.enqueue(chunk)); c.close(); }});

async function runCases() {
  const results = {};
  for (const [name, run] of cases) results[name] = await outcome(run) ?? null;
  const show = (key, v) => ArrayBuffer.isView(v) ? `${v.constructor.name} ${v}` : v instanceof ArrayBuffer ? hex(v) : v === undefined ? "undefined" : v;
  return "{\n" + Object.entries(results).map(([name, v]) => `${JSON.stringify(name)}: ${JSON.stringify(v, show)}`).join(",\n") + "\n}\n";
}
