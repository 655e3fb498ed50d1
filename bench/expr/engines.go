package main

import (
	"context"
	"path"
	"reflect"

	"cel.dev/cel-go/cel"
	"cel.dev/cel-go/common/types"
	"cel.dev/cel-go/common/types/ref"
	"cel.dev/cel-go/ext"
	"github.com/dop251/goja"
	"github.com/expr-lang/expr"
	"github.com/expr-lang/expr/vm"

	"github.com/pith/pith"
)

// evaluation runs a compiled rule once.
type evaluation func() (bool, error)

// engine prepares a rule on the fastest path that its manual describes.
type engine struct {
	name    string
	prepare func(r rule) (evaluation, error)
}

// engines has pith, pith with strict types, and then the peers.
var engines = []engine{{"pith", preparePith}, {"strict", prepareStrict}, {"expr", prepareExpr}, {"CEL", prepareCEL}, {"goja", prepareGoja}}

func envOf(r rule) any {
	if r.overMap {
		return newVariables()
	}
	return newOrder()
}

func preparePith(r rule) (evaluation, error) { return pithWith(r) }

func prepareStrict(r rule) (evaluation, error) { return pithWith(r, pith.WithStrictTypes()) }

func pithWith(r rule, opts ...pith.Option) (evaluation, error) {
	if r.overMap {
		return pithOver(r, newVariables(), opts)
	}
	return pithOver(r, newOrder(), opts)
}

func pithOver[E any](r rule, env E, opts []pith.Option) (evaluation, error) {
	e, err := pith.CompileExpr[E, bool](r.pith, opts...)
	ctx := context.Background()
	return func() (bool, error) { return e.Eval(ctx, env) }, err
}

// prepareExpr gives expr the env's types and a VM to reuse, which only one
// goroutine may.
func prepareExpr(r rule) (evaluation, error) {
	env, machine := envOf(r), new(vm.VM)
	program, err := expr.Compile(r.expr, expr.Env(env), expr.AsBool())
	return func() (bool, error) {
		result, err := machine.Run(program, env)
		return result == true, err
	}, err
}

// prepareCEL gives CEL a checked and optimised program, and its variables in a
// map that is filled beforehand.
func prepareCEL(r rule) (evaluation, error) {
	order := newOrder()
	options := []cel.EnvOption{
		ext.NativeTypes(reflect.TypeFor[Order]()),
		cel.Function("Discount", cel.MemberOverload("discount", []*cel.Type{celObject[Order](), cel.IntType}, cel.DoubleType,
			cel.BinaryBinding(func(receiver, percent ref.Val) ref.Val {
				return types.Double(receiver.Value().(*Order).Discount(int(percent.(types.Int))))
			}))),
		cel.Variable("Order", celObject[Order]()),
	}
	celTypes := map[reflect.Kind]*cel.Type{
		reflect.String: cel.StringType, reflect.Int: cel.IntType, reflect.Float64: cel.DoubleType,
		reflect.Pointer: celObject[Customer](), reflect.Slice: cel.ListType(celObject[Item]()),
	}
	variables := map[string]any{"Order": order}
	for field, value := range reflect.ValueOf(order).Elem().Fields() {
		variables[field.Name] = value.Interface()
		options = append(options, cel.Variable(field.Name, celTypes[value.Kind()]))
	}
	if r.overMap {
		variables = newVariables()
	}
	env, err := cel.NewEnv(options...)
	if err != nil {
		return nil, err
	}
	tree, issues := env.Compile(r.cel)
	if issues.Err() != nil {
		return nil, issues.Err()
	}
	program, err := env.Program(tree, cel.EvalOptions(cel.OptOptimize))
	if err != nil {
		return nil, err
	}
	activation, err := cel.NewActivation(variables)
	return func() (bool, error) {
		result, _, err := program.Eval(activation)
		return result == types.True, err
	}, err
}

func celObject[T any]() *cel.Type {
	t := reflect.TypeFor[T]()
	return cel.ObjectType(path.Base(t.PkgPath()) + "." + t.Name())
}

// prepareGoja gives goja a runtime to keep, and the env wrapped beforehand.
func prepareGoja(r rule) (evaluation, error) {
	rt := goja.New()
	compiled, err := rt.RunString("e => " + r.goja)
	if err != nil {
		return nil, err
	}
	call, _ := goja.AssertFunction(compiled)
	env := rt.ToValue(envOf(r))
	return func() (bool, error) {
		result, err := call(goja.Undefined(), env)
		return err == nil && result.ToBoolean(), err
	}, nil
}

// compileAll compiles every rule once, on pith or on expr.
func compileAll(onPith bool) evaluation {
	variables, order := newVariables(), newOrder()
	return func() (_ bool, err error) {
		for _, r := range rules {
			switch {
			case onPith && r.overMap:
				_, err = pith.CompileExpr[map[string]any, bool](r.pith)
			case onPith:
				_, err = pith.CompileExpr[*Order, bool](r.pith)
			case r.overMap:
				_, err = expr.Compile(r.expr, expr.Env(variables), expr.AsBool())
			default:
				_, err = expr.Compile(r.expr, expr.Env(order), expr.AsBool())
			}
			if err != nil {
				return false, err
			}
		}
		return true, nil
	}
}
