package pith

import (
	"context"

	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/vm"
)

// enter returns the value that f makes in an entry under ctx.
func enter(ctx context.Context, h *host.Host, f func() (vm.Value, error)) (Value, error) {
	var result Value
	err := h.Enter(ctx, func() error { return result.receive(h, f) })
	return resultOf(result, err)
}

// convert is enter for an operation that takes no context.
func convert(h *host.Host, f func() (vm.Value, error)) (Value, error) {
	var result Value
	err := h.Convert(func() error { return result.receive(h, f) })
	return resultOf(result, err)
}

func (v *Value) receive(h *host.Host, f func() (vm.Value, error)) error {
	raw, err := f()
	if err == nil {
		v.h = h.Hand(raw)
	}
	return err
}

// resultOf drops a result whose entry failed after it was made.
func resultOf[T any](result T, err error) (T, error) {
	if err != nil {
		var zero T
		return zero, err
	}
	return result, nil
}

func (rt *Runtime) wrap(v vm.Value) Value { return Value{h: rt.host.Hand(v)} }

func (rt *Runtime) object(o *vm.Object) *Object { return &Object{rt.host.Hand(o.Value())} }

// arguments returns args as script sees them, in room if they fit.
func arguments(h *host.Host, room *[usualArguments]vm.Value, args []any) (list []vm.Value, err error) {
	switch n := len(args); {
	case n <= len(room):
		list = room[:n]
	case n <= vm.MaxArguments:
		list = make([]vm.Value, n)
	default:
		return nil, h.Realm.RangeErrorf("too many arguments: %d, the limit is %d", n, vm.MaxArguments)
	}
	for i, arg := range args {
		if small, ok := arg.(int); ok && small == int(int32(small)) {
			list[i] = vm.Int32(int32(small))
		} else if list[i], err = toScript(h, arg); err != nil {
			return nil, err
		}
	}
	return list, nil
}

// usualArguments is how many arguments a call has room for on the Go stack.
const usualArguments = 8
