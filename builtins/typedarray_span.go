package builtins

import (
	"slices"

	"github.com/pith/pith/internal/vm"
)

// typedSpan is a run of elements in memory, for bulk work. It is valid only
// until script next runs.
type typedSpan struct {
	element vm.ElementType
	data    []byte
}

func typedSpanOf(t *vm.TypedArray) typedSpan { return typedSpan{t.Type(), t.Bytes()} }

func (s typedSpan) len() int { return len(s.data) / s.element.Size() }

func (s typedSpan) read(i int) uint64 { return s.element.Read(s.data[i*s.element.Size():]) }

func (s typedSpan) write(i int, raw uint64) { s.element.Write(s.data[i*s.element.Size():], raw) }

// part returns the elements from one index up to another, as far as s has them.
func (s typedSpan) part(from, to int) typedSpan {
	size := s.element.Size()
	return typedSpan{s.element, bufferClip(s.data, from*size, to*size)}
}

// typedEach calls work on consecutive ranges that cover n elements, and counts
// the steps of handling them one by one.
func typedEach(r *vm.Realm, n int, work func(from, to int)) error {
	const elementsPerStep = 4
	return r.InChunks(n, func(from, to int) {
		work(from, to)
		r.RecordSteps((to - from) / elementsPerStep)
	})
}

// typedSameBits reports whether converting an element leaves its bits as they are.
func typedSameBits(from, to vm.ElementType) bool {
	if from.IsFloat() || to.IsFloat() {
		return from == to
	}
	return from.Size() == to.Size() && (from != vm.ElementInt8 || to != vm.ElementUint8Clamped)
}

// copyFrom copies as many elements as both have. s must not start inside source.
func (s typedSpan) copyFrom(r *vm.Realm, source typedSpan) error {
	if typedSameBits(source.element, s.element) {
		return r.CopyBytes(s.data, source.data)
	}
	return s.copyEachFrom(r, source)
}

// copyEachFrom is copyFrom, one element after another, even if they overlap.
func (s typedSpan) copyEachFrom(r *vm.Realm, source typedSpan) error {
	convert := !typedSameBits(source.element, s.element)
	return typedEach(r, min(s.len(), source.len()), func(from, to int) {
		for i := from; i < to; i++ {
			raw := source.read(i)
			if convert {
				raw = s.element.Encode(source.element.Decode(r, raw))
			}
			s.write(i, raw)
		}
	})
}

// typedMoveBytes copies n bytes within data. The two ranges may overlap.
func typedMoveBytes(r *vm.Realm, data []byte, target, start, n int) error {
	dst, src := data[target:target+n], data[start:start+n]
	if target <= start {
		return r.CopyBytes(dst, src)
	}
	return r.InChunks(n, func(from, to int) { copy(dst[n-to:n-from], src[n-to:n-from]) })
}

func (s typedSpan) fill(r *vm.Realm, raw uint64) error {
	return r.InChunks(len(s.data), func(from, to int) {
		chunk := s.data[from:to]
		s.element.Write(chunk, raw)
		for done := s.element.Size(); done < len(chunk); done *= 2 {
			copy(chunk[done:], chunk[:done])
		}
	})
}

func (s typedSpan) reverse(r *vm.Realm) error {
	last := s.len() - 1
	return typedEach(r, s.len()/2, func(from, to int) {
		for i := from; i < to; i++ {
			s.swap(i, last-i)
		}
	})
}

func (s typedSpan) swap(i, j int) {
	a, b := s.read(i), s.read(j)
	s.write(i, b)
	s.write(j, a)
}

// typedOrder maps an element's bits to a key whose unsigned order is the order
// of sort: -0 before 0, and NaN last.
type typedOrder struct {
	sign     uint64 // the bit to flip, for signed types
	infinity uint64 // for floating-point types
}

func typedOrderOf(e vm.ElementType) typedOrder {
	sign := uint64(1) << (8*e.Size() - 1)
	switch e {
	case vm.ElementFloat16:
		return typedOrder{sign, 0x7C00}
	case vm.ElementFloat32:
		return typedOrder{sign, 0x7F80 << 16}
	case vm.ElementFloat64:
		return typedOrder{sign, 0x7FF0 << 48}
	case vm.ElementInt8, vm.ElementInt16, vm.ElementInt32, vm.ElementBigInt64:
		return typedOrder{sign: sign}
	}
	return typedOrder{}
}

func (o typedOrder) key(raw uint64) uint64 {
	switch magnitude := raw &^ o.sign; {
	case o.infinity == 0:
		return raw ^ o.sign
	case magnitude == raw || magnitude > o.infinity:
		return raw | o.sign
	default:
		return o.sign - 1 - magnitude
	}
}

// raw undoes key, but for the sign of a NaN.
func (o typedOrder) raw(key uint64) uint64 {
	if o.infinity != 0 && key < o.sign {
		return o.sign | (o.sign - 1 - key)
	}
	return key ^ o.sign
}

// sort is a radix sort in place: unlike a library's sort it can be interrupted,
// and it needs no memory.
func (s typedSpan) sort(r *vm.Realm) error {
	return s.sortFromBit(r, typedOrderOf(s.element), 8*(s.element.Size()-1))
}

// typedShortRun is the length up to which comparing beats another radix pass.
const typedShortRun = 128

// sortFromBit sorts elements whose keys agree above the byte at shift.
func (s typedSpan) sortFromBit(r *vm.Realm, order typedOrder, shift int) error {
	if s.len() <= typedShortRun {
		s.sortShort(order)
		return r.Step(2 * s.len())
	}
	ends, err := s.partition(r, order, shift)
	start := 0
	for _, end := range ends {
		if err == nil && shift > 0 && end-start > 1 {
			err = s.part(start, end).sortFromBit(r, order, shift-8)
		}
		start = end
	}
	return err
}

func (s typedSpan) sortShort(order typedOrder) {
	var store [typedShortRun]uint64
	keys := store[:s.len()]
	for i := range keys {
		keys[i] = order.key(s.read(i))
	}
	slices.Sort(keys)
	for i, key := range keys {
		s.write(i, order.raw(key))
	}
}

// partition groups the elements by their key's byte at shift, and returns where
// each group ends.
func (s typedSpan) partition(r *vm.Realm, order typedOrder, shift int) (ends [256]int, err error) {
	group := func(i int) byte { return byte(order.key(s.read(i)) >> shift) }
	err = typedEach(r, s.len(), func(from, to int) {
		for i := from; i < to; i++ {
			ends[group(i)]++
		}
	})
	if err != nil {
		return ends, err
	}
	var next [256]int // the first place in each group that is not yet filled
	for g := 1; g < len(ends); g++ {
		next[g] = ends[g-1]
		ends[g] += ends[g-1]
	}
	// Each turn puts one element in its group for good.
	current := 0
	err = typedEach(r, s.len(), func(from, to int) {
		for range to - from {
			for next[current] == ends[current] {
				current++
			}
			g := group(next[current])
			if int(g) != current {
				s.swap(next[current], next[g])
			}
			next[g]++
		}
	})
	return ends, err
}
