package host_test

import (
	"context"
	"fmt"
	"io"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/nodetest"
	"github.com/pith/pith/internal/suite/pithtest"
)

// Each program follows asyncStackPrelude, and its function top rejects.
const asyncStackPrelude = "async function fail() { for (let i = 0; i < 20; i++) await 0; throw new Error('x') }\n"

var asyncStacks = [][2]string{
	{`async function mid() { return 1 + await fail() } async function top() { await mid() }`, "fail 1:69, async mid 2:35, async top 2:73"},
	{`async function mid() { return fail() } async function top() { await mid() }`, "fail 1:69, async top 2:63"},
	{`async function top() { await fail().then(x => x).finally(() => {}) }`, "fail 1:69, async top 2:24"},
	{`async function top() { await new Promise((yes, no) => fail().then(yes, no)) }`, "fail 1:69, async top 2:24"},
	{`async function top() { await Promise.all([1, fail()]) }`, "fail 1:69, async Promise.all (index 1), async top 2:24"},
	{`async function top() { await Promise.any([fail()]).catch(e => { throw e.errors[0] }) }`, "fail 1:69, async Promise.any (index 0), async top 2:24"},
	{`async function top() { throw (await Promise.allSettled([fail()]))[0].reason }`, "fail 1:69, async Promise.allSettled (index 0), async top 2:31"},
	{`async function top() { await Promise.race([fail()]) }`, "fail 1:69, async top 2:24"},
	{`async function* g() { yield await fail() } async function top() { await g().next() }`, "fail 1:69, async g 2:29, async top 2:67"},
	{`async function* g() { await 0; await 0; throw new Error('x') } async function top() { await g().next() }`, "g 2:47, async top 2:87"},
	{`function bad() { throw new Error('x') } async function top() { await Promise.resolve().then(bad) }`, "bad 2:24, async top 2:64"},
	{`async function top() { const p = fail(); p.catch(() => {}); await p }`, "fail 1:69"},
	{`class E extends Error {} async function f() { await 0; throw new E } async function top() { await f() }`, "f 2:62, async top 2:93"},
	{`async function top(n = 12) { await (n ? top(n - 1) : fail()) }`, "fail 1:69" + strings.Repeat(", async top 2:30", 9)},
}

// briefStack drops the heading, the file's name and frames from other files.
func briefStack(stack string) string {
	var frames []string
	for _, m := range regexp.MustCompile(`at (.*) \((?:a\.js:(.*)|(index \d+))\)`).FindAllStringSubmatch(stack, -1) {
		if m[3] != "" {
			m[2] = "(" + m[3] + ")"
		}
		frames = append(frames, m[1]+" "+m[2])
	}
	return strings.Join(frames, ", ")
}

func asyncStackProgram(src string) string {
	return asyncStackPrelude + src + "\ntop().catch(e => e.stack)"
}

func TestStacksCrossAwait(t *testing.T) {
	for _, c := range asyncStacks {
		rt := pith.New()
		p := pithtest.Must(rt.Run(t.Context(), pithtest.Must(pith.Compile("a.js", asyncStackProgram(c[0])))))
		assert.Equal(t, c[1], briefStack(pithtest.Must(rt.Await(t.Context(), p)).String()), c[0])
	}
}

func TestAsyncStacksAreThoseOfNode(t *testing.T) {
	var programs []string
	for _, c := range asyncStacks {
		programs = append(programs, asyncStackProgram(c[0]))
	}
	// Map cannot wait for jobs, so it leaves them to a node that can.
	stacks := nodetest.Map[[]string](t, "UTC", `programs => JSON.parse(require("child_process").execFileSync(process.execPath, ["-e",
		"const stacks = []; process.on('exit', () => console.log(JSON.stringify(stacks)));" +
		"JSON.parse(process.argv[1]).forEach((src, i) => vm.runInNewContext(src, {}, {filename: 'a.js'}).then(s => stacks[i] = s))",
		JSON.stringify(programs)]))`, [][]string{programs})[0]
	for i, c := range asyncStacks {
		assert.Equal(t, c[1], briefStack(stacks[i]), c[0])
	}
}

func TestExceptionShowsAwaitingFunctions(t *testing.T) {
	rt := pith.New()
	_, err := rt.Await(t.Context(), pithtest.EvalOK(t, rt, asyncStackPrelude+`(async function top() { await Promise.all([fail()]) })()`))
	assert.Equal(t, "[fail (1:69) top (2:25)]", fmt.Sprint(pithtest.ExceptionOf(t, err).Stack()))
	assert.Contains(t, fmt.Sprintf("%+v", err), "at fail (1:69)\n    at async top (2:25)")

	pithtest.EvalOK(t, rt, `const a = Promise.withResolvers(), b = Promise.withResolvers(); a.resolve(b.promise); b.resolve(a.promise)
		Promise.resolve().then(() => 0).then(() => 0).then(() => new Error).then(a.resolve)`) // promises in a cycle
}

func TestGoErrorIsPlacedAtItsCall(t *testing.T) {
	var rt *pith.Runtime
	globals := map[string]any{
		"query":  pith.Async(func() error { time.Sleep(time.Second); return io.EOF }),
		"opaque": pith.Async(func() complex128 { return 0 }),
		"each":   pith.Async(func(f func() error) error { return f() }),
		"promised": func() pith.Value {
			p, settle := rt.NewPromise()
			settle(nil, io.EOF)
			return p
		},
		"block": func(c *pith.Call) (pith.Value, error) { return c.Runtime().Await(c.Context(), c.Arg(0)) },
	}
	for call, want := range map[string]string{
		"query()":                         "[load (2:7) main (3:31) 4:1]",
		"opaque()":                        "[load (2:7) main (3:31) 4:1]",
		"promised()":                      "[load (2:7) main (3:31) 4:1]",
		"block(query())":                  "[load (2:13) main (3:31) 4:1]",
		"each(() => { throw new Error })": "[2:26]",
	} {
		inFakeTime(t, globals, func(t *testing.T, r *pith.Runtime) {
			rt = r
			_, err := rt.Await(t.Context(), pithtest.EvalOK(t, rt, "async function load() {\nawait "+call+" }\nasync function main() { await load() }\nmain()"))
			e := pithtest.ExceptionOf(t, err)
			assert.Equal(t, want, fmt.Sprint(e.Stack()), call)
			assert.Contains(t, pithtest.Must(e.Value().Object().Get("stack")).String(), "<anonymous>:"+e.Position().String())
		})
	}
}

func TestAbortStack(t *testing.T) {
	globals := map[string]any{
		"crash": func() { panic("bang") },
		"block": func(ctx context.Context) { <-ctx.Done() },
		"query": pith.Async(func(ctx context.Context) { time.Sleep(time.Hour) }),
	}
	// The body is from line 2 on, in f. Frames are given by name and line.
	for body, want := range map[string]string{
		"crash.name\nfor (;;);":                                              "f:3 :9",
		"crash.name\nwhile (true) {}":                                        "f:3 :9",
		"crash.name\ndo ; while (1)":                                         "f:3 :9",
		"crash.name\nfor (let i = 0; ; i++) {}":                              "f:3 :9",
		"crash.name\nfor (const x of Array(1e9)) {}":                         "f:3 :9",
		"[].indexOf.call({length: 1e9}, 1)\ncrash.name":                      "f:2 :9",
		"'x'.repeat(1e8)\ncrash.name":                                        "f:2 :9",
		"let a; for (;;)\na = {a, b: new Uint8Array(1e5)}":                   "f:3 :9",
		"[1].map(function g() {\ncrash() })":                                 "g:3 f:2 :9",
		"crash.name\nawait new Promise(resolve => setTimeout(resolve, 1e8))": "f:3",
		"block()": "f:2 :9",
		"await 0\nawait (async function g() { for (;;) await 0 })()":  "g:3 f:3",
		"await 0\nqueueMicrotask(function g() { queueMicrotask(g) })": "g:3",
		"crash.name\nawait query()":                                   "f:3 :9",
		"crash.name\nsetTimeout(function g() {}, 1e8)":                "g:3",
	} {
		inFakeTime(t, globals, func(t *testing.T, rt *pith.Runtime) {
			src := "async function f() {\n" + body + strings.Repeat("\n", 7-strings.Count(body, "\n")) + "} f()"
			_, err := rt.Eval(src)
			if err == nil {
				assert.Nil(t, rt.AbortStack())
				err = rt.Wait(t.Context())
			}
			require.Error(t, err, body)
			require.NoError(t, pithtest.ErrorOf(rt.Get("f")), "a conversion leaves it")
			var frames []string
			for _, f := range rt.AbortStack() {
				frames = append(frames, fmt.Sprintf("%s:%d", f.Function, f.Line))
			}
			assert.Equal(t, want, strings.Join(frames, " "), body)

			require.Error(t, pithtest.ErrorOf(rt.Eval("throw 1")))
			assert.Nil(t, rt.AbortStack(), "a throw is no abort")
			time.Sleep(time.Hour)
		}, pith.WithStepLimit(50_000), pith.WithMemoryLimit(1<<20), pith.WithTimeout(time.Minute))
	}
}

func TestAbortStackWithinAnEntry(t *testing.T) {
	rt := pith.New(pith.WithStepLimit(100))
	assert.Same(t, pith.ErrStepLimit, pithtest.ErrorOf(rt.Eval(spin)), "the error is the very same")
	assert.Same(t, pith.ErrStepLimit, rt.Do(t.Context(), func() error {
		assert.Nil(t, rt.AbortStack())
		_, err := rt.Eval("\n" + spin)
		assert.Equal(t, "[2:1]", fmt.Sprint(rt.AbortStack()))
		return err
	}))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	assert.Same(t, context.Canceled, pithtest.ErrorOf(rt.EvalContext(ctx, spin)))
	assert.Nil(t, rt.AbortStack(), "no script ran")
}
