package builtins

import (
	"strings"

	"github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/vm"
)

func defineFunction(lib *vm.Library) {
	// DefineClass does not serve, because this prototype is itself a function.
	lib.Define(&vm.FunctionConstructor, vm.Spec{
		Function: vm.Function{Name: "Function", Length: 1, Call: functionCreate, Construct: functionConstruct},
		Members:  []vm.Member{vm.Link("prototype", &vm.FunctionPrototype).With(0)},
	})
	lib.Define(&vm.FunctionPrototype, vm.Spec{
		Function: vm.Function{Call: func(*vm.Realm, vm.Value, vm.Args) (vm.Value, error) { return vm.Undefined, nil }},
		Proto:    &vm.ObjectPrototype,
		Members: []vm.Member{
			vm.LinkedAccessor("arguments", &vm.ThrowTypeError),
			vm.LinkedAccessor("caller", &vm.ThrowTypeError),
			vm.Link("constructor", &vm.FunctionConstructor),
			vm.Link("apply", &vm.FunctionApply),
			vm.Method("bind", 1, functionBind),
			vm.Link("call", &vm.FunctionCall),
			vm.Method("toString", 0, functionToString),
			vm.Link("@@hasInstance", &vm.FunctionHasInstance).With(0),
		},
	})
	lib.Define(&vm.FunctionApply, vm.Spec{Function: vm.Function{Name: "apply", Length: 2, Call: functionApply, Shortcut: vm.ShortcutApply}})
	lib.Define(&vm.FunctionCall, vm.Spec{Function: vm.Function{Name: "call", Length: 1, Call: functionCall, Shortcut: vm.ShortcutCall}})
	lib.Define(&vm.FunctionHasInstance, vm.Spec{Function: vm.Function{Name: "[Symbol.hasInstance]", Length: 1, Call: functionHasInstance}})
	lib.Define(&vm.Eval, vm.Spec{Function: vm.Function{Name: "eval", Length: 1, Call: functionEval}})

	thrower := vm.Function{Call: functionThrowTypeError}
	lib.Define(&vm.ThrowTypeError, vm.Spec{
		Function: thrower,
		Make: func(r *vm.Realm, _ *vm.Object) *vm.Object {
			f := r.NewFunction(thrower, nil)
			_, _ = f.PreventExtensions(r) // an ordinary object always agrees
			return f
		},
		Members: []vm.Member{vm.Constant("length", vm.Int32(0)), vm.Constant("name", vm.EmptyString.Value())},
	})
	lib.Add(&vm.GlobalObject, vm.Link("Function", &vm.FunctionConstructor), vm.Link("eval", &vm.Eval))
}

func functionCreate(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	return vm.ObjectResult(functionConstruct(r, args, nil))
}

func functionConstruct(r *vm.Realm, args vm.Args, newTarget *vm.Object) (*vm.Object, error) {
	return r.DynamicFunction(bytecode.Ordinary, args, newTarget)
}

func functionEval(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	return r.IndirectEval(args.At(0))
}

// functionThrowTypeError spares a sloppy function, because older code reads
// f.caller and f.arguments and expects no harm.
func functionThrowTypeError(r *vm.Realm, this vm.Value, _ vm.Args) (vm.Value, error) {
	if o := this.Object(); o != nil {
		if fn := o.Compiled(); fn != nil && fn.Kind == bytecode.Ordinary && !fn.Strict {
			return vm.Undefined, nil
		}
	}
	return vm.Undefined, r.TypeErrorf("caller, callee and arguments cannot be used on strict functions or their arguments objects")
}

func functionApply(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	if !this.IsCallable() {
		return vm.Undefined, incompatible(r, this, "Function.prototype.apply")
	}
	if args.At(1).IsNullish() {
		return r.Call(this, args.At(0))
	}
	list, err := r.ListFromArrayLike(args[1])
	if err != nil {
		return vm.Undefined, err
	}
	return r.Call(this, args[0], list...)
}

func functionCall(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	if !this.IsCallable() {
		return vm.Undefined, incompatible(r, this, "Function.prototype.call")
	}
	return r.Call(this, args.At(0), args.From(1)...)
}

func functionBind(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	if !this.IsCallable() {
		return vm.Undefined, incompatible(r, this, "Function.prototype.bind")
	}
	return vm.ObjectResult(r.Bind(this.Object(), args.At(0), args.From(1)))
}

func functionHasInstance(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	return objectBoolResult(r.OrdinaryHasInstance(this, args.At(0)))
}

func functionToString(r *vm.Realm, this vm.Value, _ vm.Args) (vm.Value, error) {
	if !this.IsCallable() {
		return vm.Undefined, incompatible(r, this, "Function.prototype.toString")
	}
	b := r.NewBuilder()
	if fn := this.Object().Compiled(); fn != nil {
		b.WriteText(fn.Text())
		return b.Value()
	}
	b.WriteASCII("function ")
	if name := this.Object().Native().Name; functionIsPropertyName(name) {
		b.WriteASCII(name)
	}
	b.WriteASCII("() { [native code] }")
	return b.Value()
}

// functionIsPropertyName reports whether the grammar of NativeFunction allows
// name, as it does "push", "get size" and "[Symbol.iterator]".
func functionIsPropertyName(name string) bool {
	name = strings.TrimPrefix(strings.TrimPrefix(name, "get "), "set ")
	if symbol, ok := strings.CutPrefix(name, "[Symbol."); ok {
		if name, ok = strings.CutSuffix(symbol, "]"); !ok {
			return false
		}
	}
	for i, c := range name {
		letter := 'a' <= c|0x20 && c|0x20 <= 'z' || c == '_' || c == '$'
		if !letter && (i == 0 || c < '0' || c > '9') {
			return false
		}
	}
	return name != ""
}
