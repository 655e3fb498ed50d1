package check

import (
	"math"

	"github.com/pith/pith/ast"
)

// This file checks the operators on numbers.

func numberOf(left, right typ) typ {
	const toBigInt = kindBigInt | kindObject
	switch {
	case !left.may(toBigInt) || !right.may(toBigInt):
		return only(kindNumber)
	case left.kinds == kindBigInt || right.kinds == kindBigInt:
		return only(kindBigInt)
	}
	return only(numeric)
}

// resultOf returns the type of any arithmetic but +.
func resultOf(o operation) typ {
	t := numberOf(o.left.typ, o.right.typ)
	_, constantRight := constantNumber(o.right.e)
	if o.left.has(traitNaN) || o.right.has(traitNaN) || !constantRight && (o.operator == ast.Divide || o.operator == ast.Remainder) {
		t.traits |= traitNaN
	}
	if o.operator == ast.Subtract && (o.left.what() == sortDate && o.right.what() == sortDate || o.left.has(traitDuration) && o.right.has(traitDuration)) {
		t.traits |= traitDuration
	}
	if o.left.has(traitFloat) || o.right.has(traitFloat) {
		t.traits |= traitFloat
	}
	return t
}

func (c *checker) arithmetic(o operation) {
	faults := len(c.faults)
	if !isArithmetic(o.operator) && c.misreadBits(o) {
		return
	}
	for _, pair := range o.pairs() {
		c.number(pair[0], pair[1].typ, "is an operand of "+string(o.operator))
	}
	if len(c.faults) > faults {
		return
	}
	c.mixedBigInts(o)
	switch {
	case !isArithmetic(o.operator):
		c.bits(o)
	case o.isOpen():
		c.guardOperator(GuardArithmetic, o)
	}
}

// number checks x, which is to become a number. other is what it goes with, and role says how.
func (c *checker) number(x operand, other typ, role string) {
	switch s := x.operand(); {
	case x.has(traitFaulty):
		return
	case s == sortNothing:
		c.refusef(x.e, "", "%s is %s, which is no number, and %s", c.text(x.e), x.typ, role)
		return
	case s == sortText:
		if other.what() == sortDate {
			other = only(kindNumber).plus(traitDuration)
		}
		c.textAsNumber(x, other, role)
	case s == sortValue && spellsNumber(x.goType) == no:
		c.refusef(x.e, "", "%s, which is no number, and %s; use one of its fields or methods", c.says(x), role)
	case s == sortValue && (spellsNumber(x.goType) == unsure || x.isFraction()):
		c.warnf(x.e, "", "%s, whose text may be no number, and %s; use one of its fields or methods", c.says(x), role)
	case s > sortValue:
		fix, advice := c.numberIn(x)
		c.refusef(x.e, fix, "%s, which is no number, and %s%s", c.says(x), role, advice)
	case s == sortAny && x.shows(kindString):
		c.warnf(x.e, c.asNumber(x), "%s may be text, and %s", c.text(x.e), role)
	}
	c.mayBeNull(x.e, x.typ, "which is no number")
}

// mixedBigInts checks an operator that throws if only one operand is a BigInt.
func (c *checker) mixedBigInts(o operation) {
	for _, pair := range o.pairs() {
		x, other := pair[0], pair[1]
		if x.present() != kindBigInt || other.what() != sortNumber || !other.may(kindNumber) {
			continue
		}
		fix, report := c.literalFor(x.typ, other.e), c.refusef
		if _, literal := constantNumber(other.e); !literal && !other.has(traitFloat) {
			fix = "BigInt(" + c.source(other.e) + ")"
		}
		if other.may(kindBigInt) {
			report = c.warnf
		}
		if fix == "" {
			report(x.e, c.asNumber(x), "%s, which %s does not take together with a number", c.says(x), o.operator)
		} else {
			report(other.e, fix, "%s, which %s does not take together with a number", c.says(x), o.operator)
		}
	}
}

// misreadBits refuses a bit operator that stands for something else, and reports whether it did.
func (c *checker) misreadBits(o operation) bool {
	n, ok := o.node.(*ast.BinaryExpression)
	if !ok {
		return false
	}
	base, constantBase := constantNumber(n.Left)
	power, constantPower := constantNumber(n.Right)
	right, _ := n.Right.(*ast.BinaryExpression)
	switch {
	case o.operator == ast.BitXor && (o.left.has(traitFloat) && power != 0 || constantBase && (base == 2 || base == 10) && o.right.what() == sortNumber):
		c.refusef(n, c.base(n.Left)+" ** "+c.term(n.Right), `"^" works on bits, and does not raise to a power`)
	case o.operator == ast.BitXor && constantPower && power == 2 && o.left.what() == sortNumber:
		c.warnf(n, "", `"^" works on bits; for a square, write %s ** 2, and for the bit, 0b10`, c.text(n.Left))
		return c.Level == Strict
	case isComparison(n.Right) && !isParenthesised(n, right) && o.left.what() == sortNumber:
		fix := "(" + c.src[n.Start:right.Left.Bounds().End] + ") " + string(right.Operator) + " " + c.term(right.Right)
		c.refusef(n, fix, "%s binds more tightly than %s, so this takes the bits of true or false", right.Operator, o.operator)
	case isComparison(n.Left) && !isParenthesised(n, n.Left) && o.right.what() != sortBoolean && o.right.what() != sortAny:
		c.refusef(n, "", "%s takes the bits of %s, which is true or false, and of %s; to allow several values, write [a, b].includes(x)",
			o.operator, c.text(n.Left), c.text(n.Right))
	default:
		return false
	}
	return true
}

// base returns e's source in a form that ** may follow.
func (c *checker) base(e ast.Expression) string {
	if _, plain := e.(*ast.NumberLiteral); plain {
		return c.source(e)
	}
	return c.receiver(e)
}

// bits checks that the operands fit the 32 bits that the operator keeps.
func (c *checker) bits(o operation) {
	if o.left.present() == kindBigInt || o.right.present() == kindBigInt {
		return
	}
	shifts := o.operator == ast.ShiftLeft || o.operator == ast.ShiftRight || o.operator == ast.ShiftRightUnsigned
	known := true
	for i, x := range o.sides() {
		value, literal := constantNumber(x.e)
		if literal && (value > math.MaxUint32 || value < math.MinInt32 || i == 1 && shifts && value >= 32) {
			c.warnf(o.node, "", "%s keeps only 32 bits, so %s is past its reach; write it with BigInts, as in BigInt(x) & (1n << 40n)",
				o.operator, c.text(x.e))
			return
		}
		if literal && o.operator == ast.BitAnd && value >= 0 && value <= math.MaxInt32 && !o.isOpen() {
			return // a mask of low bits is right for any integer
		}
		known = known && (literal || x.what() == sortBoolean && !x.isOpen())
	}
	if !known {
		c.guardOperator(GuardBits, o)
	}
}

// sign checks -x, +x and ~x.
func (c *checker) sign(n *ast.UnaryExpression, x operand) {
	text, literal := constantText(x.e)
	if n.Operator == ast.Plus && (x.operand() == sortText && (!literal || isNumeral(text)) || x.operand() == sortAny) {
		return // which is how some write Number(x)
	}
	c.number(x, unknown, "is the operand of "+string(n.Operator))
	if x.isOpen() {
		c.guardValue(Guard{Kind: GuardNumber, User: string(n.Operator)}, x.e)
	}
}
