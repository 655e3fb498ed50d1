package host_test

import (
	"context"
	"errors"
	"io"
	"iter"
	"runtime"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/pithtest"
)

// inFakeTime runs f where time passes only when every goroutine waits, and
// fails if a goroutine is left at the end.
func inFakeTime(t *testing.T, globals map[string]any, f func(t *testing.T, rt *pith.Runtime), opts ...pith.Option) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		rt := pithtest.RuntimeWith(t, globals, append(opts, pith.WithTimers())...)
		pithtest.EvalOK(t, rt, "var log = []")
		f(t, rt)
	})
}

func logOf(t *testing.T, rt *pith.Runtime) string {
	t.Helper()
	return pithtest.EvalOK(t, rt, "log.join(' ')").String()
}

func TestTimers(t *testing.T) {
	inFakeTime(t, nil, func(t *testing.T, rt *pith.Runtime) {
		start := time.Now()
		pithtest.EvalOK(t, rt, `
			setTimeout((a, b) => log.push(a + b), 25, "la", "te");
			setTimeout(() => { log.push("first"); Promise.resolve().then(() => log.push("job")) }, -1);
			setTimeout(() => log.push("second"), NaN);
			clearTimeout(setTimeout(() => log.push("cleared"), Infinity));
			clearTimeout(); clearTimeout({}); clearInterval(999);
			let ticks = 0;
			const id = setInterval(() => { log.push("tick"); if (++ticks === 3) clearInterval(id) }, "10");`)
		assert.Empty(t, logOf(t, rt), "timers wait for Await or Wait")
		require.NoError(t, rt.Wait(t.Context()))
		assert.Equal(t, "first job second tick tick late tick", logOf(t, rt))
		assert.Equal(t, 30*time.Millisecond, time.Since(start))
		assert.ErrorContains(t, pithtest.ErrorOf(rt.Eval("setTimeout('log.push(1)')")), "setTimeout needs a function")
	})
}

func TestLimitsEndAWait(t *testing.T) {
	const forever = "setInterval(() => {}, 0)"
	inFakeTime(t, nil, func(t *testing.T, rt *pith.Runtime) {
		pithtest.EvalOK(t, rt, forever)
		assert.ErrorIs(t, rt.Wait(t.Context()), pith.ErrStepLimit)
		assert.NoError(t, rt.Wait(t.Context()), "the abort dropped the timer")
	}, pith.WithStepLimit(100))
	inFakeTime(t, nil, func(t *testing.T, rt *pith.Runtime) {
		start := time.Now()
		pithtest.EvalOK(t, rt, "setTimeout(() => {}, 1e9)")
		assert.ErrorIs(t, rt.Wait(t.Context()), context.DeadlineExceeded)
		assert.Equal(t, time.Second, time.Since(start))
	}, pith.WithTimeout(time.Second))
	inFakeTime(t, nil, func(t *testing.T, rt *pith.Runtime) {
		assert.ErrorIs(t, pithtest.ErrorOf(rt.Eval("for (;;)"+forever)), pith.ErrMemoryLimit)
	}, pith.WithMemoryLimit(1<<20))
}

func TestAwait(t *testing.T) {
	inFakeTime(t, nil, func(t *testing.T, rt *pith.Runtime) {
		await := func(src string) (pith.Value, error) { return rt.Await(t.Context(), pithtest.EvalOK(t, rt, src)) }
		pithtest.EvalOK(t, rt, "var late = setTimeout(() => log.push('late'), 1000)")
		for _, src := range []string{
			"7", "Promise.resolve(7)", "({then(resolve) { resolve(7) }})",
			"(async () => 3 + await new Promise(resolve => setTimeout(resolve, 10, 4)))()",
		} {
			assert.Equal(t, int64(7), pithtest.Must(await(src)).Int(), src)
		}
		assert.Empty(t, logOf(t, rt), "Await stops once the value has settled")

		_, err := await("(async () => { await 0; throw new RangeError('no') })()")
		assert.ErrorContains(t, pithtest.ExceptionOf(t, err), "RangeError: no")
		_, err = await("new Promise(() => setTimeout(() => { throw new Error('on the way') }))")
		assert.ErrorContains(t, err, "on the way")
		assert.NoError(t, rt.Wait(t.Context()), "what Await returned is handled")

		assert.ErrorContains(t, pithtest.ErrorOf(await("new Promise(() => {})")), "no job, timer or host call is left")
		assert.ErrorContains(t, pithtest.ErrorOf(pith.New().Await(t.Context(), pithtest.EvalOK(t, rt, "Promise.resolve()"))), "another Runtime")
	})
}

func TestAwaitFromAHostFunction(t *testing.T) {
	wait := func(call *pith.Call) (pith.Value, error) { return call.Runtime().Await(call.Context(), call.Arg(0)) }
	inFakeTime(t, map[string]any{"wait": wait}, func(t *testing.T, rt *pith.Runtime) {
		assert.Equal(t, int64(3), pithtest.EvalOK(t, rt, "1 + wait(new Promise(resolve => setTimeout(resolve, 5, 2)))").Int())
	})
}

func TestWaitReportsEachFailureOnce(t *testing.T) {
	inFakeTime(t, nil, func(t *testing.T, rt *pith.Runtime) {
		pithtest.EvalOK(t, rt, `
			Promise.reject(new Error("one"));
			const handled = Promise.reject(new Error("handled"));
			Promise.resolve().then(() => handled.catch(() => {}));
			(async () => { throw new Error("two") })();
			setTimeout(() => { throw new Error("three") }, 1);
			setTimeout(() => log.push("on"), 2)`)
		for _, want := range []string{"one", "two", "three"} {
			assert.ErrorContains(t, pithtest.ExceptionOf(t, rt.Wait(t.Context())), "Error: "+want)
		}
		assert.NoError(t, rt.Wait(t.Context()))
		assert.Equal(t, "on", logOf(t, rt))

		_, err := rt.Eval("for (const m of ['four', 'five']) queueMicrotask(() => { throw new Error(m) })")
		assert.ErrorContains(t, err, "four")
		assert.ErrorContains(t, rt.Wait(t.Context()), "five")
	})
}

func TestPost(t *testing.T) {
	rt := pith.New()
	pithtest.EvalOK(t, rt, "var n = 0")
	var wg sync.WaitGroup
	for range 4 {
		wg.Go(func() {
			for range 25 {
				rt.Post(func() { pithtest.EvalOK(t, rt, "n++") })
			}
		})
	}
	wg.Wait()
	require.NoError(t, rt.Wait(t.Context()))
	assert.Equal(t, int64(100), pithtest.Must(rt.Get("n")).Int())

	var order []int
	var again func()
	again = func() { order = append(order, 2); rt.Post(again) }
	rt.Post(func() { order = append(order, 1) })
	rt.Post(again)
	pithtest.RequireUsable(t, rt)
	assert.Equal(t, []int{1, 2}, order, "an Eval runs what was posted before it ended")
}

func TestPostWakesAWait(t *testing.T) {
	inFakeTime(t, nil, func(t *testing.T, rt *pith.Runtime) {
		start := time.Now()
		pithtest.EvalOK(t, rt, "var id = setTimeout(() => {}, 1e9)")
		time.AfterFunc(time.Second, func() { rt.Post(func() { pithtest.EvalOK(t, rt, "clearTimeout(id)") }) })
		require.NoError(t, rt.Wait(t.Context()))
		assert.Equal(t, time.Second, time.Since(start))
	})
}

func TestNewPromise(t *testing.T) {
	inFakeTime(t, nil, func(t *testing.T, rt *pith.Runtime) {
		p, settle := rt.NewPromise()
		time.AfterFunc(time.Minute, func() { settle([]int{1, 2}, nil); settle(nil, io.EOF) })
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		assert.ErrorIs(t, pithtest.ErrorOf(rt.Await(ctx, p)), context.DeadlineExceeded)
		assert.Equal(t, []int{1, 2}, pithtest.Must(pith.As[[]int](pithtest.Must(rt.Await(t.Context(), p)))))

		p, settle = rt.NewPromise()
		settle(nil, io.EOF)
		assert.ErrorIs(t, pithtest.ErrorOf(rt.Await(t.Context(), p)), io.EOF)

		p, settle = rt.NewPromise()
		settle(complex(0, 1), nil)
		assert.ErrorContains(t, pithtest.ErrorOf(rt.Await(t.Context(), p)), "complex128")

		p, settle = rt.NewPromise()
		require.NoError(t, rt.Set("p", p))
		pithtest.EvalOK(t, rt, "p.then(v => log.push(v))")
		time.AfterFunc(time.Minute, func() { settle("waited", nil) })
		require.NoError(t, rt.Wait(t.Context()))
		assert.Equal(t, "waited", logOf(t, rt))
	})
}

func TestAsyncCallsOutliveTheirEntry(t *testing.T) {
	globals := map[string]any{
		"slow": pith.Async(func(ctx context.Context, n int) (int, error) { time.Sleep(time.Second); return n, ctx.Err() }),
		"boom": pith.Async(func() { panic("bang") }),
		"exit": pith.Async(runtime.Goexit),
	}
	inFakeTime(t, globals, func(t *testing.T, rt *pith.Runtime) {
		p := pithtest.EvalOK(t, rt, "Promise.all([slow(1), slow(2)]).then(String)")
		assert.Equal(t, "1,2", pithtest.Must(rt.Await(t.Context(), p)).String())
		var panicked *pith.PanicError
		assert.ErrorAs(t, errors.Join(pithtest.ErrorOf(rt.Eval("boom().catch(() => {})")), rt.Wait(t.Context())), &panicked)
		assert.ErrorContains(t, pithtest.ErrorOf(rt.Await(t.Context(), pithtest.EvalOK(t, rt, "exit()"))), "without a result")
	}, pith.WithTimeout(time.Hour))
}

func TestCloseLeavesNothingRunning(t *testing.T) {
	stopped := false
	globals := map[string]any{
		"block": pith.Async(func(ctx context.Context) { <-ctx.Done() }),
		"count": func() iter.Seq[int] {
			return func(yield func(int) bool) {
				for i := 0; yield(i); i++ {
				}
				stopped = true
			}
		},
	}
	inFakeTime(t, globals, func(t *testing.T, rt *pith.Runtime) {
		p := pithtest.EvalOK(t, rt, "var it = count()[Symbol.iterator](); it.next(); setInterval(() => log.push(1)); block()")
		rt.Close()
		assert.True(t, stopped)
		rt.Post(func() { t.Error("ran after Close") })
		assert.NoError(t, rt.Wait(t.Context()))
		assert.Error(t, pithtest.ErrorOf(rt.Await(t.Context(), p)))
		assert.Empty(t, logOf(t, rt))
		assert.ErrorContains(t, pithtest.ErrorOf(rt.Eval("setTimeout(() => {})")), "closed")
		assert.ErrorContains(t, pithtest.ErrorOf(rt.Await(t.Context(), pithtest.EvalOK(t, rt, "block()"))), "closed")
	})
}

func TestCloseDuringAnEntry(t *testing.T) {
	inFakeTime(t, nil, func(t *testing.T, rt *pith.Runtime) {
		start := time.Now()
		pithtest.EvalOK(t, rt, "setInterval(() => {}, 1e6)")
		time.AfterFunc(time.Second, rt.Close)
		assert.NoError(t, rt.Wait(t.Context()))
		assert.Equal(t, time.Second, time.Since(start))
	})
	inFakeTime(t, nil, func(t *testing.T, rt *pith.Runtime) {
		require.NoError(t, rt.Set("close", rt.Close))
		pithtest.EvalOK(t, rt, "setTimeout(close); setTimeout(() => log.push('late'))")
		assert.NoError(t, rt.Wait(t.Context()))
		assert.Empty(t, logOf(t, rt))
	})
}
