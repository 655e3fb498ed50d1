package syntax

import "github.com/pith/pith/ast"

// scopes finds redeclarations. It keeps one record for each name, of its
// innermost declarations, and undoes changes as scopes close, so that no check
// walks a chain of scopes. Scopes are numbered as they open: a number at least
// that of an open scope belongs to it or to a scope within it.
type scopes struct {
	scope      scope
	scopeCount int32
	nameIndex  map[string]int32
	names      []nameRecord
	blockUndo  []blockUndo
	varUndo    []varUndo
}

type scope struct {
	kind               scopeKind
	id                 int32
	function           int32 // the scope to which a var is hoisted
	blockMark, varMark int   // the lengths of the undo logs when it opened
}

type scopeKind uint8

// The kinds from functionScope on hold vars.
const (
	blockScope scopeKind = iota
	switchScope
	functionScope
	scriptScope
	moduleScope
)

type bindingKind uint8

const (
	bindVar bindingKind = iota
	// bindLexical is let, const or using, which cannot be called "let".
	bindLexical
	// bindUnique is any other name that no declaration may share.
	bindUnique
	// bindSloppyFunction is a plain function in a block, which another may replace.
	bindSloppyFunction
	// bindParameter, which includes a plain catch parameter, admits a var of its name.
	bindParameter
	// bindSloppyParameter also admits another parameter.
	bindSloppyParameter
)

type nameRecord struct {
	block  blockBinding
	varIn  int32 // the scope in which its latest var stands
	usedIn int32 // the function whose uses have it
}

// declaredWithin reports whether the open scope id, or one that is open within it, declares the name.
func (r *nameRecord) declaredWithin(id int32) bool { return r.block.declaredIn >= id || r.varIn >= id }

// blockBinding describes the declarations of a name other than by var.
type blockBinding struct {
	kind       bindingKind
	declaredIn int32 // the innermost scope that declares it
	barsVarIn  int32 // the innermost scope through which no var of it may be hoisted
}

type blockUndo struct {
	name int32
	was  blockBinding
}

type varUndo struct{ name, was int32 }

// openScope returns the enclosing scope, for closeScope.
func (p *parser) openScope(kind scopeKind) (outer scope) {
	outer = p.scope
	p.scopeCount++
	p.scope = scope{kind, p.scopeCount, outer.function, len(p.blockUndo), len(p.varUndo)}
	if kind >= functionScope {
		p.scope.function = p.scope.id
	}
	return outer
}

func (p *parser) closeScope(outer scope) {
	for i := len(p.blockUndo) - 1; i >= p.scope.blockMark; i-- {
		p.names[p.blockUndo[i].name].block = p.blockUndo[i].was
	}
	p.blockUndo = p.blockUndo[:p.scope.blockMark]
	if p.scope.kind >= functionScope {
		for i := len(p.varUndo) - 1; i >= p.scope.varMark; i-- {
			p.names[p.varUndo[i].name].varIn = p.varUndo[i].was
		}
		p.varUndo = p.varUndo[:p.scope.varMark]
	}
	p.scope = outer
}

func (p *parser) indexOfName(name string) int32 {
	index, ok := p.nameIndex[name]
	if !ok {
		if p.nameIndex == nil {
			p.nameIndex = map[string]int32{}
		}
		index = int32(len(p.names))
		p.nameIndex[name] = index
		p.names = append(p.names, nameRecord{})
	}
	return index
}

// isDeclared reports whether a scope that is still open declares name.
func (p *parser) isDeclared(name string) bool {
	index, ok := p.nameIndex[name]
	return ok && p.names[index].declaredWithin(1)
}

func (p *parser) declare(id *ast.Identifier, kind bindingKind) {
	p.checkWritable(id)
	if kind == bindLexical && id.Name == "let" {
		p.fail(id.Start, `"let" cannot be declared by let, const or using`)
	}
	index := p.indexOfName(id.Name)
	record, here := &p.names[index], p.scope.id
	if kind == bindVar {
		if record.block.barsVarIn >= p.scope.function {
			p.failRedeclared(id)
		}
		p.varUndo = append(p.varUndo, varUndo{index, record.varIn})
		record.varIn = here
		return
	}
	mayRepeat := kind == record.block.kind && (kind == bindSloppyFunction || kind == bindSloppyParameter)
	if record.varIn >= here || record.block.declaredIn == here && !mayRepeat {
		p.failRedeclared(id)
	}
	p.blockUndo = append(p.blockUndo, blockUndo{index, record.block})
	record.block.kind, record.block.declaredIn = kind, here
	if kind < bindParameter {
		record.block.barsVarIn = here
	}
}

func (p *parser) failRedeclared(id *ast.Identifier) {
	p.fail(id.Start, quote(id.Name)+" has already been declared")
}

func (p *parser) declarePattern(pattern ast.Pattern, kind bindingKind) {
	p.eachBoundName(pattern, func(id *ast.Identifier) { p.declare(id, kind) })
}

func (p *parser) declareFunction(fn *ast.Function) {
	switch {
	case p.scope.kind == functionScope || p.scope.kind == scriptScope:
		p.declare(fn.ID, bindVar)
	case fn.Async || fn.Generator || p.in(strictMode):
		p.declare(fn.ID, bindUnique)
	default:
		p.declare(fn.ID, bindSloppyFunction)
	}
}
