package pith

import (
	"context"
	"io/fs"

	"github.com/pith/pith/internal/compiler"
	"github.com/pith/pith/internal/host/loader"
	"github.com/pith/pith/internal/host/srcmap"
	"github.com/pith/pith/internal/vm"
)

// WithModules lets script import the files of fsys, by paths that start with
// "./", "../" or, from the root, "/". No specifier leads out of fsys, but
// [os.DirFS] follows symbolic links; [os.Root.FS] does not let those leave.
// Without this option only the modules that the program defines or runs exist.
func WithModules(fsys fs.FS) Option { return Option{func(c *config) { c.modules = fsys }} }

// CompileModule compiles a module, for [Runtime.Run]. The name is its path from
// the root of the modules: its relative imports start there, and once it is run,
// an import of that path finds it. A runtime evaluates a Program once, until it
// runs another of the same name. The name selects TypeScript as for [Compile].
func CompileModule(name, src string) (*Program, error) {
	module, err := compileWith(compiler.Module, name, src, nil)
	if err != nil {
		return nil, err
	}
	srcmap.Attach(module.Source, srcmap.MaxSize, nil)
	return &Program{module: module}, nil
}

// DefineModule makes a module that script imports by name, such as "db" or
// "host:log". The key "default" is its default export. Values cross as in
// [Runtime.Set]. A name that is a path, such as "./config.js", stands in for that
// file. It is an error if the name is taken.
func (rt *Runtime) DefineModule(name string, exports map[string]any) error {
	h := rt.host
	return h.Convert(func() error {
		values, err := exportValues(h, exports)
		if err != nil {
			return err
		}
		return loader.Define(h.Realm, name, values)
	})
}

// Import returns a module's namespace, loading and evaluating the module and its
// imports if that is not done yet. The specifier is the name of a module of
// [Runtime.DefineModule], a [Library] or a [ModuleLoader], or else a path from the
// root of the modules. While a top-level await waits, jobs and timers run as in
// [Runtime.Await].
//
// A fault in any of the files is an [*Exception]. For a missing module,
// errors.Is(err, fs.ErrNotExist) holds.
func (rt *Runtime) Import(ctx context.Context, specifier string) (*Object, error) {
	namespace, err := enter(ctx, rt.host, func() (vm.Value, error) {
		m, err := rt.modules.LoadForHost(rt.host.Realm, specifier)
		if err != nil {
			return vm.Undefined, err
		}
		return rt.evaluateModule(m)
	})
	return namespace.Object(), err
}

func (rt *Runtime) runModule(ctx context.Context, p *Program) (Value, error) {
	return enter(ctx, rt.host, func() (vm.Value, error) {
		return rt.evaluateModule(loader.Instance(rt.host.Realm, p.module))
	})
}

// evaluateModule waits until m is evaluated, and returns its namespace.
func (rt *Runtime) evaluateModule(m *vm.Module) (vm.Value, error) {
	r := rt.host.Realm
	evaluated, err := m.Import(r)
	if err != nil {
		return vm.Undefined, err
	}
	// Await runs jobs, which a nested entry should not do without need.
	if err = evaluated.Err(); evaluated.State() == vm.Pending {
		_, err = rt.host.Await(evaluated.Value())
	}
	if err != nil {
		return vm.Undefined, err
	}
	namespace, err := m.Namespace(r)
	return vm.ObjectOr(namespace, vm.Undefined), err
}
