// Package check finds what types prove wrong in a config expression, and what
// the expression reads of its env.
//
// Each sub-expression gets a type that covers every value that it may have. An
// operation is refused only if it is wrong for all of them but null, so a type
// that is too wide costs a miss and never a false refusal. One that is wrong for
// some gets a warning. What the types leave open is for a [Guard] at run time.
//
// Go values are read-only and the built-ins locked, so their types hold
// throughout. An object that the expression makes is trusted only while the
// expression has no way to change it.
//
// expression.go, member.go, call.go and scope.go walk the tree. Each kind of
// mistake has a file: truth.go and presence.go for tests, order.go, equality.go
// and membership.go for comparisons, arithmetic.go and text.go for operators,
// arguments.go and array.go for built-in methods.
package check

import (
	"cmp"
	"reflect"
	"slices"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/lib/datatype"
	"github.com/pith/pith/internal/vm"
)

// World is what an expression is checked against.
type World struct {
	Env *bridge.Type
	// Schema, if set, describes an env whose Go type does not.
	Schema *datatype.Type
	// Result is nil if the result is only tested for truth.
	Result  *bridge.Type
	Globals map[string]any
	Console bool
	// Libraries are those of the realm; nil is the standard ones.
	Libraries *vm.LibrarySet
	Dialect   host.Dialect
	// Methods says which Go methods script sees; nil allows all.
	Methods func(t reflect.Type, name string) bool
	// Mutators says that the host has chosen those methods, and so allows any that change a value.
	Mutators bool

	Level Level
	// Warnings asks for those too, and MaxFaults says after how many to stop.
	Warnings  bool
	MaxFaults int
}

// Report is the outcome of a check.
type Report struct {
	// Faults are in source order.
	Faults []Fault
	// Refs are the dotted paths that the expression reads of env, sorted.
	Refs   []string
	Guards []Guard
}

type checker struct {
	*World
	src    string
	tree   ast.Expression
	refs   []string
	faults []Fault
	// warnings are kept apart, so that asking for them changes nothing else that is found.
	warnings []Fault
	// broken is the place of the last fault that every level refuses.
	broken ast.Span
	guards []Guard
	// variables has those in scope; shadowed has what leaving a scope restores.
	variables map[string]typ
	shadowed  []shadow
	survey
	// returns is what is known of the current function's results so far.
	returns *returns
	// shortCircuit is how the current optional chain may end early.
	shortCircuit typ
	// assumed has the tests whose outcome is known where the walk is.
	assumed []assumption
	// lastUses has where each path begins for the last time, once that is needed.
	lastUses map[string]int
	// discarded is the expression of the current statement, whose value nothing uses.
	discarded ast.Expression
	// expected is what the name being checked is compared with, or receiver if a dot or a call follows it.
	expected expectation
	// observe, if set, is told the type of each expression but a callback and an operator on tests.
	observe func(e ast.Expression, t typ)
	// observeKey is told the type of the object from which a pattern takes a key.
	observeKey func(key ast.Expression, object typ)
}

// Expression checks tree, which was parsed from src.
func Expression(src string, tree ast.Expression, world *World) Report {
	c := &checker{World: world, src: src, tree: tree}
	return c.report(c.whole)
}

func (c *checker) report(walk func()) Report {
	c.run(walk)
	slices.Sort(c.refs)
	c.faults = append(c.faults, c.warnings[:min(len(c.warnings), max(c.MaxFaults-len(c.faults), 0))]...)
	slices.SortStableFunc(c.faults, func(a, b Fault) int { return cmp.Compare(a.Start, b.Start) })
	return Report{c.faults, slices.Clone(slices.Compact(c.refs)), c.guards}
}

func (c *checker) run(walk func()) {
	defer func() {
		if p := recover(); p != nil && p != (enough{}) {
			panic(p)
		}
	}()
	c.take(c.tree)
	walk()
}

func (c *checker) whole() {
	if c.Result == nil {
		c.test(c.tree, trial{result: true})
	} else if t := c.expr(c.tree); !t.has(traitFaulty) {
		c.result(c.tree, t)
	}
}

// sharper returns t or, for loose checks, what the first release knew in its place.
func (c *checker) sharper(t, released typ) typ {
	if c.Level == Loose {
		return released
	}
	return t
}
