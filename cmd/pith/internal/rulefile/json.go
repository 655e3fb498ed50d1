package rulefile

import (
	"encoding/json"
	"strings"

	"github.com/pith/pith/internal/host/textfile"
	"github.com/pith/pith/internal/syntax"
)

func parseJSON(name, text string) (*Value, *syntax.Error) {
	if fault := textfile.CheckJSON(name, text); fault != nil {
		return nil, fault
	}
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	var read func() *Value
	read = func() *Value {
		v := &Value{Offset: len(text) - len(strings.TrimLeft(text[decoder.InputOffset():], " \t\r\n,:"))}
		token, _ := decoder.Token() // the text is valid
		switch token := token.(type) {
		case string:
			v.Kind, v.Text, v.Offset, v.escapes = Text, token, v.Offset+1, true
		case json.Delim:
			if v.Kind = List; token == '{' {
				v.Kind = Table
			}
			for decoder.More() {
				if v.Kind == Table {
					v.keys = append(v.keys, read().Text)
				}
				v.parts = append(v.parts, read())
			}
			_, _ = decoder.Token()
		}
		return v
	}
	return &Value{Kind: List, parts: []*Value{read()}}, nil
}
