package compiler

import (
	"github.com/pith/pith/ast"
	bc "github.com/pith/pith/internal/bytecode"
)

func isDestructuring(p ast.Node) bool {
	switch p.(type) {
	case *ast.ArrayPattern, *ast.ObjectPattern:
		return true
	}
	return false
}

// declared returns the binding that a declaration in the current scope made.
func (g *generator) declared(name string) *binding { return g.scope.find(name) }

// receive has load fetch a value for a target, which may have a default. If
// declaring, names are initialised rather than assigned. The target's own parts
// are evaluated first, as the specification has it.
func (g *generator) receive(target ast.Node, declaring bool, load func(dst bc.Reg)) {
	top, end := g.top, target.Bounds().End
	var fallback ast.Expression
	if p, ok := target.(*ast.AssignmentPattern); ok {
		target, fallback = p.Left, p.Right
	}
	fetch := func(dst bc.Reg) {
		if fallback == nil {
			load(dst)
			return
		}
		t := g.scratch(dst)
		load(t)
		g.orDefault(t, fallback, nameOf(target))
		g.move(dst, t)
	}
	switch id, isName := target.(*ast.Identifier); {
	case isName && declaring:
		b := g.declared(id.Name)
		if b.early { // load may write its register and then throw
			t := g.temp()
			fetch(t)
			g.initialise(b, t)
		} else {
			g.initialiseWith(b, fetch)
		}
	case isDestructuring(target):
		t := g.temp()
		fetch(t)
		g.destructure(target, t, declaring)
	default:
		ref, t := g.reference(target, end), g.temp()
		fetch(t)
		g.put(ref, t)
	}
	g.top = top
}

// receiveFrom is receive for a value that is in a register already.
func (g *generator) receiveFrom(target ast.Node, declaring bool, src bc.Reg) {
	if isDestructuring(target) {
		g.destructure(target, src, declaring)
	} else if id, ok := target.(*ast.Identifier); ok && !declaring {
		top := g.top
		g.put(g.reference(id, id.End), src)
		g.top = top
	} else {
		g.receive(target, declaring, func(dst bc.Reg) { g.move(dst, src) })
	}
}

// orDefault replaces undefined in r by the value of fallback.
func (g *generator) orDefault(r bc.Reg, fallback ast.Expression, name string) {
	done := g.newLabel()
	g.jumpIfTag(r, bc.TagUndefined, false, done)
	g.named(fallback, name, r)
	g.bind(done)
}

// destructure takes apart the value in src, which the pattern must not assign to.
func (g *generator) destructure(pattern ast.Node, src bc.Reg, declaring bool) {
	top := g.top
	g.at(pattern.Bounds().Start)
	if p, ok := pattern.(*ast.ObjectPattern); ok {
		g.objectPattern(p, src, declaring)
	} else {
		g.arrayPattern(pattern.(*ast.ArrayPattern), src, declaring)
	}
	g.top = top
}

func (g *generator) objectPattern(p *ast.ObjectPattern, src bc.Reg, declaring bool) {
	// Reading a first property that has nothing to evaluate makes the same check.
	if len(p.Properties) == 0 || p.Properties[0].Computed || !declaring {
		g.op(bc.OpCheckCoercible, src, 0, 0)
	}
	var keys bc.Reg
	if p.Rest != nil {
		keys = g.temps(len(p.Properties))
	}
	for i, property := range p.Properties {
		top := g.top
		ref := g.property(src, property.Key, property.Computed, property.End)
		ref.subject = ast.Span{Start: property.Start, End: property.Start}
		if ref.kind == refElem {
			ref = g.settle(ref)
		}
		if p.Rest != nil {
			g.move(after(keys, i), g.keyRegister(ref))
		}
		g.receive(property.Value, declaring, func(dst bc.Reg) { g.get(ref, dst) })
		g.top = top
	}
	if p.Rest != nil {
		g.receive(p.Rest.Argument, declaring, func(dst bc.Reg) {
			g.newObject(dst, nil, 0)
			g.emit(bc.Instr{Op: bc.OpCopyProps, A: dst, B: src, C: keys, X: int32(len(p.Properties))})
		})
	}
}

func (g *generator) arrayPattern(p *ast.ArrayPattern, src bc.Reg, declaring bool) {
	iterator := g.temps(2)
	g.op(bc.OpIterOpen, iterator, src, 0)
	g.closing(iterator, false, func() {
		for _, element := range p.Elements {
			switch n := element.(type) {
			case nil:
				g.op(bc.OpIterSkip, 0, iterator, 0)
			case *ast.RestElement:
				g.receive(n.Argument, declaring, func(dst bc.Reg) { g.op(bc.OpIterRest, dst, iterator, 0) })
			default:
				g.receive(n, declaring, func(dst bc.Reg) { g.op(bc.OpIterNext, dst, iterator, 0) })
			}
		}
	})
	g.op(bc.OpIterClose, 0, iterator, 0)
}
