package vm

// spares is what a realm keeps only to allocate less. None of it holds a value for long,
// and a census drops it all.
type spares struct {
	scopes      [maxSpareScope + 1]scopeList // by size
	coroutines  pool[Coroutine]
	asyncCalls  pool[asyncCall]
	enumerators pool[enumerator]
	restricted  map[restriction]*Shape
	samples     []sizeSample
	text        []byte
}

const (
	// maxSpares is how many of each kind are kept.
	maxSpares = 64
	// maxSpareText is the size of the largest buffer that is kept.
	maxSpareText = 64 << 10
)

func (r *Realm) spare() *spares {
	if r.spares == nil {
		r.spares = new(spares)
	}
	return r.spares
}

func (r *Realm) dropSpares() { r.spares = nil }

// handOver returns the spares that may serve another realm. What the pools have may lie in a working set.
func (r *Realm) handOver() *spares {
	if sp := r.spares; sp != nil {
		clear(sp.text[:cap(sp.text)])
		clear(sp.samples)
		*sp = spares{scopes: sp.scopes, samples: sp.samples[:0], text: sp.text}
	}
	return r.spares
}

// pool has things that nothing else refers to.
type pool[T any] []*T

func (p *pool[T]) get() *T {
	last := len(*p) - 1
	if last < 0 {
		return new(T)
	}
	x := (*p)[last]
	(*p)[last], *p = nil, (*p)[:last]
	return x
}

func (p *pool[T]) put(x *T) {
	if len(*p) < maxSpares {
		*p = append(*p, x)
	}
}

// SpareText returns the buffer that [Realm.KeepText] was given, empty, or nil. The caller charges
// for it as if it grew from nothing, so that what a run counts does not depend on the runs before it.
func (r *Realm) SpareText() (text []byte) {
	if r.spares != nil {
		text, r.spares.text = r.spares.text[:0], nil
	}
	return text
}

// KeepText takes a buffer that its user has finished with.
func (r *Realm) KeepText(text []byte) {
	if cap(text) > scratchSize && cap(text) <= maxSpareText && cap(text) > cap(r.spare().text) && r.mayLearn() {
		r.spares.text = text
	}
}
