package syntax

import "github.com/pith/pith/ast"

// word parses a name that may be reserved, such as that of a property.
func (p *parser) word() *ast.Identifier {
	if !p.tok.kind.isWord() {
		p.expected("a name")
	}
	id := p.identifiers.new()
	id.Start, id.End, id.Name = p.tok.start, p.tok.end, p.tok.value
	p.next()
	return id
}

// identifier parses the name of a binding or a label.
func (p *parser) identifier() *ast.Identifier {
	if p.tok.kind == tName {
		return p.word()
	}
	if !p.tok.kind.isIdentifier() {
		p.expected("a name")
	}
	id := p.word()
	p.checkIdentifier(id)
	return id
}

// reference parses the use of a variable.
func (p *parser) reference() *ast.Identifier {
	if p.tok.kind == tName {
		p.use(p.tok.value, p.tok.start)
		return p.word()
	}
	id := p.word()
	p.takeAsReference(id)
	return id
}

func (p *parser) takeAsReference(id *ast.Identifier) {
	p.use(id.Name, id.Start)
	p.checkIdentifier(id)
	if p.in(forbidArguments) && id.Name == "arguments" {
		p.fail(id.Start, `"arguments" is not allowed in a class field or a static block`)
	}
}

// checkIdentifier rejects a word that is reserved where it stands.
func (p *parser) checkIdentifier(id *ast.Identifier) {
	var where string
	switch k := wordKind(id.Name); {
	case k.isReserved():
	case k == tYield && p.in(allowYield):
		where = " in a generator"
	case k.isStrictReserved() && p.in(strictMode):
		where = " in strict mode"
	case k != tAwait:
		return
	case p.isModule:
		where = " in a module, where only async functions and the top level can await"
	case p.in(allowAwait):
		where = " in an async function"
	case p.in(forbidAwait):
		where = " in a static block"
	default:
		p.fn.awaitNameEnd = id.End
		return
	}
	p.fail(id.Start, quote(id.Name)+" is a reserved word"+where)
}

// checkWritable applies strict mode's rules to a name that is bound or assigned.
// It repeats the test for reserved words because a function's "use strict"
// comes after its name and parameters.
func (p *parser) checkWritable(id *ast.Identifier) {
	if !p.in(strictMode) {
		return
	}
	if k := wordKind(id.Name); k == tEval || k == tArguments {
		p.fail(id.Start, quote(id.Name)+" cannot be declared or assigned in strict mode")
	} else if k.isStrictReserved() {
		p.checkIdentifier(id)
	}
}

// copyOf gives the second part of a shorthand a node of its own.
func (p *parser) copyOf(id *ast.Identifier) *ast.Identifier {
	twin := p.identifiers.new()
	*twin = *id
	return twin
}
