package bridge

import (
	"context"
	"reflect"

	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/vm"
)

// This file has the functions that are marked Async, and the check of both marks.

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
	defer b.endCall(b.beginCall(&f.w))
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
	h := b.callHolding()
	started = true
	return call.Start(r.RootsSince(mark), func(ctx context.Context) host.Outcome {
		if len(inputs) > 0 && s.inputs[0].source == fromContext {
			inputs[0] = reflect.ValueOf(&ctx).Elem()
		}
		results, err := s.invoke(f.value(), inputs)
		return func(*vm.Realm) (vm.Value, error) {
			defer b.endCall(b.beginCall(&wrapper{holding: h}))
			if failure := call.Failure(); failure != nil {
				err = failure
			}
			if err != nil {
				return vm.Undefined, b.thrown(b.Raise(protected(err, f.mode)))
			}
			return f.results(results, f.mode&accessReadOnly)
		}
	}).Value(), nil
}
