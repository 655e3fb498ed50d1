package main

import (
	"errors"
	"strings"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/syntax"
)

// input is what was typed at the REPL, made ready to run.
type input struct {
	source string
	// A script cannot hold await or import, so input that does is a module. It
	// exports what it declares, and its last expression as the default.
	isModule bool
	names    []string // what it declares
}

// parseInput reports whether text is complete, or more lines could mend it.
// Complete input may still have a syntax error, which running it reports.
func parseInput(text string) (in input, complete bool) {
	if strings.HasPrefix(strings.TrimSpace(text), "{") {
		// At a prompt, {a: 1} is meant as an object and not as a block.
		e, err := syntax.ParseExpr("", text, nil)
		if isIncomplete(err) {
			return in, false
		}
		if err == nil {
			return input{source: "(" + text[:e.Bounds().End] + ")"}, true
		}
	}
	script, scriptErr := syntax.ParseScript("", text, nil)
	module, moduleErr := syntax.ParseModule("", text, nil)
	// A script reads await (x) as a call, and await [x] as an index.
	if scriptErr == nil && (moduleErr != nil || !usesAwaitAsName(script)) {
		return input{source: text, names: declaredNames(script)}, true
	}
	if moduleErr == nil {
		return moduleInput(text, module), true
	}
	in = input{source: strings.TrimSuffix(text, "\n"), isModule: offsetOf(moduleErr) > offsetOf(scriptErr)}
	return in, !isIncomplete(scriptErr) && !isIncomplete(moduleErr)
}

func isIncomplete(err error) bool {
	fault, ok := errors.AsType[*syntax.Error](err)
	return ok && fault.Incomplete
}

func offsetOf(err error) int {
	if fault, ok := errors.AsType[*syntax.Error](err); ok {
		return fault.Offset
	}
	return 0
}

func usesAwaitAsName(script *ast.Program) (found bool) {
	ast.Inspect(script, func(node ast.Node) bool {
		id, ok := node.(*ast.Identifier)
		found = found || ok && id.Name == "await"
		return !found
	})
	return found
}

func moduleInput(text string, module *ast.Program) input {
	if n := len(module.Body); n > 0 {
		if last, ok := module.Body[n-1].(*ast.ExpressionStatement); ok {
			// On lines of their own, so that an error shows the expression as it was typed.
			expression := strings.TrimSuffix(text[last.Start:last.End], ";")
			text = text[:last.Start] + ";export default (\n" + expression + "\n)"
		}
	}
	names := declaredNames(module)
	return input{source: text + "\n;export {" + strings.Join(names, ", ") + "}", isModule: true, names: names}
}

// declaredNames returns what a program's top-level statements declare or import.
func declaredNames(program *ast.Program) (names []string) {
	var visit func(node ast.Node) bool
	only := func(child ast.Node) bool {
		ast.Inspect(child, visit)
		return false
	}
	visit = func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.Identifier:
			names = append(names, node.Name)
		case *ast.FunctionDeclaration:
			return only(node.ID)
		case *ast.ClassDeclaration:
			return only(node.ID)
		case *ast.VariableDeclarator:
			return only(node.ID)
		case *ast.AssignmentPattern:
			return only(node.Left)
		case *ast.AssignmentProperty:
			return only(node.Value)
		case *ast.ImportSpecifier:
			return only(node.Local)
		case *ast.Program, *ast.VariableDeclaration, *ast.ObjectPattern, *ast.ArrayPattern, *ast.RestElement,
			*ast.ImportDeclaration, *ast.ImportDefaultSpecifier, *ast.ImportNamespaceSpecifier:
			return true
		}
		return false
	}
	ast.Inspect(program, visit)
	return names
}
