package syntax

import "github.com/pith/pith/ast"

// place is where a statement stands, which decides what it may declare.
type place uint8

const (
	inList     place = iota // any declaration
	afterLabel              // a plain function, in sloppy mode
	asBody                  // none
)

// statementsUntil adds statements, up to closer, to the list begun at mark.
func (p *parser) statementsUntil(closer kind, mark int) []ast.Statement {
	for p.tok.kind != closer {
		if p.tok.kind == tEOF {
			p.expected(quote(tokenText[closer]))
		}
		p.statementLists.push(p.statement(inList))
	}
	return p.statementLists.take(mark)
}

func (p *parser) block(kind scopeKind) *ast.BlockStatement {
	outer := p.openScope(kind)
	n := p.blockInScope()
	p.closeScope(outer)
	return n
}

func (p *parser) blockInScope() *ast.BlockStatement {
	start := p.tok.start
	p.expect(tLBrace)
	return p.blockRest(start, p.statementLists.mark())
}

func (p *parser) blockRest(start, mark int) *ast.BlockStatement {
	n := p.blocks.new()
	n.Body = p.statementsUntil(tRBrace, mark)
	p.next()
	n.Span = p.spanFrom(start)
	return n
}

func (p *parser) statement(where place) ast.Statement {
	level := p.descend()
	n := p.statementBody(where)
	p.ascend(level)
	return n
}

func (p *parser) statementBody(where place) ast.Statement {
	if p.ts != nil {
		if n := p.typedDeclaration(where, false); n != nil {
			return n
		}
	}
	start := p.tok.start
	switch p.tok.kind {
	case tLBrace:
		return p.block(blockScope)
	case tSemicolon:
		return &ast.EmptyStatement{Span: p.consume()}
	case tVar:
		return p.variableStatement(ast.Var)
	case tIf:
		return p.ifStatement()
	case tFor:
		return p.forStatement()
	case tWhile:
		return p.whileStatement()
	case tDo:
		return p.doWhileStatement()
	case tReturn:
		return p.returnStatement()
	case tBreak:
		return p.breakStatement()
	case tContinue:
		return p.continueStatement()
	case tThrow:
		return p.throwStatement()
	case tTry:
		return p.tryStatement()
	case tSwitch:
		return p.switchStatement()
	case tWith:
		return p.withStatement()
	case tDebugger:
		p.next()
		p.semicolon()
		return &ast.DebuggerStatement{Span: p.spanFrom(start)}
	case tFunction, tAsync, tClass, tConst, tLet, tUsing, tAwait:
		if n := p.declaration(where); n != nil {
			return n
		}
	case tImport, tExport:
		if p.atModuleItem() {
			if p.ts != nil && p.isCommonJS() {
				if n := p.typedModuleItem(); n != nil {
					return n
				}
			}
			p.fail(start, quote(p.tok.value)+" declarations are allowed only at the top level of a module")
		}
	case tArguments:
		// It is a fit label even where it is no fit variable.
		if p.peek(1).kind == tColon {
			return p.labeledStatement(p.word(), where)
		}
	}
	expr := p.expression(allowIn)
	if p.tok.kind == tColon {
		if id, ok := expr.(*ast.Identifier); ok && !id.Parenthesized {
			return p.labeledStatement(id, where)
		}
	}
	return p.expressionStatement(start, expr)
}

func (p *parser) expressionStatement(start int, expr ast.Expression) *ast.ExpressionStatement {
	p.semicolon()
	n := p.expressionStatements.new()
	n.Span, n.Expression = p.spanFrom(start), expr
	return n
}

// condition skips a keyword and parses the expression in parentheses after it.
func (p *parser) condition(keyword kind) ast.Expression {
	p.expect(keyword)
	p.expect(tLParen)
	expr := p.expression(allowIn)
	p.expect(tRParen)
	return expr
}

// ifStatement loops over else-ifs, so that they do not count as nesting.
func (p *parser) ifStatement() ast.Statement {
	first := p.ifs.new()
	for n := first; ; {
		n.Start = p.tok.start
		n.Test = p.condition(tIf)
		n.Consequent = p.branch()
		if !p.eat(tElse) {
			break
		}
		if p.tok.kind != tIf {
			n.Alternate = p.branch()
			break
		}
		next := p.ifs.new()
		n.Alternate, n = next, next
	}
	first.End = p.prevEnd
	for n, ok := first.Alternate.(*ast.IfStatement); ok; n, ok = n.Alternate.(*ast.IfStatement) {
		n.End = p.prevEnd
		p.link()
	}
	return first
}

// branch parses a branch of an if. A function there has a block of its own (Annex B).
func (p *parser) branch() ast.Statement {
	if p.tok.kind != tFunction {
		return p.statement(asBody)
	}
	outer := p.openScope(blockScope)
	fn := p.statement(afterLabel)
	p.closeScope(outer)
	return &ast.BlockStatement{Span: fn.Bounds(), Body: []ast.Statement{fn}}
}

func (p *parser) returnStatement() ast.Statement {
	if !p.in(allowReturn) {
		p.fail(p.tok.start, `"return" is allowed only in a function`)
	}
	n, start := p.returns.new(), p.consume().Start
	if !p.atStatementEnd() {
		n.Argument = p.expression(allowIn)
	}
	p.semicolon()
	n.Span = p.spanFrom(start)
	return n
}

func (p *parser) throwStatement() ast.Statement {
	start := p.consume().Start
	if p.tok.newline {
		p.fail(start, `expected an expression on the same line as "throw"`)
	}
	argument := p.expression(allowIn)
	p.semicolon()
	return &ast.ThrowStatement{Span: p.spanFrom(start), Argument: argument}
}

func (p *parser) tryStatement() ast.Statement {
	start := p.consume().Start
	n := &ast.TryStatement{Block: p.block(blockScope)}
	if p.tok.kind == tCatch {
		n.Handler = p.catchClause()
	}
	if p.eat(tFinally) {
		n.Finalizer = p.block(blockScope)
	} else if n.Handler == nil {
		p.expected(`"catch" or "finally"`)
	}
	n.Span = p.spanFrom(start)
	return n
}

func (p *parser) catchClause() *ast.CatchClause {
	n, start := &ast.CatchClause{}, p.consume().Start
	outer := p.openScope(blockScope)
	if p.eat(tLParen) {
		kind := bindUnique
		if p.tok.kind.isIdentifier() {
			kind = bindParameter
		}
		n.Param = p.bindingTarget()
		if p.declarePattern(n.Param, kind); p.ts != nil {
			p.annotation()
		}
		p.expect(tRParen)
	}
	n.Body = p.blockInScope()
	p.closeScope(outer)
	n.Span = p.spanFrom(start)
	return n
}

func (p *parser) switchStatement() ast.Statement {
	start := p.tok.start
	n := &ast.SwitchStatement{Discriminant: p.condition(tSwitch)}
	p.expect(tLBrace)
	outer, outerFlags := p.openScope(switchScope), p.fn.flags
	p.fn.flags |= allowBreak
	hasDefault := false
	for !p.eat(tRBrace) {
		if p.tok.kind == tDefault {
			if hasDefault {
				p.fail(p.tok.start, `a switch can have only one "default"`)
			}
			hasDefault = true
		}
		n.Cases = append(n.Cases, p.switchCase())
	}
	p.fn.flags = outerFlags
	p.closeScope(outer)
	n.Span = p.spanFrom(start)
	return n
}

func (p *parser) switchCase() *ast.SwitchCase {
	n, start := &ast.SwitchCase{}, p.tok.start
	if p.eat(tCase) {
		n.Test = p.expression(allowIn)
	} else if !p.eat(tDefault) {
		p.expected(`"case", "default" or "}"`)
	}
	p.expect(tColon)
	mark := p.statementLists.mark()
	for k := p.tok.kind; k != tCase && k != tDefault && k != tRBrace && k != tEOF; k = p.tok.kind {
		p.statementLists.push(p.statement(inList))
	}
	n.Span, n.Consequent = p.spanFrom(start), p.statementLists.take(mark)
	return n
}

func (p *parser) withStatement() ast.Statement {
	start := p.tok.start
	if p.in(strictMode) {
		p.fail(start, `"with" is not allowed in strict mode`)
	}
	p.stopFolding() // the code for a name grows with each with around it
	n := &ast.WithStatement{Object: p.condition(tWith), Body: p.statement(asBody)}
	n.Span = p.spanFrom(start)
	return n
}
