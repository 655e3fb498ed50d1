package host

import "github.com/pith/pith/internal/vm"

// DefineGlobal gives a new realm a global variable. There is nobody yet to
// return an error to, so if value fails, reading the variable throws.
func (h *Host) DefineGlobal(name string, value func() (vm.Value, error)) {
	r := h.Realm
	define := func(d vm.Descriptor) error { return r.Define(r.Global(), r.TextKey(name), d) }
	err := h.Look(func() error {
		v, err := value()
		if err != nil {
			return err
		}
		return define(vm.DataDescriptor(v, vm.Plain))
	})
	if err == nil {
		return
	}
	fail := r.NewCallable(name, 0, &unusableGlobal{name, err.Error()})
	if define(vm.AccessorDescriptor(fail, fail, vm.Configurable)) != nil {
		h.Report(err)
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
