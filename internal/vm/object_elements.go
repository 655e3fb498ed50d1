package vm

import (
	"maps"
	"slices"
)

// sparseElements holds the indexed properties of an object that has few of
// them for their range, or some with attributes of their own.
type sparseElements struct {
	items   map[uint32]element
	deleted int    // for DeleteKey
	length  uint32 // an array's length; otherwise one past the greatest index ever set
	special bool   // an element has had attributes other than Plain
}

const (
	sparseEntrySize = 64
	// maxDenseGap is how far past its end a store may extend dense elements.
	maxDenseGap = 1024
	// maxPreallocated is the greatest length to which an array grows by holes.
	maxPreallocated = 1 << 20
	maxDenseLength  = 1 << 27
)

// Dense returns o's dense elements, in which a hole is Empty. The slice is
// valid until script runs or o's length changes; it is empty if o is sparse.
func (o *Object) Dense() []Value { return o.elems.span(int(o.count)) }

// ArrayLength returns the length of o, which must be a real array.
func (o *Object) ArrayLength() uint32 {
	if o.flags&flagSparse != 0 {
		return o.header().sparse.length
	}
	return o.count
}

// SparseIndices returns o's indices in order if its elements are sparse, so
// that a search need not visit every hole.
func (o *Object) SparseIndices() (indices []uint32, ok bool) {
	if o.flags&flagSparse == 0 {
		return nil, false
	}
	items := o.header().sparse.items
	return sortIndices(slices.AppendSeq(make([]uint32, 0, len(items)), maps.Keys(items))), true
}

// sortIndices uses a radix sort for a long list: nothing interrupts it, and
// that takes a tenth of the time.
func sortIndices(indices []uint32) []uint32 {
	if len(indices) < 256 {
		slices.Sort(indices)
		return indices
	}
	sorted := make([]uint32, len(indices))
	for shift := 0; shift < 32; shift += 8 {
		var next [257]int
		for _, i := range indices {
			next[1+i>>shift&0xFF]++
		}
		for digit := range 256 {
			next[digit+1] += next[digit]
		}
		for _, i := range indices {
			digit := i >> shift & 0xFF
			sorted[next[digit]] = i
			next[digit]++
		}
		indices, sorted = sorted, indices
	}
	return indices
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
	if o.flags&flagSparse == 0 {
		return element{}, false
	}
	e, ok := o.header().sparse.items[i]
	return e, ok
}

// putElement stores an element, once every check has passed.
func (r *Realm) putElement(o *Object, i uint32, e element) error {
	if o.flags&flagPrototype != 0 {
		r.indexedPrototypes = true
	}
	dense := o.flags&flagSparse == 0 && e.flags == o.denseFlags()
	if dense && i >= o.count {
		if dense = i-o.count < maxDenseGap && i < maxDenseLength && (o.count > 0 || i < 32 || o.IsRealArray()); dense {
			if err := r.SetDenseLength(o, int(i)+1); err != nil {
				return err
			}
		}
	}
	if dense {
		*o.elems.at(i) = e.value
		return nil
	}
	if err := r.RequestAlloc(int64(o.count) * sparseEntrySize); err != nil {
		return err
	}
	s := r.putSparse(o, i, e)
	if !s.special && len(s.items) >= 16 && uint32(len(s.items)) > s.length/8 && s.length < maxDenseLength {
		return r.makeDense(o, s)
	}
	return nil
}

func (r *Realm) putSparse(o *Object, i uint32, e element) *sparseElements {
	s := r.makeSparse(o)
	r.RecordAlloc(sparseEntrySize)
	s.items[i] = e
	s.length = max(s.length, i+1)
	s.special = s.special || e.flags != Plain
	return s
}

func (r *Realm) makeSparse(o *Object) *sparseElements {
	if o.flags&flagSparse != 0 {
		return o.header().sparse
	}
	r.RecordAlloc(4 * sparseEntrySize)
	s := &sparseElements{items: map[uint32]element{}, length: o.count, special: o.denseFlags() != Plain}
	for i, v := range o.Dense() {
		if !v.IsEmpty() {
			s.items[uint32(i)] = element{v, o.denseFlags()}
		}
	}
	clear(o.Dense())
	o.count = 0
	o.resizeElements(1)
	*o.header() = elementsHeader{sparse: s}
	o.flags = o.flags&^(flagSealed|flagFrozen) | flagSparse
	return s
}

// PreferDense makes the sparse array o dense if it can be, for a caller that is
// about to set most of its elements.
func (r *Realm) PreferDense(o *Object) error {
	if o.flags&(flagArray|irregular) != flagArray|flagSparse {
		return nil
	}
	if s := o.header().sparse; !s.special && s.length < maxDenseLength {
		return r.makeDense(o, s)
	}
	return nil
}

func (r *Realm) makeDense(o *Object, s *sparseElements) error {
	store, err := r.newStore(int(s.length), max(int(s.length), 1))
	if err != nil {
		return err
	}
	o.flags &^= flagSparse
	o.moveElements(store)
	o.count = s.length
	fillHoles(o.Dense())
	for i, e := range s.items {
		*o.elems.at(i) = e.value
	}
	return nil
}

func fillHoles(values []Value) {
	for i := range values {
		values[i].n = tagEmpty
	}
}

func (o *Object) removeElement(i uint32) {
	if o.flags&flagSparse != 0 {
		s := o.header().sparse
		DeleteKey(&s.items, i, &s.deleted)
	} else {
		*o.elems.at(i) = Empty
	}
}

// ReserveElements gives the dense object o room for n elements.
func (r *Realm) ReserveElements(o *Object, n int) error {
	if n <= o.capacity() {
		return nil
	}
	if n > maxDenseLength {
		return r.RangeErrorf("invalid array length")
	}
	capacity := max(n, 2*int(o.count)+1, 4)
	if used := int(o.count); used >= 256 {
		capacity = max(n, min(used+used/2, maxDenseLength))
	}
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
		if c := o.capacity(); c > 64 && n < c/4 {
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

// DropFirst removes the first of o's dense elements, in constant time.
func (o *Object) DropFirst() {
	if o.count <= 4 {
		values := o.Dense()
		values[copy(values, values[1:])] = Undefined
		o.count--
		return
	}
	h := *o.header()
	o.elems = o.elems.at(1)
	*o.header() = elementsHeader{capacity: h.capacity - 1, dropped: h.dropped + 1}
	o.count--
}
