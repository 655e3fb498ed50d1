package syntax

import "github.com/pith/pith/ast"

// declaration parses a function, a class or a lexical declaration. It returns
// nil, having consumed nothing, if the current word starts an expression.
func (p *parser) declaration(where place) ast.Statement {
	start := p.tok.start
	switch {
	case p.tok.kind == tFunction || p.atAsyncFunction():
		if where == afterLabel && !p.in(strictMode) && p.tok.kind == tFunction && p.peek(1).kind != tStar {
			where = inList
		}
		p.checkPlace(where)
		if n := p.functionDeclaration(false); n != nil {
			return n
		}
		return p.erasedStatement(start)
	case p.tok.kind == tClass:
		p.checkPlace(where)
		return p.classDeclaration(false)
	case p.tok.kind == tLet && where != inList:
		// Here let is a variable, and a line break after it ends the statement.
		if next := p.peek(1); next.newline && next.kind != tLBracket {
			return nil
		}
	}
	kind := p.variableKind()
	if kind == "" {
		return nil
	}
	p.checkPlace(where)
	if isUsing(kind) && (p.scope.kind == scriptScope || p.scope.kind == switchScope) {
		p.fail(start, quote(string(kind))+" cannot stand at the top level of a script or directly in a case; put it in a block")
	}
	return p.variableStatement(kind)
}

func (p *parser) checkPlace(where place) {
	if where != inList {
		p.fail(p.tok.start, "a declaration cannot be the body of a statement; put it in a block")
	}
}

func isUsing(kind ast.VariableKind) bool { return kind == ast.Using || kind == ast.AwaitUsing }

// variableKind returns the kind of the variable declaration that starts here, or "".
func (p *parser) variableKind() ast.VariableKind {
	switch p.tok.kind {
	case tVar:
		return ast.Var
	case tConst:
		return ast.Const
	case tLet:
		if next := p.peek(1).kind; next.isIdentifier() || next == tLBracket || next == tLBrace || p.in(strictMode) {
			return ast.Let
		}
	case tUsing:
		if p.nameOnSameLine(1) {
			return ast.Using
		}
	case tAwait:
		if !p.in(allowAwait) {
			break
		}
		if next := p.peek(1); next.kind == tUsing && !next.newline && p.nameOnSameLine(2) {
			return ast.AwaitUsing
		}
	}
	return ""
}

func (p *parser) nameOnSameLine(distance int) bool {
	ahead := p.peek(distance)
	return ahead.kind.isIdentifier() && !ahead.newline
}

func (p *parser) variableStatement(kind ast.VariableKind) *ast.VariableDeclaration {
	n := p.variableDeclaration(kind, allowIn)
	p.checkInitializers(n)
	p.semicolon()
	n.End = p.prevEnd
	return n
}

func (p *parser) variableDeclaration(kind ast.VariableKind, in inMode) *ast.VariableDeclaration {
	start, mark := p.consume().Start, p.declaratorLists.mark()
	if kind == ast.AwaitUsing {
		p.next()
	}
	binding := bindLexical
	if kind == ast.Var {
		binding = bindVar
	}
	for more := true; more; more = p.eat(tComma) {
		declarator := p.declarators.new()
		declarator.Start = p.tok.start
		if isUsing(kind) {
			declarator.ID = p.identifier()
		} else {
			declarator.ID = p.bindingTarget()
		}
		if p.declarePattern(declarator.ID, binding); p.ts != nil {
			p.mark(tNot)
			p.annotation()
		}
		if p.eat(tAssign) {
			declarator.Init = p.assignment(in)
		}
		declarator.End = p.prevEnd
		p.declaratorLists.push(declarator)
	}
	n := p.declarations.new()
	n.Span, n.Kind, n.Declarations = p.spanFrom(start), kind, p.declaratorLists.take(mark)
	return n
}

// checkInitializers applies to every declaration but that of a for-in or for-of.
func (p *parser) checkInitializers(n *ast.VariableDeclaration) {
	for _, declarator := range n.Declarations {
		if declarator.Init != nil {
			continue
		}
		if _, isName := declarator.ID.(*ast.Identifier); !isName {
			p.fail(declarator.End, `expected "=" and a value after the pattern`)
		}
		if n.Kind != ast.Var && n.Kind != ast.Let {
			p.fail(declarator.End, `expected "=" and a value in a `+quote(string(n.Kind))+" declaration")
		}
	}
}
