package syntax

import "github.com/pith/pith/ast"

// chainFrom takes property accesses, tagged templates and, except in the
// operand of new, calls.
func (p *parser) chainFrom(start int, expr ast.Expression, calls bool) ast.Expression {
	inOptional := false
	for {
		switch p.tok.kind {
		case tDot:
			p.next()
			expr = p.namedMember(start, expr, false)
		case tLBracket:
			expr = p.computedMember(start, expr, false)
		case tLParen:
			if !calls {
				return expr
			}
			expr = p.call(start, expr, p.arguments(), false)
		case tQuestionDot:
			if !calls {
				p.fail(p.tok.start, `"new" cannot be applied to an optional chain`)
			}
			expr, inOptional = p.optionalLink(start, expr), true
		case tBackquote:
			if inOptional {
				p.fail(p.tok.start, "an optional chain cannot tag a template")
			}
			quasi := p.template(true)
			p.checkCount(len(quasi.Quasis), "arguments")
			expr = &ast.TaggedTemplateExpression{Span: p.spanFrom(start), Tag: expr, Quasi: quasi}
		default:
			if p.ts != nil && p.typeSuffix() {
				continue
			}
			if inOptional {
				return &ast.ChainExpression{Span: p.spanFrom(start), Expression: expr}
			}
			return expr
		}
		p.link()
	}
}

func (p *parser) optionalLink(start int, object ast.Expression) ast.Expression {
	if p.next(); p.ts != nil && p.atOpener() {
		if p.typeArguments(); p.tok.kind != tLParen {
			p.expected(`"("`)
		}
	}
	switch p.tok.kind {
	case tLParen:
		return p.call(start, object, p.arguments(), true)
	case tLBracket:
		return p.computedMember(start, object, true)
	default:
		return p.namedMember(start, object, true)
	}
}

func (p *parser) namedMember(start int, object ast.Expression, optional bool) ast.Expression {
	n := p.members.new()
	if p.tok.kind.isWord() {
		n.Property = p.word()
	} else if _, isSuper := object.(*ast.Super); p.tok.kind == tPrivateName && !isSuper {
		n.Property = p.privateUse()
	} else {
		p.expected("a property name")
	}
	n.Span, n.Object, n.Optional = p.spanFrom(start), object, optional
	return n
}

func (p *parser) computedMember(start int, object ast.Expression, optional bool) ast.Expression {
	p.next()
	n := p.members.new()
	n.Property = p.expression(allowIn)
	p.expect(tRBracket)
	n.Span, n.Object, n.Computed, n.Optional = p.spanFrom(start), object, true, optional
	return n
}

func (p *parser) call(start int, callee ast.Expression, arguments []ast.Expression, optional bool) ast.Expression {
	p.checkCount(len(arguments), "arguments")
	if id, ok := callee.(*ast.Identifier); ok && id.Name == "eval" {
		p.pinned = max(p.pinned, id.End) // it may use any name
	}
	n := p.calls.new()
	n.Span, n.Callee, n.Arguments, n.Optional = p.spanFrom(start), callee, arguments, optional
	return n
}

func (p *parser) arguments() []ast.Expression {
	list := p.parenList()
	p.settleAsExpression()
	return list.items
}

// parenList is a list in parentheses: arguments, the parameters of an arrow
// function or an expression.
type parenList struct {
	items  []ast.Expression
	inside ast.Span // from the first item through the last
	closer int      // the offset of ")"
	comma  bool     // one follows the last item
}

func (p *parser) parenList() (list parenList) {
	p.next()
	mark := p.expressionLists.mark()
	list.inside.Start = p.tok.start
	for p.tok.kind != tRParen {
		p.expressionLists.push(p.element(tRParen))
		list.inside.End, list.comma = p.prevEnd, p.tok.kind == tComma
		p.separator(tRParen)
	}
	list.closer = p.consume().Start
	list.items = p.expressionLists.take(mark)
	return list
}

// element parses an item, perhaps spread, of a list that may become a pattern.
func (p *parser) element(closer kind) ast.Expression {
	if p.tok.kind == tEllipsis {
		return p.spread(closer)
	}
	return p.assignmentOrPattern(allowIn)
}

func (p *parser) spread(closer kind) *ast.SpreadElement {
	n := &ast.SpreadElement{Span: p.consume()}
	n.Argument = p.assignmentOrPattern(allowIn)
	n.End = p.prevEnd
	if p.tok.kind == tComma && p.peek(1).kind == closer {
		p.markNotPattern(n)
	}
	return n
}

// parenthesized settles list as an expression in parentheses.
func (p *parser) parenthesized(list parenList) ast.Expression {
	p.settleAsExpression()
	if len(list.items) == 0 || list.comma {
		if p.tok.kind == tEOF {
			p.expected(`"=>"`)
		}
		p.fail(list.closer, `expected an expression, found ")"`)
	}
	for _, item := range list.items {
		if spread, ok := item.(*ast.SpreadElement); ok {
			p.fail(spread.Start, `expected an expression, found "..."`)
		}
	}
	if len(list.items) > 1 {
		return &ast.SequenceExpression{Span: list.inside, Expressions: list.items}
	}
	switch n := list.items[0].(type) {
	case *ast.Identifier:
		n.Parenthesized = true
	case *ast.ObjectExpression, *ast.ArrayExpression, *ast.AssignmentExpression:
		// Before any other token it cannot be taken for a pattern, and the map is spared.
		switch k := p.tok.kind; k {
		case tAssign, tComma, tRParen, tRBracket, tRBrace, tIn, tName:
			p.markNotPattern(n)
		}
	}
	return list.items[0]
}

func (p *parser) newExpression() ast.Expression {
	keyword := p.word()
	if p.tok.kind == tDot {
		meta := p.metaProperty(keyword, "target")
		if !p.in(allowNewTarget) {
			p.fail(keyword.Start, "new.target is allowed only in functions and classes")
		}
		p.use(NewTarget, keyword.Start)
		return meta
	}
	if k := p.tok.kind; (k == tImport || k == tSuper) && p.peek(1).kind == tLParen {
		p.fail(p.tok.start, `"new" cannot be applied to `+tokenText[k]+"()")
	}
	n := &ast.NewExpression{Callee: p.leftHandSide(false)}
	if p.tok.kind == tLParen {
		n.Arguments = p.arguments()
		p.checkCount(len(n.Arguments), "arguments")
	}
	n.Span = p.spanFrom(keyword.Start)
	return n
}

// leftHandSide parses the operand of new or extends.
func (p *parser) leftHandSide(calls bool) ast.Expression {
	level, start := p.descend(), p.tok.start
	expr := p.chainFrom(start, p.primary(), calls)
	p.ascend(level)
	return expr
}

func (p *parser) metaProperty(meta *ast.Identifier, name string) ast.Expression {
	p.expect(tDot)
	if !p.atWord(name) {
		p.expected(quote(name))
	}
	property := p.word()
	return &ast.MetaProperty{Span: p.spanFrom(meta.Start), Meta: meta, Property: property}
}

func (p *parser) importExpression() ast.Expression {
	keyword := p.word()
	if p.tok.kind == tDot {
		meta := p.metaProperty(keyword, "meta")
		if !p.isModule {
			p.fail(keyword.Start, "import.meta is allowed only in a module")
		}
		p.use(ImportMeta, keyword.Start)
		return meta
	}
	p.expect(tLParen)
	n := &ast.ImportExpression{Source: p.assignment(allowIn)}
	if p.eat(tComma) && p.tok.kind != tRParen {
		n.Options = p.assignment(allowIn)
		p.eat(tComma)
	}
	p.expect(tRParen)
	n.Span = p.spanFrom(keyword.Start)
	return n
}

func (p *parser) super() ast.Expression {
	n := &ast.Super{Span: p.consume()}
	switch p.tok.kind {
	case tLParen:
		if !p.in(allowSuperCall) {
			p.fail(n.Start, "super() is allowed only in the constructor of a class that extends another")
		}
		p.use(SuperCall, n.Start)
	case tDot, tLBracket:
		if !p.in(allowSuperProperty) {
			p.fail(n.Start, `"super" is allowed only in methods and classes`)
		}
		p.use(Super, n.Start)
	default:
		p.expected(`"(", "." or "[" after "super"`)
	}
	return n
}
