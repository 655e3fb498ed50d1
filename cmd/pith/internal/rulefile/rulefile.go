// Package rulefile finds the rules in a config file, and where each character of one stands.
package rulefile

import (
	"fmt"
	"path"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/syntax"
)

// Kind is what a value in a file is.
type Kind uint8

// The kinds.
const (
	Constant Kind = iota // a number, a boolean, a time or null
	Text
	List
	Table
)

// Value is a part of a file. One that an alias names is shared, and may hold itself.
type Value struct {
	Kind Kind
	// Offset is where it starts or, for Text, where its first character does.
	Offset int
	Text   string
	// Fault says what the format has taken from Text, and Hint what it may have.
	Fault, Hint string

	keys  []string // of a table's parts
	parts []*Value
	// escapes says that a backslash starts an escape, and doubles that '' is one quote.
	escapes, doubles bool
}

// Format returns "yaml", "json" or "toml" if the file's name says so, and otherwise "".
func Format(name string) string {
	return map[string]string{".yaml": "yaml", ".yml": "yaml", ".json": "json", ".toml": "toml"}[strings.ToLower(path.Ext(name))]
}

// Parse reads text by its name's format. Without one, it is JSON if it starts so, and else YAML.
// The result is the list of its documents.
func Parse(name, text string) (*Value, *syntax.Error) {
	parse := parseYAML
	switch format := Format(name); {
	case format == "toml":
		parse = parseTOML
	case format == "json", format == "" && strings.HasPrefix(strings.TrimSpace(text), "{"):
		return parseJSON(name, text)
	}
	documents, fault := parse(name, text)
	if fault == nil {
		return documents, nil
	}
	// The parsers do not name what copying from a page or a chat leaves.
	if strings.HasPrefix(strings.TrimSpace(text), "```") {
		return nil, faultAt(name, text, strings.Index(text, "`"), "this is a Markdown code fence; keep only what is between the fences")
	}
	if i := strings.IndexRune(text, '\u00A0'); i >= 0 {
		fault.Message += fmt.Sprintf("; note the no-break space (U+00A0) on line %d", ast.PositionAt(name, text, i).Line)
	}
	return nil, fault
}

func faultAt(name, text string, offset int, format string, args ...any) *syntax.Error {
	return &syntax.Error{Position: ast.PositionAt(name, text, offset), Offset: offset, Message: fmt.Sprintf(format, args...)}
}

// Select returns the values at a path such as rules.*.when in each of v's documents.
// A star is any key or element, and a key looks through lists. A list at the end gives
// its elements if spread is set.
func (v *Value) Select(path string, spread bool) (found []*Value) {
	path = strings.NewReplacer("[*]", ".*", "[]", ".*", "[", ".", "]", "").Replace(strings.TrimPrefix(path, "$"))
	steps := strings.FieldsFunc(path, func(c rune) bool { return c == '.' })
	type visit struct {
		v    *Value
		step int
	}
	seen := map[visit]bool{}
	var walk func(v *Value, step int)
	walk = func(v *Value, step int) {
		if seen[visit{v, step}] {
			return
		}
		seen[visit{v, step}] = true
		if step == len(steps) && (v.Kind != List || !spread) {
			found = append(found, v)
			return
		}
		for i, part := range v.parts {
			switch {
			case step == len(steps):
				walk(part, step)
			case steps[step] == "*", v.Kind == Table && v.keys[i] == steps[step], v.Kind == List && steps[step] == strconv.Itoa(i):
				walk(part, step+1)
			case v.Kind == List:
				walk(part, step)
			}
		}
	}
	for _, document := range v.parts {
		walk(document, 0)
	}
	return found
}

// Locate returns the offset in file of the character at an offset of v.Text. Folding and
// indenting change only white space, so it counts the other characters in both.
func (v *Value) Locate(file string, offset int) int {
	count := 0
	for _, c := range v.Text[:offset] {
		if !unicode.IsSpace(c) {
			count++
		}
	}
	next, _ := utf8.DecodeRuneInString(v.Text[offset:])
	at, follows := v.Offset, offset == len(v.Text) || unicode.IsSpace(next)
	for at < len(file) && (count > 0 || !follows) {
		c, size := v.character(file[at:])
		if !unicode.IsSpace(c) {
			if count == 0 {
				break
			}
			count--
		}
		at += size
	}
	return at
}

// End is Locate for the place just past a character.
func (v *Value) End(file string, offset int) int {
	if offset == 0 {
		return v.Locate(file, 0)
	}
	head := *v
	head.Text = v.Text[:offset]
	return head.Locate(file, offset)
}

// character reads one as it is written. Of an escape, it tells only whether it is white space.
func (v *Value) character(raw string) (c rune, size int) {
	if v.doubles && strings.HasPrefix(raw, "''") {
		return '\'', 2
	}
	if !v.escapes || raw[0] != '\\' || len(raw) < 2 {
		return utf8.DecodeRuneInString(raw)
	}
	if digits := map[byte]int{'x': 2, 'u': 4, 'U': 8}[raw[1]]; digits > 0 && len(raw) >= 2+digits {
		n, _ := strconv.ParseUint(raw[2:2+digits], 16, 31)
		if c = rune(n); utf16.IsSurrogate(c) && c < 0xDC00 && strings.HasPrefix(strings.ToLower(raw[6:min(len(raw), 9)]), `\ud`) {
			return c, 12
		}
		return c, 2 + digits
	}
	if strings.Contains("tnvfr \t\r\nN_LP", raw[1:2]) {
		return ' ', 2
	}
	return '\\', 2
}
