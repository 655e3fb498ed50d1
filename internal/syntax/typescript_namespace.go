package syntax

import "github.com/pith/pith/ast"

// An enum or a namespace N is a variable, and a call that fills its object:
//
//	var N = N || {}
//	(SpaceObject => { Members; body })(N)

// SpaceObject names the object within such a body. Script cannot spell it.
const SpaceObject = "*namespace*"

// Members is the first statement of such a body. There, each of Names that no
// variable hides means that property of [SpaceObject].
type Members struct {
	ast.EmptyStatement
	// Names is shared by the declarations that merge, and complete when the parse is.
	Names map[string]bool
}

// space is what the declarations of one enum or namespace have in common.
type space struct {
	exports, enumMembers map[string]bool
	declaredIn           int32 // the latest scope that has a variable for it
	hoisted              bool
}

// spaceKey is a name in a scope, or among the exports of a namespace.
type spaceKey struct {
	name   string
	scope  int32
	parent *space
}

func (p *parser) spaceOf(name string, exported bool) *space {
	key := spaceKey{name: name, scope: p.scope.id}
	if exported && p.ts.namespace != nil {
		key = spaceKey{name: name, parent: p.ts.namespace}
	}
	p.charge(syntheticSize)
	if p.ts.spaces[key] == nil {
		p.ts.spaces[key] = &space{exports: map[string]bool{}, enumMembers: map[string]bool{}}
	}
	return p.ts.spaces[key]
}

// spaceBody has parse push the statements of a body, and returns them after its Members.
func (p *parser) spaceBody(names map[string]bool, parse func()) *ast.BlockStatement {
	level, start, mark := p.descend(), p.tok.start, p.statementLists.mark()
	outerFunction, outerScope := p.enterFunction(p.fn.flags&arrowInherits), p.openScope(functionScope)
	members := &Members{Names: names}
	members.Span = ast.Span(siteAt(start))
	p.statementLists.push(members)
	parse()
	p.closeFunction(outerScope, p.takeUses(start), true)
	p.fn = outerFunction
	p.ascend(level)
	return &ast.BlockStatement{Span: p.spanFrom(start), Body: p.statementLists.take(mark)}
}

// fillSpace pushes the variable id, unless it is there, and returns the call of body.
func (p *parser) fillSpace(s *space, id *ast.Identifier, body *ast.BlockStatement, exported bool) ast.Statement {
	if s.declaredIn != p.scope.id {
		s.declaredIn = p.scope.id
		p.declareSpace(id, exported)
	}
	if exported && p.ts.namespace == nil && !p.exports.names[id.Name] {
		p.addExport(id)
		p.statementLists.push(site(id.Span).export(id.Name, id.Name))
	}
	fn := &ast.ArrowFunctionExpression{}
	fn.Span, fn.Body, fn.Strict = body.Span, body, p.in(strictMode)
	fn.Params = []ast.Pattern{siteAt(body.Start).name(SpaceObject)}
	at := site(body.Span)
	return at.statement(at.call(fn, siteAt(body.End).name(id.Name)))
}

func (p *parser) declareSpace(id *ast.Identifier, exported bool) {
	index := p.indexOfName(id.Name)
	if record := p.names[index]; record.block.declaredIn == p.scope.id && record.block.kind == bindUnique || record.varIn == p.scope.id {
		return // it adds to a class or a function
	}
	p.declare(id, bindUnique)
	at, kind := site(id.Span), ast.Let
	var object ast.Expression = &ast.ObjectExpression{Span: id.Span}
	switch {
	case exported && p.ts.namespace != nil:
		object = &ast.AssignmentExpression{Span: id.Span, Operator: ast.OrAssign, Left: p.exportedMember(id), Right: object}
	case p.scope.kind >= scriptScope: // another script may have begun it
		kind, object = ast.Var, &ast.LogicalExpression{Span: id.Span, Operator: ast.Or, Left: at.name(id.Name), Right: object}
	}
	p.statementLists.push(at.variable(kind, id, object))
}

// exportedMember makes id an export of the open namespace, and returns that property.
func (p *parser) exportedMember(id *ast.Identifier) *ast.MemberExpression {
	p.ts.namespace.exports[id.Name] = true
	at := site(id.Span)
	return at.member(at.name(SpaceObject), id.Name)
}

// namespace parses one from its name on. It is erased if it has only types.
func (p *parser) namespace(start int, exported bool) ast.Statement {
	id := p.identifier()
	s, outer, outerScope, hasCode := p.spaceOf(id.Name, exported), p.ts.namespace, p.ts.namespaceScope, false
	exports := len(s.exports)
	body := p.spaceBody(s.exports, func() {
		p.ts.namespace, p.ts.namespaceScope = s, p.scope.id
		if p.eat(tDot) {
			p.statementLists.push(p.namespace(p.tok.start, true))
			return
		}
		for p.expect(tLBrace); !p.eat(tRBrace); {
			if p.tok.kind == tEOF {
				p.expected(`"}"`)
			}
			p.statementLists.push(p.namespaceItem())
		}
	})
	p.ts.namespace, p.ts.namespaceScope = outer, outerScope
	for _, statement := range body.Body[1:] {
		_, isEmpty := statement.(*ast.EmptyStatement)
		hasCode = hasCode || !isEmpty
	}
	if !hasCode && len(s.exports) == exports {
		p.noteErased(id.Name, true)
		return p.erasedStatement(start)
	}
	return p.fillSpace(s, id, body, exported)
}

func (p *parser) namespaceItem() ast.Statement {
	start := p.tok.start
	if !p.eat(tExport) {
		return p.statement(inList)
	}
	n := p.exportedDeclaration(start)
	if n == nil && p.tok.kind == tVar {
		n = p.variableStatement(ast.Var)
	} else if n == nil {
		n = p.declaration(inList)
	}
	var id *ast.Identifier
	switch n := n.(type) {
	case nil:
		p.expected(`a declaration after "export"`)
	case *ast.FunctionDeclaration:
		id = n.ID
	case *ast.ClassDeclaration:
		id = n.ID
	case *ast.VariableDeclaration:
		return p.exportVariables(n)
	default:
		return n
	}
	p.statementLists.push(n)
	at := siteAt(p.prevEnd)
	return at.assign(p.exportedMember(id), at.name(id.Name))
}

// exportVariables turns a declaration into assignments to members of the open namespace.
func (p *parser) exportVariables(n *ast.VariableDeclaration) ast.Statement {
	if isUsing(n.Kind) {
		p.fail(n.Start, quote(string(n.Kind))+" cannot be exported")
	}
	block := &ast.BlockStatement{Span: n.Span}
	for _, declarator := range n.Declarations {
		p.eachBoundName(declarator.ID, func(id *ast.Identifier) { p.ts.namespace.exports[id.Name] = true })
		if declarator.Init != nil {
			block.Body = append(block.Body, site(declarator.Span).assign(declarator.ID, declarator.Init))
		}
	}
	return block
}
