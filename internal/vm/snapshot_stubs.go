package vm

import (
	"slices"
	"unsafe"
)

// This file keeps a copy of an object from copying the objects that it holds.
//
// A dictionary has a dormant value in each lazy slot, as a built-in has for its members.
//
// Any other ordinary object starts as a stub: a bare header that counts as unbuilt, as a new
// function does. Its shape has the same names, all of them lazy, so no cache serves it and the
// first use of a slot wakes it. Until then its slots are a list of the image's, for
// [Object.Peek] to read, with the block itself just before the first.

func (o *Object) isStub() bool { return o.flags&(flagUnbuilt|flagCallable) == flagUnbuilt }

// minDictionaryObjects is how many objects one must hold to become a dictionary in copies,
// if no other has its shape. That suits a module's exports, a class or an application.
const minDictionaryObjects = 4

// deferObjects runs once all is found. Payloads and private names are read without asking, so those stay as they are.
func (im *Imager) deferObjects() {
	objects, users := []*finding(nil), map[*block]int{}
	for _, f := range im.queue {
		if f.kind == blockObject {
			objects = append(objects, f)
			users[f.object.shape]++
		}
	}
	for _, f := range objects {
		o, held, private := (*Object)(f.source.at), 0, false
		for i, v := range f.values {
			if _, _, public := o.shape.Property(i); !public {
				private = true
			} else if isBlockTag(v.n) {
				held++
			}
		}
		switch {
		case held == 0 || o.flags&flagPayload != 0:
		case o.shape.dictionary:
			deferMembers(f.block)
		case o.flags&(flagArray|flagArguments) != 0:
		case held >= minDictionaryObjects && users[f.object.shape] == 1:
			f.object.shape = im.shapeBlock(indexed(&Shape{proto: o.shape.proto, props: o.shape.props, dictionary: true}))
			deferMembers(f.block)
		case !private && !o.IsCallable() && o.elems == nil:
			im.makeStub(f, o)
		}
	}
	im.drain()
}

// indexed gives s its table now, which copies can then share.
func indexed(s *Shape) *Shape {
	if s.table == nil && len(s.props) > maxScannedProps {
		s.buildTable()
	}
	return s
}

func deferMembers(b *block) {
	shape := (*Shape)(b.object.shape.base())
	for i, v := range b.values {
		if _, _, public := shape.Property(i); public && isBlockTag(v.n) {
			b.values[i] = dormantValue(v)
			shape.props[i].flags |= lazy
		}
	}
}

func (im *Imager) makeStub(f *finding, o *Object) {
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
		x.shape.stubShape = im.shapeBlock(indexed(t))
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
