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
	message := err.Error()
	fail := r.NewFunction(vm.Function{Name: name, Call: func(r *vm.Realm, _ vm.Value, _ vm.Args) (vm.Value, error) {
		return vm.Undefined, r.TypeErrorf("the host's global %q is unusable: %s", name, message)
	}}, nil)
	if define(vm.AccessorDescriptor(fail, fail, vm.Configurable)) != nil {
		h.Report(err)
	}
}
