package bridge

import (
	"bytes"
	"encoding/json"

	"github.com/pith/pith/internal/vm"
)

// viewJSON returns the parsed value of a json.RawMessage in a container or behind
// a pointer. It is read-only, since a write would not reach the text.
func (b *Bridge) viewJSON(raw json.RawMessage) (vm.Value, error) {
	if len(raw) == 0 {
		return vm.Null, nil
	}
	size, err := parsedSize(b.r, raw)
	if err == nil {
		err = b.r.RequestAlloc(size)
	}
	if err != nil {
		return vm.Undefined, err
	}
	b.r.RecordSteps(len(raw) / 4)
	var parsed parsedJSON
	if len(raw) < minInterruptibleJSON {
		parsed = parseJSON(raw)
	} else {
		own := bytes.Clone(raw) // the job may outlive the entry
		if parsed, err = vm.RunInterruptibly(b.r, func() parsedJSON { return parseJSON(own) }); err != nil {
			return vm.Undefined, err
		}
	}
	if !parsed.valid {
		return vm.Undefined, b.r.SyntaxErrorf("a json.RawMessage holds invalid JSON")
	}
	h := b.newHolding(b.tick())
	h.allow(size)
	return h.pass(b.toScript("", parsed.value, accessReadOnly))
}

const minInterruptibleJSON = 32 << 10

type parsedJSON struct {
	value any
	valid bool
}

func parseJSON(text []byte) (parsed parsedJSON) {
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	parsed.valid = json.Valid(text) && decoder.Decode(&parsed.value) == nil
	return parsed
}

// parsedSize returns about what parseJSON allocates for text and keeps.
func parsedSize(r *vm.Realm, text []byte) (int64, error) {
	const member = 16 + boxSize + 8
	size := int64(len(text))
	var inString, escaped bool
	err := r.InChunks(len(text), func(from, to int) {
		for _, c := range text[from:to] {
			switch {
			case escaped:
				escaped = false
			case inString:
				inString, escaped = c != '"', c == '\\'
			case c == '"':
				inString = true
			case c == '{':
				size += mapSize(1, 32)
			case c == '[':
				size += 24 + member
			case c == ',':
				size += member
			case c == ':':
				size += 16
			}
		}
	})
	return size, err
}
