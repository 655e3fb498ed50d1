package vm

import (
	"reflect"
	"unsafe"
)

// copying is the state of a realm that has yet to copy parts of its image.
//
// A block is copied with all that it points to, but for the pointers at which the
// engine has a slow path anyway: from a closure to its code and scope, from code to
// the functions within it, from a variable or an ordinary object to its values, and
// from the realm to its built-ins and locals. Those wait until they are used.
//
// The table of what has been copied keeps it alive. So the first census copies the
// rest and drops the table, and from then on the realm is like any other.
type copying struct {
	image *Image
	r     *Realm
	// set is what the copy had from the start, and made the address of each of its allocations.
	set    *workingSet
	made   []unsafe.Pointer
	reused *reusedSet // nil unless an earlier copy had that memory
	sample *sample    // nil unless the copy is part of one
	// pages has the address of each other block's copy, by its place. Most pages are never needed.
	pages []*copyPage
	// The blocks that are allocated, and wait for their links, entries or finishers.
	unlinked, unfinished []copiedBlock
	unfilled             []copiedMap
	// partial has the payloads that have left a part for later.
	partial       []interface{ complete() }
	finishing     bool
	loan          *loan // of the entry in progress, or nil
	loanCount     uint8
	hasRegisters  bool // of the loan
	firstUnlinked [16]copiedBlock
	firstPages    [8]*copyPage
}

const copyPageSize = 32

type copyPage [copyPageSize]unsafe.Pointer

type copiedBlock struct {
	*block
	at unsafe.Pointer
}

type copiedMap struct {
	m       reflect.Value
	entries *mapEntries
}

// addLibraries gives the built-in objects of the image the members of the libraries
// that only the copy has. What script or the host has defined hides them.
func (c *copying) addLibraries() {
	r := c.r
	for _, lib := range r.Libraries.libraries[len(c.image.libraries.libraries):] {
		for _, a := range lib.additions {
			o := c.intrinsic(a.to)
			if o == nil {
				continue
			}
			s, old, spec := r.editShape(o), c.image.libraries.definition(a.to), r.Libraries.definition(a.to)
			spec.once.Do(spec.layOut)
			s.spec = spec
			for i := range a.members {
				name := a.members[i].nameIn(r)
				p := property{name, spec.member(name).flags | lazy}
				switch slot := s.find(name); {
				case slot >= 0 && old.member(name) != nil:
					s.props[slot], *o.slot(slot) = p, Empty
				case slot < 0 && (!s.partial || p.flags&Enumerable != 0) && o.flags&flagFixed == 0:
					r.addSlot(o, p, Empty, 0)
				}
			}
		}
	}
}

func (c *copying) place(b *block) *unsafe.Pointer {
	place := uint32(b.place.Load())
	if place == 0 {
		b.place.CompareAndSwap(0, c.image.places.Add(1))
		place = uint32(b.place.Load())
	}
	i := int(place / copyPageSize)
	if i >= len(c.pages) {
		c.pages = append(c.pages, make([]*copyPage, i+1-len(c.pages))...)
	}
	if c.pages[i] == nil {
		c.pages[i] = new(copyPage)
	}
	return &c.pages[i][place%copyPageSize]
}

// get returns the address of b's copy, which may not be linked yet.
func (c *copying) get(b *block) unsafe.Pointer {
	if b.outer != nil {
		return unsafe.Add(c.get(b.outer), b.offset)
	}
	if i := c.set.indexOf(b); i != 0 {
		return c.made[i]
	}
	place := c.place(b)
	if *place == nil {
		if c.sample != nil {
			c.sample.count(b)
		}
		*place = c.allocate(b)
	}
	return *place
}

// wake is get for a copy that is ready for use.
func (c *copying) wake(b *block) unsafe.Pointer {
	if b == nil {
		return nil
	}
	p := c.get(b)
	c.settle()
	return p
}

func (c *copying) allocate(b *block) (p unsafe.Pointer) {
	switch b.kind {
	case blockObject:
		p = unsafe.Pointer(b.object.allocate())
	case blockScope:
		p = unsafe.Pointer(newScopeOf(b))
	case blockShape:
		p = unsafe.Pointer(new(*(*Shape)(b.at)))
	case blockCode:
		p = unsafe.Pointer(new(*(*Code)(b.at)))
	case blockSlice:
		s := reflect.MakeSlice(b.template.Type(), b.template.Len(), b.template.Len())
		reflect.Copy(s, b.template)
		p = s.UnsafePointer()
	case blockMap:
		entries := new(*(*mapEntries)(b.at))
		m := reflect.MakeMap(entries.t)
		c.unlinked, c.unfilled = append(c.unlinked, copiedBlock{b, unsafe.Pointer(entries)}), append(c.unfilled, copiedMap{m, entries})
		return m.UnsafePointer()
	default:
		x := reflect.New(b.template.Type())
		x.Elem().Set(b.template)
		p = x.UnsafePointer()
	}
	if b.links != nil || b.kind == blockObject || b.kind == blockCode {
		c.unlinked = append(c.unlinked, copiedBlock{b, p})
	}
	if b.finishers != nil {
		c.unfinished = append(c.unfinished, copiedBlock{b, p})
	}
	return p
}

func newScopeOf(b *block) *Scope {
	all := make([]Value, len(b.values)+1)
	copy(all[1:], b.values)
	s := (*Scope)(unsafe.Pointer(&all[0]))
	s.size = uint32(len(b.values))
	return s
}

// describedNative is a function with a description of its own.
type describedNative struct {
	native
	own Function
}

// isInline reports whether an object that is no stub has its slots and elements in its own allocation.
func (x *objectImage) isInline() bool {
	n := x.head.slotCapacity() + x.store
	return x.head.flags&(flagCallable|flagExotic|flagPayload) == 0 && n > 0 && n <= maxInlineSlots
}

// bindFunction points the description of o, which is x's copy, at its payload.
func (x *objectImage) bindFunction(o *Object) {
	n := o.native()
	x.bind(n.payload, n.def)
	n.call = n.def.Call
}

// allocate returns an object with room for its slots and elements.
func (x *objectImage) allocate() (o *Object) {
	head := &x.head
	slots, store := head.slotCapacity(), x.store
	var inline *Value
	switch {
	case x.stub != nil:
		o = new(head.Object)
		o.slots, o.slotCap, o.flags = &x.stub[0], 0, o.flags|flagUnbuilt
		return o
	case x.dormant != nil:
		o = &(&closure{head.Object, &x.dormant.Code, nil}).Object
	case x.bind != nil:
		f := &describedNative{*head, *head.def}
		o, f.def = &f.Object, &f.own
	case head.IsCallable():
		o = &new(*head).Object
	case head.IsExotic():
		o = &new(head.exoticObject).Object
	case head.flags&flagPayload != 0:
		o = &new(head.payloadObject).Object
	case x.isInline():
		o, inline, _ = allocInline(slots + store)
		*o = head.Object
	default:
		o = new(head.Object)
	}
	if slots > 0 {
		if o.slots = inline; inline == nil {
			o.slots = &make([]Value, slots)[0]
		}
	}
	if store > 0 {
		if inline != nil {
			o.elems = inline.at(uint32(slots) + 1)
		} else {
			o.elems = &make([]Value, store)[1]
		}
		o.header().capacity = x.capacity
	}
	return o
}

func (c *copying) fill(to, from []Value) {
	for i, v := range from {
		if isBlockTag(v.n) && v.p != nil {
			v.p = c.get((*block)(v.p))
		}
		to[i] = v
	}
}

// link points all that is allocated at the copies of what it refers to.
func (c *copying) link() {
	for len(c.unlinked) > 0 {
		b := pop(&c.unlinked)
		for i := range b.links {
			c.storeLink(&b.links[i], unsafe.Add(b.at, b.links[i].offset))
		}
		switch b.kind {
		case blockObject:
			c.linkObject((*Object)(b.at), b.block)
		case blockCode:
			if code := (*Code)(b.at); code.entry != nil {
				c.adopt(code, b.code.prepared.Load())
			}
		}
	}
}

func (c *copying) storeLink(l *blockLink, at unsafe.Pointer) {
	if l.store != nil {
		l.store(at, c.get(l.to))
	} else {
		*(*unsafe.Pointer)(at) = c.get(l.to)
	}
}

func (c *copying) linkObject(o *Object, b *block) {
	x := b.object
	if x.stub != nil {
		o.shape = (*Shape)(c.get(x.shape.stubShape))
		return
	}
	o.shape = (*Shape)(c.get(x.shape))
	c.fill(o.slots.span(len(b.values)), b.values)
	c.fill(o.Dense(), x.elements)
	if x.sparse != nil {
		o.header().sparse = (*sparseElements)(c.get(x.sparse))
	}
	if x.bind != nil {
		x.bindFunction(o)
	}
}

// settle completes all that is allocated. A finisher may wake more, which is then
// linked at once and finished in its turn.
func (c *copying) settle() {
	c.link()
	for len(c.unfilled) > 0 {
		x := pop(&c.unfilled)
		keys, values := reflect.ValueOf(x.entries.keys), reflect.ValueOf(x.entries.values)
		for i := range keys.Len() {
			x.m.SetMapIndex(keys.Index(i), values.Index(i))
		}
	}
	if c.finishing || len(c.unfinished) == 0 {
		return
	}
	c.finishing = true
	defer func() { c.finishing = false }()
	for len(c.unfinished) > 0 {
		b := pop(&c.unfinished)
		for _, f := range b.finishers {
			f.run(c.r, unsafe.Add(b.at, f.offset))
		}
	}
}

// Wake returns r's own value for one from [Imager.Defer], or undefined if r has
// copied all of its image and no longer knows which that is.
func (r *Realm) Wake(v Value) Value {
	switch {
	case !v.isDormant():
		return v
	case r.copying == nil:
		return Undefined
	}
	v = *v.referent()
	return Value{r.copying.wake((*block)(v.p)), v.n}
}

// WakeOpaque is Wake for the result of [Imager.DeferOpaque]. Only a finisher may call it.
func (r *Realm) WakeOpaque(v Value) unsafe.Pointer { return r.Wake(v).p }

func (r *Realm) wakeSlot(o *Object, i int) Value {
	v := r.Wake(*o.slot(i))
	*o.slot(i) = v
	return v
}

// ownProps gives a dictionary its own list and table, in place of an image's.
func (s *Shape) ownProps() {
	s.props, s.table, s.extended = append(make([]property, 0, len(s.props)+1), s.props...), cloneTable(s), false
}

// wakeClosure gives the closure that has the dormant code its own, and returns that.
func (c *copying) wakeClosure(dormant *Code) *Code {
	d := (*dormantCode)(unsafe.Pointer(dormant))
	f := (*closure)(c.get(d.closure))
	f.code, f.scope = (*Code)(c.wake(d.code)), (*Scope)(c.wake(d.scope))
	return f.code
}

// intrinsic returns the copy of a built-in object, or nil if the image has none. c may be nil.
func (c *copying) intrinsic(in *Intrinsic) *Object {
	if c == nil {
		return nil
	}
	return (*Object)(c.wake(c.image.intrinsics[in]))
}

// hasIntrinsic reports whether the image has a built-in object. c may be nil.
func (c *copying) hasIntrinsic(in *Intrinsic) bool { return c != nil && c.image.intrinsics[in] != nil }

// local returns the copy of a [Local]'s state, or nil if the image has none. c may be nil.
func (c *copying) local(id int) Tracer {
	if c == nil || c.image.locals[id] == nil {
		return nil
	}
	return *(*Tracer)(c.wake(c.image.locals[id]))
}

// transition returns the shape that follows s by p in the image, or nil. c may be nil.
func (c *copying) transition(s *Shape, p property) *Shape {
	if c == nil {
		return nil
	}
	next := (*Shape)(c.wake(c.image.blocks[s.imaged].transitions[p]))
	if next != nil {
		if next.parent = s; s.next == nil { // any other is found here again, which spares a map
			s.next = next
		}
	}
	return next
}

// Peek is [Object.Peek] that also knows the values which r has yet to copy from its image.
func (r *Realm) Peek(o *Object, k Key) (Value, bool) {
	for p := o; p != nil && r.copying != nil; p = p.shape.proto {
		if i := p.shape.find(k.name); i >= 0 {
			if p.isStub() || p.flags&flagUnbuilt == 0 && p.slot(i).isDormant() {
				r.makeSlot(p, i)
			}
			break
		}
	}
	return o.Peek(k)
}

func (c *copying) completeObject(o *Object) {
	if o.flags&flagClosure != 0 && o.closure().code.dormant {
		c.wakeClosure(o.closure().code)
	}
	if o.isStub() {
		c.wakeStub(o)
	}
	if o.shape.dictionary {
		for i := range o.shape.props {
			if o.slot(i).isDormant() {
				c.r.wakeSlot(o, i)
			}
		}
	}
}
