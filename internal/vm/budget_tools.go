package vm

import (
	"context"
	"math"
	"time"

	"github.com/pith/pith/internal/lib/contexts"
)

// This file has what tools change about entries. Under a debugger every deadline is
// by a clock that it can stop.

type stoppedTime struct {
	clock contexts.Clock
	stops int // in progress
	// given is the deadline that the host last gave an outermost entry, and due the same by
	// clock. A host may use one context for several entries, however long the first has stopped.
	given, due time.Time
}

// beginWithTools is the part of Begin that is for tools. It returns the entry's context.
func (r *Realm) beginWithTools(ctx context.Context) context.Context {
	t, outermost := r.Tools, len(r.contexts) == 0
	if r.isSampled() {
		r.sampleAtBegin()
	}
	if t.Debugger == nil || !outermost && contexts.Same(ctx, r.contexts[len(r.contexts)-1]) {
		return ctx
	}
	due, timed := ctx.Deadline()
	if !timed && !r.timed {
		return ctx
	}
	now, lost := t.clock.Now()
	switch {
	case !timed:
	case due.Equal(t.given):
		due = t.due
	case outermost:
		t.given, t.due = due, due.Add(-lost)
		due = t.due
	default:
		due = due.Add(-lost)
	}
	if timeout := now.Add(r.Limits.Timeout); r.timed && (!timed || timeout.Before(due)) {
		due = timeout
	}
	r.timed = false
	return t.clock.WithDeadline(ctx, due)
}

// endWithTools is the part of End that is for tools.
func (r *Realm) endWithTools() {
	if r.isSampled() {
		r.sampleAtEnd()
	}
}

// StopClock keeps the time until start from counting against any deadline, or showing in a
// profile. Only a realm that has a debugger can do it.
func (r *Realm) StopClock() (start func()) {
	t, endIdle := r.Tools, r.Idle()
	t.stops++
	t.clock.Stop()
	return func() {
		t.clock.Start()
		t.stops--
		endIdle()
		r.expire() // a context may have been cancelled
	}
}

// spareDepth lets a debugger evaluate where the stack has overflowed.
const spareDepth = 100

// Unmetered runs f under ctx alone. The entries in progress lose no steps to it, and
// an abort within it does not end them.
func (r *Realm) Unmetered(ctx context.Context, f func()) {
	r.expire()
	spent, stepLimit, aborted, outer := r.spent, r.stepLimit, r.aborted, r.contexts
	r.stepLimit, r.aborted, r.contexts = math.MaxInt64, nil, make([]context.Context, len(outer))
	for i := range r.contexts {
		r.contexts[i] = ctx
	}
	first := outer[0] // which the end of a nested entry clears, if it is in the realm's own storage
	r.Limits.Depth += spareDepth
	defer func() {
		r.Limits.Depth -= spareDepth
		r.frame.dropSpares()
		r.expire()
		r.spent, r.stepLimit, r.aborted, r.contexts = spent, stepLimit, aborted, outer
		outer[0] = first
	}()
	f()
}

// dropSpares drops the frames after f, since the depth is checked only where a frame is new.
func (f *frame) dropSpares() { f.next = nil }
