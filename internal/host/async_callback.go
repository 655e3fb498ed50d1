package host

import (
	"bytes"
	"context"
	"errors"
	"runtime"
	"strconv"

	"github.com/pith/pith/internal/vm"
)

// This file has the way from an AsyncCall's goroutines back to script. A callback
// is a job of the inbox. It is no entry: it draws on the budget of the one that
// turns the loop, and its caller's context bounds only the caller's wait.

var errReturned = errors.New("pith: cannot wait for a script function once the Async function that was given it has returned; have that run until its context ends")

// AllowCallbacks notes that c is being given a script function.
func (c *AsyncCall) AllowCallbacks() {
	if c.callsBack {
		return
	}
	l := c.h.loop()
	if l.callers == nil {
		l.callers = map[*AsyncCall]struct{}{}
	}
	if len(l.callers) == 0 {
		l.owner.Store(goroutineID())
	}
	c.callsBack, l.callers[c] = true, struct{}{}
}

// OnLoop reports whether the caller is Go code that script has called, which
// would wait for the loop in vain. It may enter instead.
func (c *AsyncCall) OnLoop() bool {
	return c.ctx.Err() == nil && c.h.Running() && WithinEntry() && c.h.loop().owner.Load() == goroutineID()
}

// goroutineID tells this host's entry from another's, which WithinEntry cannot. It
// takes microseconds, so entries ask only while an AsyncCall may call back.
func goroutineID() uint64 {
	var text [32]byte // "goroutine 18 [running]:"
	rest := bytes.TrimPrefix(text[:runtime.Stack(text[:], false)], []byte("goroutine "))
	digits, _, _ := bytes.Cut(rest, []byte(" "))
	id, _ := strconv.ParseUint(string(digits), 10, 64) // with 0 for all, WithinEntry decides
	return id
}

// Await has the loop run call, waits until the promise that it may return has
// settled, and has the loop run take on the result. It gives up when ctx, which
// may be nil, or c's own context ends. The error is in public form.
func (c *AsyncCall) Await(ctx context.Context, call func() (vm.Value, error), take func(vm.Value) error) error {
	if ctx == nil {
		ctx = context.Background()
	}
	h, done := c.h, make(chan error, 1)
	finish := func(v vm.Value, err error) error {
		if ctx.Err() != nil || c.ctx.Err() != nil {
			return h.Realm.Aborted() // the caller has its error
		}
		if err == nil {
			err = take(v)
		}
		if err != nil && vm.AsThrow(err) == nil {
			return h.Realm.Abort(err) // which ends c's context
		}
		done <- h.publish(err)
		return nil
	}
	if ctx.Err() == nil && c.ctx.Err() == nil {
		c.post(ctx, func() error {
			if ctx.Err() != nil || c.ctx.Err() != nil {
				return nil
			}
			v, err := call()
			if err == nil {
				if err = h.Realm.Await(v, vm.OnSettled(nil, finish)); err == nil {
					return nil
				}
			}
			return finish(vm.Undefined, err)
		})
	}
	return c.wait(ctx, done)
}

// Notify is Await for a function whose result nobody wants. It waits for the call
// alone, and not even for that once c has returned. A throw goes to Fail.
func (c *AsyncCall) Notify(ctx context.Context, call func() (vm.Value, error)) {
	if ctx == nil {
		ctx = context.Background()
	}
	cancelled := func() bool { return c.ctx.Err() != nil && context.Cause(c.ctx) != errReturned }
	if cancelled() || ctx.Err() != nil && c.ctx.Err() == nil {
		return
	}
	done := make(chan error)
	c.post(ctx, func() error {
		defer close(done)
		if cancelled() {
			return nil
		}
		_, err := call()
		if vm.AsThrow(err) == nil {
			return err
		}
		c.fail(c.h.publish(err))
		return nil
	})
	_ = c.wait(ctx, done) // the call is made even if the wait ends
}

// post has the loop run job with ctx's values, and then those of c's origin.
func (c *AsyncCall) post(ctx context.Context, job func() error) {
	r := c.h.Realm
	c.h.loop().inbox.put(func() error {
		origin := c.pending.origin
		if ctx != context.Background() {
			origin = r.OriginOf(ctx, origin)
		}
		defer r.SwapOrigin(r.SwapOrigin(origin))
		return job()
	})
}

func (c *AsyncCall) wait(ctx context.Context, done <-chan error) error {
	ended := c.ctx
	select {
	case err := <-done:
		return err
	case <-c.ctx.Done():
	case <-ctx.Done():
		if c.ctx.Err() == nil {
			ended = ctx
		}
	}
	select {
	case err := <-done:
		return err
	default:
		return context.Cause(ended)
	}
}

// Fail takes the public error of a callback that has no result for it, from any
// goroutine. It ends c's context and becomes its Failure or, if c has returned,
// goes to Report.
func (c *AsyncCall) Fail(err error) {
	c.h.loop().inbox.put(func() error {
		c.fail(err)
		return nil
	})
	c.cancel(err)
}

func (c *AsyncCall) fail(err error) {
	if _, waiting := c.h.loop().pending[&c.pending]; !waiting {
		c.h.Report(err)
	} else if c.failure == nil {
		c.failure = err
	}
	c.cancel(err)
}

// Failure returns what must reject c's promise whatever its result, or nil. It is
// for c's Outcome.
func (c *AsyncCall) Failure() error { return c.failure }
