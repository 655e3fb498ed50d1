package srcmap_test

import (
	"encoding/base64"
	"fmt"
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
		"\n//#sourceMappingURL=../maps/a.map",
		"\u2028//@ \t sourceMappingURL=../maps/a.map\u00a0",
		"\n/*@sourceMappingURL=../maps/a.map*/ // the end",
		"\n//# sourceMappingURL=old.map\n//# sourceMappingURL=../maps/a.map\n/* a\nlicence */\n",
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
		`{"sources":["a"],"mappings":"AA"}`, `{"sources":["a"],"mappings":"AAAAAA"}`, `{"sources":["a"],"mappings":"AAA!"}`,
		`{"sources":["a"],"mappings":"AAggggggggggggggCA"}`, `{"sources":[null],"mappings":"AAAA"}`,
		`{"sections":[{"offset":{"line":-1},"map":{"sources":["a"],"mappings":";AAAA"}}]}`,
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

// originals returns, for each letter of text, the file, line and column that it comes from.
func originals(t testing.TB, text, sourceMap string) (places []string) {
	source := &bytecode.Source{Name: "a.js", Text: text + "\n//# sourceMappingURL=a.map"}
	srcmap.Attach(source, srcmap.MaxSize, func(string) []byte { return []byte(sourceMap) })
	require.NotNil(t, source.Map)
	for offset, c := range text {
		if p, _, ok := source.Map.Original(offset); c != '\n' && ok {
			places = append(places, fmt.Sprintf("%s:%d:%d", p.File, p.Line, p.Column))
		} else if c != '\n' {
			places = append(places, "-")
		}
	}
	return places
}

func section(line, column int, sourceMap string) string {
	return fmt.Sprintf(`{"offset":{"line":%d,"column":%d},"map":%s}`, line, column, sourceMap)
}

func index(sections ...string) string {
	return `{"version":3,"sections":[` + strings.Join(sections, ",") + `]}`
}

func TestPositionsFollowTheStandard(t *testing.T) {
	const (
		x     = `{"version":3,"sources":["x"],"mappings":"AAAA"}`
		y     = `{"version":3,"sources":["y"],"mappings":"AAAA,CACA;AACA,CACA"}`
		empty = `{"version":3,"sources":[],"mappings":""}`
	)
	for name, c := range map[string]struct{ sourceMap, want string }{
		"a column offset moves only the first line": {index(section(0, 0, x), section(0, 1, y)), "x:1:1 y:1:1 y:2:1 y:3:1 y:4:1 y:4:1"},
		"before the first section":                  {index(section(1, 1, y)), "- - - - y:1:1 y:2:1"},
		"an empty section":                          {index(section(0, 0, empty), section(1, 0, x)), "- - - x:1:1 x:1:1 x:1:1"},
		"nested sections":                           {index(section(0, 1, index(section(0, 1, x), section(1, 1, y)))), "- - x:1:1 x:1:1 y:1:1 y:2:1"},
		"code with no original":                     {`{"sources":["x"],"mappings":"AAAA,C,CACA;A"}`, "x:1:1 - x:2:1 - - -"},
		"segments out of order":                     {`{"sources":["x"],"mappings":"EAAA,FACA"}`, "x:2:1 x:2:1 x:1:1 x:1:1 x:1:1 x:1:1"},
		"a root, and a null source":                 {`{"sourceRoot":"src","sources":["x",null],"mappings":"AAgBgBA;ACAA"}`, "src/x:17:17 src/x:17:17 src/x:17:17 - - -"},
	} {
		assert.Equal(t, c.want, strings.Join(originals(t, "abc\ndef", c.sourceMap), " "), name)
	}
}

func FuzzDecode(f *testing.F) {
	f.Add(goodMap)
	f.Add(index(section(0, 2, goodMap), section(1, 0, index(section(0, 0, goodMap)))))
	f.Fuzz(func(t *testing.T, sourceMap string) {
		source := attach("\n//# sourceMappingURL=a.map", srcmap.MaxSize, map[string]string{"dist/a.map": sourceMap})
		text, offset := srcmap.Locate(source, 7)
		assert.LessOrEqual(t, offset, len(text))
	})
}
