package vm

// Elements move between a vector and a tree so that memory follows the number of
// keys. Each move, and each count of a vector's holes, is paid for by the stores,
// deletions or growth since the last, so no pattern makes an operation slow.

const (
	// sparseEntrySize is what an element takes in a tree, about.
	sparseEntrySize = 48
	// maxAlwaysDense is the length up to which a vector may have any number of holes.
	maxAlwaysDense = 256
	// A vector becomes a tree when fewer than one place in sparseRatio is taken, and
	// a tree of minDenseItems a vector when more than one in denseRatio is.
	sparseRatio   = 16
	denseRatio    = 8
	minDenseItems = 16
)

// sparseElements holds the indexed properties of an object that has few of
// them for their range, or some with attributes of their own. A long vector that
// loses elements has one too, for its counters alone.
type sparseElements struct {
	items    elementTree
	deleted  int    // from a vector, since its holes were counted
	cutHoles uint32 // that a vector has lost to a shorter length
	stores   uint32 // since it became a tree, up to maxDenseLength
	length   uint32 // an array's length; otherwise one past the greatest index ever set
	special  bool   // an element has had attributes other than Plain
}

// SparseIndices returns o's indices in order if its elements are sparse, so
// that a search need not visit every hole.
func (o *Object) SparseIndices() (indices []uint32, ok bool) {
	if o.flags&flagSparse == 0 {
		return nil, false
	}
	items := &o.header().sparse.items
	indices = make([]uint32, 0, items.size)
	items.root.each(func(i uint32, _ element) { indices = append(indices, i) })
	return indices, true
}

// staysDense reports whether the dense object o should grow to n places. It counts
// elements only if the store must be copied, and stops at enough.
func (o *Object) staysDense(n uint32) bool {
	return n <= maxAlwaysDense || int(n) <= o.capacity() || hasElements(o.Dense(), int(n/sparseRatio))
}

// hasElements reports whether at least n of values are not holes.
func hasElements(values []Value, n int) bool {
	for i := len(values) - 1; i >= 0 && n > 0; i-- {
		if !values[i].IsEmpty() {
			n--
		}
	}
	return n == 0
}

func countElements(values []Value) (n int) {
	for i := range values {
		if !values[i].IsEmpty() {
			n++
		}
	}
	return n
}

// noteRemoved follows the dense object o's loss of elements, and of holes at its end.
// It makes o sparse if few elements are left, or if its length keeps going up and down.
func (r *Realm) noteRemoved(o *Object, elements, holes int) {
	if o.count <= maxAlwaysDense {
		return
	}
	h := o.header()
	if h.sparse == nil {
		r.RecordAlloc(sizeOf(h.sparse))
		h.sparse = new(sparseElements)
	}
	s := h.sparse
	s.deleted += elements
	if holes > maxAlwaysDense {
		s.cutHoles += min(uint32(holes), 2*o.count) // so that trimming new Array(n) once is not enough
	}
	sparse := s.cutHoles/sparseRatio > o.count
	if !sparse && s.deleted > int(o.count/(2*sparseRatio)) {
		s.deleted = 0
		r.RecordSteps(int(o.count) / (4 * valuesPerStep))
		sparse = !hasElements(o.Dense(), int(o.count/sparseRatio))
	}
	if sparse {
		r.RecordAlloc(r.makeSparse(o).items.size * sparseEntrySize)
	}
}

// suitsVector reports whether s is full enough for one, and has been used enough to pay for the move.
func (s *sparseElements) suitsVector() bool {
	n := uint32(s.items.size)
	return !s.special && n >= minDenseItems && n > s.length/denseRatio && s.length < maxDenseLength && s.stores >= n/4
}

func (r *Realm) putSparse(o *Object, i uint32, e element) *sparseElements {
	s := r.makeSparse(o)
	if s.items.put(i, e) {
		r.RecordAlloc(sparseEntrySize)
	}
	s.stores = min(s.stores+1, maxDenseLength)
	s.length = max(s.length, i+1)
	s.special = s.special || e.flags != Plain
	return s
}

// truncate removes the elements from length on, last first, or stops at one that
// cannot be deleted and reports false.
func (r *Realm) truncate(s *sparseElements, length uint32) (bool, error) {
	for s.items.size > 0 {
		last, e := s.items.last()
		if last < length {
			break
		}
		if s.length = last + 1; e.flags&Configurable == 0 {
			return false, nil
		}
		s.items.remove(last)
		if err := r.Step(1); err != nil {
			return false, err
		}
	}
	s.length = length
	return true, nil
}

// requestSparse makes sure that there is memory for makeSparse.
func (r *Realm) requestSparse(o *Object) error {
	return r.RequestAlloc(int64(countElements(o.Dense())) * sparseEntrySize)
}

func (r *Realm) makeSparse(o *Object) *sparseElements {
	if o.flags&flagSparse != 0 {
		return o.header().sparse
	}
	r.RecordAlloc(4 * sparseEntrySize)
	r.RecordSteps(int(o.count) / valuesPerStep)
	s := &sparseElements{length: o.count, special: o.denseFlags() != Plain}
	for i, v := range o.Dense() {
		if !v.IsEmpty() {
			s.items.put(uint32(i), element{v, o.denseFlags()})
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
	s.items.root.each(func(i uint32, e element) { *o.elems.at(i) = e.value })
	return nil
}
