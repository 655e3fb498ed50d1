package loader

import (
	"maps"
	"slices"
	"strings"

	"github.com/pith/pith/internal/vm"
)

// Defined returns the modules that the host has made of Go values. The name of one
// that stands in for a file is its path, with a leading slash.
func Defined(r *vm.Realm) map[string]*vm.Module {
	defined := map[string]*vm.Module{}
	for key, m := range registries.Of(r).modules.All() {
		switch code := m.Compiled(); {
		case key.catalog != nil || code.Body != nil:
		case key.kind == bareName:
			defined[key.name] = m
		case isPath(code.Source.Name): // that of a file which was read has no "./"
			defined["/"+key.name] = m
		}
	}
	return defined
}

// Public returns, sorted, the names of the modules that any script may import.
func (c *Catalog) Public() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(c.modules)), func(name string) bool { return strings.HasPrefix(name, "#") })
}
