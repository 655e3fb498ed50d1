// Package compiler turns source into bytecode.
//
// It makes two passes over the syntax tree. The resolver builds the scopes and
// learns of each variable whether a closure captures it and whether it may be
// read too early. The generator then gives variables and temporaries their
// registers, stack-wise, as it emits instructions. The parser has reported
// every early error, so little can fail here but a limit.
package compiler

import (
	"github.com/pith/pith/ast"
	bc "github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/syntax"
)

// unit is one source text being compiled.
type unit struct {
	source *bc.Source
	hook   func(bytes int) error

	scopes    map[ast.Node]*scope
	functions map[ast.Node]*funcInfo
	classes   map[*ast.Class]*classInfo
	// promoted has the functions in blocks that also set a var (Annex B.3.2).
	promoted map[*ast.FunctionDeclaration]bool
}

func newUnit(source *bc.Source, hook func(int) error) *unit {
	return &unit{source: source, hook: hook, scopes: map[ast.Node]*scope{}, functions: map[ast.Node]*funcInfo{}}
}

// failure carries an error out of the recursive passes.
type failure struct{ err error }

func catchFailure(err *error) {
	switch p := recover().(type) {
	case nil:
	case failure:
		*err = p.err
	default:
		panic(p)
	}
}

func (u *unit) fail(offset int, message string) {
	position := ast.PositionAt(u.source.Name, u.source.Text, offset)
	panic(failure{&syntax.Error{Position: position, Message: message, Offset: offset}})
}

func (u *unit) charge(bytes int) {
	if u.hook != nil {
		if err := u.hook(bytes); err != nil {
			panic(failure{err})
		}
	}
}

// Script compiles a script. hook, which may be nil, hears of memory as it is
// allocated, and its error stops the work; any other error is a *syntax.Error.
func Script(name, src string, hook func(bytes int) error) (*bc.Function, error) {
	program, err := syntax.ParseScript(name, src, hook)
	if err != nil {
		return nil, err
	}
	return newUnit(&bc.Source{Name: name, Text: src}, hook).program(program, scopeGlobal, nil)
}

// Dynamic compiles the source that script makes at run time.
type Dynamic struct{}

const dynamicName = "<eval>"

// Eval compiles eval code; site is nil unless the eval is direct.
func (Dynamic) Eval(src string, site *bc.EvalSite, hook func(bytes int) error) (*bc.Function, error) {
	var caller *evalSite
	var context syntax.EvalContext
	if site != nil {
		caller = site.Scope.(*evalSite)
		context = caller.context()
	}
	program, err := syntax.ParseEval(dynamicName, src, context, hook)
	if err != nil {
		return nil, err
	}
	return newUnit(&bc.Source{Name: dynamicName, Text: src}, hook).program(program, scopeEval, caller)
}

var dynamicKinds = map[bc.Kind]syntax.FunctionKind{
	bc.Ordinary: syntax.NormalFunction, bc.Generator: syntax.GeneratorFunction,
	bc.Async: syntax.AsyncFunction, bc.AsyncGenerator: syntax.AsyncGeneratorFunction,
}

// Function compiles a script whose result is a new function.
func (Dynamic) Function(kind bc.Kind, params, body string, hook func(bytes int) error) (*bc.Function, error) {
	src, program, err := syntax.ParseFunction(dynamicName, dynamicKinds[kind], params, body, hook)
	if err != nil {
		return nil, err
	}
	script, err := newUnit(&bc.Source{Name: dynamicName, Text: src}, hook).program(program, scopeGlobal, nil)
	if err != nil {
		return nil, err
	}
	script.Functions[0].Name = "anonymous"
	return script, nil
}
