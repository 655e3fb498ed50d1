package compiler

import (
	"slices"

	"github.com/pith/pith/ast"
	bc "github.com/pith/pith/internal/bytecode"
)

// parts gathers the operands of an OpConcat in consecutive registers.
type parts struct {
	*generator
	first bc.Reg
	count int32
}

// next returns the register for one more part.
func (p *parts) next() bc.Reg {
	if p.count == maxBatch {
		p.join(p.first)
		p.top, p.count = after(p.first, 1), 1
	}
	p.count++
	return p.temp()
}

// add evaluates e and converts it as a template does or, if byPlus, as + does.
func (p *parts) add(e ast.Expression, offset int, byPlus bool) {
	t := p.next()
	r := p.operand(e, t)
	if isText(e) {
		p.move(t, r)
		return
	}
	p.at(offset)
	p.emit(bc.Instr{Op: bc.OpToPart, A: t, B: r, N: flag(byPlus)})
}

func (p *parts) join(dst bc.Reg) { p.opX(bc.OpConcat, dst, p.first, p.count) }

func isText(e ast.Expression) bool {
	switch e.(type) {
	case *ast.StringLiteral, *ast.TemplateLiteral:
		return true
	}
	return false
}

func (g *generator) template(n *ast.TemplateLiteral, dst bc.Reg) {
	if len(n.Expressions) == 0 {
		g.loadString(dst, n.Quasis[0].Cooked)
		return
	}
	p := parts{generator: g, first: g.top}
	for i, quasi := range n.Quasis {
		if quasi.Cooked != "" {
			g.loadString(p.next(), quasi.Cooked)
		}
		if i < len(n.Expressions) {
			p.add(n.Expressions[i], n.Expressions[i].Bounds().Start, false)
		}
	}
	p.join(dst)
}

// concatenation emits a + "b" + c as one operation, and reports whether n is the like of that: from
// a string literal on, every + joins strings.
func (g *generator) concatenation(n *ast.BinaryExpression, dst bc.Reg) bool {
	var sums []*ast.BinaryExpression // outermost first
	joining := 0
	for sum := n; sum != nil && sum.Operator == ast.Add && len(sums) < maxBatch; sum, _ = sum.Left.(*ast.BinaryExpression) {
		if sums = append(sums, sum); isText(sum.Right) || isText(sum.Left) {
			joining = len(sums)
		}
	}
	if joining < 2 {
		return false
	}
	p, first := parts{generator: g, first: g.top}, sums[joining-1]
	if template, ok := first.Right.(*ast.TemplateLiteral); ok && len(template.Expressions) > 0 && !isText(first.Left) {
		joining-- // its holes are evaluated before the left side is converted
		p.add(first, first.Left.Bounds().End, true)
	} else {
		p.add(first.Left, first.Left.Bounds().End, true)
	}
	for _, sum := range slices.Backward(sums[:joining]) {
		p.add(sum.Right, sum.Left.Bounds().End, true)
	}
	p.join(dst)
	return true
}
