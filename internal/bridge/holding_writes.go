package bridge

import (
	"reflect"
	"runtime"
	"slices"

	"github.com/pith/pith/internal/lib/weakmap"
	"github.com/pith/pith/internal/vm"
)

// What script writes counts until the entry ends. After that it counts where script
// holds it other than as a part of the host's data. Script may read it from there
// first in a later entry, so the bridge finds a write's holding again by address.

// writes are the blocks that script has written into the host's data.
type writes struct{ blocks weakmap.Notes[byte, *holding] }

// writeSize is about what it costs to find a block again.
const writeSize = 96

// Get returns the holding of the block at the given address, or nil.
func (ws *writes) Get(at uintptr) *holding {
	if ws == nil {
		return nil
	}
	_, h := ws.blocks.Get(at)
	return h
}

func (ws *writes) put(p address, h *holding) { ws.blocks.Put(numberOf(p), at[byte](p), h) }

// findHolding gives the new wrapper w the holding of the write that made its block.
func (w *wrapper) findHolding() {
	switch c := w.class; {
	case c.b.written == nil || w.holding != nil:
	case w.pointedTo:
		w.holding = c.b.written.Get(numberOf(w.p))
	case c.isSlice || c.isReference():
		w.holding = c.b.written.Get(numberOf(*at[address](w.p)))
	}
}

// holdingOfWrites returns the holding to which a write into w adds, or nil if w's
// memory is the host's.
func (w *wrapper) holdingOfWrites() *holding {
	top := w
	for i := 0; top.holding == nil && top.attached() && i < maxFollow; i++ {
		top = top.home.parent
	}
	if top.holding == nil && !top.shared && !top.attached() && !top.class.isSlice {
		top.holding = w.class.b.newHolding(w.class.b.tick()) // a copy that only script has
	}
	for ; top.holding != nil && w != top; w = w.home.parent {
		w.holding = top.holding
	}
	return top.holding
}

// wrote adds a write for which the host has been charged made bytes, and that has
// reused others.
func (h *holding) wrote(made, reused int64) {
	h.inEntry()
	before := h.limit
	h.allow(made)
	h.limit = min(h.limit+reused, maxHeld)
	h.fresh += h.limit - before
}

// added hears of bytes that the host has been charged for a write into w.
func (w *wrapper) added(bytes int64) {
	if h := w.holdingOfWrites(); h != nil {
		h.wrote(bytes, 0)
	}
}

// wrote hears that d has decoded v as the value at p, which is about to be written into w.
func (w *wrapper) wrote(d *decoder, t *Type, p address, v vm.Value) error {
	b := w.class.b
	if b.written == nil {
		b.written = new(writes)
	}
	if h := w.holdingOfWrites(); h != nil {
		h.wrote(d.made, d.reused)
		h.guard = b.unite(h.guard, d.guard)
		return nil
	}
	if given := wrapperOf(v); t.flat || given != nil && given.holding == nil && !given.class.readOnly && t.Kind == KindInterface {
		return nil
	}
	s := &registrar{b: b, made: d.made, reused: d.reused}
	(&survey{surveyor: s}).value(t.value(p))
	if s.blocks == 0 {
		return nil
	}
	s.h.guard = d.guard
	return b.host.Retain(int64(s.blocks)*writeSize + holdingSize)
}

// registrar is the surveyor that notes the outermost blocks of a write.
type registrar struct {
	b             *Bridge
	made, reused  int64
	h             *holding
	blocks, boxes int
}

const maxRegisteredBoxes = 64

func (s *registrar) enter(b block, _ int64) bool {
	if b.at == nil {
		s.boxes++
		return s.boxes <= maxRegisteredBoxes
	}
	if slices.Contains(s.b.hostBlocks, b.at) || b.t.Kind() != reflect.Map && !isGoMemory(b.at) {
		return false
	}
	if s.h == nil {
		s.h = s.b.newHolding(s.b.tick())
		s.h.wrote(s.made, s.reused)
		s.h.own = &hidden{bytes: s.made}
	}
	s.b.written.put(b.at, s.h)
	s.blocks++
	return false
}

func (*registrar) text(string)                {}
func (*registrar) opaque(reflect.Value, bool) {}
func (s *registrar) stopped() bool            { return s.b.r.Aborted() != nil }
func (*registrar) unfinished(block)           {}

// isGoMemory reports whether p is not, say, in a mapped file. A weak pointer to that
// would end the process, where a cleanup only panics.
func isGoMemory(p address) (is bool) {
	defer func() { is = recover() == nil }()
	runtime.AddCleanup(at[byte](p), func(struct{}) {}, struct{}{}).Stop()
	return true
}

// reuseStored hears that the write in progress takes w's value as it is.
func (b *Bridge) reuseStored(w *wrapper) {
	const most = 64
	c := w.class
	if !w.pointedTo && !c.flat && !c.isReference() {
		b.growth.own = nil // it may be a slice's second header
	}
	switch {
	case w.holding != nil || len(b.hostBlocks) == most:
	case w.pointedTo:
		b.hostBlocks = append(b.hostBlocks, w.p)
	case c.isSlice || c.isReference():
		b.hostBlocks = append(b.hostBlocks, *at[address](w.p))
	}
}

// storeCallback notes that the func at p, which script is writing, is c.
func (b *Bridge) storeCallback(p address, c *callback) {
	if b.written == nil {
		b.written = new(writes)
	}
	b.noteCallback(p, c)
}

// noteCallback lets callbackAt find c, which is the func at p.
func (b *Bridge) noteCallback(p address, c *callback) {
	if b.callbacks == nil {
		b.callbacks = new(weakmap.Notes[callback, struct{}])
	}
	b.callbacks.Put(numberOf(*at[address](p)), c, struct{}{})
}

// callbackAt returns the callback that script wrote, or the host decoded, as the func fn, or nil.
func (b *Bridge) callbackAt(fn address) *callback {
	if b.callbacks == nil {
		return nil
	}
	// Only its func holds a callback, so it is gone before another has the address.
	c, _ := b.callbacks.Get(numberOf(fn))
	return c
}

func (b *Bridge) storedCallback(fn reflect.Value) *callback {
	if b.callbacks == nil || !fn.CanInterface() {
		return nil
	}
	p := reflect.New(fn.Type())
	p.Elem().Set(fn)
	return b.callbackAt(*at[address](p.UnsafePointer()))
}

// Trace implements vm.Tracer.
func (f *function) Trace(c *vm.Census) {
	if stored := f.w.class.b.callbackAt(f.w.inline.data); stored != nil {
		c.Add(callbackSize)
		c.Value(stored.fn)
	}
	f.w.traceHeld(c)
}
