package check

import (
	"github.com/pith/pith/ast"
)

// This file finds two comparisons of one value that cannot both hold, joined by
// &&, or cannot both fail, joined by ||.

// bound is a comparison of a path with a constant, which stands on the right.
type bound struct {
	path     string
	operator ast.BinaryOperator
	value    any
	node     *ast.BinaryExpression
}

var (
	mirrored = map[ast.BinaryOperator]ast.BinaryOperator{
		ast.Less: ast.Greater, ast.LessEqual: ast.GreaterEqual, ast.Greater: ast.Less, ast.GreaterEqual: ast.LessEqual,
		ast.Equal: ast.Equal, ast.NotEqual: ast.NotEqual, ast.StrictEqual: ast.StrictEqual, ast.StrictNotEqual: ast.StrictNotEqual,
	}
	opposite = map[ast.BinaryOperator]ast.BinaryOperator{
		ast.Less: ast.GreaterEqual, ast.LessEqual: ast.Greater, ast.Greater: ast.LessEqual, ast.GreaterEqual: ast.Less,
		ast.Equal: ast.NotEqual, ast.NotEqual: ast.Equal, ast.StrictEqual: ast.StrictNotEqual, ast.StrictNotEqual: ast.StrictEqual,
	}
)

// maxBounds is how many earlier comparisons each one is held against.
const maxBounds = 8

func (c *checker) contradictions(n *ast.LogicalExpression, operands []ast.Expression) {
	if c.changes || len(c.assigned) > 0 {
		return
	}
	var buffer [maxBounds]bound
	seen := buffer[:0]
	for _, e := range operands {
		b, ok := c.boundOf(e)
		if !ok {
			continue
		}
		if n.Operator == ast.Or { // it is always true if the opposites are never
			b.operator = opposite[b.operator]
		}
		for _, a := range seen[max(0, len(seen)-maxBounds):] {
			if a.path == b.path && (a.excludes(b) || b.excludes(a)) {
				c.contradiction(n, a.node, b.node, len(operands) == 2)
				return
			}
		}
		seen = append(seen, b)
	}
}

func (c *checker) contradiction(n *ast.LogicalExpression, a, b *ast.BinaryExpression, alone bool) {
	meant, fix := ast.And, ""
	if n.Operator == ast.And {
		meant = ast.Or
	}
	if alone {
		fix = "(" + c.source(a) + " " + string(meant) + " " + c.source(b) + ")"
	}
	c.refusef(n, fix, "%s %s %s is always %t; it needs %s in place of %[2]s", c.text(a), n.Operator, c.text(b), n.Operator == ast.Or, meant)
}

func (c *checker) boundOf(e ast.Expression) (b bound, ok bool) {
	n, ok := e.(*ast.BinaryExpression)
	if !ok || !isEquality(n.Operator) && !isOrder(n.Operator) {
		return b, false
	}
	subject := n.Left
	b.node, b.operator = n, n.Operator
	if b.value, ok = constant(n.Right); !ok {
		b.value, ok = constant(n.Left)
		subject, b.operator = n.Right, mirrored[n.Operator]
	}
	if !ok || !isSteady(subject) {
		return b, false
	}
	b.path = c.path(subject)
	return b, b.path != ""
}

// excludes reports whether no value passes both a and b.
func (a bound) excludes(b bound) bool {
	x, xIsNumber := a.value.(float64)
	y, yIsNumber := b.value.(float64)
	switch {
	case xIsNumber != yIsNumber:
		return false
	case isEquality(a.operator) && isEquality(b.operator):
		if isInequality(a.operator) || isInequality(b.operator) || a.value == b.value {
			return false
		}
		text, isText := a.value.(string)
		other, otherIsText := b.value.(string)
		// Under ==, one number equals both "1" and "1.0".
		return isText == otherIsText && (len(a.operator) == 3 || !isText || !isNumeral(text) || !isNumeral(other))
	case xIsNumber && (a.operator == ast.Greater || a.operator == ast.GreaterEqual):
		return (b.operator == ast.Less || b.operator == ast.LessEqual) && x > y
	}
	return false
}

// isSteady reports whether e gives the same value each time: it is a name with
// properties after it, and perhaps calls of a Date's getters.
func isSteady(e ast.Expression) bool {
	for range longestPath {
		switch n := e.(type) {
		case *ast.Identifier:
			return n.Name != "RegExp" // whose statics follow the last match
		case *ast.ChainExpression:
			e = n.Expression
		case *ast.MemberExpression:
			if _, literal := constant(n.Property); n.Computed && !literal && !isSteady(n.Property) {
				return false
			}
			e = n.Object
		case *ast.CallExpression:
			name, _ := lastName(n.Callee)
			if _, getter := resultBounds[name]; !getter || len(n.Arguments) > 0 {
				return false
			}
			e = n.Callee
		default:
			return false
		}
	}
	return false
}
