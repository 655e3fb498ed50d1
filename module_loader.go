package pith

import (
	"context"
	"maps"
	"slices"

	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/host/loader"
	"github.com/pith/pith/internal/vm"
)

// ModuleLoader lets the host resolve and load modules itself. Either function may
// be nil. They run as host functions do, under the entry's context, and on as many
// goroutines as there are runtimes. An error becomes the import's TypeError, whose
// text script can read, and which wraps it.
type ModuleLoader struct {
	// Resolve returns what is to be imported in the place of specifier: a path, as
	// in "/vendor/lodash.js", or any other name. "" keeps the specifier. It must
	// give the same answer each time.
	//
	// importer is the name that the importing source was compiled or loaded under.
	// It is empty for [Runtime.Eval] and [Runtime.Import].
	Resolve func(ctx context.Context, specifier, importer string) (name string, err error)
	// Load returns a module that neither the runtime nor its libraries have. A path
	// comes from the root, cleaned and with a leading slash. If the result is nil,
	// a path is read from the files of [WithModules].
	//
	// Source is JSON if the import says so. Exports cross as in [Runtime.Set].
	Load func(ctx context.Context, name string) (*Module, error)
}

// WithModuleLoader has l take part in every import.
func WithModuleLoader(l ModuleLoader) Option {
	hook := &loader.Hook{Resolve: l.Resolve}
	if l.Load != nil {
		hook.Load = func(ctx context.Context, name string) (*loader.Provided, error) {
			module, err := l.Load(ctx, name)
			if module == nil || err != nil {
				return nil, err
			}
			provided, err := module.code()
			if module.Exports != nil {
				provided.Exports = func(r *vm.Realm) (map[string]vm.Value, error) { return exportValues(host.Of(r), module.Exports) }
			}
			return &provided, err
		}
	}
	return Option{func(c *config) { c.moduleHook = hook }}
}

// exportValues converts the exports of a module, and keeps them as roots.
func exportValues(h *host.Host, exports map[string]any) (map[string]vm.Value, error) {
	values := make(map[string]vm.Value, len(exports))
	for _, export := range slices.Sorted(maps.Keys(exports)) {
		v, err := toScriptNamed(h, export, exports[export])
		if err != nil {
			return nil, err
		}
		h.Realm.AddRoot(v)
		values[export] = v
	}
	return values, nil
}
