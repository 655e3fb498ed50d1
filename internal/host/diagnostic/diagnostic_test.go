package diagnostic

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestHeadlineIsOneLine(t *testing.T) {
	assert.Equal(t, "plain", Headline("", "plain"))
	assert.Equal(t, `a.js:1:1: x\ny\r\x1b[2J\u2028é`, Headline("a.js:1:1", "x\ny\r\x1b[2J\u2028é"))
}

func TestExcerpt(t *testing.T) {
	long := strings.Repeat("a", 200)
	for _, c := range []struct{ before, after, line, indent string }{
		{"", "", "", ""},
		{"one\r\nlet x = ", "y\r\nthree", "let x = y", "        "},
		{"\uFEFFa ", "b", "a b", "  "},
		{"\tif (", "x)", "\tif (x)", "\t    "},
		{"'日本' + ", "x", "'日本' + x", "         "},
		{"'e\u0301' ", "x", "'e\u0301' x", "    "},
		{"1 +", "", "1 +", "   "},
		{"'\x1b' ", "x", "'\uFFFD' x", "    "},
		{long, long, "…" + long[:2*reach] + "…", strings.Repeat(" ", reach+1)},
	} {
		assert.Equal(t, "    "+c.line+"\n    "+c.indent+"^", Excerpt(c.before+c.after, len(c.before)))
	}
}
