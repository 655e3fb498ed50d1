package expr

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/compiler"
	"github.com/pith/pith/internal/expr/check"
	"github.com/pith/pith/internal/expr/reduce"
	"github.com/pith/pith/internal/vm"
)

// Partial returns what is left of p when env is known but for some paths. A fault
// is in p's source, and an error in public form.
func (p *Program[E, R]) Partial(ctx context.Context, env E, unknown []string) (*Program[E, R], *check.Fault, error) {
	world, _ := worldOf[E, R](p.options) // it was made once before
	paths := make([]string, len(unknown))
	for i, path := range unknown {
		var err error
		if paths[i], err = spellPath(path, *world); err != nil {
			return nil, nil, err
		}
	}
	rest, again, fault, err := p.reduce(ctx, env, world, paths, true)
	if again {
		// With literals in place, the types may show that a call is of no host function.
		if shorter, _, _, _ := rest.reduce(ctx, env, world, paths, false); shorter != nil {
			rest = shorter
		}
	}
	return rest, fault, err
}

// spellPath returns path as Refs has it. One that is misspelt would pass for known.
func spellPath(path string, world check.World) (string, error) {
	names := strings.Split(path, ".")
	if slices.Contains(names, "") {
		return "", fmt.Errorf("pith: the unknown %q is no path, such as customer.tier", path)
	}
	var tree ast.Expression = &ast.Identifier{Span: ast.Span{End: len(names[0])}, Name: names[0]}
	for _, name := range names[1:] {
		span := ast.Span{End: tree.Bounds().End + 1 + len(name)}
		tree = &ast.MemberExpression{Span: span, Object: tree, Property: &ast.Identifier{Span: span, Name: name}}
	}
	world.Level, world.Result = check.Loose, nil
	switch report := check.Expression(path, tree, &world); {
	case len(report.Faults) > 0 && strings.Contains(report.Faults[0].Message, ", which is an array"):
		list := path[:strings.LastIndex(path[:report.Faults[0].End], ".")]
		return "", fmt.Errorf("pith: the unknown %q is no path of env: a list is known or unknown as a whole, so name %q", path, list)
	case len(report.Faults) > 0:
		return "", fmt.Errorf("pith: the unknown %q is no path of env: %s", path, report.Faults[0].Message)
	case len(report.Refs) > 0:
		return report.Refs[0], nil
	case check.IsOpen(world.Env): // an entry that would hide a built-in
		return names[0], nil
	}
	return "", fmt.Errorf("pith: the unknown %q is no path of env, but a global", path)
}

// reduce makes one pass. again says that another may leave less.
func (p *Program[E, R]) reduce(ctx context.Context, env E, world *check.World, unknown []string, calls bool) (_ *Program[E, R], again bool, _ *check.Fault, _ error) {
	tree, err := parse(p.Source())
	if err != nil {
		return nil, false, nil, err
	}
	rule := reduce.Rule{Source: p.Source(), Tree: tree, World: world, Facts: check.Analyse(p.Source(), tree, world), Unknown: unknown, Calls: calls}
	rule.Evaluator = evaluator[E, R]{ctx, p, env}
	draft, fault, err := rule.Reduce()
	if fault != nil || err != nil {
		return nil, false, fault, err
	}
	for {
		rest, err := Compile[E, R](draft.Source(), p.options)
		if err == nil {
			return rest, draft.Deferred, nil, nil
		}
		if refusal, ok := errors.AsType[*check.Fault](err); !ok || !draft.Hide(refusal.Span) {
			message := fmt.Sprintf("what is left of the rule, %s, does not load: %v", check.Shorten(draft.Source(), 200), err)
			return nil, false, &check.Fault{Message: message}, nil
		}
	}
}

// evaluator implements reduce.Evaluator.
type evaluator[E, R any] struct {
	ctx context.Context
	p   *Program[E, R]
	env E
}

func (e evaluator[E, R]) Evaluate(tree ast.Expression, guards []check.Guard, take func(*vm.Realm, vm.Value) error) (string, error) {
	return e.run(e.p.options, e.p.fn.Source, tree, guards, take)
}

func (e evaluator[E, R]) IsGlobal(name string) (is bool, err error) {
	bare := *e.p.options
	bare.Globals = nil
	source := fmt.Sprintf(`%s === globalThis[%q]`, name, name)
	tree, err := parse(source)
	if err != nil {
		return false, err
	}
	thrown, err := e.run(&bare, &bytecode.Source{Text: source}, tree, nil, func(_ *vm.Realm, v vm.Value) error {
		is = v == vm.True
		return nil
	})
	if thrown != "" {
		return strings.HasPrefix(thrown, "ReferenceError"), nil
	}
	return is, err
}

func (e evaluator[E, R]) run(o *Options, source *bytecode.Source, tree ast.Expression, guards []check.Guard, take func(*vm.Realm, vm.Value) error) (thrown string, err error) {
	c := &code{options: o, env: e.p.env}
	if err := c.compile(compiler.Expression{Source: source, Tree: tree}, guards); err != nil {
		return "", err
	}
	err = borrow(e.ctx, e.p.pool, c, e.env, func(ctx context.Context, w *worker) error {
		_, err := w.host.Evaluate(ctx, w.fn, func(v vm.Value) error { return take(w.host.Realm, v) })
		if t := w.host.Front.Thrown(err); t != nil && t.Cause == nil {
			thrown = t.Message
		}
		return err
	})
	return thrown, err
}
