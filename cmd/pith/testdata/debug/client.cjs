// Drives pith debug with Microsoft's client: node client.cjs PACKAGE_FOLDER COMMAND
const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const [library, command] = process.argv.slice(2);
const { DebugClient } = require(library);

// The client never clears its timeouts, which would keep node running.
const { setTimeout } = globalThis;
globalThis.setTimeout = (...args) => setTimeout(...args).unref();

const file = (name) => path.join(__dirname, name);
const [main, tax, thrower, spin] = ["main.ts", "src/tax.ts", "throw.ts", "spin.ts"].map(file);

// at returns the place of the line that ends in the comment.
function at(path, comment) {
  const line = 1 + fs.readFileSync(path, "utf8").split(/\r?\n/).findIndex((text) => text.endsWith("// " + comment));
  assert.ok(line, comment);
  return { path, line };
}

function session(name, body) {
  test(name, async () => {
    const dc = new DebugClient(command, "debug", "pith");
    dc.defaultTimeout = 60_000;
    const output = { stdout: "", stderr: "", console: "" };
    dc.on("output", ({ body }) => (output[body.category] += body.output));
    await dc.start();
    const frames = async () => (await dc.stackTraceRequest({ threadId: 1 })).body.stackFrames;
    const open = async (variablesReference) => {
      const { body } = await dc.variablesRequest({ variablesReference });
      return Object.fromEntries(body.variables.map((v) => [v.name, v]));
    };
    // Each of these sends a request, and waits for what that leads to.
    const stops = (request, reason, place) => Promise.all([dc.assertStoppedLocation(reason, place), request()]);
    const tools = {
      dc, output, frames, open, stops,
      step: (kind, place) => stops(() => dc[kind + "Request"]({ threadId: 1 }), "step", place),
      resume: (reason, place) => stops(() => dc.continueRequest({ threadId: 1 }), reason, place),
      launch: async (args, configure) => {
        await Promise.all([dc.waitForEvent("initialized"), dc.launch(args)]);
        await configure?.();
        return () => dc.configurationDoneRequest();
      },
      finish: async (request = () => dc.continueRequest({ threadId: 1 })) => {
        const [exited] = await Promise.all([dc.waitForEvent("exited"), dc.waitForEvent("terminated"), request()]);
        return exited.body.exitCode;
      },
      scope: async (name, depth = 0) => {
        const { body } = await dc.scopesRequest({ frameId: (await frames())[depth].id });
        return body.scopes.find((s) => s.name === name).variablesReference;
      },
      evaluate: async (expression, depth = 0) => (await dc.evaluateRequest({ expression, frameId: (await frames())[depth].id })).body.result,
      breakpoints: async (path, ...breakpoints) => (await dc.setBreakpointsRequest({ source: { path }, breakpoints })).body.breakpoints,
    };
    try {
      await body(tools);
    } finally {
      await dc.stop();
    }
  });
}

session("runs to the end, with its output", async ({ launch, finish, output }) => {
  assert.equal(await finish(await launch({ program: main })), 0);
  assert.deepEqual(output, { stdout: "total 66\n", stderr: "2 132\n", console: "" });
});

session("refuses a file that is not there", async ({ dc }) => {
  await assert.rejects(dc.launch({ program: file("none.ts") }), /cannot read/);
  await assert.rejects(dc.send("launch", {}), /which file/);
});

session("stops on entry", async ({ launch, stops }) => {
  await stops(await launch({ program: thrower, stopOnEntry: true }), "entry", { path: thrower, line: 5 });
});

session("a line breakpoint, the stack, scopes and variables", async ({ dc, frames, open, scope }) => {
  await dc.hitBreakpoint({ program: main }, at(tax, "product"));
  assert.deepEqual((await frames()).map((f) => [f.name, f.source.path, f.line]), [
    ["tax", tax, at(tax, "product").line],
    ["total", main, at(main, "due").line],
    ["(top level)", main, at(main, "total").line],
  ]);
  const locals = await open(await scope("Local"));
  assert.deepEqual([locals.amount.value, locals.band.value, locals.rate.value], ["10", "0", "0.1"]);
  const caller = await open(await scope("Local", 1));
  assert.deepEqual([caller.line.value, caller.sum.value, caller.due.value], ["{ sku: 'tea', price: 10 }", "0", "<not initialised>"]);
  const cart = await open(caller.this.variablesReference);
  assert.equal(cart["#owner"].value, "'ada'");
  assert.equal(cart.lines.indexedVariables, 3);
  assert.equal((await open((await open(cart.lines.variablesReference))[2].variablesReference)).sku.value, "'oil'");
  const getter = (await open(cart["[[Prototype]]"].variablesReference)).size;
  assert.equal((await open(getter.variablesReference)).size.value, "3");
  assert.equal((await open(await scope("Module", 1))).tax.value, "[Function: tax]");
});

session("a breakpoint moves to the next line that has code", async ({ launch, breakpoints, stops }) => {
  const go = await launch({ program: main }, async () => {
    const [b] = await breakpoints(main, { line: at(main, "nothing").line });
    assert.deepEqual([b.verified, b.line], [true, at(main, "log").line]);
  });
  await stops(go, "breakpoint", at(main, "log"));
});

session("conditions, hit counts and logpoints", async ({ launch, breakpoints, stops, resume, evaluate, finish, output }) => {
  const go = await launch({ program: main }, () => breakpoints(main,
    { line: at(main, "due").line, condition: "line.price > 25" },
    { line: at(main, "add").line, logMessage: "{line.sku} costs {due}" },
    { line: at(main, "yield").line, hitCondition: "2" }));
  await stops(go, "breakpoint", at(main, "due"));
  assert.equal(await evaluate("line.sku"), "'oil'");
  await resume("breakpoint", at(main, "yield"));
  assert.equal(await evaluate("i"), "1");
  assert.equal(await finish(), 0);
  assert.equal(output.console, "tea costs 11\njam costs 22\noil costs 33\n");
});

session("steps in, over and out", async ({ dc, step }) => {
  await dc.hitBreakpoint({ program: main }, at(main, "total"));
  await step("stepIn", at(main, "start"));
  await step("next", at(main, "loop"));
  await step("next", at(main, "loop"));
  await step("next", at(main, "due"));
  await step("stepIn", at(tax, "rate"));
  await step("stepOut", at(main, "add"));
  await step("next", at(main, "loop"));
  await step("next", at(main, "due"));
  await step("next", at(main, "add"));
  await step("stepOut", at(main, "log"));
  await step("stepIn", at(main, "await")); // console.log has no script of the author's
});

session("steps across awaits", async ({ dc, step, frames, evaluate }) => {
  await dc.hitBreakpoint({ program: main }, at(main, "before"));
  await step("next", at(main, "wait"));
  await step("next", at(main, "after"));
  assert.deepEqual((await frames()).map((f) => f.name), ["later", "async (top level)"]);
  assert.equal(await evaluate("total", 1), "66");
  await step("next", at(main, "last"));
});

session("evaluates in a frame, and changes variables", async ({ dc, evaluate, scope, finish, output }) => {
  await dc.hitBreakpoint({ program: main }, at(main, "sum"));
  assert.equal(await evaluate("this.#owner + arguments[0] + tax(sum, Band.High).toFixed(1)"), "'ada013.2'");
  assert.equal(await evaluate("{a: sum}"), "{ a: 66 }");
  await assert.rejects(evaluate("line"), /ReferenceError/);
  await assert.rejects(evaluate("sum +"), /SyntaxError/);
  await assert.rejects(evaluate("sum", 1), /ReferenceError/);
  await dc.setVariableRequest({ variablesReference: await scope("Local"), name: "sum", value: "sum + 4" });
  await evaluate("sum *= 2");
  await finish();
  assert.equal(output.stdout, "total 140\n");
});

session("a debugger statement, and an uncaught exception", async ({ dc, launch, stops, resume, evaluate, finish, output }) => {
  const go = await launch({ program: thrower }, () => dc.setExceptionBreakpointsRequest({ filters: ["uncaught"] }));
  await stops(go, "breakpoint", at(thrower, "debugger"));
  assert.equal(await evaluate("answer"), "42");
  await resume("exception", at(thrower, "throw"));
  assert.equal(await evaluate("code"), "2");
  const { body } = await dc.exceptionInfoRequest({ threadId: 1 });
  assert.deepEqual([body.exceptionId, body.description, body.breakMode], ["RangeError", "RangeError: code 2", "unhandled"]);
  assert.equal(await finish(), 1);
  assert.match(output.stderr, /throw\.ts:2:9: RangeError: code 2/);
});

session("a caught exception", async ({ dc, launch, stops, evaluate }) => {
  const go = await launch({ program: thrower }, () => dc.setExceptionBreakpointsRequest({ filters: ["all"] }));
  await stops(go, "exception", at(thrower, "throw"));
  assert.equal(await evaluate("code"), "1");
});

session("pauses", async ({ dc, launch, stops, evaluate, finish, output }) => {
  await Promise.all([dc.assertOutput("stdout", "spinning\n"), (await launch({ program: spin }))()]);
  await stops(() => dc.pauseRequest({ threadId: 1 }), "pause", at(spin, "spin"));
  await evaluate("done = true");
  assert.equal(await finish(), 0);
  assert.equal(output.stdout, "spinning\ndone\n");
});

session("terminates", async ({ dc, launch, finish }) => {
  await (await launch({ program: spin }))();
  await finish(() => dc.terminateRequest({}));
});

session("follows a source map", async ({ dc, step, evaluate }) => {
  await dc.hitBreakpoint({ program: file("dist/tax.js"), root: __dirname }, at(tax, "rate"));
  assert.equal(await evaluate("amount"), "50");
  await step("next", at(tax, "product"));
});
