package vm

// irregular are the flags under which elements cannot be changed in place.
const irregular = flagExotic | flagFixed | flagPrototype | flagLocked | flagSealed | flagFrozen | flagSparse | flagFixedLength

// NewArray returns an array with a copy of values.
func (r *Realm) NewArray(values ...Value) *Object {
	o := r.allocArray(r.ArrayShape(), len(values))
	o.count = uint32(len(values))
	copyValues(o.Dense(), values)
	return o
}

// NewArrayFor returns an empty array. If n is small, it has room for n elements.
func (r *Realm) NewArrayFor(n int) *Object {
	if n >= maxInlineSlots {
		n = 0
	}
	return r.allocArray(r.ArrayShape(), n)
}

// ArrayShape returns the shape of an array that has Array.prototype and no
// named properties of its own.
func (r *Realm) ArrayShape() *Shape {
	if r.arrayShape == nil {
		r.arrayShape = r.rootShape(r.Intrinsic(&ArrayPrototype), rootArray)
	}
	return r.arrayShape
}

// ArrayCreate returns an array of holes. A nil proto means Array.prototype.
func (r *Realm) ArrayCreate(length int64, proto *Object) (*Object, error) {
	if length > MaxIndex+1 {
		return nil, r.RangeErrorf("invalid array length")
	}
	shape := r.arrayShape
	if proto == nil {
		shape = r.ArrayShape()
	} else if shape == nil || proto != shape.proto {
		shape = r.rootShape(proto, rootArray)
	}
	if length < maxInlineSlots {
		o := r.allocArray(shape, int(length))
		o.count = uint32(length)
		fillHoles(o.Dense())
		return o, nil
	}
	o := r.allocArray(shape, 0)
	if length > MaxPreallocated {
		r.makeSparse(o).length = uint32(length)
		return o, nil
	}
	r.RecordSteps(int(length) / valuesPerStep)
	return o, r.SetDenseLength(o, int(length))
}

// IsDenseArray reports whether o is an array whose contents are just Dense():
// reading runs no script, and a hole reads as undefined.
func (r *Realm) IsDenseArray(o *Object) bool {
	return o.flags&(flagArray|flagSparse) == flagArray && (!r.indexedPrototypes || o.inheritsNoElements())
}

// IsMutableArray reports whether, besides, its elements and length may be
// changed through Dense, Push, DropFirst and SetDenseLength.
func (r *Realm) IsMutableArray(o *Object) bool {
	return o.flags&(flagArray|irregular) == flagArray && (!r.indexedPrototypes || o.inheritsNoElements())
}

// inheritsNoElements spares plain arrays the slow paths, such as a shift in
// linear time, when it is some unrelated prototype that has elements.
func (o *Object) inheritsNoElements() bool {
	for range 8 {
		if o = o.shape.proto; o == nil || o.count|uint32(o.flags&(flagExotic|flagSparse)) != 0 {
			break
		}
	}
	return o == nil
}

// IsArray is the specification's IsArray.
func (r *Realm) IsArray(v Value) (bool, error) {
	o := v.Object()
	if o == nil || !o.IsExotic() {
		return o != nil && o.IsRealArray(), nil
	}
	return o.exotic().IsArray(r)
}

func (o *Object) lengthProperty() element {
	if o.flags&flagFixedLength != 0 {
		return element{Int(o.ArrayLength()), 0}
	}
	return element{Int(o.ArrayLength()), Writable}
}

// defineLength is ArraySetLength.
func (r *Realm) defineLength(o *Object, d Descriptor) (bool, error) {
	length := o.ArrayLength()
	if d.Has&HasValue != 0 {
		var err error
		if length, err = r.ToUint32(d.Value); err != nil {
			return false, err
		}
		exact, err := r.ToNumber(d.Value)
		if err != nil {
			return false, err
		}
		if float64(length) != exact {
			return false, r.RangeErrorf("invalid array length")
		}
		d.Value = Int(length)
	}
	if !d.CompatibleWith(o.lengthProperty().descriptor()) {
		return false, nil
	}
	ok, err := r.resizeArray(o, length)
	if d.Denies(Writable) {
		o.flags |= flagFixedLength
	}
	return ok, err
}

// resizeArray sets o's length, or stops at an element that cannot be deleted
// and reports false.
func (r *Realm) resizeArray(o *Object, length uint32) (bool, error) {
	switch {
	case o.flags&flagSparse != 0:
	case length <= o.count:
		return r.shortenDense(o, length)
	case length <= maxDenseLength && o.staysDense(length):
		r.RecordSteps(int(length-o.count) / valuesPerStep)
		return true, r.SetDenseLength(o, int(length))
	}
	if err := r.requestSparse(o); err != nil {
		return false, err
	}
	return r.truncate(r.makeSparse(o), length)
}

func (r *Realm) shortenDense(o *Object, length uint32) (bool, error) {
	n := length
	if o.flags&flagSealed != 0 {
		for n = o.count; n > length && o.elems.at(n-1).IsEmpty(); {
			n--
		}
	}
	cut := int(o.count - n)
	r.RecordSteps(cut / valuesPerStep)
	if n <= maxAlwaysDense {
		return n == length, r.SetDenseLength(o, int(n))
	}
	elements := countElements(o.Dense()[n:])
	err := r.SetDenseLength(o, int(n))
	r.noteRemoved(o, elements, cut-elements)
	return n == length, err
}
