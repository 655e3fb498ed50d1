package builtins

import "github.com/pith/pith/internal/vm"

var booleanConstructor vm.Intrinsic

func defineBoolean(lib *vm.Library) {
	lib.DefineClass(&booleanConstructor, &vm.BooleanPrototype, vm.Class{
		Function:      vm.Function{Name: "Boolean", Length: 1, Call: booleanCall, Construct: booleanConstruct},
		MakePrototype: func(r *vm.Realm, proto *vm.Object) *vm.Object { return r.NewBoxed(vm.False, proto) },
		Members: []vm.Member{
			vm.Method("toString", 0, booleanToString),
			vm.Method("valueOf", 0, booleanValueOf),
		},
	})
}

func booleanCall(_ *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	return vm.Bool(args.At(0).ToBoolean()), nil
}

func booleanConstruct(r *vm.Realm, args vm.Args, newTarget *vm.Object) (*vm.Object, error) {
	proto, err := r.PrototypeFor(newTarget, &vm.BooleanPrototype)
	if err != nil {
		return nil, err
	}
	return r.NewBoxed(vm.Bool(args.At(0).ToBoolean()), proto), nil
}

func booleanToString(r *vm.Realm, this vm.Value, _ vm.Args) (vm.Value, error) {
	b, err := thisPrimitive(r, this, vm.KindBoolean, "Boolean.prototype.toString")
	if err != nil {
		return vm.Undefined, err
	}
	return vm.StringResult(r.ToString(b))
}

func booleanValueOf(r *vm.Realm, this vm.Value, _ vm.Args) (vm.Value, error) {
	return thisPrimitive(r, this, vm.KindBoolean, "Boolean.prototype.valueOf")
}
