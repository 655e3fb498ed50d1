package parser_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/parser"
)

func ExampleParseExpr() {
	src := "total > 100 &&\n  isMember(customer)"
	expr, err := parser.ParseExpr("rule.js", src)
	if err != nil {
		fmt.Println(err)
		return
	}
	ast.Inspect(expr, func(n ast.Node) bool {
		if id, ok := n.(*ast.Identifier); ok {
			fmt.Println(ast.PositionAt("rule.js", src, id.Start), id.Name)
		}
		return true
	})
	// Output:
	// rule.js:1:1 total
	// rule.js:2:3 isMember
	// rule.js:2:12 customer
}

func TestGoals(t *testing.T) {
	script, err := parser.ParseScript("", "with (a);")
	require.NoError(t, err)
	assert.False(t, script.Strict || script.Module)

	module, err := parser.ParseModule("", "export let a")
	require.NoError(t, err)
	assert.True(t, module.Strict && module.Module)

	expr, err := parser.ParseExpr("", "\uFEFF/* a */ {a: 1}; // b")
	require.NoError(t, err)
	assert.IsType(t, &ast.ObjectExpression{}, expr)
}

func TestErrors(t *testing.T) {
	for src, want := range map[string]string{
		"":               "f.js:1:1: SyntaxError: expected an expression, found the end of the input",
		"a; b":           `f.js:1:4: SyntaxError: expected the end of the expression, found "b"`,
		"010":            "strict mode",
		"\n'caf\xE9 au'": "f.js:2:5: SyntaxError: invalid UTF-8 (byte 0xE9): the source may be in Latin-1",
		"'\xED\xA0\x80'": `write that as \uD800`,
		"'\xE2\x82":      "cut short",
		"\xFF\xFEa\x00":  "UTF-16",
		"a\x00b\x00":     "UTF-16",
	} {
		expr, err := parser.ParseExpr("f.js", src)
		assert.IsType(t, &parser.Error{}, err, src)
		assert.ErrorContains(t, err, want, src)
		assert.Nil(t, expr)
	}
}
