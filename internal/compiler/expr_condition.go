package compiler

import (
	"github.com/pith/pith/ast"
	bc "github.com/pith/pith/internal/bytecode"
)

// maxConditionNodes bounds the tests and operators of a condition, and so its time.
const maxConditionNodes = 127

// orders has what each operator accepts of its left side, and then of its right.
var orders = map[ast.BinaryOperator][2]bc.Order{
	ast.Less:           {bc.Below, bc.Above},
	ast.LessEqual:      {bc.Below | bc.Same, bc.Above | bc.Same},
	ast.Greater:        {bc.Above, bc.Below},
	ast.GreaterEqual:   {bc.Above | bc.Same, bc.Below | bc.Same},
	ast.Equal:          {bc.Same, bc.Same},
	ast.StrictEqual:    {bc.Same, bc.Same},
	ast.NotEqual:       {^bc.Same, ^bc.Same},
	ast.StrictNotEqual: {^bc.Same, ^bc.Same},
}

// conditionBuilder makes a condition of a tree whose code has been generated.
type conditionBuilder struct {
	inputs   map[ast.Expression]int32
	guards   map[ast.Expression]Guard
	branches bc.Condition
	nodes    int
}

// condition returns nil if the rule is none.
func (x *rule) condition() bc.Condition {
	b := conditionBuilder{inputs: x.inputs, guards: x.Guards.Values}
	if !b.add(x.Tree, bc.Holds, bc.Fails) {
		return nil
	}
	return b.branches
}

// add appends the branches of e, the first to be taken last, and reports whether it could.
func (b *conditionBuilder) add(e ast.Expression, then, otherwise int8) bool {
	if b.nodes++; b.nodes > maxConditionNodes {
		return false
	}
	branch := bc.Branch{Then: then, Else: otherwise}
	if _, whole := b.inputs[e]; !whole {
		switch n := e.(type) {
		case *ast.UnaryExpression:
			return n.Operator == ast.Not && b.add(n.Argument, otherwise, then)
		case *ast.LogicalExpression:
			if n.Operator == ast.Coalesce || !b.add(n.Right, then, otherwise) {
				return false
			}
			right := int8(len(b.branches) - 1)
			if n.Operator == ast.Or {
				return b.add(n.Left, then, right)
			}
			return b.add(n.Left, right, otherwise)
		case *ast.BinaryExpression:
			if operand, ok := numberLiteral(n.Right); ok {
				e, branch.Operand, branch.Accepts = n.Left, operand, orders[n.Operator][0]
			} else if operand, ok := numberLiteral(n.Left); ok {
				e, branch.Operand, branch.Accepts = n.Right, operand, orders[n.Operator][1]
			}
			if branch.Accepts == 0 {
				return false
			}
		}
	}
	number, ok := b.inputs[e]
	branch.Input = number
	guard, guarded := b.guards[e]
	branch.Boolean = guarded && guard.Passes&bc.PassStrings == 0
	b.branches = append(b.branches, branch)
	return ok
}
