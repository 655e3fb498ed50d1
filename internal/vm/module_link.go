package vm

import "github.com/pith/pith/internal/bytecode"

// exportEntry is what an exported name stands for: a variable of the module's
// own, or else something of the module that request names.
type exportEntry struct {
	slot      int32
	request   int // -1 for the module's own
	name      string
	namespace bool
}

// exportTable returns m's exports by name, without those of export *.
func (m *Module) exportTable() map[string]exportEntry {
	if m.exports != nil {
		return m.exports
	}
	c := m.compiled
	m.exports = make(map[string]exportEntry, len(c.Exports)+len(c.Reexports))
	imported := make(map[int32]exportEntry, len(c.Imports))
	for _, i := range c.Imports {
		imported[i.Slot] = exportEntry{request: i.Request, name: i.Name, namespace: i.Namespace}
	}
	for _, e := range c.Exports {
		entry, ok := imported[e.Slot]
		if !ok {
			entry = exportEntry{slot: e.Slot, request: -1}
		}
		m.exports[e.Name] = entry
	}
	for _, e := range c.Reexports {
		m.exports[e.Name] = exportEntry{request: e.Request, name: e.ImportName, namespace: e.Namespace}
	}
	return m.exports
}

// exportBinding is a variable of a module, or its namespace. With no module it
// is the failure to find one.
type exportBinding struct {
	module *Module
	slot   int32
}

const namespaceSlot = -1

var (
	missingExport   = exportBinding{}
	ambiguousExport = exportBinding{slot: 1}
)

// exportQuery is a name asked of a module.
type exportQuery struct {
	module *Module
	name   string
}

// resolveExport is ResolveExport. asked, which may be nil, stops cycles.
func (m *Module) resolveExport(r *Realm, name string, asked map[exportQuery]bool) (exportBinding, error) {
	if err := r.Enter(); err != nil {
		return missingExport, err
	}
	defer r.Leave()
	entry, named := m.exportTable()[name]
	switch {
	case named && entry.request < 0:
		return exportBinding{m, entry.slot}, nil
	case named && entry.namespace:
		return exportBinding{m.required(entry.request), namespaceSlot}, nil
	case !named && (name == "default" || len(m.compiled.Stars) == 0) || asked[exportQuery{m, name}]:
		return missingExport, nil
	case asked == nil:
		asked = map[exportQuery]bool{}
	}
	asked[exportQuery{m, name}] = true
	if named {
		return m.required(entry.request).resolveExport(r, entry.name, asked)
	}
	found := missingExport
	for _, request := range m.compiled.Stars {
		switch b, err := m.required(request).resolveExport(r, name, asked); {
		case err != nil || b == ambiguousExport:
			return b, err
		case found == missingExport:
			found = b
		case b != missingExport && b != found:
			return ambiguousExport, nil
		}
	}
	return found, nil
}

// exportedNames is GetExportedNames, in no order.
func (m *Module) exportedNames(r *Realm) (map[string]bool, error) {
	names, visited := map[string]bool{}, map[*Module]bool{m: true}
	for todo := []*Module{m}; len(todo) > 0; {
		next := pop(&todo)
		exports := next.exportTable()
		if err := r.Step(1 + len(exports) + len(next.compiled.Stars)); err != nil {
			return nil, err
		}
		for name := range exports {
			if name != "default" || next == m {
				names[name] = true
			}
		}
		for _, request := range next.compiled.Stars {
			if star := next.required(request); !visited[star] {
				visited[star] = true
				todo = append(todo, star)
			}
		}
	}
	return names, nil
}

// link links a loaded graph. No script runs meanwhile, so it can be all or
// nothing, and needs no search for cycles.
func (r *Realm) link(graph []*Module) error {
	for _, m := range graph {
		if err := m.bindImports(r); err != nil {
			return err
		}
	}
	for _, m := range graph {
		if slot := m.compiled.MetaSlot; slot >= 0 {
			*m.scope.Slot(slot) = m.newMeta(r).Value()
		}
		if _, err := m.call(r, m.compiled.Init); err != nil {
			return err
		}
	}
	for _, m := range graph {
		m.status = moduleLinked
	}
	return nil
}

func (m *Module) call(r *Realm, fn *bytecode.Function) (Value, error) {
	return r.Call(r.NewClosure(r.Load(fn), m.scope).Value(), Undefined)
}

// MetaLoader is a [ModuleLoader] that adds to import.meta.
type MetaLoader interface {
	// Meta must run no script.
	Meta(r *Realm, source *bytecode.Source, meta *Object)
}

var keyURL = StaticKey("url")

func (m *Module) newMeta(r *Realm) *Object {
	meta := r.NewObjectWithProto(nil)
	if r.Modules != nil {
		r.Add(meta, keyURL, r.NewString(r.Modules.URL(m.compiled.Source)).Value(), Plain)
	}
	if loader, ok := r.Modules.(MetaLoader); ok {
		loader.Meta(r, m.compiled.Source, meta)
	}
	return meta
}

func (m *Module) bindImports(r *Realm) error {
	for _, e := range m.compiled.Reexports {
		// In TypeScript it may name a type. If not, the import that asks for it fails.
		if !e.Namespace && m.compiled.Source.Types == nil {
			if _, err := m.resolveImport(r, e.Request, e.ImportName, e.Offset); err != nil {
				return err
			}
		}
	}
	for _, i := range m.compiled.Imports {
		var err error
		b := exportBinding{m.requested[i.Request], namespaceSlot}
		if !i.Namespace {
			if b, err = m.resolveImport(r, i.Request, i.Name, i.Offset); err != nil {
				return err
			}
		}
		if b.slot != namespaceSlot {
			*m.scope.Slot(i.Slot) = b.module.scope.Reference(b.slot)
			continue
		}
		namespace, err := b.module.Namespace(r)
		if err != nil {
			return err
		}
		*m.scope.Slot(i.Slot) = namespace.Value()
	}
	return nil
}

func (m *Module) resolveImport(r *Realm, request int, name string, offset int32) (exportBinding, error) {
	from := m.requested[request]
	b, err := from.resolveExport(r, name, nil)
	if err != nil || b.module != nil {
		return b, err
	}
	format := "%s has no export named %.80q"
	if b == ambiguousExport {
		format = "%s gets %.80q from more than one export *"
	}
	return b, r.ErrorAt(m.compiled.Source, offset, &SyntaxErrorPrototype, format, from.label(), name)
}
