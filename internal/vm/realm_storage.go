package vm

import "context"

// inlineStorage is the first storage of what every realm needs. It is part of the realm's
// own allocation, because allocations are most of the cost of a new runtime.
type inlineStorage struct {
	contexts   [1]context.Context
	chunks     [1]chunk
	registers  [firstChunk]Value
	frame      frame
	intrinsics [6]*Object
	names      [8]*String
	plainShape Shape
	plainRoots rootShapes
}

// initStack is the part of initStorage that a copy of an image needs too.
func (r *Realm) initStack() {
	s := &r.inline
	r.contexts, r.names.first.places = s.contexts[:0], s.names[:]
	r.made, r.places = s.intrinsics[:1], &noPlaces

	s.chunks[0].values, s.frame.prev, s.frame.depth = s.registers[:], &r.root, 1
	r.chunks, r.frame, r.root.code, r.root.next = s.chunks[:], &r.root, nativeCode, &s.frame
	r.markedIn = noCycle
	r.rewind()
}

func (r *Realm) initStorage() {
	s := &r.inline
	r.initStack()

	proto := r.Intrinsic(&ObjectPrototype)
	r.makePrototype(proto)
	s.plainShape.proto, s.plainRoots[rootOrdinary] = proto, &s.plainShape
	r.plainShape, proto.shape.roots = &s.plainShape, &s.plainRoots
}
