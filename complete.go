package pith

import (
	"slices"

	"github.com/pith/pith/internal/expr"
)

// Completion is something that may be written at a place in an expression.
type Completion struct {
	// Name is what to show in a list. That of a value has no quotes.
	Name string
	// Type is spelt much as in TypeScript: "number", "Item[]", "Customer | null",
	// "(string) => boolean".
	Type string
	// Kind is "variable", "field", "method", "global", "value" or "keyword".
	Kind string
	// Text is to take the place of the bytes from Start up to End, which are the word
	// at the offset. It has the quotes or brackets that Name needs there.
	Text       string
	Start, End int
}

// Complete returns the names, fields, methods and enum values that fit the word at
// a byte offset of src, best first. Only the source before the offset has to be
// sound, and it may be unfinished. E and opts are those of [CompileExpr].
//
// It returns nil where nothing can be named, as in a comment, where the type is not
// known, and if the offset, E or an option is invalid.
func Complete[E any](src string, offset int, opts ...Option) []Completion {
	options, err := exprOptions(slices.Concat(optionsOf[E](), opts))
	if err != nil {
		return nil
	}
	found := expr.Complete[E](src, offset, options)
	all := slices.Grow([]Completion(nil), len(found))
	for _, c := range found {
		all = append(all, Completion(c))
	}
	return all
}
