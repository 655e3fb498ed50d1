package host_test

import (
	"context"
	"errors"
	"runtime"
	"testing"
	"testing/fstest"
	"testing/synctest"
	"time"
	"weak"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/pithtest"
)

type (
	userKey  struct{}
	traceKey struct{}
)

func as(user string) context.Context { return context.WithValue(context.Background(), userKey{}, user) }

func userOf(ctx context.Context) any { return ctx.Value(userKey{}) }

func TestWorkBelongsToTheEntryThatStartedIt(t *testing.T) {
	files := fstest.MapFS{
		"slow.js":   {Data: []byte(`await gate; audit()`)},
		"parent.js": {Data: []byte(`import "./slow.js"; audit(); await 0; audit()`)},
	}
	// Ann runs first, then Bob, then Cy opens the gate and turns the loop.
	for name, c := range map[string]struct{ ann, bob, want string }{
		"then":             {`query().then(() => audit())`, ``, "ann"},
		"await":            {`(async () => { await gate; audit(); await query(); await 0; audit() })()`, ``, "ann ann"},
		"rejection":        {`gate.then(() => { throw 0 }).finally(audit).catch(audit)`, ``, "ann ann"},
		"shared promise":   {`var p = query(); p.then(audit)`, `p.then(audit)`, "ann bob"},
		"settled by other": {`var p = Promise.withResolvers(); p.promise.then(audit)`, `p.resolve(); audit()`, "bob ann"},
		"thenable":         {`gate.then(() => ({then: audit}))`, ``, "ann"},
		"combinator":       {`Promise.all([gate, query()]).then(audit)`, `Promise.race([gate]).then(audit)`, "bob ann"},
		"microtask":        {`gate.then(() => queueMicrotask(audit))`, ``, "ann"},
		"timer":            {`setTimeout(() => { audit(); setTimeout(audit, 5) }, 1)`, `setTimeout(audit, 2)`, "ann bob ann"},
		"interval":         {`let n = 0; const id = setInterval(() => { audit(); if (++n === 2) clearInterval(id) })`, ``, "ann ann"},
		"generator": {
			`var g = (async function* () { await gate; yield audit(); yield audit(); await 0; yield audit() })(); g.next()`,
			`g.next(); g.next()`, "ann bob bob",
		},
		"import":        {`gate.then(() => import("./slow.js")).then(audit)`, ``, "ann ann"},
		"shared module": {`import("./slow.js")`, `import("./parent.js")`, "ann bob bob"},
		"channel":       {`(async () => { for await (const n of ticks) audit() })()`, ``, "ann"},
		"Async":         {`gate.then(() => who()).then(user => log.push(user))`, ``, "ann"},
		"its callback":  {`gate.then(() => later(audit))`, ``, "ann"},
		"own context":   {`laterWithout(async () => { await 0; audit() })`, ``, "ann"},
		"nested entry":  {`gate.then(() => call(() => { audit(); setTimeout(audit) }))`, ``, "ann ann"},
		"nested as":     {`callAs("eve", () => { gate.then(audit); queueMicrotask(audit) }); gate.then(audit)`, ``, "eve eve ann"},
		"nested Await":  {`gate.then(audit)`, `open(); block(query()); audit()`, "ann bob"},
	} {
		t.Run(name, func(t *testing.T) {
			globals := map[string]any{
				"user":         userOf,
				"who":          pith.Async(userOf),
				"query":        pith.Async(func() { time.Sleep(time.Second) }),
				"later":        pith.Async(func(f func() error) error { return f() }),
				"laterWithout": pith.Async(func(f func(context.Context) error) error { time.Sleep(time.Second); return f(context.TODO()) }),
				"call":         func(f func()) { f() },
				"callAs":       func(user string, f func(context.Context)) { f(as(user)) },
				"block":        func(c *pith.Call) (pith.Value, error) { return c.Runtime().Await(c.Context(), c.Arg(0)) },
			}
			inFakeTime(t, globals, func(t *testing.T, rt *pith.Runtime) {
				ticks := make(chan int, 1)
				time.AfterFunc(time.Second, func() { ticks <- 1; close(ticks) })
				require.NoError(t, rt.Set("ticks", ticks))
				pithtest.EvalOK(t, rt, `var {promise: gate, resolve: open} = Promise.withResolvers(), audit = () => { log.push(user()) }`)
				require.NoError(t, pithtest.ErrorOf(rt.EvalContext(as("ann"), c.ann)))
				require.NoError(t, pithtest.ErrorOf(rt.EvalContext(as("bob"), c.bob)))
				require.NoError(t, pithtest.ErrorOf(rt.EvalContext(as("cy"), "open()")))
				require.NoError(t, rt.Wait(as("cy")))
				assert.Equal(t, c.want, logOf(t, rt))
			}, pith.WithModules(files))
		})
	}
}

func TestFinalizerBelongsToTheEntryThatRegistered(t *testing.T) {
	var user any
	rt := pithtest.RuntimeWith(t, map[string]any{"audit": func(ctx context.Context) { user = userOf(ctx) }})
	pithtest.EvalOK(t, rt, `var registry = new FinalizationRegistry(() => audit())`)
	require.NoError(t, pithtest.ErrorOf(rt.EvalContext(as("ann"), `registry.register({}, 0)`)))
	for i := 0; user == nil && i < 10; i++ {
		runtime.GC()
		require.NoError(t, rt.Wait(as("bob")))
	}
	assert.Equal(t, "ann", user)
}

func TestOnlyValuesComeFromTheOrigin(t *testing.T) {
	var seen context.Context
	inFakeTime(t, map[string]any{"note": func(ctx context.Context) { seen = ctx }}, func(t *testing.T, rt *pith.Runtime) {
		first, end := context.WithCancelCause(as("ann"))
		require.NoError(t, pithtest.ErrorOf(rt.EvalContext(first, "setTimeout(note)")))
		end(errors.New("ann has left"))
		second, cancel := context.WithTimeout(context.WithValue(as("bob"), traceKey{}, "t"), time.Hour)
		defer cancel()
		require.NoError(t, rt.Wait(second))

		assert.Equal(t, []any{"ann", "t"}, []any{userOf(seen), seen.Value(traceKey{})})
		assert.NoError(t, context.Cause(seen))
		child, stop := context.WithCancel(seen)
		defer stop()
		<-child.Done()
		assert.Equal(t, context.DeadlineExceeded, context.Cause(child))

		pithtest.EvalOK(t, rt, "setTimeout(note)")
		bob := as("bob")
		require.NoError(t, rt.Wait(bob))
		assert.Same(t, bob, seen, "an entry with no context adds nothing")
	})
}

func TestContextsAreReleasedWithTheirWork(t *testing.T) {
	for _, src := range []string{
		`(async () => { await 0; use() })()`,
		`var kept = query().then(use)`,
		`var kept = (async function* () { await query(); yield use(); yield 2 })(); kept.next()`,
		`clearTimeout(setTimeout(use, 1e6)); setTimeout(use)`,
		`new Promise(() => {}).then(use)`,
		`var kept = later(use)`,
	} {
		rt := pithtest.RuntimeWith(t, map[string]any{
			"use": func(context.Context) {}, "query": pith.Async(func() {}), "later": pith.Async(func(f func() error) error { return f() }),
		}, pith.WithTimers())
		session := new([64]byte)
		left := weak.Make(session)
		require.NoError(t, pithtest.ErrorOf(rt.EvalContext(context.WithValue(t.Context(), userKey{}, session), src)))
		require.NoError(t, rt.Wait(t.Context()))
		assert.Eventually(t, func() bool { runtime.GC(); return left.Value() == nil }, time.Minute, time.Millisecond, src)
		runtime.KeepAlive(rt)
	}
}

func TestChainsOfContextsAreCounted(t *testing.T) {
	globals := map[string]any{
		"pass": func(ctx context.Context, f func(context.Context)) { f(ctx) },
		"wrap": func(ctx context.Context, f func(context.Context)) { f(context.WithValue(ctx, traceKey{}, 1)) },
	}
	for name, want := range map[string]error{"pass": nil, "wrap": pith.ErrMemoryLimit} {
		rt := pithtest.RuntimeWith(t, globals, pith.WithMemoryLimit(1<<20))
		_, err := rt.EvalContext(as("ann"), "let n = 0; const again = () => n++ < 1e4 && "+name+"(() => queueMicrotask(again)); again()")
		assert.ErrorIs(t, err, want, name)
	}
}

func TestOriginsCostNoAllocation(t *testing.T) {
	rt := pith.New()
	// f waits for a pending promise, and plain for nothing.
	f := pithtest.EvalOK(t, rt, `async () => { await (async () => { await 0 })() }`)
	plain := pithtest.EvalOK(t, rt, `async () => { (async () => {})() }`)
	ctx := as("ann")
	count := func(f pith.Value) float64 { return testing.AllocsPerRun(20, func() { pithtest.Must(f.Call(ctx)) }) }
	assert.Equal(t, count(plain), count(f))
}

func TestNestedEntryHasTheEarliestDeadline(t *testing.T) {
	const none = 0
	for _, c := range []struct{ outer, inner, timeout time.Duration }{
		{time.Second, none, none}, {time.Second, time.Hour, none}, {time.Hour, time.Second, none},
		{time.Second, time.Second, none}, {time.Second, none, time.Hour}, {time.Hour, time.Minute, time.Second},
	} {
		synctest.Test(t, func(t *testing.T) {
			within := func(ctx context.Context, d time.Duration) context.Context {
				if d != none {
					var cancel context.CancelFunc
					ctx, cancel = context.WithTimeout(ctx, d)
					t.Cleanup(cancel)
				}
				return ctx
			}
			var left time.Duration
			var ended error
			rt := pithtest.RuntimeWith(t, map[string]any{"block": func(ctx context.Context) {
				deadline, _ := ctx.Deadline()
				left = time.Until(deadline)
				<-ctx.Done()
				ended = ctx.Err()
				assert.Equal(t, "ann", userOf(ctx))
			}}, pith.WithTimeout(c.timeout))
			err := rt.Do(within(t.Context(), c.outer), func() error { return pithtest.ErrorOf(rt.EvalContext(within(as("ann"), c.inner), "block()")) })
			assert.Equal(t, []any{time.Second, context.DeadlineExceeded, context.DeadlineExceeded}, []any{left, ended, err}, c)
		})
	}
}

func BenchmarkAwait(b *testing.B) {
	for name, src := range map[string]string{
		"value":   `async n => { while (n--) await n }`,
		"pending": `const f = async () => { await 0 }; async n => { while (n--) await f() }`,
		"then":    `n => { const step = () => { if (n--) Promise.resolve().then(step) }; step() }`,
	} {
		b.Run(name, func(b *testing.B) {
			f := pithtest.EvalOK(b, pith.New(), src)
			b.ReportAllocs()
			require.NoError(b, pithtest.ErrorOf(f.Call(b.Context(), b.N)))
		})
	}
}
