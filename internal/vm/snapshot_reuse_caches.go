package vm

import (
	"slices"
	"unsafe"

	"github.com/pith/pith/internal/bytecode"
)

// keptCaches lets the inline caches of a [reusedSet] stay warm from one copy to the next.
// A case is kept only if it is true of the set as every copy finds it, and points to nothing else.
//
// Each dictionary starts as cached, and each prototype as watched. So a copy that changes one
// gets a shape that is not the set's or an epoch that is not the image's, and what it learns is dropped.
type keptCaches struct {
	tables []keptTable
	// The caches that the last realm had of its own.
	sites        []*cache
	keyed        *keyedTable
	keyedLookups uint16
	// shapes has the set's shapes, and for a dictionary its object.
	shapes map[*Shape]*Object
	// slots has the awake slots of the prototypes and the global object.
	slots map[*Value]struct{}
}

// keptTable is the caches of one function.
type keptTable struct {
	fn *bytecode.Function
	// checked is what live was when it was last found valid, and blank has only the names.
	live, checked, blank []cache
}

// prepare readies the set at made, which is as a new copy has it.
func (k *keptCaches) prepare(set *workingSet, made []unsafe.Pointer) {
	k.shapes, k.slots = map[*Shape]*Object{}, map[*Value]struct{}{&absent: {}}
	var dictionaries []*Object
	for i, b := range set.blocks {
		switch at := made[givenAllocations+i]; b.kind {
		case blockShape:
			if s := (*Shape)(at); !s.dictionary {
				k.shapes[s] = nil
			}
		case blockObject:
			if o := (*Object)(at); o.shape.dictionary {
				dictionaries = append(dictionaries, o)
			}
		case blockCode:
			if code := (*Code)(at); code.lender != nil {
				blank := unsafe.Slice(code.caches, len(code.fn.Caches))
				t := keptTable{code.fn, slices.Clone(blank), slices.Clone(blank), blank}
				code.caches, code.lender, k.tables = &t.live[0], nil, append(k.tables, t)
			}
		}
	}
	for _, o := range dictionaries {
		k.shapes[o.shape], o.shape.cached = o, true
		if o.flags&flagPrototype == 0 && (o.shape.spec == nil || o.shape.spec.of != &GlobalObject) {
			continue
		}
		o.flags |= flagWatched
		for i := range o.shape.props {
			if !o.slot(i).IsEmpty() {
				k.slots[o.slot(i)] = struct{}{}
			}
		}
	}
}

// keepValid drops the cases that do not hold for the set, which has been reset, and takes the caches of r.
func (k *keptCaches) keepValid(r *Realm, epoch uint64) {
	for _, t := range k.tables {
		same := sameCaches(t.live, t.checked)
		for i := range t.live {
			c := &t.live[i]
			if (same || sameCaches(t.live[i:i+1], t.checked[i:i+1])) && !c.hasNewCase() {
				continue
			}
			_, isLiteral := t.fn.Constants[t.fn.Caches[i]].Data.(*bytecode.Literal)
			if c.name != nil && !c.name.static { // a private name that the copy made
				*c = t.blank[i]
			} else if k.keepValidIn(c, epoch); isLiteral {
				c.index = 0 // the room that it has learnt would tell of the copy's data
			}
			t.checked[i] = *c
		}
	}
	k.sites, k.keyed, k.keyedLookups = r.sites, r.keyed, r.keyedLookups
	for _, c := range k.sites {
		if c != nil {
			k.keepValidIn(c, epoch)
		}
	}
	if k.keyed != nil {
		k.keepValidKeyed(epoch)
	}
}

func (k *keptCaches) keepValidKeyed(epoch uint64) {
	for i, s := range &k.keyed.transitions {
		if s != nil { // few are, and clear would have a barrier for each
			k.keyed.transitions[i] = nil
		}
	}
	for i := range k.keyed.cases {
		if e := &k.keyed.cases[i]; e.name != nil && !e.kept {
			if e.kept = e.name.static && e.epoch == epoch && k.holds(&e.cacheCase, epoch); !e.kept {
				*e = keyedCase{}
			}
		}
	}
}

// sameCaches compares bytes for speed; padding that differs only costs a second look.
func sameCaches(a, b []cache) bool {
	size := uintptr(len(a)) * unsafe.Sizeof(a[0])
	return string(bytesAt(unsafe.Pointer(&a[0]), size)) == string(bytesAt(unsafe.Pointer(&b[0]), size))
}

// hasNewCase looks at the cases that lie outside c.
func (c *cache) hasNewCase() bool {
	for e := c.first.next; e != nil; e = e.next {
		if !e.kept {
			return true
		}
	}
	return false
}

func (k *keptCaches) keepValidIn(c *cache, epoch uint64) {
	if c.own == nil || !k.hasSlot(c.own, c.index) {
		c.own, c.index = nil, 0
	}
	c.misses = 0
	for last := &c.first; last.next != nil; {
		if k.holds(last.next, epoch) {
			last = last.next
			last.kept = true
			c.misses++
		} else {
			last.next = last.next.next
		}
	}
	if !k.holds(&c.first, epoch) {
		c.first = cacheCase{next: c.first.next}
	}
}

// hasSlot reports whether s is the set's, and its objects have their i'th slot awake if they have one.
func (k *keptCaches) hasSlot(s *Shape, i uint32) bool {
	o, ok := k.shapes[s]
	return ok && (o == nil || int(i) < len(s.props) && !o.slot(int(i)).IsEmpty())
}

func (k *keptCaches) holds(e *cacheCase, epoch uint64) bool {
	switch {
	case e.shape == nil: // of a global variable, or of instanceof
		return e.epoch == epoch && (e.slot() == nil || has(k.slots, e.slot()))
	case e.kind < caseField:
		return k.hasSlot(e.shape, e.index)
	case e.kind == caseField || e.epoch != epoch || !has(k.shapes, e.shape):
		return false
	case e.kind == caseAdd:
		return has(k.shapes, e.grown())
	}
	return has(k.slots, e.slot())
}

func has[K comparable, V any](m map[K]V, key K) bool {
	_, ok := m[key]
	return ok
}
