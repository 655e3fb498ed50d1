package pith

import (
	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/vm"
)

// Property describes a property for [Object.Define]. It is an accessor if Get or
// Set is given, and otherwise holds Value. As with Object.defineProperty, what
// is not asked for is not allowed.
type Property struct {
	// Value crosses as by [Runtime.ValueOf].
	Value any
	// Get and Set are Go or script functions. One that takes a [*Call] finds
	// the object in its This.
	Get, Set any
	// Writable lets script assign to a property that holds a Value.
	Writable bool
	// Enumerable shows the property to for-in, Object.keys and JSON.
	Enumerable bool
	// Configurable lets script delete or redefine the property.
	Configurable bool
}

// Define creates or replaces o's own property, without calling a setter. The key
// is as for [Object.GetKey].
func (o *Object) Define(key any, p Property) error {
	return o.change(func(r *vm.Realm, o *vm.Object) error {
		k, err := propertyKey(r, key)
		if err != nil {
			return err
		}
		d, err := p.descriptor(r, k)
		if err != nil {
			return err
		}
		return r.Define(o, k, d)
	})
}

func (p *Property) descriptor(r *vm.Realm, k vm.Key) (d vm.Descriptor, err error) {
	var flags vm.Flags
	for flag, set := range [...]bool{vm.Writable: p.Writable, vm.Enumerable: p.Enumerable, vm.Configurable: p.Configurable} {
		if set {
			flags |= vm.Flags(flag)
		}
	}
	if p.Get == nil && p.Set == nil {
		v, err := toScriptNamed(host.Of(r), k.String(), p.Value)
		return vm.DataDescriptor(v, flags), err
	}
	if p.Value != nil || p.Writable {
		return d, r.TypeErrorf("property %s cannot have Get or Set together with Value or Writable", k.Quote())
	}
	var functions [2]*vm.Object
	for i, f := range [...]any{p.Get, p.Set} {
		v, err := toScriptNamed(host.Of(r), k.String(), f)
		if err != nil {
			return d, err
		}
		if !v.IsNullish() && !v.IsCallable() {
			return d, r.TypeErrorf("the Get and Set of property %s must be functions, not %s", k.Quote(), vm.Describe(v))
		}
		functions[i] = v.Object()
	}
	return vm.AccessorDescriptor(functions[0], functions[1], flags), nil
}

func propertyKey(r *vm.Realm, key any) (vm.Key, error) {
	v, err := toScript(host.Of(r), key)
	if err != nil {
		return vm.Key{}, err
	}
	if !v.IsString() && !v.IsNumber() && !v.IsSymbol() {
		return vm.Key{}, r.TypeErrorf("a property key must be a string, a number or a symbol, not %s", vm.Describe(v))
	}
	return r.ToKey(v)
}

// GetKey is [Object.Get] for any key: a string, an index, or a Value that is a
// symbol. A well-known symbol is the result of Eval("Symbol.iterator") or the like.
func (o *Object) GetKey(key any) (Value, error) {
	return o.access(func(r *vm.Realm, o *vm.Object) (vm.Value, error) {
		k, err := propertyKey(r, key)
		if err != nil {
			return vm.Undefined, err
		}
		return r.Get(o, k)
	})
}

// SetKey is [Object.Set] for any key, as in [Object.GetKey].
func (o *Object) SetKey(key, v any) error {
	return o.change(func(r *vm.Realm, o *vm.Object) error {
		k, err := propertyKey(r, key)
		if err != nil {
			return err
		}
		value, err := toScript(host.Of(r), v)
		if err != nil {
			return err
		}
		return r.Set(o, k, value)
	})
}

// Prototype returns o's prototype, or nil if it has none.
func (o *Object) Prototype() (*Object, error) {
	proto, err := o.access(func(r *vm.Realm, o *vm.Object) (vm.Value, error) {
		proto, err := o.GetPrototypeOf(r)
		return vm.ObjectOr(proto, vm.Null), err
	})
	return proto.Object(), err
}

// SetPrototype makes proto, which may be nil, the prototype of o.
func (o *Object) SetPrototype(proto *Object) error {
	return o.change(func(r *vm.Realm, o *vm.Object) error {
		v, err := host.Of(r).Take(proto.Value().h)
		if err != nil {
			return err
		}
		ok, err := o.SetPrototypeOf(r, v.Object())
		if !ok && err == nil {
			return r.TypeErrorf("cannot set the prototype: the object does not allow it, or it would make a cycle")
		}
		return err
	})
}

// Freeze does what Object.freeze does. The objects that o holds can still change.
func (o *Object) Freeze() error {
	return o.change(func(r *vm.Realm, o *vm.Object) error {
		ok, err := r.SetIntegrityLevel(o, true)
		if !ok && err == nil {
			return r.TypeErrorf("cannot freeze the object")
		}
		return err
	})
}
