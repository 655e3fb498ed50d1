package builtins

import "github.com/pith/pith/internal/vm"

var (
	mapIteratorPrototype, mapEntriesFunction, mapSetFunction vm.Intrinsic

	mapSetSite = vm.NewSite(vm.StaticKey("set"))
)

func defineMap(lib *vm.Library) {
	lib.Define(&mapSetFunction, vm.Spec{Function: vm.Function{Name: "set", Length: 2, Call: mapSet}})
	lib.Define(&mapEntriesFunction, vm.Spec{Function: vm.Function{
		Name: "entries", Call: payloadNative("Map", "entries", mapIteratorMaker(iterateEntries)),
	}})
	lib.DefineClass(&vm.MapConstructor, &vm.MapPrototype, vm.Class{
		Function: vm.Function{Name: "Map", Construct: mapConstruct},
		Statics:  []vm.Member{vm.Method("groupBy", 2, mapGroupBy), vm.Species()},
		Members: []vm.Member{
			payloadMethod("Map", "clear", 0, mapClear),
			payloadMethod("Map", "delete", 1, mapDelete),
			vm.Link("entries", &mapEntriesFunction),
			payloadMethod("Map", "forEach", 1, mapForEach),
			vm.Method("get", 1, mapGet),
			payloadMethod("Map", "getOrInsert", 2, mapGetOrInsert[*vm.MapData]),
			payloadMethod("Map", "getOrInsertComputed", 2, mapGetOrInsertComputed[*vm.MapData]),
			vm.Method("has", 1, mapHas),
			payloadMethod("Map", "keys", 0, mapIteratorMaker(iterateKeys)),
			vm.Link("set", &mapSetFunction),
			vm.Getter("size", payloadNative("Map", "size", mapSize)),
			payloadMethod("Map", "values", 0, mapIteratorMaker(iterateValues)),
			vm.Link("@@iterator", &mapEntriesFunction),
			vm.Tag("Map"),
		},
	})
	lib.Define(&mapIteratorPrototype, vm.Spec{Proto: &vm.IteratorPrototype, Members: []vm.Member{
		vm.NextMethod(mapIteratorStep),
		vm.Tag("Map Iterator"),
	}})
}

func mapConstruct(r *vm.Realm, args vm.Args, newTarget *vm.Object) (*vm.Object, error) {
	proto, err := r.PrototypeFor(newTarget, &vm.MapPrototype)
	if err != nil {
		return nil, err
	}
	o, _ := vm.NewWith[vm.MapData](r, proto)
	return o, mapFill(r, o, args.At(0))
}

// mapFill gives a new Map or WeakMap the entries of iterable, if there is one.
func mapFill(r *vm.Realm, o *vm.Object, iterable vm.Value) error {
	if iterable.IsNullish() {
		return nil
	}
	adder, err := collectionAdder(r, o, mapSetSite)
	if err != nil {
		return err
	}
	m := vm.PayloadOf[vm.MapData](o.Value())
	direct := m != nil && r.Is(adder, &mapSetFunction)
	return addEntriesFromIterable(r, iterable, func(key, value vm.Value) error {
		if direct {
			return m.Set(r, key, value)
		}
		_, err := r.Call(adder, o.Value(), key, value)
		return err
	})
}

func mapGroupBy(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	o, groups := r.NewMap()
	r.AddRoot(o)
	return o.Value(), groupBy(r, "Map.groupBy", args, func(key, v vm.Value) error {
		if group, ok := groups.Get(r, key); ok {
			return r.Push(group.Object(), v)
		}
		return groups.Set(r, key, r.NewArray(v).Value())
	})
}

// get, has and set are hot enough to check their own receiver, which saves a call.

func mapGet(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	if m := vm.PayloadOf[vm.MapData](this); m != nil {
		v, _ := m.Get(r, args.At(0))
		return v, nil
	}
	return vm.Undefined, incompatible(r, this, "Map.prototype.get")
}

func mapHas(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	if m := vm.PayloadOf[vm.MapData](this); m != nil {
		return vm.Bool(m.Has(r, args.At(0))), nil
	}
	return vm.Undefined, incompatible(r, this, "Map.prototype.has")
}

func mapSet(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	if m := vm.PayloadOf[vm.MapData](this); m != nil {
		return this, m.Set(r, args.At(0), args.At(1))
	}
	return vm.Undefined, incompatible(r, this, "Map.prototype.set")
}

func mapClear(_ *vm.Realm, m *vm.MapData, _ vm.Value, _ vm.Args) (vm.Value, error) {
	m.Clear()
	return vm.Undefined, nil
}

func mapDelete(r *vm.Realm, m *vm.MapData, _ vm.Value, args vm.Args) (vm.Value, error) {
	return vm.Bool(m.Delete(r, args.At(0))), nil
}

func mapSize(_ *vm.Realm, m *vm.MapData, _ vm.Value, _ vm.Args) (vm.Value, error) {
	return vm.Int(m.Len()), nil
}

func mapForEach(r *vm.Realm, m *vm.MapData, this vm.Value, args vm.Args) (vm.Value, error) {
	return vm.Undefined, collectionForEach(r, &m.Collection, iterateValues, this, args)
}

// mapTable is the payload of a Map or a WeakMap.
type mapTable interface {
	Get(r *vm.Realm, key vm.Value) (vm.Value, bool)
	Set(r *vm.Realm, key, value vm.Value) error
}

func mapGetOrInsert[T mapTable](r *vm.Realm, m T, _ vm.Value, args vm.Args) (vm.Value, error) {
	if v, ok := m.Get(r, args.At(0)); ok {
		return v, nil
	}
	return args.At(1), m.Set(r, args.At(0), args.At(1))
}

func mapGetOrInsertComputed[T mapTable](r *vm.Realm, m T, _ vm.Value, args vm.Args) (vm.Value, error) {
	key, callback := vm.CanonicalKey(args.At(0)), args.At(1)
	if err := requireCallable(r, callback); err != nil {
		return vm.Undefined, err
	}
	if v, ok := m.Get(r, key); ok {
		return v, nil
	}
	v, err := r.Call(callback, vm.Undefined, key)
	if err != nil {
		return vm.Undefined, err
	}
	return v, m.Set(r, key, v)
}

type mapIterator struct{ collectionIterator }

func mapIteratorMaker(kind iterationKind) payloadFunc[*vm.MapData] {
	return func(r *vm.Realm, m *vm.MapData, this vm.Value, _ vm.Args) (vm.Value, error) {
		o, it := vm.NewWith[mapIterator](r, r.Intrinsic(&mapIteratorPrototype))
		it.owner, it.table, it.kind = this.Object(), &m.Collection, kind
		return o.Value(), nil
	}
}

func mapIteratorStep(r *vm.Realm, this vm.Value) (vm.Value, bool, error) {
	it := vm.PayloadOf[mapIterator](this)
	if it == nil {
		return vm.Undefined, false, incompatible(r, this, "Map Iterator.prototype.next")
	}
	if key, value, ok := it.next(r); ok {
		return it.kind.pick(r, key, value), true, nil
	}
	return vm.Undefined, false, nil
}
