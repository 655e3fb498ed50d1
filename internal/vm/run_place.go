package vm

import "unsafe"

// InPlace is the N of an OpInput that has a [Place]. As a slot it is 0, which is never ready.
const InPlace = ReadySlots

// Place is where a number of a rule's env lies in Go memory, for the loop to read by
// itself. The host vouches that it fits the variable at [Evaluation.Env].
type Place struct {
	Hops   []Hop
	Offset uintptr
	// Float says that it is a float64, and not an int.
	Float bool
}

// Hop follows the pointer at Offset. If Stride is set, that is a slice's, whose
// elements have that size, and the hop ends at the instruction's index.
type Hop struct{ Offset, Stride uintptr }

// from returns nil at a nil pointer or past the end of a slice.
func (h Hop) from(p unsafe.Pointer, index uint) unsafe.Pointer {
	p = unsafe.Add(p, h.Offset)
	if h.Stride == 0 {
		return *(*unsafe.Pointer)(p)
	}
	if s := *(*[]byte)(p); index < uint(len(s)) {
		return unsafe.Add(unsafe.Pointer(unsafe.SliceData(s)), uintptr(index)*h.Stride)
	}
	return nil
}

func (place *Place) intIn(p unsafe.Pointer) int { return *(*int)(unsafe.Add(p, place.Offset)) }

func (place *Place) floatIn(p unsafe.Pointer) float64 {
	return *(*float64)(unsafe.Add(p, place.Offset))
}

// EnvPointer is the type of [Evaluation.Env].
type EnvPointer = *unsafe.Pointer
