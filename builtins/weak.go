package builtins

import "github.com/pith/pith/internal/vm"

var (
	weakMapConstructor, weakMapPrototype           vm.Intrinsic
	weakSetConstructor, weakSetPrototype           vm.Intrinsic
	weakRefConstructor, weakRefPrototype           vm.Intrinsic
	weakRegistryConstructor, weakRegistryPrototype vm.Intrinsic
)

func defineWeak(lib *vm.Library) {
	lib.DefineClass(&weakMapConstructor, &weakMapPrototype, vm.Class{
		Function: vm.Function{Name: "WeakMap", Construct: weakMapConstruct},
		Members: []vm.Member{
			payloadMethod("WeakMap", "delete", 1, func(r *vm.Realm, m *vm.WeakMapData, _ vm.Value, args vm.Args) (vm.Value, error) {
				return vm.Bool(m.Delete(r, args.At(0))), nil
			}),
			payloadMethod("WeakMap", "get", 1, func(r *vm.Realm, m *vm.WeakMapData, _ vm.Value, args vm.Args) (vm.Value, error) {
				v, _ := m.Get(r, args.At(0))
				return v, nil
			}),
			payloadMethod("WeakMap", "getOrInsert", 2, weakMapInserter(mapGetOrInsert)),
			payloadMethod("WeakMap", "getOrInsertComputed", 2, weakMapInserter(mapGetOrInsertComputed)),
			payloadMethod("WeakMap", "has", 1, func(r *vm.Realm, m *vm.WeakMapData, _ vm.Value, args vm.Args) (vm.Value, error) {
				_, has := m.Get(r, args.At(0))
				return vm.Bool(has), nil
			}),
			payloadMethod("WeakMap", "set", 2, func(r *vm.Realm, m *vm.WeakMapData, this vm.Value, args vm.Args) (vm.Value, error) {
				return this, weakSet(r, &m.WeakTable, args.At(0), args.At(1))
			}),
			vm.Tag("WeakMap"),
		},
	})
	lib.DefineClass(&weakSetConstructor, &weakSetPrototype, vm.Class{
		Function: vm.Function{Name: "WeakSet", Construct: weakSetConstruct},
		Members: []vm.Member{
			payloadMethod("WeakSet", "add", 1, func(r *vm.Realm, s *vm.WeakSetData, this vm.Value, args vm.Args) (vm.Value, error) {
				return this, weakSet(r, &s.WeakTable, args.At(0), vm.Undefined)
			}),
			payloadMethod("WeakSet", "delete", 1, func(r *vm.Realm, s *vm.WeakSetData, _ vm.Value, args vm.Args) (vm.Value, error) {
				return vm.Bool(s.Delete(r, args.At(0))), nil
			}),
			payloadMethod("WeakSet", "has", 1, func(r *vm.Realm, s *vm.WeakSetData, _ vm.Value, args vm.Args) (vm.Value, error) {
				_, has := s.Get(r, args.At(0))
				return vm.Bool(has), nil
			}),
			vm.Tag("WeakSet"),
		},
	})
	lib.DefineClass(&weakRefConstructor, &weakRefPrototype, vm.Class{
		Function: vm.Function{Name: "WeakRef", Length: 1, Construct: weakRefConstruct},
		Members: []vm.Member{
			payloadMethod("WeakRef", "deref", 0, func(r *vm.Realm, w *vm.WeakRef, _ vm.Value, _ vm.Args) (vm.Value, error) {
				return w.Deref(r), nil
			}),
			vm.Tag("WeakRef"),
		},
	})
	lib.DefineClass(&weakRegistryConstructor, &weakRegistryPrototype, vm.Class{
		Function: vm.Function{Name: "FinalizationRegistry", Length: 1, Construct: weakRegistryConstruct},
		Members: []vm.Member{
			payloadMethod("FinalizationRegistry", "register", 2, weakRegistryRegister),
			payloadMethod("FinalizationRegistry", "unregister", 1, weakRegistryUnregister),
			vm.Tag("FinalizationRegistry"),
		},
	})
}

// weakRequire throws unless v can be held weakly.
func weakRequire(r *vm.Realm, v vm.Value) error {
	if vm.CanBeHeldWeakly(v) {
		return nil
	}
	return r.TypeErrorf("%s cannot be held weakly: it is not an object or an unregistered symbol", vm.Describe(v))
}

func weakSet(r *vm.Realm, t *vm.WeakTable, key, value vm.Value) error {
	if err := weakRequire(r, key); err != nil {
		return err
	}
	return t.Set(r, key, value)
}

// weakMapInserter gives one of Map's inserting methods WeakMap's check of the key.
func weakMapInserter(insert payloadFunc[*vm.WeakMapData]) payloadFunc[*vm.WeakMapData] {
	return func(r *vm.Realm, m *vm.WeakMapData, this vm.Value, args vm.Args) (vm.Value, error) {
		if err := weakRequire(r, args.At(0)); err != nil {
			return vm.Undefined, err
		}
		return insert(r, m, this, args)
	}
}

func weakMapConstruct(r *vm.Realm, args vm.Args, newTarget *vm.Object) (*vm.Object, error) {
	proto, err := r.PrototypeFor(newTarget, &weakMapPrototype)
	if err != nil {
		return nil, err
	}
	o, _ := vm.NewWith[vm.WeakMapData](r, proto)
	return o, mapFill(r, o, args.At(0))
}

func weakSetConstruct(r *vm.Realm, args vm.Args, newTarget *vm.Object) (*vm.Object, error) {
	proto, err := r.PrototypeFor(newTarget, &weakSetPrototype)
	if err != nil {
		return nil, err
	}
	o, _ := vm.NewWith[vm.WeakSetData](r, proto)
	return o, setFill(r, o, args.At(0))
}

func weakRefConstruct(r *vm.Realm, args vm.Args, newTarget *vm.Object) (*vm.Object, error) {
	if err := weakRequire(r, args.At(0)); err != nil {
		return nil, err
	}
	proto, err := r.PrototypeFor(newTarget, &weakRefPrototype)
	if err != nil {
		return nil, err
	}
	o, ref := vm.NewWith[vm.WeakRef](r, proto)
	ref.Init(r, args[0])
	return o, nil
}

func weakRegistryConstruct(r *vm.Realm, args vm.Args, newTarget *vm.Object) (*vm.Object, error) {
	if err := requireCallable(r, args.At(0)); err != nil {
		return nil, err
	}
	proto, err := r.PrototypeFor(newTarget, &weakRegistryPrototype)
	if err != nil {
		return nil, err
	}
	return r.NewFinalizationRegistry(proto, args[0]), nil
}

func weakRegistryRegister(r *vm.Realm, f *vm.FinalizationRegistry, _ vm.Value, args vm.Args) (vm.Value, error) {
	target, held, token := args.At(0), args.At(1), args.At(2)
	err := weakRequire(r, target)
	if err == nil && !token.IsUndefined() {
		err = weakRequire(r, token)
	}
	switch {
	case err != nil:
		return vm.Undefined, err
	case vm.SameValue(target, held):
		return vm.Undefined, r.TypeErrorf("the held value must not be the target")
	}
	return vm.Undefined, f.Register(r, target, held, token)
}

func weakRegistryUnregister(r *vm.Realm, f *vm.FinalizationRegistry, _ vm.Value, args vm.Args) (vm.Value, error) {
	if err := weakRequire(r, args.At(0)); err != nil {
		return vm.Undefined, err
	}
	return vm.Bool(f.Unregister(args[0])), nil
}
