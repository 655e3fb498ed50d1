package host

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith/builtins"
	"github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/compiler"
	"github.com/pith/pith/internal/vm"
)

// These tests use a Host as the root package does, with no bridge.

// plainFront publishes errors as they are.
type plainFront struct{}

func (plainFront) Publish(err error) error { return err }

func (plainFront) Thrown(err error) *Thrown {
	t, _ := errors.AsType[*Thrown](err)
	return t
}

func newHost(limits vm.Limits) *Host {
	return New(Config{Config: vm.Config{Limits: limits, Libraries: builtins.Libraries().With(Timers)}}, plainFront{})
}

func compile(t *testing.T, src string) *bytecode.Function {
	t.Helper()
	script, err := compiler.Script(new(bytecode.Function), "", src, nil)
	require.NoError(t, err)
	return script
}

// eval runs src in an entry of its own.
func eval(t *testing.T, h *Host, src string) (v vm.Value, err error) {
	t.Helper()
	script := compile(t, src)
	err = h.Enter(Inherit, func() (err error) {
		v, err = h.Run(script)
		return err
	})
	return v, err
}

func TestWhatEachPurposeDoes(t *testing.T) {
	for name, c := range map[string]struct {
		why                          purpose
		limit                        int64
		work                         error // of twice ConversionSteps
		runsJobs, runsPosts, counted bool
	}{
		"run":                   {toRun, 0, nil, true, true, true},
		"run, with a limit":     {toRun, 100, vm.ErrStepLimit, true, true, true},
		"convert":               {toConvert, 0, vm.ErrStepLimit, true, false, true},
		"convert, with a limit": {toConvert, 3 * ConversionSteps, nil, true, false, true},
		"look":                  {toLook, 100, nil, false, false, false},
	} {
		h, posted := newHost(vm.Limits{Steps: c.limit}), false
		assert.Equal(t, c.work, h.enter(Inherit, c.why, func() error { return h.Realm.Step(2 * ConversionSteps) }), name)

		h = newHost(vm.Limits{Steps: c.limit})
		h.Post(func() { posted = true })
		script := compile(t, "queueMicrotask(() => {})")
		require.NoError(t, h.enter(Inherit, c.why, func() error { _, err := h.Run(script); return err }), name)
		steps, _ := h.Usage()
		assert.Equal(t, []bool{c.runsJobs, c.runsPosts, c.counted}, []bool{!h.Realm.HasJobs(), posted, steps > 0}, name)
	}
}

func TestAcquire(t *testing.T) {
	for _, c := range []struct {
		before, after Turn
		ok            bool
	}{{idle, 2, true}, {2, 2, false}, {2 | inHost, 4, true}, {4, 4, false}, {4 | inHost, 6, true}} {
		var h Host
		h.turn.Store(int32(c.before))
		outer, ok := h.acquire()
		assert.Equal(t, []any{c.before, c.ok, c.after}, []any{outer, ok, Turn(h.turn.Load())})
	}
}

func TestTimerDelaysAreConvertedAsInHTML(t *testing.T) {
	for delay, ms := range map[string]time.Duration{
		"Infinity": 0, "-Infinity": 0, "NaN": 0, "undefined": 0, "-5": 0, "1e300": 0, "2.9": 2, "'7'": 7, "({valueOf: () => 8})": 8,
		"2 ** 31 - 1": 1<<31 - 1, "2 ** 31": 0, "2 ** 32 + 5": 5,
	} {
		synctest.Test(t, func(t *testing.T) {
			h, start := newHost(vm.Limits{}), time.Now()
			_, err := eval(t, h, "setTimeout(() => { throw 'fired' }, "+delay+")")
			require.NoError(t, err)
			assert.ErrorContains(t, h.Enter(Inherit, h.Wait), "fired", delay)
			assert.Equal(t, ms*time.Millisecond, time.Since(start), delay)
		})
	}
}

func TestTimerQueue(t *testing.T) {
	for _, c := range []struct {
		delays   []time.Duration
		disarmed []int64
		want     []int64
	}{
		{[]time.Duration{3, 1, 2}, nil, []int64{1, 2, 0}},
		{[]time.Duration{1, 1, 1, 0, 1}, nil, []int64{3, 0, 1, 2, 4}},
		{[]time.Duration{5, 4, 3, 2, 1}, []int64{4, 0, 2}, []int64{3, 1}},
	} {
		synctest.Test(t, func(t *testing.T) {
			var ts timers
			for id, delay := range c.delays {
				ts.arm(&timer{id: int64(id)}, delay)
			}
			for _, id := range c.disarmed {
				ts.disarm(ts.byID[id])
			}
			var order []int64
			for len(ts.queue) > 0 {
				order = append(order, ts.queue[0].id)
				ts.disarm(ts.queue[0])
			}
			assert.Equal(t, c.want, order)
			assert.Empty(t, ts.byID)
		})
	}
}

func TestPostsAndTimersTakeTurns(t *testing.T) {
	h, posts := newHost(vm.Limits{Steps: 10_000}), 0
	_, err := eval(t, h, "setTimeout(function again() { setTimeout(again) })")
	require.NoError(t, err)
	var again func()
	again = func() { posts++; h.Post(again) }
	h.Post(again)
	assert.Equal(t, vm.ErrStepLimit, h.Enter(Inherit, h.Wait))
	assert.InDelta(t, h.loop().timers.lastID, posts, 2)
}

func TestReportKeepsTheFirstErrors(t *testing.T) {
	h := newHost(vm.Limits{})
	for i := range maxReported + 5 {
		h.Report(fmt.Errorf("%d", i))
	}
	for i := range maxReported {
		require.EqualError(t, h.Enter(Inherit, h.Wait), fmt.Sprint(i))
	}
	assert.NoError(t, h.Enter(Inherit, h.Wait))
}

func TestGoCause(t *testing.T) {
	for src, want := range map[string]int{
		"failure": 1, "new Error('', {cause: failure})": 1, "({cause: {cause: failure}})": 1,
		"new AggregateError([failure, 1, failure])": 2, "new SuppressedError(failure, failure)": 2,
		"1": 0, "new Error": 0, "({get cause() { return failure }})": 0, "var e = {}; e.cause = e": 0,
	} {
		h := newHost(vm.Limits{})
		failure, err := eval(t, h, "globalThis.failure = new Error")
		require.NoError(t, err)
		vm.PayloadOf[vm.ErrorData](failure).Cause = io.EOF
		v, err := eval(t, h, src)
		require.NoError(t, err)
		assert.Equal(t, want, strings.Count(fmt.Sprint(goCause(h.Realm, v)), "EOF"), src)
	}
}

func TestRethrow(t *testing.T) {
	h, other := newHost(vm.Limits{}), newHost(vm.Limits{})
	_, own := eval(t, h, "throw 1")
	_, foreign := eval(t, other, "throw 1")
	for _, c := range []struct {
		err    error
		throws bool
	}{{own, true}, {foreign, false}, {io.EOF, false}, {context.Canceled, false}, {vm.ErrStepLimit, false}} {
		require.NoError(t, h.Look(func() error {
			assert.Equal(t, c.throws, vm.AsThrow(h.Rethrow(c.err)) != nil, c.err)
			return nil
		}))
	}
}

func TestTakeFromAnotherRealm(t *testing.T) {
	h, other := newHost(vm.Limits{}), newHost(vm.Limits{})
	for src, crosses := range map[string]bool{
		"1.5": true, "'a' + 'é'.repeat(99)": true, "1n << 70n": true, "Symbol('s')": true, "Symbol.for('s')": true, "Symbol.iterator": true,
		"({})": false, "() => {}": false,
	} {
		v, err := eval(t, other, src)
		require.NoError(t, err)
		given := other.Hand(v)
		err = h.Look(func() error {
			taken, err := h.Take(given)
			assert.Equal(t, crosses, h.Hand(taken).StrictEquals(given), src)
			return err
		})
		assert.Equal(t, crosses, err == nil, src)
	}
}

func TestCodeCacheIsBounded(t *testing.T) {
	for _, c := range []struct{ programs, size, kept int }{
		{3, 10, 2}, {maxCachedPrograms + 10, 10, maxCachedPrograms}, {5, maxCachedSource / 2, 2}, {3, maxCachedSource + 1, 0},
	} {
		h := newHost(vm.Limits{})
		for range c.programs {
			script := compile(t, strings.Repeat(" ", c.size))
			assert.Same(t, h.load(script), h.load(script))
		}
		assert.Len(t, h.codes.earlier, c.kept, c)
	}
}
