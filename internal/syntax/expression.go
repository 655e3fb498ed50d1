package syntax

import "github.com/pith/pith/ast"

func (p *parser) expression(in inMode) ast.Expression {
	start := p.tok.start
	return p.sequenceFrom(start, p.assignment(in), in)
}

// sequenceFrom, like the other functions named From, continues an expression
// that began at start and whose first part is parsed. Start lies before that
// part's own span if it is in parentheses.
func (p *parser) sequenceFrom(start int, first ast.Expression, in inMode) ast.Expression {
	if p.tok.kind != tComma {
		return first
	}
	mark := p.expressionLists.mark()
	p.expressionLists.push(first)
	for p.eat(tComma) {
		p.expressionLists.push(p.assignment(in))
	}
	return &ast.SequenceExpression{Span: p.spanFrom(start), Expressions: p.expressionLists.take(mark)}
}

// assignment parses an AssignmentExpression that cannot become part of a pattern.
func (p *parser) assignment(in inMode) ast.Expression {
	return p.assignmentLevel(in, false)
}

// assignmentOrPattern leaves in p.patternOnly the faults that a pattern would not have.
func (p *parser) assignmentOrPattern(in inMode) ast.Expression {
	return p.assignmentLevel(in, true)
}

func (p *parser) assignmentLevel(in inMode, maybePattern bool) ast.Expression {
	level, earlier := p.descend(), p.patternOnly
	p.patternOnly.offset = 0
	expr := p.assignmentBody(in)
	if p.patternOnly.offset != 0 && (!maybePattern || !isLiteralPattern(expr)) {
		p.settleAsExpression()
	}
	if earlier.offset != 0 {
		p.patternOnly = earlier
	}
	p.ascend(level)
	return expr
}

func (p *parser) assignmentBody(in inMode) ast.Expression {
	start := p.tok.start
	var left ast.Expression
	// An arrow function can start only here, so what might be its head is read here.
	switch k := p.tok.kind; {
	case k == tYield && p.in(allowYield):
		return p.yield(in)
	case p.ts != nil && p.atTypedHead():
		head, isArrow := p.typedArrowOrOperand(in)
		if isArrow {
			return head
		}
		left = head
	case k == tLParen:
		list := p.parenList()
		if p.tok.kind == tArrow {
			return p.arrow(start, p.toPatternList(list.items), false, in)
		}
		left = p.postfixFrom(start, p.parenthesized(list))
	case k == tAsync && !p.atAsyncFunction():
		head, isArrow := p.asyncArrowOrCall(in)
		if isArrow {
			return head
		}
		left = p.postfixFrom(start, head)
	case k.isIdentifier() && k != tAsync && (k != tAwait || !p.in(allowAwait)):
		id := p.reference()
		if p.tok.kind == tArrow {
			return p.arrow(start, []ast.Pattern{id}, false, in)
		}
		left = p.postfixFrom(start, id)
	default:
		left = p.operand(precNone, in)
	}
	if precedence[p.tok.kind] != precNone {
		left = p.binaryFrom(start, left, precNone, in)
	}
	switch {
	case p.tok.kind == tQuestion:
		return p.conditionalFrom(start, left, in)
	case p.tok.kind.isAssignment():
		return p.assignmentFrom(start, left, in)
	}
	return left
}

func (p *parser) assignmentFrom(start int, left ast.Expression, in inMode) ast.Expression {
	n := p.assignments.new()
	switch k := p.tok.kind; {
	case k == tAssign:
		n.Left = p.assignmentTarget(left)
	case k >= tAndAssign:
		n.Left = p.simpleTarget(left)
	default:
		n.Left = p.targetOrCall(left)
	}
	n.Operator = ast.AssignmentOperator(tokenText[p.tok.kind])
	p.next()
	n.Right = p.assignment(in)
	n.Span = p.spanFrom(start)
	return n
}

func (p *parser) conditionalFrom(start int, test ast.Expression, in inMode) ast.Expression {
	if p.ts != nil && p.atOptionalMark() {
		return test
	}
	p.next()
	n := &ast.ConditionalExpression{Test: test, Consequent: p.assignment(beforeColon)}
	p.expect(tColon)
	n.Alternate = p.assignment(in)
	n.Span = p.spanFrom(start)
	return n
}

func (p *parser) yield(in inMode) ast.Expression {
	n := &ast.YieldExpression{Span: p.consume()}
	p.fn.suspendEnd = n.End
	switch p.tok.kind {
	case tRParen, tRBracket, tComma, tColon, tIn:
	default:
		if !p.atStatementEnd() {
			n.Delegate = p.eat(tStar)
			n.Argument = p.assignment(in)
			n.End = p.prevEnd
		}
	}
	return n
}

// operand parses what follows an operator of precedence above, up to the next binary operator.
func (p *parser) operand(above uint8, in inMode) ast.Expression {
	if p.tok.kind != tPrivateName || above >= precRelational || in == stopAtIn {
		return p.unary()
	}
	id := p.privateUse()
	if p.tok.kind != tIn {
		p.expected(`"in" after a private name`)
	}
	return id
}

// binaryFrom takes all the operators that bind more tightly than above.
func (p *parser) binaryFrom(start int, left ast.Expression, above uint8, in inMode) ast.Expression {
	for {
		operator := p.tok.kind
		prec := precedence[operator]
		if prec <= above || operator == tIn && in == stopAtIn {
			return left
		}
		rightAbove := prec
		switch operator {
		case tExponent:
			p.checkExponentBase(start, left)
			rightAbove--
		case tCoalesce:
			rightAbove = precAnd
		case tCast:
			p.cast()
			continue
		}
		if prec <= precAnd {
			p.checkCoalesceMix(start, left)
		}
		p.next()
		level, rightStart := p.descend(), p.tok.start
		right := p.operand(rightAbove, in)
		if precedence[p.tok.kind] > rightAbove {
			right = p.binaryFrom(rightStart, right, rightAbove, in)
		}
		p.ascend(level)
		p.link()
		if prec <= precAnd {
			n := p.logicals.new()
			n.Span, n.Operator, n.Left, n.Right = p.spanFrom(start), ast.LogicalOperator(tokenText[operator]), left, right
			left = n
		} else {
			n := p.binaries.new()
			n.Span, n.Operator, n.Left, n.Right = p.spanFrom(start), ast.BinaryOperator(tokenText[operator]), left, right
			left = n
		}
	}
}

func (p *parser) checkExponentBase(start int, base ast.Expression) {
	switch base.(type) {
	case *ast.UnaryExpression, *ast.AwaitExpression:
		if base.Bounds().Start == start {
			p.fail(p.tok.start, `a unary operator before "**" needs parentheses: write (-a) ** b or -(a ** b)`)
		}
	}
}

func (p *parser) checkCoalesceMix(start int, left ast.Expression) {
	n, ok := left.(*ast.LogicalExpression)
	if ok && n.Start == start && (n.Operator == ast.Coalesce) != (p.tok.kind == tCoalesce) {
		p.fail(p.tok.start, `"??" cannot be mixed with "&&" or "||" without parentheses`)
	}
}

func (p *parser) unary() ast.Expression {
	start := p.tok.start
	switch operator := p.tok.kind; operator {
	case tNot, tMinus, tPlus, tTilde, tTypeof, tVoid, tDelete:
		n := p.unaries.new()
		n.Operator, n.Argument = ast.UnaryOperator(tokenText[operator]), p.prefixOperand()
		n.Span = p.spanFrom(start)
		if operator == tDelete {
			p.checkDelete(n.Argument)
		}
		return n
	case tIncrement, tDecrement:
		return p.update(start, operator, p.prefixOperand(), true)
	case tAwait:
		if p.in(allowAwait) {
			p.fn.suspendEnd = p.tok.end
			argument := p.prefixOperand()
			return &ast.AwaitExpression{Span: p.spanFrom(start), Argument: argument}
		}
	}
	return p.postfixFrom(start, p.primary())
}

// prefixOperand skips a prefix operator and parses what it applies to.
func (p *parser) prefixOperand() ast.Expression {
	p.next()
	level := p.descend()
	argument := p.unary()
	p.ascend(level)
	return argument
}

func (p *parser) checkDelete(argument ast.Expression) {
	switch n := argument.(type) {
	case *ast.Identifier:
		if p.in(strictMode) {
			p.fail(n.Start, "a variable cannot be deleted in strict mode")
		}
	case *ast.ChainExpression:
		p.checkDelete(n.Expression)
	case *ast.MemberExpression:
		if private, ok := n.Property.(*ast.PrivateIdentifier); ok {
			p.fail(private.Start, "a private member cannot be deleted")
		}
	}
}

// postfixFrom takes the accesses, calls and the ++ or -- after a primary expression.
func (p *parser) postfixFrom(start int, expr ast.Expression) ast.Expression {
	expr = p.chainFrom(start, expr, true)
	if operator := p.tok.kind; (operator == tIncrement || operator == tDecrement) && !p.tok.newline {
		if p.next(); p.ts != nil {
			p.findCast()
		}
		return p.update(start, operator, expr, false)
	}
	return expr
}

func (p *parser) update(start int, operator kind, argument ast.Expression, prefix bool) ast.Expression {
	p.targetOrCall(argument)
	return &ast.UpdateExpression{
		Span: p.spanFrom(start), Operator: ast.UpdateOperator(tokenText[operator]), Argument: argument, Prefix: prefix,
	}
}
