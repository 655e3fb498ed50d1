package vm

import (
	"slices"

	bc "github.com/pith/pith/internal/bytecode"
)

// Direction is where a debugger's step goes.
type Direction uint8

// The directions.
const (
	StepIn Direction = iota
	StepOver
	StepOut
)

// Stepping is a debugger's step in progress. It follows an async function across its
// awaits, and from its end to whatever awaits it.
type Stepping struct {
	direction Direction
	// async is the coroutine in which the step began, if that is an async function's.
	async *Coroutine
	// The step ends in any of these calls: those in progress by their depth, and coroutines.
	calls      map[int]activation
	coroutines []*Coroutine
	// outermost is the frame of the first debug variant that was in progress, with its code.
	outermost *frame
	code      *Code
}

// activation tells a call from the others at its depth, but for those that a built-in makes
// one after another: a step goes on in the next call of a callback.
type activation struct {
	code     *Code
	callerPC *bc.Instr
}

func (f *frame) activation() activation { return activation{f.code, f.prev.pc} }

// NewStepping starts a step from the innermost debug variant.
func (r *Realm) NewStepping(direction Direction) *Stepping {
	s := &Stepping{direction: direction, calls: map[int]activation{}, coroutines: slices.Collect(r.awaiters())}
	for f := r.frame; f != &r.root; f = f.prev {
		if !f.isDebugged() || f.flags&frameHidden != 0 {
			continue
		}
		if s.outermost == nil && f.code.fn.Kind >= bc.Async {
			s.async = f.coroutine
		}
		switch {
		case s.outermost == nil && direction == StepOut:
		case f.coroutine != nil:
			s.coroutines = append(s.coroutines, f.coroutine)
		default:
			s.calls[f.depth] = f.activation()
		}
		s.outermost, s.code = f, f.code
	}
	return s
}

// HasArrived reports whether the step ends at the stop that the innermost call has reached.
func (s *Stepping) HasArrived(r *Realm) bool {
	f := r.frame
	if co := s.async; co != nil && co.registers != nil && co.why != Yielded {
		if f.coroutine == co {
			return s.direction != StepOut
		}
		return s.direction == StepIn && co.why != Awaiting
	}
	switch {
	case s.direction == StepIn, s.outermost == nil:
		return true
	case f.coroutine == nil && s.calls[f.depth] == f.activation(), f.coroutine != nil && slices.Contains(s.coroutines, f.coroutine):
		return true
	case s.outermost.depth <= f.depth && s.outermost.code == s.code:
		return false
	}
	// All that was in progress has ended, so the next script will do, unless a caller is yet to go on.
	return !slices.ContainsFunc(s.coroutines, func(co *Coroutine) bool { return co.why == Awaiting })
}
