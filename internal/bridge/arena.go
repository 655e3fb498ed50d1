package bridge

import (
	"github.com/pith/pith/internal/lib/wtf8"
	"github.com/pith/pith/internal/vm"
)

// arena has the wrappers, strings and functions of one evaluation in an
// isolated realm, and reuses them for the next. What does not fit comes from
// the heap, and the arena then grows for next time, up to a bound.
type arena struct {
	wrappers []vm.ExoticObject[wrapper]
	strings  []vm.String
	// index is an open-addressed table of the wrappers, by identity. An entry is
	// a position, with the evaluation's stamp above it, so it needs no clearing.
	index     []uint32
	stamp     uint32
	functions []*function
	called    int // how many functions are in use
	dates     []sharedDate

	lacksWrappers, lacksStrings bool
	// escaped says that Go code was given a script value, and may still hold it.
	escaped bool
}

const (
	minArena       = 16
	maxArena       = 4096
	maxDates       = 16
	maxFunctions   = 32
	maxArenaString = 1 << 10
	stampUnit      = 1 << 16
)

func newArena() *arena {
	a := new(arena)
	a.allocate(minArena, minArena)
	return a
}

func (a *arena) allocate(wrappers, strings int) {
	*a = arena{
		wrappers: make([]vm.ExoticObject[wrapper], 0, wrappers), strings: make([]vm.String, 0, strings),
		index: make([]uint32, 2*wrappers), stamp: stampUnit,
	}
}

// text returns a string from the arena, or nil.
func (a *arena) text(text string) *vm.String {
	n := len(a.strings)
	if len(text) < 2 || len(text) > maxArenaString || !wtf8.IsASCII(text) {
		return nil
	}
	if n == cap(a.strings) {
		a.lacksStrings = n < maxArena
		return nil
	}
	a.strings = a.strings[:n+1]
	s := &a.strings[n]
	s.InitASCII(text)
	return s
}

// share is class.share, but returns nil if the arena is full.
func (a *arena) share(c *class, p address, id sliceHeader, mode access) *wrapper {
	mask := uint32(len(a.index) - 1)
	i := hashOf(id.data) & mask
	for ; a.index[i] >= a.stamp; i = (i + 1) & mask {
		if w := &a.wrappers[a.index[i]-a.stamp].Data; w.inline.data == id.data && w.class == c && w.inline.len == id.len {
			w.pointedTo = w.pointedTo || mode&accessPointedTo != 0
			return w
		}
	}
	n := len(a.wrappers)
	if n == cap(a.wrappers) {
		a.lacksWrappers = n < maxArena
		return nil
	}
	a.wrappers, a.index[i] = a.wrappers[:n+1], a.stamp+uint32(n)
	w := c.initWrapper(&a.wrappers[n])
	w.identify(p, id, mode)
	return w
}

// function returns a function object for the Go func fn. One evaluation after
// another tends to need the same ones in the same order.
func (a *arena) function(c *class, fn address, mode access, name string) *function {
	for _, f := range a.functions[:a.called] {
		if f.w.inline.data == fn && f.is(c, mode, name) {
			return f
		}
	}
	if a.called == maxFunctions {
		return nil
	}
	if a.called == len(a.functions) {
		a.functions = append(a.functions, nil)
	}
	f := a.functions[a.called]
	if f == nil || !f.is(c, mode, name) {
		f = c.newFunction(fn, mode, name)
		a.functions[a.called] = f
	}
	a.called++
	f.w.inline.data, f.w.born = fn, c.b.clock
	return f
}

type sharedDate struct {
	p address
	w *wrapper
}

// date returns the Date of the time at p. The first few that an evaluation reads
// are the same object each time, as they are in a runtime.
func (a *arena) date(c *class, p address) *wrapper {
	for _, d := range a.dates {
		if d.p == p && d.w.class == c && dateOf(d.w).shows(p) {
			return d.w
		}
	}
	w := c.newCopy(p)
	if len(a.dates) < maxDates {
		a.dates = append(a.dates, sharedDate{p, w})
	}
	return w
}

// Reset ends an evaluation in an isolated realm: it stops open iterators, and
// lets go of every Go value. Nothing that the evaluation made may be used again.
func (b *Bridge) Reset() {
	if b.host.Untidy {
		b.stopIterators()
		b.EndEntry()
	}
	if b.identities.entries != nil {
		b.identities = table[identity]{}
		clear(b.recentWrappers[:])
	}
	a := b.arena
	if len(a.wrappers)|len(a.strings)|len(a.dates)|a.called == 0 {
		return
	}
	if a.escaped || a.lacksWrappers || a.lacksStrings {
		a.allocate(grown(cap(a.wrappers), a.lacksWrappers), grown(cap(a.strings), a.lacksStrings))
		return
	}
	clear(a.wrappers)
	clear(a.strings)
	clear(a.dates)
	a.dates = a.dates[:0]
	for _, f := range a.functions[:a.called] {
		f.w.inline.data, f.w.holding = nil, nil
	}
	a.wrappers, a.strings, a.called = a.wrappers[:0], a.strings[:0], 0
	if a.stamp += stampUnit; a.stamp == 0 {
		clear(a.index)
		a.stamp = stampUnit
	}
}

func grown(size int, lacking bool) int {
	if lacking {
		return min(4*size, maxArena)
	}
	return size
}
