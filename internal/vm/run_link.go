//go:build gc && !go1.27 && !pithportable

package vm

import (
	"sync"
	"unsafe"
)

// This file spares the interpreter write barriers, which during a collection cost more than
// the rest of most instructions. The collector still sees every pointer.
//
// It suits a collector that moves nothing, has no generations, marks whatever a store removes from
// the heap, and empties each sync.Pool as it starts. Raise the build tag for a release of which that is still true,
// and with which .ci/run unsafe passes.

// link is *p = to without a write barrier. It is only for the links of frames, whose old and
// new targets are kept alive by ordinary pointers as well: frames by their list, registers by
// their chunk, and code and instructions by the function in register 0.
func link[T any](p **T, to *T) { *(*uintptr)(unsafe.Pointer(p)) = uintptr(unsafe.Pointer(to)) }

// The runtime keeps this variable for packages that link to it: go.dev/issue/67401.
//
//go:linkname writeBarrier runtime.writeBarrier
var writeBarrier struct {
	enabled bool
	_       [3]byte
	_       uint64
}

// put is *register = v, for a v that is still in the heap where it was loaded from, and not
// only in a Go variable.
//
// Go's barrier marks both the old pointer and the new. Only the old one needs it here, since
// the new one will be marked when it leaves its other place; and after markRegisters, neither does.
// That also holds if a collection starts just after the test: it finds the register either
// before the store or after it.
func (r *Realm) put(register *Value, v Value) {
	if writeBarrier.enabled && r.markedIn != cycle() {
		*(*uintptr)(unsafe.Pointer(&r.replaced)) = 0 // or the barrier would mark that again
		if register.p != v.p {
			r.replaced = register.p
		}
	}
	*(*uintptr)(unsafe.Pointer(&register.p)), register.n = uintptr(v.p), v.n
}

// cyclePool is only there to be emptied.
var cyclePool sync.Pool

// cycle returns the first field of cyclePool. That is nil as each collection starts, and from the
// pool's next use a new allocation, so it tells one collection from another.
func cycle() unsafe.Pointer { return *(*unsafe.Pointer)(unsafe.Pointer(&cyclePool)) }

// noCycle is what cycle never returns.
var noCycle = unsafe.Pointer(new(int64))

// markRegisters has a collection that is in progress mark all that the registers hold, which
// spares put its barrier until that collection ends. With a small heap, that is half the time.
func (r *Realm) markRegisters() {
	if !writeBarrier.enabled || r.markedIn == cycle() {
		return
	}
	cyclePool.Get()
	current := cycle() // first, in case another collection starts meanwhile
	for _, c := range r.chunks {
		for _, v := range c.values[:c.used] {
			r.replaced = v.p
		}
	}
	if current != nil {
		r.markedIn = current
	}
}

// copyRegisters is copy. What leaves a register is marked, so only a pointer that it removes
// needs the barrier, and mostly it removes none.
func copyRegisters(to, registers []Value) {
	for i, v := range registers {
		if slot := &to[i]; slot.p != v.p && slot.p != nil {
			*slot = v
		} else {
			*(*uintptr)(unsafe.Pointer(&slot.p)), slot.n = uintptr(v.p), v.n
		}
	}
}
