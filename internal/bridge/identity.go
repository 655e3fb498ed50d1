package bridge

import (
	"weak"

	"github.com/pith/pith/internal/lib/weakmap"
	"github.com/pith/pith/internal/vm"
)

// identity names a wrapper of memory that the host shares. While the wrapper
// lives it keeps that memory alive, so the address cannot be reused.
type identity struct {
	at    uintptr
	class *class
}

// wrap returns the wrapper for the value at p, which has no home.
func (b *Bridge) wrap(t *Type, p address, mode access) vm.Value {
	if t.Kind == KindSequence {
		mode = funcMode(*at[address](p), mode)
	}
	c, pointedTo := b.classOf(t, mode), mode&accessPointedTo != 0
	switch {
	case t.Kind == KindTime:
		if b.arena != nil && !pointedTo && mode&accessTransient == 0 {
			return b.arena.date(c, p).self.Value()
		}
		if !pointedTo {
			return c.newCopy(p).self.Value()
		}
		w := c.newWrapper(p)
		w.shared = true
		return w.self.Value()
	case t.layout == layoutPointer && *at[address](p) == nil && t.base != KindMap && t.base != KindKeyedMap:
		return vm.Null
	case t.isReference() && !pointedTo && *at[address](p) != nil:
		return c.share(nil, sliceHeader{data: *at[address](p)}, 0).self.Value()
	case pointedTo || b.arena != nil && mode&accessTransient == 0:
		return c.share(p, sliceHeader{data: p}, mode).self.Value()
	case b.arena != nil && t.isSlice:
		if w := b.arena.share(c, nil, *at[sliceHeader](p), 0); w != nil {
			return w.self.Value()
		}
	}
	w := c.newCopy(p)
	if t.isSlice && mode&(accessReturned|accessReadOnly) == accessReturned {
		w.borrowed, w.inline.cap = true, w.inline.len
	} else {
		w.fixed = true
	}
	return w.self.Value()
}

// share returns the one wrapper that id.data identifies. The value is at p, or
// if that is nil it is id itself.
func (c *class) share(p address, id sliceHeader, mode access) *wrapper {
	if c.Kind == KindInstance {
		return c.shareInstance(p, mode)
	}
	b := c.b
	if b.arena != nil {
		if w := b.arena.share(c, p, id, mode); w != nil {
			return w
		}
	}
	w := b.recall(c, id.data)
	if w == nil {
		w = c.newWrapper(p)
		w.identify(p, id, mode)
		b.remember(w)
	}
	return w
}

func (w *wrapper) identify(p address, id sliceHeader, mode access) {
	w.p, w.inline, w.shared = p, id, true
	w.boxed, w.pointedTo = mode&accessBoxed != 0, mode&accessPointedTo != 0
	if p == nil {
		w.p = addressOf(&w.inline)
	}
}

func (b *Bridge) recall(c *class, id address) *wrapper {
	recent := &b.recentWrappers[(hashOf(id)+c.id)%cacheSize]
	if w := *recent; w != nil && w.inline.data == id && w.class == c {
		return w
	}
	w := b.identities.get(identity{numberOf(id), c})
	if w == nil && b.imaged != nil {
		w = b.wake(c, id)
	}
	if w != nil {
		*recent = w
	}
	return w
}

func (b *Bridge) remember(w *wrapper) {
	w.findHolding()
	b.recentWrappers[(hashOf(w.inline.data)+w.class.id)%cacheSize] = w
	b.identities.put(identity{numberOf(w.inline.data), w.class}, w, 0)
}

// isOverdue is for long work that may be left undone. The next step reports the abort.
func (b *Bridge) isOverdue() bool { return b.r.CheckTime() != nil }

// table finds wrappers again without keeping many of them alive.
type table[K comparable] struct {
	entries map[K]reference
	// sweepAt is the size at which to drop the entries of collected wrappers.
	sweepAt int
}

type reference struct {
	strong *wrapper
	weak   weak.Pointer[wrapper]
}

func (ref reference) wrapper() *wrapper {
	if ref.strong != nil {
		return ref.strong
	}
	return ref.weak.Value()
}

// referenceSize is about what a table spends on a wrapper.
const referenceSize = 64

// minSweep is the size below which a table is not worth sweeping.
const minSweep = 256

func (t *table[K]) get(key K) *wrapper { return t.entries[key].wrapper() }

// put holds w strongly if there are fewer than strong entries: a weak pointer
// costs more to make than a wrapper.
func (t *table[K]) put(key K, w *wrapper, strong int) {
	if t.entries == nil {
		t.entries = map[K]reference{}
	} else if len(t.entries) >= max(t.sweepAt, minSweep) {
		t.tidy(w.class.b.isOverdue)
	}
	if len(t.entries) < strong {
		t.entries[key] = reference{strong: w}
	} else {
		t.entries[key] = reference{weak: weak.Make(w)}
	}
}

func (t *table[K]) remove(key K) { delete(t.entries, key) }

// tidy drops what has been collected, and lets the rest be. It makes a new map,
// since Go's do not shrink. It changes nothing if stop says to give up.
func (t *table[K]) tidy(stop func() bool) {
	if len(t.entries) == 0 {
		return
	}
	live, n := map[K]reference{}, 0
	for key, ref := range t.entries {
		if n++; n%weakmap.Stride == 0 && stop() {
			return
		}
		if ref.strong != nil {
			live[key] = reference{weak: weak.Make(ref.strong)}
		} else if ref.weak.Value() != nil {
			live[key] = ref
		}
	}
	t.entries, t.sweepAt = live, 2*len(live)
}
