package vm

import (
	"runtime"
	"runtime/metrics"
)

// A census cannot see Go's variables. What a built-in gathers it keeps, but it
// may also hold an operand or two while it runs script, and by recursing there
// script could hide that much at every level. Keeping each operand would slow
// every conversion and callback, so this file watches for the recursion instead.

// layer is the levels of Go recursion that began between two censuses.
type layer struct {
	level     int   // the outermost
	allocated int64 // between those censuses: the most that the levels can hide
	// unexplained is Go's live heap less the realm's, at the later census.
	unexplained int64
}

type history struct{ layers []layer }

var histories = NewLocal[history]()

// Trace implements Tracer.
func (*history) Trace(*Census) {}

// minHidden spares small limits the noise of the host's own allocation.
const minHidden = 64 << 20

// hidesMemory follows a census that found live bytes. It reports whether nested
// built-ins both could be holding more than the limit, which only recursion that
// allocates at every level achieves, and seem to, in that Go's heap has grown so.
func (r *Realm) hidesMemory(live int64) (bool, error) {
	h := histories.Of(r)
	for len(h.layers) > 0 && h.layers[len(h.layers)-1].level > r.shallowest {
		pop(&h.layers)
	}
	level := r.shallowest + 1
	if r.shallowest = r.nesting; r.nesting < level {
		return false, nil
	}
	h.layers = append(h.layers, layer{level, r.ceiling - r.bytesLeft - r.counted, liveHeap() - live})

	var possible int64
	for _, l := range h.layers[1:] {
		possible += l.allocated
	}
	allowed := max(r.memoryLimit+r.memoryLimit/2, minHidden)
	grown := func() bool { return liveHeap()-live-h.layers[0].unexplained > allowed }
	if possible <= allowed || !grown() {
		return false, nil
	}
	// The last collection counted what was allocated while it ran. A new one takes
	// as long as the host's heap is large.
	_, err := RunInterruptibly(r, func() struct{} { runtime.GC(); return struct{}{} })
	return grown(), err
}

// liveHeap returns the bytes that Go's last collection found in use.
func liveHeap() int64 {
	sample := [1]metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(sample[:])
	return int64(sample[0].Value.Uint64())
}
