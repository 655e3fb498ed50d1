package syntax

import (
	"sort"
	"strings"

	"github.com/pith/pith/ast"
)

// Erasure is the last statement of a program in TypeScript.
type Erasure struct {
	ast.EmptyStatement
	Cuts Cuts
}

// ErasureOf returns nil if program is JavaScript.
func ErasureOf(program *ast.Program) *Erasure {
	if len(program.Body) == 0 {
		return nil
	}
	erasure, _ := program.Body[len(program.Body)-1].(*Erasure)
	return erasure
}

// Cuts lists, in order, the parts of a source that are only about types.
type Cuts []cut

type cut struct {
	start, end int32
	// filler, unless 0, takes the place of the text, to keep its neighbours apart.
	filler byte
}

// Size returns the bytes that c holds.
func (c Cuts) Size() int { return 12 * cap(c) }

// Strip returns src[start:end], the text of a function or a class, without its types.
func (c Cuts) Strip(src string, start, end int) string {
	var text strings.Builder
	for _, cut := range c[sort.Search(len(c), func(i int) bool { return int(c[i].end) > start }):] {
		if int(cut.start) >= end {
			break
		}
		text.WriteString(src[start:max(start, int(cut.start))])
		if cut.filler != 0 && int(cut.start) >= start {
			text.WriteByte(cut.filler)
		}
		start = min(int(cut.end), end)
	}
	if text.Len() == 0 {
		return src[start:end]
	}
	text.WriteString(src[start:end])
	return text.String()
}

func (p *parser) addCut(start, end int, filler byte) {
	cuts := p.ts.cuts
	for len(cuts) > 0 && int(cuts[len(cuts)-1].start) >= start {
		cuts = cuts[:len(cuts)-1]
	}
	p.ts.cuts = append(cuts, cut{int32(start), int32(end), filler})
}

// cutFrom notes that the tokens consumed since start are about types.
func (p *parser) cutFrom(start int) {
	if start < p.prevEnd {
		p.addCut(start, p.prevEnd, 0)
	}
}

// cutLast is cutFrom for a type that may end a statement: without it, the next line could continue that.
func (p *parser) cutLast(start int) {
	switch k := p.tok.kind; {
	case p.tok.newline && (k == tLParen || k == tLBracket || k == tBackquote):
		p.addCut(start, p.prevEnd, ';')
	default:
		p.cutFrom(start)
	}
}

// erasedStatement stands for a statement or a member, consumed since start, that has no code.
func (p *parser) erasedStatement(start int) ast.Statement {
	p.addCut(start, p.prevEnd, ';')
	return &ast.EmptyStatement{Span: p.spanFrom(start)}
}
