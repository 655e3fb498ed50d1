package bridge

import "github.com/pith/pith/internal/vm"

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
