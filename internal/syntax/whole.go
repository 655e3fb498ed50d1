package syntax

import "github.com/pith/pith/ast"

// ParseWholeModule is [ParseFoldedModule] without the folding.
func ParseWholeModule(name, src string) (*ast.Program, error) {
	return parse(name, src, nil, func(p *parser) *ast.Program {
		p.detectTypeScript()
		return p.module()
	})
}
