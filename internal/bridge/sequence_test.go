package bridge_test

import (
	"iter"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/pithtest"
)

// counting returns an endless sequence, and how many of its runs are in progress.
func counting() (iter.Seq[int], *atomic.Int32) {
	open := new(atomic.Int32)
	return func(yield func(int) bool) {
		open.Add(1)
		defer open.Add(-1)
		for i := 0; yield(i); i++ {
		}
	}, open
}

const openRows = `var it = rows[Symbol.iterator](); it.next()`

// A package is initialised on a goroutine that is locked to its thread.
var openedInInit = func() *pith.Runtime {
	rows, _ := counting()
	rt := pith.New(pith.WithGlobals(map[string]any{"rows": rows}))
	pithtest.Must(rt.Eval(openRows))
	return rt
}()

func TestSequencesIgnoreThreadLocking(t *testing.T) {
	assert.Positive(t, pithtest.EvalOK(t, openedInInit, `it.next().value`).Int())

	rows, open := counting()
	rt := pithtest.RuntimeWith(t, map[string]any{"rows": rows, "locking": iter.Seq[int](func(yield func(int) bool) {
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		_ = yield(1) && yield(2)
	})})
	opened := make(chan error)
	go func() {
		runtime.LockOSThread()
		opened <- pithtest.ErrorOf(rt.Eval(openRows))
	}()
	require.NoError(t, <-opened)
	assert.Equal(t, "1,1,2", pithtest.EvalOK(t, rt, `[it.next().value, ...locking].join()`).String())
	rt.Close()
	assert.Zero(t, open.Load())
}

func TestAnAbortStopsTheSequencesThatItsEntryUsed(t *testing.T) {
	rows, open := counting()
	rt := pithtest.RuntimeWith(t, map[string]any{"rows": rows, "crash": func() { panic("oops") }}, pith.WithStepLimit(2000))
	pithtest.EvalOK(t, rt, openRows)
	for _, src := range []string{
		`for (const r of rows);`, `[...rows]`, `for (const a of rows) for (const b of rows) crash()`,
		`(async () => { for (const r of rows) await r })()`, `(function* () { yield* rows })().forEach(isNaN)`,
	} {
		require.Error(t, pithtest.ErrorOf(rt.Eval(src)), src)
		assert.EqualValues(t, 1, open.Load(), src)
	}
	assert.EqualValues(t, 1, pithtest.EvalOK(t, rt, `it.next().value`).Int())
	require.ErrorIs(t, pithtest.ErrorOf(rt.Eval(`for (;;) it.next()`)), pith.ErrStepLimit)
	assert.Zero(t, open.Load())
	assert.ErrorContains(t, pithtest.ErrorOf(rt.Eval(`it.next()`)), "stopped when an earlier entry was aborted")
}

func TestDroppedIteratorsAreStopped(t *testing.T) {
	rows, open := counting()
	rt := pithtest.RuntimeWith(t, map[string]any{"rows": rows})
	pithtest.EvalOK(t, rt, `for (let i = 0; i < 20; i++) rows[Symbol.iterator]().next()`)
	pithtest.Must(pith.New(pith.WithGlobals(map[string]any{"rows": rows})).Eval(openRows))
	assert.Eventually(t, func() bool {
		runtime.GC()
		pithtest.Must(rt.Eval(`0`))
		return open.Load() == 0
	}, time.Minute, time.Millisecond)
}

func TestCloseLeavesTheRuntimeFreeWhileASequenceStops(t *testing.T) {
	stopping, proceed, closed := make(chan struct{}), make(chan struct{}), make(chan struct{})
	rt := pithtest.RuntimeWith(t, map[string]any{"rows": iter.Seq[int](func(yield func(int) bool) {
		yield(1)
		close(stopping)
		<-proceed
	})})
	pithtest.EvalOK(t, rt, openRows)
	go func() {
		rt.Close()
		close(closed)
	}()
	<-stopping
	assert.True(t, pithtest.EvalOK(t, rt, `it.next().done`).Bool())
	close(proceed)
	<-closed

	done := make(chan struct{})
	go func() {
		defer close(done)
		for range 2000 {
			rt.Close()
		}
	}()
	for range 2000 {
		pithtest.RequireUsable(t, rt)
	}
	<-done
}

func TestMisbehavingSequences(t *testing.T) {
	x := &struct{ Rows func(func(int) bool) }{}
	rt := pithtest.RuntimeWith(t, map[string]any{
		"x": x, "sloppy": iter.Seq[int](func(yield func(int) bool) { yield(1); yield(2); yield(3) }),
		"early": iter.Seq[int](func(func(int) bool) { panic("early") }),
		"late":  iter.Seq[int](func(yield func(int) bool) { yield(1); panic("late") }),
		"calling": func(f func(int) int) iter.Seq[int] {
			return func(yield func(int) bool) { _ = yield(f(1)) && yield(f(2)) }
		},
		"none": slices.Values([]int(nil)),
	})
	assert.Equal(t, "1,2,4", pithtest.EvalOK(t, rt, `var [first] = sloppy; [first, ...none, ...calling(n => 2 * n)].join()`).String())
	assert.ErrorContains(t, pithtest.ErrorOf(rt.Eval(`x.rows = y => { globalThis.kept = y; y(1) }; [...x.rows]`)), "use a generator")
	assert.False(t, pithtest.EvalOK(t, rt, `kept(1)`).Bool())
	for _, src := range []string{`[...early]`, `[...late]`, `for (const n of late) break`} {
		assert.ErrorAs(t, pithtest.ErrorOf(rt.Eval(src)), new(*pith.PanicError), src)
		pithtest.RequireUsable(t, rt)
	}
	pithtest.EvalOK(t, rt, `var it = late[Symbol.iterator](); it.next()`)
	rt.Close()
	assert.ErrorContains(t, rt.Wait(t.Context()), "late")
}
