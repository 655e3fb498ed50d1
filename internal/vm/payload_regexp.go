package vm

import "github.com/pith/pith/internal/lib/regexp"

// KeyLastIndex names the one own property that a RegExp starts with.
var KeyLastIndex = StaticKey("lastIndex")

// Pattern is a compiled regular expression, which RegExp objects of one realm share.
type Pattern struct {
	// Source is the pattern as it was given, not escaped for a literal.
	Source  *String
	Program *regexp.Program
	// Names has the key for each of Program.Names.
	Names []Key
	seen  Seen
}

// Trace implements Tracer.
func (p *Pattern) Trace(c *Census) {
	if p == nil || !c.First(&p.seen) {
		return
	}
	c.Add(sizeOf(p) + p.Program.Size() + 16*len(p.Names))
	c.String(p.Source)
	for _, k := range p.Names {
		c.Key(k)
	}
}

// RegExp is the payload of a RegExp object.
type RegExp struct {
	*Pattern
	// Derived is set on an instance of a subclass, which cannot be recompiled.
	Derived bool
	// Hidden is set on a literal's own object, which stands in for a new one where only built-ins will get it.
	// They must not let script see it.
	Hidden bool
}

type regExpShapes struct{ object, result *Shape }

var (
	regExpShapesOf = NewLocal[regExpShapes]()
	regExpKeys     = []Key{KeyLastIndex}
	matchKeys      = []Key{StaticKey("index"), StaticKey("input"), StaticKey("groups")}
)

// Trace implements Tracer.
func (s *regExpShapes) Trace(c *Census) {
	c.Shape(s.object)
	c.Shape(s.result)
}

// RegExpShape returns the shape of a RegExp that has RegExp.prototype, a writable
// lastIndex, and no other named property.
func (r *Realm) RegExpShape() *Shape {
	shapes := regExpShapesOf.Of(r)
	if shapes.object == nil {
		shapes.object = r.fixedShape(r.ShapeFor(r.Intrinsic(&RegExpPrototype)), regExpKeys, Writable)
	}
	return shapes.object
}

// NewRegExp returns a RegExp object. A nil proto means RegExp.prototype.
func (r *Realm) NewRegExp(data RegExp, proto *Object) *Object {
	x := &struct {
		payloadObject
		data      RegExp
		lastIndex Value
	}{data: data, lastIndex: Int32(0)}
	r.RecordAlloc(sizeOf(x))
	x.shape, x.flags, x.payload, x.slots, x.slotCap = r.RegExpShape(), flagPayload, &x.data, &x.lastIndex, 1
	if proto != nil && proto != x.shape.proto {
		x.shape = r.fixedShape(r.ShapeFor(proto), regExpKeys, Writable)
	}
	return &x.Object
}

// LastIndex returns the lastIndex of the RegExp o. That property cannot be
// deleted or made an accessor, so it stays in the first slot.
func (o *Object) LastIndex() Value { return *o.slots }

// SetLastIndex assigns the lastIndex of the RegExp o as strict code does.
func (r *Realm) SetLastIndex(o *Object, i int) error {
	if o.shape.props[0].flags&Writable == 0 || o.IsLocked() {
		return r.Set(o, KeyLastIndex, Int(i))
	}
	*o.slots = Int(i)
	return nil
}

// NewMatchResult returns the array that exec gives, with n undefined elements.
func (r *Realm) NewMatchResult(n int, index, input, groups Value) *Object {
	const slots = 3
	shapes := regExpShapesOf.Of(r)
	if shapes.result == nil {
		shapes.result = r.fixedShape(r.ArrayShape(), matchKeys, Plain)
	}
	var o *Object
	if size := slots + 1 + n; size <= maxInlineSlots {
		r.RecordAlloc(ObjectSize + size*ValueSize)
		var values *Value
		o, values, _ = allocInline(size)
		o.shape, o.flags, o.slots, o.slotCap, o.elems = shapes.result, flagArray, values, slots, values.at(slots+1)
		o.header().capacity = uint32(n)
	} else {
		o = r.allocArray(shapes.result, n)
		r.resizeSlots(o, slots, 0)
	}
	o.count = uint32(n)
	*o.slot(0), *o.slot(1), *o.slot(2) = index, input, groups
	return o
}

// Epoch returns a number that changes whenever an accessor that a [Site] found
// on a prototype is replaced or deleted.
func (r *Realm) Epoch() uint64 { return r.epoch }

// Made reports whether f, which may be nil, is the method or getter that m describes.
func (m *Member) Made(f *Object) bool { return f != nil && f.Native() == m.fn }
