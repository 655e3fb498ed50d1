package vm

// A substring shares its parent's units, so a few words could keep megabytes alive.
// Where a census finds a parent that only its substrings hold, and that they use less
// than half of, it gives them copies. Copying sooner would make slice(i) in a loop quadratic.

// Share returns s, flat and never to be moved, for other goroutines to read or for Go
// to keep its bytes. A census then counts all of its parent.
func (s *String) Share() *String {
	if s.Flat().form == formSlice && !s.pinned {
		s.pinned = true
	}
	return s
}

// traceSlice counts the parent of s, or leaves that to settleSlices.
func (c *Census) traceSlice(s *String) {
	parent := s.linked().left
	if s.pinned || parent.static || parent.mark == c.mark || s.n >= parent.n/2 || s.appendable(0, s.wide) != nil {
		c.String(parent)
		return
	}
	if c.sliced == nil {
		c.sliced = map[*String]int32{}
	}
	if used := c.sliced[parent] + s.n; used < parent.n/2 {
		c.sliced[parent] = used
		c.slices.push(c, s)
	} else {
		c.String(parent)
	}
}

// settleSlices follows the rest of the census, which has marked the parents that stay.
func (c *Census) settleSlices() {
	for copied := 0; len(c.slices.top) > 0; {
		s := c.slices.pop()
		if s.linked().left.mark == c.mark {
			continue
		}
		var own String
		own.allocate(s.n, s.wide)
		own.place(s, 0)
		s.data, s.form, s.linked().left = own.data, formFlattened, nil
		c.Add(s.size())
		if copied += stringSize + s.size(); copied > censusStride*BytesPerStep {
			if copied = 0; c.giveUp() {
				return
			}
		}
	}
}
