package builtins

import "github.com/pith/pith/internal/vm"

var (
	setIteratorPrototype, setValuesFunction, setAddFunction vm.Intrinsic

	setAddSite = vm.NewSite(vm.StaticKey("add"))
)

func defineSet(lib *vm.Library) {
	lib.Define(&setAddFunction, vm.Spec{Function: vm.Function{Name: "add", Length: 1, Call: setAdd}})
	lib.Define(&setValuesFunction, vm.Spec{Function: vm.Function{
		Name: "values", Call: payloadNative("Set", "values", setIteratorMaker(iterateKeys)),
	}})
	lib.DefineClass(&vm.SetConstructor, &vm.SetPrototype, vm.Class{
		Function: vm.Function{Name: "Set", Construct: setConstruct},
		Statics:  []vm.Member{vm.Species()},
		Members: []vm.Member{
			vm.Link("add", &setAddFunction),
			payloadMethod("Set", "clear", 0, setClear),
			payloadMethod("Set", "delete", 1, setDelete),
			setOperation("difference", setDifference),
			payloadMethod("Set", "entries", 0, setIteratorMaker(iterateEntries)),
			payloadMethod("Set", "forEach", 1, setForEach),
			vm.Method("has", 1, setHas),
			setOperation("intersection", setIntersection),
			setOperation("isDisjointFrom", setIsDisjointFrom),
			setOperation("isSubsetOf", setIsSubsetOf),
			setOperation("isSupersetOf", setIsSupersetOf),
			vm.Link("keys", &setValuesFunction),
			vm.Getter("size", payloadNative("Set", "size", setSize)),
			setOperation("symmetricDifference", setSymmetricDifference),
			setOperation("union", setUnion),
			vm.Link("values", &setValuesFunction),
			vm.Link("@@iterator", &setValuesFunction),
			vm.Tag("Set"),
		},
	})
	lib.Define(&setIteratorPrototype, vm.Spec{Proto: &vm.IteratorPrototype, Members: []vm.Member{
		vm.NextMethod(setIteratorStep),
		vm.Tag("Set Iterator"),
	}})
}

func setConstruct(r *vm.Realm, args vm.Args, newTarget *vm.Object) (*vm.Object, error) {
	proto, err := r.PrototypeFor(newTarget, &vm.SetPrototype)
	if err != nil {
		return nil, err
	}
	o, _ := vm.NewWith[vm.SetData](r, proto)
	return o, setFill(r, o, args.At(0))
}

// setFill gives a new Set or WeakSet the values of iterable, if there is one.
func setFill(r *vm.Realm, o *vm.Object, iterable vm.Value) error {
	if iterable.IsNullish() {
		return nil
	}
	adder, err := collectionAdder(r, o, setAddSite)
	if err != nil {
		return err
	}
	s := vm.PayloadOf[vm.SetData](o.Value())
	direct := s != nil && r.Is(adder, &setAddFunction)
	return r.Iterate(iterable, func(v vm.Value) error {
		if direct {
			return s.Add(r, v)
		}
		_, err := r.Call(adder, o.Value(), v)
		return err
	})
}

// add and has are hot enough to check their own receiver, which saves a call.

func setAdd(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	if s := vm.PayloadOf[vm.SetData](this); s != nil {
		return this, s.Add(r, args.At(0))
	}
	return vm.Undefined, incompatible(r, this, "Set.prototype.add")
}

func setHas(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	if s := vm.PayloadOf[vm.SetData](this); s != nil {
		return vm.Bool(s.Has(r, args.At(0))), nil
	}
	return vm.Undefined, incompatible(r, this, "Set.prototype.has")
}

func setClear(_ *vm.Realm, s *vm.SetData, _ vm.Value, _ vm.Args) (vm.Value, error) {
	s.Clear()
	return vm.Undefined, nil
}

func setDelete(r *vm.Realm, s *vm.SetData, _ vm.Value, args vm.Args) (vm.Value, error) {
	return vm.Bool(s.Delete(r, args.At(0))), nil
}

func setSize(_ *vm.Realm, s *vm.SetData, _ vm.Value, _ vm.Args) (vm.Value, error) {
	return vm.Int(s.Len()), nil
}

func setForEach(r *vm.Realm, s *vm.SetData, this vm.Value, args vm.Args) (vm.Value, error) {
	return vm.Undefined, collectionForEach(r, &s.Collection, iterateKeys, this, args)
}

type setIterator struct{ collectionIterator }

func setIteratorMaker(kind iterationKind) payloadFunc[*vm.SetData] {
	return func(r *vm.Realm, s *vm.SetData, this vm.Value, _ vm.Args) (vm.Value, error) {
		o, it := vm.NewWith[setIterator](r, r.Intrinsic(&setIteratorPrototype))
		it.owner, it.table, it.kind = this.Object(), &s.Collection, kind
		return o.Value(), nil
	}
}

func setIteratorStep(r *vm.Realm, this vm.Value) (vm.Value, bool, error) {
	it := vm.PayloadOf[setIterator](this)
	if it == nil {
		return vm.Undefined, false, incompatible(r, this, "Set Iterator.prototype.next")
	}
	if key, _, ok := it.next(r); ok {
		return it.kind.pick(r, key, key), true, nil
	}
	return vm.Undefined, false, nil
}
