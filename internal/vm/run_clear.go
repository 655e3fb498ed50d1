package vm

// A call does not clear its registers, so those that it has not yet written hold
// what an earlier call left. In a recursion that would keep garbage alive at every
// level. So the calls that allocate much clear theirs as they end.

const (
	// minBytesToClear is so little that even the deepest usual recursion keeps less
	// than an Expr's memory limit.
	minBytesToClear = 4 << 10
	// pollClearScale is how many times that it takes in small allocations between
	// two polls. Most code makes a few, and should return by the fast path.
	pollClearScale = 16
	// clearedBeyond is the registers above a frame, of its short callees, to clear with it.
	clearedBeyond = 32
)

// recordCallAlloc notes that the current call has allocated bytes.
func (r *Realm) recordCallAlloc(bytes int64) {
	if bytes >= minBytesToClear {
		r.frame.flags |= frameNeedsClearing
	}
}

// clearRegisters clears the registers of f, which is ending. Its result may be what it allocated,
// so its caller will do the same.
func (s *stack) clearRegisters(f *frame) {
	c := &s.chunks[s.chunk]
	end := min(c.indexOf(f.top())+clearedBeyond, c.used)
	dropPointers(c.values[c.indexOf(f.base)+2 : end])
	f.prev.flags |= frameNeedsClearing
}
