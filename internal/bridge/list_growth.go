package bridge

import (
	"reflect"

	"github.com/pith/pith/internal/vm"
)

// growth is what an entry knows of the slices that script has grown.
type growth struct {
	// own has the last elements of the arrays that it made, which no second slice has.
	own map[address]struct{}
	// spent says that it has moved one of the host's arrays free of charge.
	spent bool
}

const (
	minOwnArray  = 512
	minFreeArray = 64 << 10
)

// reserve makes room for added more elements. Unless that is none, w must be a slice.
func (w *wrapper) reserve(added int) error {
	if added == 0 {
		return nil
	}
	b, n := w.class.b, w.length()
	if added > maxListLength-n {
		return b.r.RangeErrorf("invalid array length")
	}
	old, size := *at[sliceHeader](w.p), int64(max(w.class.Elem.size, 1))
	if n+added <= old.cap {
		return nil
	}
	capacity := int(min(max(int64(n+added), int64(n)+int64(n/2), min(4, 64/size)), maxListLength))
	if int64(capacity) > maxHeld/size {
		return b.r.Abort(vm.ErrMemoryLimit)
	}
	charged, charge := int64(capacity)*size, b.host.Retain
	switch {
	case w.isScripts():
		charge = b.r.RequestAlloc
	case w.ownsArray(old):
		charged -= int64(old.cap) * size
	case w.movesFree(old):
		charged = int64(added) * size
	}
	if err := charge(charged); err != nil {
		return err
	}
	grown, err := makeSlice(b.r, w.class.Go, capacity)
	if err == nil {
		err = copySlice(b.r, grown, w.span(0, n))
	}
	if err != nil {
		return err
	}
	s := at[sliceHeader](w.p)
	s.data, s.cap, w.borrowed = grown.UnsafePointer(), capacity, false
	w.commit()
	w.grew(old, charged)
	return nil
}

func (w *wrapper) lastElement(s sliceHeader) address {
	return offset(s.data, uintptr(max(s.cap-1, 0))*w.class.Elem.size)
}

func (w *wrapper) ownsArray(s sliceHeader) bool {
	_, own := w.class.b.growth.own[w.lastElement(s)]
	return own
}

// isScripts reports whether only script has the slice w, so that a census finds its array.
func (w *wrapper) isScripts() bool { return !w.shared && !w.attached() }

// movesFree reports whether to take it that old is garbage once w has left it. An
// entry may believe that of one array of the host's, or script could not add to a
// slice that is larger than its limit.
func (w *wrapper) movesFree(old sliceHeader) bool {
	b := w.class.b
	if b.growth.spent || uintptr(old.cap)*w.class.Elem.size < minFreeArray {
		return false
	}
	b.growth.spent, b.host.Untidy = true, true
	return true
}

// grew records that w has moved from old to an array that script has made.
func (w *wrapper) grew(old sliceHeader, charged int64) {
	b, s := w.class.b, *at[sliceHeader](w.p)
	if w.class.Elem.size == 0 {
		return
	}
	delete(b.growth.own, w.lastElement(old))
	if uintptr(s.cap)*w.class.Elem.size >= minOwnArray {
		if b.growth.own == nil {
			b.growth.own = map[address]struct{}{}
		}
		b.growth.own[w.lastElement(s)], b.host.Untidy = struct{}{}, true
	}
	if b.written == nil {
		b.written = new(writes)
	}
	h := w.holdingOfWrites()
	if h == nil {
		h = b.newHolding(b.tick())
		if !w.pointedTo { // or the variable is the host's
			w.holding = h
		}
	}
	if w.isScripts() {
		h.allow(charged)
	} else {
		h.wrote(charged, 0)
	}
	if !w.pointedTo && w.isInHostData() {
		b.written.put(s.data, h)
	}
}

// makeSlice returns a slice of n zeros, for which the caller has charged.
func makeSlice(r *vm.Realm, t reflect.Type, n int) (reflect.Value, error) {
	if uintptr(n)*t.Elem().Size() < vm.InterruptibleBytes {
		return reflect.MakeSlice(t, n, n), nil
	}
	return vm.RunInterruptibly(r, func() reflect.Value {
		s := reflect.MakeSlice(t, n, n)
		for from := 0; from < n; from += chunkOf(t) {
			s.Slice(from, min(n, from+chunkOf(t))).Clear() // so that its pages exist
		}
		return s
	})
}

// chunkOf returns how many elements of a slice to handle between two steps.
func chunkOf(t reflect.Type) int { return max(vm.BulkChunk/int(max(t.Elem().Size(), 1)), 1) }

// copySlice is reflect.Copy for slices that do not overlap, counting steps.
func copySlice(r *vm.Realm, dst, src reflect.Value) error {
	n, chunk := src.Len(), chunkOf(src.Type())
	for from := 0; from < n; from += chunk {
		copied := reflect.Copy(dst.Slice(from, n), src.Slice(from, min(n, from+chunk)))
		if err := r.Step(copied * int(src.Type().Elem().Size()) / vm.BytesPerStep); err != nil {
			return err
		}
	}
	return nil
}

// grow adds an element to the slice in the variable s. The caller has charged for it.
func grow(r *vm.Realm, s reflect.Value) error {
	n := s.Len()
	if n == s.Cap() && uintptr(n)*s.Type().Elem().Size() >= vm.InterruptibleBytes {
		grown, err := makeSlice(r, s.Type(), n+n/4+1)
		if err == nil {
			err = copySlice(r, grown, s)
		}
		if err != nil {
			return err
		}
		s.Set(grown.Slice(0, n))
	}
	s.Grow(1)
	s.SetLen(n + 1)
	return nil
}
