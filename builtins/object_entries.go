package builtins

import "github.com/pith/pith/internal/vm"

// This file has the functions of Object that go through all of an object's
// properties, or make an object from a list.

// objectEachKey calls visit with each of o's own keys, for a step each.
func objectEachKey(r *vm.Realm, o *vm.Object, visit func(k vm.Key) error) error {
	keys, err := r.KeptKeys(o)
	for _, k := range keys {
		if err := r.Step(1); err != nil {
			return err
		}
		if err := visit(k); err != nil {
			return err
		}
	}
	return err
}

// objectEachEnumerable calls visit with each of o's enumerable own properties,
// reading each just before its turn.
func objectEachEnumerable(r *vm.Realm, o *vm.Object, withSymbols bool, visit func(k vm.Key, v vm.Value) error) error {
	byKey := func(k vm.Key) error {
		if k.IsSymbol() && !withSymbols {
			return nil
		}
		if ok, err := r.IsEnumerable(o, k); !ok || err != nil {
			return err
		}
		v, err := r.Get(o, k)
		if err != nil {
			return err
		}
		return visit(k, v)
	}
	shape := r.SimpleShape(o)
	if shape == nil || withSymbols && objectHasSymbols(shape) {
		return objectEachKey(r, o, byKey)
	}
	err := r.Step(shape.Len())
	for i := 0; i < shape.Len() && err == nil; i++ {
		switch k, flags, ok := shape.Property(i); {
		case !ok || k.IsSymbol():
		case o.Shape() != shape || flags&vm.IsAccessor != 0:
			err = byKey(k)
		case flags&vm.Enumerable != 0:
			err = visit(k, r.Slot(o, i))
		}
	}
	return err
}

func objectHasSymbols(shape *vm.Shape) bool {
	for i := range shape.Len() {
		if k, _, _ := shape.Property(i); k.IsSymbol() {
			return true
		}
	}
	return false
}

// objectKeyArray returns keys as an array of strings and symbols.
func objectKeyArray(r *vm.Realm, keys []vm.Key) (vm.Value, error) {
	list := r.NewArrayFor(len(keys))
	r.AddRoot(list)
	if err := r.ReserveElements(list, len(keys)); err != nil {
		return vm.Undefined, err
	}
	for _, k := range keys {
		if err := r.Step(1); err != nil {
			return vm.Undefined, err
		}
		if err := r.Push(list, r.KeyValue(k)); err != nil {
			return vm.Undefined, err
		}
	}
	return list.Value(), nil
}

func objectKeys(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	o, err := r.ToObject(args.At(0))
	if err != nil {
		return vm.Undefined, err
	}
	if shape := r.SimpleShape(o); shape != nil {
		var buffer [16]vm.Value
		names := buffer[:0]
		for i := range shape.Len() {
			if k, flags, _ := shape.Property(i); flags&vm.Enumerable != 0 && !k.IsSymbol() {
				names = append(names, k.Name().Value())
			}
		}
		return r.NewArray(names...).Value(), r.Step(shape.Len())
	}
	keys, err := r.EnumerableKeys(o)
	if err != nil {
		return vm.Undefined, err
	}
	return objectKeyArray(r, keys)
}

// objectOwnKeysOfType returns getOwnPropertyNames or getOwnPropertySymbols.
func objectOwnKeysOfType(symbols bool) vm.NativeFunc {
	return func(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
		o, err := r.ToObject(args.At(0))
		if err != nil {
			return vm.Undefined, err
		}
		if shape := r.SimpleShape(o); symbols && shape != nil && !objectHasSymbols(shape) {
			return r.NewArray().Value(), r.Step(shape.Len())
		}
		keys, err := o.OwnKeys(r)
		if err != nil {
			return vm.Undefined, err
		}
		kept := keys[:0]
		for _, k := range keys {
			if k.IsSymbol() == symbols {
				kept = append(kept, k)
			}
		}
		return objectKeyArray(r, kept)
	}
}

func objectValues(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	return objectListProperties(r, args.At(0), false)
}

func objectEntries(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	return objectListProperties(r, args.At(0), true)
}

func objectListProperties(r *vm.Realm, from vm.Value, pairs bool) (vm.Value, error) {
	o, err := r.ToObject(from)
	if err != nil {
		return vm.Undefined, err
	}
	list := r.NewArrayFor(o.Shape().Len())
	r.AddRoot(list)
	if shape := r.SimpleShape(o); shape != nil {
		if err := r.ReserveElements(list, shape.Len()); err != nil {
			return vm.Undefined, err
		}
	}
	return list.Value(), objectEachEnumerable(r, o, false, func(k vm.Key, v vm.Value) error {
		if pairs {
			v = r.NewArray(r.KeyValue(k), v).Value()
		}
		return r.Push(list, v)
	})
}

func objectAssign(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	target, err := r.ToObject(args.At(0))
	if err != nil {
		return vm.Undefined, err
	}
	for _, source := range args.From(1) {
		if source.IsNullish() {
			continue
		}
		mark := r.RootMark()
		from, err := r.ToObject(source)
		if err == nil && !r.AssignToEmpty(target, from) {
			set := func(k vm.Key, v vm.Value) error { return r.Set(target, k, v) }
			if record, ok := target.Payload().(vm.HostRecord); ok && from.IsParsed() {
				set = record.SetParsed
			}
			err = objectEachEnumerable(r, from, true, set)
		}
		if err != nil {
			return vm.Undefined, err
		}
		r.DropRoots(mark)
	}
	return target.Value(), nil
}

func objectFromEntries(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	result := r.NewObject()
	r.AddRoot(result)
	return result.Value(), addEntriesFromIterable(r, args.At(0), func(key, value vm.Value) error {
		k, err := r.ToKey(key)
		if err != nil {
			return err
		}
		return r.CreateDataProperty(result, k, value)
	})
}

func objectGroupBy(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	groups := r.NewObjectWithProto(nil)
	r.AddRoot(groups)
	return groups.Value(), groupBy(r, "Object.groupBy", args, func(key, v vm.Value) error {
		k, err := r.ToKey(key)
		if err != nil {
			return err
		}
		group, err := r.Get(groups, k)
		switch {
		case err != nil:
			return err
		case group.IsUndefined():
			return r.CreateDataProperty(groups, k, r.NewArray(v).Value())
		}
		return r.Push(group.Object(), v)
	})
}
