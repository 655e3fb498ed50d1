package pith

import (
	"context"
	"errors"

	"github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/compiler"
	"github.com/pith/pith/internal/host/srcmap"
	"github.com/pith/pith/internal/syntax"
	"github.com/pith/pith/internal/vm"
)

// Program is compiled source. It is immutable, so any number of runtimes may
// run it at once.
type Program struct {
	script *bytecode.Function
	module *bytecode.Module
}

// Compile compiles a script. The name appears in errors and stack traces. Source
// that does not parse, or is not UTF-8, gives a [*SyntaxError]. If the name ends
// in .ts, .mts or .cts, the source is TypeScript, whose types are not checked.
func Compile(name, src string) (*Program, error) {
	script := new(bytecode.Function)
	if err := compile(script, name, src, nil); err != nil {
		return nil, err
	}
	return &Program{script: script}, nil
}

// compile fills the empty function script.
func compile(script *bytecode.Function, name, src string, hook func(int) error) error {
	_, err := compileWith(func(name, src string, hook func(int) error) (*bytecode.Function, error) {
		return compiler.Script(script, name, src, hook)
	}, name, src, hook)
	if err == nil {
		srcmap.Attach(script.Source, srcmap.MaxSize, nil)
	}
	return err
}

// compileWith applies one of the compiler's entry points to source from the host.
func compileWith[T any](goal func(name, src string, hook func(int) error) (T, error), name, src string, hook func(int) error) (code T, err error) {
	if err = syntax.CheckUTF8(name, src); err == nil {
		code, err = goal(name, src, hook)
	}
	if fault, ok := errors.AsType[*syntax.Error](err); ok {
		err = newSyntaxError(fault, src)
	}
	return code, err
}

var errNoProgram = errors.New("pith: Run needs a Program from Compile or CompileModule")

// Run runs p. The result is the value of a script's last statement, or a
// module's namespace.
func (rt *Runtime) Run(ctx context.Context, p *Program) (Value, error) {
	if p == nil || p.script == nil && p.module == nil {
		return Value{}, errNoProgram
	}
	if p.module != nil {
		return rt.runModule(ctx, p)
	}
	h := rt.host
	return enter(ctx, h, func() (vm.Value, error) { return h.Run(p.script) })
}
