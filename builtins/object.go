package builtins

import "github.com/pith/pith/internal/vm"

func defineObject(lib *vm.Library) {
	lib.DefineClass(&vm.ObjectConstructor, &vm.ObjectPrototype, vm.Class{
		Function: vm.Function{Name: "Object", Length: 1, Call: objectCall, Construct: objectConstruct},
		Statics: []vm.Member{
			vm.Method("assign", 2, objectAssign),
			vm.Method("create", 2, objectCreate),
			vm.Method("defineProperties", 2, objectDefineProperties),
			vm.Method("defineProperty", 3, objectDefineProperty),
			vm.Method("entries", 1, objectEntries),
			vm.Method("freeze", 1, objectRestrict(true)),
			vm.Method("fromEntries", 1, objectFromEntries),
			vm.Method("getOwnPropertyDescriptor", 2, objectGetOwnPropertyDescriptor),
			vm.Method("getOwnPropertyDescriptors", 1, objectGetOwnPropertyDescriptors),
			vm.Method("getOwnPropertyNames", 1, objectOwnKeysOfType(false)),
			vm.Method("getOwnPropertySymbols", 1, objectOwnKeysOfType(true)),
			vm.Method("getPrototypeOf", 1, objectGetPrototypeOf),
			vm.Method("groupBy", 2, objectGroupBy),
			vm.Method("hasOwn", 2, objectHasOwn),
			vm.Method("is", 2, objectIs),
			vm.Method("isExtensible", 1, objectIsExtensible),
			vm.Method("isFrozen", 1, objectIsRestricted(vm.Configurable|vm.Writable)),
			vm.Method("isSealed", 1, objectIsRestricted(vm.Configurable)),
			vm.Method("keys", 1, objectKeys),
			vm.Method("preventExtensions", 1, objectPreventExtensions),
			vm.Method("seal", 1, objectRestrict(false)),
			vm.Method("setPrototypeOf", 2, objectSetPrototypeOf),
			vm.Method("values", 1, objectValues),
		},
		Members: []vm.Member{
			vm.Method("hasOwnProperty", 1, objectHasOwnProperty),
			vm.Method("isPrototypeOf", 1, objectIsPrototypeOf),
			vm.Method("propertyIsEnumerable", 1, objectPropertyIsEnumerable),
			vm.Method("toLocaleString", 0, objectToLocaleString),
			vm.Method("toString", 0, objectToString),
			vm.Method("valueOf", 0, objectValueOf),
			vm.Accessor("__proto__", objectGetProto, objectSetProto),
			vm.Method("__defineGetter__", 2, objectDefineAccessor(vm.HasGet)),
			vm.Method("__defineSetter__", 2, objectDefineAccessor(vm.HasSet)),
			vm.Method("__lookupGetter__", 1, objectLookupAccessor(vm.HasGet)),
			vm.Method("__lookupSetter__", 1, objectLookupAccessor(vm.HasSet)),
		},
	})
}

// objectArgument returns v, an argument of method that must be an object.
func objectArgument(r *vm.Realm, v vm.Value, method string) (*vm.Object, error) {
	if o := v.Object(); o != nil {
		return o, nil
	}
	return nil, r.TypeErrorf("%s needs an object, not %s", method, vm.Describe(v))
}

// objectAsPrototype returns v as a prototype; nil is null.
func objectAsPrototype(r *vm.Realm, v vm.Value) (*vm.Object, error) {
	if !v.IsObject() && !v.IsNull() {
		return nil, r.TypeErrorf("a prototype must be an object or null, not %s", vm.Describe(v))
	}
	return v.Object(), nil
}

// objectBoolResult adapts a (bool, error) pair to a built-in's results.
func objectBoolResult(b bool, err error) (vm.Value, error) { return vm.Bool(b), err }

// objectAndKey converts the first two arguments, in that order.
func objectAndKey(r *vm.Realm, args vm.Args) (*vm.Object, vm.Key, error) {
	o, err := r.ToObject(args.At(0))
	if err != nil {
		return nil, vm.Key{}, err
	}
	k, err := r.ToKey(args.At(1))
	return o, k, err
}

func objectCall(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	return vm.ObjectResult(objectConstruct(r, args, nil))
}

func objectConstruct(r *vm.Realm, args vm.Args, newTarget *vm.Object) (*vm.Object, error) {
	if newTarget != nil && !r.Is(newTarget.Value(), &vm.ObjectConstructor) {
		proto, err := r.PrototypeFor(newTarget, &vm.ObjectPrototype)
		if err != nil {
			return nil, err
		}
		return r.NewObjectWithProto(proto), nil
	}
	if args.At(0).IsNullish() {
		return r.NewObject(), nil
	}
	return r.ToObject(args[0])
}

func objectCreate(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	proto, err := objectAsPrototype(r, args.At(0))
	if err != nil {
		return vm.Undefined, err
	}
	o := r.NewObjectWithProto(proto)
	if properties := args.At(1); !properties.IsUndefined() {
		r.AddRoot(o)
		err = objectDefineAll(r, o, properties)
	}
	return o.Value(), err
}

func objectDefineProperties(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	o, err := objectArgument(r, args.At(0), "Object.defineProperties")
	if err != nil {
		return vm.Undefined, err
	}
	return o.Value(), objectDefineAll(r, o, args.At(1))
}

type objectDefinition struct {
	key        vm.Key
	descriptor vm.Descriptor
}

const objectDefinitionSize = 56

type objectDefinitions []objectDefinition

// Trace implements vm.Tracer.
func (list *objectDefinitions) Trace(c *vm.Census) {
	c.Add(cap(*list) * objectDefinitionSize)
	for _, d := range *list {
		c.Key(d.key)
		c.Value(d.descriptor.Value)
		c.Object(d.descriptor.Get)
		c.Object(d.descriptor.Set)
	}
}

// objectDefineAll is ObjectDefineProperties.
func objectDefineAll(r *vm.Realm, o *vm.Object, properties vm.Value) error {
	from, err := r.ToObject(properties)
	if err != nil {
		return err
	}
	var list objectDefinitions
	r.AddRoot(&list)
	err = objectEachEnumerable(r, from, true, func(k vm.Key, v vm.Value) error {
		d, err := r.ToDescriptor(v)
		r.RecordAlloc(2 * objectDefinitionSize)
		list = append(list, objectDefinition{k, d})
		return err
	})
	if err != nil {
		return err
	}
	for _, d := range list {
		if err := r.Step(1); err != nil {
			return err
		}
		if err := r.Define(o, d.key, d.descriptor); err != nil {
			return err
		}
	}
	return nil
}

func objectDefineProperty(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	o, k, err := reflectTargetAndKey(r, args, "Object.defineProperty")
	if err != nil {
		return vm.Undefined, err
	}
	d, err := r.ToDescriptor(args.At(2))
	if err != nil {
		return vm.Undefined, err
	}
	return o.Value(), r.Define(o, k, d)
}

func objectGetOwnPropertyDescriptor(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	o, k, err := objectAndKey(r, args)
	if err != nil {
		return vm.Undefined, err
	}
	return objectDescribe(r, o, k)
}

// objectDescribe returns the descriptor object of o's own property k, or undefined.
func objectDescribe(r *vm.Realm, o *vm.Object, k vm.Key) (vm.Value, error) {
	d, ok, err := o.GetOwnProperty(r, k)
	if !ok || err != nil {
		return vm.Undefined, err
	}
	return r.FromDescriptor(d).Value(), nil
}

func objectGetOwnPropertyDescriptors(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	o, err := r.ToObject(args.At(0))
	if err != nil {
		return vm.Undefined, err
	}
	result := r.NewObject()
	r.AddRoot(result)
	return result.Value(), objectEachKey(r, o, func(k vm.Key) error {
		d, err := objectDescribe(r, o, k)
		if d.IsUndefined() {
			return err
		}
		return r.CreateDataProperty(result, k, d)
	})
}

func objectGetPrototypeOf(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	return objectGetProto(r, args.At(0), nil)
}

func objectSetPrototypeOf(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	v := args.At(0)
	if v.IsNullish() {
		return vm.Undefined, incompatible(r, v, "Object.setPrototypeOf")
	}
	proto, err := objectAsPrototype(r, args.At(1))
	if err != nil || !v.IsObject() {
		return v, err
	}
	return v, objectChangePrototype(r, v.Object(), proto)
}

func objectChangePrototype(r *vm.Realm, o, proto *vm.Object) error {
	ok, err := o.SetPrototypeOf(r, proto)
	if !ok && err == nil {
		return r.TypeErrorf("cannot set the prototype: the object does not allow it, or it would make a cycle")
	}
	return err
}

func objectHasOwn(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	o, k, err := objectAndKey(r, args)
	if err != nil {
		return vm.Undefined, err
	}
	return objectBoolResult(r.HasOwnProperty(o, k))
}

func objectIs(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	r.RecordSteps(vm.CompareCost(args.At(0)))
	return vm.Bool(vm.SameValue(args.At(0), args.At(1))), nil
}

func objectIsExtensible(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	o := args.At(0).Object()
	if o == nil {
		return vm.False, nil
	}
	return objectBoolResult(o.IsExtensible(r))
}

func objectPreventExtensions(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	o := args.At(0).Object()
	if o == nil {
		return args.At(0), nil
	}
	ok, err := o.PreventExtensions(r)
	if !ok && err == nil {
		err = r.TypeErrorf("cannot prevent extensions of this object")
	}
	return o.Value(), err
}

// objectRestrict returns Object.freeze or Object.seal.
func objectRestrict(freeze bool) vm.NativeFunc {
	verb := "seal"
	if freeze {
		verb = "freeze"
	}
	return func(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
		o := args.At(0).Object()
		if o == nil {
			return args.At(0), nil
		}
		ok, err := r.SetIntegrityLevel(o, freeze)
		if !ok && err == nil {
			err = r.TypeErrorf("cannot %s this object", verb)
		}
		return o.Value(), err
	}
}

// objectIsRestricted returns TestIntegrityLevel for the level at which no
// property has any of the given attributes.
func objectIsRestricted(lost vm.Flags) vm.NativeFunc {
	return func(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
		o := args.At(0).Object()
		if o == nil || o.IsRestricted(lost&vm.Writable != 0) {
			return vm.True, nil
		}
		if extensible, err := o.IsExtensible(r); extensible || err != nil {
			return vm.False, err
		}
		keys, err := r.KeptKeys(o)
		for _, k := range keys {
			if err := r.Step(1); err != nil {
				return vm.Undefined, err
			}
			if d, ok, err := o.GetOwnProperty(r, k); err != nil || ok && d.Flags&lost != 0 {
				return vm.False, err
			}
		}
		return vm.True, err
	}
}
