package vm

import (
	"fmt"
	"maps"
	"slices"

	"github.com/pith/pith/internal/bytecode"
)

// ModuleLoader finds the modules that script names.
type ModuleLoader interface {
	// Load is HostLoadImportedModule. moduleType is the type attribute, or empty.
	// The same request must give the same module again.
	Load(r *Realm, importer *bytecode.Source, specifier, moduleType string) (*Module, error)
	// URL returns import.meta.url for a module.
	URL(source *bytecode.Source) string
}

type moduleStatus uint8

const (
	moduleUnlinked moduleStatus = iota
	moduleLinked
	moduleEvaluating
	moduleEvaluatingAsync
	moduleEvaluated
)

// Module is a module record: a realm's instance of a compiled module.
type Module struct {
	compiled  *bytecode.Module
	scope     *Scope
	requested []*Module // for each request that is loaded, in order
	// imaged takes the place of requested in a copy, if the module was evaluated.
	imaged    *LazyMap[int, *Module]
	exports   map[string]exportEntry
	namespace *Object
	status    moduleStatus
	seen      Seen
	moduleEvaluation
}

// NewModule returns an instance of compiled that is not yet linked.
func (r *Realm) NewModule(compiled *bytecode.Module) *Module {
	m := &Module{compiled: compiled, scope: r.NewScope(nil, compiled.Slots)}
	r.RecordAlloc(m.size())
	return m
}

// NewSyntheticModule returns a module that has the given exports and no code.
func (r *Realm) NewSyntheticModule(name string, exports map[string]Value) *Module {
	compiled := &bytecode.Module{Source: &bytecode.Source{Name: name, Module: true}, Slots: len(exports), MetaSlot: -1}
	for i, export := range slices.Sorted(maps.Keys(exports)) {
		compiled.Exports = append(compiled.Exports, bytecode.Export{Name: export, Slot: int32(i)})
	}
	m := r.NewModule(compiled)
	for _, e := range compiled.Exports {
		*m.scope.Slot(e.Slot) = exports[e.Name]
	}
	m.status, m.cycleRoot = moduleEvaluated, m
	return m
}

// required returns the module of the i'th request, which is loaded.
func (m *Module) required(i int) *Module {
	if m.imaged == nil {
		return m.requested[i]
	}
	required, _ := m.imaged.Get(i)
	return required
}

// Compiled returns what m is an instance of.
func (m *Module) Compiled() *bytecode.Module { return m.compiled }

func (m *Module) size() int {
	c := m.compiled
	return sizeOf(m) + sizeOf(c) + 64*(len(c.Requests)+len(c.Imports)) + 112*(len(c.Exports)+len(c.Reexports))
}

// Trace implements Tracer.
func (m *Module) Trace(c *Census) {
	if !c.First(&m.seen) {
		return
	}
	c.Add(m.size())
	c.source(m.compiled.Source)
	if m.compiled.Body != nil {
		c.Add(m.compiled.Init.Size() + m.compiled.Body.Size())
		if m.status < moduleEvaluating { // later, closures hold the functions that matter
			c.Visit(unloaded{m.compiled.Init})
			c.Visit(unloaded{m.compiled.Body})
		}
	}
	c.Scope(m.scope)
	c.Object(m.namespace)
	c.throw(m.failure)
	if m.promise != nil {
		c.Object(m.promise.object)
	}
	for _, required := range m.requested {
		c.Visit(required)
	}
	if m.imaged != nil {
		for _, required := range m.imaged.All() {
			c.Visit(required)
		}
	}
	for _, parent := range m.asyncParents {
		c.Visit(parent)
	}
}

// ErrorAt throws a new Error whose stack is one place in a source, for a fault
// that is found while no code of that source runs.
func (r *Realm) ErrorAt(source *bytecode.Source, offset int32, proto *Intrinsic, format string, args ...any) error {
	t := AsThrow(r.Errorf(proto, format, args...))
	t.setStack(stackAt(source, offset))
	return t
}

// stackAt returns a stack whose one frame has a place and no code.
func stackAt(source *bytecode.Source, offset int32) []StackFrame {
	return []StackFrame{{Function: &bytecode.Function{Source: source, Start: offset, End: offset}}}
}

// setStack replaces the stack of a throw that script has not seen.
func (t *Throw) setStack(stack []StackFrame) {
	t.Stack = stack
	if e := PayloadOf[ErrorData](t.Value); e != nil {
		e.Stack = stack
	}
}

// Import loads, links and starts to evaluate m. The promise is fulfilled once m
// is evaluated; a fault in loading or linking is returned instead.
func (m *Module) Import(r *Realm) (*Promise, error) {
	defer r.DropRoots(r.RootMark())
	r.AddRoot(m)
	if m.status == moduleUnlinked {
		var graph []*Module
		if err := m.load(r, map[*Module]bool{}, &graph); err != nil {
			return nil, err
		}
		if err := r.link(graph); err != nil {
			return nil, err
		}
	}
	return m.evaluate(r)
}

// load adds to graph the unlinked modules that m reaches, dependencies first.
func (m *Module) load(r *Realm, visited map[*Module]bool, graph *[]*Module) error {
	if m.status != moduleUnlinked || visited[m] {
		return r.Step(1)
	}
	if err := r.Enter(); err != nil {
		return err
	}
	defer r.Leave()
	visited[m] = true
	for i, request := range m.compiled.Requests {
		if i == len(m.requested) {
			required, err := m.loadRequest(r, request)
			if err != nil {
				return err
			}
			m.requested = append(m.requested, required)
		}
		if err := m.requested[i].load(r, visited, graph); err != nil {
			return err
		}
	}
	*graph = append(*graph, m)
	return nil
}

// typeAttribute is the one import attribute that is supported.
const typeAttribute = "type"

func (m *Module) loadRequest(r *Realm, request bytecode.Request) (*Module, error) {
	source := m.compiled.Source
	for _, key := range slices.Sorted(maps.Keys(request.Attributes)) {
		if key != typeAttribute {
			return nil, r.ErrorAt(source, request.Offset, &SyntaxErrorPrototype, "unknown import attribute %.80q", key)
		}
	}
	required, err := r.loadModule(source, request.Specifier, request.Attributes[typeAttribute])
	// An error that has no place in the module it is about is the import's.
	if t := AsThrow(err); t != nil && (len(t.Stack) != 1 || t.Stack[0].Function.Code != nil) {
		t.setStack(stackAt(source, request.Offset))
	}
	return required, err
}

func (r *Realm) loadModule(importer *bytecode.Source, specifier, moduleType string) (*Module, error) {
	if r.Modules == nil {
		return nil, r.TypeErrorf("cannot import %.200q: there are no modules here", specifier)
	}
	return r.Modules.Load(r, importer, specifier, moduleType)
}

// label names m in a message.
func (m *Module) label() string {
	if m.compiled.Source.Name == "" {
		return "the module"
	}
	return fmt.Sprintf("module %q", m.compiled.Source.Name)
}
