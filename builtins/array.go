package builtins

import (
	"math"

	"github.com/pith/pith/internal/vm"
)

// arrayToStringFunction is Array.prototype.toString, which typed arrays share.
var arrayToStringFunction vm.Intrinsic

func defineArray(lib *vm.Library) {
	lib.Define(&arrayToStringFunction, vm.Spec{Function: vm.Function{Name: "toString", Call: arrayToString}})
	lib.DefineClass(&vm.ArrayConstructor, &vm.ArrayPrototype, vm.Class{
		Function: vm.Function{Name: "Array", Length: 1, Call: arrayCall, Construct: arrayConstruct},
		MakePrototype: func(r *vm.Realm, proto *vm.Object) *vm.Object {
			o, _ := r.ArrayCreate(0, proto) // an empty array cannot fail
			return o
		},
		Statics: []vm.Member{
			vm.Method("isArray", 1, arrayIsArray).Shortcut(vm.ShortcutIsArray),
			vm.Method("from", 1, arrayFrom),
			vm.Method("of", 0, arrayOf),
			vm.Species(),
		},
		Members: append(arraySharedMethods(arrayOpen),
			vm.Method("concat", 1, arrayConcat),
			arrayMutator("copyWithin", 2, arrayCopyWithin),
			arrayIteratorMethod("entries", iterateEntries),
			arrayMutator("fill", 1, arrayFill),
			arrayMethod("filter", 1, arrayOpen, arrayFilter),
			arrayMethod("flat", 0, arrayOpen, arrayFlat),
			arrayMethod("flatMap", 1, arrayOpen, arrayFlatMap),
			arrayIteratorMethod("keys", iterateKeys),
			arrayMethod("map", 1, arrayOpen, arrayMap),
			vm.Method("pop", 0, arrayPop),
			vm.Method("push", 1, arrayPush).Shortcut(vm.ShortcutPush),
			arrayMutator("reverse", 0, arrayReverse),
			vm.Method("shift", 0, arrayShift),
			arrayMethod("slice", 2, arrayOpen, arraySlice),
			vm.Method("sort", 1, arraySort),
			arrayMutator("splice", 2, arraySplice),
			arrayMethod("toReversed", 0, arrayOpen, arrayToReversed),
			vm.Method("toSorted", 1, arrayToSorted),
			arrayMethod("toSpliced", 2, arrayOpen, arrayToSpliced),
			vm.Link("toString", &arrayToStringFunction),
			arrayMutator("unshift", 1, arrayUnshift),
			vm.Link("values", &vm.ArrayValues),
			arrayMethod("with", 2, arrayOpen, arrayWith),
			vm.Link("@@iterator", &vm.ArrayValues),
			vm.Computed("@@unscopables", arrayUnscopables).With(vm.Configurable),
		),
	})
}

func arrayUnscopables(r *vm.Realm) vm.Value {
	o := r.NewObjectWithProto(nil)
	for _, name := range [...]string{
		"at", "copyWithin", "entries", "fill", "find", "findIndex", "findLast", "findLastIndex",
		"flat", "flatMap", "includes", "keys", "toReversed", "toSorted", "toSpliced", "values",
	} {
		r.Add(o, r.TextKey(name), vm.True, vm.Plain)
	}
	return o.Value()
}

func arrayCall(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	return vm.ObjectResult(arrayConstruct(r, args, nil))
}

func arrayConstruct(r *vm.Realm, args vm.Args, newTarget *vm.Object) (*vm.Object, error) {
	proto, err := r.PrototypeFor(newTarget, &vm.ArrayPrototype)
	if err != nil {
		return nil, err
	}
	if len(args) == 1 && args[0].IsNumber() {
		length := uint32(vm.WrapInt32(args[0].Float()))
		if float64(length) != args[0].Float() {
			return nil, r.RangeErrorf("invalid array length: %s", vm.Describe(args[0]))
		}
		return r.ArrayCreate(int64(length), proto)
	}
	o, err := r.ArrayCreate(int64(len(args)), proto)
	if err == nil {
		copy(o.Dense(), args)
	}
	return o, err
}

func arrayIsArray(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	is, err := r.IsArray(args.At(0))
	return vm.Bool(is), err
}

// arrayIsCustomConstructor reports whether from and of must construct with c.
func arrayIsCustomConstructor(r *vm.Realm, c vm.Value) bool {
	return c.IsConstructor() && !r.Is(c, &vm.ArrayConstructor)
}

func arrayFrom(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	items, mapper, thisArg := args.At(0), args.At(1), args.At(2)
	if !mapper.IsUndefined() {
		if err := requireCallable(r, mapper); err != nil {
			return vm.Undefined, err
		}
	}
	if items.IsNullish() {
		return vm.Undefined, r.TypeErrorf("%s is not iterable", vm.Describe(items))
	}
	method, err := r.IteratorMethod(items)
	if err != nil {
		return vm.Undefined, err
	}
	var result *vm.Object
	var n int64
	add := func(v vm.Value) (err error) {
		if !mapper.IsUndefined() {
			if v, err = r.Call(mapper, thisArg, v, vm.Int(n)); err != nil {
				return err
			}
		}
		n++
		return arrayDefine(r, result, n-1, v)
	}
	custom := arrayIsCustomConstructor(r, this)

	if method.IsUndefined() {
		a, err := arrayOpen(r, items, "from")
		if err != nil {
			return vm.Undefined, err
		}
		if custom {
			result, err = r.Construct(this, nil, vm.Int(a.length))
		} else {
			result, err = arrayCreateFull(r, a.length)
		}
		if err != nil {
			return vm.Undefined, err
		}
		r.AddRoot(result)
		mark := r.HoldMark()
		for err == nil && n < a.length {
			r.DropHeld(mark)
			var v vm.Value
			if v, err = a.read(r, n); err == nil {
				err = add(v)
			}
		}
		return arrayFinish(r, result, n, err)
	}

	if !custom {
		result = r.NewArray()
	} else if result, err = r.Construct(this, nil); err != nil {
		return vm.Undefined, err
	}
	r.AddRoot(result)
	it, err := r.IteratorFromMethod(items, method)
	switch {
	case err != nil:
		return vm.Undefined, err
	case !custom && mapper.IsUndefined():
		return result.Value(), it.Drain(r, result)
	}
	err = it.Each(r, add)
	return arrayFinish(r, result, n, err)
}

func arrayOf(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	if !arrayIsCustomConstructor(r, this) {
		return vm.ObjectResult(arrayCopyOf(r, args))
	}
	result, err := r.Construct(this, nil, vm.Int(len(args)))
	if err != nil {
		return vm.Undefined, err
	}
	r.AddRoot(result)
	return arrayFinish(r, result, int64(len(args)), arrayDefineAll(r, result, 0, args))
}

var arrayConstructorSite = vm.NewSite(vm.KeyConstructor)

// arraySpecies returns the constructor that ArraySpeciesCreate uses for o, or
// nil if the result is a plain array.
func arraySpecies(r *vm.Realm, o *vm.Object) (*vm.Object, error) {
	if is, err := r.IsArray(o.Value()); !is || err != nil {
		return nil, err
	}
	c, err := arrayConstructorSite.Get(r, o.Value())
	if c.IsObject() && err == nil {
		if c, err = r.SpeciesOf(c.Object()); c.IsNull() {
			c = vm.Undefined
		}
	}
	switch {
	case err != nil || c.IsUndefined() || r.Is(c, &vm.ArrayConstructor):
		return nil, err
	case !c.IsConstructor():
		return nil, r.TypeErrorf("the array's species is %s, not a constructor", vm.Describe(c))
	}
	return c.Object(), nil
}

// arraySpeciesCreate is ArraySpeciesCreate. It keeps the result.
func arraySpeciesCreate(r *vm.Realm, source *vm.Object, length int64) (*vm.Object, error) {
	species, err := arraySpecies(r, source)
	if err != nil {
		return nil, err
	}
	return arrayCreateWith(r, species, source, length)
}

// arrayCreateWith finishes ArraySpeciesCreate once arraySpecies has answered.
func arrayCreateWith(r *vm.Realm, species, source *vm.Object, length int64) (result *vm.Object, err error) {
	switch {
	case species != nil:
		result, err = r.Construct(species.Value(), nil, vm.Int(length))
	case length <= int64(len(source.Dense())):
		result, err = arrayCreateFull(r, length)
	default:
		result, err = r.ArrayCreate(length, nil)
	}
	if err == nil {
		r.AddRoot(result)
	}
	return result, err
}

// arraySmall is the length below which an array's store need not be charged first.
const arraySmall = 256

// arrayCreateFull is ArrayCreate for an array that is about to get every
// element, and is therefore dense whatever its length.
func arrayCreateFull(r *vm.Realm, length int64) (*vm.Object, error) {
	if length < arraySmall || length > math.MaxInt32 {
		return r.ArrayCreate(length, nil)
	}
	o := r.NewArray()
	return o, r.SetDenseLength(o, int(length))
}

// arrayCopyOf is CreateArrayFromList, for a list of any length.
func arrayCopyOf(r *vm.Realm, values []vm.Value) (*vm.Object, error) {
	if len(values) < arraySmall {
		return r.NewArray(values...), nil
	}
	o := r.NewArray()
	return o, arrayAppend(r, o, values)
}

// arrayAppend adds values, holes included, to the mutable array o.
func arrayAppend(r *vm.Realm, o *vm.Object, values []vm.Value) error {
	at := len(o.Dense())
	if err := r.SetDenseLength(o, at+len(values)); err != nil {
		return err
	}
	copy(o.Dense()[at:], values)
	return nil
}

// arrayDefine is CreateDataPropertyOrThrow for an index.
func arrayDefine(r *vm.Realm, o *vm.Object, i int64, v vm.Value) error {
	if r.IsMutableArray(o) {
		if dense := o.Dense(); i < int64(len(dense)) {
			dense[i] = v
			return nil
		} else if i == int64(len(dense)) {
			return r.Push(o, v)
		}
	}
	return r.CreateDataProperty(o, r.IntKey(i), v)
}

func arrayDefineAll(r *vm.Realm, o *vm.Object, at int64, values []vm.Value) error {
	for i, v := range values {
		if err := r.Step(1); err != nil {
			return err
		}
		if err := arrayDefine(r, o, at+int64(i), v); err != nil {
			return err
		}
	}
	return nil
}

func arraySetLength(r *vm.Realm, o *vm.Object, length int64) error {
	if r.IsMutableArray(o) && int64(o.ArrayLength()) == length {
		return nil
	}
	return r.Set(o, vm.KeyLength, vm.Int(length))
}

// arrayFinish sets the length of a result and returns it, unless filling it failed with err.
func arrayFinish(r *vm.Realm, result *vm.Object, length int64, err error) (vm.Value, error) {
	if err == nil {
		err = arraySetLength(r, result, length)
	}
	return vm.ObjectResult(result, err)
}

// arrayCheckLength throws if an array-like would be longer than a number can count.
func arrayCheckLength(r *vm.Realm, length int64) error {
	if length > vm.MaxSafeInteger {
		return r.TypeErrorf("the length would pass 2**53 - 1")
	}
	return nil
}
