package builtins

import (
	"container/list"
	"math"

	"github.com/pith/pith/internal/vm"
)

// This file has Atomics.wait, waitAsync and notify. The agent cannot block, so
// only waitAsync ever waits, and only the same realm can notify it.

func defineAtomicsWait(lib *vm.Library) {
	lib.Add(&atomicsObject,
		vm.Method("notify", 3, atomicsNotify),
		vm.Method("wait", 4, atomicsWait),
		vm.Method("waitAsync", 4, atomicsWaitAsync),
	)
}

var (
	atomicsOK       = vm.StaticString("ok").Value()
	atomicsNotEqual = vm.StaticString("not-equal").Value()
	atomicsTimedOut = vm.StaticString("timed-out").Value()

	atomicsResultTemplate = vm.NewTemplate("async", "value")
)

// atomicsScheduler is a host that has an event loop.
type atomicsScheduler interface {
	// After calls callback once ms milliseconds have passed.
	After(ms float64, callback vm.Value) (cancel func())
}

// atomicsWaiter is one call of waitAsync that is still waiting.
type atomicsWaiter struct {
	promise *vm.Promise
	offset  int
	place   *list.Element
	cancel  func() // nil without a timeout
}

const atomicsWaiterSize = 192

// atomicsWaiters has the waiters on one buffer, oldest first, by byte offset.
type atomicsWaiters struct {
	object   *vm.Object
	byOffset map[int]*list.List
	deleted  int // for vm.DeleteKey
}

// Trace implements vm.Tracer.
func (ws *atomicsWaiters) Trace(c *vm.Census) {
	for _, queue := range ws.byOffset {
		for e := queue.Front(); e != nil; e = e.Next() {
			c.Add(atomicsWaiterSize)
			c.Object(e.Value.(*atomicsWaiter).promise.Object())
		}
	}
}

// atomicsState has the private name under which a buffer holds its waiters, so
// that they are collected with it.
type atomicsState struct{ waitersName *vm.Symbol }

// Trace implements vm.Tracer.
func (*atomicsState) Trace(*vm.Census) {}

var atomicsLocal = vm.NewLocal[atomicsState]()

func atomicsWaitersOf(r *vm.Realm, buffer *vm.ArrayBuffer) *atomicsWaiters {
	buffer = buffer.Original()
	state := atomicsLocal.Of(r)
	if state.waitersName == nil {
		state.waitersName = r.NewPrivateName(nil)
	}
	if v, ok := buffer.Object().GetPrivate(state.waitersName); ok {
		return vm.PayloadOf[atomicsWaiters](v)
	}
	o, ws := vm.NewWith[atomicsWaiters](r, nil)
	*ws = atomicsWaiters{object: o, byOffset: map[int]*list.List{}}
	r.SetPrivate(buffer.Object(), state.waitersName, o.Value())
	return ws
}

func (ws *atomicsWaiters) add(r *vm.Realm, offset int, timeout float64) *vm.Promise {
	r.RecordAlloc(atomicsWaiterSize)
	if ws.byOffset[offset] == nil {
		ws.byOffset[offset] = list.New()
	}
	w := &atomicsWaiter{promise: r.NewPromise(), offset: offset}
	w.place = ws.byOffset[offset].PushBack(w)
	// An isolated realm serves expressions, which end without waiting.
	if loop, ok := r.Host.(atomicsScheduler); ok && timeout < math.Inf(1) && !r.Isolated {
		w.cancel = loop.After(timeout, r.NewCallable("", 0, &atomicsTimeout{ws, w}).Value())
	}
	return w.promise
}

// atomicsTimeout is the function that a waiter's timer calls.
type atomicsTimeout struct {
	waiters *atomicsWaiters
	waiter  *atomicsWaiter
}

// Trace implements vm.Tracer.
func (t *atomicsTimeout) Trace(c *vm.Census) { c.Object(t.waiters.object) }

// Call implements vm.Callable.
func (t *atomicsTimeout) Call(r *vm.Realm, _ vm.Value, _ vm.Args) (vm.Value, error) {
	t.waiter.cancel = nil
	return vm.Undefined, t.waiters.wake(r, t.waiter, atomicsTimedOut)
}

func (ws *atomicsWaiters) wake(r *vm.Realm, w *atomicsWaiter, outcome vm.Value) error {
	queue := ws.byOffset[w.offset]
	if queue.Remove(w.place); queue.Len() == 0 {
		vm.DeleteKey(&ws.byOffset, w.offset, &ws.deleted)
	}
	if w.cancel != nil {
		w.cancel()
	}
	return w.promise.Resolve(r, outcome)
}

// atomicsWaitableArray is ValidateIntegerTypedArray for waiting and notifying.
func atomicsWaitableArray(r *vm.Realm, v vm.Value) (*vm.TypedArray, error) {
	t, err := atomicsArray(r, v)
	if err == nil && t.Type() != vm.ElementInt32 && t.Type() != vm.ElementBigInt64 {
		return nil, r.TypeErrorf("waiting needs an Int32Array or a BigInt64Array, not this %s", t.Name())
	}
	return t, err
}

// atomicsWaitRequest is what the arguments of wait and waitAsync ask for.
type atomicsWaitRequest struct {
	atomicsCell
	expected uint64
	timeout  float64 // in milliseconds
}

func (c atomicsCell) offset() int { return c.array.Offset() + c.index*c.array.Type().Size() }

func atomicsReadWaitRequest(r *vm.Realm, args vm.Args) (request atomicsWaitRequest, err error) {
	t, err := atomicsWaitableArray(r, args.At(0))
	if err != nil {
		return request, err
	}
	if !t.Buffer().IsShared() {
		return request, r.TypeErrorf("waiting needs a SharedArrayBuffer")
	}
	if request.atomicsCell, err = atomicsCellOf(r, t, args.At(1)); err != nil {
		return request, err
	}
	expected, err := r.ToElement(t.Type(), args.At(2))
	if err != nil {
		return request, err
	}
	request.expected = t.Type().Encode(expected)
	if request.timeout, err = r.ToNumber(args.At(3)); math.IsNaN(request.timeout) {
		request.timeout = math.Inf(1)
	}
	return request, err
}

func atomicsWait(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	if _, err := atomicsReadWaitRequest(r, args); err != nil {
		return vm.Undefined, err
	}
	return vm.Undefined, r.TypeErrorf("Atomics.wait cannot block this thread: use Atomics.waitAsync")
}

func atomicsWaitAsync(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	request, err := atomicsReadWaitRequest(r, args)
	if err != nil {
		return vm.Undefined, err
	}
	var outcome vm.Value
	switch {
	case typedSpanOf(request.array).read(request.index) != request.expected:
		outcome = atomicsNotEqual
	case request.timeout <= 0:
		outcome = atomicsTimedOut
	default:
		outcome = atomicsWaitersOf(r, request.array.Buffer()).add(r, request.offset(), request.timeout).Value()
	}
	return atomicsResultTemplate.New(r, vm.Bool(outcome.IsObject()), outcome).Value(), nil
}

func atomicsNotify(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	t, err := atomicsWaitableArray(r, args.At(0))
	if err != nil {
		return vm.Undefined, err
	}
	cell, err := atomicsCellOf(r, t, args.At(1))
	count := int64(vm.MaxSafeInteger)
	if err == nil && !args.At(2).IsUndefined() {
		count, err = r.ToLength(args.At(2))
	}
	var woken int64
	if err == nil && t.Buffer().IsShared() {
		ws := atomicsWaitersOf(r, t.Buffer())
		for ; woken < count && ws.byOffset[cell.offset()] != nil && err == nil; woken++ {
			oldest := ws.byOffset[cell.offset()].Front().Value.(*atomicsWaiter)
			if err = ws.wake(r, oldest, atomicsOK); err == nil {
				err = r.Step(4)
			}
		}
	}
	return vm.Int(woken), err
}
