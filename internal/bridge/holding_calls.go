package bridge

import (
	"reflect"
	"slices"

	"github.com/pith/pith/internal/vm"
)

// passed is what script has given a call of a Go function that is in progress. It
// becomes a holding only if the function gives an object back, so that most calls
// allocate nothing.
type passed struct {
	depth int // of the call
	born  uint32
	made  int64
	spans spans

	values    []vm.Value
	callbacks []*callback
	views     []*wrapper // that are read-only
	from      []*holding
	// readOnly says that a read-only function was given a Go value, which may hold a
	// callback that script made for another purpose.
	readOnly bool

	holding *holding // of what has been taken out of the above
}

// maxInheritedValues bounds the values that are copied from one holding to the next.
const maxInheritedValues = 16

// passing returns the record of the innermost call, which it starts if need be.
func (b *Bridge) passing() *passed {
	if p := b.passedToCall(); p != nil {
		return p
	}
	n := len(b.passed)
	b.passed = slices.Grow(b.passed, 1)[:n+1] // its lists keep their room
	p := &b.passed[n]
	p.depth, p.born, b.host.Untidy = b.calls, b.tick(), true
	return p
}

// passedToCall returns the record of the innermost call, or nil.
func (b *Bridge) passedToCall() *passed {
	if n := len(b.passed); n > 0 && b.passed[n-1].depth == b.calls {
		return &b.passed[n-1]
	}
	return nil
}

// beginCall starts a call of a function or a method of w, and returns endCall's argument.
func (b *Bridge) beginCall(w *wrapper) (outer int) {
	if b.calls++; w.holding != nil {
		b.inherit(w.holding)
	}
	return b.calls - 1
}

// inherit is apart so that beginCall is inlined.
//
//go:noinline
func (b *Bridge) inherit(h *holding) { b.passing().inherit(h) }

func (b *Bridge) endCall(outer int) {
	if len(b.passed) > 0 {
		b.dropPassed(outer)
	}
	b.calls = outer
}

func (b *Bridge) dropPassed(depth int) {
	if p := b.passedToCall(); p != nil && len(p.callbacks) > 0 && p.isGuarded() {
		b.callHolding() // Go may keep the callbacks, and call them with a part of a view
	}
	for n := len(b.passed); n > 0 && b.passed[n-1].depth > depth; n-- {
		p := &b.passed[n-1]
		p.empty()
		p.holding, p.spans, p.readOnly, b.passed = nil, spans{}, false, b.passed[:n-1]
	}
}

func emptied[T any](list []T) []T {
	const mostKept = 64
	if clear(list); cap(list) > mostKept {
		return nil
	}
	return list[:0]
}

func (p *passed) empty() {
	p.made, p.values, p.callbacks, p.views, p.from = 0, emptied(p.values), emptied(p.callbacks), emptied(p.views), emptied(p.from)
}

// callbackBytes is what the callbacks take, which made leaves out. p may be nil.
func (p *passed) callbackBytes() int64 {
	if p == nil {
		return 0
	}
	return int64(len(p.callbacks)) * callbackSize
}

func (p *passed) isGuarded() bool {
	return len(p.views) > 0 || slices.ContainsFunc(p.from, func(h *holding) bool { return h.guard != nil })
}

func (p *passed) inherit(h *holding) {
	if n := len(p.from); n == 0 || p.from[n-1] != h {
		p.from = append(p.from, h)
	}
}

// callHolding returns the holding of what the innermost call gives to script, or nil.
func (b *Bridge) callHolding() *holding {
	p := b.passedToCall()
	if p == nil {
		return nil
	}
	if p.holding == nil {
		if p.made == 0 && len(p.values)+len(p.views) == 0 && len(p.from) <= 1 {
			if len(p.from) == 0 {
				return nil
			}
			return p.from[0]
		}
		p.holding = b.newHolding(p.born)
	}
	p.holding.absorb(p)
	return p.holding
}

// absorb moves what p has gathered into h.
func (h *holding) absorb(p *passed) {
	b := h.b
	p.made += p.callbackBytes()
	if p.made > 0 {
		h.allow(p.made)
		if h.own == nil {
			h.own = new(hidden)
		}
		h.own.bytes += p.made
		b.r.RecordAlloc(int(min(p.made, 1<<12))) // what the decoder was too little to charge
	}
	h.values = append(h.values, p.values...)
	h.addSpans(&p.spans)
	for _, from := range p.from {
		h.limit, h.guard = min(h.limit+from.limit, maxHeld), b.unite(h.guard, from.guard)
		h.addSpans(from.spans)
		for _, earlier := range [...]*hidden{from.own, from.earlier} {
			if earlier != nil && (h.earlier == nil || earlier.bytes > h.earlier.bytes) {
				h.earlier = earlier
			}
		}
		for _, values := range [...][]vm.Value{from.values, from.earlierValues} {
			if len(values) > max(len(h.earlierValues), maxInheritedValues/2) {
				h.earlierValues = values
			}
		}
		if room := maxInheritedValues - len(h.values); room > 0 {
			h.values = append(h.values, from.values[:min(room, len(from.values))]...)
		}
	}
	if len(p.views) > 0 {
		h.guard = b.unite(h.guard, b.guardOf(p.views))
	}
	for _, c := range p.callbacks {
		if c.async != nil || h.guard != nil {
			c.holding = h
		}
	}
	p.empty()
}

// given returns v, which the innermost call has returned, for script.
func (b *Bridge) given(v vm.Value, err error) (vm.Value, error) {
	p := b.passedToCall()
	switch {
	case p == nil || err != nil:
		return v, err
	case v.IsObject() || p.holding != nil || len(p.from) > 0 && v.IsString():
		return b.callHolding().pass(v, nil)
	case v.IsString():
		return b.apart(v, &p.spans)
	}
	return v, nil
}

// dropUnheldValues spares the one result v of the innermost call keeping the functions
// and Values among its arguments alive, if it plainly has no place for any.
func (b *Bridge) dropUnheldValues(v vm.Value) {
	p, w := b.passedToCall(), wrapperOf(v)
	if p == nil || p.holding == nil || len(p.holding.values)+len(p.holding.earlierValues) == 0 || w == nil {
		return
	}
	var m mapper
	m.seen = map[block]struct{}{}
	if (&survey{surveyor: &m}).value(w.surveyed()); !m.metOpaque && !m.stopped() {
		p.holding.values, p.holding.earlierValues = nil, nil
	}
}

// thrown is given for the error of the innermost call.
func (b *Bridge) thrown(err error) error {
	if t := vm.AsThrow(err); t != nil {
		v, failure := b.given(t.Value, nil)
		if failure != nil {
			return failure
		}
		t.Value = v
	}
	return err
}

// argumentMode is the access that c has to the arguments of the call that begins.
func (c *callback) argumentMode() access {
	if p := c.b.passedToCall(); p != nil && p.readOnly {
		return accessReadOnly
	}
	return c.mode
}

// argument returns v, which Go has passed to c, for script. A callback alone makes no
// holding: what Go passes it is then the host's.
func (c *callback) argument(v vm.Value, err error) (vm.Value, error) {
	if p := c.b.passedToCall(); p != nil && (p.made > 0 || len(p.values) > 1 || len(p.views)+len(p.from) > 0 || p.holding != nil) {
		v, err = c.b.given(v, err)
	}
	return c.holding.pass(v, err)
}

// givesBack reports whether a call may give script any of its arguments' memory.
func (s *Signature) givesBack() bool {
	return s.fails || s.lends || slices.ContainsFunc(s.Results, func(t *Type) bool { return t.plain == reflect.Invalid || t.plain == reflect.String })
}

// passesFreely reports whether a call can be given text with no record of it.
func (s *Signature) passesFreely(text *vm.String) bool {
	memory, shared := text.TextMemory()
	return shared && (len(memory) < minHeld || !s.givesBack())
}

// isPassing reports whether what d decodes goes to a call in progress.
func (d *decoder) isPassing() bool {
	return d.b != nil && d.b.calls > 0 && d.purpose != toStore && d.purpose != toFind
}

// reportMade tells the call in progress of the memory that d has made for it.
func (d *decoder) reportMade() {
	if d.made >= minHeld && d.isPassing() {
		d.b.passing().made += d.made
		d.made = 0
	}
}

// passSpan tells the call in progress of the bytes at p, which keep weight alive.
func (d *decoder) passSpan(p address, bytes uintptr, weight int64) {
	if weight >= minSpan && d.isPassing() {
		call := d.b.passing()
		call.spans.add(span{numberOf(p), numberOf(p) + bytes, weight})
		call.made++ // or a short part of a long string would make no holding
	}
}

// passValue tells the call in progress of a script value that it gets as an argument.
func (d *decoder) passValue(v vm.Value, c *callback) {
	if d.purpose == toKeep || !d.isPassing() || !v.IsObject() && !v.IsString() && !v.IsBigInt() && !v.IsSymbol() {
		return
	}
	call := d.b.passing()
	if c != nil {
		call.callbacks = append(call.callbacks, c)
	}
	if c == nil || c.async != nil { // another has been handed already
		call.values = append(call.values, v)
	}
}

// reuse hears that the Go value behind v, which has the holding h, goes back to Go.
func (d *decoder) reuse(v vm.Value, h *holding) {
	switch {
	case d.purpose == toStore:
		d.reused = min(d.reused+h.limit, maxHeld)
		h.inEntry()
		h.stored = true
		d.host.RetainValue(v)
	case d.isPassing():
		call := d.b.passing()
		if call.inherit(h); len(call.from) > maxGuarded {
			d.b.callHolding()
		}
	}
}

// reuseWrapped is reuse for any wrapper.
func (d *decoder) reuseWrapped(w *wrapper) {
	c := w.class
	if w.holding != nil {
		d.reuse(w.self.Value(), w.holding)
	}
	switch {
	case d.b.arena != nil:
	case d.purpose == toStore:
		if d.b.reuseStored(w); w.holding != nil && c.members().hidden {
			d.guard = d.b.unite(d.guard, w.holding.guard)
		}
	case c.readOnly || w.holding != nil && w.holding.guard != nil:
		if d.views++; c.readOnly && d.isPassing() && (d.callbacks&accessReadOnly == 0 || d.purpose == toKeep) {
			d.b.passing().view(d.b, w)
		}
	case d.callbacks&accessReadOnly != 0 && !c.flat && d.isPassing():
		d.b.passing().readOnly = true
	}
}

func (p *passed) view(b *Bridge, w *wrapper) {
	if n := len(p.views); n == 0 || p.views[n-1] != w {
		p.views = append(p.views, w)
	}
	if len(p.views) > maxGuarded {
		b.callHolding()
	}
}

// reuseHeld is reuse for a buffer or an error, whose Holds may be nil.
func (d *decoder) reuseHeld(v vm.Value, holds vm.Tracer) {
	if held, ok := holds.(*heldValue); ok {
		d.reuse(v, held.holding)
	}
}
