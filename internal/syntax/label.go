package syntax

import "github.com/pith/pith/ast"

// labelSet is shared by labels that follow one another, and so name one statement.
type labelSet struct {
	bodyStart int
	isLoop    bool
}

func (p *parser) labeledStatement(label *ast.Identifier, where place) ast.Statement {
	if p.fn.labels[label.Name] != nil {
		p.fail(label.Start, "the label "+quote(label.Name)+" is already in use")
	}
	p.expect(tColon)
	set := p.fn.lastLabel
	if set == nil || set.bodyStart != label.Start {
		set = &labelSet{}
	}
	set.bodyStart = p.tok.start
	set.isLoop = p.tok.kind == tFor || p.tok.kind == tWhile || p.tok.kind == tDo
	if p.fn.labels == nil {
		p.fn.labels = map[string]*labelSet{}
	}
	p.fn.labels[label.Name], p.fn.lastLabel = set, set
	body := p.statement(max(where, afterLabel))
	delete(p.fn.labels, label.Name)
	return &ast.LabeledStatement{Span: p.spanFrom(label.Start), Label: label, Body: body}
}

func (p *parser) breakStatement() ast.Statement {
	span, label := p.jump()
	if label == nil && !p.in(allowBreak) {
		p.fail(span.Start, `"break" is allowed only in a loop or a switch`)
	}
	return &ast.BreakStatement{Span: span, Label: label}
}

func (p *parser) continueStatement() ast.Statement {
	span, label := p.jump()
	if !p.in(allowContinue) {
		p.fail(span.Start, `"continue" is allowed only in a loop`)
	}
	if label != nil && !p.fn.labels[label.Name].isLoop {
		p.fail(label.Start, "cannot continue "+quote(label.Name)+", which does not label a loop")
	}
	return &ast.ContinueStatement{Span: span, Label: label}
}

// jump parses a break or a continue.
func (p *parser) jump() (span ast.Span, label *ast.Identifier) {
	start := p.consume().Start
	if !p.atStatementEnd() {
		label = p.identifier()
		if p.fn.labels[label.Name] == nil {
			p.fail(label.Start, "no enclosing statement has the label "+quote(label.Name))
		}
	}
	p.semicolon()
	return p.spanFrom(start), label
}
