package bridge

import (
	"reflect"

	"github.com/pith/pith/internal/vm"
)

// This file has the functions that are marked Constructor. What one returns stays
// a wrapper, and takes its prototype from new.target.

// basePrototype returns the built-in prototype of what script sees of a t.
func basePrototype(t *Type) *vm.Intrinsic {
	switch t.Kind {
	case KindList:
		return &vm.ArrayPrototype
	case KindKeyedMap:
		return &keyedMapPrototype
	case KindSequence:
		return &sequencePrototype
	case KindChannel:
		return &channelPrototype
	case KindTime:
		return &vm.DatePrototype
	case KindError:
		return &vm.ErrorPrototype
	case KindInstance:
		return &t.class.prototype
	}
	return &vm.ObjectPrototype
}

// defineClass gives a constructor its prototype property and its instanceof.
func (f *function) defineClass() {
	b, self := f.w.class.b, f.w.self
	r := b.r
	b.noteErrorClass(f.signature.Results[0])
	made, _ := f.signature.Results[0].Deref()
	prototype := r.NewObjectWithProto(r.Intrinsic(basePrototype(made)))
	r.Add(prototype, vm.KeyConstructor, self.Value(), vm.Hidden)
	hasInstance := r.NewCallable("[Symbol.hasInstance]", 1, instanceTest{f})
	r.Share(prototype)
	r.Share(hasInstance)
	// What WithMethods allows may change from one rule to the next.
	if b.arena == nil && made.isExotic() && made.Go.Name() != "" {
		b.adoptType(made, prototype)
	}
	// A new function takes any property.
	_ = r.Define(self, vm.KeyPrototype, vm.DataDescriptor(prototype.Value(), 0))
	_ = r.Define(self, vm.SymbolHasInstance.Key(), vm.DataDescriptor(hasInstance.Value(), 0))
}

// isExotic reports whether the wrapper of a t answers the internal methods itself.
func (t *Type) isExotic() bool {
	return t.isWrapped() && t.Kind != KindTime && t.Kind != KindFunc && t.Kind != KindInstance
}

// adoptType puts t's Go methods on prototype, where super finds them. If t has no
// constructor yet, every t that crosses from now on inherits from it.
func (b *Bridge) adoptType(t *Type, prototype *vm.Object) {
	r, writable := b.r, b.classOf(t, 0)
	for _, name := range t.Names(b.host.Methods) {
		if k := r.TextKey(name); t.Field(name) == nil && k != vm.KeyConstructor {
			if method := writable.inherited(k); method != nil {
				r.Add(prototype, k, method.Value(), vm.Hidden)
			}
		}
	}
	for _, c := range [...]*class{writable, b.classOf(t, accessReadOnly)} {
		if c.shape.Proto() == r.Intrinsic(basePrototype(t)) {
			c.shape = r.NewShape(prototype)
		}
	}
}

// instanceTest is a constructor's Symbol.hasInstance, which knows the Go type.
type instanceTest struct{ f *function }

// Trace implements vm.Tracer.
func (t instanceTest) Trace(c *vm.Census) { c.Object(t.f.w.self) }

// Call implements vm.Callable.
func (t instanceTest) Call(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	v, made := args.At(0), t.f.signature.Results[0]
	var given reflect.Type
	if w := wrapperOf(v); w != nil {
		given = reflect.PointerTo(w.class.Go)
	} else if data := vm.PayloadOf[vm.ErrorData](v); data != nil && data.Cause != nil {
		given = reflect.TypeOf(data.Cause)
	}
	if given != nil && this == t.f.w.self.Value() && (!made.isAny && given.AssignableTo(made.Go) || given == reflect.PointerTo(made.Go)) {
		return vm.True, nil
	}
	is, err := r.OrdinaryHasInstance(this, v)
	return vm.Bool(is), err
}

func (f *function) construct(r *vm.Realm, args vm.Args, newTarget *vm.Object) (*vm.Object, error) {
	v, err := f.call(r, vm.Undefined, args)
	o := v.Object()
	if err != nil {
		return nil, err
	} else if o == nil {
		return nil, r.TypeErrorf("the constructor %s returned %s, not an object", f.title(), vm.Describe(v))
	}
	r.AddRoot(o)
	own, err := r.PrototypeFor(f.w.self, &vm.ObjectPrototype)
	if err != nil {
		return nil, err
	}
	proto, err := r.PrototypeFor(newTarget, &vm.ObjectPrototype)
	if err != nil || o.Proto() == proto {
		return o, err
	}
	adopted := false
	if w := wrapperOf(v); w != nil && w.class.isExotic() {
		adopted = w.inherit(own, proto)
	} else if !o.IsExotic() && (o.Proto() == own.Proto() || o.Payload() == nil && r.Is(vm.ObjectOr(o.Proto(), vm.Null), &vm.ObjectPrototype)) {
		adopted, err = o.SetPrototypeOf(r, proto)
	}
	if !adopted && err == nil && newTarget != f.w.self {
		return nil, r.TypeErrorf("a class cannot extend %s, which returned an object that has a class already", f.title())
	}
	return o, err
}

// inherit gives w the prototype proto, which is a constructor's own or that of a
// subclass, and reports whether it could.
func (w *wrapper) inherit(own, proto *vm.Object) bool {
	r, c := w.class.b.r, w.class
	base := r.Intrinsic(basePrototype(c.Type))
	switch {
	case w.self.Shape() != c.shape && w.self.Proto() != base:
		return false
	case proto == own && own.Proto() != base: // the Go function returns an interface, and this is a list, say
		return false
	}
	exotic := w.self.Payload().(vm.Exotic)
	if proto != own {
		exotic = &extended{exotic, w, own}
	}
	shapes, key := constructedShapes.Of(r), constructedShape{c, proto, proto != own}
	if (*shapes)[key] == nil {
		if *shapes == nil {
			*shapes = shapeTable{}
		}
		(*shapes)[key] = r.NewShape(proto)
	}
	return w.self.Reshape((*shapes)[key], exotic)
}

type constructedShape struct {
	class    *class
	proto    *vm.Object
	extended bool
}

// shapeTable is a cache, which a census empties.
type shapeTable map[constructedShape]*vm.Shape

var constructedShapes = vm.NewLocal[shapeTable]()

// Trace implements vm.Tracer.
func (t *shapeTable) Trace(*vm.Census) { *t = nil }

// extended answers for a wrapper that is an instance of a script's subclass. It has
// ordinary properties beside Go's, and its prototypes come before Go's methods.
type extended struct {
	vm.Exotic
	w *wrapper
	// top is the prototype of the Go constructor.
	top *vm.Object
}

// side returns what answers for the own property k.
func (e *extended) side(k vm.Key) interface {
	GetOwnProperty(r *vm.Realm, o *vm.Object, k vm.Key) (vm.Descriptor, bool, error)
	DefineOwnProperty(r *vm.Realm, o *vm.Object, k vm.Key, d vm.Descriptor) (bool, error)
	Delete(r *vm.Realm, o *vm.Object, k vm.Key) (bool, error)
} {
	switch c := e.w.class; {
	case k.IsSymbol():
	case k.IsIndex(), c.Kind == KindMap, c.Kind == KindDynamic, c.Kind == KindList && k == vm.KeyLength, c.Kind == KindStruct && c.fieldFor(k) != nil:
		return e.Exotic
	}
	return vm.Ordinary{}
}

// GetOwnProperty implements vm.Exotic.
func (e *extended) GetOwnProperty(r *vm.Realm, o *vm.Object, k vm.Key) (vm.Descriptor, bool, error) {
	return e.side(k).GetOwnProperty(r, o, k)
}

// DefineOwnProperty implements vm.Exotic.
func (e *extended) DefineOwnProperty(r *vm.Realm, o *vm.Object, k vm.Key, d vm.Descriptor) (bool, error) {
	return e.side(k).DefineOwnProperty(r, o, k, d)
}

// Delete implements vm.Exotic.
func (e *extended) Delete(r *vm.Realm, o *vm.Object, k vm.Key) (bool, error) {
	return e.side(k).Delete(r, o, k)
}

// goHas reports whether k is a property of the Go value.
func (e *extended) goHas(k vm.Key) (has bool, err error) {
	if !k.IsSymbol() {
		_, has, err = e.w.class.container.has(e.w, k)
	}
	return has, err
}

// HasProperty implements vm.Exotic.
func (e *extended) HasProperty(r *vm.Realm, o *vm.Object, k vm.Key) (bool, error) {
	if e.w.class.inherited(k) != nil {
		return true, nil
	}
	return vm.Ordinary{}.HasProperty(r, o, k)
}

// Get implements vm.Exotic.
func (e *extended) Get(r *vm.Realm, o *vm.Object, k vm.Key, receiver vm.Value) (vm.Value, error) {
	if has, err := e.goHas(k); err != nil {
		return vm.Undefined, err
	} else if has {
		return e.Exotic.Get(r, o, k, receiver)
	}
	if method := e.w.class.inherited(k); method != nil {
		if overridden, err := e.overrides(r, o, k); !overridden || err != nil {
			return method.Value(), err
		}
	}
	return vm.Ordinary{}.Get(r, o, k, receiver)
}

// overrides reports whether o, or a prototype below the Go constructor's, has k.
func (e *extended) overrides(r *vm.Realm, o *vm.Object, k vm.Key) (has bool, err error) {
	for ; o != nil && o != e.top && !has && err == nil; o = o.Proto() {
		r.RecordSteps(1)
		has, err = r.HasOwnProperty(o, k)
	}
	return has, err
}

// Set implements vm.Exotic.
func (e *extended) Set(r *vm.Realm, o *vm.Object, k vm.Key, v, receiver vm.Value) (bool, error) {
	if has, err := e.goHas(k); err != nil {
		return false, err
	} else if has {
		return e.Exotic.Set(r, o, k, v, receiver)
	}
	return vm.Ordinary{}.Set(r, o, k, v, receiver)
}

// OwnKeys implements vm.Exotic.
func (e *extended) OwnKeys(r *vm.Realm, o *vm.Object) ([]vm.Key, error) {
	keys, err := e.Exotic.OwnKeys(r, o)
	if err != nil {
		return nil, err
	}
	added, err := vm.Ordinary{}.OwnKeys(r, o)
	return append(keys, added...), err
}

// Cacheable implements vm.Exotic: nothing is.
func (*extended) Cacheable(*vm.Realm, *vm.Object, vm.Key) (vm.Field, bool) { return nil, false }

// withAddedKeys appends the enumerable names that a subclass has given the wrapper o.
func withAddedKeys(keys []vm.Key, o *vm.Object) []vm.Key {
	for i := range o.Shape().Len() {
		if k, flags, ok := o.Shape().Property(i); ok && flags&vm.Enumerable != 0 && !k.IsSymbol() {
			keys = append(keys, k)
		}
	}
	return keys
}
