package host_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/pithtest"
)

const spin = "for (;;);"

// entries are the ways in which Go runs script, each made to run src.
var entries = map[string]func(rt *pith.Runtime, src string) error{
	"Eval": func(rt *pith.Runtime, src string) error { return pithtest.ErrorOf(rt.Eval(src)) },
	"Run": func(rt *pith.Runtime, src string) error {
		return pithtest.ErrorOf(rt.Run(context.Background(), pithtest.Must(pith.Compile("", src))))
	},
	"Call": func(rt *pith.Runtime, src string) error {
		return pithtest.ErrorOf(pithtest.Must(rt.Eval("() => {" + src + "}")).Call(context.Background()))
	},
	"New": func(rt *pith.Runtime, src string) error {
		return pithtest.ErrorOf(pithtest.Must(rt.Eval("(function () {" + src + "})")).Object().New(context.Background()))
	},
	"decoded func": func(rt *pith.Runtime, src string) error {
		return pithtest.Must(pith.As[func() error](pithtest.Must(rt.Eval("() => {" + src + "}"))))()
	},
	"job": func(rt *pith.Runtime, src string) error {
		return pithtest.ErrorOf(rt.Eval("queueMicrotask(() => {" + src + "})"))
	},
	"Export": conversions["Export"],
	"Get":    conversions["Get"],
}

// conversions are the entries that run script only if they meet some.
var conversions = map[string]func(rt *pith.Runtime, src string) error{
	"Export":      func(rt *pith.Runtime, src string) error { return pithtest.ErrorOf(trapped(rt, src).Export()) },
	"Decode":      func(rt *pith.Runtime, src string) error { return trapped(rt, src).Decode(new(map[string]any)) },
	"MarshalJSON": func(rt *pith.Runtime, src string) error { return pithtest.ErrorOf(trapped(rt, src).MarshalJSON()) },
	"ToString":    func(rt *pith.Runtime, src string) error { return pithtest.ErrorOf(trapped(rt, src).ToString()) },
	"ToNumber":    func(rt *pith.Runtime, src string) error { return pithtest.ErrorOf(trapped(rt, src).ToNumber()) },
	"Get":         func(rt *pith.Runtime, src string) error { return pithtest.ErrorOf(trapped(rt, src).Object().Get("a")) },
	"Set":         func(rt *pith.Runtime, src string) error { return trapped(rt, src).Object().Set("a", 1) },
}

func trapped(rt *pith.Runtime, src string) pith.Value {
	return pithtest.Must(rt.Eval(fmt.Sprintf("({get a() {%s}, set a(v) {%[1]s}, toString() {%[1]s}})", src)))
}

func TestLimitsHoldForEveryEntry(t *testing.T) {
	for _, limit := range []struct {
		option pith.Option
		src    string
		want   error
	}{
		{pith.WithStepLimit(10_000), spin, pith.ErrStepLimit},
		{pith.WithTimeout(100 * time.Millisecond), spin, context.DeadlineExceeded},
		{pith.WithMemoryLimit(1 << 20), "{ const all = []; for (;;) all.push({}); }", pith.ErrMemoryLimit},
	} {
		for name, entry := range entries {
			t.Run(name, func(t *testing.T) {
				rt := pith.New(limit.option)
				src := "try {" + limit.src + "} catch { globalThis.caught = true } finally { globalThis.caught = true }"
				require.ErrorIs(t, entry(rt, src), limit.want)
				assert.Equal(t, "undefined", pithtest.EvalOK(t, rt, "typeof caught").String())
			})
		}
	}
}

func TestEachEntryHasAFreshBudget(t *testing.T) {
	rt := pith.New(pith.WithStepLimit(1500))
	for range 5 {
		pithtest.EvalOK(t, rt, "for (let i = 0; i < 1000; i++);")
	}
}

func TestConversionsCannotHang(t *testing.T) {
	for name, convert := range conversions {
		rt := pith.New()
		assert.ErrorIs(t, convert(rt, spin), pith.ErrStepLimit, name)
		assert.InDelta(t, 10_000_000, rt.Usage().Steps, 100, name)
	}
}

func TestOtherLimitsReplaceThatOfConversions(t *testing.T) {
	const long = "for (let i = 0; i < 11e6; i++);"
	get := conversions["Get"]
	assert.NoError(t, get(pith.New(pith.WithStepLimit(1e9)), long))
	assert.NoError(t, get(pith.New(pith.WithTimeout(time.Hour)), long))
	rt := pith.New()
	assert.NoError(t, rt.Do(t.Context(), func() error { return get(rt, long) }))
	pithtest.EvalOK(t, rt, long)
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	rt := pithtest.RuntimeWith(t, map[string]any{"started": func() { time.AfterFunc(time.Millisecond, cancel) }})
	assert.ErrorIs(t, pithtest.ErrorOf(rt.EvalContext(ctx, "started();"+spin)), context.Canceled)
	assert.ErrorIs(t, pithtest.ErrorOf(rt.EvalContext(ctx, "var ran = true")), context.Canceled)
	assert.Equal(t, "undefined", pithtest.EvalOK(t, rt, "typeof ran").String())
}

func TestTimeoutCountsSlowHostFunctions(t *testing.T) {
	calls := 0
	slow := func() { calls++; time.Sleep(10 * time.Millisecond) }
	rt := pithtest.RuntimeWith(t, map[string]any{"slow": slow}, pith.WithTimeout(50*time.Millisecond))
	assert.ErrorIs(t, pithtest.ErrorOf(rt.Eval("for (;;) slow()")), context.DeadlineExceeded)
	assert.LessOrEqual(t, calls, 5)
}

func TestCompilingIsBoundedButTakesNoSteps(t *testing.T) {
	src := "() => {" + strings.Repeat("a = [b, c + 1];", 50_000) + "}"
	pithtest.EvalOK(t, pith.New(pith.WithStepLimit(100)), src)
	rt := pith.New(pith.WithMemoryLimit(1 << 20))
	assert.ErrorIs(t, pithtest.ErrorOf(rt.Eval(src)), pith.ErrMemoryLimit)
	pithtest.RequireUsable(t, rt)
}

func TestDeepRecursionIsARangeError(t *testing.T) {
	const depth = "var n = 0; function f() { n++; f() } try { f() } catch (e) { if (!(e instanceof RangeError)) throw e } n"
	assert.InDelta(t, 10_000, pithtest.EvalOK(t, pith.New(), depth).Int(), 2)
	assert.InDelta(t, 50, pithtest.EvalOK(t, pith.New(pith.WithCallDepth(50)), depth).Int(), 2)

	rt := pith.New()
	require.NoError(t, rt.Set("again", func() (pith.Value, error) { return rt.Eval("again()") }))
	assert.ErrorContains(t, pithtest.ErrorOf(rt.Eval("again()")), "RangeError")
	pithtest.RequireUsable(t, rt)
}

func TestNestedEntriesShareTheBudget(t *testing.T) {
	rt := pith.New(pith.WithStepLimit(2500))
	done := 0
	err := rt.Do(t.Context(), func() error {
		for range 5 {
			if _, err := rt.Eval("for (let i = 0; i < 1000; i++);"); err == nil {
				done++
			}
		}
		return nil
	})
	assert.ErrorIs(t, err, pith.ErrStepLimit)
	assert.Equal(t, 2, done)
}

func TestNestedEntriesObeyBothContexts(t *testing.T) {
	for ended := range 2 {
		contexts := [2]context.Context{t.Context(), t.Context()}
		var cancel context.CancelFunc
		contexts[ended], cancel = context.WithCancel(t.Context())
		rt := pithtest.RuntimeWith(t, map[string]any{"block": func(ctx context.Context) { cancel(); <-ctx.Done() }})
		var inner error
		outer := rt.Do(contexts[0], func() error {
			_, inner = rt.EvalContext(contexts[1], "block();"+spin)
			return nil
		})
		cancel()
		assert.ErrorIs(t, inner, context.Canceled)
		assert.ErrorIs(t, outer, context.Canceled)
	}
}

func TestDoReturnsItsFunctionsError(t *testing.T) {
	rt, own := pith.New(pith.WithStepLimit(100)), errors.New("own")
	assert.Same(t, own, rt.Do(t.Context(), func() error { return own }))
	err := rt.Do(t.Context(), func() error { return fmt.Errorf("rule 7: %w", pithtest.ErrorOf(rt.Eval(spin))) })
	assert.ErrorIs(t, err, pith.ErrStepLimit)
	assert.ErrorContains(t, err, "rule 7")
}

func TestAbortStaysInForce(t *testing.T) {
	rt := pith.New(pith.WithStepLimit(1000), pith.WithTimers())
	var second error
	require.NoError(t, rt.Set("swallow", func() {
		_, _ = rt.Eval(spin)
		_, second = rt.Eval("log.push('nested')")
	}))
	_, err := rt.Eval(`var log = [];
		setTimeout(() => log.push("timer"));
		Promise.resolve().then(() => log.push("job"));
		swallow();
		log[0] = "after"`)
	assert.ErrorIs(t, err, pith.ErrStepLimit)
	assert.ErrorIs(t, second, pith.ErrStepLimit)
	require.NoError(t, rt.Wait(t.Context()))
	assert.Empty(t, pithtest.EvalOK(t, rt, "log.join()").String())
}

func TestHostErrorsThatLookLikeAbortsAreThrows(t *testing.T) {
	for _, err := range []error{context.DeadlineExceeded, context.Canceled, pith.ErrStepLimit, &pith.PanicError{Value: 1}} {
		rt := pithtest.RuntimeWith(t, map[string]any{"fail": func() error { return err }})
		assert.Equal(t, err.Error(), pithtest.EvalOK(t, rt, "try { fail() } catch (e) { e.message }").String())
	}
}

func TestHostFunctionsContext(t *testing.T) {
	type key struct{}
	var seen []context.Context
	globals := map[string]any{
		"note":  func(ctx context.Context) { seen = append(seen, ctx) },
		"block": func(ctx context.Context) error { <-ctx.Done(); return ctx.Err() },
	}
	rt := pithtest.RuntimeWith(t, globals, pith.WithTimeout(time.Hour))
	require.NoError(t, rt.Do(context.WithValue(t.Context(), key{}, "v"), func() error {
		pithtest.EvalOK(t, rt, "note(); note()")
		return nil
	}))
	assert.Same(t, seen[0], seen[1])
	assert.Equal(t, "v", seen[0].Value(key{}))
	deadline, _ := seen[0].Deadline()
	assert.WithinDuration(t, time.Now().Add(time.Hour), deadline, time.Minute)
	assert.Error(t, seen[0].Err(), "its timer is released with the entry")

	rt = pithtest.RuntimeWith(t, globals, pith.WithTimeout(50*time.Millisecond))
	assert.Equal(t, context.DeadlineExceeded, pithtest.ErrorOf(rt.Eval("try { block() } catch {}")))
}

func TestJobsRunBeforeTheOutermostEntryReturns(t *testing.T) {
	rt := pith.New()
	require.NoError(t, rt.Do(t.Context(), func() error {
		pithtest.EvalOK(t, rt, "var n = 0; Promise.resolve().then(() => n++)")
		assert.Zero(t, pithtest.EvalOK(t, rt, "n").Int())
		return nil
	}))
	assert.Equal(t, int64(1), pithtest.Must(rt.Get("n")).Int())
	assert.ErrorContains(t, pithtest.ErrorOf(rt.Eval("Promise.resolve().then(() => n++); throw 0")), "uncaught 0")
	assert.Equal(t, int64(2), pithtest.Must(rt.Get("n")).Int())
}

func TestPanicsAbortEveryEntry(t *testing.T) {
	for name, entry := range entries {
		rt := pithtest.RuntimeWith(t, map[string]any{"boom": func() { panic("bang") }})
		err := entry(rt, "try { [1].map(() => boom()) } catch { globalThis.caught = true } finally { globalThis.caught = true }")
		var panicked *pith.PanicError
		require.ErrorAs(t, err, &panicked, name)
		assert.Equal(t, "bang", panicked.Value)
		assert.Contains(t, string(panicked.Stack), "TestPanicsAbortEveryEntry.func1")
		assert.Equal(t, "undefined", pithtest.EvalOK(t, rt, "typeof caught").String(), name)
	}
}

func TestPanicsElsewhere(t *testing.T) {
	var panicked *pith.PanicError
	rt := pith.New(pith.WithClock(func() time.Time { panic("clock") }))
	assert.ErrorAs(t, pithtest.ErrorOf(rt.Eval("Date.now()")), &panicked)
	assert.ErrorAs(t, rt.Do(t.Context(), func() error { panic("do") }), &panicked)
	rt.Post(func() { panic("post") })
	assert.ErrorAs(t, rt.Wait(t.Context()), &panicked)

	require.NoError(t, rt.Set("swallow", func() { _, _ = rt.Eval("Date.now()") }))
	require.ErrorAs(t, pithtest.ErrorOf(rt.Eval("swallow(); 1")), &panicked)
	assert.Equal(t, "clock", panicked.Value)
	pithtest.RequireUsable(t, rt)
}

func TestGoexitReleasesTheRuntime(t *testing.T) {
	rt := pithtest.RuntimeWith(t, map[string]any{"exit": runtime.Goexit})
	done := make(chan struct{})
	go func() {
		defer close(done)
		_, _ = rt.Eval("(() => exit())()")
	}()
	<-done
	assert.Len(t, pithtest.ExceptionOf(t, pithtest.ErrorOf(rt.Eval("throw 1"))).Stack(), 1)
}

func TestSecondGoroutineIsRefused(t *testing.T) {
	var running atomic.Bool
	rt := pith.New(pith.WithClock(func() time.Time { running.Store(true); return time.Time{} }))
	o := rt.NewObject()
	ctx, cancel := context.WithCancel(t.Context())
	result := make(chan error)
	go func() { result <- pithtest.ErrorOf(rt.EvalContext(ctx, "Date.now();"+spin)) }()
	require.Eventually(t, running.Load, time.Minute, time.Millisecond)
	assert.ErrorIs(t, pithtest.ErrorOf(rt.Eval("1")), pith.ErrBusy)
	assert.ErrorIs(t, rt.Set("x", 1), pith.ErrBusy)
	assert.ErrorIs(t, pithtest.ErrorOf(o.Get("x")), pith.ErrBusy)
	assert.Zero(t, rt.Usage())
	cancel()
	assert.ErrorIs(t, <-result, context.Canceled)
	pithtest.RequireUsable(t, rt)
}

func TestCallingBackIsNotBusy(t *testing.T) {
	var rt *pith.Runtime
	rt = pith.New(pith.WithClock(func() time.Time { return time.UnixMilli(pithtest.EvalOK(t, rt, "40").Int()) }))
	require.NoError(t, rt.Set("elsewhere", func() int64 {
		result := make(chan int64)
		go func() { result <- pithtest.Must(rt.Eval("2")).Int() }()
		return <-result
	}))
	assert.Equal(t, int64(42), pithtest.EvalOK(t, rt, "Date.now() + elsewhere()").Int())
}

func TestRuntimeThatIsFullCanBeEmptied(t *testing.T) {
	const limit = 4 << 20
	rt := pith.New(pith.WithMemoryLimit(limit))
	pithtest.EvalOK(t, rt, "var list = null")
	for range 30 {
		require.ErrorIs(t, pithtest.ErrorOf(rt.Eval("for (;;) list = {list}")), pith.ErrMemoryLimit)
		pithtest.RequireUsable(t, rt)
	}
	for range 5 {
		require.ErrorIs(t, pithtest.ErrorOf(rt.Eval("list = {list, bytes: new Uint8Array(3 << 20)}")), pith.ErrMemoryLimit)
	}
	assert.Less(t, rt.Usage().Memory, int64(2*limit), "failing again and again gains script no room")
	pithtest.EvalOK(t, rt, "list = null; new Array(1e5).fill(0).length")
}
