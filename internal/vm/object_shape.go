package vm

import "slices"

// Shape is an object's prototype and the names and attributes of its
// properties, in slot order. Objects built alike share one, so a cache that has
// seen the shape knows the slot. A dictionary's shape belongs to that object
// alone and changes in place, unless a cache has seen it.
type Shape struct {
	proto *Object
	props []property
	table *int32 // the first of places(); nil in a small shape

	parent      *Shape
	next        *Shape              // the first transition
	transitions map[property]*Shape // the others
	roots       *rootShapes         // of a prototype
	spec        *definition         // of a built-in object

	deleted    int32
	imaged     int32 // in a copy, the id of the block that has its other transitions, or 0
	tableBits  uint8 // the table has 1<<tableBits places
	lookups    uint8
	expected   uint8 // of a root: how many slots its objects have come to need
	dictionary bool
	partial    bool // some of spec's members have no slot yet: see library_members.go
	cached     bool
	extended   bool // a child has appended to props in place, or props and table are an image's
	mark       uint8
}

// property describes one slot. A deleted one has no name.
type property struct {
	name  *String
	flags Flags
}

// rootKind keeps apart objects whose shapes would otherwise be equal although
// they answer to different names.
type rootKind uint8

const (
	rootOrdinary rootKind = iota
	rootArray
	rootKinds
)

const (
	shapeSize    = 96
	propertySize = 16

	maxScannedProps = 8
	maxSharedProps  = 128
	// maxKeyedProps is lower because computed keys suggest a map.
	maxKeyedProps  = 24
	maxTransitions = 512
)

// find returns the slot of name, or -1.
func (s *Shape) find(name *String) int {
	if s.table == nil {
		if len(s.props) <= maxScannedProps || !s.worthIndexing() {
			return indexOfName(s.props, name)
		}
		s.buildTable()
	}
	table := s.places()
	mask := uint32(len(table) - 1)
	for h := name.hash & mask; table[h] != 0; h = (h + 1) & mask {
		if i := table[h] - 1; s.props[i].name == name {
			return int(i)
		}
	}
	return -1
}

func indexOfName(props []property, name *String) int {
	for i := range props {
		if props[i].name == name {
			return i
		}
	}
	return -1
}

// worthIndexing spares a table for shapes that objects only pass through.
func (s *Shape) worthIndexing() bool {
	s.lookups++
	return s.lookups > 4
}

func (s *Shape) buildTable() {
	for s.tableBits = 5; 1<<s.tableBits < 3*len(s.props); {
		s.tableBits++
	}
	s.table = &make([]int32, 1<<s.tableBits)[0]
	for i, p := range s.props {
		if p.name != nil {
			s.index(i)
		}
	}
}

func (s *Shape) index(slot int) {
	table := s.places()
	mask := uint32(len(table) - 1)
	h := s.props[slot].name.hash & mask
	// Reusing a deleted property's place keeps one key that comes and goes from
	// leaving a long run behind.
	for table[h] != 0 && s.props[table[h]-1].name != nil {
		h = (h + 1) & mask
	}
	table[h] = int32(slot) + 1
}

// NewShape returns an empty shape that no other objects have. Exotic objects
// that answer alike to every name share one: see [Exotic].
func (r *Realm) NewShape(proto *Object) *Shape {
	if proto != nil {
		r.makePrototype(proto)
	}
	r.RecordAlloc(shapeSize)
	return &Shape{proto: proto}
}

// rootShape returns the shape of a new object that inherits from proto.
func (r *Realm) rootShape(proto *Object, kind rootKind) *Shape {
	var roots *rootShapes
	if proto == nil {
		roots = nullRoots.Of(r)
	} else if roots = proto.shape.roots; roots == nil {
		r.makePrototype(proto)
		roots = new(rootShapes)
		proto.shape.roots = roots
	}
	if roots[kind] == nil {
		roots[kind] = r.NewShape(proto)
	}
	return roots[kind]
}

// rootShapes are the shapes that the objects of one prototype start with.
type rootShapes [rootKinds]*Shape

var nullRoots = NewLocal[rootShapes]()

// Trace implements Tracer.
func (roots *rootShapes) Trace(c *Census) { c.Shapes(roots[:]) }

func (r *Realm) makePrototype(o *Object) {
	if o.flags&flagPrototype != 0 {
		return
	}
	r.ownShape(o)
	o.flags |= flagPrototype
	r.notePrototype(o)
	if o.count > 0 || o.flags&flagSparse != 0 || o.flags&flagExotic != 0 && o.shape.spec == nil {
		r.indexedPrototypes = true
	}
}

// transition returns the shape that follows s by p, or nil if the object
// should become a dictionary.
func (r *Realm) transition(s *Shape, p property, limit int) *Shape {
	n := len(s.props)
	if s.next != nil && s.next.props[n] == p {
		return s.next
	}
	if s.transitions != nil {
		if next := r.knownTransition(s, p); next != nil {
			return next
		}
	}
	if s.imaged != 0 {
		if next := r.copying.transition(s, p); next != nil {
			return next
		}
	}
	if n >= limit || len(s.transitions) >= maxTransitions {
		return nil
	}
	props := s.props
	if s.extended {
		props = append(make([]property, 0, max(2*n, 4)), props...)
		r.RecordAlloc(2 * n * propertySize)
	}
	r.RecordAlloc(shapeSize + 4*propertySize)
	s.extended = true
	next := &Shape{proto: s.proto, props: append(props, p), parent: s}
	if n < maxInlineSlots {
		root := s
		for root.parent != nil {
			root = root.parent
		}
		root.expected = max(root.expected, uint8(n+1))
	}
	s.addTransition(p, next)
	return next
}

func (s *Shape) addTransition(p property, next *Shape) {
	switch {
	case s.next == nil:
		s.next = next
	case s.transitions == nil:
		s.transitions = map[property]*Shape{p: next}
	default:
		s.transitions[p] = next
	}
}

// ownShape makes o a dictionary whose shape no cache has seen, ready to change.
func (r *Realm) ownShape(o *Object) *Shape {
	if o.flags&flagUnbuilt != 0 {
		r.buildFunction(o)
	}
	s := o.shape
	switch {
	case !s.dictionary:
		r.RecordAlloc(shapeSize + len(s.props)*propertySize)
		o.shape = &Shape{proto: s.proto, props: slices.Clone(s.props), dictionary: true}
	case s.cached:
		r.RecordAlloc(shapeSize)
		fresh := *s
		fresh.cached = false
		*s = Shape{deleted: -1} // only its identity is still in use
		o.shape = &fresh
	}
	if o.shape.extended {
		o.shape.ownProps()
	}
	return o.shape
}

// isRetired reports whether s was a dictionary's shape, and has been replaced.
func (s *Shape) isRetired() bool { return s.deleted < 0 }

// editShape is ownShape for a change that invalidates what caches know of o.
func (r *Realm) editShape(o *Object) *Shape {
	if o.flags&flagWatched != 0 {
		o.flags &^= flagWatched
		r.epoch++
	}
	return r.ownShape(o)
}

// addSlot appends a property that o lacks. Past limit properties, o becomes a
// dictionary rather than start a new chain of shapes.
func (r *Realm) addSlot(o *Object, p property, v Value, limit int) {
	if o.flags&flagUnbuilt != 0 {
		r.buildWithRoom(o, 3)
	}
	n := len(o.shape.props)
	if n == o.slotCapacity() {
		r.resizeSlots(o, max(4, 2*n), n)
	} else if o == r.global && o.flags&flagPrototype == 0 {
		// Caches know only where other variables are, and stay warm when a host gives each request its own.
		*o.slot(n) = v
		r.appendProperty(r.ownShape(o), p)
		return
	}
	*o.slot(n) = v
	if !o.shape.dictionary {
		if next := r.transition(o.shape, p, limit); next != nil {
			o.shape = next
			return
		}
	}
	r.appendProperty(r.editShape(o), p)
}

// appendProperty adds p to a dictionary's shape.
func (r *Realm) appendProperty(s *Shape, p property) {
	r.RecordAlloc(2*propertySize + 16)
	if len(s.props) == cap(s.props) {
		s.replaceProps(append(s.props, p))
	} else {
		s.props = append(s.props, p)
	}
	if 2*len(s.props) > len(s.places()) {
		s.table = nil
	} else {
		s.index(len(s.props) - 1)
	}
}

// removeSlot deletes o's i'th property.
func (r *Realm) removeSlot(o *Object, i int) {
	if o.flags&flagUnbuilt != 0 {
		r.buildFunction(o)
	}
	*o.slot(i) = Undefined
	if s := o.shape; !s.dictionary && i == len(s.props)-1 && s.parent != nil {
		o.shape = s.parent
		return
	}
	s := r.editShape(o)
	s.props[i] = property{}
	if s.deleted++; s.deleted > 8 && int(s.deleted) > len(s.props)/2 {
		r.compact(o)
	}
}

// compact closes the gaps that deletions left in the dictionary o.
func (r *Realm) compact(o *Object) {
	s := o.shape
	live := make([]property, 0, 2*(len(s.props)-int(s.deleted)))
	for i, p := range s.props {
		if p.name != nil {
			*o.slot(len(live)) = *o.slot(i)
			live = append(live, p)
		}
	}
	clear(o.slots.span(len(s.props))[len(live):])
	r.resizeSlots(o, max(cap(live), 4), len(live))
	s.replaceProps(live)
	s.table, s.deleted = nil, 0
}

// replaceProps gives a dictionary a new list. A built-in object's first one lives
// as long as the object, and must not keep names alive.
func (s *Shape) replaceProps(props []property) {
	if s.spec != nil && cap(s.props) == firstMembers {
		clear(s.props)
	}
	s.props = props
}

// makeSlot returns the value of o's i'th slot, making it first if it is lazy.
func (r *Realm) makeSlot(o *Object, i int) Value {
	if o.flags&flagUnbuilt != 0 {
		r.buildFunction(o)
	}
	if v := *o.slot(i); !v.IsEmpty() {
		return v
	} else if v.isDormant() {
		return r.wakeSlot(o, i)
	}
	var v Value
	if e, ok := o.Payload().(*ErrorData); ok && o.shape.props[i].name == KeyStack.name {
		v = r.formatStack(o, e)
	} else {
		v = o.shape.spec.member(o.shape.props[i].name).make(r)
	}
	*o.slot(i) = v
	return v
}

// slotValue returns the value or accessor in o's i'th slot.
func (r *Realm) slotValue(o *Object, i int) Value {
	if o.shape.props[i].flags&lazy != 0 {
		return r.makeSlot(o, i)
	}
	return *o.slot(i)
}

// Len returns the number of slots in s, counting deleted ones. A built-in object
// may have further properties, none of them enumerable.
func (s *Shape) Len() int { return len(s.props) }

// Property returns the key and attributes of the i'th slot; ok is false if it
// is deleted or private.
func (s *Shape) Property(i int) (k Key, flags Flags, ok bool) {
	p := s.props[i]
	if p.name == nil || p.name.form == formSymbol && p.name.symbol().private {
		return Key{}, 0, false
	}
	return Key{name: p.name}, p.flags &^ lazy, true
}

// Find returns the slot of the named key k, or -1.
func (s *Shape) Find(k Key) int { return s.find(k.name) }

// PlainShape returns the shape of {}.
func (r *Realm) PlainShape() *Shape { return r.plainShape }

// ShapeFor returns the shape of an empty object that inherits from proto.
func (r *Realm) ShapeFor(proto *Object) *Shape { return r.rootShape(proto, rootOrdinary) }

// Extend returns the shape s with one more data property, whose key k is not an
// index and not yet in s. It returns nil if objects that large or that varied
// are better kept as dictionaries.
func (r *Realm) Extend(s *Shape, k Key, flags Flags) *Shape {
	return r.transition(s, property{k.name, flags}, maxSharedProps)
}

// Template is the fixed form of plain objects that a built-in makes often.
type Template struct {
	keys  []Key
	shape Local[shapeHolder]
}

type shapeHolder struct{ shape *Shape }

// Trace implements Tracer.
func (h *shapeHolder) Trace(c *Census) { c.Shape(h.shape) }

// NewTemplate returns the template of objects with the given properties. It
// may be called only during package initialisation.
func NewTemplate(names ...string) *Template {
	t := &Template{shape: NewLocal[shapeHolder]()}
	for _, name := range names {
		t.keys = append(t.keys, StaticKey(name))
	}
	return t
}

// New returns an object with one value for each of t's properties.
func (t *Template) New(r *Realm, values ...Value) *Object {
	h := t.shape.Of(r)
	if h.shape == nil {
		h.shape = r.fixedShape(r.plainShape, t.keys, Plain)
	}
	return r.NewShaped(h.shape, values)
}

// fixedShape extends s by a few keys, whether or not s has room for transitions.
func (r *Realm) fixedShape(s *Shape, keys []Key, flags Flags) *Shape {
	for _, k := range keys {
		next := r.Extend(s, k, flags)
		if next == nil {
			next = &Shape{proto: s.proto, props: append(slices.Clip(s.props), property{k.name, flags}), parent: s}
		}
		s = next
	}
	return s
}
