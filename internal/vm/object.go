package vm

// NewObject returns an empty plain object.
func (r *Realm) NewObject() *Object { return r.allocObject(r.plainShape, 4) }

// NewObjectWithProto returns an empty object; proto may be nil.
func (r *Realm) NewObjectWithProto(proto *Object) *Object {
	return r.allocObject(r.ShapeFor(proto), 2)
}

// NewShaped returns an object with one value for each slot of the shared shape s.
func (r *Realm) NewShaped(s *Shape, values []Value) *Object {
	o := r.allocObject(s, len(s.props))
	copyValues(o.slots.span(len(s.props)), values)
	return o
}

// NewWith returns an object and its payload, a zero T, in one allocation.
func NewWith[T any, P interface {
	*T
	Tracer
}](r *Realm, proto *Object) (*Object, *T) {
	x := new(struct {
		payloadObject
		data T
	})
	r.RecordAlloc(sizeOf(x))
	x.shape, x.flags, x.payload = r.ShapeFor(proto), flagPayload, P(&x.data)
	return &x.Object, &x.data
}

// PayloadOf returns v's payload, or nil unless v is an object whose payload is a *T.
func PayloadOf[T any](v Value) *T {
	if v.n != tagObject {
		return nil
	}
	data, _ := any(v.object().Payload()).(*T)
	return data
}

// IsCallable reports whether o is a function.
func (o *Object) IsCallable() bool { return o.flags&flagCallable != 0 }

// IsConstructor reports whether o can be used with new.
func (o *Object) IsConstructor() bool { return o.flags&flagConstructor != 0 }

// IsRealArray reports whether o is an Array, and not a proxy or Go slice that
// counts as one.
func (o *Object) IsRealArray() bool { return o.flags&flagArray != 0 }

// IsArguments reports whether o is an arguments object.
func (o *Object) IsArguments() bool { return o.flags&flagArguments != 0 }

// IsExotic reports whether o answers the internal methods itself.
func (o *Object) IsExotic() bool { return o.flags&flagExotic != 0 }

// Proto returns the prototype in o's shape, without asking an exotic object.
func (o *Object) Proto() *Object { return o.shape.proto }

// Shape returns o's shape, for noticing that it changed.
func (o *Object) Shape() *Shape { return o.shape }

// SimpleShape returns o's shape if that describes all of o's own properties
// and will not change: o is ordinary, has no elements and is no dictionary.
// Otherwise it returns nil.
func (r *Realm) SimpleShape(o *Object) *Shape {
	if o.isStub() { // or a copy would take the slow way, and other steps than its original
		r.copying.wakeStub(o)
	}
	if o.flags&(flagExotic|flagArray|flagSparse|flagUnbuilt|flagLocked) != 0 || o.count != 0 || o.shape.dictionary {
		return nil
	}
	return o.shape
}

// Slot returns the value of the data property in o's i'th slot.
func (r *Realm) Slot(o *Object, i int) Value { return r.slotValue(o, i) }

// SetSlot replaces the value of the data property in o's i'th slot. The caller
// has checked that it may.
func (o *Object) SetSlot(i int, v Value) { o.slots.span(o.slotCapacity())[i] = v }

// Add gives o, a new object that script has not seen, a data property that it lacks.
func (r *Realm) Add(o *Object, k Key, v Value, flags Flags) {
	if k.IsIndex() {
		r.putSparse(o, k.index, element{v, flags})
		return
	}
	r.addSlot(o, property{k.name, flags}, v, maxSharedProps)
}

// GetPrivate returns the value that o holds under a private name.
func (o *Object) GetPrivate(name *Symbol) (v Value, ok bool) {
	if i := o.shape.find(&name.name); i >= 0 {
		return *o.slot(i), true
	}
	return Undefined, false
}

// SetPrivate stores v in o under a private name, even if o is frozen or exotic.
func (r *Realm) SetPrivate(o *Object, name *Symbol, v Value) {
	if i := o.shape.find(&name.name); i >= 0 {
		*o.slot(i) = v
		return
	}
	r.addSlot(o, property{&name.name, Writable}, v, maxSharedProps)
}

// DeletePrivate removes what SetPrivate stored, and reports whether it was there.
func (r *Realm) DeletePrivate(o *Object, name *Symbol) bool {
	i := o.shape.find(&name.name)
	if i >= 0 {
		r.removeSlot(o, i)
	}
	return i >= 0
}
