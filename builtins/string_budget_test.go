package builtins_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
)

func textSteps(t *testing.T, rt *pith.Runtime, size int, operation string) float64 {
	t.Helper()
	_, err := rt.Eval(fmt.Sprintf(`var s = "ab é,".repeat(%d), a = "a".repeat(s.length)`, size))
	require.NoError(t, err)
	_, err = rt.Eval(operation)
	require.NoError(t, err, operation)
	return float64(rt.Usage().Steps)
}

func TestTextStepsAreLinearAndRepeatable(t *testing.T) {
	for _, operation := range []string{
		`s.replace(/\w/g, "$&$&")`, `a.replace(/(a)/g, (m) => m)`, `a.replaceAll("a", "bb")`, `s.split(/,/)`,
		`a.match(/a/g)`, `[...s.matchAll(/b/g)]`, `RegExp("^(?:a|ab)*$").test(a)`, `a.search(/a+\d/)`,
		`a.indexOf("b")`, `s.lastIndexOf("x")`, `s.toUpperCase()`, `a.toUpperCase()`, `s.normalize("NFD")`,
		`s.localeCompare(s + "x")`, `s.isWellFormed()`, `encodeURI(s)`, `RegExp.escape(s)`,
		`"\u0301\u0323".repeat(s.length).normalize()`,
	} {
		rt := pith.New()
		small, large := textSteps(t, rt, 2000, operation), textSteps(t, rt, 20_000, operation)
		assert.InDelta(t, 10, large/small, 4, operation)
		assert.InDelta(t, small, textSteps(t, rt, 2000, operation), 0, operation)
	}
}

func TestTextWorkEndsAtTheLimits(t *testing.T) {
	for _, script := range []string{
		`/(a+)+\d/.test(a)`,
		`/(?:a?){2000000000}/.test("")`,
		`a.indexOf(a.slice(5e5) + "b")`,
		`a.lastIndexOf(a.slice(5e5) + "é")`,
		`a.replace(/a/g, "$'")`,
		`a.replace(/(b)?/g, "$1".repeat(1e5))`,
		`a.split(RegExp("()".repeat(1e4)))`,
		`a.match(Object.assign(/a/g, {exec: () => ["a"]}))`,
		`a.repeat(400)`,
		`"\u0301\u0323".repeat(1e5).normalize()`,
		`"\ufdfa".repeat(1e5).normalize("NFKD")`,
		`String.raw({raw: {length: 2 ** 53, 0: ""}})`,
		`for (let i = 0; ; i++) RegExp("[\\p{L}--a]".repeat(100) + i, "v")`,
	} {
		rt := pith.New(pith.WithStepLimit(500_000), pith.WithMemoryLimit(16<<20))
		_, err := rt.Eval(`var a = "a".repeat(1e6);` + script)
		assert.ErrorContains(t, err, "limit exceeded", script)
		v, err := rt.Eval(`/b+/.exec("abbc")[0]`)
		require.NoError(t, err, script)
		assert.Equal(t, "bb", v.String())
	}
}
