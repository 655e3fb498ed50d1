package bridge

import (
	"context"
	"reflect"

	"github.com/pith/pith/internal/vm"
)

// This file has the callbacks that meet promises: those of Async functions, and
// those that return one.

// decodeAsyncFunc is decodeFunc for an argument of an Async function.
func (d *decoder) decodeAsyncFunc(t *Type, p address, v vm.Value) error {
	if tied := t.tiedPart(map[*Type]bool{}); tied != nil {
		return mismatch(v, t, "only the runtime's goroutine may use a "+tied.Go.String())
	}
	d.async.AllowCallbacks()
	d.b.r.AddRoot(v)
	c := &callback{b: d.b, fn: v, t: t, signature: t.Signature(), mode: d.callbacks, async: d.async}
	t.value(p).Set(reflect.MakeFunc(t.Go, c.callOnLoop))
	return d.chargeCallback(c)
}

// callOnLoop has the loop make a call for any goroutine.
func (c *callback) callOnLoop(inputs []reflect.Value) []reflect.Value {
	if c.async.OnLoop() {
		return c.call(inputs)
	}
	s, ctx := c.signature, c.contextAmong(inputs)
	inputs = c.ownCopies(inputs)
	call := func() (vm.Value, error) { return c.invoke(inputs) }
	if c.t.Go.NumOut() == 0 {
		c.async.Notify(ctx, call)
		return nil
	}
	// Not the results themselves: after an error the loop may still be filling these.
	decoded := make([]reflect.Value, len(s.Results))
	err := c.async.Await(ctx, call, func(v vm.Value) error { return c.decodeResults(v, decoded) })
	results := make([]reflect.Value, c.t.Go.NumOut())
	if err == nil {
		copy(results, decoded)
	} else if !s.fails {
		c.async.Fail(err)
	}
	return s.complete(results, err)
}

// ownCopies returns inputs with copies of their maps and slices, which script may
// keep while the caller goes on to change its own.
func (c *callback) ownCopies(inputs []reflect.Value) []reflect.Value {
	var s snapshot
	copies := make([]reflect.Value, len(inputs))
	for i, input := range inputs {
		if c.signature.inputs[i].source != fromContext {
			copies[i], _ = s.copyOf(input) // only a realm's limits can fail it
		}
	}
	return copies
}

// contextAmong returns the context that leads inputs, or nil, which is host.Inherit.
func (c *callback) contextAmong(inputs []reflect.Value) (ctx context.Context) {
	if len(inputs) > 0 && c.signature.inputs[0].source == fromContext {
		ctx, _ = inputs[0].Interface().(context.Context)
	}
	return ctx
}

// awaitsResult reports whether a promise stands for a result of s, rather than being one.
func (s *Signature) awaitsResult() bool {
	if len(s.Results) != 1 {
		return s.fails || len(s.Results) > 1
	}
	t, _ := s.Results[0].Deref()
	return t.base != KindValue && t.base != KindObject
}

// awaitResult returns what the object v stands for as c's result, within an entry.
func (c *callback) awaitResult(v vm.Value) (vm.Value, error) {
	r := c.b.r
	p := vm.PayloadOf[vm.Promise](v)
	if !c.signature.awaitsResult() {
		if p != nil && r.Isolated && len(c.signature.Results) == 0 {
			p.Then(r, failEvaluation{})
		}
		return v, nil
	}
	if p == nil {
		if is, err := isThenable(r, v); !is {
			return v, err
		}
	} else if p.State() != vm.Pending {
		p.MarkHandled(r)
		return p.Result(), p.Err()
	}
	// Jobs that ran now would run in the middle of the script that called Go.
	switch {
	case r.Isolated:
		return vm.Undefined, r.TypeErrorf("result of %s: the promise is pending, and an expression cannot wait for it", c.t.Go)
	case r.InScript():
		return vm.Undefined, r.TypeErrorf("result of %s: the promise is pending, and only an Async host function can wait for it", c.t.Go)
	}
	return c.b.host.Await(v)
}

// failEvaluation makes a rejection the error of an expression, which has no Wait
// to report it. It is the reaction, and then a job, since only a job may throw.
type failEvaluation struct{ thrown *vm.Throw }

func (f failEvaluation) Trace(c *vm.Census) {
	if f.thrown != nil {
		f.thrown.Trace(c)
	}
}

func (failEvaluation) React(r *vm.Realm, _ vm.Value, err error) error {
	if err != nil {
		r.Enqueue(failEvaluation{vm.AsThrow(err)})
	}
	return nil
}

func (f failEvaluation) Run(*vm.Realm) error { return f.thrown }

func isThenable(r *vm.Realm, v vm.Value) (bool, error) {
	if wrapperOf(v) != nil {
		return false, nil
	}
	if has, err := v.Object().HasProperty(r, vm.KeyThen); !has || err != nil {
		return false, err
	}
	r.AddRoot(v)
	then, err := r.Get(v.Object(), vm.KeyThen)
	return err == nil && then.IsCallable(), err
}
