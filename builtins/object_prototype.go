package builtins

import "github.com/pith/pith/internal/vm"

// objectThisAndKey converts the first argument and then this.
func objectThisAndKey(r *vm.Realm, this vm.Value, args vm.Args) (*vm.Object, vm.Key, error) {
	k, err := r.ToKey(args.At(0))
	if err != nil {
		return nil, k, err
	}
	o, err := r.ToObject(this)
	return o, k, err
}

func objectHasOwnProperty(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	o, k, err := objectThisAndKey(r, this, args)
	if err != nil {
		return vm.Undefined, err
	}
	return objectBoolResult(r.HasOwnProperty(o, k))
}

func objectPropertyIsEnumerable(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	o, k, err := objectThisAndKey(r, this, args)
	if err != nil {
		return vm.Undefined, err
	}
	return objectBoolResult(r.IsEnumerable(o, k))
}

func objectIsPrototypeOf(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	heir := args.At(0).Object()
	if heir == nil {
		return vm.False, nil
	}
	o, err := r.ToObject(this)
	if err != nil {
		return vm.Undefined, err
	}
	return objectBoolResult(r.Inherits(heir, o))
}

func objectToLocaleString(r *vm.Realm, this vm.Value, _ vm.Args) (vm.Value, error) {
	return r.Invoke(this, vm.KeyToString)
}

func objectValueOf(r *vm.Realm, this vm.Value, _ vm.Args) (vm.Value, error) {
	return vm.ObjectResult(r.ToObject(this))
}

var (
	objectTagSite = vm.NewSite(vm.SymbolToStringTag.Key())

	objectTagOfKind = [...]*vm.String{
		vm.KindUndefined: vm.StaticString("[object Undefined]"),
		vm.KindNull:      vm.StaticString("[object Null]"),
		vm.KindBoolean:   vm.StaticString("[object Boolean]"),
		vm.KindNumber:    vm.StaticString("[object Number]"),
		vm.KindString:    vm.StaticString("[object String]"),
		vm.KindBigInt:    objectTagObject,
		vm.KindSymbol:    objectTagObject,
	}
	objectTagArguments = vm.StaticString("[object Arguments]")
	objectTagArray     = vm.StaticString("[object Array]")
	objectTagDate      = vm.StaticString("[object Date]")
	objectTagError     = vm.StaticString("[object Error]")
	objectTagFunction  = vm.StaticString("[object Function]")
	objectTagObject    = vm.StaticString("[object Object]")
	objectTagRegExp    = vm.StaticString("[object RegExp]")
)

func objectToString(r *vm.Realm, this vm.Value, _ vm.Args) (vm.Value, error) {
	if this.IsNullish() {
		return objectTagOfKind[this.Kind()].Value(), nil
	}
	if !this.IsObject() && objectLacksTag(r, this) {
		return objectTagOfKind[this.Kind()].Value(), nil
	}
	o, err := r.ToObject(this)
	if err != nil {
		return vm.Undefined, err
	}
	isArray, err := r.IsArray(o.Value())
	if err != nil {
		return vm.Undefined, err
	}
	tag, err := objectTagSite.Get(r, o.Value())
	switch {
	case err != nil:
		return vm.Undefined, err
	case tag.IsString():
		b := r.NewBuilder()
		b.WriteASCII("[object ")
		b.WriteString(tag.Str())
		b.WriteASCII("]")
		return b.Value()
	case isArray:
		return objectTagArray.Value(), nil
	}
	return objectBuiltinTag(o).Value(), nil
}

// objectLacksTag reports whether it is plain, without wrapping the primitive v, that it has no Symbol.toStringTag.
func objectLacksTag(r *vm.Realm, v vm.Value) bool {
	tag, ok := objectTagSite.Peek(r, r.PrimitivePrototype(v))
	return ok && !tag.IsString()
}

// objectBuiltinTag returns what toString gives for o, no array, if it has no tag.
func objectBuiltinTag(o *vm.Object) *vm.String {
	switch {
	case o.IsArguments():
		return objectTagArguments
	case o.IsCallable():
		return objectTagFunction
	}
	switch data := o.Payload().(type) {
	case *vm.ErrorData:
		return objectTagError
	case *vm.Boxed:
		return objectTagOfKind[data.Primitive.Kind()]
	case *vm.Date:
		return objectTagDate
	case *vm.RegExp:
		return objectTagRegExp
	}
	return objectTagObject
}

func objectGetProto(r *vm.Realm, this vm.Value, _ vm.Args) (vm.Value, error) {
	o, err := r.ToObject(this)
	if err != nil {
		return vm.Undefined, err
	}
	proto, err := o.GetPrototypeOf(r)
	return vm.ObjectOr(proto, vm.Null), err
}

func objectSetProto(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	if this.IsNullish() {
		return vm.Undefined, incompatible(r, this, "set Object.prototype.__proto__")
	}
	proto := args.At(0)
	if !this.IsObject() || !proto.IsObject() && !proto.IsNull() {
		return vm.Undefined, nil
	}
	return vm.Undefined, objectChangePrototype(r, this.Object(), proto.Object())
}

// objectDefineAccessor returns __defineGetter__ or __defineSetter__.
func objectDefineAccessor(half vm.Fields) vm.NativeFunc {
	return func(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
		o, err := r.ToObject(this)
		if err != nil {
			return vm.Undefined, err
		}
		if err := requireCallable(r, args.At(1)); err != nil {
			return vm.Undefined, err
		}
		k, err := r.ToKey(args[0])
		if err != nil {
			return vm.Undefined, err
		}
		d := vm.Descriptor{Flags: vm.Enumerable | vm.Configurable, Has: half | vm.HasEnumerable | vm.HasConfigurable}
		if half == vm.HasGet {
			d.Get = args[1].Object()
		} else {
			d.Set = args[1].Object()
		}
		return vm.Undefined, r.Define(o, k, d)
	}
}

// objectLookupAccessor returns __lookupGetter__ or __lookupSetter__.
func objectLookupAccessor(half vm.Fields) vm.NativeFunc {
	return func(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
		o, k, err := objectAndKey(r, vm.Args{this, args.At(0)})
		for o != nil && err == nil {
			if err := r.Step(1); err != nil {
				return vm.Undefined, err
			}
			switch d, ok, err := o.GetOwnProperty(r, k); {
			case err != nil:
				return vm.Undefined, err
			case ok && half == vm.HasGet:
				return vm.ObjectOr(d.Get, vm.Undefined), nil
			case ok:
				return vm.ObjectOr(d.Set, vm.Undefined), nil
			}
			o, err = o.GetPrototypeOf(r)
		}
		return vm.Undefined, err
	}
}
