package bridge

import (
	"time"

	"github.com/pith/pith/internal/vm"
)

// wrapper is the payload of an object that stands for a Go value.
type wrapper struct {
	vm.Ordinary
	class *class
	self  *vm.Object
	// p is where the value is. With a home, it is right only after sync.
	p        address
	home     *home
	children *children
	// holding is nil if the value is all the host's.
	holding *holding
	// parking keeps w in its table, if the last census did not reach it.
	parking *parking
	// inline is room for a slice, or a reference, that is passed by value. In a
	// shared wrapper its data is the identity.
	inline sliceHeader

	// shared says that Go code may hold p, or the reference there.
	shared bool
	// fixed says that the value is a copy which Go will not look at again, so
	// that a slice must keep its length and a nil map stay nil.
	fixed bool
	// borrowed says that a slice's header is script's own, and its elements are Go's:
	// they may be written, but not moved or added to.
	borrowed bool
	// As accessBoxed and accessPointedTo.
	boxed, pointedTo bool
	// born is the bridge's clock when the wrapper was made.
	born uint32
}

// container is the own properties of one kind of wrapper. It never gets a
// symbol, and only a writable wrapper is asked to change.
type container interface {
	get(w *wrapper, k vm.Key) (v vm.Value, ok bool, err error)
	has(w *wrapper, k vm.Key) (flags vm.Flags, ok bool, err error)
	set(w *wrapper, k vm.Key, v vm.Value) error
	remove(w *wrapper, k vm.Key) error
	keys(w *wrapper) ([]vm.Key, error)
}

const wrapperSize = 160

func (c *class) initWrapper(x *vm.ExoticObject[wrapper]) *wrapper {
	w := &x.Data
	w.class, w.born = c, c.b.clock
	if c.Kind == KindList {
		w.self = vm.InitExotic(at[vm.ExoticObject[list]](addressOf(x)), c.shape) // a list is only its wrapper
	} else {
		w.self = vm.InitExotic(x, c.shape)
	}
	return w
}

func (c *class) newWrapper(p address) *wrapper {
	c.b.r.RecordAlloc(wrapperSize)
	if c.Kind == KindTime {
		return c.newDate(p)
	}
	if c.Kind == KindInstance {
		return c.newInstance(p)
	}
	w := c.initWrapper(new(vm.ExoticObject[wrapper]))
	w.p = p
	return w
}

// newCopy returns a wrapper that owns a copy of the value at p.
func (c *class) newCopy(p address) *wrapper {
	w := c.newWrapper(p)
	w.takeCopy()
	return w
}

// takeCopy moves w to memory of its own.
func (w *wrapper) takeCopy() {
	switch c := w.class; {
	case c.isSlice:
		w.inline = *at[sliceHeader](w.p)
		w.p = addressOf(&w.inline)
	case c.Kind == KindTime:
		w.p = addressOf(new(*at[time.Time](w.p)))
	default:
		c.b.r.RecordAlloc(int(c.size))
		c.b.r.RecordSteps(int(c.size) / vm.BytesPerStep)
		w.p = c.clone(w.p)
	}
}

// wrapperOf returns the wrapper behind v, or nil.
func wrapperOf(v vm.Value) *wrapper {
	o := v.Object()
	if o == nil {
		return nil
	}
	switch data := o.Payload().(type) {
	case *wrapper:
		return data
	case *list:
		return &data.wrapper
	case *instance:
		return &data.w
	case *function:
		if data.method == nil {
			return &data.w
		}
	case *vm.Date:
		if d, ok := data.Host.(*date); ok {
			return &d.w
		}
	}
	return nil
}

// payloadOf is wrapperOf for an exotic object that is known to have one.
func payloadOf(o *vm.Object) *wrapper {
	if w, ok := o.Payload().(*wrapper); ok {
		return w
	}
	return &o.Payload().(*list).wrapper
}

// mode is the access to what w contains.
func (w *wrapper) mode() access {
	if w.boxed && !w.class.isSlice {
		return accessReadOnly | accessBoxed
	}
	return w.class.mode()
}

// Trace implements vm.Tracer.
func (w *wrapper) Trace(c *vm.Census) {
	if w.home != nil {
		c.Add(homeSize)
		w.home.trace(c)
		w.home.copiedTo.trace(c)
	}
	if !w.shared && (!w.attached() || w.home.buffered) {
		c.Add(int(w.class.size))
	}
	if w.children != nil {
		w.children.trace(w.class.b, c)
	}
	if w.shared || w.home != nil {
		c.Add(referenceSize)
	}
	w.traceHeld(c)
}

// TypeName implements vm.HostValue.
func (w *wrapper) TypeName() string {
	if c := w.class; c.reflector != nil {
		return c.reflector.Name(c.pointer(w.p))
	}
	return w.class.Go.String()
}

func (w *wrapper) typeErrorf(format string, args ...any) error {
	return w.class.b.r.TypeErrorf(format, args...)
}

// GetOwnProperty implements vm.Exotic.
func (w *wrapper) GetOwnProperty(_ *vm.Realm, _ *vm.Object, k vm.Key) (vm.Descriptor, bool, error) {
	if k.IsSymbol() {
		return vm.Descriptor{}, false, nil
	}
	c := w.class
	v, ok, err := c.container.get(w, k)
	if c.Kind == KindDynamic {
		return vm.DataDescriptor(v, w.restrict(vm.Plain)), ok, err
	}
	// A value that cannot cross must not stop script from listing the keys.
	if err != nil && vm.AsThrow(err) == nil {
		return vm.Descriptor{}, false, err
	}
	flags, ok, err := c.container.has(w, k)
	return vm.DataDescriptor(v, w.restrict(flags)), ok, err
}

func (w *wrapper) restrict(flags vm.Flags) vm.Flags {
	if w.class.readOnly && flags&vm.Configurable != 0 {
		return flags &^ vm.Writable
	}
	return flags
}

// HasProperty implements vm.Exotic.
func (w *wrapper) HasProperty(r *vm.Realm, o *vm.Object, k vm.Key) (bool, error) {
	if !k.IsSymbol() {
		if _, ok, err := w.class.container.has(w, k); ok || err != nil {
			return ok, err
		}
	}
	if w.class.inherited(k) != nil {
		return true, nil
	}
	return o.Proto().HasProperty(r, k)
}

// Get implements vm.Exotic.
func (w *wrapper) Get(r *vm.Realm, o *vm.Object, k vm.Key, receiver vm.Value) (vm.Value, error) {
	if !k.IsSymbol() {
		if v, ok, err := w.class.container.get(w, k); ok || err != nil {
			return v, err
		}
	}
	if f := w.class.inherited(k); f != nil {
		return f.Value(), nil
	}
	if w.class.reflector != nil {
		if err := w.refuseMissing(k); err != nil {
			return vm.Undefined, err
		}
	}
	return o.Proto().Get(r, k, receiver)
}

// inherited returns the Go method or the conversion that k names, or nil. They
// behave as if they were on a prototype before the real one.
func (c *class) inherited(k vm.Key) *vm.Object {
	r := c.b.r
	if name := k.Name(); name != nil && name.Len() <= maxNameLength {
		if m := c.Method(name.String()); m != nil && !c.hasBuiltIn(k) && m.Allowed(c.b.host.Methods) {
			return c.methodObject(m)
		}
	}
	switch {
	case c.conversion == convertNone:
	case k == vm.SymbolToPrimitive.Key():
		return r.Intrinsic(&toPrimitiveFunction)
	case k == vm.KeyToString:
		return r.Intrinsic(&toStringFunction)
	}
	return nil
}

// maxNameLength spares hashing a key that no field or method could have.
const maxNameLength = 1 << 10

// hasBuiltIn reports whether k names a method of the Array or Map that c's
// wrappers pose as.
func (c *class) hasBuiltIn(k vm.Key) bool {
	proto := &vm.ArrayPrototype
	if c.Kind == KindKeyedMap {
		proto = &keyedMapPrototype
	} else if c.Kind != KindList {
		return false
	}
	has, _ := c.b.r.HasOwnProperty(c.b.r.Intrinsic(proto), k) // an ordinary object cannot fail
	return has
}

// Set implements vm.Exotic. It throws rather than refuses, so that sloppy code
// loses no write either.
func (w *wrapper) Set(r *vm.Realm, o *vm.Object, k vm.Key, v, receiver vm.Value) (bool, error) {
	if receiver != o.Value() && (!w.class.readOnly || !receiver.IsObject() || !receiver.Object().IsExotic()) {
		return w.Ordinary.Set(r, o, k, v, receiver)
	}
	return true, w.set(k, v)
}

func (w *wrapper) set(k vm.Key, v vm.Value) error {
	switch {
	case w.class.readOnly:
		return w.typeErrorf("cannot set %s: this %s is read-only", k.Quote(), w.class.Go)
	case k.IsSymbol():
		return w.typeErrorf("cannot set %s on %s", k.Quote(), w.class.Go)
	}
	return w.class.container.set(w, k, v)
}

// DefineOwnProperty implements vm.Exotic.
func (w *wrapper) DefineOwnProperty(_ *vm.Realm, _ *vm.Object, k vm.Key, d vm.Descriptor) (bool, error) {
	if d.IsAccessor() || d.Denies(vm.Plain) || d.Has&vm.HasValue == 0 {
		return false, w.typeErrorf("cannot define %s: %s holds only plain values", k.Quote(), w.class.Go)
	}
	return true, w.set(k, d.Value)
}

// Delete implements vm.Exotic.
func (w *wrapper) Delete(_ *vm.Realm, _ *vm.Object, k vm.Key) (bool, error) {
	switch {
	case w.class.readOnly:
		return false, w.typeErrorf("cannot delete %s: this %s is read-only", k.Quote(), w.class.Go)
	case k.IsSymbol():
		return true, nil
	}
	return true, w.class.container.remove(w, k)
}

// OwnKeys implements vm.Exotic.
func (w *wrapper) OwnKeys(*vm.Realm, *vm.Object) ([]vm.Key, error) { return w.class.container.keys(w) }

// SetPrototypeOf implements vm.Exotic.
func (w *wrapper) SetPrototypeOf(_ *vm.Realm, o, proto *vm.Object) (bool, error) {
	return proto == o.Proto(), nil
}

// PreventExtensions implements vm.Exotic.
func (w *wrapper) PreventExtensions(*vm.Realm, *vm.Object) (bool, error) {
	return false, w.typeErrorf("cannot freeze or seal %s, which Go code may still change", w.class.Go)
}

// Cacheable implements vm.Exotic. No key is ordinary, or a cache would add it
// to the object's shape instead of to the Go value.
func (w *wrapper) Cacheable(_ *vm.Realm, _ *vm.Object, k vm.Key) (vm.Field, bool) {
	c := w.class
	if name := k.Name(); name != nil {
		switch c.Kind {
		case KindStruct:
			if f := c.fieldFor(k); f != nil {
				return f, false
			}
			if c.members().inlinedMap != nil {
				return nil, false
			}
		case KindKeyedMap:
			if c.hasNamedEntries() && !c.hasBuiltIn(k) {
				return nil, false
			}
		case KindMap:
			if c.quickKeys && name.Len() <= maxNameLength {
				return &namedEntry{name.String(), inheritedProperty{k, c.inherited(k)}}, false
			}
			return nil, false
		case KindDynamic:
			return nil, false
		case KindList:
			if k == vm.KeyLength {
				return listLength{}, false
			}
		}
	}
	return &inheritedProperty{k, c.inherited(k)}, false
}

// inheritedProperty is the cached form of a key that a wrapper does not own.
type inheritedProperty struct {
	key    vm.Key
	method *vm.Object
}

// Load implements vm.Field.
func (p *inheritedProperty) Load(r *vm.Realm, o *vm.Object) (vm.Value, error) {
	if p.method != nil {
		return p.method.Value(), nil
	}
	return o.Proto().Get(r, p.key, o.Value())
}

// Store implements vm.Field.
func (p *inheritedProperty) Store(_ *vm.Realm, o *vm.Object, v vm.Value) error {
	return payloadOf(o).set(p.key, v)
}

// opaque is the container of a wrapper that has no properties.
type opaque struct{}

func (opaque) get(*wrapper, vm.Key) (vm.Value, bool, error) { return vm.Undefined, false, nil }
func (opaque) has(*wrapper, vm.Key) (vm.Flags, bool, error) { return 0, false, nil }
func (opaque) remove(*wrapper, vm.Key) error                { return nil }
func (opaque) keys(*wrapper) ([]vm.Key, error)              { return nil, nil }

func (opaque) set(w *wrapper, k vm.Key, _ vm.Value) error {
	return w.typeErrorf("cannot set %s on %s", k.Quote(), w.class.Go)
}
