package compiler

import (
	"github.com/pith/pith/ast"
	bc "github.com/pith/pith/internal/bytecode"
)

// forms returns an operator's instructions for two registers and for a register
// and an integer; the second is 0 if there is none. A comparison's are jumps.
func forms(op ast.BinaryOperator) (plain, withInt bc.Op) {
	switch op {
	case ast.Add:
		return bc.OpAdd, bc.OpAddInt
	case ast.Subtract:
		return bc.OpSub, bc.OpSubInt
	case ast.Multiply:
		return bc.OpMul, bc.OpMulInt
	case ast.Divide:
		return bc.OpDiv, 0
	case ast.Remainder:
		return bc.OpMod, bc.OpModInt
	case ast.Exponent:
		return bc.OpPow, 0
	case ast.BitAnd:
		return bc.OpAnd, bc.OpAndInt
	case ast.BitOr:
		return bc.OpOr, bc.OpOrInt
	case ast.BitXor:
		return bc.OpXor, bc.OpXorInt
	case ast.ShiftLeft:
		return bc.OpShl, bc.OpShlInt
	case ast.ShiftRight:
		return bc.OpSar, bc.OpSarInt
	case ast.ShiftRightUnsigned:
		return bc.OpShr, bc.OpShrInt
	case ast.Less:
		return bc.OpJumpLess, bc.OpJumpLessInt
	case ast.LessEqual:
		return bc.OpJumpLessEq, bc.OpJumpLessEqInt
	case ast.Greater:
		return bc.OpJumpGreater, bc.OpJumpGreaterInt
	case ast.GreaterEqual:
		return bc.OpJumpGreaterEq, bc.OpJumpGreaterEqInt
	case ast.Equal, ast.NotEqual:
		return bc.OpJumpEq, bc.OpJumpEqInt
	case ast.StrictEqual, ast.StrictNotEqual:
		return bc.OpJumpSame, bc.OpJumpSameInt
	case ast.In:
		return bc.OpIn, 0
	}
	return bc.OpInstanceOf, 0
}

// numberLiteral returns the value of a number, with or without a minus sign.
func numberLiteral(e ast.Expression) (float64, bool) {
	sign := 1.0
	if u, ok := e.(*ast.UnaryExpression); ok && u.Operator == ast.Negate {
		e, sign = u.Argument, -1
	}
	if n, ok := e.(*ast.NumberLiteral); ok {
		return sign * n.Value, true
	}
	return 0, false
}

func intLiteral(e ast.Expression) (int32, bool) {
	if f, ok := numberLiteral(e); ok {
		return exactInt(f)
	}
	return 0, false
}

func (g *generator) binary(n *ast.BinaryExpression, dst bc.Reg) {
	if op, _ := forms(n.Operator); op.Jumps() {
		g.choose(n, func() { g.loadTag(dst, bc.TagTrue) }, func() { g.loadTag(dst, bc.TagFalse) })
		return
	}
	if private, ok := n.Left.(*ast.PrivateIdentifier); ok {
		object := g.operand(n.Right, dst)
		name := g.privateName(private)
		g.at(n.Start)
		g.op(bc.OpHasPrivate, dst, object, name)
		return
	}
	if g.rule == nil && g.concatenation(n, dst) {
		return
	}
	left, right := n.Left, n.Right
	_, guarded := g.operatorGuard(left.Bounds().End)
	if _, ok := intLiteral(left); ok && !guarded && (n.Operator == ast.Multiply || n.Operator == ast.BitAnd || n.Operator == ast.BitOr) {
		left, right = right, left
	}
	g.apply(n.Operator, dst, g.stable(left, n.End, dst), right, n.Left.Bounds().End)
}

// apply emits dst = left op right, for an operator that is no comparison.
func (g *generator) apply(op ast.BinaryOperator, dst, left bc.Reg, right ast.Expression, offset int) {
	plain, withInt := forms(op)
	if guard, ok := g.operatorGuard(offset); ok {
		g.op(plain, dst, left, g.guardedOperand(guard, left, right, offset))
		return
	}
	if i, ok := intLiteral(right); ok && withInt != 0 && (i > 0 || op != ast.Remainder) {
		g.at(offset)
		g.opX(withInt, dst, left, i)
		return
	}
	r := g.operand(right, none)
	g.at(offset)
	in := bc.Instr{Op: plain, A: dst, B: left, C: r, N: flag(op == ast.In && g.rule != nil)}
	if op == ast.Instanceof {
		in.X = g.cache("prototype")
	}
	g.emit(in)
}

var unaryOps = map[ast.UnaryOperator]bc.Op{
	ast.Negate: bc.OpNegate, ast.Plus: bc.OpToNumber, ast.Not: bc.OpNot, ast.BitNot: bc.OpBitNot,
}

func (g *generator) unary(n *ast.UnaryExpression, dst bc.Reg) {
	if f, ok := numberLiteral(n); ok {
		g.loadNumber(dst, f)
		return
	}
	if tag, ok := g.tagLiteral(n); ok {
		g.loadTag(dst, tag)
		return
	}
	switch n.Operator {
	case ast.Void:
		g.effect(n.Argument)
		g.loadTag(dst, bc.TagUndefined)
	case ast.Delete:
		g.delete(n.Argument, dst)
	case ast.Typeof:
		g.op(bc.OpTypeOf, dst, g.typeofOperand(n.Argument, dst), 0)
	default:
		r := g.operand(n.Argument, dst)
		g.at(n.Start)
		g.op(unaryOps[n.Operator], dst, r, 0)
	}
}

func (g *generator) typeofOperand(e ast.Expression, dst bc.Reg) bc.Reg {
	if id, ok := e.(*ast.Identifier); ok {
		if v := g.variable(id); v.binding == nil {
			dst = g.scratch(dst)
			g.locate(&v)
			g.load(v, dst, true)
			return dst
		}
	}
	return g.operand(e, dst)
}

func (g *generator) delete(e ast.Expression, dst bc.Reg) {
	switch n := e.(type) {
	case *ast.ChainExpression:
		g.chain(dst, bc.TagTrue, func() { g.delete(n.Expression, dst) })
	case *ast.Identifier:
		v := g.variable(n)
		g.locate(&v)
		key := g.temp()
		g.loadString(key, n.Name)
		g.either(v, bc.Instr{Op: bc.OpDelete, A: dst, C: key}, func() {
			if v.binding == nil {
				g.opX(bc.OpDeleteGlobal, dst, 0, g.text(n.Name))
			} else {
				g.loadTag(dst, bc.TagFalse)
			}
		})
	case *ast.MemberExpression:
		ref := g.member(n, n.End, none)
		if ref.kind == refSuper {
			g.throwError(bc.ReferenceError, "cannot delete a property of super")
			return
		}
		key := g.keyRegister(ref)
		g.atReference(ref)
		g.emit(bc.Instr{Op: bc.OpDelete, A: dst, B: ref.object, C: key, N: flag(g.strict)})
	default:
		g.effect(e)
		g.loadTag(dst, bc.TagTrue)
	}
}

// tagLiteral recognises undefined, null, true and false, and the ways in which
// minifiers write them.
func (g *generator) tagLiteral(e ast.Expression) (tag uint8, ok bool) {
	switch n := e.(type) {
	case *ast.NullLiteral:
		return bc.TagNull, true
	case *ast.BooleanLiteral:
		return bc.TagFalse + flag(n.Value), true
	case *ast.Identifier:
		if n.Name == "undefined" {
			v := g.variable(n)
			return bc.TagUndefined, v.binding == nil && len(v.objects) == 0
		}
	case *ast.UnaryExpression:
		f, number := numberLiteral(n.Argument)
		if n.Operator == ast.Not {
			return bc.TagFalse + flag(f == 0), number
		}
		return bc.TagUndefined, number && n.Operator == ast.Void
	}
	return 0, false
}

// test evaluates e, and jumps if its truthiness is sense.
func (g *generator) test(e ast.Expression, sense bool, target label) {
	top := g.top
	if (g.rule == nil || !g.ruleTest(e, sense, target)) && !g.testDirectly(e, sense, target) {
		g.jumpIf(bc.OpJumpTruthy, g.operand(e, none), sense, target)
	}
	g.top = top
}

// testDirectly is test for the expressions that need no value of their own.
func (g *generator) testDirectly(e ast.Expression, sense bool, target label) bool {
	if tag, ok := g.tagLiteral(e); ok {
		if (tag == bc.TagTrue) == sense {
			g.jump(target)
		}
		return true
	}
	switch n := e.(type) {
	case *ast.UnaryExpression:
		if n.Operator == ast.Not {
			g.test(n.Argument, !sense, target)
			return true
		}
	case *ast.LogicalExpression:
		if n.Operator == ast.Coalesce {
			return false
		}
		decided, done := target, g.newLabel()
		if (n.Operator == ast.Or) != sense {
			decided = done
		}
		g.test(n.Left, n.Operator == ast.Or, decided)
		g.test(n.Right, sense, target)
		g.bind(done)
		return true
	case *ast.ChainExpression:
		if g.rule != nil {
			return false
		}
		outer, done := g.chainEnd, g.newLabel()
		if g.chainEnd = target; sense {
			g.chainEnd = done
		}
		g.jumpIf(bc.OpJumpTruthy, g.operand(n.Expression, none), sense, target)
		g.bind(done)
		g.chainEnd = outer
		return true
	case *ast.BinaryExpression:
		if op, _ := forms(n.Operator); op.Jumps() {
			g.comparison(n, sense, target)
			return true
		}
	}
	return false
}

func (g *generator) isLiteral(e ast.Expression) bool {
	_, tag := g.tagLiteral(e)
	_, number := numberLiteral(e)
	_, text := e.(*ast.StringLiteral)
	return tag || number || text
}

func (g *generator) comparison(n *ast.BinaryExpression, sense bool, target label) {
	op, left, right := n.Operator, n.Left, n.Right
	if op == ast.NotEqual || op == ast.StrictNotEqual {
		sense = !sense
	}
	plain, _ := forms(op)
	offset := left.Bounds().End
	if guard, ok := g.operatorGuard(offset); ok {
		l := g.stable(left, n.End, none)
		g.branch(bc.Instr{Op: plain, A: l, B: g.guardedOperand(guard, l, right, offset), N: flag(sense)}, target)
		return
	}
	if plain == bc.OpJumpEq || plain == bc.OpJumpSame {
		if g.isLiteral(left) {
			left, right = right, left
		}
		u, isUnary := left.(*ast.UnaryExpression)
		if name, ok := right.(*ast.StringLiteral); ok && isUnary && u.Operator == ast.Typeof && !g.isWatched(u) {
			r := g.typeofOperand(u.Argument, none)
			g.branch(bc.Instr{Op: bc.OpJumpType, A: r, N: flag(sense)}.WithImm(g.text(name.Value)), target)
			return
		}
	}
	g.compare(op, g.stable(left, n.End, none), right, sense, target, offset)
}

// compare jumps if left op right is sense; != counts as ==.
func (g *generator) compare(op ast.BinaryOperator, left bc.Reg, right ast.Expression, sense bool, target label, offset int) {
	plain, withInt := forms(op)
	in := bc.Instr{Op: plain, A: left, N: flag(sense)}
	tag, isTag := g.tagLiteral(right)
	text, isText := right.(*ast.StringLiteral)
	switch i, isInt := intLiteral(right); {
	case isTag && plain == bc.OpJumpSame:
		g.jumpIfTag(left, tag, sense, target)
		return
	case isTag && plain == bc.OpJumpEq && tag <= bc.TagNull:
		g.jumpIf(bc.OpJumpNullish, left, sense, target)
		return
	case isText && plain == bc.OpJumpSame:
		in.Op = bc.OpJumpSameString
		in = in.WithImm(g.text(text.Value))
	case isInt:
		in.Op = withInt
		in = in.WithImm(i)
	default:
		in.B = g.operand(right, none)
	}
	g.at(offset)
	g.branch(in, target)
}
