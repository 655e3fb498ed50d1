package host

import (
	"fmt"

	"github.com/pith/pith/internal/vm"
)

// DefineGlobal gives a new realm a global variable. There is nobody yet to
// return an error to, so if value fails, reading the variable throws.
func (h *Host) DefineGlobal(name string, value func() (vm.Value, error)) {
	r := h.Realm
	if r.IsCopy() && !r.CanReplaceGlobal(r.TextKey(name)) { // script would go on with the original's value
		h.Break(fmt.Errorf("pith: a copy of a snapshot cannot be given the global %q (WithGlobals): "+
			"script has declared it with let, const or class, or made it unchangeable; use another name", name))
		return
	}
	define := func(d vm.Descriptor) error { return r.Define(r.Global(), r.TextKey(name), d) }
	err := h.Look(func() error {
		v, err := value()
		if err != nil {
			return err
		}
		if err = define(vm.DataDescriptor(v, vm.Plain)); err != nil && r.IsCopy() {
			return define(vm.Descriptor{Value: v, Has: vm.HasValue}) // a var keeps its attributes
		}
		return err
	})
	if err == nil {
		return
	}
	fail := r.NewCallable(name, 0, &unusableGlobal{name, err.Error()})
	if define(vm.AccessorDescriptor(fail, fail, vm.Configurable)) != nil {
		if r.IsCopy() {
			h.Break(fmt.Errorf("pith: the host's global %q is unusable: %w", name, err))
		} else {
			h.Report(err)
		}
	}
}

// unusableGlobal is a function that throws why a global has no value.
type unusableGlobal struct{ name, reason string }

// Trace implements vm.Tracer.
func (*unusableGlobal) Trace(*vm.Census) {}

// Call implements vm.Callable.
func (g *unusableGlobal) Call(r *vm.Realm, _ vm.Value, _ vm.Args) (vm.Value, error) {
	return vm.Undefined, r.TypeErrorf("the host's global %q is unusable: %s", g.name, g.reason)
}
