package vm

import (
	"reflect"
	"unsafe"
)

// This file lets a copy that is discarded leave its working set to the next. Comparing the
// set with how it began costs far less than allocating it, and leaves nothing to collect.
//
// It rests on nothing using the old copy again, which its host must see to.

// reusedSet is what goes with the memory of one copy of a working set, from the first time that it is discarded.
type reusedSet struct {
	// start has the bytes with which each allocation begins a copy's life. The collector
	// need not see its pointers: the copying, caches and the set's templates have them all,
	// and a weak pointer lives as long as its target.
	start  []byte
	caches keptCaches
	spares *spares
}

// Discard ends r for good. No entry may be in progress, and nothing may read r's values afterwards.
func (r *Realm) Discard() {
	c := r.copying
	if c == nil || c.set == nil || r.Tools.Debugs() { // a debugger keeps values of its own
		return
	}
	r.copying = nil
	set, reused := c.set, c.reused
	if reused == nil {
		reused = newReusedSet(c)
	}
	reused.reset(c)
	reused.caches.keepValid(r, c.image.epoch)
	reused.spares = r.handOver()
	for _, page := range c.pages {
		if page != nil {
			clear(page[:])
		}
	}
	*c = copying{set: set, made: c.made, reused: reused, pages: c.pages, firstPages: c.firstPages}
	set.discarded.Put(c)
}

// reuse returns the state of a discarded copy, or nil. set may be nil.
func (set *workingSet) reuse() *copying {
	if set == nil {
		return nil
	}
	c, _ := set.discarded.Get().(*copying)
	return c
}

func newReusedSet(c *copying) *reusedSet {
	set, made := c.set, c.made
	offsets, size := make([]uintptr, len(made)), uintptr(0)
	for i := range set.allocations {
		offsets[i], size = size, size+set.allocations[i].paddedSize()
	}
	x := &reusedSet{start: bytesAt(unsafe.Pointer(&make([]uint64, size/8+1)[0]), size+8)}
	record := func(i int, from unsafe.Pointer) { copy(x.start[offsets[i]:], bytesAt(from, set.allocations[i].size)) }
	for i := givenAllocations; i < len(made); i++ {
		record(i, set.allocations[i].template)
	}
	for _, p := range set.pointers {
		at := offsets[p.at.index] + uintptr(p.at.offset)
		*(*uintptr)(unsafe.Pointer(&x.start[at])) = uintptr(made[p.to.index]) + uintptr(p.to.offset)
	}
	x.reset(c)
	c.storeLinks(set.weak)
	x.caches.prepare(set, made)
	for i := givenAllocations; i < len(made); i++ {
		record(i, made[i])
	}
	return x
}

// reset undoes all that c's realm has done to the set's memory.
func (x *reusedSet) reset(c *copying) {
	start := x.start
	for i := givenAllocations; i < len(c.made); i++ {
		a := &c.set.allocations[i]
		if string(bytesAt(c.made[i], a.size)) != string(start[:a.size]) {
			a.restore(c.made[i], unsafe.Pointer(&start[0]))
		}
		start = start[a.paddedSize():]
	}
}

// restore is a copy with write barriers. Of a list of values, which may be long, it writes only those that differ.
func (a *allocation) restore(at, from unsafe.Pointer) {
	if a.element == valueType {
		to := (*Value)(at).span(a.n)
		for i, v := range (*Value)(from).span(a.n) {
			if to[i] != v {
				to[i] = v
			}
		}
		return
	}
	size := a.element.Size()
	for offset := uintptr(0); offset < a.size; offset += size {
		copyTyped(a.element, unsafe.Add(at, offset), unsafe.Add(from, offset))
	}
}

func (a *allocation) paddedSize() uintptr { return (a.size + 7) &^ 7 }

func bytesAt(p unsafe.Pointer, n uintptr) []byte { return unsafe.Slice((*byte)(p), n) }

func copyTyped(t reflect.Type, to, from unsafe.Pointer) {
	reflect.NewAt(t, to).Elem().Set(reflect.NewAt(t, from).Elem())
}
