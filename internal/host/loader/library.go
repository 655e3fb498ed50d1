package loader

import (
	"iter"
	"slices"
	"strings"
	"sync"

	"github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/compiler"
	"github.com/pith/pith/internal/host/srcmap"
	"github.com/pith/pith/internal/syntax"
	"github.com/pith/pith/internal/vm"
)

// Provided is a module that Go code brings: one of source, compiled code and exports.
type Provided struct {
	Source   string
	Compiled *bytecode.Module
	Exports  func(r *vm.Realm) (map[string]vm.Value, error)
}

// Catalog is the modules of one library. Any number of realms share it.
type Catalog struct {
	// System, if set, finds the modules of every realm that has the library.
	System System

	modules map[string]*libraryModule
	sources sync.Map // the *bytecode.Source of each module that is compiled
}

// Cataloger is the Owner of a vm.Library that may have modules.
type Cataloger interface{ Catalog() *Catalog }

type libraryModule struct {
	Provided
	once  sync.Once
	fault error
}

// Add gives c a module. If its name starts with "#", only c's own may import it.
func (c *Catalog) Add(name string, module Provided) {
	if c.modules == nil {
		c.modules = map[string]*libraryModule{}
	}
	c.modules[name] = &libraryModule{Provided: module}
}

// IsBare reports whether an import can give name as it is, which a path it cannot.
func IsBare(name string) bool { return name != "" && !isPath(name) }

// Compile returns the code of a module that has no Exports, compiling it the first
// time. That draws on no budget, or the first runtime would pay for all.
func (c *Catalog) Compile(name string) (*bytecode.Module, error) {
	m := c.modules[name]
	m.once.Do(func() {
		if m.Compiled == nil {
			if m.fault = syntax.CheckUTF8(name, m.Source); m.fault == nil {
				m.Compiled, m.fault = compiler.Module(name, m.Source, nil)
			}
			if m.fault != nil {
				return
			}
			srcmap.Attach(m.Compiled.Source, srcmap.MaxSize, nil)
		}
		c.sources.Store(m.Compiled.Source, nil)
	})
	return m.Compiled, m.fault
}

// Instance returns r's instance of one of c's modules.
func (c *Catalog) Instance(r *vm.Realm, name string) (*vm.Module, error) {
	key := moduleKey{name: name, catalog: c}
	if m := lookup(r, key); m != nil {
		return m, nil
	}
	if exports := c.modules[name].Exports; exports != nil {
		return defineExports(r, key, exports)
	}
	compiled, err := c.Compile(name)
	if err != nil {
		return nil, throwFault(r, name, c.modules[name].Source, err)
	}
	return register(r, key, r.NewModule(compiled)), nil
}

func defineExports(r *vm.Realm, key moduleKey, exports func(*vm.Realm) (map[string]vm.Value, error)) (*vm.Module, error) {
	if err := r.Enter(); err != nil { // making an export may import this module again
		return nil, err
	}
	defer r.Leave()
	defer r.DropRoots(r.RootMark())
	values, err := exports(r)
	if err != nil {
		return nil, err
	}
	return register(r, key, r.NewSyntheticModule(key.name, values)), nil
}

// catalogs yields those of r's libraries that have a module of that name, the last first.
func catalogs(r *vm.Realm, name string) iter.Seq[*Catalog] {
	return func(yield func(*Catalog) bool) {
		for _, lib := range slices.Backward(r.Libraries.All()) {
			if owner, ok := lib.Owner.(Cataloger); ok && owner.Catalog().modules[name] != nil && !yield(owner.Catalog()) {
				return
			}
		}
	}
}

// catalogOf returns the catalog that has both importer and the module name, or nil.
// Nothing that the host defines comes between the modules of one library.
func catalogOf(r *vm.Realm, importer *bytecode.Source, name string) *Catalog {
	for c := range catalogs(r, name) {
		if _, own := c.sources.Load(importer); own {
			return c
		}
	}
	return nil
}

// loadBare returns the module that the host or a library has given a name, or nil.
func loadBare(r *vm.Realm, name string) (*vm.Module, error) {
	if m := lookup(r, moduleKey{name: name, kind: bareName}); m != nil || strings.HasPrefix(name, "#") {
		return m, nil
	}
	for c := range catalogs(r, name) {
		return c.Instance(r, name)
	}
	return nil, nil
}
