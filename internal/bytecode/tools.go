package bytecode

import (
	"sort"
	"sync"
	"sync/atomic"

	"github.com/pith/pith/internal/lib/lines"
)

// DebugInfo describes a debug variant: a source compiled again, with an OpDebug
// before each statement and every variable in a scope's record.
type DebugInfo struct {
	// Stops has the place of each OpDebug, by its X.
	Stops []Stop
	// Scopes has each function's scopes, ordered by PC.
	Scopes map[*Function][]ScopeRange
	// Breakpoints is for the debugger to keep what it has worked out for this source.
	Breakpoints atomic.Value
}

// Stop is a place at which a debugger can stop.
type Stop struct {
	Offset int32
	// Debugger says that it is a debugger statement.
	Debugger bool
}

// ScopeRange says what the instructions from PC on can see.
type ScopeRange struct {
	PC int32
	// Site is nil before the function has entered its own scope.
	Site *EvalSite
	// Record and Inherited find the innermost record, as C and N do for OpCallEval.
	Record    Reg
	Inherited uint8
}

// ScopeAt returns the range that has instruction number pc. It is zero unless f is a debug variant.
func (f *Function) ScopeAt(pc int32) ScopeRange {
	if f.Source.Debug == nil {
		return ScopeRange{}
	}
	ranges := f.Source.Debug.Scopes[f]
	if i := sort.Search(len(ranges), func(i int) bool { return ranges[i].PC > pc }); i > 0 {
		return ranges[i-1]
	}
	return ScopeRange{}
}

// derived is what tools and realms make of a source. It lives as long as that does.
type derived struct {
	indexed, compiled sync.Once
	lines             *lines.Index
	patterns          patterns
	variant           any
}

func (s *Source) derive() *derived {
	if s.derived.Load() == nil {
		s.derived.CompareAndSwap(nil, new(derived))
	}
	return s.derived.Load()
}

// Lines returns the index of s's text, which does not keep that alive.
func (s *Source) Lines() *lines.Index {
	d := s.derive()
	d.indexed.Do(func() { d.lines = lines.NewIndex(s.Text) })
	return d.lines
}

// VariantOf returns the debug variant of s, calling compile for it once.
func VariantOf[T *Function | *Module](s *Source, compile func() T) T {
	d := s.derive()
	d.compiled.Do(func() { d.variant = compile() })
	return d.variant.(T)
}
