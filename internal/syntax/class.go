package syntax

import "github.com/pith/pith/ast"

// classState is what the elements of one class body are checked against.
type classState struct {
	derived        bool
	hasConstructor bool
	private        map[string]privateElement
}

func (p *parser) classExpression() ast.Expression {
	n := &ast.ClassExpression{}
	p.class(&n.Class, true)
	return n
}

func (p *parser) classDeclaration(nameOptional bool) *ast.ClassDeclaration {
	n := &ast.ClassDeclaration{}
	p.class(&n.Class, nameOptional)
	if n.ID != nil {
		p.declare(n.ID, bindUnique)
	}
	return n
}

func (p *parser) class(n *ast.Class, nameOptional bool) {
	level, outerFlags := p.descend(), p.fn.flags
	p.fn.flags |= strictMode
	start := p.consume().Start
	if !nameOptional || p.tok.kind != tExtends && p.tok.kind != tLBrace {
		n.ID = p.identifier()
		p.checkWritable(n.ID)
	}
	if p.eat(tExtends) {
		n.SuperClass = p.leftHandSide(true)
	}
	n.Body = p.classBody(n.SuperClass != nil)
	n.Span = p.spanFrom(start)
	p.fn.flags = outerFlags
	p.ascend(level)
}

func (p *parser) classBody(derived bool) *ast.ClassBody {
	start := p.tok.start
	p.expect(tLBrace)
	body, class := &ast.ClassBody{}, classState{derived: derived}
	for !p.eat(tRBrace) {
		if !p.eat(tSemicolon) {
			body.Body = append(body.Body, p.classElement(&class))
		}
	}
	body.Span = p.spanFrom(start)
	p.resolvePrivateUses(&class, start)
	return body
}

func (p *parser) classElement(class *classState) ast.ClassElement {
	start, static := p.tok.start, false
	if p.tok.kind == tStatic {
		next := p.peek(1).kind
		if next == tLBrace {
			return p.staticBlock()
		}
		static = (startsKey(next) || next == tStar) && p.eat(tStatic)
	}
	head := p.memberHead(true)
	if id, ok := head.key.(*ast.PrivateIdentifier); ok {
		p.declarePrivate(class, id, privateElement{head.kind, static})
	}
	name := keyName(head.key, head.computed)
	if static && name == "prototype" {
		p.fail(head.start, `a static member cannot be called "prototype"`)
	}
	if !p.atMethod(&head) {
		if name == "constructor" {
			p.fail(head.start, `a field cannot be called "constructor"`)
		}
		value := p.fieldValue()
		return &ast.PropertyDefinition{Span: p.spanFrom(start), Key: head.key, Value: value, Computed: head.computed, Static: static}
	}
	n := &ast.MethodDefinition{Key: head.key, Kind: ast.MethodPlain, Computed: head.computed, Static: static}
	sort := methodFunction
	if name == "constructor" && !static {
		p.declareConstructor(class, &head)
		n.Kind = ast.MethodConstructor
		if class.derived {
			sort = derivedConstructor
		}
	} else if head.kind != ast.PropertyInit {
		n.Kind = ast.MethodKind(head.kind)
	}
	n.Value = p.method(&head, sort)
	n.Span = p.spanFrom(start)
	return n
}

func (p *parser) declareConstructor(class *classState, head *memberHead) {
	if head.hasModifier() {
		p.fail(head.start, "a constructor cannot be async, a generator or an accessor")
	}
	if class.hasConstructor {
		p.fail(head.start, "a class can have only one constructor")
	}
	class.hasConstructor = true
}

// fieldValue parses what follows the key of a field.
func (p *parser) fieldValue() (value ast.Expression) {
	if p.eat(tAssign) {
		outer := p.enterFunction(fieldInitializer)
		value = p.assignment(allowIn)
		p.fn = outer
	}
	p.semicolon()
	return value
}

func (p *parser) staticBlock() ast.ClassElement {
	start := p.consume().Start
	outer := p.enterFunction(staticBlock)
	body := p.block(functionScope).Body
	p.fn = outer
	return &ast.StaticBlock{Span: p.spanFrom(start), Body: body}
}
