package syntax

import "github.com/pith/pith/ast"

func (p *parser) loopBody() ast.Statement {
	outerFlags := p.fn.flags
	p.fn.flags |= allowBreak | allowContinue
	body := p.statement(asBody)
	p.fn.flags = outerFlags
	return body
}

func (p *parser) whileStatement() ast.Statement {
	start := p.tok.start
	n := &ast.WhileStatement{Test: p.condition(tWhile), Body: p.loopBody()}
	n.Span = p.spanFrom(start)
	return n
}

func (p *parser) doWhileStatement() ast.Statement {
	start := p.consume().Start
	n := &ast.DoWhileStatement{Body: p.loopBody(), Test: p.condition(tWhile)}
	p.eat(tSemicolon)
	n.Span = p.spanFrom(start)
	return n
}

func (p *parser) forStatement() ast.Statement {
	start := p.consume().Start
	if p.tok.kind == tAwait && !p.in(allowAwait) {
		p.fail(start, `"for await" is allowed only in async functions and at the top level of a module`)
	}
	await := p.eat(tAwait)
	p.expect(tLParen)
	outer := p.openScope(blockScope)
	head := p.forHead(await)
	var loop ast.Statement
	switch {
	case await || p.atWord("of"):
		p.expectWord("of")
		n := &ast.ForOfStatement{Left: head, Right: p.assignment(allowIn), Await: await}
		n.Body, n.Span = p.forBody(start)
		loop = n
	case p.eat(tIn):
		n := &ast.ForInStatement{Left: head, Right: p.expression(allowIn)}
		n.Body, n.Span = p.forBody(start)
		loop = n
	default:
		n := &ast.ForStatement{Init: head, Test: p.forClause(tSemicolon), Update: p.forClause(tRParen)}
		n.Body, n.Span = p.forBody(start)
		loop = n
	}
	p.closeScope(outer)
	return loop
}

// forClause parses a semicolon and the expression, if any, between it and closer.
func (p *parser) forClause(closer kind) ast.Expression {
	p.expect(tSemicolon)
	if p.tok.kind == closer {
		return nil
	}
	return p.expression(allowIn)
}

func (p *parser) forBody(start int) (body ast.Statement, loop ast.Span) {
	p.expect(tRParen)
	body = p.loopBody()
	return body, p.spanFrom(start)
}

// forHead parses up to the first semicolon, "in" or "of".
func (p *parser) forHead(await bool) ast.Node {
	if p.tok.kind == tSemicolon {
		return nil
	}
	kind := p.variableKind()
	// In "for (using of list)" the variable is called using.
	if kind == ast.Using && p.peek(1).value == "of" && p.peek(2).kind != tAssign {
		kind = ""
	}
	if kind != "" {
		n := p.variableDeclaration(kind, stopAtIn)
		if p.tok.kind == tIn || p.atWord("of") {
			p.checkLoopVariable(n)
		} else {
			p.checkInitializers(n)
		}
		return n
	}
	first := p.tok
	expr := p.assignmentOrPattern(stopAtIn)
	if p.atWord("of") {
		if first.kind == tLet || first.kind == tAsync && p.prevEnd == first.end && !await {
			p.fail(first.start, "the target of a for-of loop cannot start with "+quote(first.value))
		}
	} else if p.tok.kind != tIn {
		p.settleAsExpression()
		return p.sequenceFrom(first.start, expr, stopAtIn)
	}
	return p.assignmentTarget(expr)
}

// checkLoopVariable checks the declaration before the current "in" or "of".
func (p *parser) checkLoopVariable(n *ast.VariableDeclaration) {
	if len(n.Declarations) > 1 {
		p.fail(n.Declarations[1].Start, "a for-in or for-of loop declares only one variable")
	}
	isIn := p.tok.kind == tIn
	if isIn && isUsing(n.Kind) {
		p.fail(n.Start, quote(string(n.Kind))+" is not allowed in a for-in loop")
	}
	declarator := n.Declarations[0]
	_, isName := declarator.ID.(*ast.Identifier)
	annexB := isIn && isName && n.Kind == ast.Var && !p.in(strictMode)
	if declarator.Init != nil && !annexB {
		p.fail(declarator.Start, "the variable of a for-in or for-of loop cannot have an initial value")
	}
}
