package vm

// workStack is a census's stack of work. It is in blocks, so a long one is never copied.
type workStack[T any] struct {
	top   []T
	full  [][]T
	spare []T
}

func (p *workStack[T]) push(c *Census, x T) {
	if len(p.top) == censusStride {
		p.startBlock(c)
	}
	p.top = append(p.top, x)
}

// startBlock also looks at the clock, since one Trace may push a great deal.
func (p *workStack[T]) startBlock(c *Census) {
	if c.giveUp() {
		p.top = p.top[:0]
		return
	}
	if p.spare == nil {
		p.spare = make([]T, 0, censusStride)
	}
	p.full, p.top, p.spare = append(p.full, p.top), p.spare, nil
}

func (p *workStack[T]) pop() T {
	x := pop(&p.top)
	if len(p.top) == 0 && len(p.full) > 0 {
		p.spare, p.top = p.top, pop(&p.full)
	}
	return x
}
