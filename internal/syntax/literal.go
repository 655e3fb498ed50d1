package syntax

import (
	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/lib/numtext"
	"github.com/pith/pith/internal/lib/regexp"
)

const strictOctalEscape = `octal escapes, \8 and \9 are not allowed in strict mode; use \x or \u`

func (p *parser) primary() ast.Expression {
	switch k := p.tok.kind; k {
	case tString:
		return p.stringLiteral()
	case tNumber:
		return p.numberLiteral()
	case tBigInt:
		return p.bigIntLiteral()
	case tTrue, tFalse:
		return &ast.BooleanLiteral{Span: p.consume(), Value: k == tTrue}
	case tNull:
		return &ast.NullLiteral{Span: p.consume()}
	case tThis:
		p.use(This, p.tok.start)
		return &ast.ThisExpression{Span: p.consume()}
	case tSlash, tSlashAssign:
		return p.regExpLiteral()
	case tBackquote:
		return p.template(false)
	case tLParen:
		return p.parenthesized(p.parenList())
	case tLBracket:
		return p.arrayLiteral()
	case tLBrace:
		return p.objectLiteral()
	case tFunction:
		return p.functionExpression()
	case tClass:
		return p.classExpression()
	case tNew:
		return p.newExpression()
	case tSuper:
		return p.super()
	case tImport:
		return p.importExpression()
	}
	if p.atAsyncFunction() {
		return p.functionExpression()
	}
	if !p.tok.kind.isIdentifier() {
		if p.ts != nil && p.tok.kind == tLess {
			return p.assertion()
		}
		p.expected("an expression")
	}
	return p.reference()
}

func (p *parser) stringLiteral() *ast.StringLiteral {
	if p.tok.kind != tString {
		p.expected("a string")
	}
	if p.tok.legacyOctal && p.in(strictMode) {
		p.fail(p.tok.start, strictOctalEscape)
	}
	n := p.strings.new()
	n.Value = p.tok.value
	n.Span = p.consume()
	return n
}

func (p *parser) numberLiteral() ast.Expression {
	if p.tok.legacyOctal && p.in(strictMode) {
		p.fail(p.tok.start, "a number cannot have a leading zero in strict mode; remove it, or write 0o for octal")
	}
	n := p.numbers.new()
	n.Value, n.Raw = p.tok.number, p.src[p.tok.start:p.tok.end]
	n.Span = p.consume()
	return n
}

func (p *parser) bigIntLiteral() ast.Expression {
	p.charge(len(p.tok.value))
	value, _ := numtext.ParseBigInt(p.tok.value) // the lexer has checked the digits
	span := p.consume()
	return &ast.BigIntLiteral{Span: span, Value: value, Raw: p.src[span.Start:span.End]}
}

func (p *parser) regExpLiteral() ast.Expression {
	pattern, flags := p.scanRegExp()
	p.charge(len(pattern))
	if err := regexp.Validate(pattern, flags); err != nil {
		p.fail(p.tok.start, err.Error())
	}
	return &ast.RegExpLiteral{Span: p.consume(), Pattern: pattern, Flags: flags}
}

func (p *parser) template(tagged bool) *ast.TemplateLiteral {
	start := p.tok.start
	n := &ast.TemplateLiteral{}
	for {
		element := p.scanTemplateElement(start, tagged)
		n.Quasis = append(n.Quasis, element)
		p.next()
		if element.Tail {
			n.Span = p.spanFrom(start)
			return n
		}
		n.Expressions = append(n.Expressions, p.expression(allowIn))
		if p.tok.kind != tRBrace {
			p.expected(`"}" to close "${"`)
		}
	}
}

func (p *parser) arrayLiteral() ast.Expression {
	start, mark := p.consume().Start, p.expressionLists.mark()
	for !p.eat(tRBracket) {
		var element ast.Expression
		if p.tok.kind != tComma {
			element = p.element(tRBracket)
		}
		p.expressionLists.push(element)
		p.separator(tRBracket)
	}
	return &ast.ArrayExpression{Span: p.spanFrom(start), Elements: p.expressionLists.take(mark)}
}

func (p *parser) objectLiteral() ast.Expression {
	start, mark := p.consume().Start, p.memberLists.mark()
	hasProto := false
	for !p.eat(tRBrace) {
		if p.tok.kind == tEllipsis {
			p.memberLists.push(p.spread(tRBrace))
		} else {
			property := p.property()
			if setsPrototype(property) {
				if hasProto {
					p.deferFault(property.Start, `an object literal can set "__proto__" only once`)
				}
				hasProto = true
			}
			p.memberLists.push(property)
		}
		p.separator(tRBrace)
	}
	return &ast.ObjectExpression{Span: p.spanFrom(start), Properties: p.memberLists.take(mark)}
}

func setsPrototype(n *ast.Property) bool {
	return keyName(n.Key, n.Computed) == "__proto__" && !n.Shorthand && !n.Method && n.Kind == ast.PropertyInit
}

func (p *parser) property() *ast.Property {
	head := p.memberHead(false)
	n := p.properties.new()
	n.Key, n.Computed, n.Kind = head.key, head.computed, head.kind
	id, isName := head.key.(*ast.Identifier)
	switch {
	case p.atMethod(&head):
		n.Value, n.Method = p.method(&head, methodFunction), head.kind == ast.PropertyInit
	case p.eat(tColon):
		n.Value = p.assignmentOrPattern(allowIn)
	case isName && !head.computed:
		n.Value, n.Shorthand = p.shorthandValue(id), true
	default:
		p.expected(`":"`)
	}
	n.Span = p.spanFrom(head.start)
	return n
}

func (p *parser) shorthandValue(key *ast.Identifier) ast.Expression {
	if k := p.tok.kind; k != tComma && k != tRBrace && k != tAssign {
		p.expected(`":", "," or "}"`)
	}
	p.takeAsReference(key)
	if p.tok.kind != tAssign {
		return p.copyOf(key)
	}
	p.deferFault(p.tok.start, `expected ":", found "=", which only a pattern allows`)
	return p.assignmentFrom(key.Start, p.copyOf(key), allowIn)
}

// memberHead is the modifiers and key of a member of an object literal or a class.
type memberHead struct {
	start                      int
	key                        ast.Expression
	kind                       ast.PropertyKind
	computed, async, generator bool
}

func (h *memberHead) hasModifier() bool { return h.async || h.generator || h.kind != ast.PropertyInit }

func (p *parser) atMethod(head *memberHead) bool { return p.atParameters() || head.hasModifier() }

func (p *parser) atParameters() bool {
	return p.tok.kind == tLParen || p.tok.kind == tLess && p.ts != nil
}

func startsKey(k kind) bool {
	return k.isWord() || k == tString || k == tNumber || k == tBigInt || k == tLBracket || k == tPrivateName
}

func (p *parser) memberHead(inClass bool) memberHead {
	head := memberHead{start: p.tok.start, kind: ast.PropertyInit}
	switch {
	case p.tok.kind == tAsync:
		next := p.peek(1)
		head.async = !next.newline && (startsKey(next.kind) || next.kind == tStar) && p.eat(tAsync)
		head.generator = head.async && p.eat(tStar)
	case (p.atWord("get") || p.atWord("set")) && startsKey(p.peek(1).kind):
		head.kind = ast.PropertyKind(p.tok.value)
		p.next()
	default:
		head.generator = p.eat(tStar)
	}
	if inClass && p.tok.kind == tPrivateName {
		head.key = p.privateName()
	} else {
		head.key, head.computed = p.propertyKey()
	}
	return head
}

func (p *parser) propertyKey() (key ast.Expression, computed bool) {
	switch k := p.tok.kind; {
	case k.isWord():
		return p.word(), false
	case k == tString || k == tNumber || k == tBigInt:
		return p.primary(), false
	case k != tLBracket:
		p.expected("a property name")
	}
	p.next()
	key = p.assignment(allowIn)
	p.expect(tRBracket)
	return key, true
}

// keyName returns the text of a key that is a plain word or string, or else "".
func keyName(key ast.Node, computed bool) string {
	if computed {
		return ""
	}
	switch n := key.(type) {
	case *ast.Identifier:
		return n.Name
	case *ast.StringLiteral:
		return n.Value
	}
	return ""
}
