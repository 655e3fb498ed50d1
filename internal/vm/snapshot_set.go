package vm

import (
	"reflect"
	"slices"
	"sync"
	"unsafe"
)

// workingSet is the blocks that a new copy gets at once, as a list of allocations and a list of
// the pointers among them. Where one has a variable, a member, code or a scope that is in the
// set too, that is awake from the start.
//
// The blocks do not share allocations, though one slab for each type made requests 4 to 16% faster:
// the collector would keep the dead ones, and whatever script had put in them, where no census counts it.
type workingSet struct {
	allocations []allocation // the first givenAllocations are blank
	blocks      []*block     // of the allocations that follow those
	pointers    []setPointer
	// weak links lead within the set. late ones, which each copy makes again, to a block that is more than memory.
	weak, late []setLink
	// wanted has the set's blocks and those to which it has late links.
	wanted    map[*block]bool
	bound     []*block  // the functions that have a bind
	indexes   []int32   // of each block's allocation, by its place, or 0
	discarded sync.Pool // of *copying: see snapshot_reuse.go
}

// The first allocation is the copying, which a copy has before its working set.
const (
	copyingAllocation = iota
	givenAllocations
)

// allocation is an array of n elements, which starts as a copy of template.
type allocation struct {
	element  reflect.Type
	n        int
	template unsafe.Pointer
	size     uintptr
}

// setAddress is an offset in an allocation.
type setAddress struct{ index, offset uint32 }

func (a setAddress) plus(offset uintptr) setAddress {
	return setAddress{a.index, a.offset + uint32(offset)}
}

type setPointer struct{ at, to setAddress }

type setLink struct {
	at setAddress
	blockLink
}

// indexOf returns the index of b's allocation, or 0. set may be nil.
func (set *workingSet) indexOf(b *block) int32 {
	if place := int(b.place.Load()); set != nil && place < len(set.indexes) {
		return set.indexes[place]
	}
	return 0
}

// copyTo gives a new copy the set.
func (set *workingSet) copyTo(c *copying) {
	made := make([]unsafe.Pointer, len(set.allocations))
	made[copyingAllocation] = unsafe.Pointer(c)
	for i := givenAllocations; i < len(made); i++ {
		storeFresh(unsafe.Pointer(&made[i]), set.allocations[i].clone())
	}
	for _, p := range set.pointers {
		storeFresh(unsafe.Add(made[p.at.index], p.at.offset), unsafe.Add(made[p.to.index], p.to.offset))
	}
	c.set, c.made = set, made // only now, and by ordinary stores: see storeFresh
	c.storeLinks(set.weak)
	set.finish(c)
}

func (c *copying) storeLinks(links []setLink) {
	for i := range links {
		l := &links[i]
		c.storeLink(&l.blockLink, unsafe.Add(c.made[l.at.index], l.at.offset))
	}
}

// finish does the part of a copy that is not the same bytes every time.
func (set *workingSet) finish(c *copying) {
	c.storeLinks(set.late)
	for _, b := range set.bound {
		b.object.bindFunction((*Object)(c.get(b)))
	}
}

// newWorkingSet returns the set for blocks, which must be harmless.
func newWorkingSet(blocks []*block) *workingSet {
	wanted := make(map[*block]bool, len(blocks))
	for _, b := range blocks {
		wanted[b] = true
	}
	blocks = slices.DeleteFunc(blocks, func(b *block) bool { return !b.isOnlyMemory() })
	set := &workingSet{allocations: make([]allocation, givenAllocations+len(blocks)), blocks: blocks, wanted: wanted}
	for i, b := range blocks {
		place := int(b.place.Load())
		set.indexes = append(set.indexes, make([]int32, max(0, place+1-len(set.indexes)))...)
		set.indexes[place] = int32(givenAllocations + i)
	}
	for _, b := range blocks {
		set.addBlock(b)
	}
	return set
}

// isFor reports whether set, which may be nil, was made for just these blocks.
func (set *workingSet) isFor(blocks []*block) bool {
	return set != nil && len(blocks) == len(set.wanted) && !slices.ContainsFunc(blocks, func(b *block) bool { return !set.wanted[b] })
}

func allocationOf(element reflect.Type, n int, template unsafe.Pointer) allocation {
	return allocation{element, n, template, element.Size() * uintptr(n)}
}

// find returns the address of b's copy, and whether the set has one.
func (set *workingSet) find(b *block) (setAddress, bool) {
	b, offset := b.outermost()
	i := set.indexOf(b)
	return setAddress{uint32(i), uint32(offset)}, i != 0
}

// has reports whether a pointer to b, which may be nil, can be awake.
func (set *workingSet) has(b *block) bool {
	if b == nil {
		return true
	}
	_, ok := set.find(b)
	return ok
}

// point makes the pointer at the given address lead to b's copy, unless b is nil.
func (set *workingSet) point(at setAddress, b *block) {
	if b == nil {
		return
	}
	if to, ok := set.find(b); ok {
		set.pointers = append(set.pointers, setPointer{at, to})
	} else {
		set.late = append(set.late, setLink{at, blockLink{to: b}})
	}
}

// addArray adds an allocation to which a pointer at the given address leads, skip bytes in.
func (set *workingSet) addArray(at setAddress, a allocation, skip uintptr) setAddress {
	first := setAddress{index: uint32(len(set.allocations))}
	set.allocations, set.pointers = append(set.allocations, a), append(set.pointers, setPointer{at, first.plus(skip)})
	return first
}

// fill is [copying.fill] for a part of a template, whose copies are at the given address.
func (set *workingSet) fill(at setAddress, to, from []Value) {
	for i, v := range from {
		if v.isDormant() && set.has((*block)(v.referent().p)) {
			v = *v.referent()
		}
		if isBlockTag(v.n) {
			set.point(at.plus(uintptr(i*ValueSize)), (*block)(v.p))
			v.p = nil
		}
		to[i] = v
	}
}

func (set *workingSet) addBlock(b *block) {
	at, _ := set.find(b)
	var a allocation
	switch b.kind {
	case blockObject:
		a = set.addObject(at, b)
	case blockScope:
		s := newScopeOf(b)
		set.fill(at.plus(unsafe.Sizeof(*s)), s.variables(), b.values)
		a = allocationOf(valueType, len(b.values)+1, unsafe.Pointer(s))
	case blockShape:
		a = set.addShape(at, b)
	case blockCode:
		a = set.addCode(at, b)
	case blockSlice:
		a = allocationOf(b.template.Type().Elem(), b.template.Len(), b.at)
	default:
		a = allocationOf(b.template.Type(), 1, b.at)
	}
	set.allocations[at.index] = a
	for _, l := range b.links {
		switch {
		case l.store == nil:
			set.point(at.plus(l.offset), l.to)
		case set.has(l.to):
			set.weak = append(set.weak, setLink{at.plus(l.offset), l})
		default:
			set.late = append(set.late, setLink{at.plus(l.offset), l})
		}
	}
}

// addShape is [copying.transition] for a template.
func (set *workingSet) addShape(at setAddress, b *block) allocation {
	var first *block
	for _, next := range b.transitions {
		if to, ok := set.find(next); ok {
			set.point(to.plus(unsafe.Offsetof(Shape{}.parent)), b)
			if first == nil || next.id < first.id {
				first = next
			}
		}
	}
	set.point(at.plus(unsafe.Offsetof(Shape{}.next)), first)
	return allocationOf(reflect.TypeFor[Shape](), 1, b.at)
}

// addCode is [copying.adopt] for a template.
func (set *workingSet) addCode(at setAddress, b *block) allocation {
	code := new(*(*Code)(b.at))
	if code.entry != nil {
		p := b.code.prepared.Load()
		code.start(p.constants, p.caches)
		if p.hasSites {
			own := slices.Clone(p.constants)
			set.fill(set.addArray(at.plus(unsafe.Offsetof(code.constants)), allocationOf(valueType, len(own), unsafe.Pointer(&own[0])), 0), own, p.constants)
		}
		if len(p.caches) > 0 {
			set.pointers = append(set.pointers, setPointer{at.plus(unsafe.Offsetof(code.lender)), setAddress{index: copyingAllocation}})
		}
		if n := len(p.children); n > 0 {
			children := set.addArray(at.plus(unsafe.Offsetof(code.firstChild)), allocationOf(reflect.TypeOf(code), n, unsafe.Pointer(code.firstChild)), 0)
			for i, child := range p.children {
				if set.has(child.block) {
					set.point(children.plus(uintptr(i)*unsafe.Sizeof(code)), child.block)
				}
			}
		}
	}
	return allocationOf(reflect.TypeFor[Code](), 1, unsafe.Pointer(code))
}

// addObject is [copying.linkObject] for a template.
func (set *workingSet) addObject(at setAddress, b *block) allocation {
	x := b.object
	if x.stub != nil && set.wants(x.shape, b.values) {
		x = new(*x)
		x.stub = nil
	}
	o := x.allocate()
	a := allocationOf(x.allocatedType(), 1, unsafe.Pointer(o))
	if x.stub != nil {
		set.point(at.plus(unsafe.Offsetof(o.shape)), x.shape.stubShape)
		return a
	}
	set.point(at.plus(unsafe.Offsetof(o.shape)), x.shape)
	// within returns where the copies have p, to which their field leads. It is one of n values, after skip bytes.
	within := func(field uintptr, p unsafe.Pointer, n int, skip uintptr) setAddress {
		if offset := uintptr(p) - uintptr(a.template); offset < a.size {
			set.pointers = append(set.pointers, setPointer{at.plus(field), at.plus(offset)})
			return at.plus(offset)
		}
		return set.addArray(at.plus(field), allocationOf(valueType, n, unsafe.Add(p, -int(skip))), skip).plus(skip)
	}
	if o.slots != nil {
		set.fill(within(unsafe.Offsetof(o.slots), unsafe.Pointer(o.slots), o.slotCapacity(), 0), o.slots.span(len(b.values)), b.values)
	}
	if o.elems != nil {
		elements := within(unsafe.Offsetof(o.elems), unsafe.Pointer(o.elems), x.store, unsafe.Sizeof(*o.elems))
		set.fill(elements, o.Dense(), x.elements)
		set.point(setAddress{elements.index, elements.offset - uint32(ValueSize)}, x.sparse)
	}
	if x.bind != nil {
		within(unsafe.Offsetof(o.native().def), unsafe.Pointer(o.native().def), 0, 0)
		set.bound = append(set.bound, b)
	}
	if d := x.dormant; d != nil && set.has(d.code) && set.has(d.scope) {
		set.point(at.plus(unsafe.Offsetof(o.closure().code)), d.code)
		set.point(at.plus(unsafe.Offsetof(o.closure().scope)), d.scope)
	}
	return a
}

// wants reports whether copies need a stub's shape and all that it holds.
func (set *workingSet) wants(shape *block, values []Value) bool {
	return set.wanted[shape] && !slices.ContainsFunc(values, func(v Value) bool {
		if !isBlockTag(v.n) || v.p == nil {
			return false
		}
		b, _ := (*block)(v.p).outermost()
		return !set.wanted[b]
	})
}

// allocatedType returns a type that has the layout of what [objectImage.allocate] makes.
func (x *objectImage) allocatedType() reflect.Type {
	switch head := &x.head; {
	case x.stub != nil:
	case x.dormant != nil:
		return reflect.TypeFor[closure]()
	case x.bind != nil:
		return reflect.TypeFor[describedNative]()
	case head.IsCallable():
		return reflect.TypeFor[native]()
	case head.IsExotic():
		return reflect.TypeFor[exoticObject]()
	case head.flags&flagPayload != 0:
		return reflect.TypeFor[payloadObject]()
	case x.isInline():
		values := reflect.ArrayOf(head.slotCapacity()+x.store, valueType)
		return reflect.StructOf([]reflect.StructField{{Name: "Head", Type: reflect.TypeFor[Object]()}, {Name: "Values", Type: values}})
	}
	return reflect.TypeFor[Object]()
}
