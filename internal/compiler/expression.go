package compiler

import (
	"fmt"

	"github.com/pith/pith/ast"
	bc "github.com/pith/pith/internal/bytecode"
)

// expr evaluates e into dst, a temporary or the pinned variable.
func (g *generator) expr(e ast.Expression, dst bc.Reg) {
	if g.rule != nil && g.ruleExpr(e, dst) {
		return
	}
	top := g.top
	switch n := e.(type) {
	case *ast.Identifier:
		v := g.variable(n)
		g.locate(&v)
		g.load(v, dst, false)
	case *ast.NumberLiteral:
		g.loadNumber(dst, n.Value)
	case *ast.StringLiteral:
		g.loadString(dst, n.Value)
	case *ast.BooleanLiteral:
		g.loadTag(dst, bc.TagFalse+flag(n.Value))
	case *ast.NullLiteral:
		g.loadTag(dst, bc.TagNull)
	case *ast.BigIntLiteral:
		g.opX(bc.OpLoadConst, dst, 0, g.data(&bc.BigInt{Value: n.Value}))
	case *ast.RegExpLiteral:
		g.at(n.Start)
		in := bc.Instr{Op: bc.OpRegExp, A: dst, X: g.data(&bc.RegExp{Pattern: n.Pattern, Flags: n.Flags})}
		if n == g.regExpUse.literal {
			in.N, in.B = g.regExpUse.use, g.regExpUse.callee
		}
		g.emit(in)
	case *ast.ThisExpression:
		g.move(dst, g.this(n.Start, dst))
	case *ast.MetaProperty:
		b := g.fn.owner().newTarget
		if n.Meta.Name != "new" {
			b, _ = g.scope.lookup(importMeta)
		}
		g.move(dst, g.readHidden(b, dst))
	case *ast.MemberExpression:
		g.get(g.member(n, n.End, dst), dst)
	case *ast.CallExpression:
		g.call(n, dst)
	case *ast.NewExpression:
		g.construct(n, dst)
	case *ast.TaggedTemplateExpression:
		g.taggedTemplate(n, dst)
	case *ast.ChainExpression:
		g.chain(dst, bc.TagUndefined, func() { g.expr(n.Expression, dst) })
	case *ast.UnaryExpression:
		g.unary(n, dst)
	case *ast.BinaryExpression:
		g.binary(n, dst)
	case *ast.LogicalExpression:
		g.logical(n, dst)
	case *ast.ConditionalExpression:
		g.choose(n.Test, func() { g.expr(n.Consequent, dst) }, func() { g.expr(n.Alternate, dst) })
	case *ast.AssignmentExpression:
		g.assignment(n, dst)
	case *ast.UpdateExpression:
		g.update(n, dst)
	case *ast.SequenceExpression:
		last := len(n.Expressions) - 1
		for _, e := range n.Expressions[:last] {
			g.effect(e)
		}
		g.expr(n.Expressions[last], dst)
	case *ast.TemplateLiteral:
		g.template(n, dst)
	case *ast.ArrayExpression:
		g.array(n.Elements, dst)
	case *ast.ObjectExpression:
		g.object(n, dst)
	case *ast.FunctionExpression, *ast.ArrowFunctionExpression, *ast.ClassExpression:
		g.definition(e, "", none, dst)
	case *ast.YieldExpression:
		g.yield(n, dst)
	case *ast.AwaitExpression:
		value := g.operand(n.Argument, dst)
		g.at(n.Start)
		g.await(dst, value)
	case *ast.ImportExpression:
		first := g.temps(2)
		g.expr(n.Source, first)
		g.optional(n.Options, after(first, 1))
		g.at(n.Start)
		g.op(bc.OpImport, dst, first, after(first, 1))
	default:
		g.fail(e.Bounds().Start, fmt.Sprintf("unexpected %T", e))
	}
	g.top = top
}

// optional is expr where a nil e is undefined.
func (g *generator) optional(e ast.Expression, dst bc.Reg) {
	if e == nil {
		g.loadTag(dst, bc.TagUndefined)
	} else {
		g.expr(e, dst)
	}
}

// effect evaluates e and drops the value.
func (g *generator) effect(e ast.Expression) {
	top := g.top
	switch n := e.(type) {
	case *ast.AssignmentExpression:
		g.assignment(n, none)
	case *ast.UpdateExpression:
		g.update(n, none)
	case *ast.SequenceExpression:
		for _, e := range n.Expressions {
			g.effect(e)
		}
	case *ast.ConditionalExpression:
		g.choose(n.Test, func() { g.effect(n.Consequent) }, func() { g.effect(n.Alternate) })
	case *ast.LogicalExpression:
		if n.Operator == ast.Coalesce {
			g.expr(e, g.temp())
			break
		}
		done := g.newLabel()
		g.test(n.Left, n.Operator == ast.Or, done)
		g.effect(n.Right)
		g.bind(done)
	default:
		g.expr(e, g.temp())
	}
	g.top = top
}

// operand evaluates e and returns a register that holds it: a variable's own if
// possible, or else scratch for dst, which may be none.
func (g *generator) operand(e ast.Expression, dst bc.Reg) bc.Reg { return g.stable(e, 0, dst) }

// stable is operand for a value that must last while the source from e up to
// until is evaluated.
func (g *generator) stable(e ast.Expression, until int, dst bc.Reg) bc.Reg {
	var target ast.Node
	switch n := e.(type) {
	case *ast.ThisExpression:
		if b := g.fn.owner().this; b != nil && !b.inRecord() {
			return g.this(n.Start, none)
		}
	case *ast.Identifier:
		v := g.variable(n)
		if b := v.binding; b != nil && !b.inRecord() && len(v.objects) == 0 && !b.writtenWithin(n.End, until) && !g.isWatched(e) {
			return g.read(b, n.Start, none)
		}
	case *ast.AssignmentExpression:
		target = n.Left
	case *ast.UpdateExpression:
		if n.Prefix {
			target = n.Argument
		}
	}
	if id, ok := target.(*ast.Identifier); ok {
		v := g.variable(id)
		if reg, ok := g.register(v); ok && !v.binding.writtenWithin(e.Bounds().End, until) {
			g.effect(e)
			return reg
		}
	}
	dst = g.scratch(dst)
	g.expr(e, dst)
	return dst
}

// choose emits an if-else.
func (g *generator) choose(test ast.Expression, yes, no func()) {
	otherwise, done := g.newLabel(), g.newLabel()
	g.test(test, false, otherwise)
	yes()
	g.jump(done)
	g.bind(otherwise)
	no()
	g.bind(done)
}

// chain emits an optional chain, whose short circuit puts tag in dst.
func (g *generator) chain(dst bc.Reg, tag uint8, links func()) {
	outer, done := g.chainEnd, g.newLabel()
	g.chainEnd = g.newLabel()
	links()
	g.jump(done)
	g.bind(g.chainEnd)
	g.loadTag(dst, tag)
	g.bind(done)
	g.chainEnd = outer
}

func (g *generator) logical(n *ast.LogicalExpression, dst bc.Reg) {
	if n.Operator != ast.Coalesce && g.rule == nil && isBoolean(n.Left, maxBooleanDepth) {
		decided, done := g.newLabel(), g.newLabel()
		g.test(n.Left, n.Operator == ast.Or, decided)
		g.expr(n.Right, dst)
		g.jump(done)
		g.bind(decided)
		g.loadTag(dst, bc.TagFalse+flag(n.Operator == ast.Or))
		g.bind(done)
		return
	}
	t, done := g.scratch(dst), g.newLabel()
	g.expr(n.Left, t)
	g.shortCircuit(n.Operator, t, done)
	g.expr(n.Right, t)
	g.bind(done)
	g.move(dst, t)
}

// maxBooleanDepth keeps isBoolean from taking quadratic time over a long chain.
const maxBooleanDepth = 8

// isBoolean reports whether e certainly gives true or false.
func isBoolean(e ast.Expression, depth int) bool {
	switch n := e.(type) {
	case *ast.UnaryExpression:
		return n.Operator == ast.Not
	case *ast.BinaryExpression:
		op, _ := forms(n.Operator)
		return op.Jumps() || n.Operator == ast.In || n.Operator == ast.Instanceof
	case *ast.LogicalExpression:
		return depth > 0 && isBoolean(n.Right, depth-1) && isBoolean(n.Left, depth-1)
	}
	return false
}

// shortCircuit jumps if the left operand in r decides the operator's result.
func (g *generator) shortCircuit(op ast.LogicalOperator, r bc.Reg, done label) {
	if op == ast.Coalesce {
		g.jumpIf(bc.OpJumpNullish, r, false, done)
	} else {
		g.jumpIf(bc.OpJumpTruthy, r, op == ast.Or, done)
	}
}

// isAnonymous is IsAnonymousFunctionDefinition.
func isAnonymous(e ast.Expression) bool {
	switch n := e.(type) {
	case *ast.FunctionExpression:
		return n.ID == nil
	case *ast.ClassExpression:
		return n.ID == nil
	case *ast.ArrowFunctionExpression:
		return true
	}
	return false
}

// named is expr, but gives name to an anonymous function.
func (g *generator) named(e ast.Expression, name string, dst bc.Reg) {
	if isAnonymous(e) {
		g.definition(e, name, none, dst)
	} else {
		g.optional(e, dst)
	}
}

// keyed is named for a name that is the key in a register.
func (g *generator) keyed(e ast.Expression, key, dst bc.Reg) {
	if isAnonymous(e) {
		g.definition(e, "", key, dst)
	} else {
		g.optional(e, dst)
	}
}

// definition evaluates a function or a class. If it has no name of its own, it
// gets the key in a register or, if that is none, name.
func (g *generator) definition(e ast.Expression, name string, key, dst bc.Reg) {
	switch n := e.(type) {
	case *ast.ClassExpression:
		g.class(&n.Class, name, key, dst)
		return
	case *ast.FunctionExpression:
		g.closure(g.function(&n.Function, name), dst)
	case *ast.ArrowFunctionExpression:
		g.closure(g.function(&n.Function, name), dst)
	}
	if key != none {
		g.op(bc.OpSetName, dst, key, 0)
	}
}
