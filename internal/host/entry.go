package host

import (
	"context"
	"errors"

	"github.com/pith/pith/internal/vm"
)

// ConversionSteps bounds the script that a conversion runs where no limit does.
const ConversionSteps = 10_000_000

// Inherit is the context of an entry that has none of its own.
var Inherit context.Context

// purpose is what an entry is for.
type purpose uint8

const (
	toRun     purpose = iota // script that the program asked for
	toConvert                // script that happens to be in the way
	toLook                   // no script
)

// Enter runs f as an entry under ctx, which may be [Inherit]. It returns the
// abort in force if there is one, or else f's error, in public form.
func (h *Host) Enter(ctx context.Context, f func() error) error { return h.enter(ctx, toRun, f) }

// Convert is Enter for an operation that has no context and runs script only if
// it meets some. With no other limit, it stops after [ConversionSteps].
func (h *Host) Convert(f func() error) error { return h.enter(Inherit, toConvert, f) }

// Look is Enter for bounded work that runs no script. It runs no jobs, and
// neither limits nor Usage count its steps.
func (h *Host) Look(f func() error) error { return h.enter(Inherit, toLook, f) }

// Do runs the program's own function as an entry.
func (h *Host) Do(ctx context.Context, f func() error) error {
	return h.Enter(ctx, func() error {
		t := h.Out()
		err := f()
		_ = h.In(t) // an abort stays in force, and a failure of f's own comes first otherwise
		return err
	})
}

func (h *Host) enter(ctx context.Context, why purpose, f func() error) error {
	outer, ok := h.acquire()
	if !ok {
		return h.refusal(outer)
	}
	return h.guard(ctx, why, outer, f)
}

// guard runs an entry that has acquired the realm, and always gives it back.
func (h *Host) guard(ctx context.Context, why purpose, outer Turn, f func() error) (err error) {
	r := h.Realm
	entry, returned := h.begin(ctx, why, outer == idle), false
	defer func() {
		if returned {
			return
		}
		if p := recover(); p != nil {
			err = h.recovered(p)
		}
		h.end(entry, why, outer)
	}()
	if why == toLook || r.Aborted() == nil {
		err = h.publish(f())
	}
	if why != toLook {
		if outer == idle && (r.HasJobs() || h.hasPosts()) {
			err = h.finishJobs(why, err)
		}
		// Work that could not fail may have passed a limit since the last step.
		if abort := r.Step(0); abort != nil {
			if abort = h.publish(abort); !errors.Is(err, abort) {
				err = abort
			}
		}
	}
	returned = true
	h.end(entry, why, outer)
	return err
}

func (h *Host) begin(ctx context.Context, why purpose, outermost bool) vm.Entry {
	r := h.Realm
	if l := h.events.Load(); l != nil && outermost && len(l.callers) > 0 && why != toLook {
		l.owner.Store(goroutineID())
	}
	entry := r.Begin(ctx)
	switch {
	case !outermost:
	case why == toLook:
		r.LiftLimits()
	case why == toConvert && r.Limits.Steps <= 0 && r.Limits.Timeout <= 0:
		r.LimitSteps(ConversionSteps)
	}
	return entry
}

func (h *Host) end(entry vm.Entry, why purpose, outer Turn) {
	r := h.Realm
	if len(h.derived) > 0 {
		h.cancelDerived()
	}
	if outer == idle {
		if h.Untidy { // first, since it may run the program's code
			h.Bridge.EndEntry()
		}
		if why == toRun || why == toConvert && r.Called() {
			if h.steps = r.Steps(); r.Aborted() == nil {
				h.forgetAbort()
			}
		}
		if abort := r.Aborted(); abort != nil {
			h.dropWork(abort)
		}
		if h.retained = 0; h.stored != nil {
			h.stored = nil
		}
	}
	r.End(entry)
	h.turn.Store(int32(outer))
	if l := h.events.Load(); l != nil && outer == idle && l.inbox.closing.Load() {
		h.finishClosing()
	}
}

func (h *Host) recovered(p any) error {
	if unwind, ok := p.(vm.Unwind); ok {
		if abort := h.Realm.Aborted(); abort != nil {
			return h.publish(abort)
		}
		return h.publish(unwind.Err)
	}
	panicked := newPanic(p)
	_ = h.Realm.Abort(panicked) // a panic is news even where an earlier abort is in force
	return h.publish(panicked)
}

// finishJobs runs the jobs that an outermost entry leaves. If the entry has not
// failed, the first job that throws is its error; Wait reports the others.
func (h *Host) finishJobs(why purpose, err error) error {
	r := h.Realm
	posted := 0
	if why == toRun && h.hasPosts() {
		// Not those that arrive from now on: a job that posts itself would never let go.
		posted = h.loop().inbox.count()
	}
	for r.Aborted() == nil {
		var failure error
		switch {
		case r.HasJobs():
			failure = r.RunJobs()
		case posted > 0:
			posted--
			_, failure = h.runPosted()
		default:
			return err
		}
		switch {
		case failure == nil || r.Aborted() != nil:
		case err == nil:
			err = h.publish(failure)
		default:
			h.Report(h.publish(failure))
		}
	}
	return err
}
