package commonjs

import (
	"slices"
	"strings"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/syntax"
)

// Variables are those that a CommonJS module is given, in the order of its function's parameters.
var Variables = []string{"exports", "require", "module", "__filename", "__dirname"}

// IsNeeded reports whether src is a script that can work only as CommonJS: it uses one
// of the Variables that it does not declare, and does not first ask whether they exist.
func IsNeeded(name, src string, hook syntax.Hook) bool {
	if !slices.ContainsFunc(Variables, func(v string) bool { return strings.Contains(src, v) }) {
		return false
	}
	if strings.HasPrefix(src, "#!") {
		src = "//" + src
	}
	program, err := syntax.ParseEval(name, "(function(){"+src+"\n})", syntax.EvalContext{TypeScript: true}, hook)
	if err != nil {
		return false
	}
	used, declared, tested := map[string]bool{}, map[string]bool{}, map[string]bool{}
	note := func(set map[string]bool, node ast.Node) {
		if id, ok := node.(*ast.Identifier); ok && id != nil && slices.Contains(Variables, id.Name) {
			set[id.Name] = true
		}
	}
	declare := func(fn *ast.Function) {
		note(declared, fn.ID)
		for _, param := range fn.Params {
			note(declared, param)
		}
	}
	ast.Inspect(program, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.CallExpression:
			note(used, n.Callee)
		case *ast.MemberExpression:
			note(used, n.Object)
		case *ast.Identifier:
			if strings.HasPrefix(n.Name, "__") {
				note(used, n)
			}
		case *ast.UnaryExpression:
			if n.Operator == ast.Typeof {
				note(tested, n.Argument)
			}
		case *ast.VariableDeclarator:
			note(declared, n.ID)
		case *ast.FunctionDeclaration:
			declare(&n.Function)
		case *ast.FunctionExpression:
			declare(&n.Function)
		case *ast.ArrowFunctionExpression:
			declare(&n.Function)
		}
		return true
	})
	return len(tested) == 0 && slices.ContainsFunc(Variables, func(v string) bool { return used[v] && !declared[v] })
}
