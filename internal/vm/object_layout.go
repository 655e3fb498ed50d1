package vm

import (
	"math/bits"
	"unsafe"
)

// Object is a script object: a 32-byte header, often the head of a larger
// allocation that its flags identify.
type Object struct {
	shape *Shape
	// slots holds slotCapacity() values, at least one for each of the shape's
	// properties unless the object is unbuilt.
	slots *Value
	// elems is nil, or points just past an elementsHeader to a positive number
	// of values, of which count are in use.
	elems   *Value
	count   uint32
	flags   objectFlags
	slotCap uint8 // exact up to maxExactSlots; above, it encodes a power of two
	mark    uint8
}

type objectFlags uint16

const (
	flagArray       objectFlags = 1 << iota
	flagClosure                 // head of a closure
	flagCallable                // head of a closure or a native
	flagConstructor             // usable with new
	flagPayload                 // head of a payloadObject
	flagExotic                  // head of an exoticObject
	flagArguments               // an arguments object
	flagFixed                   // not extensible
	flagPrototype               // some object inherits from it
	flagWatched                 // a cache depends on its layout
	flagLocked                  // shared between evaluations: every change throws
	flagUnbuilt                 // a function whose own properties are not made yet
	flagSealed                  // dense elements are not configurable
	flagFrozen                  // dense elements are not writable either
	flagSparse                  // elements are in a sparseElements
	flagFixedLength             // an array whose length is not writable
)

const (
	// ValueSize is the size of a Value, for charging memory.
	ValueSize = int(unsafe.Sizeof(Value{}))
	// ObjectSize is the size of an object's header, for charging memory.
	ObjectSize = int(unsafe.Sizeof(Object{}))

	maxExactSlots  = 128
	maxInlineSlots = 16
)

type payloadObject struct {
	Object
	payload Tracer
}

type exoticObject struct {
	payloadObject
	exotic Exotic
}

// Each cast requires the matching flag.

func (o *Object) closure() *closure { return (*closure)(unsafe.Pointer(o)) }
func (o *Object) native() *native   { return (*native)(unsafe.Pointer(o)) }
func (o *Object) exotic() Exotic    { return (*exoticObject)(unsafe.Pointer(o)).exotic }

func (o *Object) setExotic(e Exotic) { (*exoticObject)(unsafe.Pointer(o)).exotic = e }

// Payload returns o's internal slots, or nil.
func (o *Object) Payload() Tracer {
	if o.flags&flagPayload == 0 {
		return nil
	}
	return (*payloadObject)(unsafe.Pointer(o)).payload
}

// places returns s's open-addressed table of slot numbers plus one, if it has one.
// A slice in its place would make every shape a sixth larger.
func (s *Shape) places() []int32 {
	if s.table == nil {
		return nil
	}
	return unsafe.Slice(s.table, 1<<(s.tableBits&31))
}

// address is for hashing. Go's heap does not move.
func (s *Shape) address() uintptr { return uintptr(unsafe.Pointer(s)) }

// A case's target is whichever of these its kind says, so that a cache fills one line of the processor's.

func (e *cacheCase) slot() *Value  { return (*Value)(e.target.p) }
func (e *cacheCase) grown() *Shape { return (*Shape)(e.target.p) }
func (e *cacheCase) field() Field  { return *(*Field)(e.target.p) }

type caseTarget struct{ p unsafe.Pointer }

func targetOf[T any](p *T) caseTarget { return caseTarget{unsafe.Pointer(p)} }

// pointerOf is t.(*T) without the check, which in generic code costs five times the rest.
func pointerOf[T any](t Tracer) *T { return (*[2]*T)(unsafe.Pointer(&t))[1] }

func sizeOf[T any](p *T) int { return int(unsafe.Sizeof(*p)) }

// at returns the i'th value after v, which must be in the same allocation.
func (v *Value) at(i uint32) *Value {
	return (*Value)(unsafe.Add(unsafe.Pointer(v), uintptr(i)*unsafe.Sizeof(*v)))
}

// span views v and the values after it, n in all.
func (v *Value) span(n int) []Value { return unsafe.Slice(v, n) }

func (o *Object) slot(i int) *Value { return o.slots.at(uint32(i)) }

func (o *Object) slotCapacity() int {
	if o.slotCap <= maxExactSlots {
		return int(o.slotCap)
	}
	return maxExactSlots << (o.slotCap - maxExactSlots)
}

// resizeSlots gives o room for n slots, keeping the first used ones.
func (r *Realm) resizeSlots(o *Object, n, used int) {
	old := o.slots.span(used)
	if n <= maxExactSlots {
		o.slotCap = uint8(n)
	} else {
		o.slotCap = uint8(maxExactSlots + bits.Len(uint(n-1)/maxExactSlots))
	}
	r.RecordAlloc(o.slotCapacity() * ValueSize)
	slots := make([]Value, o.slotCapacity())
	copy(slots, old)
	clear(old) // inline slots live as long as the object
	o.slots = unsafe.SliceData(slots)
}

type inlined[A any] struct {
	Object
	values A
}

func allocWith[A any](capacity uint8) (*Object, *Value, uint8) {
	x := new(inlined[A])
	return &x.Object, (*Value)(unsafe.Pointer(&x.values)), capacity
}

// allocInline returns a zeroed object followed by room for at least n values,
// for 0 < n <= maxInlineSlots.
func allocInline(n int) (o *Object, values *Value, capacity uint8) {
	switch n {
	case 1:
		return allocWith[[1]Value](1)
	case 2:
		return allocWith[[2]Value](2)
	case 3:
		return allocWith[[3]Value](3)
	case 4:
		return allocWith[[4]Value](4)
	case 5:
		return allocWith[[5]Value](5)
	case 6:
		return allocWith[[6]Value](6)
	case 7:
		return allocWith[[7]Value](7)
	case 8:
		return allocWith[[8]Value](8)
	case 9:
		return allocWith[[9]Value](9)
	case 10:
		return allocWith[[10]Value](10)
	case 11, 12:
		return allocWith[[12]Value](12)
	case 13, 14:
		return allocWith[[14]Value](14)
	}
	return allocWith[[maxInlineSlots]Value](maxInlineSlots)
}

// allocObject returns an object of the given shape with room for n slots.
func (r *Realm) allocObject(shape *Shape, n int) *Object {
	if n == 0 || n > maxInlineSlots {
		r.RecordAlloc(ObjectSize)
		o := &Object{shape: shape}
		if n > 0 {
			r.resizeSlots(o, n, 0)
		}
		return o
	}
	r.RecordAlloc(ObjectSize + n*ValueSize)
	o, slots, capacity := allocInline(n)
	o.shape, o.slots, o.slotCap = shape, slots, capacity
	return o
}

// elementsHeader precedes an object's elements and has a Value's layout.
type elementsHeader struct {
	sparse   *sparseElements
	capacity uint32
	dropped  uint32 // values before the header that shifting left behind
}

// header requires that o.elems is not nil.
func (o *Object) header() *elementsHeader {
	return (*elementsHeader)(unsafe.Add(unsafe.Pointer(o.elems), -ValueSize))
}

func (o *Object) capacity() int {
	if o.elems == nil {
		return 0
	}
	return int(o.header().capacity)
}

// allocArray returns an empty array with room for n elements.
func (r *Realm) allocArray(shape *Shape, n int) *Object {
	if n == 0 || n >= maxInlineSlots {
		r.RecordAlloc(ObjectSize)
		o := &Object{shape: shape, flags: flagArray}
		if n > 0 {
			r.RecordAlloc(n * ValueSize)
			o.resizeElements(n)
		}
		return o
	}
	r.RecordAlloc(ObjectSize + (n+1)*ValueSize)
	o, values, capacity := allocInline(n + 1)
	o.shape, o.elems, o.flags = shape, values.at(1), flagArray
	o.header().capacity = uint32(capacity) - 1
	return o
}

// resizeElements moves o's dense elements to a store for n > 0 of them.
func (o *Object) resizeElements(n int) { o.moveElements(make([]Value, n+1)) }

// moveElements is resizeElements to a new store, whose first value is for the header.
func (o *Object) moveElements(store []Value) {
	old := o.Dense()
	copy(store[1:], old)
	if len(old) < maxInlineSlots {
		clear(old) // inline elements live as long as the object
	}
	previous := *o
	o.elems = &store[1]
	o.header().capacity = uint32(len(store) - 1)
	if len(old) > maxAlwaysDense {
		o.header().sparse = previous.header().sparse // its counters
	}
}

// Scope holds the variables of one scope that closures capture. It has a
// Value's layout, and the variables follow it.
type Scope struct {
	parent *Scope
	size   uint32
	mark   uint8
	// private says that only its frame has it: see run_scope_reuse.go.
	private bool
}

// NewScope returns a scope of n variables, none of them initialised.
func (r *Realm) NewScope(parent *Scope, n int) *Scope { return r.newScope(parent, n, 0) }

// newScope is NewScope, but the first vars variables are undefined.
func (r *Realm) newScope(parent *Scope, n, vars int) *Scope {
	r.RecordAlloc((n + 1) * ValueSize)
	var header *Value
	switch n { // Go allocates an array of a fixed size faster than a slice
	case 1:
		header = &new([2]Value)[0]
	case 2:
		header = &new([3]Value)[0]
	case 3:
		header = &new([4]Value)[0]
	default:
		r.RecordSteps(n / (4 * valuesPerStep))
		header = &make([]Value, n+1)[0]
	}
	s := (*Scope)(unsafe.Pointer(header))
	s.parent, s.size = parent, uint32(n)
	for i := vars; i < n; i++ {
		s.Slot(int32(i)).n = tagEmpty
	}
	return s
}

// Slot returns the i'th variable of s, which must have it.
func (s *Scope) Slot(i int32) *Value {
	return (*Value)(unsafe.Add(unsafe.Pointer(s), (uintptr(i)+1)*unsafe.Sizeof(*s)))
}

func (s *Scope) variables() []Value { return (*Value)(unsafe.Pointer(s)).span(int(s.size) + 1)[1:] }

// allocBoth returns an object with room for slots > 0 slots and n elements.
func (r *Realm) allocBoth(shape *Shape, slots, n int) *Object {
	if n == 0 || slots+1+n > maxInlineSlots {
		o := r.allocObject(shape, slots)
		if n > 0 {
			r.recordCopy(n * ValueSize)
			o.resizeElements(n)
		}
		return o
	}
	o := r.allocObject(shape, slots+1+n)
	o.elems = o.slot(slots + 1)
	o.header().capacity, o.slotCap = uint32(n), uint8(slots)
	return o
}
