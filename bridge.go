package pith

import (
	"context"

	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/vm"
)

// The bridge's interface, until the bridge itself is in place.

// Call is a call of a host function in the raw form.
type Call struct {
	host *host.Host
	args vm.Args
}

// Arg returns the i'th argument.
func (c *Call) Arg(i int) Value { return c.Runtime().wrap(c.args.At(i)) }

// Context returns the entry's context.
func (c *Call) Context() context.Context { return c.host.Context() }

// Runtime returns the runtime that made the call.
func (c *Call) Runtime() *Runtime { return runtimeOf(c.host) }

// ReadOnly returns a read-only view of v.
func ReadOnly(v any) any { return v }

// Throw returns an error that throws v.
func Throw(v any) error { return &Exception{host.Thrown{Value: v.(Value).h}} }

func toScriptNamed(h *host.Host, _ string, v any) (vm.Value, error) { return toScript(h, v) }

func toScript(h *host.Host, v any) (vm.Value, error) {
	switch v := v.(type) {
	case Value:
		return h.Take(v.h)
	case string:
		return h.Realm.NewString(v).Value(), nil
	case func(*Call) (Value, error):
		return h.Realm.NewFunction(vm.Function{Call: func(_ *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
			t := h.Out()
			result, err := v(&Call{h, args})
			if abort := h.In(t); abort != nil {
				return vm.Undefined, abort
			}
			if err != nil {
				return vm.Undefined, errorToThrow(h, err)
			}
			return h.Take(result.h)
		}}, nil).Value(), nil
	}
	return vm.Undefined, h.Realm.TypeErrorf("cannot convert %T", v)
}

func errorToThrow(h *host.Host, err error) error {
	if known := h.Rethrow(err); known != nil {
		return known
	}
	return h.Realm.Errorf(&vm.ErrorPrototype, "%v", err)
}
