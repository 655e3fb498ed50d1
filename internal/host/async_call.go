package host

import (
	"context"

	"github.com/pith/pith/internal/vm"
)

// AsyncCall is Go code that runs on a goroutine of its own, for a promise.
type AsyncCall struct {
	h       *Host
	pending pendingPromise
	// ctx is like that of [Host.Context], but outlives the entry and ends with Close.
	ctx      context.Context
	cancel   context.CancelCauseFunc
	release  context.CancelFunc // may be nil
	attached bool               // it is from [Host.Attach], and has no promise
	// callsBack says that it has been given a script function. The rest of the
	// fields are for that: see async_callback.go.
	callsBack bool
	failure   error // only the runtime's goroutine uses it
}

// NewAsyncCall prepares a call for the running script. Start or Discard must follow.
func (h *Host) NewAsyncCall() *AsyncCall {
	c := &AsyncCall{h: h}
	c.ctx, c.release = h.joinContexts()
	c.ctx, c.cancel = context.WithCancelCause(c.ctx)
	return c
}

// Go is NewAsyncCall and Start.
func (h *Host) Go(holds vm.Tracer, work func(ctx context.Context) Outcome) *vm.Object {
	return h.NewAsyncCall().Start(holds, work)
}

// Start runs work, and returns a promise of its outcome. A panic in work aborts the
// entry that would have settled the promise. holds, which may be nil, traces the
// memory that work has been given.
func (c *AsyncCall) Start(holds vm.Tracer, work func(ctx context.Context) Outcome) *vm.Object {
	h, p := c.h, &c.pending
	p.call, p.holds = c, holds
	h.addPending(p)
	if !h.loop().inbox.addCall(c) {
		c.end()
		h.removePending(p)
		_ = p.promise.Settle(h.Realm, vm.Undefined, closedError(h.Realm)) // rejecting cannot fail
		return p.promise.Object()
	}
	ctx := c.ctx
	// With the origin in it, a context that comes back to a callback shows its descent.
	if p.origin != nil && (c.callsBack || h.Realm.ForeignOrigin() != nil) {
		ctx = h.Realm.WithOrigin(ctx, p.origin)
	}
	go func() {
		outcome := goexitOutcome
		defer func() {
			if v := recover(); v != nil {
				abort := newPanic(v)
				outcome = func(r *vm.Realm) (vm.Value, error) { return vm.Undefined, r.Abort(abort) }
			}
			h.loop().inbox.removeCall(c)
			c.end()
			h.deliver(p, outcome)
		}()
		outcome = work(ctx)
	}()
	return p.promise.Object()
}

// Discard ends a call that is not to start.
func (c *AsyncCall) Discard() {
	c.end()
	delete(c.h.loop().callers, c)
}

func (c *AsyncCall) end() {
	var cause error
	if c.callsBack {
		cause = errReturned
	}
	if c.cancel(cause); c.release != nil {
		c.release()
	}
}

func goexitOutcome(r *vm.Realm) (vm.Value, error) {
	return vm.Undefined, r.Errorf(&vm.ErrorPrototype, "the host function's goroutine exited without a result")
}
