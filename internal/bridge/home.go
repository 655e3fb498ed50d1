package bridge

import (
	"encoding/json"
	"reflect"
	"strings"

	"github.com/pith/pith/internal/vm"
)

// place is a position in a wrapped container: a field or an element by index,
// or a map's entry by key. A key of string kind is held as a plain string.
type place struct {
	parent *wrapper
	index  int
	key    any
}

// home ties the wrapper of a value to the place where that lies.
type home struct {
	place
	// copiedTo is where script last stored the value. If its own place is
	// overwritten while that copy stands, the two writes were a move.
	copiedTo place
	// buffered says that the value is in a map or an interface, so that the
	// wrapper works on a copy, and commits it after each change.
	buffered bool
	// loans counts the Go calls in progress that have a pointer into the copy.
	loans int
}

// children are the wrappers whose home is in one container.
type children struct {
	fields  []*wrapper
	items   table[int]
	entries table[any]
	// spellings has a map's keys by their text, as they were when last listed.
	spellings map[string]any
	// origin is added to a list's indices, so that shift renumbers nothing.
	origin int
}

const (
	homeSize     = 80
	childrenSize = 96
	// strongChildren is how many wrappers a list or map keeps alive.
	strongChildren = 32
	// maxFollow bounds the walk up a chain of homes. A change of place that far
	// above is not followed.
	maxFollow = 500
)

func (pl place) trace(c *vm.Census) {
	if pl.parent != nil {
		c.Object(pl.parent.self)
	}
	if key, ok := pl.key.(string); ok {
		c.Add(c.TextSize(key))
	} else if pl.key != nil {
		c.Add(costOf(reflect.ValueOf(pl.key)).bytes)
	}
}

func (k *children) trace(b *Bridge, c *vm.Census) {
	for _, w := range k.fields {
		if w != nil {
			c.Object(w.self)
		}
	}
	for name := range k.spellings {
		c.Add(spellingSize + len(name))
	}
	c.Add(childrenSize + 8*len(k.fields))
	k.items.trace(b, c)
	k.entries.trace(b, c)
}

func (w *wrapper) attached() bool { return w.home != nil && w.home.parent != nil }

// element returns the place of a list's i'th element.
func (w *wrapper) element(i int) place {
	if w.children != nil {
		i += w.children.origin
	}
	return place{parent: w, index: i}
}

func (pl place) position() int {
	if pl.parent.children != nil {
		return pl.index - pl.parent.children.origin
	}
	return pl.index
}

// slotType returns the declared type of what pl holds.
func (pl place) slotType() *Type {
	c := pl.parent.class
	if c.Kind == KindStruct {
		return c.fields[pl.index].Type
	}
	return c.Elem
}

func (pl place) child() *wrapper {
	switch k := pl.parent.children; {
	case k == nil:
		return nil
	case k.fields != nil:
		return k.fields[pl.index]
	case pl.parent.class.Kind == KindList:
		return k.items.get(pl.index)
	default:
		return k.entries.get(pl.key)
	}
}

func (w *wrapper) ownChildren() *children {
	if w.children == nil {
		w.children = new(children)
	}
	return w.children
}

// setChild records w, which may be nil, as the wrapper of what pl holds.
func (pl place) setChild(w *wrapper) {
	c := pl.parent.class
	switch k := pl.parent.ownChildren(); {
	case c.Kind == KindStruct:
		if k.fields == nil {
			k.fields = make([]*wrapper, len(c.fields))
		}
		k.fields[pl.index] = w
	case c.Kind == KindList && w == nil:
		k.items.remove(pl.index)
	case c.Kind == KindList:
		k.items.put(pl.index, w, strongChildren)
	case w == nil:
		k.entries.remove(pl.key)
	default:
		k.entries.put(pl.key, w, strongChildren)
	}
}

// fetch returns the value at pl, out of its interface if it has one, or a nil
// type if there is none. The parent must be in sync.
func (pl place) fetch() (*Type, address, access) {
	var p address
	w, t, mode := pl.parent, pl.slotType(), access(0)
	switch w.class.Kind {
	case KindStruct:
		p = w.class.fields[pl.index].route.from(w.p)
	case KindList:
		p = w.elementAt(pl.position())
	default:
		p, mode = w.entryAt(pl.key), accessTransient
	}
	switch {
	case p == nil:
		return nil, nil, 0
	case t.Kind == KindInterface:
		return w.class.b.unbox(t, p, mode)
	}
	return t, p, mode
}

// write stores the value at from, of the slot's type, and reports the wrapper
// whose own memory that changed, if any. The parent must be in sync and have the place.
func (pl place) write(from address) (changed *wrapper) {
	w, t := pl.parent, pl.slotType()
	switch w.class.Kind {
	case KindStruct:
		t.copy(w.class.fields[pl.index].route.build(w.p), from)
		return w
	case KindList:
		t.copy(w.elementAt(pl.position()), from)
		if !w.class.isSlice {
			return w
		}
	default:
		w.recordLookup(pl.key)
		w.class.value(w.p).SetMapIndex(w.class.goKey(pl.key), t.value(from))
	}
	return nil
}

// member converts what w holds at p, under an index, a name or a key.
func (w *wrapper) member(t *Type, p address, mode access, index int, name string, key any) (vm.Value, error) {
	if w.holding != nil {
		return w.holding.pass(w.loadMember(t, p, mode, index, name, key))
	}
	return w.loadMember(t, p, mode, index, name, key)
}

func (w *wrapper) loadMember(t *Type, p address, mode access, index int, name string, key any) (vm.Value, error) {
	b := w.class.b
	if t.Kind == KindInterface {
		if t, p, mode = b.unbox(t, p, mode); t == nil {
			return vm.Null, nil
		}
	}
	switch {
	case t.plain != reflect.Invalid:
		return b.loadPlain(t.plain, p)
	case t.Kind == KindRawJSON && b.arena == nil:
		return b.viewJSON(*at[json.RawMessage](p))
	case t.Kind == KindMarked && at[Marked](p).mode == accessPlain:
		return b.loadPlainCopy(at[Marked](p), true)
	case b.arena != nil && mode&accessTransient != 0 && t.isSlice && t.Kind == KindList:
		if shared := b.arena.share(b.classOf(t, mode), nil, *at[sliceHeader](p), 0); shared != nil {
			return shared.self.Value(), nil
		}
	case !t.isWrapped() || t.layout == layoutPointer && (*at[address](p) != nil) == t.isReference() && t.Kind != KindDynamic,
		t.Kind >= KindFunc, b.arena != nil && (mode&accessTransient == 0 || t.isSlice || t.Kind == KindTime):
		return b.load(t, p, mode, name)
	}
	pl := place{w, index, key}
	if w.class.Kind == KindList {
		pl = w.element(index)
	} else if w.class.Kind == KindMap && key == nil {
		b.r.RecordAlloc(len(name))
		pl.key = strings.Clone(name)
	}
	return pl.wrap(t, p, mode).self.Value(), nil
}

// wrap returns the wrapper of the value at p, which is what pl holds.
func (pl place) wrap(t *Type, p address, mode access) *wrapper {
	c := pl.parent.class.b.classOf(t, mode)
	w := pl.child()
	if w != nil && w.class == c && (t.Kind != KindTime || dateOf(w).shows(p)) {
		return w
	}
	if w != nil { // the host has put something else there
		w.detach()
	}
	w = c.newWrapper(p)
	c.b.r.RecordAlloc(homeSize)
	w.home = &home{place: pl}
	w.settle(p, mode)
	w.findHolding()
	pl.setChild(w)
	return w
}

// settle points w, which has a home, at its value.
func (w *wrapper) settle(p address, mode access) {
	switch h := w.home; {
	case mode&(accessTransient|accessBoxed) == 0:
		w.p, h.buffered = p, false
	case h.buffered:
		w.class.b.r.RecordSteps(int(w.class.size) / vm.BytesPerStep)
		w.class.copy(w.p, p)
	default:
		w.p, h.buffered = p, true
		w.takeCopy()
	}
}

// sync brings w.p up to date.
func (w *wrapper) sync() {
	if w.home != nil {
		w.follow(maxFollow)
	}
}

func (w *wrapper) follow(levels int) {
	h := w.home
	if h.parent == nil || h.loans > 0 || levels == 0 {
		return
	}
	if h.parent.home != nil {
		w.class.b.r.RecordSteps(1)
		h.parent.follow(levels - 1)
	}
	if t, p, mode := h.fetch(); t != nil && t.Go == w.class.Go {
		w.settle(p, mode)
	} else {
		w.detach()
	}
	if h.buffered {
		w.class.b.scratch = cell{} // which fetch may have used
	}
}

// detach leaves w with a private copy of what it last saw.
func (w *wrapper) detach() {
	h := w.home
	if h.child() == w {
		h.setChild(nil)
	}
	if !h.buffered {
		w.takeCopy()
	}
	if w.class.isSlice {
		s := at[sliceHeader](w.p)
		s.cap = s.len // or it would append into memory that is still in use
	}
	h.place, h.copiedTo, h.buffered = place{}, place{}, false
}

// buffer returns the wrapper in whose uncommitted copy w's value lies, or nil.
func (w *wrapper) buffer() *wrapper {
	for w.attached() {
		if w.home.buffered {
			return w
		}
		if w = w.home.parent; w.class.isSlice {
			break
		}
	}
	return nil
}

// commit carries a change in w's own memory to where Go will look for it. w may
// be nil, and must be in sync.
func (w *wrapper) commit() {
	for w != nil {
		if w = w.buffer(); w == nil {
			return
		}
		w.class.b.r.RecordSteps(4)
		from := w.p
		if slot := w.home.slotType(); slot.Kind == KindInterface {
			from = slot.new()
			slot.value(from).Set(w.class.value(w.p))
		}
		if t, _, _ := w.home.fetch(); t == nil {
			w.detach()
			return
		}
		w = w.home.write(from)
	}
}

// evict tells the wrapper of what pl holds, if any, that it is being overwritten.
func (pl place) evict() {
	w := pl.child()
	if w == nil {
		return
	}
	if w.sync(); !w.attached() {
		return
	}
	to := w.home.copiedTo
	w.detach()
	if to.parent != nil && to != pl {
		to.parent.sync()
		if t, p, _ := to.fetch(); t != nil && t.Go == w.class.Go && to.child() == nil && t.same(p, w.p) {
			to.attach(w)
		}
	}
}

// same reports whether one value is an untouched copy of the other.
func (t *Type) same(p, q address) bool {
	if t.isSlice {
		a, b := at[sliceHeader](p), at[sliceHeader](q)
		return a.data == b.data && a.len == b.len
	}
	return bytesAt(p, t.size) == bytesAt(q, t.size)
}

// adopt hears that v has been stored at pl. A wrapper that has no home moves in.
func (pl place) adopt(v vm.Value) {
	w := wrapperOf(v)
	if w == nil || w.shared || w.class.readOnly || w.class.Kind >= KindFunc {
		return
	}
	if slot := pl.slotType(); slot.Go != w.class.Go && slot.Kind != KindInterface {
		return
	}
	if w.attached() {
		w.home.copiedTo = pl
	} else {
		pl.attach(w)
	}
}

func (pl place) attach(w *wrapper) {
	// A value that is stored inside itself cannot also live there.
	for above := pl.parent; above == w || w.children != nil && above.attached(); above = above.home.parent {
		if w.class.b.r.RecordSteps(1); above == w {
			return
		}
	}
	if w.home == nil {
		w.home = new(home)
	}
	w.home.place, w.fixed = pl, false
	pl.setChild(w)
	w.sync()
}

// decode makes a t of v, for put. That may run script.
func (pl place) decode(t *Type, v vm.Value) (address, error) {
	d := pl.parent.class.b.decoder(toStore)
	d.b.r.RecordSteps(int(t.size) / vm.BytesPerStep)
	p := t.new()
	err := d.run(t, p, v)
	if err == nil && (d.made != 0 || d.reused != 0 || d.guard != nil) {
		err = pl.parent.wrote(&d, t, p, v)
	}
	d.b.hostBlocks = emptied(d.b.hostBlocks)
	return p, err
}

// put overwrites pl, which must exist, with the value at p, decoded from v.
func (pl place) put(p address, v vm.Value) {
	// A Date holds its own time, which Go code may since have replaced.
	if w := pl.child(); w != nil && w.self.Value() == v && w.class.Kind != KindTime {
		return
	}
	pl.evict()
	pl.parent.sync()
	pl.write(p).commit()
	pl.adopt(v)
}

// loan is a pointer that a Go function has been given: into a wrapper's buffer,
// or to a copy of a bare reference.
type loan struct {
	w         *wrapper
	before    string
	reference address
}

// isBareReference reports whether w stands for a map, a func or a channel rather
// than for a variable that holds one.
func (w *wrapper) isBareReference() bool { return w.p == addressOf(&w.inline) && !w.class.isSlice }

// lend returns the address of w's value for a call of a Go function. reclaim
// must follow.
func (w *wrapper) lend() address {
	if w.boxed {
		return w.class.clone(w.p)
	}
	if b := w.class.b; w.isBareReference() {
		p := w.class.clone(w.p)
		b.lent = append(b.lent, loan{w: w, reference: p})
		return p
	}
	w.sync()
	if buffer := w.buffer(); buffer != nil && !buffer.class.readOnly {
		buffer.home.loans++
		b := w.class.b
		b.lent = append(b.lent, loan{w: buffer, before: strings.Clone(bytesAt(buffer.p, buffer.class.size))})
	}
	return w.p
}

// reclaim commits what Go functions changed through the loans since mark. If a
// change has nowhere to go, it sets *err, unless that is set.
func (b *Bridge) reclaim(mark int, err *error) {
	for len(b.lent) > mark {
		last := len(b.lent) - 1
		l := b.lent[last]
		b.lent[last], b.lent = loan{}, b.lent[:last]
		if l.reference != nil {
			if *at[address](l.reference) != l.w.inline.data && *err == nil {
				*err = l.w.typeErrorf("cannot replace a %s through a pointer, since script has only its value: hand over a pointer to it", l.w.class.Go)
			}
			continue
		}
		l.w.home.loans--
		if l.w.attached() && bytesAt(l.w.p, l.w.class.size) != l.before {
			l.w.home.parent.sync()
			l.w.commit()
		}
	}
}
