package syntax

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// nestings are the forms whose parts are read more than once: a start, what repeats
// before and after the middle, and an end.
var nestings = [][5]string{
	{"f<", "A<", "B", ">", ">(a)"},
	{"", "a<", "a", "", ""},
	{"", "a<(", "a", ")", ""},
	{"", "a<[", "a+1", "]", ""},
	{"", "a<{b:", "a+1", "}", ""},
	{"[", "a<b,", "a", "", "]"},
	{"", "a<`${", "a+1", "}`", ""},
	{"", "a<[", "a", "]>a", ""},
	{"", "(a=", "a", "):T=>a", ""},
	{"", "<T>(a:T=", "a", ")=>a", ""},
	{"", "<T>(", "a", ")", ""},
	{"", "async<T>(", "a", ")", ""},
	{"", "a?(b):c=>", "a", ":d", ""},
	{"", "a?(b):c=>", "a", "", ""},
	{"", "a?(b):c=>{", "a", "}:d", ""},
	{"", "a?(b=", "a", "):c=>d:e", ""},
	{"type A=", "([", "a", "])", ""},
	{"type A=", "({a:", "a", "})", ""},
	{"type A=", "(a:", "a", ")=>a", ""},
	{"type A=", "(infer b extends ", "a", "?1:2)", ""},
	{"", "namespace a{", "a", "}", ""},
	{"namespace ", "a.", "a", "", "{a}"},
	{"declare module a", "{", "", "}", ""},
}

func nest(form [5]string, n int) string {
	return form[0] + strings.Repeat(form[1], n) + form[2] + strings.Repeat(form[3], n) + form[4]
}

// The hook hears of every token that is read, however often.
func TestTypeScriptTakesLinearTime(t *testing.T) {
	for _, form := range nestings {
		work := func(n int) (total int) {
			_, err := ParseFoldedModule("a.ts", nest(form, n), func(bytes int) error { total += bytes; return nil })
			require.NoError(t, err, form)
			return total
		}
		assert.Less(t, work(200), 11*work(20), form)
	}
}

func TestTypeScriptNesting(t *testing.T) {
	for _, form := range append(nestings, [5]string{"", "<T>", "a"}, [5]string{"type A=(", "[", "a"}) {
		_, err := ParseFoldedModule("a.ts", nest(form, 20*MaxNesting), nil)
		assert.ErrorContains(t, err, "nested more deeply", form)
	}
}

func TestTheHookEndsAnAttempt(t *testing.T) {
	stop, long := errors.New("stop"), strings.Repeat("a|", 100_000)
	for _, src := range []string{"f<" + long + "a>()", "a?(b):c=>[" + strings.Repeat("a,", 100_000) + "]:d"} {
		calls := 0
		_, err := ParseFoldedModule("a.ts", src, func(int) error { calls++; return stop })
		assert.Same(t, stop, err)
		assert.Equal(t, 1, calls)
	}
}

// BenchmarkParseLanguages reads the same JavaScript under both names, as the compiler does.
func BenchmarkParseLanguages(b *testing.B) {
	var src strings.Builder
	for i := range 1000 {
		src.WriteString(strings.Replace(sample, "price", fmt.Sprint("price", i), 1))
	}
	for _, name := range []string{"a.js", "a.ts"} {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(src.Len()))
			b.ReportAllocs()
			for b.Loop() {
				_, err := ParseFoldedModule(name, src.String(), nil)
				require.NoError(b, err)
			}
		})
	}
}
