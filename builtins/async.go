package builtins

import (
	"github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/vm"
)

func defineAsync(lib *vm.Library) {
	generatorDefineKind(lib, "AsyncFunction", bytecode.Async, &vm.AsyncFunctionPrototype, nil)
	generatorDefineKind(lib, "AsyncGeneratorFunction", bytecode.AsyncGenerator,
		&vm.AsyncGeneratorFunctionPrototype, &vm.AsyncGeneratorPrototype)
	lib.Define(&vm.AsyncIteratorPrototype, vm.Spec{Members: []vm.Member{
		vm.Method("@@asyncIterator", 0, func(_ *vm.Realm, this vm.Value, _ vm.Args) (vm.Value, error) { return this, nil }),
		vm.Method("@@asyncDispose", 0, asyncIteratorDispose),
	}})
	lib.Define(&vm.AsyncGeneratorPrototype, vm.Spec{Proto: &vm.AsyncIteratorPrototype, Members: []vm.Member{
		vm.Link("constructor", &vm.AsyncGeneratorFunctionPrototype).With(vm.Configurable),
		asyncGeneratorMethod("next", vm.ResumeNext),
		asyncGeneratorMethod("return", vm.ResumeReturn),
		asyncGeneratorMethod("throw", vm.ResumeThrow),
		vm.Tag("AsyncGenerator"),
	}})
}

func asyncGeneratorMethod(name string, how vm.Resumption) vm.Member {
	fullName := "AsyncGenerator.prototype." + name
	return vm.Method(name, 1, func(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
		g, err := thisPayload[vm.AsyncGenerator](r, this, fullName)
		if err != nil {
			return r.SettledPromise(vm.Undefined, err)
		}
		return g.Request(r, how, args.At(0))
	})
}

func asyncIteratorDispose(r *vm.Realm, this vm.Value, _ vm.Args) (vm.Value, error) {
	method, err := r.GetMethod(this, vm.KeyReturn)
	if err != nil || method.IsUndefined() {
		return r.SettledPromise(vm.Undefined, err)
	}
	done := asyncDisposal{r.NewPromise()}
	result, err := r.Call(method, this)
	if err == nil {
		err = r.Await(result, done)
	}
	if err != nil {
		err = done.React(r, vm.Undefined, err)
	}
	return done.promise.Value(), err
}

// asyncDisposal settles a promise as another is, but with no value.
type asyncDisposal struct{ promise *vm.Promise }

func (d asyncDisposal) Trace(c *vm.Census) { c.Object(d.promise.Object()) }

func (d asyncDisposal) React(r *vm.Realm, _ vm.Value, err error) error {
	return d.promise.Settle(r, vm.Undefined, err)
}
