package syntax

import (
	"strings"

	"github.com/pith/pith/ast"
)

// HoleOpener starts a hole in a config template.
const HoleOpener = "${{"

// Hole is a ${{ expression }}. Its span includes the braces.
type Hole struct {
	ast.Span
	Expression ast.Expression
}

// ParseHoles finds the holes of a config template. Each ends where its expression
// does, so braces within a string or an object end none.
func ParseHoles(src string) (holes []Hole, err error) {
	_, err = parse("", src, nil, func(p *parser) ast.Node {
		p.fn.flags = strictMode
		for end := 0; ; {
			i := strings.Index(src[end:], HoleOpener)
			if i < 0 {
				p.checkPrivateUses(nil)
				return new(ast.Program)
			}
			start := end + i
			if p.pos = start + len(HoleOpener); !strings.Contains(src[p.pos:], "}}") {
				p.failUnclosed(start, `this "${{" has no "}}"; for the text itself, write ${{ "${{" }}`)
			}
			p.next()
			e := p.expression(allowIn)
			if !strings.HasPrefix(src[p.tok.start:], "}}") {
				p.expected(`"}}"`)
			}
			end = p.tok.start + len("}}")
			holes = append(holes, Hole{ast.Span{Start: start, End: end}, e})
		}
	})
	return holes, err
}
