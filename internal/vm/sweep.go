package vm

// A call does not clear its registers, so those that it has not yet written hold
// what an earlier call left. In a recursion that would keep garbage alive at every
// level. So the calls that allocate much clear theirs as they end.

const (
	// minLitter is so little that even the deepest usual recursion keeps less
	// than an Expr's memory limit.
	minLitter = 4 << 10
	// pollLitterScale is how many times that it takes in small allocations between
	// two polls. Most code makes a few, and should return by the fast path.
	pollLitterScale = 16
	// sweptBeyond is the registers above a frame, of its short callees, to clear with it.
	sweptBeyond = 32
)

// litter notes that the current call has allocated bytes.
func (r *Realm) litter(bytes int64) {
	if bytes >= minLitter {
		r.frame.flags |= frameLittered
	}
}

// sweep clears the registers of f, which is ending. Its result may be the litter,
// so its caller will do the same.
func (r *Realm) sweep(f *frame) {
	c := &r.chunks[r.chunk]
	end := min(c.indexOf(f.top())+sweptBeyond, c.used)
	dropPointers(c.values[c.indexOf(f.base)+2 : end])
	f.prev.flags |= frameLittered
}
