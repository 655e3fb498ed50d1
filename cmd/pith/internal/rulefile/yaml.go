package rulefile

import (
	"errors"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"

	"github.com/pith/pith/internal/syntax"
)

var (
	yamlFault     = regexp.MustCompile(`(?s)^yaml: (?:line (\d+): )?(.*)`)
	yamlAlias     = regexp.MustCompile(`^yaml: unknown anchor '(.*)' referenced$`)
	yamlLineBreak = regexp.MustCompile("\r\n|[\r\n\u0085\u2028\u2029]")
	// yamlProperty is an anchor or a tag, with the space and comments after it.
	yamlProperty = regexp.MustCompile(`^[&!]\S*(\s+(#.*)?)*`)
	// yamlLostKey starts text that was meant for a key and its value.
	yamlLostKey = regexp.MustCompile(`^[\w-]+:\x{A0}`)
	// yamlComment follows a value on its line.
	yamlComment = regexp.MustCompile(`^[ \t]+#`)
)

type yamlReader struct {
	text   string
	lines  []int // where each starts
	values map[*yaml.Node]*Value
}

func parseYAML(name, text string) (*Value, *syntax.Error) {
	r := yamlReader{text, []int{0}, map[*yaml.Node]*Value{}}
	for _, lineBreak := range yamlLineBreak.FindAllStringIndex(text, -1) {
		r.lines = append(r.lines, lineBreak[1])
	}
	documents := &Value{Kind: List}
	for decoder := yaml.NewDecoder(strings.NewReader(text)); ; {
		var document yaml.Node
		if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
			return documents, nil
		} else if err != nil {
			line, message := 1, err.Error()
			if parts := yamlAlias.FindStringSubmatch(message); parts != nil { // for which the library gives no line
				return nil, faultAt(name, text, max(strings.Index(text, "*"+parts[1]), 0), "invalid YAML: no anchor &%s comes before this", parts[1])
			}
			if parts := yamlFault.FindStringSubmatch(message); parts != nil {
				line, _ = strconv.Atoi(parts[1])
				message = parts[2]
			}
			return nil, faultAt(name, text, r.offset(line, 1),
				`invalid YAML at or below this line: %s; indent with spaces, and put a rule under "|" if it starts with a quote, "[" or "!", or has ": "`, message)
		}
		if at, lost := r.lostKey(&document); lost {
			return nil, faultAt(name, text, at, "a no-break space (U+00A0) after the colon makes text of this key; write a plain space")
		}
		for _, n := range document.Content {
			documents.parts = append(documents.parts, r.value(n))
		}
	}
}

// lostKey finds a key that YAML has silently made part of a value, which no path then reaches.
func (r yamlReader) lostKey(n *yaml.Node) (offset int, found bool) {
	if n.Kind == yaml.ScalarNode && n.Style == 0 && yamlLostKey.MatchString(n.Value) {
		return r.offset(n.Line, n.Column), true
	}
	for _, part := range n.Content {
		if offset, found = r.lostKey(part); found {
			break
		}
	}
	return offset, found
}

func (r yamlReader) offset(line, column int) int {
	offset := r.lines[min(max(line, 1), len(r.lines))-1]
	for ; column > 1; column-- {
		_, size := utf8.DecodeRuneInString(r.text[offset:])
		offset += size
	}
	return offset
}

func (r yamlReader) value(n *yaml.Node) *Value {
	if n.Kind == yaml.AliasNode {
		n = n.Alias
	}
	if v := r.values[n]; v != nil {
		return v
	}
	v := &Value{Offset: r.offset(n.Line, n.Column)}
	switch r.values[n] = v; n.Kind {
	case yaml.SequenceNode:
		v.Kind = List
		for _, part := range n.Content {
			v.parts = append(v.parts, r.value(part))
		}
	case yaml.MappingNode:
		r.table(v, n)
	default:
		r.scalar(v, n)
	}
	return v
}

func (r yamlReader) table(v *Value, n *yaml.Node) {
	v.Kind = Table
	var merged []*Value
	for pair := range slices.Chunk(n.Content, 2) {
		switch part := r.value(pair[1]); {
		case pair[0].Tag != "!!merge":
			v.keys, v.parts = append(v.keys, pair[0].Value), append(v.parts, part)
		case part.Kind == List:
			merged = append(merged, part.parts...)
		default:
			merged = append(merged, part)
		}
	}
	for _, table := range merged {
		for i, key := range table.keys {
			if !slices.Contains(v.keys, key) {
				v.keys, v.parts = append(v.keys, key), append(v.parts, table.parts[i])
			}
		}
	}
}

func (r yamlReader) scalar(v *Value, n *yaml.Node) {
	for {
		property := yamlProperty.FindString(r.text[v.Offset:])
		if property == "" {
			break
		}
		if property[0] == '!' && !strings.HasPrefix(property, "!!str ") && !strings.HasPrefix(property, "!!bool ") {
			v.Kind, v.Fault = Text, `YAML takes a leading "!" for a tag, and drops it; put the rule in quotes, or under "|"`
			return
		}
		v.Offset += len(property)
	}
	if n.ShortTag() != "!!str" {
		return
	}
	v.Kind, v.Text = Text, n.Value
	switch v.escapes, v.doubles = n.Style&yaml.DoubleQuotedStyle != 0, n.Style&yaml.SingleQuotedStyle != 0; {
	case v.escapes || v.doubles:
		v.Offset++
	case n.Style&(yaml.LiteralStyle|yaml.FoldedStyle) != 0 && strings.TrimSpace(n.Value) != "":
		v.Offset += yamlLineBreak.FindStringIndex(r.text[v.Offset:])[1]
	case n.Style == 0 && yamlComment.MatchString(r.text[v.End(r.text, len(v.Text)):]):
		v.Hint = `YAML takes all from " #" on for a comment: if that is part of the rule, put the rule under "|"`
	}
}
