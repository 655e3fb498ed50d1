package syntax

import (
	"slices"

	"github.com/pith/pith/ast"
)

// typedFunctionRest is functionRest for TypeScript. It leaves an overload or an
// abstract method, where sort allows one, with no Body.
func (p *parser) typedFunctionRest(fn *ast.Function, head functionHead, sort flags) {
	p.typeParameters()
	properties := p.typedParameters(fn, sort&isConstructor != 0)
	p.checkParameters(fn, int(head.start))
	if p.returnType(); p.tok.kind != tLBrace && sort&allowSignature != 0 {
		if !p.atStatementEnd() {
			p.expected(`"{"`)
		}
		p.semicolon()
		return
	}
	p.functionBody(fn, head)
	if p.ts.properties = properties; properties != nil {
		p.assignProperties(fn.Body, properties, sort&allowSuperCall != 0)
	}
}

// functionOrOverload parses a declaration from after its name.
func (p *parser) functionOrOverload(n *ast.FunctionDeclaration, start int) *ast.FunctionDeclaration {
	if p.functionRest(&n.Function, start, plainFunction|allowSignature); n.Body == nil {
		return nil
	}
	if n.ID != nil {
		p.declareFunction(&n.Function)
	}
	return n
}

// typedParameters parses the parameters of fn, and returns those that are properties too.
func (p *parser) typedParameters(fn *ast.Function, inConstructor bool) (properties []*ast.Identifier) {
	p.expect(tLParen)
	if start := p.tok.start; p.eat(tThis) {
		p.annotation()
		p.separator(tRParen)
		p.addCut(start, p.tok.start, 0)
	}
	mark := p.patternLists.mark()
	for ; !p.eat(tRParen); p.separator(tRParen) {
		start, isProperty := p.tok.start, false
		for inConstructor && p.atModifier("public", "protected", "private", "readonly", "override") {
			isProperty = true
			p.next()
		}
		isRest := p.eat(tEllipsis)
		param := p.bindingTarget()
		if isProperty {
			id, ok := param.(*ast.Identifier)
			if !ok || isRest {
				p.fail(start, "a parameter property must be a plain name")
			}
			// The body is to get more statements, which a fold would not have.
			properties, p.pinned = append(properties, id), max(p.pinned, id.End)
		}
		p.mark(tQuestion)
		if p.annotation(); !isRest {
			param = p.withDefault(param)
		} else if param = (&ast.RestElement{Span: p.spanFrom(start), Argument: param}); p.tok.kind == tComma {
			p.fail(start, restNotLast)
		}
		p.patternLists.push(param)
	}
	fn.Params = p.patternLists.take(mark)
	return properties
}

// assignProperties adds this.x = x for each, at the start of body or after its super().
func (p *parser) assignProperties(body *ast.BlockStatement, properties []*ast.Identifier, derived bool) {
	index, at := 0, siteAt(body.Start)
	if derived {
		if index = slices.IndexFunc(body.Body, isSuperCall) + 1; index == 0 {
			p.fail(properties[0].Start, "a constructor with parameter properties must call super() as a statement of its own, outside any block")
		}
		at = siteAt(body.Body[index-1].Bounds().End)
	}
	assignments := make([]ast.Statement, len(properties))
	for i, id := range properties {
		p.charge(syntheticSize)
		assignments[i] = at.assign(at.member(&ast.ThisExpression{Span: ast.Span(at)}, id.Name), at.name(id.Name))
	}
	body.Body = slices.Concat(body.Body[:index], assignments, body.Body[index:])
}

func isSuperCall(s ast.Statement) (is bool) {
	if statement, ok := s.(*ast.ExpressionStatement); ok {
		if call, ok := statement.Expression.(*ast.CallExpression); ok {
			_, is = call.Callee.(*ast.Super)
		}
	}
	return is
}

// atModifier reports one of words, unless that is itself the name being declared.
func (p *parser) atModifier(words ...string) bool {
	if !p.tok.kind.isWord() || p.tok.kind == tEscapedName || !slices.Contains(words, p.tok.value) {
		return false
	}
	next := p.peek(1)
	if p.tok.kind == tStatic {
		return startsKey(next.kind) || next.kind == tStar
	}
	return !next.newline && (startsKey(next.kind) || next.kind == tStar || next.kind == tLBrace || next.kind == tEllipsis)
}

// memberModifiers parses those of a member of a class. One that is declared or
// abstract is erased, and so is an index signature, which is all consumed.
func (p *parser) memberModifiers() (static, erased, isIndex bool) {
	for p.atModifier("public", "protected", "private", "readonly", "override", "static", "declare", "abstract", "accessor") {
		start, word := p.tok.start, p.tok.value
		if p.next(); word == "static" {
			static = true
			continue
		}
		if erased = erased || word == "declare" || word == "abstract"; word == "accessor" && !erased {
			p.fail(start, `"accessor" fields are not supported`+bundleAdvice)
		}
		p.addCut(start, p.tok.start, 0)
	}
	if isIndex = p.tok.kind == tLBracket && p.peek(1).kind.isIdentifier() && p.peek(2).kind == tColon; isIndex {
		p.skipTypeMember()
		if !p.eat(tComma) {
			p.semicolon()
		}
	}
	return static, erased, isIndex
}

// fieldType skips the type of a field whose key ends at keyEnd.
func (p *parser) fieldType(keyEnd int) {
	p.mark(tNot)
	if p.annotation(); p.prevEnd > keyEnd && p.tok.newline && p.tok.kind != tAssign {
		p.addCut(keyEnd, p.prevEnd, ';') // or a field called get would join the next member
	}
}

// propertyFields returns the fields that the latest constructor's parameters declare.
func (p *parser) propertyFields() (fields []ast.ClassElement) {
	for _, id := range p.ts.properties {
		fields = append(fields, &ast.PropertyDefinition{Span: id.Span, Key: p.copyOf(id)})
	}
	return fields
}

// refuseEarlyReads fails where a field's initialiser reads a parameter property, which is still undefined.
// tsc refuses that too, but for the older semantics of fields, in which it works.
func (p *parser) refuseEarlyReads(properties, elements []ast.ClassElement) {
	names := map[string]bool{}
	for _, property := range properties {
		names[property.(*ast.PropertyDefinition).Key.(*ast.Identifier).Name] = true
	}
	visit := func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.FunctionExpression, *ast.ArrowFunctionExpression, *ast.ClassExpression:
			return false
		case *ast.MemberExpression:
			_, ofThis := n.Object.(*ast.ThisExpression)
			if id, ok := n.Property.(*ast.Identifier); ok && ofThis && !n.Computed && names[id.Name] {
				p.fail(n.Start, `the parameter property "`+id.Name+`" is still undefined when fields are initialised; give this field its value in the constructor`)
			}
		}
		return true
	}
	for _, element := range elements {
		if field, ok := element.(*ast.PropertyDefinition); ok && !field.Static && field.Value != nil {
			ast.Inspect(field.Value, visit)
		}
	}
}

// heritageTypes skips what may follow the class that another extends.
func (p *parser) heritageTypes() {
	p.typeArguments()
	if start := p.prevEnd; p.eat(tImplements) {
		p.skipTypeList()
		p.cutFrom(start)
	}
}

func (p *parser) skipTypeList() {
	for more := true; more; more = p.eat(tComma) {
		p.skipType()
		p.skipTypeArguments() // on a line of their own
	}
}
