package loader

import (
	"context"

	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/syntax"
	"github.com/pith/pith/internal/vm"
)

// Hook is the host's own way to find modules. Either function may be nil.
type Hook struct {
	// Resolve returns "" to leave a specifier as it is.
	Resolve func(ctx context.Context, specifier, importer string) (name string, err error)
	// Load returns nil if it has no such module.
	Load func(ctx context.Context, name string) (*Provided, error)
}

// callOut runs a function of the hook, and returns its failure as the import's.
func (q request) callOut(f func(ctx context.Context) error) error {
	h := host.Of(q.r)
	if abort := q.r.Step(stepsPerFile); abort != nil {
		return abort
	}
	ctx := h.Context()
	turn := h.Out()
	err := f(ctx)
	if abort := h.In(turn); abort != nil || err == nil {
		return abort
	}
	return q.fail(err, err.Error())
}

// rename returns the specifier that the hook puts in the place of q's.
func (l *Loader) rename(q request) (specifier string, err error) {
	if l.Hook != nil && l.Hook.Resolve != nil {
		err = q.callOut(func(ctx context.Context) (err error) {
			specifier, err = l.Hook.Resolve(ctx, q.specifier, q.importer)
			return err
		})
	}
	if specifier == "" {
		specifier = q.specifier
	}
	return specifier, err
}

// loadByHook returns the module that the hook has under key, or nil. A path is
// given to it from the root, with a slash in front.
func (l *Loader) loadByHook(q request, key moduleKey) (*vm.Module, error) {
	if l.Hook == nil || l.Hook.Load == nil {
		return nil, nil
	}
	r, name := q.r, key.name
	if key.kind == scriptFile || key.kind == jsonFile {
		name = "/" + name
	}
	var provided *Provided
	err := q.callOut(func(ctx context.Context) (err error) {
		provided, err = l.Hook.Load(ctx, name)
		return err
	})
	isJSON := key.kind == jsonFile || key.kind == bareJSON
	switch {
	case err != nil || provided == nil:
		return nil, err
	case lookup(r, key) != nil: // the hook has defined or imported it
		return lookup(r, key), nil
	case provided.Exports != nil:
		return defineExports(r, key, provided.Exports)
	case provided.Compiled != nil && isJSON:
		return nil, q.fail(nil, "it is not a JSON file")
	case provided.Compiled != nil:
		return register(r, key, r.NewModule(r.ModuleToRun(provided.Compiled))), nil
	case len(provided.Source) > syntax.MaxSourceSize:
		return nil, q.fail(errTooLarge, errTooLarge.Error())
	}
	defer r.DropRoots(r.RootMark())
	if abort := r.RequestScratch(int64(len(provided.Source))); abort != nil {
		return nil, abort
	}
	if abort := r.Step(len(provided.Source) / sourceBytesPerStep); abort != nil {
		return nil, abort
	}
	return l.build(r, key, name, []byte(provided.Source), isJSON)
}

// loadNamed returns the module of a bare name, or nil: one that the host has
// defined, a library's, or the hook's.
func (l *Loader) loadNamed(q request, name string, isJSON bool) (*vm.Module, error) {
	m, err := loadBare(q.r, name)
	switch {
	case m != nil && isJSON:
		return nil, q.fail(nil, "it is not a JSON file")
	case m != nil || err != nil:
		return m, err
	}
	key := moduleKey{name: name, kind: bareName}
	if isJSON {
		if key.kind = bareJSON; lookup(q.r, key) != nil {
			return lookup(q.r, key), nil
		}
	}
	return l.loadByHook(q, key)
}
