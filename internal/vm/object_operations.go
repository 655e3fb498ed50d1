package vm

// This file has the specification's abstract operations on objects.

// MaxArguments is the most arguments that one call may have.
const MaxArguments = 500_000

// Get returns o[k].
func (r *Realm) Get(o *Object, k Key) (Value, error) { return o.Get(r, k, o.Value()) }

// GetIndex returns o[i].
func (r *Realm) GetIndex(o *Object, i int64) (Value, error) {
	if uint64(i) < uint64(o.count) {
		if v := *o.elems.at(uint32(i)); !v.IsEmpty() {
			r.Hold(v)
			return v, nil
		}
	}
	return o.Get(r, r.IntKey(i), o.Value())
}

// GetV returns v[k] for any v; undefined and null throw.
func (r *Realm) GetV(v Value, k Key) (Value, error) {
	switch {
	case v.IsObject():
		return v.object().Get(r, k, v)
	case v.IsNullish():
		return Undefined, r.TypeErrorf("cannot read %s of %s", k.Quote(), Describe(v))
	case v.IsString():
		if e, ok := r.stringProperty(v.str(), k); ok {
			return e.value, nil
		}
	}
	return r.PrimitivePrototype(v).Get(r, k, v)
}

// Set assigns o[k] as strict code does.
func (r *Realm) Set(o *Object, k Key, v Value) error {
	ok, err := o.Set(r, k, v, o.Value())
	if !ok && err == nil {
		return r.assignError(o.Value(), k)
	}
	return err
}

// SetIndex assigns o[i] as strict code does.
func (r *Realm) SetIndex(o *Object, i int64, v Value) error {
	if uint64(i) < uint64(o.count) && o.flags&(flagFrozen|flagLocked) == 0 {
		if slot := o.elems.at(uint32(i)); !slot.IsEmpty() {
			*slot = v
			return nil
		}
	}
	return r.Set(o, r.IntKey(i), v)
}

// assignError explains, without running script, why target[k] was not assigned.
func (r *Realm) assignError(target Value, k Key) error {
	o := target.Object()
	if o == nil {
		return r.TypeErrorf("cannot set %s on %s", k.Quote(), Describe(target))
	}
	switch e, holder := r.lookup(o, k); {
	case holder != nil && holder.IsExotic():
		return r.TypeErrorf("cannot set %s", k.Quote())
	case e.flags&IsAccessor != 0:
		return r.TypeErrorf("cannot set %s, which has only a getter", k.Quote())
	case holder != nil && e.flags&Writable == 0:
		return r.TypeErrorf("cannot assign to read-only property %s", k.Quote())
	}
	return r.TypeErrorf("cannot add property %s: the object is not extensible", k.Quote())
}

// CreateDataProperty is CreateDataPropertyOrThrow.
func (r *Realm) CreateDataProperty(o *Object, k Key, v Value) error {
	if o.flags&irregular == 0 {
		if k.IsIndex() {
			return r.putElement(o, k.index, element{v, Plain})
		}
		switch i := r.findSlot(o, k.name); {
		case i < 0 && !o.IsRealArray():
			r.addSlot(o, property{k.name, Plain}, v, maxKeyedProps)
			return nil
		case i >= 0 && o.shape.props[i].flags == Plain:
			*o.slot(i) = v
			return nil
		}
	}
	return r.Define(o, k, DataDescriptor(v, Plain))
}

// Define is DefinePropertyOrThrow.
func (r *Realm) Define(o *Object, k Key, d Descriptor) error {
	ok, err := o.DefineOwnProperty(r, k, d)
	if !ok && err == nil {
		return r.TypeErrorf("cannot define property %s", k.Quote())
	}
	return err
}

// Delete is DeletePropertyOrThrow.
func (r *Realm) Delete(o *Object, k Key) error {
	ok, err := o.Delete(r, k)
	if !ok && err == nil {
		return r.TypeErrorf("cannot delete property %s", k.Quote())
	}
	return err
}

// HasOwnProperty reports whether o has the own property k.
func (r *Realm) HasOwnProperty(o *Object, k Key) (bool, error) {
	if !o.IsExotic() {
		_, ok := r.own(o, k)
		return ok, nil
	}
	_, ok, err := o.GetOwnProperty(r, k)
	return ok, err
}

// IsEnumerable reports whether o has the enumerable own property k.
func (r *Realm) IsEnumerable(o *Object, k Key) (bool, error) {
	if !o.IsExotic() && !k.IsIndex() {
		i := o.shape.find(k.name)
		return i >= 0 && o.shape.props[i].flags&Enumerable != 0, nil
	}
	d, ok, err := o.GetOwnProperty(r, k)
	return ok && d.Is(Enumerable), err
}

// KeptKeys returns o's own keys and keeps them, for a caller that runs script
// while it goes through them.
func (r *Realm) KeptKeys(o *Object) ([]Key, error) {
	keys, err := o.OwnKeys(r)
	if err != nil {
		return nil, err
	}
	r.AddRoot(Keys(keys))
	return keys, nil
}

// EnumerableKeys returns o's enumerable own string keys, as Object.keys finds them.
func (r *Realm) EnumerableKeys(o *Object) ([]Key, error) {
	defer r.DropRoots(r.RootMark())
	keys, err := r.KeptKeys(o)
	kept := keys[:0]
	for _, k := range keys {
		if k.IsSymbol() {
			continue
		}
		if err := r.Step(1); err != nil {
			return nil, err
		}
		if ok, err := r.IsEnumerable(o, k); err != nil {
			return nil, err
		} else if ok {
			kept = append(kept, k)
		}
	}
	return kept, err
}

// GetMethod returns the function v[k], or undefined if that is undefined or null.
func (r *Realm) GetMethod(v Value, k Key) (Value, error) {
	f, err := r.GetV(v, k)
	return r.checkMethod(k, f, err)
}

func (r *Realm) checkMethod(k Key, f Value, err error) (Value, error) {
	switch {
	case err != nil || f.IsNullish():
		return Undefined, err
	case !f.IsCallable():
		return Undefined, r.TypeErrorf("%s is %s, not a function", k.Quote(), Describe(f))
	}
	return f, nil
}

// Invoke calls the method v[k].
func (r *Realm) Invoke(v Value, k Key, args ...Value) (Value, error) {
	f, err := r.GetV(v, k)
	if err != nil {
		return Undefined, err
	}
	if !f.IsCallable() {
		return Undefined, r.TypeErrorf("%s is %s, not a function", k.Quote(), Describe(f))
	}
	return r.Call(f, v, args...)
}

// LengthOfArrayLike returns ToLength(o.length).
func (r *Realm) LengthOfArrayLike(o *Object) (int64, error) {
	if o.IsRealArray() {
		return int64(o.ArrayLength()), nil
	}
	v, err := lengthSite.Get(r, o.Value())
	if err != nil {
		return 0, err
	}
	return r.ToLength(v)
}

// ListFromArrayLike is CreateListFromArrayLike, for at most MaxArguments
// values. The result may be an array's own store: pass it to a call, or copy it.
func (r *Realm) ListFromArrayLike(v Value) ([]Value, error) {
	o := v.Object()
	if o == nil {
		return nil, r.TypeErrorf("%s is not an array-like object", Describe(v))
	}
	n, err := r.LengthOfArrayLike(o)
	if err != nil {
		return nil, err
	}
	if n > MaxArguments {
		return nil, r.RangeErrorf("too many arguments: %d, the limit is %d", n, MaxArguments)
	}
	if n <= int64(o.count) && !hasHoles(o.Dense()[:n]) {
		return o.Dense()[:n], r.Step(int(n) / 8)
	}
	list := r.NewArray()
	r.AddRoot(list)
	for i := range n {
		x, err := r.GetIndex(o, i)
		if err == nil {
			err = r.Step(1)
		}
		if err == nil {
			err = r.Push(list, x)
		}
		if err != nil {
			return nil, err
		}
	}
	return list.Dense(), nil
}

func hasHoles(values []Value) bool {
	for i := range values {
		if values[i].IsEmpty() {
			return true
		}
	}
	return false
}

var (
	lengthSite      = NewSite(KeyLength)
	constructorSite = NewSite(KeyConstructor)
	speciesSite     = NewSite(SymbolSpecies.Key())
	prototypeSite   = NewSite(KeyPrototype)
)

// SpeciesOf returns c[Symbol.species], without calling the usual getter.
func (r *Realm) SpeciesOf(c *Object) (Value, error) {
	if get := speciesSite.PeekGetter(r, c); get != nil && get.Native() == speciesMember.fn {
		return c.Value(), nil
	}
	return speciesSite.Get(r, c.Value())
}

// SpeciesConstructor returns the constructor for objects derived from o.
func (r *Realm) SpeciesConstructor(o *Object, fallback *Intrinsic) (*Object, error) {
	c, err := constructorSite.Get(r, o.Value())
	switch {
	case err != nil:
		return nil, err
	case c.IsUndefined():
		return r.Intrinsic(fallback), nil
	case !c.IsObject():
		return nil, r.TypeErrorf("the constructor property is %s, not an object", Describe(c))
	}
	species, err := r.SpeciesOf(c.object())
	switch {
	case err != nil:
		return nil, err
	case species.IsNullish():
		return r.Intrinsic(fallback), nil
	case !species.IsConstructor():
		return nil, r.TypeErrorf("Symbol.species is %s, not a constructor", Describe(species))
	}
	return species.object(), nil
}

// PrototypeFor is GetPrototypeFromConstructor. A nil newTarget gives fallback.
func (r *Realm) PrototypeFor(newTarget *Object, fallback *Intrinsic) (*Object, error) {
	if newTarget == nil || newTarget.shape.spec != nil && newTarget.shape.spec.instances == fallback {
		return r.Intrinsic(fallback), nil
	}
	proto, err := prototypeSite.Get(r, newTarget.Value())
	if err != nil || proto.IsObject() {
		return proto.Object(), err
	}
	return r.defaultPrototype(newTarget, fallback)
}

// defaultPrototype is for a newTarget whose prototype property is no object.
func (r *Realm) defaultPrototype(newTarget *Object, fallback *Intrinsic) (*Object, error) {
	// GetFunctionRealm throws for a revoked proxy, as IsArray does.
	if _, err := r.IsArray(newTarget.Value()); err != nil {
		return nil, err
	}
	return r.Intrinsic(fallback), nil
}

// SetIntegrityLevel seals o, or freezes it, and reports whether o allowed that.
func (r *Realm) SetIntegrityLevel(o *Object, freeze bool) (bool, error) {
	if ok, err := o.PreventExtensions(r); !ok || err != nil {
		return false, err
	}
	if o.flags&(flagExotic|flagSparse) == 0 {
		r.restrict(o, freeze)
		return true, nil
	}
	defer r.DropRoots(r.RootMark())
	keys, err := r.KeptKeys(o)
	for _, k := range keys {
		change := Descriptor{Has: HasConfigurable}
		if freeze {
			d, ok, err := o.GetOwnProperty(r, k)
			if err != nil {
				return false, err
			}
			if !ok {
				continue
			}
			if !d.IsAccessor() {
				change.Has |= HasWritable
			}
		}
		if err := r.Step(1); err != nil {
			return false, err
		}
		if err := r.Define(o, k, change); err != nil {
			return false, err
		}
	}
	return true, err
}
