package vm

import (
	"sync"

	"github.com/pith/pith/internal/bytecode"
)

// maxSpareCode bounds what a spare Snippet holds.
const maxSpareCode = 256

// Snippet is room for the top-level code of a script that runs once. That code is
// garbage as soon as it returns, and for one line would be a quarter of all that a
// new runtime allocates. The functions within it are made as usual.
type Snippet struct {
	// Function is empty, but its tables may have capacity.
	Function bytecode.Function

	code      Code
	closure   closure
	constants []Value
	caches    []cache
}

var spareSnippets = sync.Pool{New: func() any { return new(Snippet) }}

// NewSnippet returns a Snippet for the caller to compile into.
func NewSnippet() *Snippet { return spareSnippets.Get().(*Snippet) }

// RunSnippet is Run for s, which must not be used afterwards.
func (r *Realm) RunSnippet(s *Snippet) (Value, error) {
	fn := &s.Function
	r.load(&s.code, fn)
	s.constants, s.caches = resized(s.constants, len(fn.Constants)), resized(s.caches, len(fn.Caches))
	r.prepareIn(&s.code, s.constants, s.caches)
	// Script never sees this function, so any shape will do.
	s.closure = closure{Object: Object{shape: r.plainShape, flags: s.code.flags}, code: &s.code}

	v, err := r.enter(&s.closure.Object, r.global.Value(), nil, nil)
	if f := r.frame.next; f != nil && f.code == &s.code && !s.code.inTrace && len(fn.Code) <= maxSpareCode {
		*f.base, f.code, f.pc = Value{}, nativeCode, nil
		s.reset()
		spareSnippets.Put(s)
	}
	return v, err
}

// resized returns n zero items, in the memory of the zeroed list if they fit.
func resized[T any](list []T, n int) []T {
	if n > cap(list) {
		return make([]T, n)
	}
	return list[:n]
}

func (s *Snippet) reset() {
	fn := &s.Function
	clear(fn.Constants)
	clear(s.constants)
	clear(s.caches)
	*fn = bytecode.Function{Code: fn.Code[:0], Constants: fn.Constants[:0], Caches: fn.Caches[:0], Positions: fn.Positions[:0]}
	s.code, s.closure = Code{}, closure{}
}
