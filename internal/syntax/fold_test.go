package syntax

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith/ast"
)

// foldFirst makes src long enough to fold, and returns it with its first function.
func foldFirst(t *testing.T, src string) (string, *ast.Function) {
	t.Helper()
	src += strings.Repeat(" ", MinFoldedSource)
	program, err := ParseEval("", src, EvalContext{Fold: true}, nil)
	require.NoError(t, err)
	return src, functionsIn(program)[0]
}

func functionsIn(root ast.Node) (all []*ast.Function) {
	ast.Inspect(root, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.FunctionDeclaration:
			all = append(all, &n.Function)
		case *ast.FunctionExpression:
			all = append(all, &n.Function)
		case *ast.ArrowFunctionExpression:
			all = append(all, &n.Function)
		}
		return true
	})
	return all
}

// A name too few would be a wrong program, and a name too many a slower one.
func TestFoldListsTheFreeNames(t *testing.T) {
	for body, want := range map[string]string{
		`a.b = {c: d, e, [f]: p}`:                    "a d e f",
		`a; b; c; var a; let b; function c() {}`:     "",
		`{ let a; a } a; { var b } b`:                "a",
		`for (const a of b) a; try {} catch (e) {e}`: "b",
		`a => a + b; (c, d) => { c + d + e }`:        "b e",
		`a; a => a`:                                  "a",
		`function f(a = b) { var b; a + b + c }`:     "b c",
		`async; () => async(a); async b => b`:        "async a",
		`({a, b = c} = d); [\u0065] = 1`:             "a b c d e",
		`() => () => { this, arguments }`:            "this arguments",
		`(function () { this, new.target, a })`:      "a",
		`({m() { super.a, arguments }}); new.target`: "new.target",
		`class A { static { var a; b } m() { c } }`:  "b c",
	} {
		_, fn := foldFirst(t, "function outer(p) {"+body+"}")
		require.NotNil(t, FoldOf(fn), body)
		assert.ElementsMatch(t, strings.Fields(want), FoldOf(fn).Names, body)
	}
}

func TestSomeFunctionsStayWhole(t *testing.T) {
	for name, src := range map[string]string{
		"eval":              `function f() { () => { eval("") } }`,
		"eval as parameter": `function f(a = ev\u0061l("")) {}`,
		"fold as parameter": `function f(a = () => {}) {}`,
		"with":              `function f() { with (a) b }`,
		"inside with":       `with (a) (function () { b })`,
		"long":              `function f() {` + strings.Repeat("a;", maxFoldSize/2) + `}`,
		"around a long one": `function f() { function g() {` + strings.Repeat("a;", maxFoldSize/2) + `} }`,
		"deep":              `function f() {` + strings.Repeat("{", maxFoldNesting) + strings.Repeat("}", maxFoldNesting) + `}`,
	} {
		_, fn := foldFirst(t, src)
		assert.Nil(t, FoldOf(fn), name)
	}
	program, err := ParseEval("", `function f() { a }`, EvalContext{Fold: true}, nil)
	require.NoError(t, err)
	assert.Nil(t, FoldOf(functionsIn(program)[0]), "a short source")
}

func TestUnfoldLeavesInnerFunctionsFolded(t *testing.T) {
	long := strings.Repeat("a;", maxFoldSize/3)
	src, outer := foldFirst(t, `async function* f(p = 1) {
		yield await (() => {`+long+`}); ({[function () { "use strict" }]() { () => {`+long+`} }})
	}`)
	require.NotNil(t, FoldOf(outer), "what is folded within it does not count")
	inner, err := Unfold(FoldOf(outer), "", src, false, func(fn *ast.Function) (found []string, _ error) {
		assert.Equal(t, outer.Span, fn.Span)
		assert.Len(t, fn.Body.Body, 2)
		for _, inner := range functionsIn(&ast.FunctionExpression{Function: *fn})[1:] {
			found = append(found, fmt.Sprint(FoldOf(inner).Names, inner.Strict))
		}
		return found, nil
	})
	require.NoError(t, err)
	assert.Equal(t, []string{"[a] false", "[] true", "[a] false"}, inner)
}

func TestFoldingUsesNodesAgain(t *testing.T) {
	src := strings.Repeat(`function f() { var a = [b.c(1, "d"), {e: -f && g + 1}]; if (a) return h = 1 }`, 1000)
	p := new(parser)
	_, err := parseWith(p, "", src, nil, EvalContext{Fold: true}.program)
	require.NoError(t, err)
	for i, s := range p.slabs() {
		assert.LessOrEqual(t, s.count(), 2000, "slab %d has more than a name, a block or two statements for each function", i)
	}

	// The node that the parentheses marked is now the default value of a pattern.
	foldFirst(t, strings.Repeat(`function f() { [(a = 1), 2] } [b = 1] = c;`, 10))
}

// Each function passes its free names on, so nesting must not multiply them.
func TestFoldingStopsWhereNamesAreManyAndDeep(t *testing.T) {
	var names strings.Builder
	for i := range 5000 {
		fmt.Fprintf(&names, "a%d,", i)
	}
	src := strings.Repeat("()=>", 100) + "[" + names.String() + "]; function f() {}"
	p := new(parser)
	program, err := parseWith(p, "", src, nil, EvalContext{Fold: true}.program)
	require.NoError(t, err)
	assert.Less(t, p.passedOn, 2*len(src))
	assert.Nil(t, FoldOf(functionsIn(program)[100]))
}
