// Package schema reads a JSON Schema as a type for the checker. It takes drafts 4
// to 2020-12, and OpenAPI's nullable.
//
// The type covers every valid value, with one exception that lets misspellings be
// found: an object that lists properties has no others, unless it says so. What
// only narrows a value, such as a pattern or a length, is left out.
//
// The document becomes a graph of nodes (document.go). Each place in the data is
// a formula over nodes (formula.go), and a formula has a shape (shape.go) whose
// fields and elements are formulas again. There are only so many formulas, which
// is how the type of a recursive schema comes to an end.
//
// github.com/google/jsonschema-go is not used. Its init functions keep regexp,
// log/slog and its own reflection in every program that imports pith, and it
// validates values, where the work here is to combine types.
package schema

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/pith/pith/internal/host/textfile"
	"github.com/pith/pith/internal/lib/datatype"
)

const (
	maxBytes = 8 << 20
	// maxDepth bounds both nesting and a chain of references.
	maxDepth = 1000
	// maxWork is in bytes kept, or in as many comparisons.
	maxWork = 128 << 20

	costOfEntry = 64
	costOfNode  = 256
)

// Error is a fault of a schema that is sound as JSON.
type Error struct {
	// Pointer is the place, such as "#/properties/total/type".
	Pointer string
	Message string
}

func (e *Error) Error() string { return e.Pointer + ": " + e.Message }

// Parse returns the type of the values that jsonSchema allows. If it allows none,
// the type has no kinds. A fault of the encoding or the JSON is a *syntax.Error,
// and any other an [*Error].
func Parse(jsonSchema []byte) (t *datatype.Type, err error) {
	if len(jsonSchema) > maxBytes {
		return nil, &Error{"#", fmt.Sprintf("the schema is too large: it has %d bytes, and may have %d MiB", len(jsonSchema), maxBytes>>20)}
	}
	text, err := textfile.DecodeJSON("", jsonSchema)
	if err != nil {
		return nil, err
	}
	if fault := textfile.CheckJSON("", text); fault != nil {
		return nil, fault
	}
	var value any
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	if err := decoder.Decode(&value); err != nil {
		return nil, err
	}
	// Every step of combining can run out of work, so faults travel as panics.
	defer func() {
		switch fault := recover().(type) {
		case nil:
		case *Error:
			t, err = nil, fault
		default:
			panic(fault)
		}
	}()
	r := newReader()
	return r.typeOf(r.exactly(r.readDocument(value))), nil
}

// reader has the state of one Parse.
type reader struct {
	document
	formulas
	shapes map[atom]*shape // nil while it is being worked out
	depth  int

	work int
	// current is the place to blame for too much work.
	current *place
}

func newReader() *reader {
	return &reader{document: newDocument(), formulas: newFormulas(), shapes: map[atom]*shape{}}
}

func (r *reader) spend(work int) {
	if r.work += work; r.work > maxWork {
		r.current.failf("the schema is too large: it has too many parts, or its allOf, anyOf and oneOf combine in too many ways")
	}
}

// typeOf makes the types of root and of all that it leads to.
func (r *reader) typeOf(root *formula) *datatype.Type {
	types := map[*formula]*datatype.Type{}
	var pending []*formula
	typeOf := func(f *formula) *datatype.Type {
		if types[f] == nil {
			if r.shapeOf(f).isAnything() {
				return datatype.Unknown
			}
			r.spend(costOfNode)
			types[f], pending = new(datatype.Type), append(pending, f)
		}
		return types[f]
	}
	possible := func(f *formula) bool { return r.shapeOf(f).sorts() != 0 }
	result := typeOf(root)
	for len(pending) > 0 {
		f := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		s, t := r.shapeOf(f), types[f]
		s.describeScalars(t)
		if s.free&list != 0 && possible(s.elem) && !r.shapeOf(s.elem).isAnything() {
			t.Elem = typeOf(s.elem)
		}
		if s.free&object == 0 {
			continue
		}
		if s.stances.allowOthers() && possible(s.other) {
			t.Other = typeOf(s.other)
		}
		r.spend(costOfEntry * len(s.fields))
		for _, name := range slices.Sorted(maps.Keys(s.fields)) {
			field := s.fields[name]
			if field.unlisted.allowOthers() {
				field.listed = r.or(field.listed, s.other)
			}
			if possible(field.listed) {
				t.Fields = append(t.Fields, datatype.Field{Name: name, Optional: !field.required, Type: typeOf(field.listed)})
			}
		}
	}
	return result
}
