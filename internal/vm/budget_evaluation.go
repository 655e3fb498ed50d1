package vm

import (
	"context"
	"math"
	"time"
)

// This file has the budget of an isolated realm, whose one entry never ends.

// SetLimits changes the limits between evaluations.
func (r *Realm) SetLimits(limits Limits) {
	if limits.Depth <= 0 {
		limits.Depth = DefaultDepth
	}
	if limits.Depth != r.Limits.Depth {
		r.dropSpareFrames() // the depth is checked only where a frame is new
	}
	if limits.Memory != r.Limits.Memory {
		counted := r.Counted()
		r.Limits.Memory = limits.Memory
		r.initBudget()
		r.bytesLeft -= counted
	}
	r.Limits = limits
}

// Counted returns the bytes that were live at the last census, or were allocated since.
func (r *Realm) Counted() int64 { return r.ceiling - r.bytesLeft }

// Uncount takes bytes, if they are more than none, off that count between evaluations.
func (r *Realm) Uncount(bytes int64) { r.bytesLeft += max(bytes, 0) }

// Restart gives the entry in progress a fresh budget, under ctx.
func (r *Realm) Restart(ctx context.Context) {
	r.contexts[0], r.spent, r.stepLimit = ctx, 0, math.MaxInt64
	if r.Limits.Steps > 0 {
		r.stepLimit = r.Limits.Steps
	}
	if r.timed = r.Limits.Timeout > 0; r.timed {
		r.deadline = time.Now().Add(r.Limits.Timeout)
	}
	if r.startSlice(); r.bytesLeft < 0 {
		r.expire()
	}
}

// dropContext undoes Restart's hold on the context.
func (b *budget) dropContext() { b.contexts[0] = nil }
