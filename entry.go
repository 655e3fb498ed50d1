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

// arguments appends args, as script sees them, to list.
func arguments(h *host.Host, list []vm.Value, args []any) ([]vm.Value, error) {
	if len(args) > vm.MaxArguments {
		return nil, h.Realm.RangeErrorf("too many arguments: %d, the limit is %d", len(args), vm.MaxArguments)
	}
	for _, arg := range args {
		if i, ok := arg.(int); ok && i == int(int32(i)) {
			list = append(list, vm.Int32(int32(i)))
			continue
		}
		v, err := toScript(h, arg)
		if err != nil {
			return nil, err
		}
		list = append(list, v)
	}
	return list, nil
}

// usualArguments is how many arguments a call has room for on the Go stack.
const usualArguments = 8
