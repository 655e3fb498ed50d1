package pith

import (
	"context"
	"errors"
	"io/fs"
)

// The modules' interface, until modules themselves are in place.

// WithModules lets script import modules from fsys.
func WithModules(fsys fs.FS) Option { return Option{func(c *config) { c.modules = fsys }} }

// CompileModule compiles a module.
func CompileModule(name, src string) (*Program, error) { return nil, errors.ErrUnsupported }

// Import returns a module's namespace, once evaluated.
func (rt *Runtime) Import(ctx context.Context, specifier string) (*Object, error) {
	return nil, errors.ErrUnsupported
}

func (rt *Runtime) runModule(context.Context, *Program) (Value, error) {
	return Value{}, errors.ErrUnsupported
}
