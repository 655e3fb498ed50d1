package vm

import (
	"slices"
	"unsafe"
)

// An ordinary object that holds others starts, in a copy, as a stub: a bare header that
// counts as unbuilt, as a new function does. Its shape has the same names, all of them lazy,
// so no cache serves it and the first use of a slot wakes it. Until then its slots are a list
// of the image's, for [Object.Peek] to read, with the block itself just before the first.

func (o *Object) isStub() bool { return o.flags&(flagUnbuilt|flagCallable) == flagUnbuilt }

// deferSlots makes the block of o a stub's, if o can be one and that spares any copying.
// Private names are read without asking.
func (im *Imager) deferSlots(f *finding, o *Object) {
	isPrivate := func(p property) bool { return p.name.form == formSymbol && p.name.symbol().private }
	if o.flags&(flagCallable|flagPayload|flagArray|flagArguments) != 0 || o.elems != nil || o.shape.dictionary ||
		!slices.ContainsFunc(f.values, Value.IsObject) || slices.ContainsFunc(o.shape.props, isPrivate) {
		return
	}
	x := f.object
	x.stub = append([]Value{{p: unsafe.Pointer(f.block)}}, f.values...)[1:]
	for i, v := range x.stub {
		if isBlockTag(v.n) {
			x.stub[i] = Empty
		}
	}
	if x.shape.stubShape == nil {
		t := &Shape{proto: o.shape.proto, props: slices.Clone(o.shape.props), extended: true}
		for i := range t.props {
			t.props[i].flags |= lazy
		}
		if len(t.props) > maxScannedProps {
			t.buildTable()
		}
		x.shape.stubShape = im.shapeBlock(t)
	}
}

// wakeStub gives o its real shape and slots.
func (c *copying) wakeStub(o *Object) {
	b := (*block)(o.slots.before(1)[0].p)
	head := &b.object.head
	slots := make([]Value, head.slotCapacity())
	c.fill(slots, b.values)
	o.shape, o.slots, o.slotCap, o.flags = (*Shape)(c.get(b.object.shape)), &slots[0], head.slotCap, o.flags&^flagUnbuilt
	c.settle()
}
