package compiler

import (
	"sync"

	"github.com/pith/pith/ast"
	bc "github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/syntax"
)

// unit is one source text being compiled.
type unit struct {
	source *bc.Source
	hook   func(bytes int) error
	rule   *rule      // nil unless the source is a config expression
	debug  *debugUnit // nil unless the code is a debug variant
	// unfolds says that the unit is one deferred function of its source.
	unfolds bool

	effort, effortChecked, instructions int64 // so far: see limits.go

	scopes       lazyMap[ast.Node, *scope]
	functions    lazyMap[*ast.Function, *funcInfo]
	staticBlocks lazyMap[*ast.StaticBlock, *funcInfo]
	classes      lazyMap[*ast.Class, *classInfo]
	// promoted has the functions in blocks that also set a var (Annex B.3.2).
	promoted lazyMap[*ast.FunctionDeclaration, bool]
	// argumentReads has the offset of each use of arguments that only reads from it or applies
	// it, and says whether that reads just the length.
	argumentReads lazyMap[int, bool]
	// foldedUses has, for a name, the scope from which a folded function last used it.
	foldedUses lazyMap[string, *scope]

	tools
}

// tools is what one unit leaves for the next, so that a short source allocates
// little but its code.
type tools struct {
	resolver   *resolver
	generators []*generator // that have finished, with the room that their tables had
	top        *topLevel
}

// topLevel is the function that a script, an eval or an expression is.
type topLevel struct {
	fn    funcInfo
	scope scope
}

var spareUnits = sync.Pool{New: func() any { return new(unit) }}

func newUnit(source *bc.Source, hook func(int) error) *unit {
	u := spareUnits.Get().(*unit)
	u.source, u.hook = source, hook
	return u
}

// release ends a compilation that has succeeded.
func (u *unit) release() {
	if u.top != nil && u.top.scope.kept {
		u.top = nil
	} else if u.top != nil {
		*u.top = topLevel{}
	}
	*u = unit{tools: u.tools}
	spareUnits.Put(u)
}

// topFunction returns the unit's outermost function, with a scope of the given kind within outer.
func (u *unit) topFunction(fn funcInfo, kind scopeKind, outer *scope) *funcInfo {
	if u.top == nil {
		u.top = new(topLevel)
	}
	top := u.top
	top.fn = fn
	top.fn.scope, top.fn.body = &top.scope, &top.scope
	u.initScope(&top.scope, outer, &top.fn, kind)
	return &top.fn
}

// lazyMap is a map that is made by its first set: many units have no use for one.
type lazyMap[K comparable, V any] map[K]V

func (m *lazyMap[K, V]) set(key K, value V) {
	if *m == nil {
		*m = lazyMap[K, V]{}
	}
	(*m)[key] = value
}

// failure carries an error out of the recursive passes.
type failure struct{ err error }

func catchFailure(err *error) {
	switch p := recover().(type) {
	case nil:
	case failure:
		*err = p.err
	default:
		panic(p)
	}
}

func (u *unit) fail(offset int, message string) {
	position := ast.PositionAt(u.source.Name, u.source.Text, offset)
	panic(failure{&syntax.Error{Position: position, Message: message, Offset: offset}})
}

func (u *unit) charge(bytes int) {
	if u.hook != nil {
		if err := u.hook(bytes); err != nil {
			panic(failure{err})
		}
	}
}
