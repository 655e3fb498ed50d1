// Package srcmap finds the source map of generated code, and leads from a place
// in that code to the original file. A broken map counts as none.
package srcmap

import (
	"encoding/base64"
	"net/url"
	"path"
	"strings"
	"sync"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/dop251/base64dec"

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
		source.Map = &sourceMap{generated: source, name: name, size: int(size), parse: sync.OnceValue(func() *table { return decode(text) })}
	}
}

// findLink returns the URL of the comment, which only blank lines and other
// comments may follow.
func findLink(text string) string {
	if !strings.Contains(text, linkMarker) { // the quickest way to tell, for most sources
		return ""
	}
	// Many comments on one line would each be a search of that line.
	for blocks := 0; blocks < 16; {
		text = strings.TrimRightFunc(text, isSpace)
		line := strings.TrimLeftFunc(text[max(strings.LastIndexFunc(text, isLineBreak), 0):], isSpace)
		if link := linkIn(line); link != "" {
			return link
		}
		switch {
		case strings.HasPrefix(line, "//"):
			text = text[:len(text)-len(line)]
		case strings.HasSuffix(line, "*/"):
			text = text[:max(strings.LastIndex(text, "/*"), 0)]
			blocks++
		default:
			return ""
		}
	}
	return ""
}

const linkMarker = "sourceMappingURL="

// linkIn returns the URL of a comment in line that starts with # or @, and then the marker.
func linkIn(line string) string {
	for {
		before, link, found := strings.Cut(line, linkMarker)
		if !found {
			return ""
		}
		switch before = strings.TrimRightFunc(before, isSpace); before[max(len(before)-3, 0):] {
		case "/*#", "/*@":
			link, _, _ = strings.Cut(link, "*/")
			fallthrough
		case "//#", "//@":
			return strings.TrimFunc(link, isSpace)
		}
		line = link
	}
}

func isLineBreak(c rune) bool { return c == '\n' || c == '\r' || c == '\u2028' || c == '\u2029' }

func isSpace(c rune) bool { return unicode.IsSpace(c) || c == '\uFEFF' }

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
	if isAbsolute(name) {
		return name
	}
	return path.Join(path.Dir(base), name)
}

func isAbsolute(name string) bool { return path.IsAbs(name) || strings.Contains(name, ":") }

// estimate bounds the memory of a parsed map: each separator may start a
// mapping, each string or null a file, and each brace a section.
func estimate(text string) int64 {
	count := func(s string) int64 { return int64(strings.Count(text, s)) }
	return 2*int64(len(text)) + 24*(count(",")+count(";")) + 32*count(`"`) + 64*count("null") + 128*count("{")
}

// sourceMap is parsed when a position is first wanted; for most code that is never.
type sourceMap struct {
	generated *bytecode.Source
	name      string
	size      int
	parse     func() *table // gives nil for a broken map
}

func (m *sourceMap) Size() int { return m.size }

func (m *sourceMap) Original(offset int) (p ast.Position, text string, ok bool) {
	t := m.parse()
	if t == nil {
		return p, "", false
	}
	line, column := lineAndUnits(m.generated.Text, offset)
	file, original, found := t.find(place{int32(line - 1), int32(column)})
	if !found {
		return p, "", false
	}
	line = int(original.Line) + 1
	column = 1 + characters(file.content, line, int(original.Column))
	return ast.Position{File: relativeTo(m.name, file.path()), Line: line, Column: column}, file.content, true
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
