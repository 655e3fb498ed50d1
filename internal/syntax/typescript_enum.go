package syntax

import "github.com/pith/pith/ast"

// enum parses an enum. A const one is an object too, as other files need it to be.
func (p *parser) enum(exported bool) ast.Statement {
	isConst := p.eat(tConst)
	p.next()
	id := p.identifier()
	s, mark := p.spaceOf(id.Name, exported), p.statementLists.mark()
	// TypeScript puts the values of a const enum where they are used, which may be above it.
	hoists := isConst && p.scope.kind >= scriptScope && (s.hoisted || !p.isDeclared(id.Name))
	body := p.spaceBody(s.enumMembers, func() {
		var previous *enumMember
		for p.expect(tLBrace); !p.eat(tRBrace); p.separator(tRBrace) {
			previous = p.enumMember(s, previous)
			hoists = hoists && p.isConstant(previous.value, s, id.Name)
		}
	})
	call := p.fillSpace(s, id, body, exported)
	if s.hoisted = hoists; !hoists {
		return call
	}
	p.ts.hoisted = append(append(p.ts.hoisted, p.statementLists.take(mark)...), call)
	return &ast.EmptyStatement{Span: body.Span}
}

type enumMember struct {
	name  string
	value ast.Expression
}

// enumMember pushes the statements that map a name to its value and, unless that is a string, back.
func (p *parser) enumMember(s *space, previous *enumMember) *enumMember {
	p.charge(syntheticSize)
	m := &enumMember{name: p.tok.value}
	at := site(p.wordOrString().Bounds())
	if s.enumMembers[m.name] {
		p.fail(at.Start, quote(m.name)+" has already been declared")
	}
	s.enumMembers[m.name] = true
	property := func(name string) *ast.MemberExpression { return at.index(at.name(SpaceObject), at.text(name)) }
	if p.eat(tAssign) {
		m.value = p.assignment(allowIn)
	} else if previous == nil {
		m.value = at.number(0)
	} else if number, ok := previous.value.(*ast.NumberLiteral); ok {
		m.value = at.number(number.Value + 1)
	} else if isString(previous.value) {
		p.fail(at.Start, "a member of an enum needs a value if the one before it is a string")
	} else {
		m.value = at.binary(property(previous.name), ast.Add, at.number(1))
	}
	p.statementLists.push(site(p.spanFrom(at.Start)).assign(property(m.name), m.value))
	if !isString(m.value) {
		back := at.assign(at.index(at.name(SpaceObject), property(m.name)), at.text(m.name))
		if _, isNumber := m.value.(*ast.NumberLiteral); !isNumber {
			kind := &ast.UnaryExpression{Span: ast.Span(at), Operator: ast.Typeof, Argument: property(m.name)}
			back = &ast.IfStatement{Span: ast.Span(at), Test: at.binary(kind, ast.StrictNotEqual, at.text("string")), Consequent: back}
		}
		p.statementLists.push(back)
	}
	return m
}

func isString(value ast.Expression) bool {
	switch value.(type) {
	case *ast.StringLiteral, *ast.TemplateLiteral:
		return true
	}
	return false
}

// isConstant reports whether value, in the enum s of that name, needs only literals and hoisted enums.
func (p *parser) isConstant(value ast.Expression, s *space, name string) bool {
	constant := true
	ast.Inspect(value, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.NumberLiteral, *ast.StringLiteral, *ast.TemplateLiteral, *ast.TemplateElement, *ast.UnaryExpression, *ast.BinaryExpression:
			return constant
		case *ast.Identifier:
			constant = constant && s.enumMembers[n.Name]
		case *ast.MemberExpression:
			object, isName := n.Object.(*ast.Identifier)
			if constant = constant && isName && (!n.Computed || keyName(n.Property, false) != "" && isString(n.Property)); constant {
				other := p.ts.spaces[spaceKey{name: object.Name, scope: topScope}]
				constant = object.Name == name || object.Name == SpaceObject || other != nil && other.hoisted
			}
		default:
			constant = false
		}
		return false
	})
	return constant
}

// topScope is the id of the scope of a script or a module.
const topScope = 1
