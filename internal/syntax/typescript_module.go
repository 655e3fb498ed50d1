package syntax

import (
	"slices"

	"github.com/pith/pith/ast"
)

// wholeExports is the export that Node.js takes for what require returns.
const wholeExports = "module.exports"

// isCommonJS reports a script that has require and module.
func (p *parser) isCommonJS() bool { return !p.isModule && hasExtension(p.name, ".cts") }

// typedModuleItem parses an import or an export that JavaScript lacks. It returns
// nil, having consumed nothing, if none starts here.
func (p *parser) typedModuleItem() ast.Statement {
	if n := p.typedDeclaration(inList, false); n != nil {
		return n
	}
	first, start := p.cursor, p.tok.start
	p.next()
	switch {
	case first.tok.kind == tImport:
		if p.skipTypeImport() {
			return p.erasedStatement(start)
		}
	case p.skipTypeExport():
		return p.erasedStatement(start)
	case p.isModule:
		if n := p.typedExport(start); n != nil {
			return n
		}
	}
	p.cursor = first
	return nil
}

// skipTypeImport skips the rest of an "import type", if this is one.
func (p *parser) skipTypeImport() bool {
	if !p.atWord("type") {
		return false
	}
	next, second := p.peek(1), p.peek(2)
	if next.kind == tComma || next.kind == tName && next.value == "from" && second.kind == tString {
		return false
	}
	if p.next(); second.kind == tAssign {
		p.erasedName(true, false)
		p.next()
		if p.skipType(); p.eat(tLParen) {
			p.stringLiteral()
			p.expect(tRParen)
		}
		p.semicolon()
		return true
	}
	for _, clause := range p.importClauses() {
		p.noteErased(LocalOf(clause).Name, true)
	}
	p.expectWord("from")
	p.moduleRequest()
	return true
}

// skipTypeExport skips the rest of an export that has no code, if this is one.
func (p *parser) skipTypeExport() bool {
	switch next := p.peek(1); {
	case p.eatWord("as"):
		p.expectWord("namespace")
		p.skipWord()
		p.semicolon()
	case p.atWord("type") && (next.kind == tLBrace || next.kind == tStar):
		if p.next(); !p.eat(tStar) {
			p.skipBraces()
		} else if p.eatWord("as") {
			p.moduleName()
		}
		if p.eatWord("from") {
			p.moduleRequest()
		} else {
			p.semicolon()
		}
	case p.tok.kind == tDefault && next.kind == tInterface:
		p.next()
		p.skipAmbient(false)
	case p.eatWord("declare"), p.atWord("type"), p.tok.kind == tInterface,
		p.isDeclarationFile() && p.tok.kind.isWord() && p.tok.kind != tDefault && p.tok.kind != tImport:
		p.skipAmbient(false)
	default:
		return false
	}
	return true
}

// typedExport parses the rest of the export of an enum, a namespace, an alias or an abstract class.
func (p *parser) typedExport(start int) ast.Statement {
	if p.tok.kind == tDefault {
		if next := p.peek(1); next.kind != tName || next.value != "abstract" || p.peek(2).kind != tClass {
			return nil
		}
		p.addExport(p.word())
		p.cutFrom(p.consume().Start)
		class := p.classDeclaration(true)
		return &ast.ExportDefaultDeclaration{Span: p.spanFrom(start), Declaration: class}
	}
	switch n := p.exportedDeclaration(start).(type) {
	case *ast.ClassDeclaration:
		p.addExport(n.ID)
		return &ast.ExportNamedDeclaration{Span: p.spanFrom(start), Declaration: n}
	case *ast.VariableDeclaration:
		p.addExport(n.Declarations[0].ID.(*ast.Identifier))
		return &ast.ExportNamedDeclaration{Span: p.spanFrom(start), Declaration: n}
	default:
		return n
	}
}

// skipTypeSpecifier skips "type a" or "type a as b" in a list of imports or exports,
// with its comma. Any of those words may be a name too, but then their number is odd.
func (p *parser) skipTypeSpecifier(isImport bool) bool {
	if !p.atWord("type") {
		return false
	}
	words := 1
	for ; words < 4; words++ {
		if k := p.peek(words).kind; !k.isWord() && k != tString {
			break
		}
	}
	if words%2 == 1 {
		return false
	}
	start := p.consume().Start
	name := p.moduleName()
	if p.eatWord("as") {
		name = p.moduleName()
	}
	if isImport {
		p.noteErased(keyName(name, false), true)
	}
	p.separator(tRBrace)
	p.cutFrom(start)
	return true
}

// importAlias parses import a = b.c or import a = require("b").
func (p *parser) importAlias(exported bool) ast.Statement {
	start := p.consume().Start
	if p.scope.kind < scriptScope && p.scope.id != p.ts.namespaceScope && !p.isCommonJS() {
		p.fail(start, "an import is allowed only at the top level or in a namespace")
	}
	id := p.identifier()
	p.declare(id, bindLexical)
	p.expect(tAssign)
	if !p.tok.kind.isIdentifier() {
		p.expected("a name")
	}
	root, level := p.reference(), p.descend()
	var value ast.Expression = root
	if root.Name == "require" && p.eat(tLParen) {
		value = p.required(root, id)
	}
	for p.eat(tDot) {
		value = p.namedMember(root.Start, value, false)
		p.link()
	}
	p.ascend(level)
	p.semicolon()
	n := site(p.spanFrom(start)).variable(ast.Const, id, value)
	if !exported {
		// Pinned, since the nodes of a folded function are used again.
		p.ts.aliases, p.pinned = append(p.ts.aliases, n), max(p.pinned, n.End)
	}
	return n
}

// required parses the rest of require("b"). In a module that is an import of the
// namespace, or of what the other has as its "export =".
func (p *parser) required(require, id *ast.Identifier) ast.Expression {
	source := p.stringLiteral()
	p.expect(tRParen)
	at := site(p.spanFrom(require.Start))
	if p.isCommonJS() {
		return at.call(require, source)
	}
	if p.scope.kind != moduleScope {
		p.fail(require.Start, `"import = require()" is allowed only at the top level of a module, or in a .cts script`)
	}
	p.charge(syntheticSize)
	local := "*" + id.Name + "*"
	clause := &ast.ImportNamespaceSpecifier{Span: ast.Span(at), Local: at.name(local)}
	p.statementLists.push(&ast.ImportDeclaration{Span: ast.Span(at), Specifiers: []ast.ImportClause{clause}, Source: source})
	return &ast.ConditionalExpression{
		Span: ast.Span(at), Test: at.binary(at.text(wholeExports), ast.In, at.name(local)),
		Consequent: at.index(at.name(local), at.text(wholeExports)), Alternate: at.name(local),
	}
}

// exportAssignment parses export = value. In a module that is the default export too.
func (p *parser) exportAssignment() ast.Statement {
	keyword := site(p.consume())
	if p.scope.kind != moduleScope && !p.isCommonJS() {
		p.fail(keyword.Start, `"export =" is allowed only at the top level of a module, or in a .cts script`)
	}
	p.next()
	p.use("module", keyword.Start)
	value := p.assignment(allowIn)
	p.semicolon()
	at := site(p.spanFrom(keyword.Start))
	if !p.isModule {
		return at.assign(keyword.member(keyword.name("module"), "exports"), value)
	}
	id := keyword.name("*exports*")
	id.Parenthesized = true // so that no function is named after it
	for _, name := range []string{"default", wholeExports} {
		p.addExport(keyword.name(name))
		p.statementLists.push(keyword.export(id.Name, name))
	}
	return at.variable(ast.Const, id, value)
}

// LocalOf returns the variable that an import declares.
func LocalOf(clause ast.ImportClause) *ast.Identifier {
	switch n := clause.(type) {
	case *ast.ImportSpecifier:
		return n.Local
	case *ast.ImportDefaultSpecifier:
		return n.Local
	}
	return clause.(*ast.ImportNamespaceSpecifier).Local
}

// declareImports comes last, because an import whose name the module declares too is a type.
func (p *parser) declareImports(body []ast.Statement) {
	var locals []*ast.Identifier
	for i, statement := range body {
		n, ok := statement.(*ast.ImportDeclaration)
		if !ok || n.Specifiers == nil {
			continue
		}
		n.Specifiers = slices.DeleteFunc(n.Specifiers, func(clause ast.ImportClause) bool { return p.isDeclared(LocalOf(clause).Name) })
		if len(n.Specifiers) == 0 {
			body[i] = &ast.EmptyStatement{Span: n.Span}
		}
		for _, clause := range n.Specifiers {
			locals = append(locals, LocalOf(clause))
		}
	}
	for _, id := range locals {
		p.declare(id, bindUnique)
	}
}

// dropTypeExports removes the exports of names that have turned out to have no variable.
func (p *parser) dropTypeExports(body []ast.Statement) {
	isErased := func(id *ast.Identifier) bool {
		_, erased := p.ts.erased[id.Name]
		return erased && !p.isDeclared(id.Name)
	}
	p.exports.locals = slices.DeleteFunc(p.exports.locals, isErased)
	for i, statement := range body {
		switch n := statement.(type) {
		case *ast.ExportNamedDeclaration:
			if n.Source == nil {
				n.Specifiers = slices.DeleteFunc(n.Specifiers, func(s *ast.ExportSpecifier) bool { return isErased(s.Local.(*ast.Identifier)) })
			} else if len(n.Specifiers) == 0 {
				body[i] = &ast.EmptyStatement{Span: n.Span}
			}
		case *ast.ExportDefaultDeclaration:
			if id, ok := n.Declaration.(*ast.Identifier); ok && isErased(id) && p.ts.erased[id.Name] {
				body[i] = &ast.EmptyStatement{Span: n.Span}
			}
		}
	}
}

// dropUnusedAliases empties each import a = b.c that no code mentions, since b.c may be a type.
func (p *parser) dropUnusedAliases(body []ast.Statement) {
	if len(p.ts.aliases) == 0 {
		return
	}
	mentions := map[string]int{}
	count := func(root ast.Node, by int) {
		var visit func(ast.Node) bool
		visit = func(node ast.Node) bool {
			switch n := node.(type) {
			case *ast.Identifier:
				mentions[n.Name] += by
			case *Fold:
				for _, name := range n.Names {
					mentions[name] += by
				}
			case *ast.MemberExpression:
				if !n.Computed {
					ast.Inspect(n.Object, visit)
					return false
				}
			}
			return true
		}
		ast.Inspect(root, visit)
	}
	count(&ast.Program{Body: body}, 1)
	for _, alias := range p.ts.aliases {
		count(alias.Declarations[0].ID, -1)
	}
	for _, alias := range slices.Backward(p.ts.aliases) {
		if d := alias.Declarations[0]; mentions[d.ID.(*ast.Identifier).Name] == 0 {
			count(d.Init, -1)
			alias.Declarations = nil
		}
	}
}
