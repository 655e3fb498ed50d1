package builtins

import "github.com/pith/pith/internal/vm"

// This file has the typed array constructors and the ways to make an array.

var (
	// typedConstructor and typedPrototype are %TypedArray% and its prototype.
	typedConstructor, typedPrototype vm.Intrinsic

	typedConstructors [vm.ElementTypes]vm.Intrinsic
	typedNames        [vm.ElementTypes]*vm.String
)

func defineTypedArray(lib *vm.Library) {
	lib.DefineClass(&typedConstructor, &typedPrototype, vm.Class{
		Function: vm.Function{
			Name:      "TypedArray",
			Call:      func(r *vm.Realm, _ vm.Value, _ vm.Args) (vm.Value, error) { return vm.Undefined, typedAbstract(r) },
			Construct: func(r *vm.Realm, _ vm.Args, _ *vm.Object) (*vm.Object, error) { return nil, typedAbstract(r) },
		},
		Statics: []vm.Member{vm.Method("from", 1, typedFrom), vm.Method("of", 0, typedOf), vm.Species()},
		Hidden:  true,
	})
	for e := range vm.ElementTypes {
		name := e.String() + "Array"
		typedNames[e] = vm.StaticString(name)
		size := []vm.Member{vm.Constant("BYTES_PER_ELEMENT", vm.Int(e.Size()))}
		lib.DefineClass(&typedConstructors[e], &vm.TypedArrayPrototypes[e], vm.Class{
			Function: vm.Function{Name: name, Length: 3, Construct: func(r *vm.Realm, args vm.Args, newTarget *vm.Object) (*vm.Object, error) {
				t, err := typedConstruct(r, e, args, newTarget)
				if err != nil {
					return nil, err
				}
				return t.Object(), nil
			}},
			Parent: &typedConstructor, ParentPrototype: &typedPrototype,
			Statics: size, Members: size,
		})
	}
}

func typedAbstract(r *vm.Realm) error {
	return r.TypeErrorf("TypedArray is abstract: use a constructor such as Uint8Array")
}

// typedFunc is a method whose receiver has been checked.
type typedFunc func(r *vm.Realm, t *vm.TypedArray, args vm.Args) (vm.Value, error)

// typedResult adapts a (typed array, error) pair to a built-in's results.
func typedResult(t *vm.TypedArray, err error) (vm.Value, error) {
	if err != nil {
		return vm.Undefined, err
	}
	return t.Object().Value(), nil
}

// typedAllocate returns a new array of zeros, kept for the census. proto may be nil.
func typedAllocate(r *vm.Realm, e vm.ElementType, length int64, proto *vm.Object) (*vm.TypedArray, error) {
	buffer, err := r.NewArrayBuffer(vm.BufferSpec{Length: length * int64(e.Size())})
	if err != nil {
		return nil, err
	}
	t := r.NewTypedArray(e, buffer, 0, int(length), proto)
	r.AddRoot(t.Object())
	return t, nil
}

func typedConstruct(r *vm.Realm, e vm.ElementType, args vm.Args, newTarget *vm.Object) (_ *vm.TypedArray, err error) {
	source := args.At(0)
	var length int64
	if !source.IsObject() {
		if length, err = r.ToIndex(source); err != nil {
			return nil, err
		}
	}
	proto, err := r.PrototypeFor(newTarget, &vm.TypedArrayPrototypes[e])
	if err != nil {
		return nil, err
	}
	if !source.IsObject() {
		return typedAllocate(r, e, length, proto)
	}
	switch payload := source.Object().Payload().(type) {
	case *vm.TypedArray:
		return typedClone(r, e, payload, proto)
	case *vm.ArrayBuffer:
		return typedOverBuffer(r, e, payload, args.At(1), args.At(2), proto)
	}
	items, length, err := typedItems(r, source)
	if err != nil {
		return nil, err
	}
	t, err := typedAllocate(r, e, length, proto)
	if err != nil {
		return nil, err
	}
	return t, typedPutItems(r, t, 0, items, length)
}

// typedClone returns a new array of type e with source's elements.
func typedClone(r *vm.Realm, e vm.ElementType, source *vm.TypedArray, proto *vm.Object) (*vm.TypedArray, error) {
	length, err := source.ValidLength(r)
	if err == nil {
		err = typedRequireSameContent(r, e, source.Type())
	}
	if err != nil {
		return nil, err
	}
	t, err := typedAllocate(r, e, length, proto)
	if err != nil {
		return nil, err
	}
	return t, typedSpanOf(t).copyFrom(r, typedSpanOf(source))
}

func typedRequireSameContent(r *vm.Realm, a, b vm.ElementType) error {
	if a.IsBigInt() != b.IsBigInt() {
		return r.TypeErrorf("cannot mix %sArray and %sArray: one holds BigInts and the other numbers", a, b)
	}
	return nil
}

// typedOverBuffer is InitializeTypedArrayFromArrayBuffer.
func typedOverBuffer(r *vm.Realm, e vm.ElementType, buffer *vm.ArrayBuffer, offsetArg, lengthArg vm.Value, proto *vm.Object) (*vm.TypedArray, error) {
	size := int64(e.Size())
	offset, err := r.ToIndex(offsetArg)
	if err != nil {
		return nil, err
	}
	if offset%size != 0 {
		return nil, r.RangeErrorf("the offset of this %sArray must be a multiple of %d, not %d", e, size, offset)
	}
	length, err := r.ToIndex(lengthArg)
	if err == nil {
		err = bufferCheckRange(r, buffer, offset, length*size)
	}
	switch available := buffer.Spec().Length - offset; {
	case err != nil:
		return nil, err
	case !lengthArg.IsUndefined():
	case buffer.Spec().Resizable:
		length = vm.TrackLength
	case available%size != 0:
		return nil, r.RangeErrorf("the byte length of this %sArray must be a multiple of %d, not %d", e, size, available)
	default:
		length = available / size
	}
	return r.NewTypedArray(e, buffer, int(offset), int(length), proto), nil
}

// typedItems returns the iterable or array-like source as an array-like.
func typedItems(r *vm.Realm, source vm.Value) (items *vm.Object, length int64, err error) {
	method, err := r.IteratorMethod(source)
	if err != nil {
		return nil, 0, err
	}
	if method.IsUndefined() {
		return typedArrayLike(r, source)
	}
	it, err := r.IteratorFromMethod(source, method)
	if err != nil {
		return nil, 0, err
	}
	items = r.NewArray()
	err = it.Drain(r, items)
	return items, int64(items.ArrayLength()), err
}

func typedArrayLike(r *vm.Realm, source vm.Value) (items *vm.Object, length int64, err error) {
	if items, err = r.ToObject(source); err != nil {
		return nil, 0, err
	}
	length, err = r.LengthOfArrayLike(items)
	return items, length, err
}

// typedPut is [vm.TypedArray.Put] for a loop: it counts a step.
func typedPut(r *vm.Realm, t *vm.TypedArray, i int64, v vm.Value) error {
	if i > vm.MaxIndex || !t.Store(uint32(i), v) {
		if err := t.Put(r, i, v); err != nil {
			return err
		}
	}
	return r.Step(1)
}

// typedPutItems stores the first length elements of the array-like items in t, from at on.
func typedPutItems(r *vm.Realm, t *vm.TypedArray, at int64, items *vm.Object, length int64) error {
	for i := range length {
		v, err := r.GetIndex(items, i)
		if err == nil {
			err = typedPut(r, t, at+i, v)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// typedPutValues stores values at the start of t.
func typedPutValues(r *vm.Realm, t *vm.TypedArray, values []vm.Value) error {
	for i, v := range values {
		if err := typedPut(r, t, int64(i), v); err != nil {
			return err
		}
	}
	return nil
}

// typedCreate is TypedArrayCreateFromCtor. The result is kept for the census.
func typedCreate(r *vm.Realm, constructor vm.Value, args ...vm.Value) (*vm.TypedArray, error) {
	o, err := r.Construct(constructor, nil, args...)
	if err != nil {
		return nil, err
	}
	t := vm.PayloadOf[vm.TypedArray](o.Value())
	if t == nil {
		return nil, r.TypeErrorf("the constructor did not return a typed array")
	}
	length, err := t.ValidLength(r)
	if err == nil && len(args) == 1 && float64(length) < args[0].Float() {
		return nil, r.TypeErrorf("the constructor returned too short a typed array")
	}
	r.AddRoot(o)
	return t, err
}

// typedSpeciesCreate is TypedArraySpeciesCreate.
func typedSpeciesCreate(r *vm.Realm, exemplar *vm.TypedArray, args ...vm.Value) (*vm.TypedArray, error) {
	species, err := r.SpeciesConstructor(exemplar.Object(), &typedConstructors[exemplar.Type()])
	if err != nil {
		return nil, err
	}
	t, err := typedCreate(r, species.Value(), args...)
	if err != nil {
		return nil, err
	}
	return t, typedRequireSameContent(r, t.Type(), exemplar.Type())
}

func typedFrom(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	if !this.IsConstructor() {
		return vm.Undefined, incompatible(r, this, "TypedArray.from")
	}
	mapper := args.At(1)
	if !mapper.IsUndefined() {
		if err := requireCallable(r, mapper); err != nil {
			return vm.Undefined, err
		}
	}
	items, length, err := typedItems(r, args.At(0))
	if err != nil {
		return vm.Undefined, err
	}
	t, err := typedCreate(r, this, vm.Int(length))
	if err == nil && mapper.IsUndefined() {
		return typedResult(t, typedPutItems(r, t, 0, items, length))
	}
	mark := r.HoldMark()
	for i := int64(0); i < length && err == nil; i++ {
		r.DropHeld(mark)
		var v vm.Value
		if v, err = r.GetIndex(items, i); err == nil {
			v, err = r.Call(mapper, args.At(2), v, vm.Int(i))
		}
		if err == nil {
			err = typedPut(r, t, i, v)
		}
	}
	return typedResult(t, err)
}

func typedOf(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	if !this.IsConstructor() {
		return vm.Undefined, incompatible(r, this, "TypedArray.of")
	}
	t, err := typedCreate(r, this, vm.Int(len(args)))
	if err != nil {
		return vm.Undefined, err
	}
	return typedResult(t, typedPutValues(r, t, args))
}
