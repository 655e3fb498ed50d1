package check

import (
	"strings"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/bridge"
)

// Facts is what a check found out about each part of an expression.
type Facts struct {
	Report
	world  *World
	types  map[ast.Expression]typ
	locals map[ast.Expression]bool
	// taken has the type of what a pattern takes by each key.
	taken map[ast.Expression]typ
}

// Analyse is [Expression] for a tool that goes on to work with the tree.
func Analyse(src string, tree ast.Expression, world *World) *Facts {
	f := &Facts{world: world, types: map[ast.Expression]typ{}, locals: map[ast.Expression]bool{}, taken: map[ast.Expression]typ{}}
	c := &checker{World: world, src: src, tree: tree}
	c.observe = func(e ast.Expression, t typ) {
		f.types[e] = t
		if id, ok := e.(*ast.Identifier); ok {
			_, f.locals[e] = c.variables[id.Name]
		}
	}
	c.observeKey = func(key ast.Expression, object typ) {
		if name, _ := staticName(key, false); object.present() == kindObject {
			f.taken[key], _, _ = c.objectMember(object, name, false)
		}
	}
	f.Report = c.report(c.whole)
	return f
}

func (f *Facts) of(e ast.Expression) typ {
	if t, ok := f.types[e]; ok {
		return t
	}
	return unknown
}

// IsRead reports whether e is evaluated for its value, unlike a key or a target.
func (f *Facts) IsRead(e ast.Expression) bool {
	switch e.(type) {
	case *ast.LogicalExpression, *ast.ConditionalExpression, *ast.SequenceExpression, *ast.UnaryExpression, *ast.CallExpression:
		return true
	case *ast.SpreadElement, *ast.Super, *ast.PrivateIdentifier:
		return false
	}
	_, ok := f.types[e]
	return ok
}

// IsLocal reports whether e reads a variable that the expression declares.
func (f *Facts) IsLocal(e ast.Expression) bool { return f.locals[e] }

// Ref returns the path of env that e reads, as [Report.Refs] spells it, or "".
func (f *Facts) Ref(e ast.Expression) string { return f.of(e).ref }

// Kinds returns those that e's value may have.
func (f *Facts) Kinds(e ast.Expression) bridge.Kinds { return f.of(e).kinds }

// IsUntyped reports whether only run time knows what sort of value e has.
func (f *Facts) IsUntyped(e ast.Expression) bool { return f.of(e).what() == sortAny }

// HoldsUntyped reports whether that is so of e or, if e is a list, of its elements.
func (f *Facts) HoldsUntyped(e ast.Expression) bool {
	return f.IsUntyped(e) || f.of(e).sort == sortList && f.of(e).element().kinds == bridge.AllKinds
}

// IsVerified reports whether Go's types, and not only a schema, vouch for e's kinds.
func (f *Facts) IsVerified(e ast.Expression) bool { return !f.of(e).isOpen() }

// IsMethod reports whether e is a method of a Go value.
func (f *Facts) IsMethod(e ast.Expression) bool { return f.of(e).method != nil }

// MayRunHost reports whether e itself, apart from its operands, may run a function of the host's.
func (f *Facts) MayRunHost(e ast.Expression) bool {
	var callee ast.Expression
	var args []ast.Expression
	switch n := e.(type) {
	case *ast.CallExpression:
		callee, args = n.Callee, n.Arguments
	case *ast.NewExpression:
		callee, args = n.Callee, n.Arguments
	case *ast.TaggedTemplateExpression:
		return true
	default:
		t := f.of(e)
		return t.signature != nil || t.sort == sortIterator
	}
	b := f.of(callee).builtIn
	switch {
	case isFunction(callee):
		return false
	case b == nil || b.owner == nil || b.hostClass != nil:
		return true
	case !callsArguments(b, len(args)):
		return false
	}
	for _, arg := range args {
		if t := f.of(arg); !isFunction(arg) && t.mayBeCalled() && (t.builtIn == nil || t.builtIn.owner == nil) {
			return true
		}
	}
	return b.name == "call" || b.name == "apply"
}

// callsArguments reports whether a standard function may call what it is given.
func callsArguments(b *builtIn, count int) bool {
	switch b.owner.name {
	case "Math", "Number", "Date", "RegExp":
		return false
	case "String":
		return strings.HasPrefix(b.name, "replace")
	case "Array":
		return callbackUses[b.name] != 0 || strings.HasPrefix(b.name, "from")
	case "Object", "JSON":
		return count > 1 && b.name != "hasOwn" && b.name != "is"
	case "globalThis":
		return b.name == "Promise" || b.name == "Proxy"
	}
	return b.name != "has"
}

// TakesAnyList reports whether argument i of call means the same as a Go slice and as an array.
func (f *Facts) TakesAnyList(call *ast.CallExpression, i int) bool {
	t := f.of(call.Callee)
	if id, ok := call.Callee.(*ast.Identifier); ok && t.ref == "" && !f.locals[id] {
		_, shadowed := f.world.Globals[id.Name]
		if _, ok := f.world.libraryGlobal(id.Name); ok && !shadowed {
			return true
		}
	}
	if s := t.signature; s != nil && !s.IsRaw() && !s.Variadic && i < len(s.Params) {
		_, kind := s.Params[i].Target()
		return kind == bridge.KindList
	}
	return t.builtIn != nil && t.builtIn.id() == "Array.concat"
}
