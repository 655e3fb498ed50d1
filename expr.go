package pith

import (
	"context"
	"errors"
	"reflect"
	"slices"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/builtins"
	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/expr"
	"github.com/pith/pith/internal/expr/check"
	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/host/diagnostic"
)

// Expr is a config expression: one JavaScript expression, checked against the
// env type E and the result type R, and compiled. It is immutable, and any
// number of goroutines may evaluate it at once.
//
// Free names resolve to the fields, methods and entries of env, then to the
// globals of [WithGlobals], then to the built-ins. All of those are read-only,
// and no evaluation can leave anything behind for another to see. If R is bool,
// the result is tested as if would test it; any other R follows the rules of
// [Value.Decode], and is plain data.
//
// An Expr can be a field of a config struct: it decodes from JSON, YAML, TOML and
// text, and through viper and koanf. A string is source and any other value a
// constant. To give options to such a field, give E the method
//
//	ExprOptions() []Option
//
// which every compile calls on a fresh zero value, and which script does not see.
//
// The zero Expr is no expression: evaluating it is an error.
type Expr[E, R any] struct {
	//nolint:staticcheck,unused // mapstructure reads whichever tag it is told to
	needsNewerMapstructure `mapstructure:",squash" koanf:",squash" json:",squash" yaml:",squash" toml:",squash"`

	c *compiledExpr[E, R]
}

type compiledExpr[E, R any] struct {
	program  *expr.Program[E, R]
	constant *expr.Constant // if the config had one in the place of source
}

const (
	exprStepLimit   = 10_000_000
	exprMemoryLimit = 64 << 20
)

var (
	errZeroExpr   = errors.New("pith: the Expr is not set: it was neither compiled nor given in the config, or its decoder skipped it")
	errExprOption = errors.New("pith: an expression cannot have WithTimers or WithModules")
	errExprTools  = errors.New("pith: an expression cannot have a profiler or a debugger; its Trace shows how it is evaluated")
)

// CompileExpr checks and compiles src. E is a struct, a pointer to one, or a map
// with string keys; an interface or a [Dynamic] serves too, with no checks of
// names. Source that does not parse gives a [*SyntaxError], and what the types
// prove wrong a [*CheckError].
//
// opts come after those of E's ExprOptions method. By default an evaluation may
// take 10 million steps and hold 64 MiB. [WithTimers] and [WithModules] are
// errors. The writer of [WithConsole] and the source of [WithRandom] are used
// under a lock.
func CompileExpr[E, R any](src string, opts ...Option) (*Expr[E, R], error) {
	program, err := compileChecked[E](expr.Compile[E, R], src, opts)
	if err != nil {
		return nil, err
	}
	return &Expr[E, R]{c: &compiledExpr[E, R]{program: program}}, nil
}

// compileChecked calls compile with the options of E and then opts, and makes its error public.
func compileChecked[E, P any](compile func(string, *expr.Options) (*P, error), src string, opts []Option) (*P, error) {
	options, err := exprOptions(slices.Concat(optionsOf[E](), opts))
	if err != nil {
		return nil, err
	}
	program, err := compileWith(func(_, src string, _ func(int) error) (*P, error) { return compile(src, options) }, "", src, nil)
	return program, publishFault(err, src)
}

// publishFault turns a fault that the checker found in src into a *CheckError.
func publishFault(err error, src string) error {
	if fault, ok := errors.AsType[*check.Fault](err); ok {
		return &CheckError{Position(ast.PositionAt("", src, fault.Start)), fault.Message, diagnostic.Excerpt(src, fault.Start)}
	}
	return err
}

// optionsOf calls E's ExprOptions, if it or the pointer to it has the method.
func optionsOf[E any]() []Option {
	type configured interface{ ExprOptions() []Option }
	t, _ := bridge.TypeOf(reflect.TypeFor[E](), defaultExprOptions.Dialect()).Deref()
	if env, ok := t.NewReceiver(expr.OptionsMethod).(configured); ok {
		return env.ExprOptions()
	}
	return nil
}

// defaultExprOptions is shared, which spares a realm the switch between equals.
var defaultExprOptions = newExprOptions(exprConfig())

func exprConfig() *config {
	c := new(config)
	c.Libraries, c.forExpr = builtins.Libraries(), true
	c.Limits.Steps, c.Limits.Memory, c.FieldTag = exprStepLimit, exprMemoryLimit, "json"
	return c
}

func exprOptions(opts []Option) (*expr.Options, error) {
	if len(opts) == 0 {
		return defaultExprOptions, nil
	}
	c := exprConfig()
	if c.apply(opts); c.timers || c.modules != nil || c.moduleHook != nil {
		return nil, errExprOption
	}
	if c.Tools != nil {
		return nil, errExprTools
	}
	return newExprOptions(c), nil
}

func newExprOptions(c *config) *expr.Options {
	return &expr.Options{Config: c.Config, Globals: c.globals, Checks: c.checks, Schema: c.schema, Escape: c.escape, NewHost: newExprHost}
}

func newExprHost(c host.Config) *host.Host {
	rt := new(Runtime)
	rt.host = host.New(c, (*front)(rt))
	return rt.host
}

// Eval evaluates e with the given env, and keeps no reference to that afterwards.
// A throw is an [*Exception]. A limit, the end of ctx and a panic in a host
// function give the same errors as in a [Runtime].
func (e Expr[E, R]) Eval(ctx context.Context, env E) (R, error) {
	if e.c == nil {
		var none R
		return none, errZeroExpr
	}
	return e.c.program.Eval(ctx, env)
}

// Explain evaluates e as Eval does, and returns how it came to its result. If the
// evaluation fails, it returns both the error and the trace up to there. It is
// much slower than Eval, and the trace shows the values of env that e reads.
func (e Expr[E, R]) Explain(ctx context.Context, env E) (*Trace, error) {
	if e.c == nil {
		return nil, errZeroExpr
	}
	root, err := e.c.program.Explain(ctx, env)
	if root == nil {
		return nil, err
	}
	return newTrace(e.String(), root), err
}

// Refs returns what e reads of env, as sorted dotted paths such as
// "customer.tier". A path covers all that lies below it: it ends at a list, at a
// computed key, and at a value whose method is called. A method of env itself
// appears by its name. An untagged field has its lowerCamel spelling.
func (e Expr[E, R]) Refs() []string {
	if e.c == nil {
		return nil
	}
	return slices.Clone(e.c.program.Refs)
}

// String returns the source, which is empty for the zero Expr.
func (e Expr[E, R]) String() string {
	if e.c == nil {
		return ""
	}
	return e.c.program.Source()
}

// IsZero reports whether e is the zero Expr.
func (e Expr[E, R]) IsZero() bool { return e.c == nil }
