package builtins

import "github.com/pith/pith/internal/vm"

var reflectObject vm.Intrinsic

func defineReflect(lib *vm.Library) {
	lib.Define(&reflectObject, vm.Spec{Members: []vm.Member{
		vm.Method("apply", 3, reflectApply),
		vm.Method("construct", 2, reflectConstruct),
		vm.Method("defineProperty", 3, reflectDefineProperty),
		reflectKeyed("deleteProperty", 2, reflectDeleteProperty),
		reflectKeyed("get", 2, reflectGet),
		reflectKeyed("getOwnPropertyDescriptor", 2, reflectGetOwnPropertyDescriptor),
		reflectMethod("getPrototypeOf", 1, reflectGetPrototypeOf),
		reflectKeyed("has", 2, reflectHas),
		reflectMethod("isExtensible", 1, reflectIsExtensible),
		reflectMethod("ownKeys", 1, reflectOwnKeys),
		reflectMethod("preventExtensions", 1, reflectPreventExtensions),
		reflectKeyed("set", 3, reflectSet),
		reflectMethod("setPrototypeOf", 2, reflectSetPrototypeOf),
		vm.Tag("Reflect"),
	}})
	lib.Add(&vm.GlobalObject, vm.Link("Reflect", &reflectObject))
}

// reflectMethod is a method whose first argument must be an object.
func reflectMethod(name string, length int, call func(r *vm.Realm, target *vm.Object, args vm.Args) (vm.Value, error)) vm.Member {
	method := "Reflect." + name
	return vm.Method(name, length, func(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
		target, err := objectArgument(r, args.At(0), method)
		if err != nil {
			return vm.Undefined, err
		}
		return call(r, target, args)
	})
}

// reflectKeyed is a method whose arguments start with an object and a key.
func reflectKeyed(name string, length int, call func(r *vm.Realm, target *vm.Object, k vm.Key, args vm.Args) (vm.Value, error)) vm.Member {
	method := "Reflect." + name
	return vm.Method(name, length, func(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
		target, k, err := reflectTargetAndKey(r, args, method)
		if err != nil {
			return vm.Undefined, err
		}
		return call(r, target, k, args)
	})
}

func reflectTargetAndKey(r *vm.Realm, args vm.Args, method string) (*vm.Object, vm.Key, error) {
	target, err := objectArgument(r, args.At(0), method)
	if err != nil {
		return nil, vm.Key{}, err
	}
	k, err := r.ToKey(args.At(1))
	return target, k, err
}

func reflectApply(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	if err := requireCallable(r, args.At(0)); err != nil {
		return vm.Undefined, err
	}
	list, err := r.ListFromArrayLike(args.At(2))
	if err != nil {
		return vm.Undefined, err
	}
	return r.Call(args[0], args[1], list...)
}

func reflectConstruct(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	target, newTarget := args.At(0), args.At(0)
	if len(args) > 2 {
		newTarget = args[2]
	}
	for _, f := range [...]vm.Value{target, newTarget} {
		if !f.IsConstructor() {
			return vm.Undefined, r.TypeErrorf("%s is not a constructor", vm.Describe(f))
		}
	}
	list, err := r.ListFromArrayLike(args.At(1))
	if err != nil {
		return vm.Undefined, err
	}
	return vm.ObjectResult(r.Construct(target, newTarget.Object(), list...))
}

func reflectDefineProperty(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	target, k, err := reflectTargetAndKey(r, args, "Reflect.defineProperty")
	if err != nil {
		return vm.Undefined, err
	}
	d, err := r.ToDescriptor(args.At(2))
	if err != nil {
		return vm.Undefined, err
	}
	return objectBoolResult(target.DefineOwnProperty(r, k, d))
}

func reflectDeleteProperty(r *vm.Realm, target *vm.Object, k vm.Key, _ vm.Args) (vm.Value, error) {
	return objectBoolResult(target.Delete(r, k))
}

func reflectGet(r *vm.Realm, target *vm.Object, k vm.Key, args vm.Args) (vm.Value, error) {
	if len(args) > 2 {
		return target.Get(r, k, args[2])
	}
	return r.Get(target, k)
}

func reflectGetOwnPropertyDescriptor(r *vm.Realm, target *vm.Object, k vm.Key, _ vm.Args) (vm.Value, error) {
	return objectDescribe(r, target, k)
}

func reflectGetPrototypeOf(r *vm.Realm, target *vm.Object, _ vm.Args) (vm.Value, error) {
	return objectGetProto(r, target.Value(), nil)
}

func reflectHas(r *vm.Realm, target *vm.Object, k vm.Key, _ vm.Args) (vm.Value, error) {
	return objectBoolResult(target.HasProperty(r, k))
}

func reflectIsExtensible(r *vm.Realm, target *vm.Object, _ vm.Args) (vm.Value, error) {
	return objectBoolResult(target.IsExtensible(r))
}

func reflectOwnKeys(r *vm.Realm, target *vm.Object, _ vm.Args) (vm.Value, error) {
	keys, err := target.OwnKeys(r)
	if err != nil {
		return vm.Undefined, err
	}
	return objectKeyArray(r, keys)
}

func reflectPreventExtensions(r *vm.Realm, target *vm.Object, _ vm.Args) (vm.Value, error) {
	return objectBoolResult(target.PreventExtensions(r))
}

func reflectSet(r *vm.Realm, target *vm.Object, k vm.Key, args vm.Args) (vm.Value, error) {
	receiver := target.Value()
	if len(args) > 3 {
		receiver = args[3]
	}
	return objectBoolResult(target.Set(r, k, args.At(2), receiver))
}

func reflectSetPrototypeOf(r *vm.Realm, target *vm.Object, args vm.Args) (vm.Value, error) {
	proto, err := objectAsPrototype(r, args.At(1))
	if err != nil {
		return vm.Undefined, err
	}
	return objectBoolResult(target.SetPrototypeOf(r, proto))
}
