package regexp

import (
	goregexp "regexp"
	"strings"
	"testing"

	"github.com/pith/pith/internal/lib/wtf8"
)

// BenchmarkMatch runs each pattern on both forms of subject, and in Go's regexp.
func BenchmarkMatch(b *testing.B) {
	prose := strings.Repeat("The quick brown fox jumps over the lazy dog. ", 20)
	for _, c := range []struct{ name, pattern, subject string }{
		{"anchored", `^[a-z]+\[[0-9]+\]$`, "adam[23]"},
		{"email", `([\w.]+)@((?:\w+\.)+\w+)`, "write to ann.lee@mail.example.com today"},
		{"url", `^(?:(\w+):)?(?://([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#(.*))?`, "https://example.com/a/b.html?q=1#top"},
		{"string", `"(?:[^"\\]|\\.)*"`, `say "one \"two\" three four five"`},
		{"keywords", `\b(?:break|case|catch|const|while|with)\b`, prose + "while"},
		{"lazy", `<!--[\s\S]*?-->`, "<!--" + prose + "-->"},
		{"trim", `^\s+|\s+$`, prose},
	} {
		m, p, units := NewMatcher(&budget{}), mustCompile(b, c.pattern, ""), wtf8.Decode(c.subject)
		b.Run(c.name+"/ascii", func(b *testing.B) {
			for b.Loop() {
				_, _ = m.MatchASCII(p, c.subject, 0, false)
			}
		})
		b.Run(c.name+"/utf16", func(b *testing.B) {
			for b.Loop() {
				_, _ = m.MatchUTF16(p, units, 0, false)
			}
		})
		peer := goregexp.MustCompile(c.pattern)
		b.Run(c.name+"/go", func(b *testing.B) {
			for b.Loop() {
				peer.FindStringSubmatchIndex(c.subject)
			}
		})
	}
}
