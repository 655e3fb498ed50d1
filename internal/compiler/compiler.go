// Package compiler turns source into bytecode.
//
// It makes two passes over the syntax tree. The resolver builds the scopes and
// learns of each variable whether a closure captures it and whether it may be
// read too early. The generator then gives variables and temporaries their
// registers, stack-wise, as it emits instructions. The parser has reported
// every early error, so little can fail here but a limit.
//
// In a long script or module, most functions are deferred to their first call
// (deferred.go). The tree is only lent: neither compiled code nor the scopes that
// are kept for later may point into it.
package compiler

import (
	"github.com/pith/pith/ast"
	bc "github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/syntax"
)

// Script compiles a script into out, which is empty but whose tables may have
// capacity, and returns that. hook, which may be nil, hears of memory as it is
// allocated, and its error stops the work; any other error is a *syntax.Error.
func Script(out *bc.Function, name, src string, hook func(bytes int) error) (*bc.Function, error) {
	return syntax.Lend(name, src, syntax.EvalContext{Fold: true, TypeScript: true}, hook, func(program *ast.Program) (*bc.Function, error) {
		u := newUnit(&bc.Source{Name: name, Text: src}, hook)
		u.noteTypes(program)
		return u.program(out, program, scopeGlobal, nil)
	})
}

// Dynamic compiles the source that script makes at run time.
type Dynamic struct {
	// Debug asks for debug variants.
	Debug bool
}

const dynamicName = "<eval>"

// Eval compiles eval code; site is nil unless the eval is direct.
func (d Dynamic) Eval(src string, site *bc.EvalSite, hook func(bytes int) error) (*bc.Function, error) {
	var caller *evalSite
	var context syntax.EvalContext
	source := &bc.Source{Name: dynamicName, Text: src, Dynamic: true}
	if site != nil {
		caller = site.Scope.(*evalSite)
		context, source.Outer = caller.context(), caller.source
	}
	return syntax.Lend(dynamicName, src, context, hook, func(program *ast.Program) (*bc.Function, error) {
		return d.newUnit(source, hook).program(new(bc.Function), program, scopeEval, caller)
	})
}

var dynamicKinds = map[bc.Kind]syntax.FunctionKind{
	bc.Ordinary: syntax.NormalFunction, bc.Generator: syntax.GeneratorFunction,
	bc.Async: syntax.AsyncFunction, bc.AsyncGenerator: syntax.AsyncGeneratorFunction,
}

// Function compiles a script whose result is a new function.
func (d Dynamic) Function(kind bc.Kind, params, body string, hook func(bytes int) error) (*bc.Function, error) {
	src, program, err := syntax.ParseFunction(dynamicName, dynamicKinds[kind], params, body, hook)
	if err != nil {
		return nil, err
	}
	source := &bc.Source{Name: dynamicName, Text: src, Dynamic: true}
	script, err := d.newUnit(source, hook).program(new(bc.Function), program, scopeGlobal, nil)
	if err != nil {
		return nil, err
	}
	script.Functions[0].Name = "anonymous"
	return script, nil
}
