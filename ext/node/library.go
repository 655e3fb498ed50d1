package node

import (
	"embed"
	"io/fs"
	"slices"
	"strings"
	"sync"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/host/loader"
	"github.com/pith/pith/internal/vm"
)

//go:embed js/*.js
var sources embed.FS

var (
	built     *bridge.Library
	buildOnce sync.Once
	// natives is the default export of "#go".
	natives vm.Intrinsic
)

func library() *bridge.Library {
	buildOnce.Do(build)
	return built
}

func build() {
	spec := bridge.LibrarySpec{
		Globals: map[string]any{
			"Buffer":    pith.FromModule("#buffer-class", "Buffer"),
			"process":   pith.FromModule("#process", "default"),
			"WebSocket": pith.FromModule("#unsupported", "WebSocket"),
			"global":    pith.FromModule("#timer", "global"),
		},
		Modules: map[string]bridge.ModuleSpec{
			"#go": {Code: loader.Provided{Exports: func(r *vm.Realm) (map[string]vm.Value, error) {
				return map[string]vm.Value{"default": r.Intrinsic(&natives).Value()}, nil
			}}},
		},
		ClassSpec: func(any) *bridge.ClassSpec { return nil },
	}
	for name := range strings.FieldsSeq("setTimeout setInterval setImmediate clearTimeout clearInterval clearImmediate") {
		spec.Globals[name] = pith.FromModule("#timer", name)
	}
	files, _ := fs.Glob(sources, "js/*.js") // embedded files cannot fail
	for _, file := range files {
		source, _ := sources.ReadFile(file)
		name := "#" + strings.TrimSuffix(strings.TrimPrefix(file, "js/"), ".js")
		spec.Modules[name] = bridge.ModuleSpec{Code: loader.Provided{Source: string(source)}}
	}
	vm.NewLateLibrary(func(lib *vm.Library) {
		lib.Define(&natives, vm.Spec{Members: slices.Concat(
			requireFunctions(), processFunctions(), httpFunctions(), fsFunctions(), bufferFunctions(), valueFunctions(),
			hashFunctions(), aesFunctions(), keyFunctions(), signFunctions(), zlibFunctions(),
		)})
	})
	var err error
	if built, err = bridge.NewLibrary(spec); err != nil {
		panic(err) // a fault in the lines above
	}
	built.Catalog().System = system{}
}

// evaluate runs a module that must not wait, and returns its namespace.
func (c *call) evaluate(m *vm.Module) *vm.Object {
	evaluated := must(m.Import(c.r))
	if evaluated.State() == vm.Pending {
		c.throw(&vm.ErrorPrototype, "ERR_REQUIRE_ASYNC_MODULE", nil,
			"cannot require %s, since it or one of its imports awaits at the top level: use import()", m.Compiled().Source.Name)
	}
	check(evaluated.Err())
	return must(m.Namespace(c.r))
}

// ownModule returns the namespace of one of the modules in js/.
func (c *call) ownModule(name string) *vm.Object {
	return c.evaluate(must(library().Catalog().Instance(c.r, name)))
}

// callOwn calls a function that one of the modules in js/ exports.
func (c *call) callOwn(module, function string, args ...vm.Value) vm.Value {
	return must(c.r.Invoke(c.ownModule(module).Value(), c.r.TextKey(function), args...))
}
