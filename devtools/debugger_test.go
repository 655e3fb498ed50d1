package devtools_test

import (
	"context"
	"encoding/base64"
	"io"
	"net"
	"net/http/httptest"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"
	"testing/synctest"
	"time"

	"github.com/google/go-dap"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/devtools"
	"github.com/pith/pith/ext/node"
	"github.com/pith/pith/ext/web"
	"github.com/pith/pith/internal/suite/pithtest"
	"github.com/pith/pith/internal/syntax"
)

// linesOf reduces stops to their lines.
func linesOf(stops []string) string {
	for i, stop := range stops {
		stops[i] = stop[strings.LastIndex(stop, ":")+1:]
	}
	return strings.Join(stops, " ")
}

func TestSteps(t *testing.T) {
	for name, test := range map[string]struct{ src, command, lines string }{
		"over calls and recursion": {"function f(n) {\nif (n == 2) debugger\nif (n) f(n - 1)\n}\nf(2) + f(0)\n1", "next", "2 3 3 4 6"},
		"into callbacks":           {"debugger;\n[1, 2].map(\nx => x)\n1", "stepIn", "1 2 3 3 4"},
		"out through a built-in":   {"[1, 2].forEach(x => {\nif (x == 1) debugger\n})\n1", "stepOut", "2 4"},
		"into a catch and finally": {"function f() { debugger\nthrow 1 }\ntry { f() }\ncatch { 1 }\nfinally { 2 }", "next", "1 2 4 5"},
		"round empty loops":        {"debugger\nlet i = 2\nwhile (--i);\ndo {} while (i++ < 1)", "next", "1 2 3 3 4 4"},
		"over a yield":             {"function* g() {\ndebugger\nyield 1\n2 }\nfor (const x of g())\nx", "next", "2 3 5 6"},
		"on to a timer":            {"setTimeout(() => {\n1\n})\ndebugger", "next", "4 2 3"},
		"past other tasks": {
			"async function f(stop) {\nif (stop) debugger\nawait 0\nawait 0\n}\n(async () => { f(false); await f(true)\n1 })()\n2", "next", "2 3 4 5 7 7",
		},
		"out to what awaits":     {"async function f() {\nawait 0\ndebugger\nawait 0\n}\n(async () => { await f()\n1 })()", "stepOut", "3 7"},
		"through an enum":        {"debugger\nenum E {\nA = 1 + 1,\nB }\n1", "stepIn", "1 2 2 3 4 4 5"},
		"into fields and supers": {"class A {\nx = 1\n}\nclass B extends A { constructor() {\nsuper()\n} }\ndebugger\nnew B", "stepIn", "7 8 5 2"},
	} {
		t.Run(name, func(t *testing.T) {
			assert.Equal(t, test.lines, linesOf(attach(t, nil, nil).trail(test.src, test.command)))
		})
	}
}

func TestExceptionStops(t *testing.T) {
	const later = "async function f() { await 0\nthrow 1 }\n"
	for src, want := range map[string][2]string{ // for uncaught, and for all
		"try { null.x } catch {}":                                                 {"", "1"},
		"try {\nnull.x } finally {\n1 }":                                          {"2", "2"},
		"try { [1].map(() => {\nthrow 1 }) } catch {}":                            {"", "2"},
		"[1].map(() => {\nthrow 1 })":                                             {"2", "2"},
		"try { throw 1 } catch (e) {\nthrow e }":                                  {"2", "1 2"},
		"for (const x of [1])\nJSON.parse('{')":                                   {"2", "2"},
		later + "f()":                                                             {"2", "2"},
		later + "f().then(x => x).catch(() => {})":                                {"", "2"},
		later + "f().finally(() => {})":                                           {"2", "2"},
		later + "Promise.allSettled([f()])":                                       {"", "2"},
		later + "(async () => { await Promise.all([f()]) })()":                    {"2", "2"},
		later + "(async () => { try { await f() } catch {} })()":                  {"", "2"},
		"(async () => {\nthrow 1 })().catch(() => {})":                            {"", "2"},
		"(async () => {\nawait Promise.reject(1) })()":                            {"2", "2"},
		"(async () => { try { await (async () => {\nthrow 1 })() } catch {} })()": {"", "2"},
	} {
		for i, filter := range []string{"uncaught", "all"} {
			c := attach(t, nil, func(c *client) { c.ask("setExceptionBreakpoints", args{"filters": []string{filter}}) })
			assert.Equal(t, want[i], linesOf(c.trail(src, "continue")), "%s: %s", filter, src)
		}
	}
}

func TestABreakpointOnAClosingBraceStopsEveryReturn(t *testing.T) {
	c := attach(t, nil, func(c *client) { c.breakAt("main.ts", 3) })
	assert.Equal(t, "3 3", linesOf(c.trail("function f(x) {\nif (x) return 1\n}\nf(0); f(1)", "continue")))
}

type parcel struct {
	ID     int64             `json:"id"`
	Sizes  []float64         `json:"sizes"`
	Labels map[string]string `json:"labels"`
	Bins   map[int]bool      `json:"bins"`
	Next   *parcel           `json:"next"`
}

func TestVariables(t *testing.T) {
	c, p := attach(t, nil, nil), &parcel{7, []float64{1.5}, map[string]string{"to": "Ada"}, map[int]bool{3: true}, nil}
	rt := pithtest.RuntimeWith(t, map[string]any{"parcel": p, "visit": func(f func()) { f() }}, c.d.Option(), pith.WithoutEval())
	ended := c.run(rt, `
		let top = 1, traps = 0;
		(function outer(kept, shadowed) {
			visit(() => {
				const shadowed = new Map([[{k: 1}, new Set("a")]]), long = Array(2500).fill(0), holes = [, 1]
				const proxy = new Proxy({a: 1}, {ownKeys() { traps++ }, get() { traps++ }}), done = Promise.resolve(3)
				debugger
			})
		}).call("self", 1, 2)
		traps`)
	assert.Equal(t, "breakpoint main.ts:7", c.stopped())
	var names []string
	for _, f := range c.frames() {
		names = append(names, f.Name)
	}
	assert.Equal(t, []string{"(anonymous)", "visit", "outer", "(top level)"}, names)
	assert.Equal(t, map[string]string{"kept": "1", "outer": "[Function: outer]"}, c.values("Closure"))
	assert.Equal(t, "[String: 'self']", c.values("Local")["this"])
	assert.Equal(t, map[string]string{"0": "'a'"}, without(c.values("Local", "shadowed", "0", "value"), "[[Prototype]]"))
	assert.Equal(t, map[string]string{"0": "<empty>", "1": "1", "length": "2"}, c.values("Local", "holes"))
	assert.Equal(t, "2500", c.values("Local", "long", "…", "…")["length"])
	assert.Equal(t, map[string]string{"a": "1"}, c.values("Local", "proxy", "[[Target]]"))
	assert.Equal(t, "3", c.values("Local", "done")["[[Result]]"])

	_, globals := c.open("Global")
	assert.Len(t, globals, 4)
	assert.Equal(t, map[string]string{"id": "7", "sizes": "[ 1.5 ]", "labels": "map[string]string { to: 'Ada' }", "bins": "map[int]bool { '3': true }", "next": "null"},
		without(c.values("Global", "parcel"), "[[Prototype]]"))
	assert.Equal(t, "true", c.values("Global", "parcel", "bins")["3"])
	set := func(name, value string, path ...string) string {
		reference, _ := c.open(path...)
		return c.try("setVariable", args{"variablesReference": reference, "name": name, "value": value}).GetResponse().Message
	}
	assert.Empty(t, set("0", "kept + top", "Global", "parcel", "sizes"))
	assert.Contains(t, set("id", "'x'", "Global", "parcel"), "TypeError")
	assert.Equal(t, "long cannot be changed", set("long", "1", "Local"))
	assert.Equal(t, "3", c.evaluate("var own = 3; own"))
	assert.Equal(t, "'undefined'", c.evaluate("typeof own"))
	c.resume("continue")
	assert.Equal(t, ending{value: "0"}, <-ended)
	assert.Equal(t, []float64{2}, p.Sizes)
}

type broken struct{}

func (broken) Get(string) (any, bool, error) { panic("no") }
func (broken) Keys() []string                { return []string{"key"} }

func TestAwkwardValuesLeaveTheOthersInView(t *testing.T) {
	c := attach(t, nil, nil)
	rt := pithtest.RuntimeWith(t, map[string]any{"broken": broken{}}, c.d.Option())
	ended := c.run(rt, `(function (bad, fine, page) { debugger; return fine })(broken, 1, {body: "é".repeat(1e5)})`)
	c.stopped()
	locals := c.values("Local")
	assert.Equal(t, "<panic: no>", locals["bad"])
	assert.Equal(t, "1", locals["fine"])
	assert.Regexp(t, `^\{ body: 'é{300,400}…$`, locals["page"])
	c.resume("continue")
	assert.Equal(t, ending{value: "1"}, <-ended)
}

func without(values map[string]string, name string) map[string]string {
	delete(values, name)
	return values
}

func TestTimeStandsStillDuringAStop(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c := attach(t, nil, nil)
		rt := pithtest.RuntimeWith(t, map[string]any{"sleep": pith.Async(func(ctx context.Context, ms int) error {
			select {
			case <-ctx.Done():
			case <-time.After(time.Duration(ms) * time.Millisecond):
			}
			return ctx.Err()
		})}, c.d.Option(), pith.WithTimeout(time.Second))
		ctx, cancel := context.WithTimeout(t.Context(), 1500*time.Millisecond)
		defer cancel()
		wait := func(src string) <-chan ending {
			return start(func() (v pith.Value, err error) {
				return v, rt.Do(ctx, func() error {
					if v, err = rt.EvalContext(ctx, src); err == nil {
						v, err = rt.Await(ctx, v)
					}
					return err
				})
			})
		}
		ended := wait("const early = sleep(20000); debugger; early.then(() => sleep(900))")
		c.stopped()
		time.Sleep(time.Minute)
		c.resume("continue")
		require.NoError(t, (<-ended).err)

		before := time.Now()
		require.ErrorIs(t, (<-wait("sleep(900)")).err, context.DeadlineExceeded)
		assert.Equal(t, 600*time.Millisecond, time.Since(before), "what was left of the context's time")

		ctx, before = t.Context(), time.Now()
		require.ErrorIs(t, (<-wait("sleep(5000)")).err, context.DeadlineExceeded)
		assert.Equal(t, time.Second, time.Since(before))
		require.NoError(t, c.conn.Close())
	})
}

// An evaluation has a few seconds, which in a bubble never pass.
func TestWhatTheClientRunsCannotEndScript(t *testing.T) {
	synctest.Test(t, whatTheClientRunsCannotEndScript)
}

func whatTheClientRunsCannotEndScript(t *testing.T) {
	c := attach(t, nil, nil)
	rt := pithtest.RuntimeWith(t, map[string]any{"crash": func() { panic("no") }}, c.d.Option(), pith.WithStepLimit(1000), pith.WithMemoryLimit(8<<20))
	ended := c.run(rt, "function f() { debugger }\nf(); for (let i = 0; i < 100; i++); 'whole'")
	c.stopped()
	assert.Equal(t, "10000", c.evaluate("let i = 0; while (i < 1e4) i++, f(); i"))
	assert.Contains(t, c.evaluate("crash()"), "panic")
	assert.Contains(t, c.evaluate("Array(1e6).fill(0)"), "memory limit")
	assert.Contains(t, c.evaluate("(function r() { r() })()"), "!RangeError")
	c.resume("continue")
	assert.Equal(t, ending{value: "whole"}, <-ended)
	assert.Nil(t, rt.AbortStack())

	ended = c.run(rt, "for (;;);")
	require.ErrorIs(t, (<-ended).err, pith.ErrStepLimit)
}

// A client has little time for the last messages, which in a bubble passes only while all wait.
func TestAClientThatLeavesLetsScriptRun(t *testing.T) {
	synctest.Test(t, aClientThatLeavesLetsScriptRun)
}

func aClientThatLeavesLetsScriptRun(t *testing.T) {
	write := func(text string) func(*client) {
		return func(c *client) { _, _ = io.WriteString(c.conn, text) }
	}
	d := devtools.NewDebugger()
	rt := pith.New(d.Option())
	for name, leave := range map[string]func(*client){
		"closes":      func(c *client) { _ = c.conn.Close() },
		"disconnects": func(c *client) { c.ask("disconnect", args{"terminateDebuggee": true}) },
		"is detached": func(c *client) { go d.Detach(); expect[*dap.TerminatedEvent](c) },
		"babbles":     write("hello"),
		"overstates":  write("Content-Length: 99999999999\r\n\r\n"),
		"has no JSON": write("Content-Length: 3\r\n\r\n{]}"),
		"has null":    write("Content-Length: 4\r\n\r\nnull"),
		"evaluates for ever": func(c *client) {
			_ = dap.WriteBaseMessage(c.conn, []byte(`{"type": "request", "command": "evaluate", "arguments": {"expression": "for (;;);"}}`))
			_ = c.conn.Close()
		},
	} {
		c := attach(t, d, func(c *client) { c.breakAt("main.ts", 1, 2) })
		ended := c.run(rt, "1\ndebugger; 'whole'")
		c.stopped()
		leave(c)
		assert.Equal(t, ending{value: "whole"}, <-ended, name)
		_ = c.conn.Close()
	}
}

func TestBadRequestsAreRefused(t *testing.T) {
	c := attach(t, nil, nil)
	ended := c.run(pith.New(c.d.Option()), "const a = [1]; debugger; a[0]")
	c.stopped()
	list, _ := c.open("Global", "a")
	for _, q := range []struct {
		command   string
		arguments any
	}{
		{"dance", nil}, {"attach", nil}, {"terminate", nil}, {"continue", args{"threadId": 9}}, {"next", []int{1}}, {"scopes", nil},
		{"scopes", args{"frameId": list}}, {"variables", args{"variablesReference": -1}}, {"evaluate", args{"expression": 1}},
		{"source", args{"sourceReference": 5}}, {"setBreakpoints", nil}, {"exceptionInfo", args{"threadId": 1}},
		{"setExceptionBreakpoints", args{"filters": []string{"some"}}}, {"setVariable", args{"variablesReference": list, "name": "-1"}},
	} {
		assert.False(t, c.try(q.command, q.arguments).GetResponse().Success, "%v", q)
	}
	c.ask("variables", args{"variablesReference": list, "start": 1 << 30, "count": -5})
	for _, b := range c.breakAt("main.ts", -1, 0, 1<<31-1, 50) {
		assert.False(t, b.Verified)
		assert.NotEmpty(t, b.Message)
	}
	c.resume("continue")
	assert.Equal(t, ending{value: "1"}, <-ended)
	assert.False(t, c.try("variables", args{"variablesReference": list}).GetResponse().Success)
}

func TestAttachFails(t *testing.T) {
	d := devtools.NewDebugger()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	near, far := net.Pipe()
	require.ErrorIs(t, d.Attach(ctx, far), context.Canceled)
	assert.ErrorIs(t, pithtest.ErrorOf(near.Read([]byte{0})), io.EOF)
	require.ErrorContains(t, d.Attach(t.Context(), far), "has gone")

	attach(t, d, nil)
	near, far = net.Pipe()
	require.ErrorContains(t, d.Attach(t.Context(), far), "has a client already")
	assert.ErrorIs(t, pithtest.ErrorOf(near.Read([]byte{0})), io.EOF)
}

func TestCancellingEndsAStop(t *testing.T) {
	c := attach(t, nil, nil)
	rt := pith.New(c.d.Option(), pith.WithTimeout(time.Hour))
	ctx, cancel := context.WithCancel(t.Context())
	ended := start(func() (pith.Value, error) { return rt.EvalContext(ctx, "debugger; globalThis.went = 1") })
	c.stopped()
	assert.ErrorIs(t, pithtest.ErrorOf(rt.Eval("1")), pith.ErrBusy)
	cancel()
	expect[*dap.ContinuedEvent](c)
	require.ErrorIs(t, (<-ended).err, context.Canceled)
	assert.Equal(t, "undefined", pithtest.EvalOK(t, rt, "typeof went").String())
}

func TestCopiesOfASnapshotStopApart(t *testing.T) {
	d := devtools.NewDebugger()
	files := pith.CacheModules(fstest.MapFS{
		// So long that its functions are deferred where there is no debugger.
		"main.ts":  {Data: []byte("import {rates} from './rates.ts'\nexport function price(n: number) {\nreturn n * rates.tea\n}" + strings.Repeat(" ", syntax.MinFoldedSource))},
		"rates.ts": {Data: []byte("export const rates = {tea: 2}")},
	})
	load := func(opts ...pith.Option) *pith.Snapshot {
		rt := pith.New(append(opts, pith.WithModules(files))...)
		require.NoError(t, rt.Set("price", pithtest.Must(pithtest.Must(rt.Import(t.Context(), "main.ts")).Get("price"))))
		return pithtest.Must(rt.Snapshot())
	}
	plain, snapshot := load(), load(d.Option())
	c := attach(t, d, func(c *client) { assert.True(t, c.breakAt("main.ts", 3)[0].Verified) })
	assert.Equal(t, "2", pithtest.EvalOK(t, plain.New(), "price(1)").String())
	assert.ErrorContains(t, pithtest.ErrorOf(plain.New(d.Option()).Eval("1")), "give that option to the original")

	var endings []<-chan ending
	for n := 1; n <= 2; n++ {
		endings = append(endings, start(func() (pith.Value, error) { return snapshot.New().Eval("price(" + strconv.Itoa(n) + ")") }))
		assert.Equal(t, "breakpoint main.ts:3", c.stopped())
		assert.Equal(t, n, c.at.ThreadId)
		assert.Equal(t, "{ tea: 2 }", c.values("Module")["rates"])
		c.evaluate("rates.tea = 10 * n")
	}
	assert.Len(t, c.ask("threads", nil).(*dap.ThreadsResponse).Body.Threads, 2)
	c.resume("continue")
	assert.Equal(t, ending{value: "40"}, <-endings[1])
	c.ask("continue", args{"threadId": 1})
	assert.Equal(t, ending{value: "10"}, <-endings[0])
}

func TestAProgramIsEvaluatedOnce(t *testing.T) {
	rt := pith.New(devtools.NewDebugger().Option())
	program := pithtest.Must(pith.CompileModule("a.js", "globalThis.runs = (globalThis.runs ?? 0) + 1"))
	for range 2 {
		pithtest.Must(rt.Run(t.Context(), program))
	}
	assert.Equal(t, "1", pithtest.EvalOK(t, rt, "runs").String())
}

func TestCommonJSAndLibraries(t *testing.T) {
	c := attach(t, nil, func(c *client) {
		assert.False(t, c.breakAt("node_modules/p/index.js", 1)[0].Verified)
		c.ask("setExceptionBreakpoints", args{"filters": []string{"uncaught"}})
	})
	rt := pith.New(c.d.Option(), node.Enable(fstest.MapFS{
		"main.cjs":                {Data: []byte("require('p')\nconst e = new (require('node:events'))().on('x', () =>\n1)\ne.emit('x')\nBuffer.alloc(-1)")},
		"node_modules/p/index.js": {Data: []byte("  exports.a = 1")},
	}))
	ended := start(func() (pith.Value, error) {
		return pith.Value{}, pithtest.ErrorOf(rt.Import(t.Context(), "./main.cjs"))
	})
	assert.Equal(t, "breakpoint index.js:1", c.stopped())
	placed := expect[*dap.BreakpointEvent](c).Body.Breakpoint
	assert.Equal(t, []any{true, 1, 3}, []any{placed.Verified, placed.Line, placed.Column})
	assert.Equal(t, "'/node_modules/p'", c.values("Local")["__dirname"])
	for _, want := range []string{"step main.cjs:2", "step main.cjs:4", "step main.cjs:3", "step main.cjs:5", "exception main.cjs:5"} {
		c.resume("stepIn")
		assert.Equal(t, want, c.stopped())
	}
	assert.Contains(t, c.values("Local")["(exception)"], "RangeError")
	c.resume("continue")
	assert.ErrorContains(t, (<-ended).err, "RangeError")
}

// withMap adds an inline map that has one source.
func withMap(generated, original, content, mappings string) string {
	text := `{"sources": [` + strconv.Quote(original) + `], "sourcesContent": [` + strconv.Quote(content) + `], "mappings": "` + mappings + `"}`
	return generated + "\n//# sourceMappingURL=data:application/json;base64," + base64.StdEncoding.EncodeToString([]byte(text))
}

func TestSourcesThatTheClientHasNoFileOf(t *testing.T) {
	c := attach(t, nil, nil)
	rt := pith.New(c.d.Option())
	content := func() (dap.Source, string) {
		source := c.frames()[0].Source
		return *source, c.ask("source", args{"sourceReference": source.SourceReference}).(*dap.SourceResponse).Body.Content
	}
	ended := c.run(rt, withMap("debugger\n1; 2\n3\n4", "webpack://app/a.coffee", "a\nb\nc", "AAAA;AACA;A;AACA"))
	assert.Equal(t, "breakpoint a.coffee:1", c.stopped())
	_, text := content()
	assert.Equal(t, "a\nb\nc", text)
	for _, want := range []string{"step a.coffee:2", "step a.coffee:3"} { // past the same place, and code that has none
		c.resume("next")
		assert.Equal(t, want, c.stopped())
	}
	c.resume("continue")
	<-ended

	ended = c.run(rt, `eval("debugger\n1\n2")`)
	assert.Equal(t, "breakpoint <eval>:1", c.stopped())
	source, text := content()
	assert.Equal(t, "debugger\n1\n2", text)
	c.ask("setBreakpoints", args{"source": source, "lines": []int{3}})
	c.resume("continue")
	assert.Equal(t, "breakpoint <eval>:3", c.stopped())
	c.resume("continue")
	assert.Equal(t, ending{value: "2"}, <-ended)
}

func TestPaths(t *testing.T) {
	for _, test := range []struct{ root, path, name, caller string }{
		{"/p", "/p/a/é b.js", "a/é b.js", "/p/main.js"},
		{"/p/", "/p/a.js", "/a.js", "/p/main.js"},
		{"/p", "/p/a.js", "/p/a.js", "/p/main.js"},
		{"/p/dist", "/p/src/a.js", "../src/a.js", "/p/dist/main.js"},
		{`C:\p`, `c:\p\a\b.js`, "./a/b.js", `c:\p\main.js`},
		{"", "/q/a/b.js", "a/b.js", "/q/main.js"},
		{"", "/q/a b.js", "file:///q/a%20b.js", ""},
	} {
		c := attachWith(t, nil, args{"linesStartAt1": false, "columnsStartAt1": false}, test.root, func(c *client) {
			c.ask("setBreakpoints", args{"source": args{"path": test.path}, "breakpoints": []args{{"line": 1, "column": 3}}})
		})
		rt := pith.New(c.d.Option())
		pithtest.Must(rt.Run(t.Context(), pithtest.Must(pith.Compile(test.name, "function f() {\n1; /*😀*/2 }"))))
		ended := start(func() (pith.Value, error) { return rt.Run(t.Context(), pithtest.Must(pith.Compile("main.js", "f()"))) })
		c.stopped()
		frames := c.frames()
		assert.Equal(t, []any{test.path, 1, 9, test.caller}, []any{frames[0].Source.Path, frames[0].Line, frames[0].Column, frames[1].Source.Path})
		c.resume("continue")
		require.NoError(t, (<-ended).err)
	}
}

func TestAHandlerCanBeDebugged(t *testing.T) {
	c := attach(t, nil, func(c *client) { c.breakAt("app.ts", 3) })
	rt := pith.New(c.d.Option(), node.Enable(fstest.MapFS{"app.ts": {Data: []byte(
		"export default { async fetch(request: Request) {\nlet text = await request.text()\nreturn new Response(text)\n} }")}}))
	pithtest.Must(rt.Import(t.Context(), "./app.ts"))
	handler, w := web.Handler(pithtest.Must(rt.Snapshot()), "./app.ts", devtools.NewProfiler().Option()), httptest.NewRecorder()
	ended := start(func() (pith.Value, error) {
		handler.ServeHTTP(w, httptest.NewRequest("POST", "/tea", strings.NewReader("green")))
		return pith.Value{}, nil
	})
	assert.Equal(t, "breakpoint app.ts:3", c.stopped())
	c.evaluate("text += new URL(request.url).pathname")
	c.resume("next")
	<-ended
	assert.Equal(t, "green/tea", w.Body.String())
}

func TestABadConditionStops(t *testing.T) {
	c := attach(t, nil, func(c *client) {
		c.ask("setBreakpoints", args{"source": args{"path": "/project/main.ts"}, "breakpoints": []args{{"line": 1, "condition": "nope"}}})
	})
	assert.Equal(t, "1", linesOf(c.trail("1", "continue")))
	assert.Contains(t, expect[*dap.OutputEvent](c).Body.Output, "ReferenceError")
}

func TestAnExprTakesNoTools(t *testing.T) {
	for _, option := range []pith.Option{devtools.NewDebugger().Option(), devtools.NewProfiler().Option()} {
		_, err := pith.CompileExpr[struct{}, bool]("true", option)
		assert.ErrorContains(t, err, "cannot have a profiler or a debugger")
	}
}

func TestEvaluatingWhereTheStackHasOverflowed(t *testing.T) {
	c := attach(t, nil, func(c *client) { c.ask("setExceptionBreakpoints", args{"filters": []string{"all"}}) })
	ended := c.run(pith.New(c.d.Option(), pith.WithCallDepth(50)), "function f(n) { try { return f(n + 1) } catch { return n } }\nf(2) + f(2)")
	for range 2 {
		c.stopped()
		assert.Equal(t, "[ 50 ]", c.evaluate("[n].map(x => x)"))
		c.resume("continue")
	}
	assert.Equal(t, ending{value: "100"}, <-ended)
}
