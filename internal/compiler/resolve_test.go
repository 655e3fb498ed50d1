package compiler

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith/ast"
	bc "github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/syntax"
)

// resolved runs the resolver alone on a script, and returns its scopes and functions in source order.
func resolved(t *testing.T, src string) (scopes []*scope, functions []*funcInfo) {
	program, err := syntax.ParseScript("", src, nil)
	require.NoError(t, err, src)
	u := newUnit(&bc.Source{Text: src}, nil)
	top := u.topFunction(funcInfo{kind: funcProgram, strict: program.Strict}, scopeGlobal, nil)
	r := u.newResolver(top)
	r.statements(program.Body, 0)
	r.finish()

	scopes = append(scopes, top.scope)
	addFunction := func(n *ast.Function) {
		fn := u.functions[n]
		functions, scopes = append(functions, fn), append(scopes, fn.scope, fn.body)
	}
	ast.Inspect(program, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.FunctionDeclaration:
			addFunction(&n.Function)
		case *ast.FunctionExpression:
			addFunction(&n.Function)
		case *ast.ArrowFunctionExpression:
			addFunction(&n.Function)
		}
		if s := u.scopes[node]; s != nil {
			scopes = append(scopes, s)
		}
		return true
	})
	return slices.Compact(scopes), functions
}

func placeOf(b *binding) string {
	place := "register"
	if b.global {
		return "global"
	} else if b.inRecord() {
		place = "record"
	}
	if b.early {
		place += " early"
	}
	return place
}

func TestResolverPlacesVariables(t *testing.T) {
	// Each is the body of function (p) { … }. A variable is early if its own function may use it before it is set.
	for body, want := range map[string]string{
		`let a = p; return a`:                         "p register, a register",
		`let a, b; return () => a`:                    "p register, a record, b register",
		`let a; return () => () => p`:                 "p record, a register",
		`let a; return a => a`:                        "p register, a register, a register",
		`let a; { let a; () => a }`:                   "p register, a register, a record",
		`a; let a`:                                    "p register, a register early",
		`let a = a`:                                   "p register, a register early",
		`let [a, b = c, c] = p`:                       "p register, a register, b register, c register early",
		`var a = 1; return a`:                         "p register, a register",
		`if (p) { var a = 1 } return a`:               "p register, a register early",
		`for (;;) { a; var a = 1 }`:                   "p register, a register early",
		`switch (p) { case 0: let a; case 1: a }`:     "p register, a register early",
		`for (const a of a);`:                         "p register, a register early",
		`for (let i = 0; ; i++) p(() => i)`:           "p register, i record",
		`try {} catch (e) { e }`:                      "p register, e register",
		`return f; function f() {}`:                   "p register, f register",
		`function f() { f() }`:                        "p register, f record",
		`{ function f() {} } return f`:                "p register, f register early, f register",
		`"use strict"; { function f() {} } return f`:  "p register, f register",
		`let f; { function f() {} }`:                  "p register, f register, f register",
		`return function self() { return self }`:      "p register, self register",
		`return function (a = b, b) { var a }`:        "p register, a register, b register early, a register",
		`let a; { let b; eval("") } { let c }`:        "p record, a record, arguments record, b record, c register",
		`let a; with (p) a`:                           "p register, a register",
		`let a = 1; with (p) { var b = a } return b`:  "p register, a register, b register early",
		`let a; return {m() { return a }}`:            "p register, a record",
		`let a, b; return class { x = a; [b]() {} }`:  "p register, a record, b register",
		`let a; return typeof undeclared + p.a + p.b`: "p register, a register",
	} {
		scopes, _ := resolved(t, "(function (p) {"+body+"})")
		var got []string
		for _, s := range scopes {
			for _, b := range s.bindings {
				if b.kind != bindHidden {
					got = append(got, b.name+" "+placeOf(b))
				}
			}
		}
		assert.Equal(t, want, strings.Join(got, ", "), body)
	}
}

func TestResolverLeavesTheTopLevelGlobal(t *testing.T) {
	scopes, _ := resolved(t, `var a; let b; function c() { a, b } { let d }`)
	var got []string
	for _, s := range scopes {
		for _, b := range s.bindings {
			got = append(got, b.name+" "+placeOf(b))
		}
	}
	assert.ElementsMatch(t, []string{"a global", "b global", "c global", "d register"}, got)
}

func TestResolverFindsWhatAFunctionNeeds(t *testing.T) {
	for body, want := range map[string]string{
		`return 1`:                                 "",
		`return this`:                              "this register",
		`return () => this`:                        "this record",
		`return function () { this, arguments }`:   "",
		`return () => new.target`:                  "new.target record",
		`return arguments.length + arguments[0]`:   "arguments read",
		`return f.apply(this, arguments)`:          "this register, arguments applied",
		`return f.call(this, arguments)`:           "this register, arguments escape",
		`arguments[0] = 1`:                         "arguments escape",
		`arguments[0]()`:                           "arguments escape",
		`delete arguments[0]`:                      "arguments escape",
		`let arguments = []; return arguments + 1`: "",
		`eval("")`:                                 "this record, new.target record, arguments escape",
	} {
		_, functions := resolved(t, "(function () {"+body+"})")
		fn := functions[0]
		var got []string
		for i, b := range []*binding{fn.this, fn.newTarget} {
			if b != nil {
				got = append(got, fmt.Sprint([]string{"this ", "new.target "}[i], placeOf(b)))
			}
		}
		switch {
		case fn.arguments == nil:
		case fn.argumentsEscape:
			got = append(got, "arguments escape")
		case fn.argumentsApplied:
			got = append(got, "arguments applied")
		default:
			got = append(got, "arguments read")
		}
		assert.Equal(t, want, strings.Join(got, ", "), body)
	}
}
