package vm

// This file has the internal methods of objects: the dispatch to exotic ones,
// and the ordinary behaviour, arrays included.

// chainStride is how many prototypes a lookup passes for one step. Those that a cache
// could skip take none, so that steps do not depend on what is cached.
const chainStride = 8

// own returns the stored form of o's ordinary own property k.
func (r *Realm) own(o *Object, k Key) (element, bool) {
	if k.IsIndex() {
		return o.element(k.index)
	}
	i := o.shape.find(k.name)
	if i < 0 && o.shape.partial { // findSlot, which is too large to inline
		i = r.findMember(o, k.name)
	}
	if i >= 0 {
		v := r.slotValue(o, i)
		return element{v, o.shape.props[i].flags &^ lazy}, true
	}
	if k.name == KeyLength.name && o.IsRealArray() {
		return o.lengthProperty(), true
	}
	return element{}, false
}

// lookup walks the prototype chain from o until it finds k or meets an exotic
// object, and returns that holder, or nil.
func (r *Realm) lookup(o *Object, k Key) (e element, holder *Object) {
	for depth := 1; o != nil && !o.IsExotic(); depth++ {
		if e, ok := r.own(o, k); ok {
			return e, o
		}
		if depth > maxCachedDepth && depth%chainStride == 0 {
			r.RecordSteps(1)
		}
		o = o.shape.proto
	}
	return element{}, o
}

// GetPrototypeOf is [[GetPrototypeOf]]; nil is null.
func (o *Object) GetPrototypeOf(r *Realm) (proto *Object, err error) {
	if proto = o.shape.proto; o.IsExotic() {
		proto, err = o.exotic().GetPrototypeOf(r, o)
	}
	r.Hold(ObjectOr(proto, Null))
	return proto, err
}

// SetPrototypeOf is [[SetPrototypeOf]]; nil is null.
func (o *Object) SetPrototypeOf(r *Realm, proto *Object) (bool, error) {
	switch {
	case o.IsLocked():
		return false, r.lockedError()
	case o.IsExotic():
		return o.exotic().SetPrototypeOf(r, o, proto)
	}
	return r.setPrototype(o, proto), nil
}

func (r *Realm) setPrototype(o, proto *Object) bool {
	if proto == o.shape.proto {
		return true
	}
	if o.flags&flagFixed != 0 || o == r.plainShape.proto {
		return false
	}
	// A proxy's shape has no prototype, which ends the search as specified.
	for p := proto; p != nil; p = p.shape.proto {
		if r.RecordSteps(1); p == o {
			return false
		}
	}
	if proto != nil {
		r.makePrototype(proto)
	}
	r.editShape(o).proto = proto
	return true
}

// IsExtensible is [[IsExtensible]].
func (o *Object) IsExtensible(r *Realm) (bool, error) {
	if o.IsExotic() {
		return o.exotic().IsExtensible(r, o)
	}
	return o.flags&flagFixed == 0, nil
}

// PreventExtensions is [[PreventExtensions]].
func (o *Object) PreventExtensions(r *Realm) (bool, error) {
	switch {
	case o.IsLocked():
		return false, r.lockedError()
	case o.IsExotic():
		return o.exotic().PreventExtensions(r, o)
	}
	r.preventExtensions(o)
	return true, nil
}

// GetOwnProperty is [[GetOwnProperty]]; ok is false if there is none.
func (o *Object) GetOwnProperty(r *Realm, k Key) (d Descriptor, ok bool, err error) {
	if o.IsExotic() {
		d, ok, err = o.exotic().GetOwnProperty(r, o, k)
	} else if e, has := r.own(o, k); has {
		d, ok = e.descriptor(), true
	}
	r.holdDescriptor(&d)
	return d, ok, err
}

// DefineOwnProperty is [[DefineOwnProperty]].
func (o *Object) DefineOwnProperty(r *Realm, k Key, d Descriptor) (bool, error) {
	switch {
	case o.IsLocked():
		return false, r.lockedError()
	case o.IsExotic():
		return o.exotic().DefineOwnProperty(r, o, k, d)
	}
	return r.define(o, k, d)
}

func (r *Realm) define(o *Object, k Key, d Descriptor) (bool, error) {
	if k.name == KeyLength.name && o.IsRealArray() {
		return r.defineLength(o, d)
	}
	current, exists := r.own(o, k)
	if !exists {
		return r.create(o, k, r.stored(d.Complete()))
	}
	old := current.descriptor()
	if !d.CompatibleWith(old) {
		return false, nil
	}
	e := r.stored(d.appliedTo(old))
	if k.IsIndex() {
		return true, r.putElement(o, k.index, e)
	}
	if e.flags != current.flags {
		r.completeIfMember(o, k.name)
	}
	i := o.shape.find(k.name)
	if e.flags != current.flags || e.flags&IsAccessor != 0 && o.flags&flagWatched != 0 { // see Epoch
		r.editShape(o).props[i].flags = e.flags
	}
	*o.slot(i) = e.value
	return true, nil
}

// create adds a property that o lacks, if o allows it.
func (r *Realm) create(o *Object, k Key, e element) (bool, error) {
	switch {
	case o.flags&flagFixed != 0:
		return false, nil
	case !k.IsIndex():
		r.addSlot(o, property{k.name, e.flags}, e.value, maxKeyedProps)
		return true, nil
	case o.flags&flagFixedLength != 0 && k.index >= o.ArrayLength():
		return false, nil
	}
	return true, r.putElement(o, k.index, e)
}

// HasProperty is [[HasProperty]].
func (o *Object) HasProperty(r *Realm, k Key) (bool, error) {
	if e := r.keyedCase(o, k); e != nil {
		return e.slot() != &absent, nil
	}
	_, holder := r.lookup(o, k)
	if holder != nil && holder.IsExotic() {
		return holder.exotic().HasProperty(r, holder, k)
	}
	return holder != nil, nil
}

// Get is [[Get]].
func (o *Object) Get(r *Realm, k Key, receiver Value) (Value, error) {
	if e := r.keyedCase(o, k); e != nil {
		v := e.holds(o)
		if v.n == tagAccessor {
			return r.callGetter(v, receiver)
		}
		r.Hold(v)
		return v, nil
	}
	e, holder := r.lookup(o, k)
	switch {
	case holder != nil && holder.IsExotic():
		return r.held(holder.exotic().Get(r, holder, k, receiver))
	case e.flags&IsAccessor != 0:
		return r.callGetter(e.value, receiver)
	}
	r.Hold(e.value)
	return e.value, nil
}

func (r *Realm) callGetter(pair, receiver Value) (Value, error) {
	if get := pair.accessor().get; get != nil {
		return r.Call(get.Value(), receiver)
	}
	return Undefined, nil
}

// Set is [[Set]].
func (o *Object) Set(r *Realm, k Key, v, receiver Value) (bool, error) {
	direct := receiver == o.Value() && o.flags&(flagExotic|flagLocked) == 0
	if e := r.keyedCase(o, k); direct && e != nil && e.flags&(Writable|IsAccessor) == Writable {
		if e.kind != caseOwn {
			return r.create(o, k, element{v, Plain})
		}
		*o.slots.at(e.index) = v
		return true, nil
	}
	e, holder := r.lookup(o, k)
	switch {
	case holder == nil && direct:
		return r.create(o, k, element{v, Plain})
	case holder == nil:
		return r.setOnReceiver(k, v, receiver)
	case holder.IsExotic():
		return holder.exotic().Set(r, holder, k, v, receiver)
	case holder == o && direct && e.flags&Writable != 0:
		if k.IsIndex() {
			return true, r.putElement(o, k.index, element{v, e.flags})
		}
		if i := o.shape.find(k.name); i >= 0 {
			*o.slot(i) = v
			return true, nil
		}
	}
	return r.setFound(e, k, v, receiver)
}

// setFound continues [[Set]] once the property e is found on the chain.
func (r *Realm) setFound(e element, k Key, v, receiver Value) (bool, error) {
	if e.flags&IsAccessor != 0 {
		set := e.value.accessor().set
		if set == nil {
			return false, nil
		}
		_, err := r.Call(set.Value(), receiver, v)
		return true, err
	}
	if e.flags&Writable == 0 {
		return false, nil
	}
	return r.setOnReceiver(k, v, receiver)
}

func (r *Realm) setOnReceiver(k Key, v, receiver Value) (bool, error) {
	o := receiver.Object()
	if o == nil {
		return false, nil
	}
	d, exists, err := o.GetOwnProperty(r, k)
	switch {
	case err != nil:
		return false, err
	case !exists:
		return o.DefineOwnProperty(r, k, DataDescriptor(v, Plain))
	case !d.Is(Writable):
		return false, nil
	}
	return o.DefineOwnProperty(r, k, Descriptor{Value: v, Has: HasValue})
}

// Delete is [[Delete]].
func (o *Object) Delete(r *Realm, k Key) (bool, error) {
	switch {
	case o.IsLocked():
		return false, r.lockedError()
	case o.IsExotic():
		return o.exotic().Delete(r, o, k)
	}
	return r.remove(o, k), nil
}

func (r *Realm) remove(o *Object, k Key) bool {
	e, exists := r.own(o, k)
	switch {
	case !exists:
	case e.flags&Configurable == 0:
		return false
	case k.IsIndex():
		r.removeElement(o, k.index)
	default:
		r.completeIfMember(o, k.name)
		r.removeSlot(o, o.shape.find(k.name))
	}
	return true
}

// OwnKeys is [[OwnPropertyKeys]]. The caller owns the slice.
func (o *Object) OwnKeys(r *Realm) ([]Key, error) {
	if o.IsExotic() {
		return o.exotic().OwnKeys(r, o)
	}
	return r.ownKeys(o)
}

func (r *Realm) ownKeys(o *Object) ([]Key, error) {
	r.complete(o)
	sparse, _ := o.SparseIndices()
	n := int(o.count) + len(sparse) + len(o.shape.props) + 1
	r.RecordSteps(n + 4*len(sparse))
	if err := r.RequestAlloc(int64(n) * 16); err != nil {
		return nil, err
	}
	keys := make([]Key, 0, n)
	for i, v := range o.Dense() {
		if !v.IsEmpty() {
			keys = append(keys, IndexKey(uint32(i)))
		}
	}
	for _, i := range sparse {
		keys = append(keys, IndexKey(i))
	}
	if o.IsRealArray() {
		keys = append(keys, KeyLength)
	}
	var symbols []Key
	for i := range o.shape.props {
		switch k, _, ok := o.shape.Property(i); {
		case !ok:
		case k.IsSymbol():
			symbols = append(symbols, k)
		default:
			keys = append(keys, k)
		}
	}
	return append(keys, symbols...), nil
}
