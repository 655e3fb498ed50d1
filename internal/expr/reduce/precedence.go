package reduce

import "github.com/pith/pith/ast"

// precedence is how tightly an expression holds together.
type precedence uint8

const (
	// An object literal is loosest, since it cannot start a statement or an arrow's body.
	objectLiteral precedence = iota
	sequence
	assignment
	coalesce
	or
	and
	bitOr
	bitXor
	bitAnd
	equality
	relation
	shift
	sum
	product
	power
	unary
	postfix // also a number and an optional chain, which no dot may simply follow
	member
	primary
)

var operatorPrecedences = map[string]precedence{
	"??": coalesce, "||": or, "&&": and, "|": bitOr, "^": bitXor, "&": bitAnd,
	"==": equality, "!=": equality, "===": equality, "!==": equality,
	"<": relation, "<=": relation, ">": relation, ">=": relation, "in": relation, "instanceof": relation,
	"<<": shift, ">>": shift, ">>>": shift, "+": sum, "-": sum, "*": product, "/": product, "%": product, "**": power,
}

func precedenceOf(e ast.Expression) precedence {
	switch n := e.(type) {
	case *ast.SequenceExpression:
		return sequence
	case *ast.AssignmentExpression, *ast.ArrowFunctionExpression, *ast.ConditionalExpression, *ast.YieldExpression:
		return assignment
	case *ast.LogicalExpression:
		return operatorPrecedences[string(n.Operator)]
	case *ast.BinaryExpression:
		return operatorPrecedences[string(n.Operator)]
	case *ast.UnaryExpression, *ast.AwaitExpression:
		return unary
	case *ast.UpdateExpression, *ast.ChainExpression, *ast.NumberLiteral:
		return postfix
	case *ast.ObjectExpression:
		return objectLiteral
	}
	return member
}

// within returns p's text for a place that needs the given precedence.
func (p piece) within(needs precedence) string {
	if p.precedence < needs {
		return "(" + p.text + ")"
	}
	return p.text
}
