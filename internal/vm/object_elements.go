package vm

const (
	// MaxPreallocated is the greatest length for which new Array makes room at once.
	MaxPreallocated = 1 << 20
	maxDenseLength  = 1 << 27
)

// Dense returns o's dense elements, in which a hole is Empty. The slice is
// valid until script runs or o gains or loses an element; it is empty if o is sparse.
func (o *Object) Dense() []Value { return o.elems.span(int(o.count)) }

// ArrayLength returns the length of o, which must be a real array.
func (o *Object) ArrayLength() uint32 {
	if o.flags&flagSparse != 0 {
		return o.header().sparse.length
	}
	return o.count
}

func (o *Object) denseFlags() Flags {
	switch {
	case o.flags&flagFrozen != 0:
		return Enumerable
	case o.flags&flagSealed != 0:
		return Enumerable | Writable
	}
	return Plain
}

// element gives the zero element for a hole, so that no caller can pass Empty on.
func (o *Object) element(i uint32) (element, bool) {
	if i < o.count {
		if v := *o.elems.at(i); !v.IsEmpty() {
			return element{v, o.denseFlags()}, true
		}
	}
	if o.flags&flagSparse != 0 {
		if e := o.header().sparse.items.find(i); e != nil {
			return *e, true
		}
	}
	return element{}, false
}

// putElement stores an element, once every check has passed.
func (r *Realm) putElement(o *Object, i uint32, e element) error {
	if o.flags&flagPrototype != 0 {
		r.indexedPrototypes = true
	}
	dense := o.flags&flagSparse == 0 && e.flags == o.denseFlags()
	if dense && i >= o.count {
		if dense = i < maxDenseLength && (o.count > 0 || i < 32 || o.IsRealArray()) && o.staysDense(i+1); dense {
			r.RecordSteps(int(i-o.count) / valuesPerStep)
			if err := r.SetDenseLength(o, int(i)+1); err != nil {
				return err
			}
		}
	}
	if dense {
		*o.elems.at(i) = e.value
		return nil
	}
	if err := r.requestSparse(o); err != nil {
		return err
	}
	if s := r.putSparse(o, i, e); s.suitsVector() {
		return r.makeDense(o, s)
	}
	return nil
}

// copyValues is copy for lists that do not overlap. For a few values Go's takes longer to start than this to finish.
func copyValues(to, from []Value) {
	if len(from) > 8 {
		copy(to, from)
		return
	}
	for i := range min(len(to), len(from)) {
		to[i] = from[i]
	}
}

func fillHoles(values []Value) {
	for i := range values {
		values[i].n = tagEmpty
	}
}

func (r *Realm) removeElement(o *Object, i uint32) {
	if o.flags&flagSparse != 0 {
		o.header().sparse.items.remove(i)
		return
	}
	*o.elems.at(i) = Empty
	r.noteRemoved(o, 1, 0)
}

// ReserveElements gives the dense object o room for n elements.
func (r *Realm) ReserveElements(o *Object, n int) error {
	if n <= o.capacity() {
		return nil
	}
	if n > maxDenseLength {
		return r.RangeErrorf("invalid array length")
	}
	used := int(o.count)
	capacity := min(used+used/2, maxDenseLength)
	if used < 256 {
		// The sizes are the same whatever room an array began with, and so are the steps.
		capacity = 4
		for capacity <= used+used/2 {
			capacity = 2*capacity + 1
		}
	}
	capacity = max(capacity, n)
	store, err := r.newStore(n, capacity)
	if err == nil {
		o.moveElements(store)
	}
	return err
}

// newStore returns what moveElements needs, for a caller that is about to fill n elements.
func (r *Realm) newStore(n, capacity int) ([]Value, error) {
	if err := r.RequestAlloc(int64(capacity+1) * int64(ValueSize)); err != nil {
		return nil, err
	}
	store, err := Make[Value](r, n+1, capacity+1)
	return store[:cap(store)], err
}

// SetDenseLength cuts the dense object o to n elements, or extends it by holes.
func (r *Realm) SetDenseLength(o *Object, n int) error {
	old := int(o.count)
	if n <= old {
		clear(o.Dense()[n:])
		o.count = uint32(n)
		if o.isOversized() {
			r.RecordAlloc(2 * n * ValueSize)
			o.resizeElements(2*n + 1)
		}
		return nil
	}
	if err := r.ReserveElements(o, n); err != nil {
		return err
	}
	o.count = uint32(n)
	fillHoles(o.Dense()[old:])
	return nil
}

// isOversized reports whether the dense object o uses under a quarter of its store.
func (o *Object) isOversized() bool {
	if o.elems == nil {
		return false
	}
	size := o.header().capacity + o.header().dropped
	return size > 64 && o.count < size/4
}

// Push appends v to the dense object o, which the caller knows may grow.
func (r *Realm) Push(o *Object, v Value) error {
	if int(o.count) == o.capacity() {
		if err := r.ReserveElements(o, int(o.count)+1); err != nil {
			return err
		}
	}
	*o.elems.at(o.count) = v
	o.count++
	return nil
}

// DropFirst removes the first of o's dense elements, in amortised constant time.
func (o *Object) DropFirst() {
	if o.count <= 4 {
		values := o.Dense()
		values[copy(values, values[1:])] = Undefined
		o.count--
		return
	}
	h := *o.header()
	o.elems = o.elems.at(1)
	*o.header() = elementsHeader{sparse: h.sparse, capacity: h.capacity - 1, dropped: h.dropped + 1}
	o.count--
	if o.isOversized() {
		o.resizeElements(2*int(o.count) + 1)
	}
}
