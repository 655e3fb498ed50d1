package check

import (
	"github.com/pith/pith/ast"
)

// GuardKind is what a guard makes sure of.
type GuardKind uint8

// The kinds. The first five are on an operator, and the rest on one value.
const (
	GuardOrder      GuardKind = iota // the operands have an order
	GuardEquality                    // they are of one kind, and not two objects
	GuardAddition                    // they are two numbers or two strings
	GuardArithmetic                  // they are numbers
	GuardBits                        // they are numbers that the operator keeps whole
	GuardResult                      // it is a boolean
	GuardNumber                      // it is a number
	GuardText                        // it is a string
	GuardTextForm                    // it has a text form
	GuardTested                      // it is not true only for being an object
	GuardKeyed                       // it has keys for "in" to look among
	GuardSought                      // it can be among the elements of a list
)

// Guard is a check that strict types leave to run time.
type Guard struct {
	Kind     GuardKind
	Operator ast.BinaryOperator
	// Left and Right are the operands, or both the one value.
	Left, Right ast.Expression
	// Accepted says of each operand that its type is known, and passes for a number.
	Accepted [2]bool
	// Rounds says that an operand is a literal which a float32 does not hold.
	Rounds bool
	// IfTrue says that a result which is falsy may be anything.
	IfTrue bool
	// Sought has the kinds of the list's elements.
	Sought kinds
	// User names what takes the value.
	User string
}

// isOpen reports whether t has values that only run time can tell from the right ones.
func (t typ) isOpen() bool { return t.quiet != 0 || t.has(traitUnverified) }

// guardValue guards the value of e.
func (c *checker) guardValue(g Guard, e ast.Expression) {
	if c.Level == Strict && !isSpread(e) {
		g.Left, g.Right = e, e
		c.guards = append(c.guards, g)
	}
}

// guardOperator guards both operands of an operator.
func (c *checker) guardOperator(kind GuardKind, o operation) {
	if c.Level != Strict {
		return
	}
	g := Guard{Kind: kind, Operator: o.operator, Left: o.left.e, Right: o.right.e}
	for i, side := range o.sides() {
		g.Accepted[i] = !side.isOpen() && (side.what() == sortBoolean || side.has(traitDigits)) || side.lostOrder != nil && kind != GuardAddition
		if x, ok := constantNumber(side.e); ok && kind <= GuardEquality && o.sides()[1-i].what() == sortAny {
			g.Rounds = roundsInFloat32(x)
		}
	}
	c.guards = append(c.guards, g)
}

// roundsInFloat32 reports whether x is a fraction that a float32 does not hold exactly.
func roundsInFloat32(x float64) bool { return float64(float32(x)) != x && float64(int64(x)) != x }
