package intl

import (
	"slices"

	"github.com/pith/pith/ext/intl/internal/locale"
	"github.com/pith/pith/internal/lib/langtag"
	"github.com/pith/pith/internal/vm"
)

// An instance is the payload of an Intl object. The T is immutable, holds nothing of
// a realm, and may be shared by the process.
type instance[T any] struct {
	state *T
	size  int
	// bound is the function that the format or compare getter made.
	bound *vm.Object
}

// Trace implements vm.Tracer.
func (i *instance[T]) Trace(c *vm.Census) {
	c.Add(i.size)
	c.Object(i.bound)
}

// A class is the constructor and the prototype of the objects that hold a T.
type class[T any] struct {
	constructor, prototype vm.Intrinsic
	classSpec[T]
}

// A classSpec is what sets one service apart.
type classSpec[T any] struct {
	name   string
	length int
	// size is about the memory of a T, but for what its extraSize method returns.
	size int
	// callable makes new optional. legacy does too, and lets the constructor be
	// called on an existing object, as in the first edition.
	callable, legacy bool
	// available defaults to locale.IsAvailable.
	available func(name string) bool
	// construct may return nil if the call has failed.
	construct       func(c *call, locales, options vm.Value) *T
	resolvedOptions func(this *T, o record)
}

func (k *class[T]) define(lib *vm.Library, spec classSpec[T], members ...vm.Member) {
	if k.classSpec = spec; k.available == nil {
		k.available = locale.IsAvailable
	}
	constructor := vm.Function{Name: k.name, Length: k.length, Construct: k.new}
	if k.callable || k.legacy {
		constructor.Call = k.call
	}
	resolvedOptions := native("resolvedOptions", 0, func(c *call, this vm.Value, _ vm.Args) vm.Value {
		o := c.newRecord()
		if i := k.unwrap(c, this, "resolvedOptions"); i != nil {
			k.resolvedOptions(i.state, o)
		}
		return o.Value()
	})
	lib.DefineClass(&k.constructor, &k.prototype, vm.Class{
		Function: constructor, Hidden: true,
		Statics: []vm.Member{function("supportedLocalesOf", 1, k.supportedLocalesOf)},
		Members: append(members, resolvedOptions, tag(lib, "Intl."+k.name)),
	})
	lib.Add(&namespace, vm.Link(k.name, &k.constructor))
}

func (k *class[T]) new(r *vm.Realm, args vm.Args, newTarget *vm.Object) (*vm.Object, error) {
	proto, err := r.PrototypeFor(newTarget, &k.prototype)
	if err != nil {
		return nil, err
	}
	c := borrowCall(r)
	state := k.construct(c, args.At(0), args.At(1))
	if _, err := c.giveBack(vm.Undefined); err != nil {
		return nil, err
	}
	o, data := vm.NewWith[instance[T]](r, proto)
	data.state, data.size = state, k.size
	if sized, ok := any(state).(interface{ extraSize() int }); ok {
		data.size += sized.extraSize()
	}
	r.RecordAlloc(data.size)
	return o, nil
}

func (k *class[T]) call(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	o, err := k.new(r, args, r.Intrinsic(&k.constructor))
	if err != nil || !k.legacy {
		return vm.ObjectResult(o, err)
	}
	c := newCall(r)
	if !k.isLegacyReceiver(c, this) {
		return c.Finish(o.Value())
	}
	ok, err := this.Object().DefineOwnProperty(r, c.fallbackKey(), vm.DataDescriptor(o.Value(), 0))
	if c.Check(err); !ok {
		c.TypeErrorf("cannot make an Intl.%s of %s", k.name, vm.Describe(this))
	}
	return c.Finish(this)
}

func (k *class[T]) isLegacyReceiver(c *call, this vm.Value) bool {
	is, err := c.R.OrdinaryHasInstance(c.R.Intrinsic(&k.constructor).Value(), this)
	c.Check(err)
	return is && err == nil
}

// legacyHolder keeps a realm's %Intl%.[[FallbackSymbol]].
var legacyHolder vm.Intrinsic

func defineLegacy(lib *vm.Library) {
	lib.Define(&legacyHolder, vm.Spec{Members: []vm.Member{vm.Computed("symbol", func(r *vm.Realm) vm.Value {
		return r.NewSymbol(r.NewASCII("IntlLegacyConstructedSymbol")).Value()
	})}})
}

func (c *call) fallbackKey() vm.Key {
	v, _ := c.R.Get(c.R.Intrinsic(&legacyHolder), c.R.TextKey("symbol"))
	return v.Symbol().Key()
}

// receiver returns the payload of this, or fails the call and returns nil.
func (k *class[T]) receiver(c *call, this vm.Value, member string) *instance[T] {
	i := vm.PayloadOf[instance[T]](this)
	if i == nil {
		c.TypeErrorf("Intl.%s.prototype.%s cannot be called on %s", k.name, member, vm.Describe(this))
	}
	return i
}

// unwrap is receiver for the members that the first edition had.
func (k *class[T]) unwrap(c *call, this vm.Value, member string) *instance[T] {
	if k.legacy && vm.PayloadOf[instance[T]](this) == nil && k.isLegacyReceiver(c, this) {
		inner, err := c.R.GetV(this, c.fallbackKey())
		if c.Err = err; err == nil && !inner.IsUndefined() {
			this = inner
		}
	}
	return k.receiver(c, this, member)
}

func (k *class[T]) supportedLocalesOf(c *call, args vm.Args) vm.Value {
	requested := c.locales(args.At(0))
	c.LocaleMatcher(c.CoerceOptions(args.At(1)))
	return c.newTagList(slices.DeleteFunc(requested, func(t *langtag.Tag) bool {
		return !c.Step(callSteps) || locale.Match(t.ID, k.available) == ""
	}))
}

// method is a method of the class's instances.
func (k *class[T]) method(name string, length int, body func(c *call, this *T, args vm.Args) vm.Value) vm.Member {
	return native(name, length, func(c *call, this vm.Value, args vm.Args) vm.Value {
		if i := k.receiver(c, this, name); i != nil {
			return body(c, i.state, args)
		}
		return vm.Undefined
	})
}

// boundMethod is a getter, such as format, of a function that needs no receiver.
func (k *class[T]) boundMethod(name string, length int, body func(c *call, this *T, args vm.Args) vm.Value) vm.Member {
	first := nativeFunc(func(c *call, this vm.Value, _ vm.Args) vm.Value {
		i := k.unwrap(c, this, name)
		if i == nil {
			return vm.Undefined
		}
		if i.bound == nil {
			i.bound = c.R.NewCallable("", length, &boundFunction[T]{i.state, i.size, body})
		}
		return i.bound.Value()
	})
	return vm.Getter(name, func(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
		if i := vm.PayloadOf[instance[T]](this); i != nil && i.bound != nil {
			return i.bound.Value(), nil
		}
		return first(r, this, args)
	})
}

// A boundFunction is the payload of what boundMethod gives.
type boundFunction[T any] struct {
	state *T
	size  int
	body  func(c *call, this *T, args vm.Args) vm.Value // one for the process
}

// Trace implements vm.Tracer.
func (f *boundFunction[T]) Trace(c *vm.Census) { c.Add(f.size) }

// Call implements vm.Callable.
func (f *boundFunction[T]) Call(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	c := borrowCall(r)
	return c.giveBack(f.body(c, f.state, args))
}

//go:noinline
func nativeFunc(body func(c *call, this vm.Value, args vm.Args) vm.Value) vm.NativeFunc {
	return func(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
		c := borrowCall(r)
		return c.giveBack(body(c, this, args))
	}
}

// native is a method of any receiver.
func native(name string, length int, body func(c *call, this vm.Value, args vm.Args) vm.Value) vm.Member {
	return vm.Method(name, length, nativeFunc(body))
}

// function is a method that ignores its receiver.
func function(name string, length int, body func(c *call, args vm.Args) vm.Value) vm.Member {
	return native(name, length, func(c *call, _ vm.Value, args vm.Args) vm.Value { return body(c, args) })
}
