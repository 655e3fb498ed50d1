package rulefile

import (
	"errors"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/pith/pith/internal/syntax"
)

// parseTOML uses go-toml, since BurntSushi's decoder tells no value's place.
func parseTOML(name, text string) (*Value, *syntax.Error) {
	if err := toml.Unmarshal([]byte(text), new(map[string]any)); err != nil {
		offset := 0
		if fault, ok := errors.AsType[*toml.DecodeError](err); ok {
			line, column := fault.Position()
			for ; line > 1; line-- {
				offset += strings.IndexByte(text[offset:], '\n') + 1
			}
			offset = min(offset+column-1, len(text))
		}
		return nil, faultAt(name, text, offset, "invalid TOML: %s", strings.TrimPrefix(err.Error(), "toml: "))
	}
	var p unstable.Parser
	p.Reset([]byte(text))
	root := &Value{Kind: Table}
	for table := root; p.NextExpression(); {
		switch n := p.Expression(); n.Kind {
		case unstable.KeyValue:
			table.at(n).setTOML(text, n.Value())
		case unstable.Table:
			table = root.at(n)
		case unstable.ArrayTable:
			list := root.at(n)
			table = &Value{Kind: Table, Offset: list.Offset}
			list.Kind, list.parts = List, append(list.parts, table)
		}
	}
	return &Value{Kind: List, parts: []*Value{root}}, nil
}

// at returns the value at n's dotted key, which is a table if it is new.
func (v *Value) at(n *unstable.Node) *Value {
	for keys := n.Key(); keys.Next(); {
		if v.Kind == List {
			v = v.parts[len(v.parts)-1]
		}
		key := string(keys.Node().Data)
		i := slices.Index(v.keys, key)
		if i < 0 {
			i, v.keys, v.parts = len(v.keys), append(v.keys, key), append(v.parts, &Value{Kind: Table, Offset: int(keys.Node().Raw.Offset)})
		}
		v = v.parts[i]
	}
	return v
}

func (v *Value) setTOML(text string, n *unstable.Node) {
	switch n.Kind {
	case unstable.String:
		v.Kind, v.Text, v.Offset, v.escapes = Text, string(n.Data), int(n.Raw.Offset)+1, text[n.Raw.Offset] == '"'
		if raw := text[n.Raw.Offset:]; strings.HasPrefix(raw, `"""`) || strings.HasPrefix(raw, "'''") {
			v.Offset += 2
		}
	case unstable.Array:
		v.Kind = List
		for parts := n.Children(); parts.Next(); {
			part := &Value{Kind: Table, Offset: v.Offset}
			part.setTOML(text, parts.Node())
			v.parts = append(v.parts, part)
		}
	case unstable.InlineTable:
		for parts := n.Children(); parts.Next(); {
			v.at(parts.Node()).setTOML(text, parts.Node().Value())
		}
	default:
		v.Kind = Constant
	}
}
