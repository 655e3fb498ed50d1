package srcmap

import (
	"github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/lib/lines"
)

// This file is for tools, which look up too many places to scan the text for each.

// Place is a place in a file.
type Place struct {
	File string
	lines.Place
	// Text is the file's, or empty if a map does not have it.
	Text string
}

// Wrapper is the map of a source that is a file with some text around it.
type Wrapper interface {
	// Unwrap returns the file, and the offset at which it starts.
	Unwrap() (file *bytecode.Source, start int)
}

// Find returns where an offset of source is in the file that was loaded, and in the file
// that was the author's; without a map they are the same. written is false for code
// that has no original.
func Find(source *bytecode.Source, offset int) (loaded, original Place, written bool) {
	written = true
	if w, ok := source.Map.(Wrapper); ok {
		file, start := w.Unwrap()
		source, offset = file, offset-start
		written = offset >= 0 && offset < len(file.Text)
	}
	loaded = Place{source.Name, source.Lines().Find(source.Text, offset), source.Text}
	m, ok := source.Map.(*sourceMap)
	if !ok || m.parse() == nil {
		return loaded, loaded, written
	}
	file, at, found := m.parse().find(place(loaded.Place))
	if !found {
		return loaded, loaded, false
	}
	return loaded, Place{relativeTo(m.name, file.path()), lines.Place(at), file.content}, written
}

// IsTopLevel reports whether fn is the whole of a file or of eval code. A source that
// is nothing but one anonymous function without parameters passes for that too.
func IsTopLevel(fn *bytecode.Function) bool {
	if w, ok := fn.Source.Map.(Wrapper); ok {
		_, start := w.Unwrap()
		return int(fn.Start) < start
	}
	return fn.Name == "" && fn.Params == 0 && fn.Start == 0 && int(fn.End) == len(fn.Source.Text)
}
