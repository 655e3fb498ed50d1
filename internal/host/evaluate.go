package host

import (
	"context"
	"errors"

	"github.com/pith/pith/internal/vm"
)

// This file has the entries of config expressions. One goroutine at a time takes
// an isolated host from a pool, so no turn is needed and the realm stays within
// one entry for life. A host function may still enter it as usual.

// ErrEnded is the error of using what an expression gave a host function, once
// the evaluation is over.
var ErrEnded = errors.New("pith: the evaluation that this value belongs to has ended")

// Evaluator is the owner of an isolated host. It is a root of the census.
type Evaluator interface {
	vm.Tracer
	// Detach returns the public form of a throw, with nothing of the realm in it.
	Detach(t *vm.Throw) error
}

// Dedicate readies a new isolated host for [Host.Evaluate].
func (h *Host) Dedicate(e Evaluator) {
	h.evaluator = e
	h.turn.Store(int32(unguarded))
	h.Realm.Begin(context.Background())
	h.Realm.AddRoot(e)
}

// unguarded is a dedicated host's turn for as long as no Go code has a part of it
// to enter by. It spares a call of a host function two atomic writes.
const unguarded = Turn(2) | inHost

// dedicatedMark is the realm's mark after Dedicate.
const dedicatedMark = 1

// Expose notes that Go code may hold on to the realm.
func (h *Host) Expose() { h.exposed = true }

// Evaluate runs the closure fn under ctx, then take, which may be nil, on its
// result, and then the promise jobs. The error is in public form. [Host.Recycle]
// must follow.
func (h *Host) Evaluate(ctx context.Context, fn *vm.Object, take func(vm.Value) error) (result vm.Value, err error) {
	r := h.Realm
	r.Restart(ctx)
	returned := false
	defer func() {
		if returned {
			return
		}
		if p := recover(); p != nil {
			h.Expose() // its frames were not unwound
			err = h.recovered(p)
		}
	}()
	if result, err = r.Call(fn.Value(), vm.Undefined); err == nil && take != nil {
		err = take(result)
	}
	if err != nil || r.HasJobs() || r.Step(0) != nil {
		err = h.conclude(err)
	}
	returned = true
	return result, err
}

// conclude is the rest of an evaluation that failed or left jobs.
func (h *Host) conclude(err error) error {
	r := h.Realm
	for {
		if t := vm.AsThrow(err); t != nil {
			err = h.evaluator.Detach(t)
		}
		if abort := r.Step(0); abort != nil {
			return h.publish(abort)
		}
		if !r.HasJobs() {
			return h.publish(err)
		}
		if failure := r.RunJobs(); err == nil {
			err = failure
		}
	}
}

// Recycle ends an evaluation, and reports whether h may serve another. If not,
// whoever still holds a part of it gets an abort from every entry.
func (h *Host) Recycle() bool {
	if len(h.derived) > 0 {
		h.cancelDerived()
	}
	if !h.exposed && h.Realm.Finish(dedicatedMark) {
		if h.retained != 0 { // a write could cost other cores a neighbour's cache line
			h.retained = 0
		}
		return true
	}
	h.retire()
	return false
}

func (h *Host) retire() {
	r := h.Realm
	r.DropJobs()
	r.Contexts()[0] = context.Background()
	_ = r.Abort(ErrEnded) // an earlier abort serves as well
}

// Abandon lets other goroutines enter a host that Recycle refused.
func (h *Host) Abandon() { h.Out() }
