package compiler

import (
	"slices"

	"github.com/pith/pith/ast"
	bc "github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/lib/numtext"
)

// maxBatch is how many values of a literal wait in registers at once.
const maxBatch = 48

// staticKey returns a property's key if the source spells it out.
func staticKey(key ast.Expression, computed bool) (string, bool) {
	switch n := key.(type) {
	case *ast.Identifier:
		return n.Name, !computed
	case *ast.PrivateIdentifier:
		return "#" + n.Name, true
	case *ast.StringLiteral:
		return n.Value, true
	case *ast.NumberLiteral:
		return numtext.Format(n.Value), true
	case *ast.BigIntLiteral:
		return n.Value.String(), true
	}
	return "", false
}

func isSpread(e ast.Expression) bool {
	_, ok := e.(*ast.SpreadElement)
	return ok
}

func (g *generator) array(elements []ast.Expression, dst bc.Reg) {
	target := dst
	if len(elements) > maxBatch || slices.ContainsFunc(elements, isSpread) {
		target = g.scratch(dst)
	}
	top := g.top
	for op := bc.OpNewArray; op == bc.OpNewArray || len(elements) > 0; op = bc.OpAppend {
		n := 0
		for ; n < min(len(elements), maxBatch) && !isSpread(elements[n]); n++ {
			if t := g.temp(); elements[n] == nil {
				g.loadTag(t, bc.TagEmpty)
			} else {
				g.expr(elements[n], t)
			}
		}
		if n > 0 {
			g.opX(op, target, top, int32(n))
		} else if op == bc.OpNewArray {
			g.opX(bc.OpEmptyArray, target, 0, g.cache(""))
		}
		if elements, g.top = elements[n:], top; len(elements) > 0 && isSpread(elements[0]) {
			spread := elements[0].(*ast.SpreadElement)
			values := g.operand(spread.Argument, none)
			g.at(spread.Start)
			g.op(bc.OpSpread, target, values, 0)
			elements, g.top = elements[1:], top
		}
	}
	g.move(dst, target)
}

func (g *generator) newObject(dst bc.Reg, names []string, values bc.Reg) {
	g.emit(bc.Instr{Op: bc.OpNewObject, A: dst, B: values, C: bc.Reg(len(names)), X: g.cacheFor(g.data(&bc.Literal{Names: names}))})
}

func setsPrototype(p *ast.Property) bool {
	name, _ := staticKey(p.Key, p.Computed)
	return name == "__proto__" && !p.Computed && !p.Shorthand && !isMethod(p)
}

// object makes the leading plain properties in one step, and adds the others.
func (g *generator) object(n *ast.ObjectExpression, dst bc.Reg) {
	s, target := g.scopes[n], g.scratch(dst)
	top, usesSuper := g.top, s != nil && s.bindings[0].inRecord()
	if usesSuper {
		g.enter(s)
	} else if s != nil {
		g.scope = s // it needs no register, but the scopes within it return to it
	}
	var names []string
	values := g.top
	for _, member := range n.Properties {
		p, ok := member.(*ast.Property)
		if !ok || p.Kind != ast.PropertyInit || setsPrototype(p) || len(names) == maxBatch {
			break
		}
		name, ok := staticKey(p.Key, p.Computed)
		if !ok || !isName(name) || slices.Contains(names, name) {
			break
		}
		names = append(names, name)
		g.named(p.Value, name, g.temp())
	}
	rest := n.Properties[len(names):]
	if len(rest) == 0 && !usesSuper {
		target = dst
	}
	g.newObject(target, names, values*bc.Reg(flag(len(names) > 0)))
	if usesSuper {
		g.initialise(s.bindings[0], target)
	}
	for _, member := range rest {
		g.top = values
		g.objectMember(target, member)
	}
	g.leave(s, top)
	g.move(dst, target)
}

var accessorKinds = map[string]uint8{"get": bc.DefineGetter, "set": bc.DefineSetter}

func (g *generator) objectMember(object bc.Reg, member ast.ObjectMember) {
	p, ok := member.(*ast.Property)
	switch {
	case !ok:
		g.op(bc.OpCopyProps, object, g.operand(member.(*ast.SpreadElement).Argument, none), 0)
	case setsPrototype(p):
		g.op(bc.OpSetLiteralProto, object, g.operand(p.Value, none), 0)
	default:
		g.defineMember(object, p.Key, p.Computed, p.Value, accessorKinds[string(p.Kind)])
	}
}

// defineMember evaluates a key and a value, and defines them on object.
func (g *generator) defineMember(object bc.Reg, key ast.Expression, computed bool, value ast.Expression, manner uint8) {
	k, v := g.temp(), g.temp()
	kind := manner & bc.DefineKind
	name, static := staticKey(key, computed)
	switch {
	case static:
		g.named(value, bc.NamePrefixes[kind]+name, v)
		if g.at(key.Bounds().Start); manner == bc.DefineValue && isName(name) {
			g.opX(bc.OpDefineProp, v, object, g.cache(name))
			return
		}
		g.loadString(k, name)
	case kind >= bc.DefineGetter:
		g.computedKey(key, k)
		g.expr(value, v)
		g.emit(bc.Instr{Op: bc.OpSetName, A: v, B: k, N: kind})
	default:
		g.computedKey(key, k)
		g.keyed(value, k, v)
	}
	g.emit(bc.Instr{Op: bc.OpDefineElem, A: v, B: object, C: k, N: manner})
}

func (g *generator) computedKey(key ast.Expression, dst bc.Reg) {
	r := g.operand(key, dst)
	g.at(key.Bounds().Start)
	g.op(bc.OpToKey, dst, r, 0)
}
