package compiler

import (
	"github.com/pith/pith/ast"
	bc "github.com/pith/pith/internal/bytecode"
)

// Guard asks for OpGuard, so that the host looks at values before they are used.
type Guard struct {
	Number int32
	// Passes has the values that the host need not see.
	Passes bc.Passes
}

// Guards are those of one config expression.
type Guards struct {
	// Operators look at both operands, and are found by where the left one ends.
	Operators map[int]Guard
	// Values look at what an expression gives. That is no test, such as a && b or
	// a < b, which may be compiled to jumps alone.
	Values map[ast.Expression]Guard
}

// operatorGuard returns the guard of the operator whose left operand ends at offset.
func (g *generator) operatorGuard(offset int) (guard Guard, ok bool) {
	if g.rule != nil {
		guard, ok = g.rule.Guards.Operators[offset]
	}
	return guard, ok
}

// guardedOperand evaluates the right operand of a guarded operator.
func (g *generator) guardedOperand(guard Guard, left bc.Reg, right ast.Expression, offset int) bc.Reg {
	r := g.operand(right, none)
	g.guard(guard, left, r, offset)
	return r
}

func (g *generator) guard(guard Guard, left, right bc.Reg, offset int) {
	g.at(offset)
	g.emit(bc.Instr{Op: bc.OpGuard, A: left, B: right, N: uint8(guard.Passes), X: guard.Number})
}
