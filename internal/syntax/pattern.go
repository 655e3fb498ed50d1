package syntax

import "github.com/pith/pith/ast"

const restNotLast = "a rest element must be last, with no comma after it"

// bindingTarget parses a name or a pattern that declares names. The caller declares them.
func (p *parser) bindingTarget() ast.Pattern {
	if p.tok.kind != tLBracket && p.tok.kind != tLBrace {
		return p.identifier()
	}
	level := p.descend()
	pattern := p.bindingPattern()
	p.ascend(level)
	return pattern
}

func (p *parser) bindingPattern() ast.Pattern {
	start := p.tok.start
	if p.eat(tLBracket) {
		elements := p.bindingList(tRBracket)
		return &ast.ArrayPattern{Span: p.spanFrom(start), Elements: elements}
	}
	p.next()
	pattern := &ast.ObjectPattern{}
	for !p.eat(tRBrace) {
		if p.tok.kind == tEllipsis {
			pattern.Rest = p.bindingRest(tRBrace)
			p.checkObjectRest(pattern.Rest)
		} else {
			pattern.Properties = append(pattern.Properties, p.bindingProperty())
			p.separator(tRBrace)
		}
	}
	pattern.Span = p.spanFrom(start)
	return pattern
}

// bindingList parses parameters or the elements of an array pattern, through closer.
func (p *parser) bindingList(closer kind) []ast.Pattern {
	mark := p.patternLists.mark()
	for !p.eat(closer) {
		var element ast.Pattern
		if p.tok.kind == tEllipsis {
			element = p.bindingRest(closer)
		} else if p.tok.kind != tComma || closer != tRBracket {
			element = p.withDefault(p.bindingTarget())
		}
		p.patternLists.push(element)
		p.separator(closer)
	}
	return p.patternLists.take(mark)
}

func (p *parser) bindingRest(closer kind) *ast.RestElement {
	start := p.consume().Start
	argument := p.bindingTarget()
	if p.tok.kind == tComma {
		p.fail(start, restNotLast)
	}
	if p.tok.kind != closer {
		p.expected(quote(tokenText[closer]) + " after the rest element")
	}
	return &ast.RestElement{Span: p.spanFrom(start), Argument: argument}
}

func (p *parser) bindingProperty() *ast.AssignmentProperty {
	start := p.tok.start
	property := &ast.AssignmentProperty{}
	property.Key, property.Computed = p.propertyKey()
	if id, ok := property.Key.(*ast.Identifier); ok && !property.Computed && p.tok.kind != tColon {
		p.checkIdentifier(id)
		property.Value, property.Shorthand = p.withDefault(p.copyOf(id)), true
	} else {
		p.expect(tColon)
		property.Value = p.withDefault(p.bindingTarget())
	}
	property.Span = p.spanFrom(start)
	return property
}

func (p *parser) withDefault(target ast.Pattern) ast.Pattern {
	if !p.eat(tAssign) {
		return target
	}
	value := p.assignment(allowIn)
	return &ast.AssignmentPattern{Span: p.spanFrom(target.Bounds().Start), Left: target, Right: value}
}

func (p *parser) checkObjectRest(rest *ast.RestElement) {
	switch rest.Argument.(type) {
	case *ast.ObjectPattern, *ast.ArrayPattern:
		p.fail(rest.Start, "the rest element of an object pattern cannot be a pattern")
	}
}

// eachBoundName visits the names that pattern declares. The parameters of an
// arrow function start as assignment targets, so it rejects what only those allow.
func (p *parser) eachBoundName(pattern ast.Pattern, visit func(*ast.Identifier)) {
	switch n := pattern.(type) {
	case nil:
	case *ast.Identifier:
		if n.Parenthesized {
			p.fail(n.Start, "a parameter cannot be in parentheses")
		}
		visit(n)
	case *ast.AssignmentPattern:
		p.eachBoundName(n.Left, visit)
	case *ast.RestElement:
		p.eachBoundName(n.Argument, visit)
	case *ast.ArrayPattern:
		for _, element := range n.Elements {
			p.eachBoundName(element, visit)
		}
	case *ast.ObjectPattern:
		for _, property := range n.Properties {
			p.eachBoundName(property.Value, visit)
		}
		if n.Rest != nil {
			p.eachBoundName(n.Rest, visit)
		}
	default:
		p.fail(n.Bounds().Start, "expected a name or a pattern as a parameter")
	}
}

func isLiteralPattern(expr ast.Expression) bool {
	switch expr.(type) {
	case *ast.ObjectExpression, *ast.ArrayExpression:
		return true
	}
	return false
}

func (p *parser) markNotPattern(expr ast.Expression) {
	if p.notPatterns == nil {
		p.notPatterns = map[ast.Span]bool{}
	}
	p.notPatterns[expr.Bounds()] = true
}

// deferFault records a fault that stands unless the current literal is a pattern.
func (p *parser) deferFault(offset int, message string) {
	if p.patternOnly.offset == 0 {
		p.patternOnly = fault{offset, message}
	}
}

// settleAsExpression is called once what was parsed can no longer become a pattern.
func (p *parser) settleAsExpression() {
	if p.patternOnly.offset != 0 {
		p.fail(p.patternOnly.offset, p.patternOnly.message)
	}
}

// assignmentTarget converts the left side of "=", or of a for-in or for-of.
func (p *parser) assignmentTarget(expr ast.Expression) ast.Pattern {
	if isLiteralPattern(expr) {
		p.patternOnly.offset = 0
		return p.toPattern(expr)
	}
	return p.targetOrCall(expr)
}

// targetOrCall is simpleTarget, and also lets through the call that old web pages assign to.
func (p *parser) targetOrCall(expr ast.Expression) ast.Pattern {
	if call, ok := expr.(*ast.CallExpression); ok && !p.in(strictMode) {
		return call
	}
	return p.simpleTarget(expr)
}

func (p *parser) simpleTarget(expr ast.Expression) ast.Pattern {
	switch n := expr.(type) {
	case *ast.Identifier:
		p.checkWritable(n)
		return n
	case *ast.MemberExpression:
		return n
	case *ast.ChainExpression:
		p.fail(n.Start, "an optional chain cannot be assigned to")
	}
	p.fail(expr.Bounds().Start, "invalid assignment target: expected a variable or a property")
	return nil
}

func (p *parser) toPattern(expr ast.Expression) ast.Pattern {
	switch n := expr.(type) {
	case *ast.ArrayExpression:
		p.checkConvertible(n)
		return &ast.ArrayPattern{Span: n.Span, Elements: p.toPatternList(n.Elements)}
	case *ast.ObjectExpression:
		p.checkConvertible(n)
		return p.toObjectPattern(n)
	}
	return p.simpleTarget(expr)
}

func (p *parser) checkConvertible(expr ast.Expression) {
	if p.notPatterns[expr.Bounds()] {
		p.fail(expr.Bounds().Start, "a pattern cannot be in parentheses")
	}
}

// toElement converts a target that may have a default value.
func (p *parser) toElement(expr ast.Expression) ast.Pattern {
	n, ok := expr.(*ast.AssignmentExpression)
	if !ok || n.Operator != ast.Assign {
		return p.toPattern(expr)
	}
	p.checkConvertible(n)
	if call, ok := n.Left.(*ast.CallExpression); ok {
		p.simpleTarget(call)
	}
	return &ast.AssignmentPattern{Span: n.Span, Left: n.Left, Right: n.Right}
}

func (p *parser) toRest(spread *ast.SpreadElement, last bool) *ast.RestElement {
	if !last || p.notPatterns[spread.Span] {
		p.fail(spread.Start, restNotLast)
	}
	return &ast.RestElement{Span: spread.Span, Argument: p.toPattern(spread.Argument)}
}

func (p *parser) toPatternList(items []ast.Expression) []ast.Pattern {
	mark := p.patternLists.mark()
	for i, item := range items {
		var element ast.Pattern
		if spread, ok := item.(*ast.SpreadElement); ok {
			element = p.toRest(spread, i == len(items)-1)
		} else if item != nil {
			element = p.toElement(item)
		}
		p.patternLists.push(element)
	}
	return p.patternLists.take(mark)
}

func (p *parser) toObjectPattern(object *ast.ObjectExpression) *ast.ObjectPattern {
	pattern := &ast.ObjectPattern{Span: object.Span}
	for i, member := range object.Properties {
		switch n := member.(type) {
		case *ast.SpreadElement:
			pattern.Rest = p.toRest(n, i == len(object.Properties)-1)
			p.checkObjectRest(pattern.Rest)
		case *ast.Property:
			pattern.Properties = append(pattern.Properties, &ast.AssignmentProperty{
				Span: n.Span, Key: n.Key, Value: p.toElement(n.Value), Shorthand: n.Shorthand, Computed: n.Computed,
			})
		}
	}
	return pattern
}
