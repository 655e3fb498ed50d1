package vm

// maxCopiedConcat is the length up to which a concatenation copies its operands.
const maxCopiedConcat = 32

// Concat returns a + b in amortised constant time.
func (r *Realm) Concat(a, b *String) (*String, error) {
	if a.n == 0 {
		return b, nil
	}
	if b.n == 0 {
		return a, nil
	}
	n, wide := a.Len()+b.Len(), a.wide || b.wide
	if n <= maxCopiedConcat && !wide {
		r.RecordAlloc(stringSize + n)
		s, dst := allocASCII(n)
		copy(dst[copy(dst, a.bytes()):], b.bytes())
		return s, nil
	}
	if err := r.checkStringLength(int64(n), wide); err != nil {
		return nil, err
	}
	nodes := a.settle() + b.settle() + 1
	if b.form != formRope && b.n <= maxAppendedPiece {
		if buf := a.appendable(b.n, wide); buf != nil {
			start := int(buf.used - a.n)
			buf.place(b, buf.used)
			buf.used += b.n
			return r.share(&buf.String, start, start+n), nil
		}
	}
	r.RecordAlloc(stringSize + 16)
	rope := &linkedString{String: String{n: int32(n), hash: nodes, wide: wide, form: formRope}, left: a, right: b}
	rope.setPayer(r)
	return &rope.String, nil
}

// maxAppendedPiece bounds the copying that one concatenation does.
const maxAppendedPiece = 256

// checkStringLength refuses a string that is too long, or could never fit in
// the memory limit. Flattening cannot fail, so a rope is checked when made.
func (r *Realm) checkStringLength(n int64, wide bool) error {
	if n > MaxStringLength {
		return r.RangeErrorf("invalid string length")
	}
	if wide {
		n *= 2
	}
	if n > r.memoryLimit {
		return r.Abort(ErrMemoryLimit)
	}
	return nil
}

// settle flattens a rope whose nodes outweigh its text, which the nodes have
// thereby paid for, and returns the number of nodes left.
func (s *String) settle() uint32 {
	if s.form != formRope {
		return 0
	}
	if s.hash >= 32 && s.hash > uint32(s.n)/64 {
		s.flatten()
		return 0
	}
	return s.hash
}

// appendable returns the buffer in which s is followed by n free units.
func (s *String) appendable(n int32, wide bool) *stringBuffer {
	if s.form != formSlice || s.wide != wide {
		return nil
	}
	owner := s.linked().left
	if owner.form != formBuffer {
		return nil
	}
	buf := owner.buffer()
	if s.offsetIn(owner)+s.n != buf.used || buf.n-buf.used < n {
		return nil
	}
	return buf
}

// place copies the flat string piece into s, which is being filled.
func (s *String) place(piece *String, at int32) {
	if s.wide {
		piece.copyUnits(s.units()[at:])
	} else {
		copy(s.bytes()[at:], piece.bytes())
	}
}

func (s *String) allocate(n int32, wide bool) {
	if wide {
		s.setUnits(make([]uint16, n))
	} else {
		s.setBytes(make([]byte, n))
	}
}

// allocateFor is allocate for the flattening of rope.
func (s *String) allocateFor(rope *String, capacity int32) {
	r := rope.payer()
	var err error
	switch {
	case r.aborted != nil:
		s.allocate(capacity, rope.wide)
	case rope.wide:
		var units []uint16
		units, err = Make[uint16](r, rope.Len(), int(capacity))
		s.setUnits(units[:cap(units)])
	default:
		var bytes []byte
		bytes, err = Make[byte](r, rope.Len(), int(capacity))
		s.setBytes(bytes[:cap(bytes)])
	}
	// Any read of a string may flatten it, and most cannot return an error.
	if err != nil {
		panic(Unwind{err})
	}
	r.recordCopy(s.size())
}

// flatten turns the rope s into a flat string. One that starts with an earlier
// flattening is being built by appending, and gets room to go on: otherwise a
// loop that appends and reads in turn would be quadratic.
func (s *String) flatten() {
	r, rope := s.payer(), s.linked()
	first := rope.left
	for first.form == formRope {
		first = first.linked().left
	}
	n := s.n
	buf := first.appendable(n-first.n, s.wide)
	switch {
	case buf != nil:
		r.RecordSteps(int(n-first.n) / BytesPerStep)
		rope.copyTo(&buf.String, buf.used-first.n+n, buf.used)
		buf.used += n - first.n
	case n > 256 && first.n >= n/4 && (first.form == formFlattened || first.form == formSlice):
		buf = &stringBuffer{String: String{form: formBuffer}, used: n}
		buf.allocateFor(s, n+min(n/2, MaxStringLength-n))
		rope.copyTo(&buf.String, n, 0)
	default:
		var flat String
		flat.allocateFor(s, n)
		rope.copyTo(&flat, n, 0)
		s.data, s.form, s.hash, rope.left, rope.right = flat.data, formFlattened, 0, nil, nil
		return
	}
	if s.wide {
		s.setUnits(buf.units()[buf.used-n : buf.used])
	} else {
		s.setBytes(buf.bytes()[buf.used-n : buf.used])
	}
	s.form, s.hash, rope.left, rope.right = formSlice, 0, &buf.String, nil
}

// copyTo writes the rope's leaves into dst, backwards from end, until it
// reaches stop. Going backwards needs no stack for a rope built by appending.
func (rope *linkedString) copyTo(dst *String, end, stop int32) {
	pending := append(make([]*String, 0, 16), rope.left, rope.right)
	for end > stop {
		s := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		for s.form == formRope {
			pending = append(pending, s.linked().left)
			s = s.linked().right
		}
		end -= s.n
		dst.place(s, end)
	}
}
