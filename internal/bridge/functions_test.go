package bridge_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/pithtest"
)

func TestFunctionsCross(t *testing.T) {
	resize := func(n int) int { return n }
	mixed := func(_ context.Context, a int8, f float64, s string, ok bool, q *quota, list []int) (string, error) {
		return fmt.Sprintln(a, f, s, ok, q, list), nil
	}
	checkCrossings(t, []crossing{
		{resize, `x("big")`, `TypeError: x: argument 1: cannot use string "big" as int`},
		{resize, `x(1.5)`, `TypeError: x: argument 1: cannot use number 1.5 as int: it is not an integer`},
		{resize, `x()`, `TypeError: x: argument 1 is missing: it must be int`},
		{resize, `[x(-1, 2), x.name, x.length]`, "-1,x,1"},
		{mixed, `x(-3, .5, "é", true, {max: 1}, [2]) + x(0, 1, "", false)`, "-3 0.5 é true &{1 []} [2]\n0 1  false <nil> []\n"},
		{func(v pith.Value, a any) any { return fmt.Sprint(v, a) }, `[x(), x("a", 1)]`, "undefined <nil>,a 1"},
		{func(sep string, parts ...string) string { return strings.Join(parts, sep) }, `x("-", "a", "b") + x("")`, "a-b"},
		{func(...int) {}, `x(1, null)`, `TypeError: x: argument 2: cannot use null as int`},
		{strings.Cut, `x("a=b", "=")`, "a,b,true"},
		{func(q quota, f float32) (quota, error) { return quota{Max: q.Max + int(f)}, nil }, `x({max: 1}, 2).max`, "3"},
		{func() int16 { return -2 }, `x()`, "-2"},
		{func() error { return nil }, `x()`, "undefined"},
		{func() error { return pith.RangeErrorf("n is %d", 1) }, `x()`, "RangeError: n is 1"},
		{func() error { return pith.TypeErrorf("no") }, `x()`, "TypeError: no"},
		{func() error { return pith.Throw(7) }, `try { x() } catch (e) { e === 7 }`, "true"},
		{func(c *pith.Call) (pith.Value, error) {
			return c.Runtime().ValueOf([]any{c.This(), c.Len(), c.Arg(0), c.Arg(5), c.Context().Err()})
		}, `x.call("me", "a")`, "me,1,a,,"},
		{pith.Constructor(func(n int) *quota { return &quota{Max: n} }), `var q = new x(2); [q.max, q instanceof x, ({}) instanceof x]`, "2,true,false"},
		{func(f func(int) int) int { return f(1) }, `try { x(() => { throw 5 }) } catch (e) { [e, x(n => n + 1)] }`, "5,2"},
		{func(f func(string, float64) float64) float64 { return f("abc", .5) }, `x((s, f) => s.length * f)`, "1.5"},
		{func(f func(*quota, any) (*quota, error)) (*quota, error) { return f(&quota{Max: 1}, 2) }, `x((q, n) => (q.max += n, q)).max`, "3"},
		{func(f func(context.Context, int64) bool) bool { return f(context.TODO(), -1<<60) }, `x(n => n === -(2n ** 60n))`, "true"},
		{func(f func(float64) (float64, error)) (float64, error) { return f(1) }, `x(() => "a")`, `TypeError: result of func(float64) (float64, error): cannot use string "a" as float64`},
		{func(f func(bool, ...int8) string) string { return f(true, 1, 2) }, `x((...all) => all.join())`, "true,1,2"},
		{func(f func() (int, string, error)) string { return fmt.Sprint(f()) }, `x(() => [1, "a"])`, "1a<nil>"},
	})
}

func TestHostErrorsAndPanics(t *testing.T) {
	rt := pithtest.RuntimeWith(t, map[string]any{"fail": func() error { return fmt.Errorf("read: %w", io.EOF) }, "crash": func() { panic("oops") }})
	assert.ErrorIs(t, pithtest.ErrorOf(rt.Eval(`try { fail() } catch (e) { throw e }`)), io.EOF)
	panicked, ok := errors.AsType[*pith.PanicError](pithtest.ErrorOf(rt.Eval(`try { crash() } catch {}`)))
	require.True(t, ok)
	assert.Equal(t, "oops", panicked.Value)
	assert.Contains(t, string(panicked.Stack), "TestHostErrorsAndPanics.func2")
	pithtest.RequireUsable(t, rt)
}

func TestDecodedFuncOutsideAnEntry(t *testing.T) {
	rt := pith.New()
	thrower := pithtest.EvalOK(t, rt, `n => { throw new Error("bad " + n) }`)
	assert.ErrorContains(t, pithtest.Must(pith.As[func(int) error](thrower))(1), "bad 1")
	assert.Zero(t, pithtest.Must(pith.As[func(int) string](thrower))(2))
	assert.ErrorContains(t, rt.Wait(t.Context()), "bad 2")

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	assert.ErrorIs(t, pithtest.Must(pith.As[func(context.Context) error](pithtest.EvalOK(t, rt, `() => { for (;;); }`)))(ctx), context.Canceled)
}

func TestSequencesAreStopped(t *testing.T) {
	open := 0
	rt := pithtest.RuntimeWith(t, map[string]any{"x": iter.Seq[int](func(yield func(int) bool) {
		open++
		defer func() { open-- }()
		for yield(1) {
		}
	})}, pith.WithMemoryLimit(1<<20))
	pithtest.EvalOK(t, rt, `for (const n of x) break`)
	assert.Zero(t, open)
	assert.ErrorIs(t, pithtest.ErrorOf(rt.Eval(`for (;;) x[Symbol.iterator]().next()`)), pith.ErrMemoryLimit)
	assert.Zero(t, open)
}

func TestAsyncAndChannels(t *testing.T) {
	numbers := make(chan int)
	rt := pithtest.RuntimeWith(t, map[string]any{"numbers": (<-chan int)(numbers), "send": pith.Async(func(ctx context.Context, list []int) (int, error) {
		if len(list) == 0 {
			return 0, io.EOF
		}
		for _, n := range list {
			numbers <- n
		}
		close(numbers)
		return len(list), ctx.Err()
	})})
	got := pithtest.Must(rt.Await(t.Context(), pithtest.EvalOK(t, rt, `(async () => {
		const list = [1, 2, 3], sent = send(list), got = []
		list.fill(0)
		for await (const n of numbers) got.push(n)
		return [got, await sent].join()
	})()`)))
	assert.Equal(t, "1,2,3,3", got.String())
	assert.ErrorIs(t, pithtest.ErrorOf(rt.Await(t.Context(), pithtest.EvalOK(t, rt, `send([])`))), io.EOF)
	for _, tied := range []any{func(pith.Value) {}, func(*pith.Object) {}, func(*pith.Call) {}, func(func() pith.Value) {}, func(func(*pith.Call)) {}, 1} {
		assert.ErrorContains(t, rt.Set("f", pith.Async(tied)), "Async")
	}
}
