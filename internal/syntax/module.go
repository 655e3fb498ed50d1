package syntax

import (
	"unicode/utf8"

	"github.com/pith/pith/ast"
)

type exports struct {
	names  map[string]bool
	locals []*ast.Identifier // to be found among the declarations at the end
}

func (p *parser) module() *ast.Program {
	p.isModule, p.fn.flags = true, strictMode|allowAwait
	p.exports.names = map[string]bool{}
	p.begin()
	p.openScope(moduleScope)
	for p.tok.kind != tEOF {
		p.statementLists.push(p.moduleItem())
	}
	body := p.statementLists.take(0)
	if p.ts != nil {
		body = p.finishTypeScript(body)
	}
	for _, id := range p.exports.locals {
		if !p.isDeclared(id.Name) {
			p.fail(id.Start, "cannot export "+quote(id.Name)+", which the module does not declare")
		}
	}
	p.checkPrivateUses(nil)
	return &ast.Program{Span: ast.Span{End: len(p.src)}, Body: body, Strict: true, Module: true}
}

func (p *parser) atModuleItem() bool {
	if p.tok.kind != tImport {
		return p.tok.kind == tExport
	}
	next := p.peek(1).kind
	return next != tLParen && next != tDot
}

func (p *parser) moduleItem() (n ast.Statement) {
	if !p.atModuleItem() {
		return p.statement(inList)
	}
	if p.ts != nil {
		if n = p.typedModuleItem(); n != nil {
			return n
		}
	}
	level, keyword := p.descend(), p.tok.kind
	start := p.consume().Start
	switch {
	case keyword == tImport:
		n = p.importDeclaration(start)
	case p.tok.kind == tDefault:
		n = p.exportDefault(start)
	case p.eat(tStar):
		n = p.exportAll(start)
	case p.eat(tLBrace):
		n = p.exportList(start)
	default:
		n = p.exportDeclaration(start)
	}
	p.ascend(level)
	return n
}

func (p *parser) importDeclaration(start int) ast.Statement {
	n := &ast.ImportDeclaration{}
	if p.tok.kind != tString {
		n.Specifiers = p.importClauses()
		p.expectWord("from")
	}
	n.Source, n.Attributes = p.moduleRequest()
	n.Span = p.spanFrom(start)
	return n
}

func (p *parser) importClauses() (clauses []ast.ImportClause) {
	if p.tok.kind.isWord() {
		local := p.importBinding(p.word())
		clauses = append(clauses, &ast.ImportDefaultSpecifier{Span: local.Span, Local: local})
		if !p.eat(tComma) {
			return clauses
		}
	}
	if start := p.tok.start; p.eat(tStar) {
		p.expectWord("as")
		local := p.importBinding(p.word())
		return append(clauses, &ast.ImportNamespaceSpecifier{Span: p.spanFrom(start), Local: local})
	}
	p.expect(tLBrace)
	if p.ts != nil && clauses == nil {
		clauses = []ast.ImportClause{} // unlike import "a", this goes if it stays empty
	}
	for !p.eat(tRBrace) {
		if p.ts != nil && p.skipTypeSpecifier(true) {
			continue
		}
		n := &ast.ImportSpecifier{Imported: p.moduleName()}
		if id, ok := n.Imported.(*ast.Identifier); ok && !p.atWord("as") {
			n.Local = p.importBinding(p.copyOf(id))
		} else {
			p.expectWord("as")
			n.Local = p.importBinding(p.word())
		}
		n.Span = p.spanFrom(n.Imported.Bounds().Start)
		clauses = append(clauses, n)
		p.separator(tRBrace)
	}
	return clauses
}

func (p *parser) importBinding(id *ast.Identifier) *ast.Identifier {
	if p.checkIdentifier(id); p.ts == nil { // see declareImports
		p.declare(id, bindUnique)
	}
	return id
}

// moduleRequest parses a specifier, its attributes and the end of the declaration.
func (p *parser) moduleRequest() (source *ast.StringLiteral, attributes []*ast.ImportAttribute) {
	source = p.stringLiteral()
	if p.eat(tWith) {
		p.expect(tLBrace)
		seen := map[string]bool{}
		for !p.eat(tRBrace) {
			start, name := p.tok.start, p.tok.value
			key := p.wordOrString()
			if seen[name] {
				p.fail(start, "the import attribute "+quote(name)+" is given twice")
			}
			seen[name] = true
			p.expect(tColon)
			value := p.stringLiteral()
			attributes = append(attributes, &ast.ImportAttribute{Span: p.spanFrom(start), Key: key, Value: value})
			p.separator(tRBrace)
		}
	}
	p.semicolon()
	return source, attributes
}

func (p *parser) wordOrString() ast.ModuleName {
	if p.tok.kind == tString {
		return p.stringLiteral()
	}
	return p.word()
}

func (p *parser) moduleName() ast.ModuleName {
	if p.tok.kind == tString && !utf8.ValidString(p.tok.value) {
		p.fail(p.tok.start, "the name of an export cannot contain a lone surrogate")
	}
	return p.wordOrString()
}

func (p *parser) addExport(node ast.ModuleName) {
	name := keyName(node, false)
	if p.exports.names[name] {
		p.fail(node.Bounds().Start, quote(name)+" has already been exported")
	}
	p.exports.names[name] = true
}

func (p *parser) exportDefault(start int) ast.Statement {
	name, n := p.word(), &ast.ExportDefaultDeclaration{}
	switch {
	case p.tok.kind == tFunction || p.atAsyncFunction():
		fn := p.functionDeclaration(true)
		if fn == nil {
			return p.erasedStatement(start)
		}
		n.Declaration = fn
	case p.tok.kind == tClass:
		n.Declaration = p.classDeclaration(true)
	default:
		n.Declaration = p.assignment(allowIn)
		p.semicolon()
	}
	p.addExport(name)
	n.Span = p.spanFrom(start)
	return n
}

func (p *parser) exportAll(start int) ast.Statement {
	n := &ast.ExportAllDeclaration{}
	if p.eatWord("as") {
		n.Exported = p.moduleName()
		p.addExport(n.Exported)
	}
	p.expectWord("from")
	n.Source, n.Attributes = p.moduleRequest()
	n.Span = p.spanFrom(start)
	return n
}

func (p *parser) exportList(start int) ast.Statement {
	n := &ast.ExportNamedDeclaration{}
	for !p.eat(tRBrace) {
		if p.ts != nil && p.skipTypeSpecifier(false) {
			continue
		}
		local := p.moduleName()
		exported := local
		if p.eatWord("as") {
			exported = p.moduleName()
		}
		p.addExport(exported)
		n.Specifiers = append(n.Specifiers, &ast.ExportSpecifier{Span: p.spanFrom(local.Bounds().Start), Local: local, Exported: exported})
		p.separator(tRBrace)
	}
	if p.eatWord("from") {
		n.Source, n.Attributes = p.moduleRequest()
	} else {
		for _, specifier := range n.Specifiers {
			id, ok := specifier.Local.(*ast.Identifier)
			if !ok {
				p.expected(`"from" after the export of a string name`)
			}
			p.exports.locals = append(p.exports.locals, id)
		}
		p.semicolon()
	}
	n.Span = p.spanFrom(start)
	return n
}

func (p *parser) exportDeclaration(start int) ast.Statement {
	n := &ast.ExportNamedDeclaration{}
	switch kind := p.variableKind(); {
	case p.tok.kind == tFunction || p.atAsyncFunction():
		fn := p.functionDeclaration(false)
		if fn == nil {
			return p.erasedStatement(start)
		}
		p.addExport(fn.ID)
		n.Declaration = fn
	case p.tok.kind == tClass:
		class := p.classDeclaration(false)
		p.addExport(class.ID)
		n.Declaration = class
	case kind != "" && !isUsing(kind):
		variables := p.variableStatement(kind)
		for _, declarator := range variables.Declarations {
			p.eachBoundName(declarator.ID, func(id *ast.Identifier) { p.addExport(id) })
		}
		n.Declaration = variables
	default:
		p.expected(`a declaration, "default", "{" or "*" after "export"`)
	}
	n.Span = p.spanFrom(start)
	return n
}
