package srcmap_test

import (
	"encoding/base64"
	"net/url"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/host/srcmap"
)

const (
	// In UTF-16 units, g is at column 5, and in the original h is at column 7 of line 2.
	generated = "'😀';g();"
	original  = "//\r\n'😀😀';h();"
	goodMap   = `{"version":3,"sources":["../src/a.ts"],"sourcesContent":["//\r\n'😀😀';h();"],"mappings":"AAAA,KACO"}`
)

func attach(comment string, limit int, files map[string]string) *bytecode.Source {
	source := &bytecode.Source{Name: "dist/a.js", Text: generated + comment}
	srcmap.Attach(source, limit, func(name string) []byte { return []byte(files[name]) })
	return source
}

func TestMapsAreFound(t *testing.T) {
	const inline = "\n//# sourceMappingURL=data:application/json"
	for _, comment := range []string{
		inline + ";charset=utf-8;base64," + base64.StdEncoding.EncodeToString([]byte(goodMap)),
		inline + ";base64," + base64.RawURLEncoding.EncodeToString([]byte(goodMap)) + "\r\n\r\n",
		inline + "," + url.PathEscape(goodMap),
		"\n//# sourceMappingURL=a%20b.map?v=1\n//# debugId=7\n",
		" /*# sourceMappingURL=../maps/a.map */",
	} {
		source := attach(comment, srcmap.MaxSize, map[string]string{"dist/a b.map": "\uFEFF" + goodMap, "maps/a.map": goodMap})
		require.NotNil(t, source.Map, comment)
		offset := strings.Index(generated, "g")
		p, _, ok := source.Map.Original(offset)
		require.True(t, ok, comment)
		assert.Equal(t, ast.Position{File: "src/a.ts", Line: 2, Column: 6}, p, comment)
		text, offset := srcmap.Locate(source, offset)
		assert.Equal(t, original, text)
		assert.Equal(t, "h();", text[offset:])
	}
}

func TestUnusableMapsAreIgnored(t *testing.T) {
	const link = "\n//# sourceMappingURL=a.map"
	good := map[string]string{"dist/a.map": goodMap}
	sources := []*bytecode.Source{
		attach(link, 10, good),
		attach(link+"\nmore();", srcmap.MaxSize, good),
		attach("\n//# sourceMappingURL=https://example.com/a.map", srcmap.MaxSize, map[string]string{"/a.map": goodMap}),
		attach("\n//# sourceMappingURL=data:application/json;base64,***", srcmap.MaxSize, nil),
	}
	for _, broken := range []string{
		"", "{", "null", "\xFF", `{"version":2}`, `{"sections":[{}]}`,
		`{"sources":[],"mappings":"AAAA"}`, `{"sources":["a"],"mappings":"AAHA"}`, `{"sources":["a"],"mappings":"g"}`,
	} {
		sources = append(sources, attach(link, srcmap.MaxSize, map[string]string{"dist/a.map": broken}))
	}
	for i, source := range sources {
		text, offset := srcmap.Locate(source, 7)
		assert.Equal(t, source.Text, text, i)
		assert.Equal(t, 7, offset, i)
	}
}

func TestOffsetUndoesPositionAt(t *testing.T) {
	const text = "a\n\né😀\rb\u2028c"
	for offset := range text {
		p := ast.PositionAt("", text, offset)
		assert.Equal(t, offset, srcmap.Offset(text, p.Line, p.Column))
	}
	assert.Equal(t, len(text), srcmap.Offset(text, 99, 1))
}
