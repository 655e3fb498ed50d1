// Package dts writes a TypeScript declaration file of what a host has given a runtime.
//
// The names come from the runtime: its globals, modules and libraries (globals.go,
// modules.go, value.go). The types come from the plans by which the bridge carries
// values. A Go type has two sides, what script reads (read.go) and what script may
// give for it (write.go), and each is declared only if something leads to it.
package dts

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pith/pith/devtools/internal/gosource"
	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/vm"
)

type writer struct {
	host   *host.Host
	bridge *bridge.Bridge
	source *gosource.Index
	types  *namespaces
	// libraries are those of Go values, in the order in which they were given.
	libraries []*bridge.Library
	classes   []*bridge.Class
	expanding map[expansion]bool
	// path has the objects that are being described, and objects counts those under the first.
	path    []*vm.Object
	objects int
	err     error
}

// Write returns the declarations for h.
func Write(h *host.Host) (text string, err error) {
	w := &writer{host: h, source: gosource.New(), types: newNamespaces(), expanding: map[expansion]bool{}}
	err = h.Look(func() error {
		w.bridge = bridge.Of(h)
		w.findLibraries()
		p := w.platform()
		statements := slices.Concat([]string{p.header()}, w.globals(p), w.additions(), w.modules())
		statements = slices.Concat(statements, w.types.statements(), p.builtIns(h.Realm.Libraries))
		text = strings.Join(statements, "\n\n") + "\n"
		return w.err
	})
	if err != nil {
		return "", err
	}
	return text, nil
}

func (w *writer) findLibraries() {
	for _, lib := range w.host.Realm.Libraries.All() {
		if owner, ok := lib.Owner.(*bridge.Library); ok {
			w.libraries, w.classes = append(w.libraries, owner), append(w.classes, owner.Classes()...)
		}
	}
	slices.SortFunc(w.classes, func(a, b *bridge.Class) int {
		return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(a.Go.String(), b.Go.String()))
	})
}
