package builtins

import "github.com/pith/pith/internal/vm"

// disposableClass is DisposableStack or AsyncDisposableStack.
type disposableClass struct {
	name                            string
	async                           bool
	constructor, prototype, dispose vm.Intrinsic
}

// disposableStack is the payload of either kind of stack.
type disposableStack struct {
	resources       vm.Disposer
	async, disposed bool
}

func (s *disposableStack) Trace(c *vm.Census) { s.resources.Trace(c) }

func defineDisposableStack(lib *vm.Library) {
	sync, async := &disposableClass{name: "DisposableStack"}, &disposableClass{name: "AsyncDisposableStack", async: true}
	sync.define(lib, "dispose", "@@dispose", sync.disposeNow)
	async.define(lib, "disposeAsync", "@@asyncDispose", async.disposeLater)
}

func (k *disposableClass) define(lib *vm.Library, disposeName, disposeSymbol string, dispose vm.NativeFunc) {
	lib.Define(&k.dispose, vm.Spec{Function: vm.Function{Name: disposeName, Call: dispose}})
	lib.DefineClass(&k.constructor, &k.prototype, vm.Class{
		Function: vm.Function{Name: k.name, Construct: k.construct},
		Members: []vm.Member{
			k.method("adopt", 2, disposableAdopt),
			k.method("defer", 1, disposableDefer),
			k.method("move", 0, k.move),
			k.method("use", 1, disposableUse),
			vm.Getter("disposed", k.disposed),
			vm.Link(disposeName, &k.dispose),
			vm.Link(disposeSymbol, &k.dispose),
			vm.Tag(k.name),
		},
	})
}

func (k *disposableClass) construct(r *vm.Realm, _ vm.Args, newTarget *vm.Object) (*vm.Object, error) {
	proto, err := r.PrototypeFor(newTarget, &k.prototype)
	if err != nil {
		return nil, err
	}
	o, s := vm.NewWith[disposableStack](r, proto)
	s.async = k.async
	return o, nil
}

func (k *disposableClass) receiver(r *vm.Realm, this vm.Value, method string) (*disposableStack, error) {
	if s := vm.PayloadOf[disposableStack](this); s != nil && s.async == k.async {
		return s, nil
	}
	return nil, incompatible(r, this, k.name+".prototype."+method)
}

// method is a method that needs a stack that is not yet disposed.
func (k *disposableClass) method(name string, length int, call func(*vm.Realm, *disposableStack, vm.Args) (vm.Value, error)) vm.Member {
	return vm.Method(name, length, func(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
		s, err := k.receiver(r, this, name)
		if err != nil {
			return vm.Undefined, err
		}
		if s.disposed {
			return vm.Undefined, r.ReferenceErrorf("the %s is already disposed", k.name)
		}
		return call(r, s, args)
	})
}

func disposableAdopt(r *vm.Realm, s *disposableStack, args vm.Args) (vm.Value, error) {
	if err := requireCallable(r, args.At(1)); err != nil {
		return vm.Undefined, err
	}
	return args[0], s.resources.Defer(r, args[1].Object(), args[0], s.async)
}

func disposableDefer(r *vm.Realm, s *disposableStack, args vm.Args) (vm.Value, error) {
	if err := requireCallable(r, args.At(0)); err != nil {
		return vm.Undefined, err
	}
	return vm.Undefined, s.resources.Defer(r, args[0].Object(), vm.Empty, s.async)
}

func disposableUse(r *vm.Realm, s *disposableStack, args vm.Args) (vm.Value, error) {
	v := args.At(0)
	return v, s.resources.Add(r, v, s.async)
}

func (k *disposableClass) move(r *vm.Realm, s *disposableStack, _ vm.Args) (vm.Value, error) {
	o, moved := vm.NewWith[disposableStack](r, r.Intrinsic(&k.prototype))
	*moved, *s = *s, disposableStack{async: k.async, disposed: true}
	return o.Value(), nil
}

func (k *disposableClass) disposed(r *vm.Realm, this vm.Value, _ vm.Args) (vm.Value, error) {
	s, err := k.receiver(r, this, "disposed")
	return vm.Bool(s != nil && s.disposed), err
}

func (k *disposableClass) disposeNow(r *vm.Realm, this vm.Value, _ vm.Args) (vm.Value, error) {
	s, err := k.receiver(r, this, "dispose")
	if err == nil && !s.disposed {
		s.disposed = true
		_, _, err = s.resources.Next(r)
	}
	return vm.Undefined, err
}

func (k *disposableClass) disposeLater(r *vm.Realm, this vm.Value, _ vm.Args) (vm.Value, error) {
	s, err := k.receiver(r, this, "disposeAsync")
	if err != nil || s.disposed {
		return r.SettledPromise(vm.Undefined, err)
	}
	s.disposed = true
	d := &disposableProgress{this.Object(), &s.resources, r.NewPromise()}
	return d.promise.Value(), d.React(r, vm.Undefined, nil)
}

// disposableProgress is a disposeAsync under way.
type disposableProgress struct {
	stack     *vm.Object
	resources *vm.Disposer
	promise   *vm.Promise
}

func (d *disposableProgress) Trace(c *vm.Census) {
	c.Object(d.stack)
	c.Object(d.promise.Object())
}

func (d *disposableProgress) React(r *vm.Realm, _ vm.Value, awaitErr error) error {
	for {
		if t := vm.AsThrow(awaitErr); t != nil {
			d.resources.Fail(r, t)
		} else if awaitErr != nil {
			return awaitErr
		}
		v, waiting, err := d.resources.Next(r)
		if !waiting {
			return d.promise.Settle(r, vm.Undefined, err)
		}
		if awaitErr = r.Await(v, d); awaitErr == nil {
			return nil
		}
	}
}
