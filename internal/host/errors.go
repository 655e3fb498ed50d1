package host

import (
	"errors"
	"fmt"
	"runtime/debug"

	"github.com/pith/pith/internal/host/inspect"
	"github.com/pith/pith/internal/vm"
)

// Panic is the abort that a panic in Go code causes.
type Panic struct {
	Value any
	Stack []byte
}

// newPanic is for a deferred function, where the stack is still the panic's.
func newPanic(v any) *Panic { return &Panic{Value: v, Stack: debug.Stack()} }

func (p *Panic) Error() string { return fmt.Sprint("panic: ", p.Value) }

// Thrown is a throw that has left script. Everything but Value is a snapshot,
// which any goroutine may read.
type Thrown struct {
	Value   Handle
	Message string
	Stack   []vm.StackFrame
	// Cause is the Go error that the value stands for, if any.
	Cause error
}

func (t *Thrown) Error() string { return t.Message }

func (h *Host) publish(err error) error {
	if err == nil {
		return nil
	}
	return h.Publish(err)
}

// Publish returns the public form of an error met within an entry.
func (h *Host) Publish(err error) error {
	if t := vm.AsThrow(err); t != nil {
		thrown := h.Summarise(t)
		thrown.Value, err = h.Hand(t.Value), thrown
	}
	return h.Front.Publish(err)
}

// Summarise returns the snapshot of t, without its Value.
func (h *Host) Summarise(t *vm.Throw) *Thrown {
	return &Thrown{Message: h.thrownMessage(t.Value), Stack: t.Stack, Cause: goCause(h.Realm, t.Value)}
}

func (h *Host) thrownMessage(v vm.Value) string {
	if vm.PayloadOf[vm.ErrorData](v) != nil {
		return vm.ErrorSummary(v.Object())
	}
	return "uncaught " + inspect.FormatLine(h.Realm, v, inspect.Options{Depth: 1, Limit: 2048})
}

// maxCauses bounds the errors that a search for causes visits: they may form a cycle.
const maxCauses = 64

var (
	keyErrors = vm.StaticKey("errors")
	causeKeys = [...]vm.Key{vm.KeyCause, vm.StaticKey("error"), vm.StaticKey("suppressed")}
)

// goCause finds the Go errors behind v, also where script has wrapped them: as
// a cause, or in an AggregateError or a SuppressedError.
func goCause(r *vm.Realm, v vm.Value) error {
	var found []error
	queue := []vm.Value{v}
	for i := 0; i < min(len(queue), maxCauses); i++ {
		o := queue[i].Object()
		if o == nil {
			continue
		}
		if data := vm.PayloadOf[vm.ErrorData](queue[i]); data != nil && data.Cause != nil {
			found = append(found, data.Cause)
			continue
		}
		for _, k := range causeKeys {
			if inner, _ := r.Peek(o, k); inner.IsObject() {
				queue = append(queue, inner)
			}
		}
		if list, _ := r.Peek(o, keyErrors); list.IsObject() && list.Object().IsRealArray() {
			members := list.Object().Dense()
			queue = append(queue, members[:min(len(members), maxCauses)]...)
		}
	}
	if len(found) == 1 {
		return found[0]
	}
	return errors.Join(found...)
}

// Rethrow returns what a host function's error means to script, if it is more
// than a Go error: the abort in force, or a throw that came from this realm and
// now goes on. Otherwise it returns nil.
func (h *Host) Rethrow(err error) error {
	if abort := h.Realm.Poll(); abort != nil {
		return abort
	}
	if t := vm.AsThrow(err); t != nil {
		return t
	}
	if t := h.Front.Thrown(err); t != nil && t.Value.Host == h {
		return &vm.Throw{Value: t.Value.Raw, Stack: t.Stack}
	}
	return nil
}
