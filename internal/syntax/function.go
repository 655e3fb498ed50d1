package syntax

import "github.com/pith/pith/ast"

// The flags of each sort of function, besides those for async, * and strict mode.
const (
	plainFunction      = allowReturn | allowNewTarget
	methodFunction     = plainFunction | allowSuperProperty
	derivedConstructor = methodFunction | allowSuperCall
	fieldInitializer   = strictMode | allowNewTarget | allowSuperProperty | forbidArguments
	staticBlock        = fieldInitializer | forbidAwait
)

// enterFunction returns the state to put back afterwards.
func (p *parser) enterFunction(f flags) (outer functionState) {
	outer, p.fn = p.fn, functionState{flags: f}
	return outer
}

func (p *parser) ownFlags(fn *ast.Function) flags {
	return p.fn.flags&strictMode | allowAwait.when(fn.Async) | allowYield.when(fn.Generator)
}

func (p *parser) atAsyncFunction() bool {
	if p.tok.kind != tAsync {
		return false
	}
	next := p.peek(1)
	return next.kind == tFunction && !next.newline
}

// functionKeywords parses async function * and returns where that starts.
func (p *parser) functionKeywords(fn *ast.Function) (start int) {
	start = p.tok.start
	fn.Async = p.eat(tAsync)
	p.expect(tFunction)
	fn.Generator = p.eat(tStar)
	return start
}

func (p *parser) functionExpression() ast.Expression {
	n := &ast.FunctionExpression{}
	start := p.functionKeywords(&n.Function)
	if !p.atParameters() {
		// Whether it may be called yield or await is up to the function itself.
		outer := p.enterFunction(p.ownFlags(&n.Function))
		n.ID = p.identifier()
		p.fn = outer
	}
	p.functionRest(&n.Function, start, plainFunction)
	return n
}

// functionDeclaration returns nil for an overload in TypeScript.
func (p *parser) functionDeclaration(nameOptional bool) *ast.FunctionDeclaration {
	n := &ast.FunctionDeclaration{}
	start := p.functionKeywords(&n.Function)
	if !nameOptional || !p.atParameters() {
		n.ID = p.identifier()
	}
	if p.ts != nil {
		return p.functionOrOverload(n, start)
	}
	if n.ID != nil {
		p.declareFunction(&n.Function)
	}
	p.functionRest(&n.Function, start, plainFunction)
	return n
}

func (p *parser) method(head *memberHead, sort flags) *ast.FunctionExpression {
	n := &ast.FunctionExpression{}
	n.Async, n.Generator = head.async, head.generator
	p.functionRest(&n.Function, head.start, sort)
	switch head.kind {
	case ast.PropertyGet:
		if len(n.Params) != 0 {
			p.fail(head.start, "a getter takes no parameters")
		}
	case ast.PropertySet:
		if len(n.Params) != 1 {
			p.fail(head.start, "a setter takes exactly one parameter")
		}
		if rest, ok := n.Params[0].(*ast.RestElement); ok {
			p.fail(rest.Start, "a setter cannot have a rest parameter")
		}
	}
	return n
}

// functionRest parses the parameters and body of any function but an arrow.
func (p *parser) functionRest(fn *ast.Function, start int, sort flags) {
	head := functionHead{
		start: int32(start), params: int32(p.tok.start), outer: p.fn.flags, sort: sort &^ allowSignature, async: fn.Async, generator: fn.Generator,
	}
	outer := p.enterFunction(sort | p.ownFlags(fn))
	if p.ts != nil {
		p.typedFunctionRest(fn, head, sort)
	} else {
		p.expect(tLParen)
		fn.Params = p.bindingList(tRParen)
		p.checkParameters(fn, start)
		p.functionBody(fn, head)
	}
	fn.Span = p.spanFrom(start)
	p.fn = outer
}

// checkParameters looks back over the parameters, which were parsed since start.
func (p *parser) checkParameters(fn *ast.Function, start int) {
	p.checkCount(len(fn.Params), "parameters")
	if p.fn.suspendEnd > start {
		p.fail(p.fn.suspendEnd-len("await"), `parameters cannot contain "yield" or "await"`)
	}
	if fn.Async && p.fn.awaitNameEnd > start {
		p.fail(start, `"await" is a reserved word in the parameters of an async function`)
	}
}

// functionBody declares the parameters only after the directives, on which their rules depend.
func (p *parser) functionBody(fn *ast.Function, head functionHead) {
	if p.skipFold(fn) {
		return
	}
	var nodes arenaMark
	if p.folding {
		p.setMark(&nodes)
	}
	outer := p.openScope(functionScope)
	start, mark := p.tok.start, p.statementLists.mark()
	p.expect(tLBrace)
	simple := areSimple(fn.Params)
	if useStrict := p.directives(); useStrict != nil && !simple {
		p.fail(useStrict.Start, `"use strict" is not allowed in a function with default, rest or destructured parameters`)
	}
	if fn.ID != nil {
		p.checkWritable(fn.ID)
	}
	p.declareParameters(fn, head.sort == plainFunction && simple)
	fn.Body = p.blockRest(start, mark)
	free := p.takeUses(start)
	if p.folding {
		p.fold(fn, head, free, &nodes)
	}
	p.closeFunction(outer, free, head.isArrow)
}

func (p *parser) declareParameters(fn *ast.Function, mayRepeat bool) {
	fn.Strict = p.in(strictMode)
	kind := bindParameter
	if mayRepeat && !fn.Strict {
		kind = bindSloppyParameter
	}
	for _, param := range fn.Params {
		p.declarePattern(param, kind)
	}
}

func areSimple(params []ast.Pattern) bool {
	for _, param := range params {
		if _, ok := param.(*ast.Identifier); !ok {
			return false
		}
	}
	return true
}

// directives pushes the statements of a directive prologue, and returns its "use strict", if any.
func (p *parser) directives() (useStrict *ast.StringLiteral) {
	octal := -1
	for p.tok.kind == tString {
		if p.tok.legacyOctal {
			octal = p.tok.start
		}
		level := p.descend()
		start := p.tok.start
		statement := p.expressionStatement(start, p.expression(allowIn))
		p.ascend(level)
		p.statementLists.push(statement)
		literal, ok := statement.Expression.(*ast.StringLiteral)
		if !ok {
			break
		}
		if p.src[literal.Start+1:literal.End-1] == "use strict" {
			if octal >= 0 {
				p.fail(octal, strictOctalEscape)
			}
			p.fn.flags |= strictMode
			useStrict = literal
		}
	}
	return useStrict
}

// arrow parses an arrow function from its "=>" on.
func (p *parser) arrow(start int, params []ast.Pattern, async bool, in inMode) ast.Expression {
	if p.tok.newline {
		p.fail(p.tok.start, `"=>" must be on the same line as the parameters`)
	}
	p.patternOnly.offset = 0
	n := &ast.ArrowFunctionExpression{}
	if p.ts != nil && p.skipProbed() {
		return n
	}
	n.Params, n.Async = params, async
	p.checkParameters(&n.Function, start)
	p.withdrawParameters(start, params)
	outer := p.enterFunction(p.fn.flags&arrowInherits | allowReturn | allowAwait.when(async))
	p.expect(tArrow)
	if p.tok.kind == tLBrace {
		p.functionBody(&n.Function, functionHead{start: int32(start), params: int32(start), outer: outer.flags, isArrow: true})
	} else {
		outerScope, body := p.openScope(functionScope), p.tok.start
		p.declareParameters(&n.Function, false)
		n.Expression = p.assignment(in)
		p.closeFunction(outerScope, p.takeUses(body), true)
	}
	n.Span = p.spanFrom(start)
	p.fn = outer
	return n
}

// asyncArrowOrCall parses an async arrow function, or else the variable async
// with the arguments, if any, that might have been parameters.
func (p *parser) asyncArrowOrCall(in inMode) (expr ast.Expression, isArrow bool) {
	id := p.word()
	switch {
	case p.tok.kind == tArrow:
		return p.arrow(id.Start, []ast.Pattern{id}, false, in), true
	case p.tok.newline:
	case p.tok.kind.isIdentifier() && p.peek(1).kind == tArrow:
		return p.arrow(id.Start, []ast.Pattern{p.identifier()}, true, in), true
	case p.tok.kind == tLParen:
		list := p.parenList()
		if p.tok.kind == tArrow {
			return p.arrow(id.Start, p.toPatternList(list.items), true, in), true
		}
		return p.callOfAsync(id, list), false
	}
	p.use(id.Name, id.Start)
	return id, false
}

func (p *parser) callOfAsync(async *ast.Identifier, list parenList) ast.Expression {
	p.settleAsExpression()
	p.link()
	p.use(async.Name, list.closer)
	return p.call(async.Start, async, list.items, false)
}
