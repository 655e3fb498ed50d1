package builtins

import "github.com/pith/pith/internal/vm"

var promiseWithResolversResult = vm.NewTemplate("promise", "resolve", "reject")

func definePromise(lib *vm.Library) {
	lib.DefineClass(&vm.PromiseConstructor, &vm.PromisePrototype, vm.Class{
		Function: vm.Function{Name: "Promise", Length: 1, Construct: promiseConstruct},
		Statics: []vm.Member{
			promiseCombinator("all", promiseAll),
			promiseCombinator("allSettled", promiseAllSettled),
			promiseCombinator("any", promiseAny),
			promiseCombinator("race", promiseRace),
			vm.Method("reject", 1, promiseReject),
			vm.Method("resolve", 1, promiseResolve),
			vm.Method("try", 1, promiseTry),
			vm.Method("withResolvers", 0, promiseWithResolvers),
			vm.Species(),
		},
		Members: []vm.Member{
			vm.Link("then", &vm.PromiseThen),
			vm.Method("catch", 1, promiseCatch),
			vm.Method("finally", 1, promiseFinally),
			vm.Tag("Promise"),
		},
	})
	lib.Add(&vm.GlobalObject, vm.Method("queueMicrotask", 1, queueMicrotask))
}

func promiseConstruct(r *vm.Realm, args vm.Args, newTarget *vm.Object) (*vm.Object, error) {
	executor := args.At(0)
	if err := requireCallable(r, executor); err != nil {
		return nil, err
	}
	proto, err := r.PrototypeFor(newTarget, &vm.PromisePrototype)
	if err != nil {
		return nil, err
	}
	p := r.NewPromiseWithProto(proto)
	resolve, reject := p.ResolvingFunctions(r)
	_, err = r.Call(executor, vm.Undefined, resolve, reject)
	if t := vm.AsThrow(err); t != nil {
		_, err = r.Call(reject, vm.Undefined, t.Value)
	}
	return p.Object(), err
}

func promiseReject(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	c, err := r.NewCapability(this)
	if err != nil {
		return vm.Undefined, err
	}
	return c.Promise(), c.Settle(r, vm.Undefined, r.Throw(args.At(0)))
}

func promiseResolve(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	constructor, err := thisObject(r, this, "Promise.resolve")
	if err != nil {
		return vm.Undefined, err
	}
	return r.PromiseResolve(constructor, args.At(0))
}

func promiseTry(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	c, err := r.NewCapability(this)
	if err != nil {
		return vm.Undefined, err
	}
	v, err := r.Call(args.At(0), vm.Undefined, args.From(1)...)
	return c.Promise(), c.Settle(r, v, err)
}

func promiseWithResolvers(r *vm.Realm, this vm.Value, _ vm.Args) (vm.Value, error) {
	c, err := r.NewCapability(this)
	if err != nil {
		return vm.Undefined, err
	}
	resolve, reject := c.Functions(r)
	return promiseWithResolversResult.New(r, c.Promise(), resolve, reject).Value(), nil
}

func promiseCatch(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	return r.Invoke(this, vm.KeyThen, vm.Undefined, args.At(0))
}

func promiseFinally(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	promise, err := thisObject(r, this, "Promise.prototype.finally")
	if err != nil {
		return vm.Undefined, err
	}
	species, err := r.SpeciesConstructor(promise, &vm.PromiseConstructor)
	if err != nil {
		return vm.Undefined, err
	}
	onFinally := args.At(0)
	if !onFinally.IsCallable() {
		return r.Invoke(this, vm.KeyThen, onFinally, onFinally)
	}
	return r.Invoke(this, vm.KeyThen,
		r.NewCallable("", 1, &promiseFinallyHandler{species, onFinally, false}).Value(),
		r.NewCallable("", 1, &promiseFinallyHandler{species, onFinally, true}).Value())
}

// promiseFinallyHandler is a function that waits for onFinally, and then returns
// its own argument or throws it.
type promiseFinallyHandler struct {
	species   *vm.Object
	onFinally vm.Value
	rethrow   bool
}

func (h *promiseFinallyHandler) Trace(c *vm.Census) {
	c.Object(h.species)
	c.Value(h.onFinally)
}

func (h *promiseFinallyHandler) Call(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	outcome := &promiseOutcome{args.At(0), h.rethrow}
	result, err := r.Call(h.onFinally, vm.Undefined)
	if err == nil {
		result, err = r.PromiseResolve(h.species, result)
	}
	if err != nil {
		return vm.Undefined, err
	}
	return r.Invoke(result, vm.KeyThen, r.NewCallable("", 0, outcome).Value())
}

// promiseOutcome is a function that returns or throws one value.
type promiseOutcome struct {
	value  vm.Value
	thrown bool
}

func (o *promiseOutcome) Trace(c *vm.Census) { c.Value(o.value) }

func (o *promiseOutcome) Call(r *vm.Realm, _ vm.Value, _ vm.Args) (vm.Value, error) {
	if o.thrown {
		return vm.Undefined, r.Throw(o.value)
	}
	return o.value, nil
}

// microtask is the job that calls a function.
type microtask struct{ callback *vm.Object }

func (m microtask) Trace(c *vm.Census) { c.Object(m.callback) }

// Continuation implements vm.Continuation.
func (m microtask) Continuation() (vm.StackFrame, *vm.Promise) { return vm.StartOf(m.callback), nil }

func (m microtask) Run(r *vm.Realm) error {
	_, err := r.Call(m.callback.Value(), vm.Undefined)
	return err
}

func queueMicrotask(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	if err := requireCallable(r, args.At(0)); err != nil {
		return vm.Undefined, err
	}
	r.Enqueue(microtask{args[0].Object()})
	return vm.Undefined, nil
}
