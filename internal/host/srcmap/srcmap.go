// Package srcmap finds the source map of generated code, and leads from a place
// in that code to the original file. A broken map counts as none.
package srcmap

import (
	"encoding/base64"
	"net/url"
	"path"
	"strings"
	"sync"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/dop251/base64dec"
	"github.com/go-sourcemap/sourcemap"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/host/textfile"
)

// MaxSize is the most memory that a map may need; a larger one is ignored.
// Parsing cannot be interrupted, so this also bounds its time.
const MaxSize = 64 << 20

// Attach gives source the map that its sourceMappingURL comment names, if that
// needs at most limit bytes. read returns the contents of a file, or nil; if it
// is nil itself, only an inline map is found.
func Attach(source *bytecode.Source, limit int, read func(name string) []byte) {
	link := findLink(source.Text)
	if link == "" {
		return
	}
	name := source.Name
	var data []byte
	if rest, ok := strings.CutPrefix(link, "data:"); ok {
		data = decodeDataURL(rest)
	} else if read != nil {
		if u, err := url.Parse(link); err == nil && u.Scheme == "" && u.Host == "" {
			name = relativeTo(name, u.Path)
			data = read(name)
		}
	}
	text, err := textfile.Decode(name, data)
	if err != nil || text == "" {
		return
	}
	if size := estimate(text); size <= int64(min(limit, MaxSize)) {
		source.Map = &sourceMap{generated: source, name: name, size: int(size), parse: sync.OnceValue(func() *sourcemap.Consumer {
			return parse(text)
		})}
	}
}

// findLink returns the URL of the comment, which only blank lines and other
// line comments may follow.
func findLink(text string) string {
	const marker = "sourceMappingURL="
	if !strings.Contains(text, marker) { // the quickest way to tell, for most sources
		return ""
	}
	for text != "" {
		start := strings.LastIndexAny(text, "\r\n") + 1
		line := strings.TrimSpace(text[start:])
		for _, opening := range []string{"//# ", "//@ ", "/*# "} {
			if _, link, ok := strings.Cut(line, opening+marker); ok {
				return strings.TrimSpace(strings.TrimSuffix(link, "*/"))
			}
		}
		if line != "" && !strings.HasPrefix(line, "//") {
			break
		}
		text = text[:max(start-1, 0)]
	}
	return ""
}

func decodeDataURL(rest string) []byte {
	mediaType, payload, _ := strings.Cut(rest, ",")
	if !strings.HasSuffix(mediaType, ";base64") {
		text, _ := url.PathUnescape(payload)
		return []byte(text)
	}
	data := make([]byte, base64.RawStdEncoding.DecodedLen(len(payload)))
	n, err := base64dec.DecodeBase64(data, payload)
	if err != nil {
		return nil
	}
	return data[:n]
}

// relativeTo resolves a path in the file called base.
func relativeTo(base, name string) string {
	if path.IsAbs(name) || strings.Contains(name, ":") {
		return name
	}
	return path.Join(path.Dir(base), name)
}

// estimate bounds the memory of a parsed map: each separator may start a
// mapping, and each brace a section.
func estimate(text string) int64 {
	count := func(s string) int64 { return int64(strings.Count(text, s)) }
	return 2*int64(len(text)) + 24*(count(",")+count(";")) + 64*count("{")
}

// sourceMap is parsed when a position is first wanted; for most code that is never.
type sourceMap struct {
	generated *bytecode.Source
	name      string
	size      int
	parse     func() *sourcemap.Consumer // gives nil for a broken map
}

// ignorePanic is deferred around the library, which trusts a map's indices.
func ignorePanic() { _ = recover() }

func parse(text string) *sourcemap.Consumer {
	defer ignorePanic()
	consumer, _ := sourcemap.Parse("", []byte(text))
	return consumer
}

func (m *sourceMap) Size() int { return m.size }

func (m *sourceMap) Original(offset int) (p ast.Position, text string, ok bool) {
	consumer := m.parse()
	if consumer == nil {
		return p, "", false
	}
	defer ignorePanic()
	line, column := lineAndUnits(m.generated.Text, offset)
	file, _, line, column, found := consumer.Source(line, column)
	if !found || file == "" || line < 1 || column < 0 {
		return p, "", false
	}
	text = consumer.SourceContent(file)
	return ast.Position{File: relativeTo(m.name, file), Line: line, Column: 1 + characters(text, line, column)}, text, true
}

// lineAndUnits returns a place as maps give it: its column counts UTF-16 units from 0.
func lineAndUnits(text string, offset int) (line, column int) {
	p := ast.PositionAt("", text, offset)
	before := text[:min(offset, len(text))]
	for range p.Column - 1 {
		r, size := utf8.DecodeLastRuneInString(before)
		before = before[:len(before)-size]
		column += utf16.RuneLen(r)
	}
	return p.Line, column
}

// characters converts a count of UTF-16 units in a line, as far as text has it.
func characters(text string, line, units int) int {
	n := 0
	for _, r := range text[Offset(text, line, 1):] {
		if units <= 0 {
			break
		}
		units -= utf16.RuneLen(r)
		n++
	}
	return n + max(units, 0)
}

// Offset is the inverse of [ast.PositionAt]. A place that text lacks gives its end.
func Offset(text string, line, column int) int {
	for i, r := range text {
		switch {
		case line > 1:
			if r == '\n' || r == '\u2028' || r == '\u2029' || r == '\r' && !strings.HasPrefix(text[i+1:], "\n") {
				line--
			}
		case column <= 1:
			return i
		default:
			column--
		}
	}
	return len(text)
}

// Locate returns the text and the offset to show for an offset of source: the
// original's if there is a map. The text is empty if the map does not have it.
func Locate(source *bytecode.Source, offset int) (string, int) {
	if source.Map != nil {
		if p, text, ok := source.Map.Original(offset); ok {
			return text, Offset(text, p.Line, p.Column)
		}
	}
	return source.Text, offset
}
