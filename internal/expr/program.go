// Package expr compiles and evaluates config expressions.
//
// A [Program] is bytecode and a list of inputs: what it reads of the env and the
// host's globals, each resolved against the Go types when it is compiled
// (inputs.go). It holds no realm. An evaluation borrows a worker, an isolated
// realm, from a pool that all programs of one env type share, and the worker
// takes on the program's options (worker.go). Whatever an evaluation could leave
// in a realm is either reset afterwards, or makes the worker unfit for reuse. A
// program that only tests its inputs against literals tries first to do without.
package expr

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"sync"
	"sync/atomic"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/compiler"
	"github.com/pith/pith/internal/expr/check"
	"github.com/pith/pith/internal/expr/schema"
	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/lib/datatype"
	"github.com/pith/pith/internal/vm"
)

// Options are what the host decides of one program.
type Options struct {
	host.Config
	Globals map[string]any
	Checks  check.Level
	Schema  *schema.Parsed
	Escape  func(string) string
	// NewHost makes a host as the root package would, with its Front.
	NewHost func(host.Config) *host.Host
}

// Program is a checked and compiled expression. Any goroutine may use it.
type Program[E, R any] struct {
	code
	Refs []string

	pool   *sync.Pool   // of *pooled[E]
	result *bridge.Type // nil if R is bool
	// traced is the variant that Explain runs, made on first use.
	tracedOnce sync.Once
	traced     *tracedCode
	tracedErr  error
}

// code is one compilation of a source.
type code struct {
	fn *bytecode.Function
	// condition, if set, answers without a worker for as long as the env is as expected.
	condition bridge.Condition
	inputs    []input
	paths     []*bridge.Path // to try first, for each input
	places    []vm.Place
	first     *bridge.Path // if set, it is read before the code starts, with those after it
	guards    []guard
	holes     []hole // of a template
	options   *Options
	env       *bridge.Type
	whole     *bridge.Path // to the env itself
	// id picks the place in a worker's cache. Programs that were compiled together
	// have consecutive ones, and so do not compete.
	id uint32
	// gone is nil until a cache asks for it.
	gone atomic.Pointer[atomic.Bool]
}

var lastID atomic.Uint32

// OptionsMethod is the method by which an env type gives options.
const OptionsMethod = "ExprOptions"

// methods adds to the host's filter the hiding of OptionsMethod.
func (o *Options) methods(t reflect.Type, name string) bool {
	return name != OptionsMethod && (o.Methods == nil || o.Methods(t, name))
}

// Compile returns the program for src, which must be UTF-8. A fault in it is a
// *syntax.Error or a *check.Fault.
func Compile[E, R any](src string, options *Options) (*Program[E, R], error) {
	world, err := worldOf[E, R](options)
	if err != nil {
		return nil, err
	}
	tree, err := parse(src)
	if err != nil {
		return nil, err
	}
	report := check.Expression(src, tree, world)
	if len(report.Faults) > 0 {
		return nil, &report.Faults[0]
	}
	return compileChecked[E, R](src, tree, report, world, options)
}

// compileChecked compiles a tree whose check has found no error.
func compileChecked[E, R any](src string, tree ast.Expression, report check.Report, world *check.World, options *Options) (*Program[E, R], error) {
	p := &Program[E, R]{code: code{options: options, env: world.Env}, Refs: report.Refs, result: world.Result, pool: poolFor[E](options)}
	return p, p.compile(compiler.Expression{Source: &bytecode.Source{Text: src}, Tree: tree, Tested: p.result == nil}, report.Guards)
}

// firstFaults is how many faults are looked for, of which the first in the source is reported.
const firstFaults = 16

func worldOf[E, R any](options *Options) (*check.World, error) {
	world := &check.World{
		Env: bridge.TypeOf(reflect.TypeFor[E](), options.Dialect()), Globals: options.Globals,
		Console: options.Console != nil, Libraries: options.Libraries, Dialect: options.Dialect(),
		Methods: options.methods, Mutators: options.Methods != nil, Level: options.Checks, MaxFaults: firstFaults,
	}
	if err := validEnv(world.Env); err != nil {
		return nil, err
	}
	if s := options.Schema; s != nil {
		switch {
		case s.Err != nil:
			return nil, fmt.Errorf("pith: the schema is invalid: %s", s.Err) // not wrapped, or it would pass for a fault of the rule
		case s.Type.Kinds&datatype.Object == 0:
			return nil, errors.New("pith: the schema must describe an object, whose properties are the names of the env")
		case !check.IsOpen(world.Env):
			return nil, fmt.Errorf("pith: a schema is for an env that is a map, an interface or a Dynamic, and %s has a type of its own", world.Env.Go)
		}
		world.Schema = s.Type
	}
	if r := reflect.TypeFor[R](); r != reflect.TypeFor[bool]() {
		world.Result = bridge.TypeOf(r, options.Dialect())
		if tied := world.Result.TiedPart(); tied != nil {
			return nil, &check.Fault{Message: fmt.Sprintf("the result of an expression is plain data, so it cannot be or hold a %s", tied.Go)}
		}
	}
	return world, nil
}

func validEnv(t *bridge.Type) error {
	switch target, _ := t.Shown(); {
	case target.Kind == bridge.KindStruct, target.Kind == bridge.KindDynamic, target.Kind == bridge.KindInterface:
	case target.Kind == bridge.KindAdapted && (target.Described() == nil || target.Described().Kinds&datatype.Object != 0):
	case target.Kind == bridge.KindMap && target.Key.Go.Kind() == reflect.String:
	default:
		return fmt.Errorf("pith: an expression's env must be a struct, a pointer to one or a map with string keys, not %s", t.Go)
	}
	return nil
}

func (c *code) compile(x compiler.Expression, guards []check.Guard) error {
	c.id, c.whole = lastID.Add(1), c.env.PathToTarget()
	x.Env, x.Guards = c, c.guardsFor(guards)
	fn, condition, err := x.Compile()
	c.fn, c.condition = fn, bridge.NewCondition(condition, c.paths)
	if err == nil && c.condition == nil && x.Number == nil {
		c.places, c.first = bridge.PlanInputs(fn, c.paths)
	}
	return err
}

// Source returns what p was compiled from.
func (p *Program[E, R]) Source() string { return p.fn.Source.Text }

// Eval evaluates p. The error is in public form.
func (p *Program[E, R]) Eval(ctx context.Context, env E) (result R, err error) {
	if truth, tested := any(&result).(*bool); tested && p.condition != nil && (ctx == nil || ctx.Err() == nil) {
		var decided bool
		if *truth, decided = p.condition.Decide(bridge.VariableAt(&env)); decided {
			return result, nil
		}
	}
	return p.run(ctx, env, &p.code, nil)
}

func (p *Program[E, R]) run(ctx context.Context, env E, c *code, rec *recorder) (result R, err error) {
	if ctx == nil {
		ctx = context.Background()
	} else if err := ctx.Err(); err != nil {
		return result, err
	}
	w, _ := p.pool.Get().(*pooled[E])
	if w == nil {
		w = newPooled[E](c.options)
	}
	if w.code != c {
		w.load(c)
	}
	w.env = env
	if c.first != nil {
		w.bridge.ReadFrom(c.first)
	}
	if rec != nil {
		rec.attach(w.host.Realm)
	}
	if truth, tested := any(&result).(*bool); tested {
		var v vm.Value
		v, err = w.host.Evaluate(ctx, w.fn, nil)
		*truth = v == vm.True
	} else {
		_, err = w.host.Evaluate(ctx, w.fn, func(v vm.Value) (err error) {
			result, err = bridge.Detach[R](w.bridge.Bridge, p.result, v)
			return err
		})
	}
	if rec != nil {
		rec.detach()
	}
	if w.finish() {
		var none E
		w.env, w.bridge.Env = none, bridge.VariableAt(&w.env)
		p.pool.Put(w)
	}
	if err != nil {
		var none R
		return none, err
	}
	return result, nil
}
