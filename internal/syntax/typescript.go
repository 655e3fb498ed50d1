package syntax

import (
	"path"
	"strings"

	"github.com/pith/pith/ast"
)

// TypeScript is parsed to the tree of the JavaScript that it means. Types are
// skipped, and leave no node. Enums, namespaces and parameter properties become
// ordinary nodes, with the positions of the text that they stand for. The rest of
// the parser comes to the typescript files only after it has seen that p.ts is set.

// IsTypeScript reports whether a source of that name is TypeScript.
func IsTypeScript(name string) bool {
	if n := len(name); n < len(".ts") || name[n-1]|0x20 != 's' || name[n-2]|0x20 != 't' {
		return false
	}
	return hasExtension(name, ".ts", ".mts", ".cts")
}

func hasExtension(name string, extensions ...string) bool {
	for _, extension := range extensions {
		if strings.EqualFold(path.Ext(name), extension) {
			return true
		}
	}
	return false
}

// typeScript is the state of a parse of TypeScript.
type typeScript struct {
	// speculating makes a fault a mismatch: see attempt.
	speculating bool
	// closers has the offset of the ">" for each "<" that was tried as the start of
	// type arguments, or 0 if it starts none.
	closers map[int]int
	// bodyEnds has the place after each arrow function that was probed, by its "=>".
	bodyEnds map[int]cursor
	probing  bool
	// assertion is the end of the "<" of the latest <T>x, which may be meant as JSX.
	assertion int

	cuts Cuts
	// properties are the parameter properties of the constructor parsed last.
	properties []*ast.Identifier
	// erased has the names of the top level that have no variable: true for a type,
	// and false for a value that is declared to exist elsewhere.
	erased map[string]bool

	spaces map[spaceKey]*space
	// namespace is the one whose body is open, and namespaceScope that body's scope.
	namespace      *space
	namespaceScope int32
	hoisted        []ast.Statement
	aliases        []*ast.VariableDeclaration // that go unless they are used
}

// detectTypeScript turns TypeScript on, if the source's name asks for it.
func (p *parser) detectTypeScript() {
	if IsTypeScript(p.name) {
		p.ts = &typeScript{
			closers: map[int]int{}, bodyEnds: map[int]cursor{}, erased: map[string]bool{}, spaces: map[spaceKey]*space{},
		}
	}
}

// finishTypeScript settles what depends on the whole of a script or a module.
func (p *parser) finishTypeScript(body []ast.Statement) []ast.Statement {
	body = append(p.ts.hoisted, body...)
	if p.isModule {
		p.declareImports(body)
		p.dropTypeExports(body)
	}
	p.dropUnusedAliases(body)
	return append(body, &Erasure{Cuts: p.ts.cuts})
}

// mismatch is the panic that ends an attempt.
type mismatch struct{}

// attempt runs skip, which must make no node and declare nothing. If that fails or
// returns false, the parser is put back. Limits and the hook still end the parse.
func (p *parser) attempt(skip func() bool) (ok bool) {
	saved, nesting, chain, was := p.cursor, p.nesting, p.chain, p.ts.speculating
	defer func() {
		if r := recover(); r != nil && r != (mismatch{}) {
			panic(r)
		}
		if p.ts.speculating = was; !ok {
			p.cursor, p.nesting, p.chain = saved, nesting, chain
		}
	}()
	p.ts.speculating = true
	return skip()
}

// lookAhead is an attempt that always puts the parser back.
func (p *parser) lookAhead(skip func() bool) bool {
	saved := p.cursor
	ok := p.attempt(skip)
	p.cursor = saved
	return ok
}

// abandonAttempt comes before the making of an error, whose position takes a scan of the source.
func (p *parser) abandonAttempt() {
	if p.ts != nil && p.ts.speculating {
		panic(mismatch{})
	}
}
