package bridge

import (
	"math"
	"reflect"

	"github.com/pith/pith/internal/vm"
)

// list is the payload of a slice or an array.
type list struct{ wrapper }

// IsArray implements vm.Exotic.
func (*list) IsArray(*vm.Realm) (bool, error) { return true, nil }

// Len implements vm.HostList.
func (l *list) Len() int { return l.length() }

// At implements vm.HostList.
func (l *list) At(_ *vm.Realm, i int) (vm.Value, error) {
	v, _, err := l.item(i)
	return v, err
}

func (w *wrapper) length() int {
	if !w.class.isSlice {
		return w.class.Go.Len()
	}
	w.sync()
	return at[sliceHeader](w.p).len
}

// elementAt returns the address of the i'th element, or nil. w must be in sync.
func (w *wrapper) elementAt(i int) address {
	var s sliceHeader
	if w.class.isSlice {
		s = *at[sliceHeader](w.p)
	} else {
		s = sliceHeader{data: w.p, len: w.class.Go.Len()}
	}
	if uint(i) >= uint(s.len) {
		return nil
	}
	return offset(s.data, uintptr(i)*w.class.Elem.size)
}

func (w *wrapper) item(i int) (vm.Value, bool, error) {
	w.sync()
	c, p := w.class, w.elementAt(i)
	switch {
	case p == nil:
		return vm.Undefined, false, nil
	case c.Elem.Kind == KindStruct && c.b.arena != nil && w.holding == nil:
		return c.b.classOf(c.Elem, accessReadOnly).share(p, sliceHeader{data: p}, w.mode()).self.Value(), true, nil
	}
	v, err := w.member(c.Elem, p, w.mode(), i, "", nil)
	return v, true, err
}

// listLength is the cached form of the length property.
type listLength struct{}

// Load implements vm.Field.
func (listLength) Load(_ *vm.Realm, o *vm.Object) (vm.Value, error) {
	return vm.Int(o.Payload().(*list).length()), nil
}

// Store implements vm.Field.
func (listLength) Store(_ *vm.Realm, o *vm.Object, v vm.Value) error {
	return payloadOf(o).set(vm.KeyLength, v)
}

// elements is the container of a list.
type elements struct{}

// maxListLength is the length to which script may grow a slice.
const maxListLength = min(math.MaxInt, vm.MaxIndex+1)

// indexOf returns the index that k is, or -1.
func indexOf(k vm.Key) int {
	if !k.IsIndex() || int64(k.Index()) >= maxListLength {
		return -1
	}
	return int(k.Index())
}

func (elements) get(w *wrapper, k vm.Key) (vm.Value, bool, error) {
	if k == vm.KeyLength {
		return vm.Int(w.length()), true, nil
	}
	return w.item(indexOf(k))
}

func (elements) has(w *wrapper, k vm.Key) (vm.Flags, bool, error) {
	if k == vm.KeyLength {
		return vm.Writable, true, nil
	}
	return vm.Plain, uint(indexOf(k)) < uint(w.length()), nil
}

func (elements) set(w *wrapper, k vm.Key, v vm.Value) error {
	b, i := w.class.b, indexOf(k)
	if k == vm.KeyLength {
		if !v.IsNumber() || v.Float() < 0 || v.Float() > maxListLength || v.Float() != math.Trunc(v.Float()) {
			return b.r.RangeErrorf("invalid array length: %s", vm.Describe(v))
		}
		return w.setLength(int(v.Float()))
	}
	if i < 0 {
		return w.typeErrorf("cannot set %s: %s holds only elements", k.Quote(), w.class.Go)
	}
	p, err := w.element(i).decode(w.class.Elem, v)
	if err != nil {
		return b.refuse(err, "", index(i))
	}
	if i >= w.length() {
		if err := w.setLength(i + 1); err != nil {
			return err
		}
	}
	w.element(i).put(p, v)
	return nil
}

// remove leaves the zero value, since a slice has no holes.
func (elements) remove(w *wrapper, k vm.Key) error {
	if k == vm.KeyLength {
		return w.typeErrorf("cannot delete the length of %s", w.class.Go)
	}
	if i := indexOf(k); uint(i) < uint(w.length()) {
		w.element(i).put(w.class.Elem.new(), vm.Undefined)
	}
	return nil
}

func (elements) keys(w *wrapper) ([]vm.Key, error) {
	keys, err := w.class.b.r.IndexKeys(int64(w.length()))
	return append(keys, vm.KeyLength), err
}

func (w *wrapper) checkResizable() error {
	switch {
	case !w.class.isSlice:
		return w.typeErrorf("cannot change the length of %s, which is a Go array", w.class.Go)
	case w.fixed:
		return w.typeErrorf("cannot change the length of a %s that was passed by value: pass a pointer to the slice, or copy it with slice()", w.class.Go)
	}
	return nil
}

func (w *wrapper) setLength(n int) error {
	old := w.length()
	if n == old {
		return nil
	}
	if err := w.checkResizable(); err != nil {
		return err
	}
	if n < old {
		return w.replaceRange(tailMove{n, old, n - old})
	}
	if err := w.reserve(n - old); err != nil {
		return err
	}
	w.resize(n)
	return nil
}

// resize sets a slice's length, within what is reserved; new elements are zero. Those that it drops are
// left as they are, since another slice may share them.
func (w *wrapper) resize(n int) {
	w.sync()
	s := at[sliceHeader](w.p)
	old := s.len
	s.len = n
	if w.borrowed {
		s.cap = n
	}
	if n == old+1 {
		w.class.Elem.value(w.elementAt(old)).SetZero()
	} else if n > old {
		w.recordMoving(n - old)
		w.span(old, n).Clear()
	}
	w.commit()
}

// recordMoving counts the steps of moving or clearing n elements.
func (w *wrapper) recordMoving(n int) {
	w.class.b.r.RecordSteps(int(min(int64(n)*int64(max(w.class.Elem.size, 8))/vm.BytesPerStep, math.MaxInt32)))
}

// span returns the elements from up to to, as a slice. w must be in sync.
func (w *wrapper) span(from, to int) reflect.Value { return w.class.value(w.p).Slice(from, to) }

// evictRange is evict for the elements from up to to, which are being removed.
func (w *wrapper) evictRange(from, to int) {
	if w.children == nil {
		return
	}
	w.children.items.unpark()
	evict := func(pl place) {
		if child := pl.child(); child != nil {
			if moved := child.home.copiedTo; moved.parent == w && moved.position() >= from && moved.position() < to {
				child.home.copiedTo = place{}
			}
			pl.evict()
		}
	}
	if to-from <= len(w.children.items.entries) {
		for i := from; i < to; i++ {
			evict(w.element(i))
		}
		return
	}
	for _, child := range w.listChildren() {
		if i := child.home.position(); child.home.parent == w && i >= from && i < to {
			evict(child.home.place)
		}
	}
	w.class.b.noteSlowWork(len(w.children.items.entries))
}

func (w *wrapper) listChildren() []*wrapper {
	var live []*wrapper
	if w.children != nil {
		for _, ref := range w.children.items.all {
			if child := ref.wrapper(); child != nil {
				live = append(live, child)
			}
		}
	}
	return live
}

// noteSlowWork looks at the clock after work on many wrappers. That cannot count as
// steps, since how many there are depends on the collector.
func (b *Bridge) noteSlowWork(wrappers int) {
	if wrappers > strongChildren {
		_ = b.r.CheckTime() // the next step reports the abort
	}
}
