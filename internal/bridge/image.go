package bridge

import (
	"maps"
	"math"
	"slices"

	"github.com/pith/pith/internal/vm"
)

// This file says how the bridge's state goes into a [vm.Image]. Go functions and
// read-only values are shared; each copy has its own wrappers of them.

// imagedIdentity is an identity that holds in every copy.
type imagedIdentity struct {
	at    uintptr
	class classKey
}

// imagedWrappers has the wrappers that a copy must find by address, though it may
// not have made them yet.
type imagedWrappers map[imagedIdentity]vm.Value

func wrappersOf(im *vm.Imager) imagedWrappers {
	if im.Host == nil {
		im.Host = imagedWrappers{}
	}
	return im.Host.(imagedWrappers)
}

// wake returns the wrapper that b's image has for id, or nil.
func (b *Bridge) wake(c *class, id address) *wrapper {
	return wrapperOf(b.r.Wake(b.imaged[imagedIdentity{numberOf(id), classKey{c.Type, c.readOnly}}]))
}

// PrepareCopy implements vm.Copyable.
func (b *Bridge) PrepareCopy(im *vm.Imager) {
	*b = Bridge{r: b.r, host: b.host, classes: b.classes, clock: b.clock, plain: b.plain, imaged: wrappersOf(im)}
	b.writableBytes.all = vm.Original(im, b).writableBytes.all
	im.Share(&b.imaged)
	im.ShareKeys(&b.plain.copies)
}

// PrepareCopy implements vm.Copyable.
func (c *class) PrepareCopy(im *vm.Imager) {
	c.decodedShape, c.decodedFields = nil, nil
	im.Share(&c.Type, &c.fields)
}

// PrepareCopy implements vm.Copyable.
func (w *wrapper) PrepareCopy(im *vm.Imager) {
	original, c := vm.Original(im, w), w.class
	_, isFunction := w.payload().(*function)
	isFunction = isFunction || w.self == nil // a method of a class has no object of its own
	private := !w.shared && !w.attached()
	w.holding, w.parking, im.HasHostData = nil, nil, im.HasHostData || !isFunction
	im.Share(&w.p, &w.inline)
	switch {
	case isFunction && c.b.callbackAt(w.inline.data) != nil:
		im.Refuse("a Go func that calls a function of this runtime", "give script that function itself")
	case isFunction:
	case c.Kind == KindInstance && !c.readOnly:
		w.prepareInstance(im, original)
		return
	case !c.readOnly && (c.Kind != KindTime || !private):
		im.Refuse("a writable Go value ("+c.Go.String()+")", "wrap it in pith.ReadOnly or pith.Plain, or set it in each copy")
	}
	if h := original.holding; h != nil && slices.ContainsFunc(slices.Concat(h.values, h.earlierValues), vm.Value.IsObject) {
		im.Refuse("a Go value ("+c.Go.String()+") that may hold a function or an object of this runtime", "make it in each copy")
	}
	switch {
	case original.p == addressOf(&original.inline):
		w.p = nil
		vm.Finish(im, w, func(_ *vm.Realm, w *wrapper) { w.p = addressOf(&w.inline) })
	case private || w.home != nil && w.home.buffered: // the memory is the wrapper's, which writes to it
		w.p = c.clone(original.p)
		vm.Finish(im, w, func(_ *vm.Realm, w *wrapper) { w.p = w.class.clone(w.p) })
	}
	if id := w.inline.data; w.shared && c.b.identities.get(identity{numberOf(id), c}) == original {
		if c.Kind == KindInstance {
			im.Eager()
		} else {
			wrappersOf(im)[imagedIdentity{numberOf(id), classKey{c.Type, c.readOnly}}] = im.Defer(w.self.Value())
		}
		vm.Finish(im, w, func(_ *vm.Realm, w *wrapper) { w.restoreIdentity() })
	}
}

func (w *wrapper) payload() vm.Tracer {
	if w.self == nil {
		return nil
	}
	return w.self.Payload()
}

// restoreIdentity holds w strongly, as the realm does until its first census.
func (w *wrapper) restoreIdentity() {
	c, at := w.class, numberOf(w.inline.data)
	c.b.identities.put(identity{at, c}, w, math.MaxInt)
	if c.Kind == KindInstance {
		for parent := c.class.Parent; parent != nil; parent = parent.Parent {
			c.b.identities.put(identity{at, c.b.classOf(c.b.TypeOf(parent.Go), c.mode())}, w, math.MaxInt)
		}
	}
}

// PrepareCopy implements vm.Copyable.
func (h *home) PrepareCopy(im *vm.Imager) {
	h.copiedTo = place{}
	im.Share(&h.key)
}

// PrepareCopy implements vm.Copyable.
func (k *children) PrepareCopy(im *vm.Imager) {
	k.spellings = maps.Clone(k.spellings)
	im.Share(&k.spellings)
	vm.Finish(im, k, func(_ *vm.Realm, k *children) { k.spellings = maps.Clone(k.spellings) })
}

// PrepareCopy implements vm.Copyable. The copy's first census weakens the entries again.
func (t *table[K]) PrepareCopy(im *vm.Imager) {
	var live map[K]reference
	for key, ref := range t.all {
		if w := ref.wrapper(); w != nil {
			if live == nil {
				live = map[K]reference{}
			}
			live[key] = reference{strong: w}
		}
	}
	*t = table[K]{entries: live, sweepAt: t.sweepAt}
	im.ShareKeys(&t.entries)
}

// PrepareCopy implements vm.Copyable.
func (f *function) PrepareCopy(im *vm.Imager) { im.Share(&f.method, &f.signature) }

// Rebind implements vm.Rebinder.
func (f *function) Rebind(def *vm.Function) {
	if def.Call = f.call; f.mode&accessAsync != 0 {
		def.Call = f.start
	}
	if def.Construct != nil {
		def.Construct = f.construct
	}
}

// PrepareCopy implements vm.Copyable.
func (m *instanceMethod) PrepareCopy(im *vm.Imager) { im.Share(&m.owner) }

// PrepareCopy implements vm.Copyable. The table is a cache.
func (t *constructorTable) PrepareCopy(*vm.Imager) { *t = nil }

// PrepareCopy implements vm.Copyable.
func (p *pendingItem) PrepareCopy(im *vm.Imager) { im.Share(&p.item) }

// PrepareCopy implements vm.Copyable. What the Go value holds is shared, and not counted.
func (p *Part) PrepareCopy(*vm.Imager) { p.holding = nil }

// PrepareCopy implements vm.Copyable.
func (k *keyedCursor) PrepareCopy(im *vm.Imager) {
	k.keys = slices.Clone(k.keys)
	im.Share(&k.keys)
	vm.Finish(im, k, func(_ *vm.Realm, k *keyedCursor) { k.keys = slices.Clone(k.keys) })
}

// PrepareCopy implements vm.Copyable.
func (p *pull) PrepareCopy(im *vm.Imager) {
	if p.sequence != nil && p.producer != nil {
		im.Refuse("an open iterator over a Go sequence", "run it to its end, or call its return method")
	}
	p.producer = nil
}

// PrepareCopy implements vm.Copyable.
func (*channelReceiver) PrepareCopy(im *vm.Imager) {
	im.Refuse("an iterator over a Go channel", "make it in each copy")
}
