package builtins

import "github.com/pith/pith/internal/vm"

// typedValuesFunction is both values and Symbol.iterator.
var typedValuesFunction vm.Intrinsic

func defineTypedArrayPrototype(lib *vm.Library) {
	lib.Define(&typedValuesFunction, vm.Spec{Function: vm.Function{Name: "values", Call: typedIterate("values", iterateValues)}})
	lib.Add(&typedPrototype, arraySharedMethods(typedOpen)...)
	lib.Add(&typedPrototype,
		typedGetter("buffer", func(t *vm.TypedArray) vm.Value { return t.Buffer().Object().Value() }),
		typedGetter("byteLength", func(t *vm.TypedArray) vm.Value { return vm.Int(t.Len() * t.Type().Size()) }),
		typedGetter("byteOffset", typedByteOffset),
		typedGetter("length", func(t *vm.TypedArray) vm.Value { return vm.Int(t.Len()) }),
		vm.Getter("@@toStringTag", typedToStringTag),

		vm.Method("entries", 0, typedIterate("entries", iterateEntries)),
		vm.Method("keys", 0, typedIterate("keys", iterateKeys)),
		vm.Link("values", &typedValuesFunction),
		vm.Link("@@iterator", &typedValuesFunction),
		vm.Link("toString", &arrayToStringFunction),

		typedMethod("copyWithin", 2, typedCopyWithin),
		typedMethod("fill", 1, typedFill),
		typedMethod("filter", 1, typedFilter),
		typedMethod("map", 1, typedMap),
		typedMethod("reverse", 0, typedReverse),
		typedMethod("slice", 2, typedSlice),
		typedMethod("sort", 1, typedSort),
		typedMethod("toReversed", 0, typedToReversed),
		typedMethod("toSorted", 1, typedToSorted),
		typedMethod("with", 2, typedWith),
		vm.Method("set", 1, typedSet),
		vm.Method("subarray", 2, typedSubarray),
	)
}

// typedThis returns this's payload, in bounds or not.
func typedThis(r *vm.Realm, this vm.Value, name string) (*vm.TypedArray, error) {
	if t := vm.PayloadOf[vm.TypedArray](this); t != nil {
		return t, nil
	}
	return nil, incompatible(r, this, "TypedArray.prototype."+name)
}

// typedValidate is ValidateTypedArray.
func typedValidate(r *vm.Realm, this vm.Value, name string) (*vm.TypedArray, error) {
	t, err := typedThis(r, this, name)
	if err != nil {
		return nil, err
	}
	return t, t.RequireInBounds(r)
}

func typedOpen(r *vm.Realm, this vm.Value, name string) (arrayView, error) {
	t, err := typedValidate(r, this, name)
	if err != nil {
		return arrayView{}, err
	}
	return typedView(t), nil
}

func typedView(t *vm.TypedArray) arrayView {
	return arrayView{o: t.Object(), length: int64(t.Len()), typed: t}
}

// typedMethod is a method that starts with ValidateTypedArray.
func typedMethod(name string, length int, f typedFunc) vm.Member {
	return vm.Method(name, length, func(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
		t, err := typedValidate(r, this, name)
		if err != nil {
			return vm.Undefined, err
		}
		return f(r, t, args)
	})
}

func typedGetter(name string, get func(*vm.TypedArray) vm.Value) vm.Member {
	return vm.Getter(name, func(r *vm.Realm, this vm.Value, _ vm.Args) (vm.Value, error) {
		t, err := typedThis(r, this, name)
		if err != nil {
			return vm.Undefined, err
		}
		return get(t), nil
	})
}

func typedByteOffset(t *vm.TypedArray) vm.Value {
	if t.OutOfBounds() {
		return vm.Int(0)
	}
	return vm.Int(t.Offset())
}

func typedToStringTag(_ *vm.Realm, this vm.Value, _ vm.Args) (vm.Value, error) {
	if t := vm.PayloadOf[vm.TypedArray](this); t != nil {
		return typedNames[t.Type()].Value(), nil
	}
	return vm.Undefined, nil
}

func typedIterate(name string, kind iterationKind) vm.NativeFunc {
	return func(r *vm.Realm, this vm.Value, _ vm.Args) (vm.Value, error) {
		t, err := typedValidate(r, this, name)
		if err != nil {
			return vm.Undefined, err
		}
		return newArrayIterator(r, t.Object(), kind), nil
	}
}

func typedCopyWithin(r *vm.Realm, t *vm.TypedArray, args vm.Args) (vm.Value, error) {
	length := t.Len()
	position, err := r.ToRelative(args.At(0), int64(length), 0)
	if err != nil {
		return vm.Undefined, err
	}
	target := int(position)
	start, end, err := bufferRange(r, args.At(1), args.At(2), length)
	count := min(end-start, length-target)
	if err != nil || count == 0 {
		return typedResult(t, err)
	}
	err = t.RequireInBounds(r)
	if count = min(count, t.Len()-max(start, target)); count > 0 {
		size := t.Type().Size()
		err = typedMoveBytes(r, t.Bytes(), target*size, start*size, count*size)
	}
	return typedResult(t, err)
}

func typedFill(r *vm.Realm, t *vm.TypedArray, args vm.Args) (vm.Value, error) {
	length := t.Len()
	v, err := r.ToElement(t.Type(), args.At(0))
	if err != nil {
		return vm.Undefined, err
	}
	start, end, err := bufferRange(r, args.At(1), args.At(2), length)
	if err == nil {
		err = t.RequireInBounds(r)
	}
	if err == nil {
		err = typedSpanOf(t).part(start, end).fill(r, t.Type().Encode(v))
	}
	return typedResult(t, err)
}

func typedFilter(r *vm.Realm, t *vm.TypedArray, args vm.Args) (vm.Value, error) {
	kept := r.NewArray()
	r.AddRoot(kept)
	err := typedView(t).each(r, args, func(_ int64, v, selected vm.Value) (bool, error) {
		if !selected.ToBoolean() {
			return true, nil
		}
		return true, r.Push(kept, v)
	})
	if err != nil {
		return vm.Undefined, err
	}
	result, err := typedSpeciesCreate(r, t, vm.Int(kept.ArrayLength()))
	if err == nil {
		err = typedPutValues(r, result, kept.Dense())
	}
	return typedResult(result, err)
}

func typedMap(r *vm.Realm, t *vm.TypedArray, args vm.Args) (vm.Value, error) {
	source := typedView(t)
	if err := requireCallable(r, args.At(0)); err != nil {
		return vm.Undefined, err
	}
	result, err := typedSpeciesCreate(r, t, vm.Int(source.length))
	if err == nil {
		err = source.each(r, args, func(i int64, _, mapped vm.Value) (bool, error) {
			return true, typedPut(r, result, i, mapped)
		})
	}
	return typedResult(result, err)
}

func typedReverse(r *vm.Realm, t *vm.TypedArray, _ vm.Args) (vm.Value, error) {
	return typedResult(t, typedSpanOf(t).reverse(r))
}

func typedToReversed(r *vm.Realm, t *vm.TypedArray, args vm.Args) (vm.Value, error) {
	result, err := typedClone(r, t.Type(), t, nil)
	if err != nil {
		return vm.Undefined, err
	}
	return typedReverse(r, result, args)
}

func typedSlice(r *vm.Realm, t *vm.TypedArray, args vm.Args) (vm.Value, error) {
	start, end, err := bufferRange(r, args.At(0), args.At(1), t.Len())
	if err != nil {
		return vm.Undefined, err
	}
	result, err := typedSpeciesCreate(r, t, vm.Int(end-start))
	if err != nil || start == end {
		return typedResult(result, err)
	}
	if err := t.RequireInBounds(r); err != nil {
		return vm.Undefined, err
	}
	target, source := typedSpanOf(result), typedSpanOf(t).part(start, end)
	if result.Buffer().Original() == t.Buffer().Original() {
		return typedResult(result, target.copyEachFrom(r, source))
	}
	return typedResult(result, target.copyFrom(r, source))
}

func typedSort(r *vm.Realm, t *vm.TypedArray, args vm.Args) (vm.Value, error) {
	comparator := args.At(0)
	if comparator.IsUndefined() {
		return typedResult(t, typedSpanOf(t).sort(r))
	}
	size := int64(vm.ValueSize)
	if t.Type().IsBigInt() {
		size += 56
	}
	err := requireCallable(r, comparator)
	if err == nil {
		err = r.RequestScratch(int64(t.Len()) * size)
	}
	if err != nil {
		return vm.Undefined, err
	}
	values := make([]vm.Value, t.Len())
	err = typedEach(r, len(values), func(from, to int) {
		for i := from; i < to; i++ {
			values[i] = t.At(r, int64(i))
		}
	})
	if err == nil {
		err = arraySortValues(r, values, comparator)
	}
	if err == nil {
		err = typedPutValues(r, t, values)
	}
	return typedResult(t, err)
}

func typedToSorted(r *vm.Realm, t *vm.TypedArray, args vm.Args) (vm.Value, error) {
	result, err := typedClone(r, t.Type(), t, nil)
	if err != nil {
		return vm.Undefined, err
	}
	return typedSort(r, result, args)
}

func typedWith(r *vm.Realm, t *vm.TypedArray, args vm.Args) (vm.Value, error) {
	length := int64(t.Len())
	index, err := r.ToClamped(args.At(0), -vm.MaxSafeInteger, vm.MaxSafeInteger)
	if err != nil {
		return vm.Undefined, err
	}
	if index < 0 {
		index += length
	}
	v, err := r.ToElement(t.Type(), args.At(1))
	if err != nil {
		return vm.Undefined, err
	}
	if index < 0 || index >= int64(t.Len()) {
		return vm.Undefined, r.RangeErrorf("the index is outside the typed array")
	}
	result, err := typedAllocate(r, t.Type(), length, nil)
	if err == nil {
		err = typedSpanOf(result).copyFrom(r, typedSpanOf(t))
	}
	// Converting the arguments may have shrunk t.
	for i := int64(t.Len()); i < length && err == nil; i++ {
		err = typedPut(r, result, i, vm.Undefined)
	}
	if err == nil {
		err = result.Put(r, index, v)
	}
	return typedResult(result, err)
}

func typedSet(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	t, err := typedThis(r, this, "set")
	if err != nil {
		return vm.Undefined, err
	}
	offset, err := r.ToClamped(args.At(1), -1, vm.MaxSafeInteger)
	if err != nil {
		return vm.Undefined, err
	}
	if offset < 0 {
		return vm.Undefined, r.RangeErrorf("the offset must not be negative")
	}
	room, err := t.ValidLength(r)
	if err != nil {
		return vm.Undefined, err
	}
	var items *vm.Object
	var length int64
	source := vm.PayloadOf[vm.TypedArray](args.At(0))
	if source != nil {
		length, err = source.ValidLength(r)
	} else {
		items, length, err = typedArrayLike(r, args.At(0))
	}
	switch {
	case err != nil:
		return vm.Undefined, err
	case offset+length > room:
		return vm.Undefined, r.RangeErrorf("%d elements at offset %d do not fit in a typed array of %d", length, offset, room)
	case source != nil:
		return vm.Undefined, typedSetFromTyped(r, t, int(offset), source)
	}
	return vm.Undefined, typedPutItems(r, t, offset, items, length)
}

// typedSetFromTyped copies source into t, where it fits.
func typedSetFromTyped(r *vm.Realm, t *vm.TypedArray, offset int, source *vm.TypedArray) error {
	if err := typedRequireSameContent(r, t.Type(), source.Type()); err != nil {
		return err
	}
	buffer := t.Buffer()
	if buffer == source.Buffer() && typedSameBits(source.Type(), t.Type()) {
		return typedMoveBytes(r, buffer.Bytes(), t.Offset()+offset*t.Type().Size(), source.Offset(), len(source.Bytes()))
	}
	// Two buffers of the host's may be the same memory.
	if buffer.Original() == source.Buffer().Original() || buffer.IsHost() && source.Buffer().IsHost() {
		var err error
		if source, err = typedClone(r, source.Type(), source, nil); err != nil {
			return err
		}
	}
	return typedSpanOf(t).part(offset, t.Len()).copyFrom(r, typedSpanOf(source))
}

func typedSubarray(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	t, err := typedThis(r, this, "subarray")
	if err != nil {
		return vm.Undefined, err
	}
	start, end, err := bufferRange(r, args.At(0), args.At(1), t.Len())
	if err != nil {
		return vm.Undefined, err
	}
	buffer, offset := t.Buffer().Object().Value(), vm.Int(t.Offset()+start*t.Type().Size())
	if t.TracksLength() && args.At(1).IsUndefined() {
		return typedResult(typedSpeciesCreate(r, t, buffer, offset))
	}
	return typedResult(typedSpeciesCreate(r, t, buffer, offset, vm.Int(end-start)))
}
