package vm

import (
	"reflect"
	"slices"
	"sync"
	"sync/atomic"
)

// This file finds the blocks that most copies come to need. Now and then a few copies are
// samples: they start without a working set, and tell which blocks they copy, and no more.

const (
	// samplePeriod is how many copies pass before an image learns anew.
	samplePeriod = 1 << 12
	sampleCopies = 8
	// The working set is made after this many copies of a period, and again when slow samples have ended too.
	earlyVerdict, lateVerdict = 2 * sampleCopies, 256
	// maxSampleSize bounds, in bytes, what New copies before any limit or context applies.
	maxSampleSize = 1 << 20
)

// learner keeps an image's working set up to date.
type learner struct {
	// Every New writes to copies, so it shares its line of the processor's cache with nothing that they read.
	_      [64]byte
	copies atomic.Uint32
	_      [64]byte
	sample atomic.Pointer[sample]
	set    atomic.Pointer[workingSet]
}

// sample counts the copies that have needed each block.
type sample struct {
	mu     sync.Mutex
	blocks []*block // in the order of first need
	counts map[*block]int
	size   int // of the blocks
}

// next returns either the sample to which a new copy belongs or its working set, or neither.
func (l *learner) next() (*sample, *workingSet) {
	switch n := (l.copies.Add(1) - 1) % samplePeriod; {
	case n == 0: // so an image that is copied once learns nothing
		l.sample.Store(&sample{counts: map[*block]int{}})
	case n <= sampleCopies:
		return l.sample.Load(), nil
	case n == earlyVerdict || n == lateVerdict:
		if s := l.sample.Load(); s != nil {
			if blocks := harmless(s.usual()); !l.set.Load().isFor(blocks) { // or its warm copies would be lost
				l.set.Store(newWorkingSet(blocks))
			}
		}
	}
	return nil, l.set.Load()
}

func (s *sample) count(b *block) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.counts[b] == 0 {
		if b.size() > maxSampleSize-s.size {
			return
		}
		s.blocks, s.size = append(s.blocks, b), s.size+b.size()
	}
	s.counts[b]++
}

// size returns roughly how many bytes a copy of b takes.
func (b *block) size() int {
	switch b.kind {
	case blockObject:
		return nativeSize + (b.object.head.slotCapacity()+b.object.store)*ValueSize
	case blockScope:
		return (len(b.values) + 1) * ValueSize
	case blockShape:
		return shapeSize
	case blockCode:
		return sizeOf((*Code)(nil)) + len((*Code)(b.at).fn.Constants)*ValueSize
	case blockSlice:
		return b.template.Len() * int(b.template.Type().Elem().Size())
	}
	return int(b.template.Type().Size())
}

// usual returns the blocks that most of the sample has needed.
func (s *sample) usual() (blocks []*block) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, b := range s.blocks {
		if s.counts[b] > sampleCopies/2 {
			blocks = append(blocks, b)
		}
	}
	return blocks
}

// harmless returns those of blocks that nobody can tell were copied early, and that need no others but such.
// None runs the host's code. And none leads to the realm or its host, so what Go code keeps
// of a discarded copy is no way into the next.
func harmless(blocks []*block) []*block {
	in, needers := make(map[*block]bool, len(blocks)), map[*block][]*block{}
	for _, b := range blocks {
		in[b] = true
	}
	var dropped []*block
	for _, b := range blocks {
		ok := b.kind != blockOpaque && (b.kind != blockObject || b.isOnlyMemory())
		for _, to := range b.needs() {
			to, _ = to.outermost()
			ok, needers[to] = ok && in[to], append(needers[to], b)
		}
		if !ok {
			dropped = append(dropped, b)
		}
	}
	for len(dropped) > 0 {
		if b := pop(&dropped); in[b] {
			in[b], dropped = false, append(dropped, needers[b]...)
		}
	}
	return slices.DeleteFunc(blocks, func(b *block) bool { return !in[b] })
}

// isOnlyMemory reports whether b's bytes and pointers are all there is to a copy of it.
func (b *block) isOnlyMemory() bool {
	if b.kind == blockSlice && b.template.Type().Elem().Kind() == reflect.Uint8 {
		return false // Go code may keep a buffer's bytes after the copy is discarded
	}
	return b.finishers == nil && b.kind != blockMap
}

// outermost returns the block that is allocated for b, and where b lies in that.
func (b *block) outermost() (*block, uintptr) {
	if b.outer != nil {
		return b.outer, b.offset
	}
	return b, 0
}

// needs returns the blocks that are copied with b.
func (b *block) needs() (all []*block) {
	for _, l := range b.links {
		all = append(all, l.to)
	}
	var values []Value
	switch x := b.object; {
	case b.kind == blockCode && (*Code)(b.at).entry != nil:
		values = b.code.prepared.Load().constants
	case x != nil && x.stub != nil:
		all = append(all, x.shape.stubShape)
	case x != nil:
		values, all = slices.Concat(b.values, x.elements), append(all, x.shape)
		if x.sparse != nil {
			all = append(all, x.sparse)
		}
	}
	for _, v := range values {
		if isBlockTag(v.n) && v.p != nil {
			all = append(all, (*block)(v.p))
		}
	}
	return all
}
