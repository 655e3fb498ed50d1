package pith

import (
	"context"

	"github.com/pith/pith/internal/vm"
)

// Await runs jobs and timers until v settles, and returns its result. A
// rejection is an [*Exception], and so is a throw from a timer's callback on the
// way. Like the await operator, Await follows a thenable, and returns any other
// value as it is. If nothing is left that could settle v, it returns an error
// instead of waiting.
//
// Called from a host function, Await runs the jobs while the script that called
// the function is still in progress.
func (rt *Runtime) Await(ctx context.Context, v Value) (Value, error) {
	h := rt.host
	return enter(ctx, h, func() (vm.Value, error) {
		raw, err := h.Take(v.h)
		if err != nil {
			return vm.Undefined, err
		}
		return h.Await(raw)
	})
}

// Wait runs jobs and timers until none is left, every [Async] call has returned
// and every promise from [Runtime.NewPromise] is settled.
//
// It returns early with an error that has no other caller to go to: an
// unhandled rejection or a throw from a timer's callback, as an [*Exception], or
// the failure of a decoded Go func that has no error result. Each is reported
// once, and another Wait carries on.
func (rt *Runtime) Wait(ctx context.Context) error { return rt.host.Enter(ctx, rt.host.Wait) }

// Post has f run as a job, where it may use the runtime: during Await or Wait,
// or at the end of the next Eval, Run, Call or Do. Post is safe from any
// goroutine and does not block. Functions run in the order they were posted.
func (rt *Runtime) Post(f func()) {
	if f != nil {
		rt.host.Post(f)
	}
}

// NewPromise returns a pending promise and the function that settles it: with
// result if err is nil, and otherwise as if a host function had returned err.
// settle is safe from any goroutine and takes effect as a posted job. Only its
// first call counts.
func (rt *Runtime) NewPromise() (p Value, settle func(result any, err error)) {
	h := rt.host
	promise, deliver := h.NewPromise()
	return rt.wrap(promise.Value()), func(result any, err error) {
		deliver(func(*vm.Realm) (vm.Value, error) {
			if err != nil {
				return vm.Undefined, errorToThrow(h, err)
			}
			return toScript(h, result)
		})
	}
}
