package gotypes

import (
	"encoding/hex"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
)

// These are the types that reflect cannot make: those with a name, methods or
// an unexported embedded field. Every pair of marshalers round-trips.

// Count is a named integer with no methods.
type Count int32

// Label is a named string with no methods.
type Label string

// Level is an integer that is text in JSON.
type Level int8

// MarshalText implements encoding.TextMarshaler.
func (l Level) MarshalText() ([]byte, error) { return fmt.Appendf(nil, "L%d", int8(l)), nil }

// UnmarshalText implements encoding.TextUnmarshaler.
func (l *Level) UnmarshalText(text []byte) error {
	digits, ok := strings.CutPrefix(string(text), "L")
	n, err := strconv.ParseInt(digits, 10, 8)
	if !ok || err != nil {
		return fmt.Errorf("%q is no level", text)
	}
	*l = Level(n)
	return nil
}

// Rank is an integer that is written as text, and cannot be read from it.
type Rank uint16

// MarshalText implements encoding.TextMarshaler.
func (r Rank) MarshalText() ([]byte, error) { return fmt.Appendf(nil, "#%d", uint16(r)), nil }

// Folded is a string that is read in lower case.
type Folded string

// UnmarshalText implements encoding.TextUnmarshaler.
func (f *Folded) UnmarshalText(text []byte) error {
	*f = Folded(strings.ToLower(string(text)))
	return nil
}

// Cents is an integer whose JSON is a hundredth of it.
type Cents int32

// MarshalJSON implements json.Marshaler.
func (c Cents) MarshalJSON() ([]byte, error) { return json.Marshal(float64(c) / 100) }

// UnmarshalJSON implements json.Unmarshaler.
func (c *Cents) UnmarshalJSON(text []byte) error {
	var whole float64
	if err := json.Unmarshal(text, &whole); err != nil {
		return err
	}
	n, err := strconv.ParseInt(strconv.FormatFloat(whole*100, 'f', 0, 64), 10, 32)
	*c = Cents(n)
	return err
}

// Point is a struct whose JSON is an array.
type Point struct{ X, Y int16 }

// MarshalJSON implements json.Marshaler.
func (p Point) MarshalJSON() ([]byte, error) { return json.Marshal([2]int16{p.X, p.Y}) }

// UnmarshalJSON implements json.Unmarshaler.
func (p *Point) UnmarshalJSON(text []byte) error {
	pair := [2]int16{p.X, p.Y}
	err := json.Unmarshal(text, &pair)
	p.X, p.Y = pair[0], pair[1]
	return err
}

// Span is a struct whose JSON has its own field names, and other units.
type Span struct{ Length int16 }

// MarshalJSON implements json.Marshaler, on the pointer only.
func (s *Span) MarshalJSON() ([]byte, error) {
	return json.Marshal(struct{ Length int32 }{int32(s.Length) * 10})
}

// UnmarshalJSON implements json.Unmarshaler.
func (s *Span) UnmarshalJSON(text []byte) error {
	form := struct{ Length int32 }{int32(s.Length) * 10}
	err := json.Unmarshal(text, &form)
	s.Length = int16(form.Length / 10)
	return err
}

// Cell is a struct that is text in JSON, and so can be a key.
type Cell struct{ Row, Column uint8 }

// MarshalText implements encoding.TextMarshaler.
func (c Cell) MarshalText() ([]byte, error) { return fmt.Appendf(nil, "%d:%d", c.Row, c.Column), nil }

// UnmarshalText implements encoding.TextUnmarshaler.
func (c *Cell) UnmarshalText(text []byte) error {
	_, err := fmt.Sscanf(string(text), "%d:%d", &c.Row, &c.Column)
	return err
}

// Digest is bytes that are text in JSON.
type Digest [2]byte

// MarshalText implements encoding.TextMarshaler.
func (d Digest) MarshalText() ([]byte, error) { return hex.AppendEncode(nil, d[:]), nil }

// UnmarshalText implements encoding.TextUnmarshaler.
func (d *Digest) UnmarshalText(text []byte) error {
	if len(text) != 2*len(d) {
		return fmt.Errorf("%q is no digest", text)
	}
	_, err := hex.Decode(d[:], text)
	return err
}

// Counts is a slice whose JSON is an object.
type Counts []int16

// MarshalJSON implements json.Marshaler.
func (c Counts) MarshalJSON() ([]byte, error) { return json.Marshal(struct{ All []int16 }{c}) }

// UnmarshalJSON implements json.Unmarshaler.
func (c *Counts) UnmarshalJSON(text []byte) error {
	var form struct{ All []int16 }
	err := json.Unmarshal(text, &form)
	*c = form.All
	return err
}

// Failure is an error that has fields.
type Failure struct {
	Code   int    `json:"code"`
	Detail string `json:"detail,omitempty"`
}

func (f *Failure) Error() string { return "failure " + strconv.Itoa(f.Code) }

// Report has methods whose names mean something to script.
type Report struct{ Title string }

// ToJSON is no marshaler.
func (Report) ToJSON() ([]byte, error) { return []byte(`"not this"`), nil }

// IsZero is what omitzero asks.
func (r Report) IsZero() bool { return len(r.Title) < 2 }

// Status has a field of its own name.
type Status struct {
	Status string
	Code   int
}

// Item is a tree, whose methods hand out its own memory and change nothing.
type Item struct {
	Name  string         `json:"name"`
	Price float64        `json:"price"`
	Tags  []string       `json:"tags,omitempty"`
	Attrs map[string]any `json:"attrs,omitempty"`
	Parts []*Item        `json:"parts,omitempty"`
}

// Self returns it.
func (it *Item) Self() *Item { return it }

// AllTags returns the slice Tags.
func (it *Item) AllTags() []string { return it.Tags }

// Each visits the parts.
func (it *Item) Each(visit func(*Item)) {
	for _, part := range it.Parts {
		if visit != nil {
			visit(part)
		}
	}
}

type audit struct {
	ID    int
	Owner string `json:"owner"`
}

// Record embeds an unexported struct, and one that has a field of its own name.
type Record struct {
	audit
	Status
	Note string
}

// Priced has the marshalers of what it embeds.
type Priced struct{ Point }

// Scored embeds what is no struct, and a pointer.
type Scored struct {
	Count
	*Item
}
