package dts

import (
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/host/loader"
	"github.com/pith/pith/internal/lib/strlit"
	"github.com/pith/pith/internal/vm"
)

// exports are a module's, or nil if they are not known.
type exports map[string]binding

func (w *writer) modules() (statements []string) {
	all := map[string]func() exports{}
	for _, lib := range w.libraries {
		for _, name := range lib.Catalog().Public() {
			all[name] = func() exports { return w.libraryExports(lib, name) }
		}
	}
	for name, m := range loader.Defined(w.host.Realm) {
		all[name] = func() exports { return w.definedExports(m) }
	}
	for _, name := range slices.Sorted(maps.Keys(all)) {
		statements = append(statements, module(name, all[name]))
	}
	return statements
}

func (w *writer) libraryExports(lib *bridge.Library, module string) exports {
	all := exports{}
	if items, inGo := lib.Exports[module]; inGo {
		for _, name := range slices.Sorted(maps.Keys(items)) {
			all[name] = w.item(name, items[name])
		}
		return all
	}
	code, err := lib.Catalog().Compile(module)
	if err != nil || len(code.Stars) > 0 {
		return nil
	}
	for _, e := range code.Exports {
		all[e.Name] = untyped
	}
	for _, e := range code.Reexports {
		all[e.Name] = untyped
	}
	return all
}

func (w *writer) definedExports(m *vm.Module) exports {
	r, all := w.host.Realm, exports{}
	namespace, err := m.Namespace(r)
	if w.note(err); err != nil {
		return nil
	}
	for _, e := range m.Compiled().Exports {
		v, err := r.Get(namespace, r.TextKey(e.Name))
		w.note(err)
		all[e.Name] = w.value(e.Name, v)
	}
	return all
}

// notAmbient matches the names that TypeScript takes for a path, or for a pattern that it refuses.
var notAmbient = regexp.MustCompile(`^\.{0,2}\\|^[a-zA-Z]:($|[\\/])|\*.*\*`)

func module(name string, describe func() exports) string {
	if strings.HasPrefix(name, "/") {
		name = "*" + name // however a file spells its way there
	}
	if notAmbient.MatchString(name) {
		return "// A declaration cannot name the module " + strlit.Quote(name) + "."
	}
	all := describe()
	if all == nil {
		return "declare module " + strlit.Quote(name) + ";"
	}
	var members []string
	for i, export := range slices.Sorted(maps.Keys(all)) {
		b, prefix, local := all[export], "export ", export
		// Another name keeps a class called Date, say, from hiding the standard one here.
		if !isVariable(export) || b.instance != "" && !isTypeName(export) {
			prefix, local = "", "$export"+strconv.Itoa(i)
		}
		members = append(members, b.statement(prefix, local, false))
		if b.instance != "" {
			members = append(members, prefix+"type "+local+" = "+b.instance+";")
		}
		if local != export {
			members = append(members, "export { "+local+" as "+propertyName(export)+" };")
		}
	}
	return "declare module " + strlit.Quote(name) + " " + block(members)
}
