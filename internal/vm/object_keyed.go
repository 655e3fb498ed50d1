package vm

// An access by a computed key, or from Go, has no inline cache. Those share one table
// of the realm's, by shape and name. A dictionary is not in it, as its own table is as quick.

type keyedTable struct {
	cases [256]keyedCase
	// transitions has shapes by their parent and last name. A Go map takes five times as long.
	transitions [128]*Shape
}

type keyedCase struct {
	name *String
	cacheCase
}

// keyedWarmUp is how many lookups pay for a table.
const keyedWarmUp = 1000

func keyedHash(s *Shape, name *String) uint32 { return uint32(s.address()>>5) ^ name.hash }

func (t *keyedTable) caseFor(s *Shape, name *String) *keyedCase {
	return &t.cases[uint8(keyedHash(s, name))]
}

// slotIn returns the slot of o's data property name, if e knows it, or else nil.
func (e *keyedCase) slotIn(o *Object, name *String, epoch uint64) *Value {
	switch {
	case e.name != name:
		return nil
	case e.kind == caseOwn && e.shape == o.shape:
		return o.slots.at(e.index)
	}
	return e.inherited(o, epoch)
}

// knownCase is keyedCase, but only looks.
func (r *Realm) knownCase(o *Object, name *String) *keyedCase {
	if r.keyed == nil {
		return nil
	}
	if e := r.keyed.caseFor(o.shape, name); e.shape == o.shape && e.name == name && e.epoch == r.epoch {
		return e
	}
	return nil
}

// knownName returns the name of v, a string or a symbol, or else something that is no name.
func (v Value) knownName() *String {
	if key := v.str().key; key != nil {
		return key
	}
	return v.str()
}

// keyedCase returns what a cache may know of the property k of o, or nil. It is valid until script runs.
func (r *Realm) keyedCase(o *Object, k Key) *cacheCase {
	s := o.shape
	if k.name == nil || s.dictionary || o.IsExotic() || r.keyed == nil && !r.wantsKeyedTable() {
		return nil
	}
	if e := r.knownCase(o, k.name); e != nil {
		return &e.cacheCase
	}
	found, flags, ok := r.resolve(o, k.name)
	if !ok || found.shape != s {
		return nil
	}
	found.epoch, found.flags = r.epoch, flags
	e := r.keyed.caseFor(s, k.name)
	*e = keyedCase{k.name, found}
	return &e.cacheCase
}

func (r *Realm) wantsKeyedTable() bool {
	if r.keyedLookups++; r.keyedLookups >= keyedWarmUp {
		r.RecordAlloc(sizeOf(r.keyed))
		r.keyed = new(keyedTable)
	}
	return r.keyed != nil
}

// dropKeyedTable lets go of shapes and names that a census is not to count.
func (r *Realm) dropKeyedTable() { r.keyed, r.keyedLookups = nil, 0 }

// knownTransition returns the shape that follows s by p among s.transitions, or nil.
func (r *Realm) knownTransition(s *Shape, p property) *Shape {
	if r.keyed == nil && !r.wantsKeyedTable() {
		return s.transitions[p]
	}
	recent := &r.keyed.transitions[keyedHash(s, p.name)%uint32(len(r.keyed.transitions))]
	if next := *recent; next != nil && next.parent == s && next.props[len(s.props)] == p {
		return next
	}
	*recent = s.transitions[p]
	return *recent
}
