package builtins

import "github.com/pith/pith/internal/vm"

var (
	iteratorConstructor, iteratorWrapperPrototype vm.Intrinsic

	iteratorTag = vm.StaticString("Iterator")
)

func defineIterator(lib *vm.Library) {
	lib.DefineClass(&iteratorConstructor, &vm.IteratorPrototype, vm.Class{
		Function: vm.Function{Name: "Iterator", Construct: iteratorConstruct},
		Statics: []vm.Member{
			vm.Method("concat", 0, iteratorConcat),
			vm.Method("from", 1, iteratorFrom),
			vm.Method("zip", 1, iteratorZip),
			vm.Method("zipKeyed", 1, iteratorZipKeyed),
		},
		Members: []vm.Member{
			iteratorOverridable("constructor", vm.KeyConstructor, func(r *vm.Realm) vm.Value {
				return r.Intrinsic(&iteratorConstructor).Value()
			}),
			iteratorMethod("chunks", 1, iteratorSizeArgument, iteratorChunks),
			iteratorMethod("drop", 1, iteratorLimitArgument, iteratorDrop),
			iteratorMethod("every", 1, iteratorCallbackArgument, iteratorEvery),
			iteratorMethod("filter", 1, iteratorCallbackArgument, iteratorFilter),
			iteratorMethod("find", 1, iteratorCallbackArgument, iteratorFind),
			iteratorMethod("flatMap", 1, iteratorCallbackArgument, iteratorFlatMap),
			iteratorMethod("forEach", 1, iteratorCallbackArgument, iteratorForEach),
			iteratorMethod("includes", 1, iteratorSkipArgument, iteratorIncludes),
			iteratorMethod("map", 1, iteratorCallbackArgument, iteratorMap),
			iteratorMethod("reduce", 1, iteratorCallbackArgument, iteratorReduce),
			iteratorMethod("some", 1, iteratorCallbackArgument, iteratorSome),
			iteratorMethod("take", 1, iteratorLimitArgument, iteratorTake),
			iteratorMethod("toArray", 0, iteratorNoArgument, iteratorToArray),
			iteratorMethod("windows", 1, iteratorWindowArguments, iteratorWindows),
			vm.Method("@@dispose", 0, iteratorDispose),
			vm.Method("@@iterator", 0, func(_ *vm.Realm, this vm.Value, _ vm.Args) (vm.Value, error) { return this, nil }),
			iteratorOverridable("@@toStringTag", vm.SymbolToStringTag.Key(), func(*vm.Realm) vm.Value { return iteratorTag.Value() }),
		},
	})
	lib.Define(&iteratorWrapperPrototype, vm.Spec{Proto: &vm.IteratorPrototype, Members: []vm.Member{
		payloadMethod("Iterator Wrapper", "next", 0, iteratorWrapperNext),
		payloadMethod("Iterator Wrapper", "return", 0, iteratorWrapperReturn),
	}})
}

func iteratorConstruct(r *vm.Realm, _ vm.Args, newTarget *vm.Object) (*vm.Object, error) {
	if r.Is(newTarget.Value(), &iteratorConstructor) {
		return nil, r.TypeErrorf("Iterator is abstract: construct a subclass")
	}
	proto, err := r.PrototypeFor(newTarget, &vm.IteratorPrototype)
	if err != nil {
		return nil, err
	}
	return r.NewObjectWithProto(proto), nil
}

// iteratorOverridable is an accessor with SetterThatIgnoresPrototypeProperties.
func iteratorOverridable(name string, k vm.Key, value func(r *vm.Realm) vm.Value) vm.Member {
	get := func(r *vm.Realm, _ vm.Value, _ vm.Args) (vm.Value, error) { return value(r), nil }
	return vm.Accessor(name, get, func(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
		if !this.IsObject() || r.Is(this, &vm.IteratorPrototype) {
			return vm.Undefined, r.TypeErrorf("cannot assign to read-only property %s", k.Quote())
		}
		switch own, err := r.HasOwnProperty(this.Object(), k); {
		case err != nil:
			return vm.Undefined, err
		case own:
			return vm.Undefined, r.Set(this.Object(), k, args.At(0))
		}
		return vm.Undefined, r.CreateDataProperty(this.Object(), k, args.At(0))
	})
}

func iteratorDispose(r *vm.Realm, this vm.Value, _ vm.Args) (vm.Value, error) {
	method, err := r.GetMethod(this, vm.KeyReturn)
	if err == nil && !method.IsUndefined() {
		_, err = r.Call(method, this)
	}
	return vm.Undefined, err
}

// iteratorFlattenable is GetIteratorFlattenable, rejecting primitives.
func iteratorFlattenable(r *vm.Realm, v vm.Value) (vm.Iterator, error) {
	if !v.IsObject() {
		return vm.Iterator{}, r.TypeErrorf("%s is not an iterator or an iterable object", vm.Describe(v))
	}
	switch method, err := r.IteratorMethod(v); {
	case err != nil:
		return vm.Iterator{}, err
	case method.IsUndefined():
		return r.IteratorDirect(v.Object())
	default:
		return r.IteratorFromMethod(v, method)
	}
}

// iteratorWrapper makes an iterator that is no Iterator look like one.
type iteratorWrapper struct{ vm.Iterator }

func iteratorFrom(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	v := args.At(0)
	if v.IsObject() || v.IsString() {
		// The iterator reaches script, so an array must make a real one.
		method, err := r.IteratorMethod(v)
		if err == nil && !method.IsUndefined() {
			v, err = r.Call(method, v)
		}
		if err != nil {
			return vm.Undefined, err
		}
	}
	if !v.IsObject() {
		return vm.Undefined, r.TypeErrorf("%s is not an iterator", vm.Describe(v))
	}
	it, err := r.IteratorDirect(v.Object())
	if err != nil {
		return vm.Undefined, err
	}
	if is, err := r.Inherits(v.Object(), r.Intrinsic(&vm.IteratorPrototype)); is || err != nil {
		return v, err
	}
	o, wrapper := vm.NewWith[iteratorWrapper](r, r.Intrinsic(&iteratorWrapperPrototype))
	wrapper.Iterator = it
	return o.Value(), nil
}

func iteratorWrapperNext(r *vm.Realm, w *iteratorWrapper, _ vm.Value, _ vm.Args) (vm.Value, error) {
	object, next := w.Record()
	return r.Call(next, object)
}

func iteratorWrapperReturn(r *vm.Realm, w *iteratorWrapper, _ vm.Value, _ vm.Args) (vm.Value, error) {
	object, _ := w.Record()
	switch method, err := r.GetMethod(object, vm.KeyReturn); {
	case err != nil:
		return vm.Undefined, err
	case method.IsUndefined():
		return r.NewIterResult(vm.Undefined, true).Value(), nil
	default:
		return r.Call(method, object)
	}
}
