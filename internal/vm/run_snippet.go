package vm

import (
	"slices"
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

// RunSnippet runs s, which must not be used afterwards, and returns its completion value.
func (r *Realm) RunSnippet(s *Snippet) (Value, error) {
	fn := &s.Function
	if r.Tools.Debugs() {
		return r.RunInScope(r.ScriptToRun(fn), nil)
	}
	r.load(&s.code, fn)
	s.constants = slices.Grow(s.constants[:0], len(fn.Constants))[:len(fn.Constants)]
	s.caches = slices.Grow(s.caches[:0], len(fn.Caches))[:len(fn.Caches)]
	r.prepareIn(&s.code, s.constants, s.caches)
	// Script never sees this function, so any shape will do.
	s.closure = closure{Object: Object{shape: r.plainShape, flags: s.code.flags}, code: &s.code}

	v, err := r.enter(&s.closure.Object, r.global.Value(), nil, nil)
	if f := r.frame.next; f != nil && f.code == &s.code && !s.code.inTrace && len(fn.Code) <= maxSpareCode {
		*f.base, f.code, f.pc = Value{}, nativeCode, nil
		r.learnSizes() // which writes to the caches
		s.reset()
		spareSnippets.Put(s)
	}
	return v, err
}

func (s *Snippet) reset() {
	fn := &s.Function
	clear(fn.Constants)
	clear(s.constants)
	clear(s.caches)
	*fn = bytecode.Function{Code: fn.Code[:0], Constants: fn.Constants[:0], Caches: fn.Caches[:0], Positions: fn.Positions[:0]}
	s.code, s.closure = Code{}, closure{}
}
