// Package parser turns ECMAScript source into an [ast] tree.
//
// It accepts the current language, with the web's legacy syntax (Annex B) where
// the standard allows it, and reports every early error. Source must be UTF-8.
// The name given with it appears only in errors.
//
// Parsing takes linear time and is safe on hostile input. These are errors:
// more than 64 MiB of source, 1,000 levels of nesting, 12,000 links in a chain
// such as a+b+c or a.b.c, 65,535 arguments or parameters, or 300,000 digits in
// a BigInt.
package parser

import (
	"errors"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/syntax"
)

// Error is the first fault in a source text. The functions of this package
// return errors of type *Error only.
type Error struct {
	ast.Position
	Message string
}

// Error returns one line, such as: rule.js:1:5: SyntaxError: expected an expression, found ")".
func (e *Error) Error() string {
	return (&syntax.Error{Position: e.Position, Message: e.Message}).Error()
}

// ParseScript parses a script.
func ParseScript(name, src string) (*ast.Program, error) {
	return parse(name, src, syntax.ParseScript)
}

// ParseModule parses a module.
func ParseModule(name, src string) (*ast.Program, error) {
	return parse(name, src, syntax.ParseModule)
}

// ParseExpr parses one expression in strict mode, so {a: 1} is an object.
// Comments, line breaks and a final semicolon are allowed.
func ParseExpr(name, src string) (ast.Expression, error) {
	return parse(name, src, syntax.ParseExpr)
}

func parse[T ast.Node](name, src string, goal func(name, src string, hook syntax.Hook) (T, error)) (tree T, err error) {
	if err = syntax.CheckUTF8(name, src); err == nil {
		tree, err = goal(name, src, nil)
	}
	if fault, ok := errors.AsType[*syntax.Error](err); ok {
		err = &Error{Position: fault.Position, Message: fault.Message}
	}
	return tree, err
}
