package host

import (
	"errors"
	"runtime"
	"strings"
	"time"
)

// ErrBusy is the error of an entry made while another goroutine runs script.
var ErrBusy = errors.New("pith: the runtime is in use by another goroutine")

// Turn is a value of Host.turn: twice the number of entries in progress, plus
// one while the innermost is waiting for a host function, which may enter again.
type Turn int32

const (
	idle   Turn = 0
	inHost Turn = 1
	// closing is the moment for which Close has the realm.
	closing Turn = -2
	// broken is for good: see [Host.Break].
	broken Turn = -4
	// discarded is for good too: see [Host.Discard].
	discarded Turn = -6
)

// acquire takes the realm for an entry, and returns the turn to go back to.
func (h *Host) acquire() (outer Turn, ok bool) {
	for {
		outer = Turn(h.turn.Load())
		switch {
		case outer == closing:
			runtime.Gosched()
		case outer != idle && outer&inHost == 0 && (outer <= broken || !WithinEntry()):
			return outer, false
		case h.turn.CompareAndSwap(int32(outer), int32(outer|inHost)+1):
			h.GoRuns++
			return outer, true
		case outer != idle:
			return outer, false
		}
	}
}

// WithinEntry reports whether this goroutine's stack has an entry on it. That
// is slow, but lets Go code that is called without Out, such as a console's
// writer, enter too.
func WithinEntry() bool {
	callers := make([]uintptr, 32)
	for skip := 0; ; skip, callers = skip+len(callers), make([]uintptr, 2*len(callers)) {
		n := runtime.Callers(skip, callers)
		for _, pc := range callers[:n] {
			_, method, _ := strings.Cut(runtime.FuncForPC(pc-1).Name(), "/internal/host.(*Host).")
			if method == "guard" || method == "Evaluate" {
				return true
			}
		}
		if n < len(callers) {
			return false
		}
	}
}

// Running reports whether an entry is in progress.
func (h *Host) Running() bool { return Turn(h.turn.Load()) > idle }

// Out says that a host function is about to run, and may enter again from any
// one goroutine. In follows when it returns.
func (h *Host) Out() Turn {
	t := Turn(h.turn.Load())
	if t&inHost == 0 {
		h.turn.Store(int32(t | inHost))
	}
	return t
}

// In takes the realm back after Out, and returns the abort in force. It looks at
// the clock and the contexts, since a host function's time is not counted in steps.
func (h *Host) In(t Turn) error {
	if t == unguarded && h.evaluator != nil {
		if !h.exposed {
			h.GoRuns++
			return h.Realm.Poll()
		}
		t &^= inHost
	}
	for !h.turn.CompareAndSwap(int32(t|inHost), int32(t)) {
		// Another goroutine came in as if it were the host function's: let it finish.
		time.Sleep(50 * time.Microsecond)
	}
	h.GoRuns++
	return h.Realm.Poll()
}
