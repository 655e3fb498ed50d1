package bridge

import (
	"context"
	"reflect"

	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/vm"
)

// This file has the functions that are marked Async or Constructor.

func (b *Bridge) checkRole(t *Type, mode access) error {
	s := t.Signature()
	switch {
	case mode&accessConstructor == 0:
	case mode&accessAsync != 0:
		return b.r.TypeErrorf("a constructor cannot be Async")
	case len(s.Results) != 1 || s.Results[0].Yields()&KindsOf(vm.KindObject) == 0:
		return b.r.TypeErrorf("a Constructor must return one object, and perhaps an error; this is a %s", t.Go)
	default:
		return nil
	}
	if b.arena != nil {
		return b.r.TypeErrorf("an expression cannot wait for an Async function")
	}
	for _, in := range s.inputs {
		if tied := in.t.tiedPart(map[*Type]bool{}); tied != nil {
			return b.r.TypeErrorf("an Async function cannot take %s: only the runtime's goroutine may use a %s", in.t.Go, tied.Go)
		}
	}
	return nil
}

// start calls an Async function. As with one written in script, every failure
// rejects the promise.
func (f *function) start(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	b, s := f.w.class.b, f.signature
	mark := r.RootMark()
	d := b.decoder(toDetach)
	d.callbacks, d.async = f.mode&accessReadOnly, b.host.NewAsyncCall()
	call, started := d.async, false
	defer func() {
		if !started {
			call.Discard()
		}
	}()
	var inputs []reflect.Value
	var err error
	if len(args) < s.Required {
		err = f.missing(len(args))
	} else {
		inputs, err = f.inputs(&Call{b.host, this, args}, d)
	}
	if err != nil {
		return settled(r, vm.Undefined, err)
	}
	started = true
	return call.Start(r.RootsSince(mark), func(ctx context.Context) host.Outcome {
		if len(inputs) > 0 && s.inputs[0].source == fromContext {
			inputs[0] = reflect.ValueOf(&ctx).Elem()
		}
		results, err := s.invoke(f.value(), inputs)
		return func(*vm.Realm) (vm.Value, error) {
			if failure := call.Failure(); failure != nil {
				err = failure
			}
			if err != nil {
				return vm.Undefined, b.Raise(err)
			}
			return f.results(results, f.mode&accessReadOnly)
		}
	}).Value(), nil
}

// defineClass gives a constructor its prototype property and its instanceof.
func (f *function) defineClass() {
	r, self := f.w.class.b.r, f.w.self
	f.w.class.b.noteErrorClass(f.signature.Results[0])
	prototype := r.NewObject()
	r.Add(prototype, vm.KeyConstructor, self.Value(), vm.Hidden)
	hasInstance := r.NewFunction(vm.Function{Name: "[Symbol.hasInstance]", Length: 1, Call: f.hasInstance}, self)
	if r.Isolated {
		r.Lock(prototype)
		r.Lock(hasInstance)
	}
	// A new function takes any property.
	_ = r.Define(self, vm.KeyPrototype, vm.DataDescriptor(prototype.Value(), 0))
	_ = r.Define(self, vm.SymbolHasInstance.Key(), vm.DataDescriptor(hasInstance.Value(), 0))
}

func (f *function) hasInstance(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	v, made := args.At(0), f.signature.Results[0]
	var t reflect.Type
	if w := wrapperOf(v); w != nil {
		t = reflect.PointerTo(w.class.Go)
	} else if data := vm.PayloadOf[vm.ErrorData](v); data != nil && data.Cause != nil {
		t = reflect.TypeOf(data.Cause)
	}
	if t == nil || this != f.w.self.Value() {
		is, err := r.OrdinaryHasInstance(this, v)
		return vm.Bool(is), err
	}
	return vm.Bool(!made.isAny && t.AssignableTo(made.Go) || t == reflect.PointerTo(made.Go)), nil
}

func (f *function) construct(r *vm.Realm, args vm.Args, newTarget *vm.Object) (*vm.Object, error) {
	v, err := f.call(r, vm.Undefined, args)
	o := v.Object()
	switch {
	case err != nil:
		return nil, err
	case o == nil:
		return nil, r.TypeErrorf("the constructor %s returned %s, not an object", f.title(), vm.Describe(v))
	case o.Payload() == nil && o.Proto() == r.Intrinsic(&vm.ObjectPrototype):
		// A plain object that the function built becomes an instance.
		proto, err := r.PrototypeFor(newTarget, &vm.ObjectPrototype)
		if err == nil {
			_, err = o.SetPrototypeOf(r, proto)
		}
		return o, err
	case newTarget != f.w.self:
		return nil, r.TypeErrorf("a class cannot extend %s, whose instances are Go values", f.title())
	}
	return o, nil
}
