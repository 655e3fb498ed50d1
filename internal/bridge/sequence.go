package bridge

import (
	"iter"
	"reflect"

	"github.com/pith/pith/internal/vm"
)

var sequencePrototype, sequenceIteratorFunction, pullPrototype vm.Intrinsic

func defineSequence(lib *vm.Library) {
	lib.Define(&sequenceIteratorFunction, vm.Spec{Function: vm.Function{Name: "[Symbol.iterator]", Call: sequenceIterator}})
	lib.Define(&sequencePrototype, vm.Spec{Members: []vm.Member{vm.Link("@@iterator", &sequenceIteratorFunction)}})
	lib.Define(&pullPrototype, vm.Spec{Proto: &vm.IteratorPrototype, Members: []vm.Member{
		vm.NextMethod(pullNext), vm.Method("return", 0, pullReturn),
	}})
}

// coroutineSize is charged for each open iterator, which holds a goroutine.
const coroutineSize = 8 << 10

// pull is the payload of an iterator over an iter.Seq or iter.Seq2.
type pull struct {
	self     *vm.Object
	sequence *wrapper // nil once it has ended
	// next and stop are nil until the first step.
	next    func() ([]reflect.Value, bool)
	stop    func()
	running bool
}

// Trace implements vm.Tracer.
func (p *pull) Trace(c *vm.Census) {
	if p.sequence != nil {
		c.Object(p.sequence.self)
	}
}

func hasSequenceShape(t reflect.Type) bool {
	return t.Kind() == reflect.Func && (t.CanSeq() || t.CanSeq2()) && !t.In(0).IsVariadic()
}

func sequenceIterator(r *vm.Realm, this vm.Value, _ vm.Args) (vm.Value, error) {
	w := wrapperOf(this)
	if w == nil || !hasSequenceShape(w.class.Go) {
		return vm.Undefined, r.TypeErrorf("%s is not a Go sequence", vm.Describe(this))
	}
	o, p := vm.NewWith[pull](r, r.Intrinsic(&pullPrototype))
	p.self, p.sequence = o, w
	return o.Value(), nil
}

func pullOf(r *vm.Realm, this vm.Value) (*pull, error) {
	switch p := vm.PayloadOf[pull](this); {
	case p == nil:
		return nil, r.TypeErrorf("%s is not an iterator over a Go sequence", vm.Describe(this))
	case p.running:
		return nil, r.TypeErrorf("the iterator is already running")
	default:
		return p, nil
	}
}

func (p *pull) open() error {
	c := p.sequence.class
	b := c.b
	if err := b.r.RequestAlloc(coroutineSize); err != nil {
		return err
	}
	sequence := c.value(c.clone(p.sequence.p))
	p.next, p.stop = iter.Pull(func(yield func([]reflect.Value) bool) {
		if !sequence.IsNil() {
			sequence.Call([]reflect.Value{reflect.MakeFunc(c.Go.In(0), func(values []reflect.Value) []reflect.Value {
				return []reflect.Value{reflect.ValueOf(yield(values)).Convert(c.Go.In(0).Out(0))}
			})})
		}
	})
	if b.iterators == nil {
		b.iterators = map[*pull]struct{}{}
		b.host.OnClose(b.stopIterators)
	}
	b.iterators[p] = struct{}{}
	return nil
}

// resume runs the sequence's own code.
func (p *pull) resume(b *Bridge, f func()) error {
	p.running = true
	defer func() { p.running = false }()
	return b.callOut(func() error {
		f()
		return nil
	})
}

// close ends the iterator, and lets the sequence run its deferred calls.
func (p *pull) close() error {
	if p.sequence == nil {
		return nil
	}
	b, stop := p.sequence.class.b, p.stop
	delete(b.iterators, p)
	if p.sequence, p.next, p.stop = nil, nil, nil; stop == nil {
		return nil
	}
	return p.resume(b, stop)
}

func (b *Bridge) stopIterators() {
	for p := range b.iterators {
		// An entry each, so that one that panics does not keep the rest open.
		if err := b.host.Look(p.closeNow); err != nil && b.arena == nil {
			b.host.Report(err)
		}
	}
}

// closeNow is close where no script is waiting, and an abort may be in force.
func (p *pull) closeNow() error {
	stop := p.stop
	delete(p.sequence.class.b.iterators, p)
	p.sequence, p.next, p.stop = nil, nil, nil
	stop()
	return nil
}

func pullNext(r *vm.Realm, this vm.Value) (vm.Value, bool, error) {
	p, err := pullOf(r, this)
	if err != nil || p.sequence == nil {
		return vm.Undefined, false, err
	}
	if p.next == nil {
		if err := p.open(); err != nil {
			return vm.Undefined, false, err
		}
	}
	c := p.sequence.class
	var yielded []reflect.Value
	var ok bool
	if err := p.resume(c.b, func() { yielded, ok = p.next() }); err != nil {
		return vm.Undefined, false, err
	}
	if !ok {
		return vm.Undefined, false, p.close()
	}
	var values [2]vm.Value
	for i, x := range yielded {
		if values[i], err = c.b.toScript("", x.Interface(), c.mode()); err != nil {
			return vm.Undefined, false, err
		}
	}
	if len(yielded) == 2 {
		return r.NewArray(values[:]...).Value(), true, nil
	}
	return values[0], true, nil
}

func pullReturn(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	p, err := pullOf(r, this)
	if err == nil {
		err = p.close()
	}
	return r.NewIterResult(args.At(0), true).Value(), err
}
