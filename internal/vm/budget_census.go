package vm

import (
	"maps"
	"math"
	"math/big"
	"reflect"
)

// Tracer is anything that holds script memory.
type Tracer interface {
	// Trace tells c of every value that the receiver holds, and of the memory
	// it points to. A payload's own struct is counted already.
	Trace(c *Census)
}

// Values is a list of values as a Tracer.
type Values []Value

// Trace implements Tracer.
func (vs Values) Trace(c *Census) {
	c.Add(len(vs) * ValueSize)
	for _, v := range vs {
		c.Value(v)
	}
}

// Keys is a list of keys as a Tracer.
type Keys []Key

// Trace implements Tracer.
func (keys Keys) Trace(c *Census) {
	c.Add(16 * cap(keys))
	for _, k := range keys {
		c.Key(k)
	}
}

// Trace implements Tracer.
func (v Value) Trace(c *Census) { c.Value(v) }

// Trace implements Tracer.
func (o *Object) Trace(c *Census) { c.Object(o) }

// Trace implements Tracer.
func (s *String) Trace(c *Census) { c.String(s) }

// Census measures the memory that a realm's roots reach. Its methods accept
// nil, and queue rather than recurse.
type Census struct {
	// Host is for what the host keeps track of during one census.
	Host interface {
		// Finish is called once all has been traced, unless the census is given up.
		Finish(c *Census)
	}

	r       *Realm
	mark    uint8
	bytes   int64
	objects workStack[*Object]
	scopes  workStack[*Scope]
	strings workStack[*String]
	tracers workStack[Tracer]
	slices  workStack[*String]
	sliced  map[*String]int32 // how many of a parent's units the slices have
	shapes  []*Shape
	seen    map[any]struct{}
	stop    func() error
	stopped error
}

// Stopped reports whether the entry has ended, so that a long Trace may give up.
func (c *Census) Stopped() bool { return c.giveUp() }

func (c *Census) giveUp() bool {
	if c.stopped == nil {
		c.stopped = c.stop()
	}
	return c.stopped != nil
}

// Seen lets a Tracer that several others hold be counted once.
type Seen uint8

// Measure takes a census and returns the live bytes. On the way it empties the
// caches and drops the shapes and names that nothing uses, since those would
// otherwise hold memory that it does not count.
func (r *Realm) Measure() int64 {
	live, _ := r.measure(func() error { return nil }, 0)
	return live
}

// censusStride is how many things a census traces between looks at the clock.
const censusStride = 1 << 13

// measure is Measure, but gives up once stop returns an error. It keeps up to unusedShapes of the shapes that nothing uses.
func (r *Realm) measure(stop func() error, unusedShapes int) (int64, error) {
	if r.copying != nil {
		r.copying.complete()
	}
	r.mark = r.mark%(parsedBit-1) + 1
	c := &Census{r: r, mark: r.mark, stop: stop}
	c.roots()
	for !c.drain(censusStride) && !c.giveUp() {
	}
	if unusedShapes > 0 {
		c.keepTransitions(unusedShapes)
		c.drain(math.MaxInt)
	}
	if c.stopped == nil {
		c.settleSlices()
	}
	if c.stopped == nil && c.Host != nil {
		c.Host.Finish(c)
	}
	if c.stopped != nil {
		return 0, c.stopped
	}
	for _, s := range c.shapes {
		c.prune(s)
	}
	r.names.sweep(c.mark)
	return c.bytes, nil
}

func (c *Census) roots() {
	r := c.r
	c.Add(sizeOf(r))
	r.dropKeyedTable()
	r.dropSpares()
	r.intrinsics.trace(c) //nolint:staticcheck // names the part that is traced
	for name, l := range r.lexicals {
		c.Add(64)
		c.String(name)
		c.Value(l.value)
	}
	for _, t := range r.locals {
		c.Visit(t)
	}
	r.traceJobs(c)
	rootList(r.extraRoots).Trace(c)
	if r.operands != nil {
		r.operands.Trace(c)
	}
	for _, site := range r.sites {
		if site != nil {
			site.reset()
		}
	}
	c.Shape(r.plainShape)
	c.Shape(r.arrayShape)
	c.Shapes(r.argumentShapes[:])
	c.Shapes(r.functionShapes[:])
	c.Visit(r.Host)
	r.weak.trace(c)
	r.traceStack(c)
}

func pop[T any](stack *[]T) T {
	last := len(*stack) - 1
	x := (*stack)[last]
	*stack = (*stack)[:last]
	return x
}

// drain traces up to n things, and reports whether none is left.
func (c *Census) drain(n int) bool {
	for range n {
		switch {
		case len(c.strings.top) > 0:
			c.traceString(c.strings.pop())
		case len(c.objects.top) > 0:
			c.traceObject(c.objects.pop())
		case len(c.scopes.top) > 0:
			s := c.scopes.pop()
			c.Scope(s.parent)
			c.Add(ValueSize)
			Values(s.variables()).Trace(c)
		case len(c.tracers.top) > 0:
			c.tracers.pop().Trace(c)
		default:
			return true
		}
	}
	return false
}

// Shapes is Shape for each of a list.
func (c *Census) Shapes(list []*Shape) {
	for _, s := range list {
		c.Shape(s)
	}
}

// Add counts bytes.
func (c *Census) Add(bytes int) { c.bytes += int64(bytes) }

// First reports whether this census meets the owner of seen for the first time.
func (c *Census) First(seen *Seen) bool {
	first := *seen != Seen(c.mark)
	*seen = Seen(c.mark)
	return first
}

// Once is First for a pointer to something that has no room for a Seen, or is
// shared between realms.
func (c *Census) Once(pointer any) bool {
	if _, ok := c.seen[pointer]; ok {
		return false
	}
	if c.seen == nil {
		c.seen = map[any]struct{}{}
	}
	c.seen[pointer] = struct{}{}
	return true
}

// Visit has t traced. A t that may be reached twice guards itself with First.
func (c *Census) Visit(t Tracer) {
	if t != nil {
		c.tracers.push(c, t)
	}
}

// Value counts what v refers to.
func (c *Census) Value(v Value) {
	switch v.n {
	case tagObject:
		c.Object(v.object())
	case tagString:
		c.String(v.str())
	case tagSymbol:
		c.String(&v.Symbol().name)
	case tagBigInt:
		if b := v.BigInt(); b.BitLen() <= 512 || c.Once(b) {
			c.Add(bigIntSize(b))
		}
	case tagAccessor:
		c.Add(16)
		c.Object(v.accessor().get)
		c.Object(v.accessor().set)
	case tagScope:
		c.Scope(v.scope())
	case tagInternal:
		c.Visit(v.internal())
	}
}

func bigIntSize(b *big.Int) int { return 48 + b.BitLen()/8 }

// Key counts k's name.
func (c *Census) Key(k Key) { c.String(k.name) }

// Object counts o and what it holds.
func (c *Census) Object(o *Object) {
	if o != nil && o.mark&^parsedBit != c.mark {
		o.mark = o.mark&parsedBit | c.mark
		c.objects.push(c, o)
	}
}

// Reached reports whether the census has met o.
func (c *Census) Reached(o *Object) bool { return o.mark&^parsedBit == c.mark }

// Scope counts s and what it holds.
func (c *Census) Scope(s *Scope) {
	if s != nil && s.mark != c.mark {
		s.mark = c.mark
		c.scopes.push(c, s)
	}
}

// String counts s.
func (c *Census) String(s *String) {
	if s == nil || s.mark == c.mark {
		return
	}
	if s.static {
		if s.frozen {
			c.frozenString(s)
		}
		return
	}
	s.mark = c.mark
	if s.key == s { // the table's size would count names that Go has yet to collect
		c.Add(3 * nameEntrySize)
	}
	if s.form == formPlain && !s.borrowed && (s.key == nil || s.key == s) {
		c.Add(stringSize + s.size())
	} else {
		c.strings.push(c, s)
	}
}

func (c *Census) traceString(s *String) {
	c.Add(stringSize + 16)
	c.String(s.key)
	switch s.form {
	case formSlice:
		c.traceSlice(s)
	case formRope:
		c.String(s.linked().left)
		c.String(s.linked().right)
	case formSymbol:
		c.String(s.symbol().description)
		if entries := s.symbol().weak; entries != nil {
			c.Visit(entries)
		}
	case formOriginal:
		c.Add(s.size() + c.TextSize(s.original().original))
	default:
		if s.borrowed {
			c.Add(c.TextSize(s.ascii()))
		} else if s.key == nil || s.key == s || s.key.data != s.data {
			c.Add(s.size())
		}
	}
}

func (c *Census) traceObject(o *Object) {
	c.Add(ObjectSize + o.slotCapacity()*ValueSize)
	c.Shape(o.shape)
	if o.flags&flagUnbuilt == 0 {
		for _, v := range o.slots.span(len(o.shape.props)) {
			c.Value(v)
		}
	}
	if o.elems != nil {
		h := o.header()
		c.bytes += (int64(h.capacity) + int64(h.dropped) + 1) * int64(ValueSize)
		for _, v := range o.Dense() {
			c.Value(v)
		}
		if h.sparse != nil {
			c.Add(sizeOf(h.sparse) - sizeOf(&h.sparse.items.root))
			h.sparse.items.root.Trace(c)
		}
	}
	switch {
	case o.flags&flagClosure != 0:
		c.Add(16)
		c.Scope(o.closure().scope)
		c.Code(o.closure().code)
	case o.IsCallable():
		c.Add(112)
	}
	if p := o.Payload(); p != nil {
		if t := reflect.TypeOf(p); t.Kind() == reflect.Pointer {
			c.Add(24 + int(t.Elem().Size()))
		}
		p.Trace(c)
	}
}

// Shape counts s, its ancestors and its prototype.
func (c *Census) Shape(s *Shape) {
	for child := (*Shape)(nil); s != nil && s.mark != c.mark; child, s = s, s.parent {
		s.mark = c.mark
		c.Add(shapeSize + 48*len(s.transitions))
		c.Object(s.proto)
		if s.next != nil || s.transitions != nil {
			c.shapes = append(c.shapes, s)
		}
		if s.roots != nil {
			for _, root := range s.roots {
				c.Shape(root)
			}
		}
		c.Add(4 * len(s.places()))
		// An ancestor mostly shares its child's list. The list's spare room has
		// the names of whatever shapes once extended it in place.
		if child == nil || len(s.props) > 0 && &s.props[0] != &child.props[0] {
			c.Add(cap(s.props) * propertySize)
			for _, p := range s.props[:cap(s.props)] {
				c.String(p.name)
			}
		}
	}
}

// keepTransitions counts up to n of the shapes that prune would drop, the nearest first.
func (c *Census) keepTransitions(n int) {
	keep := func(s *Shape) {
		if s != nil && s.mark != c.mark && n > 0 {
			c.Shape(s)
			n--
		}
	}
	for i := 0; i < len(c.shapes); i++ { // which grows
		keep(c.shapes[i].next)
		for _, next := range c.shapes[i].transitions {
			keep(next)
		}
	}
}

// prune drops the transitions from s to shapes that no object has.
func (c *Census) prune(s *Shape) {
	if s.next != nil && s.next.mark != c.mark {
		s.next = nil
	}
	before := len(s.transitions)
	maps.DeleteFunc(s.transitions, func(_ property, next *Shape) bool { return next.mark != c.mark })
	if len(s.transitions) < before {
		s.transitions = fitted(s.transitions)
	}
}
