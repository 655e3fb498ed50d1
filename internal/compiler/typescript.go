package compiler

import (
	"slices"

	"github.com/pith/pith/ast"
	bc "github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/syntax"
)

// The parser leaves two things of TypeScript to the compiler, since they depend
// on what a name refers to: the members of enums and namespaces, and unused imports.

// members is the names that stand, in one scope, for properties of an object.
type members struct {
	names  map[string]bool
	object *binding // of kind bindMember: what a search for any of the names finds
}

func (r *resolver) members(n *syntax.Members) {
	object := r.scope.add("", bindMember)
	object.captured = true
	r.scope.members = &members{n.Names, object}
	r.use(syntax.SpaceObject, n.Start, false)
}

func (g *generator) members(n *syntax.Members) {
	g.initialiseWith(g.scope.members.object, func(dst bc.Reg) {
		g.move(dst, g.read(g.declared(syntax.SpaceObject), n.Start, dst))
	})
}

func (v variable) isMember() bool { return v.binding != nil && v.binding.kind == bindMember }

// accessMember reads or writes, as op says, the property that v stands for.
func (g *generator) accessMember(op bc.Op, v variable, value bc.Reg) {
	top := g.top
	object := g.read(v.binding, v.Start, g.temp())
	g.at(v.Start)
	g.emit(bc.Instr{Op: op, A: value, B: object, N: flag(g.strict && op == bc.OpSetProp), X: g.cache(v.Name)})
	g.top = top
}

// noteTypes tells the source where the types of program are, if it is TypeScript.
func (u *unit) noteTypes(program *ast.Program) {
	if erasure := syntax.ErasureOf(program); erasure != nil {
		u.source.Types = erasure.Cuts
		u.source.KeptBytes.Add(int64(erasure.Cuts.Size()))
	}
}

// dropUnusedImports removes the imports that no code uses, which may be types, and
// the declarations that are left with none. One that is only exported keeps its
// place, but has no variable.
func dropUnusedImports(body []ast.Statement, s *scope) {
	exported := map[string]bool{}
	for _, statement := range body {
		if n, ok := statement.(*ast.ExportNamedDeclaration); ok && n.Source == nil {
			for _, specifier := range n.Specifiers {
				exported[moduleName(specifier.Local)] = true
			}
		}
	}
	unused := map[*binding]bool{}
	for i, statement := range body {
		n, ok := statement.(*ast.ImportDeclaration)
		if !ok || len(n.Specifiers) == 0 {
			continue
		}
		n.Specifiers = slices.DeleteFunc(n.Specifiers, func(clause ast.ImportClause) bool {
			b := s.find(syntax.LocalOf(clause).Name)
			if unused[b] = !b.used; !b.used {
				delete(s.index, b.name)
			}
			return !b.used && !exported[b.name]
		})
		if len(n.Specifiers) == 0 {
			body[i] = &ast.EmptyStatement{Span: n.Span}
		}
	}
	s.bindings = slices.DeleteFunc(s.bindings, func(b *binding) bool { return unused[b] })
}
