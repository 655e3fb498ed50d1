package syntax

import "github.com/pith/pith/ast"

// classState is what the elements of one class body are checked against.
type classState struct {
	derived        bool
	hasConstructor bool
	private        map[string]privateElement
	properties     []ast.ClassElement // the fields that parameters declare, in TypeScript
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
	if !nameOptional || p.tok.kind != tExtends && p.tok.kind != tLBrace && (p.ts == nil || p.tok.kind != tLess && p.tok.kind != tImplements) {
		n.ID = p.identifier()
		p.checkWritable(n.ID)
	}
	if p.ts != nil {
		p.typeParameters()
	}
	if p.eat(tExtends) {
		n.SuperClass = p.leftHandSide(true)
	}
	if p.ts != nil {
		p.heritageTypes()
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
		if p.eat(tSemicolon) {
			continue
		}
		first := p.tok.start
		if element := p.classElement(&class); element != nil {
			body.Body = append(body.Body, element)
		} else {
			p.erasedStatement(first)
		}
	}
	if class.properties != nil {
		p.refuseEarlyReads(class.properties, body.Body)
		body.Body = append(class.properties, body.Body...)
	}
	body.Span = p.spanFrom(start)
	p.resolvePrivateUses(&class, start)
	return body
}

// classElement returns nil for a member that TypeScript erases.
func (p *parser) classElement(class *classState) ast.ClassElement {
	start, static, erased := p.tok.start, false, false
	if p.ts != nil {
		var isIndex bool
		if static, erased, isIndex = p.memberModifiers(); isIndex {
			return nil
		}
	}
	if p.tok.kind == tStatic && !static {
		next := p.peek(1).kind
		if next == tLBrace {
			return p.staticBlock()
		}
		static = (startsKey(next) || next == tStar) && p.eat(tStatic)
	}
	head := p.memberHead(true)
	keyEnd := p.prevEnd
	if p.ts != nil {
		p.mark(tQuestion)
	}
	name := keyName(head.key, head.computed)
	if static && name == "prototype" {
		p.fail(head.start, `a static member cannot be called "prototype"`)
	}
	if !p.atMethod(&head) {
		if name == "constructor" {
			p.fail(head.start, `a field cannot be called "constructor"`)
		}
		if p.ts != nil {
			p.fieldType(keyEnd)
		}
		value := p.fieldValue()
		if erased {
			return nil
		}
		p.declareMember(class, &head, static)
		return &ast.PropertyDefinition{Span: p.spanFrom(start), Key: head.key, Value: value, Computed: head.computed, Static: static}
	}
	n := &ast.MethodDefinition{Key: head.key, Kind: ast.MethodPlain, Computed: head.computed, Static: static}
	sort := methodFunction
	if name == "constructor" && !static {
		n.Kind = ast.MethodConstructor
		if class.derived {
			sort = derivedConstructor
		}
	} else if head.kind != ast.PropertyInit {
		n.Kind = ast.MethodKind(head.kind)
	}
	if n.Value = p.method(&head, sort|allowSignature|isConstructor.when(n.Kind == ast.MethodConstructor)); n.Value.Body == nil {
		return nil
	}
	if p.declareMember(class, &head, static); n.Kind == ast.MethodConstructor {
		p.declareConstructor(class, &head)
	}
	n.Span = p.spanFrom(start)
	return n
}

func (p *parser) declareMember(class *classState, head *memberHead, static bool) {
	if id, ok := head.key.(*ast.PrivateIdentifier); ok {
		p.declarePrivate(class, id, privateElement{head.kind, static})
	}
}

func (p *parser) declareConstructor(class *classState, head *memberHead) {
	if head.hasModifier() {
		p.fail(head.start, "a constructor cannot be async, a generator or an accessor")
	}
	if class.hasConstructor {
		p.fail(head.start, "a class can have only one constructor")
	}
	if class.hasConstructor = true; p.ts != nil {
		class.properties = p.propertyFields()
	}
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
