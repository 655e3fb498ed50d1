package vm

// Exotic is the payload of an object that answers the internal methods itself.
// Embed [Ordinary] for the usual answers. An implementation that forwards to
// another object brackets that with [Realm.Enter] and [Realm.Leave].
type Exotic interface {
	Tracer
	GetPrototypeOf(r *Realm, o *Object) (*Object, error)
	SetPrototypeOf(r *Realm, o, proto *Object) (bool, error)
	IsExtensible(r *Realm, o *Object) (bool, error)
	PreventExtensions(r *Realm, o *Object) (bool, error)
	GetOwnProperty(r *Realm, o *Object, k Key) (Descriptor, bool, error)
	DefineOwnProperty(r *Realm, o *Object, k Key, d Descriptor) (bool, error)
	HasProperty(r *Realm, o *Object, k Key) (bool, error)
	Get(r *Realm, o *Object, k Key, receiver Value) (Value, error)
	Set(r *Realm, o *Object, k Key, v, receiver Value) (bool, error)
	Delete(r *Realm, o *Object, k Key) (bool, error)
	OwnKeys(r *Realm, o *Object) ([]Key, error)

	// IsArray is the answer for Array.isArray.
	IsArray(r *Realm) (bool, error)

	// Cacheable tells inline caches about the named key k; the answer must hold
	// for every object of o's shape. A Field stands in for Get and Set. Failing
	// that, ordinary says that k is treated as on an ordinary object.
	Cacheable(r *Realm, o *Object, k Key) (f Field, ordinary bool)
}

// Field reads and writes one property of exotic objects that share a shape.
type Field interface {
	Load(r *Realm, o *Object) (Value, error)
	Store(r *Realm, o *Object, v Value) error
}

// ExoticObject is an object together with its payload, for callers that manage
// the memory themselves.
type ExoticObject[T any] struct {
	head exoticObject
	Data T
}

// InitExotic makes x a new object of a shape from [Realm.NewShape], leaving
// its Data alone, and returns it.
func InitExotic[T any, P interface {
	*T
	Exotic
}](x *ExoticObject[T], shape *Shape) *Object {
	x.head.Object = Object{shape: shape, flags: flagPayload | flagExotic}
	x.head.payload, x.head.exotic = P(&x.Data), P(&x.Data)
	return &x.head.Object
}

// NewExotic returns an exotic object and its payload, a zero T, in one
// allocation. The shape must come from [Realm.NewShape].
func NewExotic[T any, P interface {
	*T
	Exotic
}](r *Realm, shape *Shape) (*Object, *T) {
	x := new(ExoticObject[T])
	r.RecordAlloc(sizeOf(x))
	return InitExotic[T, P](x, shape), &x.Data
}

// ShapeCache remembers the shapes of one kind of exotic object, for the last
// few prototypes. Keep it in a [Local].
type ShapeCache struct{ shapes [16]*Shape }

// For returns the shape for proto.
func (c *ShapeCache) For(r *Realm, proto *Object) *Shape {
	for _, s := range c.shapes {
		if s != nil && s.proto == proto {
			return s
		}
	}
	copy(c.shapes[1:], c.shapes[:])
	c.shapes[0] = r.NewShape(proto)
	return c.shapes[0]
}

// Trace implements Tracer.
func (c *ShapeCache) Trace(census *Census) {
	for _, s := range c.shapes {
		census.Shape(s)
	}
}

// Ordinary gives the specification's ordinary internal methods, but for Trace.
// HasProperty, Get and Set go through the object's own GetOwnProperty and
// DefineOwnProperty, so overriding those two is enough.
type Ordinary struct{}

// GetPrototypeOf implements Exotic.
func (Ordinary) GetPrototypeOf(_ *Realm, o *Object) (*Object, error) { return o.shape.proto, nil }

// SetPrototypeOf implements Exotic.
func (Ordinary) SetPrototypeOf(r *Realm, o, proto *Object) (bool, error) {
	return r.setPrototype(o, proto), nil
}

// IsExtensible implements Exotic.
func (Ordinary) IsExtensible(_ *Realm, o *Object) (bool, error) { return o.flags&flagFixed == 0, nil }

// PreventExtensions implements Exotic.
func (Ordinary) PreventExtensions(r *Realm, o *Object) (bool, error) {
	r.preventExtensions(o)
	return true, nil
}

// GetOwnProperty implements Exotic.
func (Ordinary) GetOwnProperty(r *Realm, o *Object, k Key) (Descriptor, bool, error) {
	e, ok := r.own(o, k)
	return e.descriptor(), ok, nil
}

// DefineOwnProperty implements Exotic.
func (Ordinary) DefineOwnProperty(r *Realm, o *Object, k Key, d Descriptor) (bool, error) {
	return r.define(o, k, d)
}

// HasProperty implements Exotic.
func (Ordinary) HasProperty(r *Realm, o *Object, k Key) (bool, error) {
	if _, ok, err := o.GetOwnProperty(r, k); ok || err != nil || o.shape.proto == nil {
		return ok, err
	}
	if err := r.Enter(); err != nil {
		return false, err
	}
	defer r.Leave()
	return o.shape.proto.HasProperty(r, k)
}

// Get implements Exotic.
func (Ordinary) Get(r *Realm, o *Object, k Key, receiver Value) (Value, error) {
	d, ok, err := o.GetOwnProperty(r, k)
	switch {
	case err != nil:
		return Undefined, err
	case ok && d.Get != nil:
		return r.Call(d.Get.Value(), receiver)
	case ok || o.shape.proto == nil:
		return d.Value, nil
	}
	if err := r.Enter(); err != nil {
		return Undefined, err
	}
	defer r.Leave()
	return o.shape.proto.Get(r, k, receiver)
}

// Set implements Exotic.
func (Ordinary) Set(r *Realm, o *Object, k Key, v, receiver Value) (bool, error) {
	d, ok, err := o.GetOwnProperty(r, k)
	switch {
	case err != nil:
		return false, err
	case ok:
		return r.setFound(r.stored(d), k, v, receiver)
	case o.shape.proto == nil:
		return r.setOnReceiver(k, v, receiver)
	}
	if err := r.Enter(); err != nil {
		return false, err
	}
	defer r.Leave()
	return o.shape.proto.Set(r, k, v, receiver)
}

// Delete implements Exotic.
func (Ordinary) Delete(r *Realm, o *Object, k Key) (bool, error) { return r.remove(o, k), nil }

// OwnKeys implements Exotic.
func (Ordinary) OwnKeys(r *Realm, o *Object) ([]Key, error) { return r.ownKeys(o) }

// IsArray implements Exotic.
func (Ordinary) IsArray(*Realm) (bool, error) { return false, nil }

// Cacheable implements Exotic: nothing is.
func (Ordinary) Cacheable(*Realm, *Object, Key) (Field, bool) { return nil, false }
