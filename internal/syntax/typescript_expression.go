package syntax

import "github.com/pith/pith/ast"

// annotation skips ": T", if that is here.
func (p *parser) annotation() {
	if start := p.prevEnd; p.eat(tColon) {
		p.skipType()
		p.cutLast(start)
	}
}

// mark skips a "?" or a "!" after the name of something declared, if that is here.
func (p *parser) mark(k kind) {
	if start := p.prevEnd; (k != tNot || !p.tok.newline) && p.eat(k) {
		p.cutFrom(start)
	}
}

func (p *parser) typeParameters() {
	start := p.tok.start
	p.skipTypeParameters()
	p.cutFrom(start)
}

func (p *parser) typeArguments() {
	start := p.tok.start
	p.skipTypeArguments()
	p.cutFrom(start)
}

// typeSuffix skips a "!" or type arguments after an operand, and reports whether there were any.
func (p *parser) typeSuffix() bool {
	start := p.prevEnd
	if p.tok.kind == tNot && !p.tok.newline {
		p.next()
	} else if !p.atOpener() || !p.attempt(p.skipInstantiation) {
		p.findCast()
		return false
	}
	p.cutFrom(start)
	return true
}

// skipInstantiation follows TypeScript in telling f<T>(x) and f<T> from comparisons.
func (p *parser) skipInstantiation() bool {
	if p.skipToCloser(); !p.eat(tGreater) {
		return false
	}
	switch k := p.tok.kind; {
	case k == tLParen || k == tBackquote:
		return true
	case k == tPlus || k == tMinus || k == tLess || p.atCloser():
		return false
	}
	return p.tok.newline || precedence[p.tok.kind] != precNone || p.atCast() || !startsExpression(p.tok.kind)
}

func startsExpression(k kind) bool {
	switch k {
	case tPrivateName, tNot, tTilde, tIncrement, tDecrement, tSlashAssign, tDelete, tFunction, tClass, tSuper:
		return true
	}
	return startsType(k)
}

func (p *parser) atCast() bool { return (p.atWord("as") || p.atWord("satisfies")) && !p.tok.newline }

// findCast makes an operator of the "as" or "satisfies" after an operand. JavaScript
// so pays nothing for them where operators are parsed.
func (p *parser) findCast() {
	if p.atCast() {
		p.tok.kind = tCast
	}
}

func (p *parser) cast() {
	start := p.prevEnd
	p.next()
	p.skipType()
	p.cutLast(start)
	p.findCast()
}

// assertion parses <T>x.
func (p *parser) assertion() ast.Expression {
	start := p.tok.start
	p.ts.assertion = p.tok.end
	p.skipAssertedType()
	p.addCut(start, p.tok.start, ' ')
	level := p.descend()
	operand := p.unary()
	p.ascend(level)
	return operand
}

func (p *parser) skipAssertedType() {
	p.next()
	p.skipType()
	p.closeAngle()
}

// atOptionalMark reports that the "?" here is that of a parameter, and starts no conditional.
func (p *parser) atOptionalMark() bool {
	k := p.peek(1).kind
	return k == tColon || k == tComma || k == tRParen || k == tAssign
}

// atTypedHead reports that an arrow function with types could start here.
func (p *parser) atTypedHead() bool {
	tok := p.tok
	if tok.kind == tAsync {
		if tok = p.peek(1); tok.newline {
			return false
		}
	}
	return tok.kind == tLParen || tok.kind == tLess && p.lookAhead(func() bool {
		p.eat(tAsync)
		p.skipTypeParameters()
		return p.tok.kind == tLParen
	})
}

// typedArrowOrOperand parses an arrow function, or else what began like one: an
// expression in parentheses, perhaps with an assertion, or a call of async.
func (p *parser) typedArrowOrOperand(in inMode) (expr ast.Expression, isArrow bool) {
	first, start := p.cursor, p.tok.start
	var async *ast.Identifier
	if p.tok.kind == tAsync {
		async = p.word()
	}
	angle := p.tok.start
	p.skipTypeParameters()
	opener := p.tok.start
	if angle < opener {
		p.addCut(angle, opener, 0) // with any line break, which may not follow async or return
	}
	list, typed := p.typedParenList()
	if p.tok.kind == tColon && (typed || len(list.items) == 0 && async == nil || p.atReturnType(list, async != nil, in)) {
		p.returnType()
		typed = true
	}
	switch {
	case p.tok.kind == tArrow:
		return p.arrow(start, p.toPatternList(list.items), async != nil, in), true
	case typed:
		p.expected(`"=>"`)
	case async != nil:
		return p.postfixFrom(start, p.callOfAsync(async, list)), false
	case first.tok.kind == tLess:
		// What passed for type parameters must be a type.
		after := p.cursor
		p.cursor = first
		p.skipAssertedType()
		p.cursor, p.ts.assertion = after, first.tok.end
	}
	return p.postfixFrom(opener, p.parenthesized(list)), false
}

func (p *parser) returnType() {
	if start := p.prevEnd; p.eat(tColon) {
		p.skipReturnType()
		p.cutFrom(start)
	}
}

// typedParenList is parenList, whose items may have what only parameters can.
func (p *parser) typedParenList() (list parenList, typed bool) {
	p.next()
	mark := p.expressionLists.mark()
	list.inside.Start = p.tok.start
	for p.tok.kind != tRParen {
		start := p.tok.start
		item := p.element(tRParen)
		if p.tok.kind == tQuestion || p.tok.kind == tColon {
			typed = true
			p.mark(tQuestion)
			if p.annotation(); p.tok.kind == tAssign {
				item = p.assignmentFrom(start, item, allowIn)
			}
		}
		p.expressionLists.push(item)
		list.inside.End, list.comma = p.prevEnd, p.tok.kind == tComma
		p.separator(tRParen)
	}
	list.closer = p.consume().Start
	list.items = p.expressionLists.take(mark)
	return list, typed
}

// atReturnType reports whether the colon after list starts the return type of an arrow
// function. In a ? (b) : c => d it does only if another colon follows the body.
func (p *parser) atReturnType(list parenList, async bool, in inMode) bool {
	for _, item := range list.items {
		switch item.(type) {
		case *ast.Identifier, *ast.ObjectExpression, *ast.ArrayExpression, *ast.AssignmentExpression, *ast.SpreadElement:
		default:
			return false
		}
	}
	var arrow cursor
	return p.lookAhead(func() bool {
		p.next()
		p.skipReturnType()
		arrow = p.cursor
		return p.tok.kind == tArrow
	}) && (in != beforeColon || p.probe(arrow, async).tok.kind == tColon)
}

// probeSize estimates the bytes of a parser with the first chunks of its arena.
const probeSize = 4 << 10

// probe returns the place after the body of the arrow function whose "=>" is at
// arrow. A body declares names, so another parser reads it, and steps over those
// within it that have been probed: none is read more than twice.
func (p *parser) probe(arrow cursor, async bool) cursor {
	end, known := p.ts.bodyEnds[arrow.tok.start]
	if known {
		return end
	}
	p.charge(probeSize)
	other := &parser{workspace: workspace{
		cursor: arrow, name: p.name, src: p.src, isModule: p.isModule, hook: p.hook, allocated: p.allocated, nesting: p.nesting,
	}}
	other.detectTypeScript()
	other.ts.closers, other.ts.bodyEnds, other.ts.probing = p.ts.closers, p.ts.bodyEnds, true
	other.fn.flags, other.unfolding, other.folds = p.fn.flags, p.unfolding, p.folds
	other.arrow(arrow.tok.start, nil, async, beforeColon)
	p.allocated, p.ts.bodyEnds[arrow.tok.start] = other.allocated, other.cursor
	return other.cursor
}

// skipProbed steps over the body after the "=>" here, if only its end is wanted and that is known.
func (p *parser) skipProbed() bool {
	end, known := p.ts.bodyEnds[p.tok.start]
	if !known || !p.ts.probing {
		return false
	}
	for len(p.folds) > 0 && p.folds[0].Start < end.prevEnd {
		p.folds = p.folds[1:]
	}
	p.cursor = end
	return true
}
