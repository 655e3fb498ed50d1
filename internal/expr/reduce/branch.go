package reduce

import (
	"slices"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/expr/check"
)

// This file drops the branches that known values decide. An operand that may fail
// or call the host stays, even where its value does not matter.

func (r *reducer) logical(n *ast.LogicalExpression, how use) piece {
	leftUse := how
	if n.Operator == ast.Coalesce && how.role == asTest {
		leftUse.role = asPresence
	}
	left := r.reduce(n.Left, leftUse)
	// ends says whether an operand would end the chain.
	ends := func(p piece) verdict {
		switch n.Operator {
		case ast.And:
			return p.truthy.not()
		case ast.Or:
			return p.truthy
		}
		return p.nullish.not()
	}
	switch {
	case ends(left) == yes:
		return left
	case ends(left) == no && left.inert:
		return r.reduce(n.Right, how)
	}
	r.certain = false
	right := r.reduce(n.Right, how)
	// Strict types want a boolean of the last operand, and anything of the others.
	alike := left.boolean && right.boolean || how.role == asTest && r.World.Level != check.Strict
	if n.Operator != ast.Coalesce && right.isDecided() {
		if ends(right) == no && alike {
			return left
		}
		if ends(right) == yes && left.inert && (alike || how.role == asTest && n.Operator == ast.And) {
			return right
		}
	}
	own := precedenceOf(n)
	operand := func(p piece) string {
		if n.Operator == ast.Coalesce && p.precedence != own {
			return p.within(bitOr)
		}
		return p.within(own)
	}
	p := piece{text: operand(left) + " " + string(n.Operator) + " " + operand(right), precedence: own}
	p.boolean, p.inert = left.boolean && right.boolean, left.inert && right.inert
	if n.Operator != ast.Coalesce && (ends(right) == yes || ends(left) == no) {
		p.truthy = right.truthy
	}
	return p
}

func (r *reducer) conditional(n *ast.ConditionalExpression, how use) piece {
	test := r.reduce(n.Test, use{role: asTest})
	if test.isDecided() && test.truthy == yes {
		return r.reduce(n.Consequent, how)
	} else if test.isDecided() {
		return r.reduce(n.Alternate, how)
	}
	r.certain = false
	a, b := r.reduce(n.Consequent, how), r.reduce(n.Alternate, how)
	switch literals := a.value != nil && b.value != nil; {
	case literals && test.inert && a.text == b.text:
		return a
	case literals && a.boolean && b.boolean && a.truthy == no && b.truthy == yes:
		return negation(test)
	case literals && a.boolean && b.boolean && a.truthy == yes && b.truthy == no && test.boolean:
		return test
	}
	p := piece{text: test.within(coalesce) + " ? " + a.within(assignment) + " : " + b.within(assignment), precedence: assignment}
	p.boolean, p.inert = a.boolean && b.boolean, test.inert && a.inert && b.inert
	return p
}

func negation(p piece) piece {
	if p.isDecided() {
		return truthPiece(p.truthy == no)
	}
	return piece{text: "!" + p.within(unary), precedence: unary, truthy: p.truthy.not(), nullish: no, boolean: true, inert: p.inert}
}

// chain ends at a known link that is missing. Any known start of it that is
// evaluated later therefore has a value of its own.
func (r *reducer) chain(n *ast.ChainExpression, how use) piece {
	var optional []ast.Expression
	for e := n.Expression; e != nil; {
		from, is := linkOf(e)
		if e = from; is {
			optional = append(optional, from)
		}
	}
	for _, e := range slices.Backward(optional) {
		if s := r.summaries[e]; !s.isKnownAt(e) || s.host {
			break
		}
		v, failed := r.evaluate(e, use{role: asPresence})
		if v == nil {
			return failed
		}
		if v.isNullish() {
			return undefined.piece()
		}
	}
	p := r.rewrite(n.Expression, how)
	p.precedence = postfix
	return p
}
