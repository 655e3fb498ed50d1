package syntax

import (
	"strings"

	"github.com/pith/pith/ast"
)

// typedDeclaration parses a declaration that JavaScript lacks, after its export if
// exported. It returns nil, having consumed nothing, if none starts here. Where one
// means several statements, it pushes all but the last.
func (p *parser) typedDeclaration(where place, exported bool) ast.Statement {
	start := p.tok.start
	switch keyword := p.declarationKeyword(); keyword {
	case "":
		return nil
	case "type", "interface":
		p.skipAmbient(false)
	case "declare":
		p.next()
		p.skipAmbient(exported)
	default:
		if exported && keyword == "export" {
			return nil
		}
		p.checkPlace(where)
		return p.valueDeclaration(keyword, exported)
	}
	return p.erasedStatement(start)
}

// exportedDeclaration is typedDeclaration after the export at start, which goes if the rest does.
func (p *parser) exportedDeclaration(start int) ast.Statement {
	after := p.tok.start
	n := p.typedDeclaration(inList, true)
	if empty, ok := n.(*ast.EmptyStatement); ok && empty.Start == after {
		return p.erasedStatement(start)
	}
	return n
}

func (p *parser) valueDeclaration(keyword string, exported bool) ast.Statement {
	start := p.tok.start
	switch keyword {
	case "abstract":
		p.next()
		p.addCut(start, p.tok.start, 0)
		return p.classDeclaration(false)
	case "enum":
		return p.enum(exported)
	case "import":
		return p.importAlias(exported)
	case "export":
		return p.exportAssignment()
	}
	if p.scope.kind < scriptScope && p.scope.id != p.ts.namespaceScope && !p.isCommonJS() {
		p.fail(start, "a namespace is allowed only at the top level or in another namespace")
	}
	p.next()
	return p.namespace(start, exported)
}

// declarationKeyword returns the word that makes a declaration of what starts here, or "".
func (p *parser) declarationKeyword() string {
	var is bool
	switch word := p.tok.value; p.tok.kind {
	case tEnum:
		is = true
	case tConst:
		if p.peek(1).kind == tEnum {
			return "enum"
		}
	case tInterface:
		is = p.nameOnSameLine(1)
	case tImport:
		is = p.peek(1).kind.isIdentifier() && p.peek(2).kind == tAssign
	case tExport:
		is = p.peek(1).kind == tAssign
	case tName:
		switch word {
		case "type", "namespace", "module":
			is = p.nameOnSameLine(1)
		case "abstract", "declare":
			next := p.peek(1)
			is = !next.newline && (next.kind == tClass || word == "declare" && next.kind.isWord() && precedence[next.kind] == precNone)
		}
	}
	if !is {
		return ""
	}
	return p.tok.value
}

// isDeclarationFile reports a name such as a.d.ts, where exports need no "declare".
func (p *parser) isDeclarationFile() bool {
	return hasExtension(p.name[:strings.LastIndexByte(p.name, '.')], ".d")
}

// skipAmbient skips a type, an interface, or the declaration that follows "declare".
func (p *parser) skipAmbient(exported bool) {
	_ = p.eatWord("abstract") || p.eat(tAsync) || p.tok.kind == tConst && p.peek(1).kind == tEnum && p.eat(tConst)
	switch {
	case p.eatWord("type"):
		p.erasedName(true, false)
		p.skipTypeParameters()
		p.expect(tAssign)
		p.skipType()
		p.semicolon()
	case p.eat(tInterface):
		p.erasedName(true, false)
		p.skipHeritage()
		p.skipObjectType()
	case p.eat(tClass):
		p.erasedName(false, exported)
		p.skipHeritage()
		p.skipBraces()
	case p.eat(tFunction):
		p.eat(tStar)
		p.erasedName(false, exported)
		p.skipSignature()
		p.semicolon()
	case p.eat(tVar) || p.eat(tLet) || p.eat(tConst):
		p.skipAmbientVariables(exported)
	case p.eatWord("global"):
		p.skipBraces()
	case p.eat(tEnum) || p.eatWord("namespace") || p.eatWord("module"):
		if !p.eat(tString) {
			p.erasedName(false, exported)
			p.skipQualifiers()
		} else if p.tok.kind != tLBrace {
			p.semicolon()
			return
		}
		p.skipBraces()
	default:
		p.expected("a declaration")
	}
}

func (p *parser) skipHeritage() {
	for p.skipTypeParameters(); p.eat(tExtends) || p.eat(tImplements); {
		p.skipTypeList()
	}
}

func (p *parser) skipAmbientVariables(exported bool) {
	for more := true; more; more = p.eat(tComma) {
		if p.tok.kind.isIdentifier() {
			p.erasedName(false, exported)
		} else {
			p.skipParameterName()
		}
		if p.eat(tColon) {
			p.skipType()
		}
		if p.eat(tAssign) {
			p.skipType() // a literal or a member of an enum, which are types too
		}
	}
	p.semicolon()
}

// erasedName parses the name of a declaration that makes no variable.
func (p *parser) erasedName(isType, exported bool) {
	if !p.tok.kind.isIdentifier() {
		p.expected("a name")
	}
	p.noteErased(p.tok.value, isType)
	if exported && p.ts.namespace != nil {
		p.ts.namespace.exports[p.tok.value] = true
	}
	p.next()
}

func (p *parser) noteErased(name string, isType bool) {
	if wasType, known := p.ts.erased[name]; p.scope.kind == moduleScope {
		p.ts.erased[name] = isType && (wasType || !known)
	}
}
