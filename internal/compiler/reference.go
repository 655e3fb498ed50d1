package compiler

import (
	"fmt"

	"github.com/pith/pith/ast"
	bc "github.com/pith/pith/internal/bytecode"
)

type refKind uint8

const (
	refVariable refKind = iota
	refName             // object.name
	refIndex            // object[index]
	refElem             // object[key]
	refPrivate          // object.#key
	refSuper            // this, the key and the prototype are from object on
	refInvalid          // a call, which has thrown
)

// reference is something that can be read and assigned, with its parts evaluated.
type reference struct {
	kind        refKind
	variable    variable
	object, key bc.Reg
	name        string
	index       int32
	subject     ast.Span // the source of object
	of          *binding // the variable that object is, if it is one
}

// isName reports whether text can be a cache's name: it is surely no array index.
func isName(text string) bool { return text == "" || text[0] < '0' || text[0] > '9' }

// reference evaluates the parts of a target, which must last up to until.
func (g *generator) reference(target ast.Node, until int) reference {
	switch n := target.(type) {
	case *ast.Identifier:
		v := g.variable(n)
		g.locate(&v)
		return reference{kind: refVariable, variable: v}
	case *ast.MemberExpression:
		return g.member(n, until, none)
	}
	g.effect(target.(ast.Expression))
	g.throwError(bc.ReferenceError, "cannot assign to the result of a call")
	return reference{kind: refInvalid}
}

// member is reference for a member expression. The object may go in dst.
func (g *generator) member(n *ast.MemberExpression, until int, dst bc.Reg) reference {
	if _, ok := n.Object.(*ast.Super); ok {
		return g.superMember(n)
	}
	object := g.stable(n.Object, until, dst)
	if n.Optional {
		g.jumpIf(bc.OpJumpNullish, object, true, g.chainEnd)
	}
	ref := g.property(object, n.Property, n.Computed, until)
	ref.subject = n.Object.Bounds()
	switch o := n.Object.(type) {
	case *ast.ThisExpression:
		ref.of = g.fn.owner().this
	case *ast.Identifier:
		if g.latest.Identifier == o {
			ref.of = g.latest.binding
		}
	}
	return ref
}

// cacheToRead returns the cache for a read of ref, which has a name.
func (g *generator) cacheToRead(ref reference) int32 {
	if ref.of == nil {
		return g.cache(ref.name)
	}
	return g.readCache(readKey{ref.of, ref.name})
}

// property evaluates key, and returns the reference to it in object.
func (g *generator) property(object bc.Reg, key ast.Expression, computed bool, until int) reference {
	ref := reference{kind: refElem, object: object}
	if private, ok := key.(*ast.PrivateIdentifier); ok {
		ref.kind, ref.key = refPrivate, g.privateName(private)
	} else if i, ok := intLiteral(key); ok && i >= 0 {
		ref.kind, ref.index = refIndex, i
	} else if name, ok := staticKey(key, computed); !ok {
		ref.key = g.stable(key, until, none)
	} else if isName(name) && (g.rule == nil || !computed || key == g.rule.method) {
		ref.kind, ref.name = refName, name
	} else {
		ref.key = g.temp()
		g.loadString(ref.key, name)
	}
	return ref
}

func (g *generator) privateName(n *ast.PrivateIdentifier) bc.Reg {
	b, _ := g.scope.lookup("#" + n.Name)
	return g.readHidden(b, none)
}

func (g *generator) superMember(n *ast.MemberExpression) reference {
	this := g.temps(3)
	key, proto := after(this, 1), after(this, 2)
	g.move(this, g.this(n.Start, this))
	var name string
	if n.Computed {
		g.expr(n.Property, key)
	} else {
		name = n.Property.(*ast.Identifier).Name
		g.loadString(key, name)
	}
	g.op(bc.OpGetProto, proto, g.readHidden(g.fn.owner().home, proto), 0)
	return reference{kind: refSuper, object: this, key: key, name: name, subject: n.Object.Bounds()}
}

// keyRegister returns a register that holds the key of a property reference.
func (g *generator) keyRegister(ref reference) bc.Reg {
	switch ref.kind {
	case refName:
		ref.key = g.temp()
		g.loadString(ref.key, ref.name)
	case refIndex:
		ref.key = g.temp()
		g.loadInt(ref.key, ref.index)
	}
	return ref.key
}

// settle converts a computed key, for a reference that is both read and assigned.
func (g *generator) settle(ref reference) reference {
	switch ref.kind {
	case refElem:
		key := g.temp()
		g.atReference(ref)
		g.emit(bc.Instr{Op: bc.OpToKey, A: key, B: ref.key, C: ref.object, N: 1})
		ref.key = key
	case refSuper:
		g.emit(bc.Instr{Op: bc.OpToKey, A: ref.key, B: ref.key, C: after(ref.object, 2), N: 1})
	}
	return ref
}

func (g *generator) atReference(ref reference) { g.atSubject(ref.subject.Start, ref.subject.End) }

// get reads ref into dst.
func (g *generator) get(ref reference, dst bc.Reg) {
	if ref.kind == refVariable {
		g.load(ref.variable, dst, false)
		return
	}
	g.atReference(ref)
	switch ref.kind {
	case refName:
		op := bc.OpGetProp
		if ref.name == "length" {
			op = bc.OpGetLength
		}
		g.opX(op, dst, ref.object, g.cacheToRead(ref))
	case refIndex:
		g.opX(bc.OpGetIndex, dst, ref.object, ref.index)
	case refElem:
		g.emit(bc.Instr{Op: bc.OpGetElem, A: dst, B: ref.object, C: ref.key, N: flag(g.rule != nil)})
	case refPrivate:
		g.emit(bc.Instr{Op: bc.OpGetPrivate, A: dst, B: ref.object, C: ref.key, X: g.cache("")})
	case refSuper:
		g.emit(bc.Instr{Op: bc.OpGetSuper, A: dst, B: ref.object, N: flag(ref.name != ""), X: g.cache(ref.name)})
	}
}

// put assigns src to ref.
func (g *generator) put(ref reference, src bc.Reg) {
	in := bc.Instr{A: src, B: ref.object, N: flag(g.strict)}
	switch ref.kind {
	case refVariable:
		g.store(ref.variable, src)
		return
	case refInvalid:
		return
	case refName:
		in.Op, in.X = bc.OpSetProp, g.cache(ref.name)
	case refIndex, refElem:
		in.Op, in.C = bc.OpSetElem, g.keyRegister(ref)
	case refPrivate:
		in.Op, in.C, in.X = bc.OpSetPrivate, ref.key, g.cache("")
	case refSuper:
		in.Op = bc.OpSetSuper
	}
	g.atReference(ref)
	g.emit(in)
}

// nameOf returns the name that assigning to target gives an anonymous function.
func nameOf(target ast.Node) string {
	if id, ok := target.(*ast.Identifier); ok && !id.Parenthesized {
		return id.Name
	}
	return ""
}

// assignment evaluates n, and puts its value in dst unless that is none.
func (g *generator) assignment(n *ast.AssignmentExpression, dst bc.Reg) {
	switch n.Operator {
	case ast.Assign:
		g.assign(n.Left, n.Right, dst)
	case ast.AndAssign, ast.OrAssign, ast.CoalesceAssign:
		t, done := g.scratch(dst), g.newLabel()
		ref := g.settle(g.reference(n.Left, n.End))
		g.get(ref, t)
		g.shortCircuit(ast.LogicalOperator(n.Operator[:2]), t, done)
		g.named(n.Right, nameOf(n.Left), t)
		g.put(ref, t)
		if dst != none && !g.isLiteral(n.Right) {
			g.getStored(ref, t)
		}
		g.bind(done)
		g.move(dst, t)
	default:
		op, offset := ast.BinaryOperator(n.Operator[:len(n.Operator)-1]), n.Left.Bounds().End
		ref := g.settle(g.reference(n.Left, n.End))
		if reg, ok := g.register(ref.variable); ok && !ref.variable.binding.writtenWithin(offset, n.End) {
			g.apply(op, reg, reg, n.Right, offset)
			g.move(dst, reg)
			return
		}
		t := g.scratch(dst)
		g.get(ref, t)
		g.apply(op, t, t, n.Right, offset)
		g.put(ref, t)
		g.move(dst, t)
	}
}

// assign emits target = value.
func (g *generator) assign(target ast.Pattern, value ast.Expression, dst bc.Reg) {
	if isDestructuring(target) {
		t := g.scratch(dst)
		g.expr(value, t)
		g.destructure(target, t, false)
		g.move(dst, t)
		return
	}
	ref := g.reference(target, value.Bounds().End)
	if reg, ok := g.register(ref.variable); ok {
		g.into(reg, func(reg bc.Reg) { g.named(value, nameOf(target), reg) })
		g.move(dst, reg)
		return
	}
	existed := g.probeGlobal(ref, value)
	var src bc.Reg
	if isAnonymous(value) {
		src = g.scratch(dst)
		g.named(value, nameOf(target), src)
	} else {
		src = g.operand(value, dst)
	}
	if existed != none {
		ok := g.newLabel()
		g.jumpIf(bc.OpJumpTruthy, existed, true, ok)
		g.at(ref.variable.Start)
		g.throwError(bc.ReferenceError, fmt.Sprintf("%s is not defined", ref.variable.Name))
		g.bind(ok)
	}
	g.put(ref, src)
	if dst != none && mayBeFresh(value) {
		g.getStored(ref, src)
	}
	g.move(dst, src)
}

// getStored follows an assignment of value whose result is used. Go memory takes
// a copy of an object, so (m.tags ??= []).push(x) has to go on with that copy.
func (g *generator) getStored(ref reference, value bc.Reg) {
	if ref.kind == refName || ref.kind == refIndex || ref.kind == refElem {
		g.op(bc.OpGetStored, value, ref.object, g.keyRegister(ref))
	}
}

// mayBeFresh reports whether e may give an object or array literal, which script
// has no other way to reach.
func mayBeFresh(e ast.Expression) bool {
	switch n := e.(type) {
	case *ast.ArrayExpression, *ast.ObjectExpression:
		return true
	case *ast.LogicalExpression:
		return mayBeFresh(n.Right)
	case *ast.ConditionalExpression:
		return mayBeFresh(n.Consequent) || mayBeFresh(n.Alternate)
	}
	return false
}

// probeGlobal returns a register that says whether the global that strict code
// assigns to existed before value was evaluated; or none if that cannot matter.
func (g *generator) probeGlobal(ref reference, value ast.Expression) bc.Reg {
	v := ref.variable
	if ref.kind != refVariable || !g.strict || v.binding != nil || len(v.objects) > 0 || g.isLiteral(value) {
		return none
	}
	if declared, _ := g.scope.lookup(v.Name); declared != nil {
		return none
	}
	existed := g.temp()
	g.opX(bc.OpHasGlobal, existed, 0, g.cache(v.Name))
	return existed
}

func (g *generator) update(n *ast.UpdateExpression, dst bc.Reg) {
	delta := int32(1)
	if n.Operator == ast.Decrement {
		delta = -1
	}
	ref := g.settle(g.reference(n.Argument, n.End))
	value, direct := g.register(ref.variable)
	if !direct {
		value = g.temp()
		g.get(ref, value)
	}
	g.at(n.Start)
	result := value
	if n.Prefix || dst == none {
		g.opX(bc.OpIncrement, value, value, delta)
	} else {
		result = g.scratch(dst)
		g.opX(bc.OpPostIncrement, result, value, delta)
	}
	if !direct {
		g.put(ref, value)
	}
	g.move(dst, result)
}
