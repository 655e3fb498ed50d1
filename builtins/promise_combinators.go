package builtins

import (
	"github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/vm"
)

// promiseGathers says which outcomes a combinator collects. Any other outcome
// settles its promise at once.
type promiseGathers struct{ values, reasons bool }

var (
	promiseAll        = promiseGathers{values: true}
	promiseAllSettled = promiseGathers{values: true, reasons: true}
	promiseAny        = promiseGathers{reasons: true}
	promiseRace       = promiseGathers{}
)

// promiseFrames has the combinators that show in a stack, as in V8.
var promiseFrames = map[promiseGathers]*bytecode.Function{
	promiseAll:        vm.NewCombinator("Promise.all"),
	promiseAllSettled: vm.NewCombinator("Promise.allSettled"),
	promiseAny:        vm.NewCombinator("Promise.any"),
}

var (
	promiseKeyResolve    = vm.StaticKey("resolve")
	promiseKeyErrors     = vm.StaticKey("errors")
	promiseFulfilledText = vm.StaticString("fulfilled")
	promiseRejectedText  = vm.StaticString("rejected")
	promiseNoneFulfilled = vm.StaticString("All promises were rejected")
	promiseValueRecord   = vm.NewTemplate("status", "value")
	promiseReasonRecord  = vm.NewTemplate("status", "reason")
)

// promiseGroup is one call of all, allSettled, any or race.
type promiseGroup struct {
	gathers promiseGathers
	result  vm.Capability
	// outcomes is an array that script sees only once it is complete.
	outcomes  *vm.Object
	remaining int
}

func (g *promiseGroup) Trace(c *vm.Census) {
	g.result.Trace(c)
	c.Object(g.outcomes)
}

func promiseCombinator(name string, gathers promiseGathers) vm.Member {
	return vm.Method(name, 1, func(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
		result, err := r.NewCapability(this)
		if err != nil {
			return vm.Undefined, err
		}
		// Both ways of settling must share the functions' record of having been called.
		result.Functions(r)
		g := &promiseGroup{gathers: gathers, result: result, outcomes: r.NewArray(), remaining: 1}
		r.AddRoot(g)
		if err = g.watchAll(r, this, args.At(0)); err != nil {
			err = result.Settle(r, vm.Undefined, err)
		}
		return result.Promise(), err
	})
}

func (g *promiseGroup) watchAll(r *vm.Realm, constructor, iterable vm.Value) error {
	resolve, err := r.GetV(constructor, promiseKeyResolve)
	if err != nil {
		return err
	}
	if err := requireCallable(r, resolve); err != nil {
		return err
	}
	err = r.Iterate(iterable, func(v vm.Value) error {
		m := &promiseMember{group: g, index: len(g.outcomes.Dense())}
		if g.gathers != promiseRace {
			if err := r.Push(g.outcomes, vm.Undefined); err != nil {
				return err
			}
		}
		promise, err := r.Call(resolve, constructor, v)
		if err != nil {
			return err
		}
		g.remaining++
		return r.InvokeThen(promise, m, func() (vm.Value, vm.Value) { return m.functions(r) })
	})
	if err != nil {
		return err
	}
	if g.remaining--; g.remaining > 0 || g.gathers == promiseRace {
		return nil
	}
	if g.gathers == promiseAny {
		return r.Throw(g.aggregateError(r))
	}
	return g.result.Settle(r, g.outcomes.Value(), nil)
}

func (g *promiseGroup) aggregateError(r *vm.Realm) vm.Value {
	e := r.NewError(r.Intrinsic(&vm.AggregateErrorPrototype), promiseNoneFulfilled)
	r.Add(e, promiseKeyErrors, g.outcomes.Value(), vm.Hidden)
	return e.Value()
}

// promiseMember waits for one of a group's promises.
type promiseMember struct {
	group  *promiseGroup
	index  int
	called bool
}

const promiseMemberSize = 24

func (m *promiseMember) Trace(c *vm.Census) { m.group.Trace(c) }

// Continuation implements vm.Continuation.
func (m *promiseMember) Continuation() (vm.StackFrame, *vm.Promise) {
	var frame vm.StackFrame
	if f := promiseFrames[m.group.gathers]; f != nil {
		frame = vm.StackFrame{Function: f, PC: int32(m.index), Kind: vm.FrameCombinator}
	}
	return frame, m.group.result.Pending()
}

func (m *promiseMember) React(r *vm.Realm, v vm.Value, err error) error {
	if g := m.group; err == nil && !g.gathers.values || err != nil && !g.gathers.reasons {
		return g.result.Settle(r, v, err)
	}
	_, err = m.gather(r, v, err != nil)
	return err
}

// functions returns the arguments for a then that is not the built-in one.
func (m *promiseMember) functions(r *vm.Realm) (onFulfilled, onRejected vm.Value) {
	onFulfilled, onRejected = m.group.result.Functions(r)
	if m.group.gathers.values {
		onFulfilled = r.NewCallable("", 1, &promiseGatherer{m, false}).Value()
	}
	if m.group.gathers.reasons {
		onRejected = r.NewCallable("", 1, &promiseGatherer{m, true}).Value()
	}
	return onFulfilled, onRejected
}

// promiseGatherer is a function that records one outcome of a member.
type promiseGatherer struct {
	member   *promiseMember
	rejected bool
}

func (g *promiseGatherer) Trace(c *vm.Census) {
	c.Add(promiseMemberSize)
	g.member.Trace(c)
}

func (g *promiseGatherer) Call(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	return g.member.gather(r, args.At(0), g.rejected)
}

func (m *promiseMember) gather(r *vm.Realm, v vm.Value, rejected bool) (vm.Value, error) {
	if m.called {
		return vm.Undefined, nil
	}
	m.called = true
	g := m.group
	switch {
	case g.gathers != promiseAllSettled:
	case rejected:
		v = promiseReasonRecord.New(r, promiseRejectedText.Value(), v).Value()
	default:
		v = promiseValueRecord.New(r, promiseFulfilledText.Value(), v).Value()
	}
	g.outcomes.Dense()[m.index] = v
	if g.remaining--; g.remaining > 0 {
		return vm.Undefined, nil
	}
	resolve, reject := g.result.Functions(r)
	if g.gathers == promiseAny {
		return r.Call(reject, vm.Undefined, g.aggregateError(r))
	}
	return r.Call(resolve, vm.Undefined, g.outcomes.Value())
}
