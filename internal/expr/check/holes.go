package check

import "github.com/pith/pith/ast"

// Holes checks the holes of the config template src, each of which must give text.
func Holes(src string, holes *ast.SequenceExpression, world *World) Report {
	c := &checker{World: world, src: src, tree: holes}
	return c.report(func() {
		for _, e := range holes.Expressions {
			c.hole(operand{e: e, typ: c.expr(e)})
		}
	})
}

func (c *checker) hole(x operand) {
	switch {
	case c.Level == Loose || x.has(traitFaulty):
	case x.what() == sortNothing:
		c.refusef(x.e, "", "%s gives %s, which has no text form", c.text(x.e), x.typ)
	case !c.hasNoText(x):
		c.mayBeNull(x.e, x.typ, "which has no text form")
	}
}
