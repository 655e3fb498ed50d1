package builtins

import (
	"github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/vm"
)

var generatorNext vm.Intrinsic

func defineGenerator(lib *vm.Library) {
	generatorDefineKind(lib, "GeneratorFunction", bytecode.Generator, &vm.GeneratorFunctionPrototype, &vm.GeneratorPrototype)
	lib.Define(&generatorNext, vm.Spec{Function: vm.Function{
		Name: "next", Length: 1, Call: generatorMethod("next", vm.ResumeNext), Step: generatorStep,
	}})
	lib.Define(&vm.GeneratorPrototype, vm.Spec{Proto: &vm.IteratorPrototype, Members: []vm.Member{
		vm.Link("constructor", &vm.GeneratorFunctionPrototype).With(vm.Configurable),
		vm.Link("next", &generatorNext),
		vm.Method("return", 1, generatorMethod("return", vm.ResumeReturn)),
		vm.Method("throw", 1, generatorMethod("throw", vm.ResumeThrow)),
		vm.Tag("Generator"),
	}})
}

// generatorDefineKind defines the constructor and the prototype of a kind of
// function that can be suspended. instances is the prototype of what such
// functions return, or nil for async functions.
func generatorDefineKind(lib *vm.Library, name string, kind bytecode.Kind, prototype, instances *vm.Intrinsic) {
	constructor := new(vm.Intrinsic)
	construct := func(r *vm.Realm, args vm.Args, newTarget *vm.Object) (*vm.Object, error) {
		return r.DynamicFunction(kind, args, newTarget)
	}
	call := func(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
		fn, err := construct(r, args, nil)
		return vm.ObjectOr(fn, vm.Undefined), err
	}
	lib.Define(constructor, vm.Spec{
		Function: vm.Function{Name: name, Length: 1, Call: call, Construct: construct},
		Proto:    &vm.FunctionConstructor,
		Members:  []vm.Member{vm.Link("prototype", prototype).With(0)},
	})
	if instances != nil {
		lib.Add(prototype, vm.Link("prototype", instances).With(vm.Configurable))
	}
	lib.Define(prototype, vm.Spec{Proto: &vm.FunctionPrototype, Members: []vm.Member{
		vm.Link("constructor", constructor).With(vm.Configurable),
		vm.Tag(name),
	}})
}

func generatorMethod(name string, how vm.Resumption) vm.NativeFunc {
	name = "Generator.prototype." + name
	return func(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
		g, err := thisPayload[vm.Generator](r, this, name)
		if err != nil {
			return vm.Undefined, err
		}
		return g.Resume(r, how, args.At(0))
	}
}

func generatorStep(r *vm.Realm, this vm.Value) (vm.Value, bool, error) {
	g, err := thisPayload[vm.Generator](r, this, "Generator.prototype.next")
	if err != nil {
		return vm.Undefined, false, err
	}
	return g.Step(r)
}
