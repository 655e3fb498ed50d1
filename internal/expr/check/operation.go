package check

import (
	"github.com/pith/pith/ast"
)

// operand is an expression with its type.
type operand struct {
	e ast.Expression
	typ
	// inside says that it stands for the elements of the list e.
	inside bool
}

// operation is a binary operator, or what compares as one does.
type operation struct {
	node        ast.Expression
	operator    ast.BinaryOperator
	left, right operand
}

func (o operation) sides() [2]operand { return [2]operand{o.left, o.right} }

// pairs returns each operand with the other.
func (o operation) pairs() [2][2]operand { return [2][2]operand{{o.left, o.right}, {o.right, o.left}} }

func (o operation) isOpen() bool { return o.left.isOpen() || o.right.isOpen() }

// facing returns the operator as it would be with x on the left.
func (o operation) facing(x operand) ast.BinaryOperator {
	if x.e != o.left.e {
		return mirrored[o.operator]
	}
	return o.operator
}

// not returns the "!" that a test needs to take the place of o, an equality.
func (o operation) not() string {
	if isInequality(o.operator) {
		return "!"
	}
	return ""
}

// says returns "x is a number".
func (c *checker) says(x operand) string {
	if x.inside {
		return "each element of " + c.text(x.e) + " is " + x.name()
	}
	return c.text(x.e) + " is " + x.name()
}

// rewrite returns the source of o with another for each operand.
func (c *checker) rewrite(o operation, spell func(x operand) string) string {
	return spell(o.left) + " " + string(o.operator) + " " + spell(o.right)
}

func isOrder(op ast.BinaryOperator) bool {
	return op == ast.Less || op == ast.LessEqual || op == ast.Greater || op == ast.GreaterEqual
}

func isEquality(op ast.BinaryOperator) bool {
	return op == ast.Equal || op == ast.StrictEqual || isInequality(op)
}

func isInequality(op ast.BinaryOperator) bool { return op == ast.NotEqual || op == ast.StrictNotEqual }

func isArithmetic(op ast.BinaryOperator) bool {
	return op == ast.Subtract || op == ast.Multiply || op == ast.Divide || op == ast.Remainder || op == ast.Exponent
}

func isComparison(e ast.Expression) bool {
	n, ok := e.(*ast.BinaryExpression)
	return ok && (isOrder(n.Operator) || isEquality(n.Operator))
}

func (c *checker) binary(n *ast.BinaryExpression) typ {
	o := operation{node: n, operator: n.Operator, left: operand{e: n.Left}, right: operand{e: n.Right}}
	c.expect(n.Left, expectation{text: n.Operator == ast.In})
	o.left.typ = c.expr(n.Left)
	c.expect(n.Right, expectation{text: isEquality(n.Operator) && o.left.what() == sortText})
	o.right.typ = c.expr(n.Right)
	faults := len(c.faults)
	t := c.operate(o)
	if len(c.faults) > faults && t.kinds != kindBoolean {
		return faulty
	}
	return t
}

// operate checks an operator, and returns the type of its result.
func (c *checker) operate(o operation) typ {
	sound := !o.left.has(traitFaulty) && !o.right.has(traitFaulty)
	checked := sound && c.Level != Loose
	switch {
	case isEquality(o.operator):
		if sound {
			c.equality(o)
		}
	case isOrder(o.operator):
		if checked {
			c.order(o)
		}
	case o.operator == ast.In || o.operator == ast.Instanceof:
		if checked {
			c.membership(o)
		}
	case !sound:
		return faulty
	case o.operator == ast.Add:
		if checked {
			c.addition(o)
		}
		return sumOf(o)
	default:
		if checked {
			c.arithmetic(o)
		}
		return resultOf(o)
	}
	return only(kindBoolean)
}

// misgrouped refuses a comparison whose operand is another test only because of
// how operators bind, and reports whether it did.
func (c *checker) misgrouped(o operation) bool {
	n := o.node.(*ast.BinaryExpression)
	if s := o.right.what(); isParenthesised(n, n.Left) || s == sortBoolean || s == sortAny && !isOrder(o.operator) {
		return false
	}
	switch left := n.Left.(type) {
	case *ast.BinaryExpression:
		if !isComparison(left) {
			return false
		}
		fix := c.source(left) + " && " + c.term(left.Right) + " " + string(o.operator) + " " + c.term(n.Right)
		if _, literal := constant(left.Right); literal {
			fix = c.source(left) + " && " + c.term(left.Left) + " " + string(o.operator) + " " + c.term(n.Right)
		}
		c.refusef(n, fix, "comparisons do not chain: this compares %s, which is true or false, with %s", c.text(left), c.text(n.Right))
	case *ast.UnaryExpression:
		if left.Operator != ast.Not {
			return false
		}
		fix := "!(" + c.source(n)[1:] + ")"
		c.refusef(n, fix, `"!" applies to %s alone, so this compares true or false with %s`, c.text(left.Argument), c.text(n.Right))
	default:
		return false
	}
	return c.Level != Loose
}

// withItself refuses a comparison of a value with itself, and reports whether it did.
func (c *checker) withItself(o operation) bool {
	// x !== x is how some look for NaN.
	if path := c.path(o.left.e); path == "" || path != c.path(o.right.e) || !isSteady(o.left.e) ||
		isEquality(o.operator) && (o.left.what() == sortAny || o.left.has(traitFloat|traitNaN)) {
		return false
	}
	c.refusef(o.node, "", "%s is compared with itself; name another value on one side", c.text(o.left.e))
	return true
}
