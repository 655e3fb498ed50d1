package syntax

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith/ast"
)

func depth(n ast.Node) int {
	deepest := 0
	for _, child := range children(n) {
		deepest = max(deepest, depth(child))
	}
	return deepest + 1
}

func TestNesting(t *testing.T) {
	for _, form := range [][3]string{
		{"(", "a", ")"}, {"[", "", "]"}, {"{", "", "}"}, {"!", "a", ""}, {"a=", "a", ""}, {"a**", "a", ""},
		{"a=>", "a", ""}, {"new ", "a", ""}, {"`${", "a", "}`"}, {"a?a:", "a", ""}, {"if(a)", ";", ""},
		{"(a=", "a", ")=>a"}, {"async(", "", ")"}, {"function f(){", "", "}"}, {"(function(a=", "a", "){})"},
		{"(class extends ", "a", "{})"}, {"(class{static{", "", "}})"}, {"(function(){'a',", "a", "})"},
		{"a,{m(){'a',", "a", "}}?.a?a:a"},
	} {
		nest := func(n int) string { return strings.Repeat(form[0], n) + form[1] + strings.Repeat(form[2], n) }
		_, err := ParseScript("", nest(MaxNesting/5), nil)
		assert.NoError(t, err, form)
		_, err = ParseScript("", nest(100*MaxNesting), nil)
		assert.ErrorContains(t, err, "nested more deeply", form)
	}
	_, err := ParseScript("", "var "+strings.Repeat("[{a:", MaxNesting), nil)
	assert.ErrorContains(t, err, "nested more deeply")
}

func TestChains(t *testing.T) {
	for _, form := range [][2]string{{"a", "+a.b.c"}, {"a", "||a"}, {"a", ".b"}, {"a", "?.[b]"}, {"a", "()"}, {"a", "``"}, {"if(a);", "else if(a.b);"}} {
		chain := func(n int) string { return form[0] + strings.Repeat(form[1], n) + "\n" }
		program, err := ParseScript("", chain(10000)+";"+chain(10000), nil)
		require.NoError(t, err, form)
		assert.InDelta(t, 10000, depth(program), 10, form)
		_, err = ParseScript("", chain(MaxChain+1), nil)
		assert.ErrorContains(t, err, "longer than the limit", form)
	}
	links := strings.Repeat(".b", MaxChain/2+1)
	_, err := ParseScript("", "(function(){ a"+links+" })"+links, nil)
	assert.ErrorContains(t, err, "longer than the limit", "chains on one path add up")
}

func TestSizeLimits(t *testing.T) {
	for limit, form := range map[string]func(extra int) string{
		"more arguments":  func(extra int) string { return "f(" + strings.Repeat("a,", MaxArguments+extra) + ")" },
		"more parameters": func(extra int) string { return "function f(" + strings.Repeat("a,", MaxArguments+extra) + "){}" },
		"more digits":     func(extra int) string { return "0x" + strings.Repeat("f", MaxBigIntDigits+extra) + "n" },
		"64 MiB":          func(extra int) string { return strings.Repeat(" ", MaxSourceSize+extra) },
	} {
		_, err := ParseScript("", form(0), nil)
		assert.NoError(t, err, limit)
		_, err = ParseScript("", form(1), nil)
		assert.ErrorContains(t, err, limit)
	}
}

func TestHook(t *testing.T) {
	src := strings.Repeat("a = b + 1;", 10000)
	calls, total := 0, 0
	_, err := ParseScript("", src, func(bytes int) error { calls++; total += bytes; return nil })
	require.NoError(t, err)
	assert.Greater(t, calls, 10)
	assert.InEpsilon(t, 60000*bytesPerToken, total, 0.01)

	stop := errors.New("stop")
	program, err := ParseScript("", src+"(", func(int) error { return stop })
	assert.Same(t, stop, err)
	assert.Nil(t, program)
}

const sample = `function price(order, {rate = 0.2, ...options}) {
	// Lines without a quantity are free.
	let total = 0;
	for (const line of order.lines) {
		if (line.quantity > 0 && !options.skip?.includes(line.id)) total += line.quantity * line.price;
		else console.log("skipped\t" + line.id, /^\d+$/.test(line.id));
	}
	return {total: total * (1 + rate), labels: order.lines.map((line, i) => ` + "`${i}: ${line.name}`" + `)};
}
`

func FuzzParse(f *testing.F) {
	for _, seed := range []string{
		sample, "class A extends B { static #a = 1n; async *[b]() { yield await super.c } static {} }",
		"import a, * as b from 'm' with {c: 'd'}; export default async (e, [f]) => {}; export {a as 'g'}",
		"a: for (var b in c) switch (0x1_f) { case '\\u{1}\\01': continue a; default: try {} catch {} }", "t`\\u\r\n${é}`",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, src string) {
		check := func(src string, tree ast.Node, err error) {
			if err != nil {
				var fault *Error
				require.ErrorAs(t, err, &fault)
				require.True(t, 0 <= fault.Offset && fault.Offset <= len(src), err)
				return
			}
			ast.Inspect(tree, func(n ast.Node) bool {
				outer := n.Bounds()
				for _, child := range children(n) {
					inner := child.Bounds()
					require.True(t, outer.Start <= inner.Start && inner.Start <= inner.End && inner.End <= outer.End, "%T in %T", child, n)
				}
				return true
			})
		}
		program, err := ParseScript("", src, nil)
		check(src, program, err)
		program, err = ParseModule("", src, nil)
		check(src, program, err)
		expr, err := ParseExpr("", src, nil)
		check(src, expr, err)
		text, program, err := ParseFunction("", AsyncGeneratorFunction, "", src, nil)
		check(text, program, err)
	})
}

func BenchmarkParseScript(b *testing.B) {
	var src strings.Builder
	for i := range 1000 {
		src.WriteString(strings.Replace(sample, "price", fmt.Sprint("price", i), 1))
	}
	b.SetBytes(int64(src.Len()))
	b.ReportAllocs()
	for b.Loop() {
		_, err := ParseScript("", src.String(), nil)
		require.NoError(b, err)
	}
}
