package schema

import (
	"runtime"
	"sync"
	"weak"

	"github.com/pith/pith/internal/lib/datatype"
)

// Parsed is the outcome of [Parse].
type Parsed struct {
	Type *datatype.Type
	Err  error
}

// parsed has a weak.Pointer[Parsed] for the text of each schema that is in use.
var parsed sync.Map

// Cached is [Parse] for hosts that make their options anew for each rule.
func Cached(jsonSchema []byte) *Parsed {
	text := string(jsonSchema)
	if entry, ok := parsed.Load(text); ok {
		if p := entry.(weak.Pointer[Parsed]).Value(); p != nil {
			return p
		}
	}
	p := new(Parsed)
	p.Type, p.Err = Parse(jsonSchema)
	entry := weak.Make(p)
	parsed.Store(text, entry)
	runtime.AddCleanup(p, func(text string) { parsed.CompareAndDelete(text, entry) }, text)
	return p
}
