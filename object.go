package pith

import (
	"context"
	"errors"
	"iter"

	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/vm"
)

// Object is a JavaScript object. Its methods do what strict-mode script would,
// so they may run a getter, a setter or a proxy's trap, and a change that the
// object refuses is an error. They are errors on a nil *Object too, so that
// v.Object().Get(name) is safe whatever v is.
//
// Two pointers may stand for one object: compare with [Value.StrictEquals].
type Object struct {
	h host.Handle
}

var errNotObject = errors.New("pith: the value is not an object")

// NewObject returns an empty object, as {} would.
func (rt *Runtime) NewObject() *Object { return rt.object(rt.host.Realm.NewObject()) }

// Value returns o as a Value. A nil *Object gives null.
func (o *Object) Value() Value {
	if o == nil {
		return Value{h: host.Handle{Raw: vm.Null}}
	}
	return Value{h: o.h}
}

// String shows o as [Value.String] does.
func (o *Object) String() string { return o.Value().String() }

// MarshalJSON returns o as [Value.MarshalJSON] does.
func (o *Object) MarshalJSON() ([]byte, error) { return o.Value().MarshalJSON() }

// access runs f, which takes no context, as an entry.
func (o *Object) access(f func(r *vm.Realm, o *vm.Object) (vm.Value, error)) (Value, error) {
	if o == nil || o.h.Host == nil {
		return Value{}, errNotObject
	}
	return convert(o.h.Host, func() (vm.Value, error) { return f(o.h.Host.Realm, o.h.Raw.Object()) })
}

// change is access for an operation that has no result.
func (o *Object) change(f func(r *vm.Realm, o *vm.Object) error) error {
	_, err := o.access(func(r *vm.Realm, o *vm.Object) (vm.Value, error) { return vm.Undefined, f(r, o) })
	return err
}

// Get returns o[name], which is undefined if there is no such property. An
// array's elements have the names "0", "1" and so on.
func (o *Object) Get(name string) (Value, error) {
	return o.access(func(r *vm.Realm, o *vm.Object) (vm.Value, error) { return r.Get(o, r.TextKey(name)) })
}

// Set assigns v, which crosses as by [Runtime.ValueOf], to o[name].
func (o *Object) Set(name string, v any) error {
	return o.change(func(r *vm.Realm, o *vm.Object) error {
		value, err := toScriptNamed(host.Of(r), name, v)
		if err != nil {
			return err
		}
		return r.Set(o, r.TextKey(name), value)
	})
}

// Has reports whether o has or inherits the property, as the in operator does.
func (o *Object) Has(name string) (bool, error) {
	has, err := o.access(func(r *vm.Realm, o *vm.Object) (vm.Value, error) {
		has, err := o.HasProperty(r, r.TextKey(name))
		return vm.Bool(has), err
	})
	return has.Bool(), err
}

// Delete removes o's own property, if it has it.
func (o *Object) Delete(name string) error {
	return o.change(func(r *vm.Realm, o *vm.Object) error { return r.Delete(o, r.TextKey(name)) })
}

// Keys returns what Object.keys would: the names of o's own enumerable properties.
func (o *Object) Keys() ([]string, error) {
	var names []string
	err := o.change(func(r *vm.Realm, o *vm.Object) error {
		keys, err := r.EnumerableKeys(o)
		names = make([]string, len(keys))
		for i, k := range keys {
			names[i] = k.String()
		}
		return err
	})
	return resultOf(names, err)
}

// Invoke calls o[method] with o as this.
func (o *Object) Invoke(ctx context.Context, method string, args ...any) (Value, error) {
	return o.apply(ctx, args, func(r *vm.Realm, list []vm.Value) (vm.Value, error) {
		return r.Invoke(o.h.Raw, r.TextKey(method), list...)
	})
}

// New calls o as a constructor, as the new operator does.
func (o *Object) New(ctx context.Context, args ...any) (*Object, error) {
	made, err := o.apply(ctx, args, func(r *vm.Realm, list []vm.Value) (vm.Value, error) {
		made, err := r.Construct(o.h.Raw, nil, list...)
		return vm.ObjectOr(made, vm.Undefined), err
	})
	return made.Object(), err
}

func (o *Object) apply(ctx context.Context, args []any, f func(r *vm.Realm, list []vm.Value) (vm.Value, error)) (Value, error) {
	if o == nil || o.h.Host == nil {
		return Value{}, errNotObject
	}
	h := o.h.Host
	return enter(ctx, h, func() (vm.Value, error) {
		var room [usualArguments]vm.Value
		list, err := arguments(h, &room, args)
		if err != nil {
			return vm.Undefined, err
		}
		return f(h.Realm, list)
	})
}

// Values iterates over o as a for-of loop would, and closes the iterator if the
// loop ends early. An error is yielded once, last. Each step is an entry of its
// own: to put the whole loop under one budget, run it in [Runtime.Do].
func (o *Object) Values(ctx context.Context) iter.Seq2[Value, error] {
	return func(yield func(Value, error) bool) {
		if o == nil || o.h.Host == nil {
			yield(Value{}, errNotObject)
			return
		}
		for v, err := range o.h.Host.Iterate(ctx, o.h.Raw) {
			if !yield(Value{h: v}, err) {
				return
			}
		}
	}
}
