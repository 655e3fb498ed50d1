package bridge

import (
	"maps"
	"reflect"
	"runtime"
	"slices"
	"weak"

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

// goroutineSize is charged for each open iterator.
const goroutineSize = 8 << 10

// pull is the payload of an iterator over an iter.Seq or iter.Seq2.
type pull struct {
	sequence *wrapper  // nil once it has ended
	producer *producer // nil until the first step
	running  bool
	// interrupted says that it was stopped because an entry was aborted.
	interrupted bool
}

// openIterator is what a bridge knows of a sequence that has begun and not ended.
type openIterator struct {
	pull     weak.Pointer[pull]
	sequence *wrapper
	entry    uint32 // in which it last took a step
	// orphaned stops the sequence if the runtime is dropped without Close.
	orphaned runtime.Cleanup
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
	p.sequence = w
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
	if err := b.r.RequestAlloc(goroutineSize); err != nil {
		return err
	}
	if b.iterators == nil {
		b.iterators = map[*producer]*openIterator{}
	}
	p.producer = newProducer(c.value(c.clone(p.sequence.p)))
	b.iterators[p.producer] = &openIterator{
		pull: weak.Make(p), sequence: p.sequence, orphaned: runtime.AddCleanup(b, (*producer).cancel, p.producer),
	}
	b.host.Untidy = true
	return nil
}

// forget ends the iterator over pr. The caller sees to it that pr ends too.
func (b *Bridge) forget(pr *producer) {
	it := b.iterators[pr]
	it.orphaned.Stop()
	if p := it.pull.Value(); p != nil {
		p.sequence, p.producer = nil, nil
	}
	delete(b.iterators, pr)
}

// close ends the iterator, and lets the sequence run its deferred calls.
func (p *pull) close() error {
	if p.producer == nil {
		p.sequence = nil
		return nil
	}
	b, pr := p.sequence.class.b, p.producer
	b.forget(pr)
	return b.callOut(func() error {
		pr.stop().propagate()
		return nil
	})
}

// stop is close where no script is waiting, and an abort may be in force.
func (b *Bridge) stop(pr *producer) {
	b.forget(pr)
	turn := b.host.Out()
	end := pr.stop()
	_ = b.host.In(turn) // the entry has its outcome already
	if b.arena == nil {
		end.report(b.host)
	}
}

func (b *Bridge) stopIterators() {
	for pr := range b.iterators {
		b.stop(pr)
	}
}

// stopAbandonedIterators stops the iterators that an abort has cut short, and
// some of those that script has dropped. Each entry looks at a few only.
func (b *Bridge) stopAbandonedIterators() {
	aborted, misses := b.r.Aborted() != nil, 0
	for pr, it := range b.iterators {
		switch p := it.pull.Value(); {
		case p == nil:
			b.stop(pr)
		case aborted && it.entry == b.entry:
			p.interrupted = true
			b.stop(pr)
		case !aborted && misses == 4:
			return
		default:
			misses++
		}
	}
}

// Close implements host.Bridge.
func (b *Bridge) Close() (rest func()) {
	open := slices.Collect(maps.Keys(b.iterators))
	for _, pr := range open {
		b.forget(pr)
	}
	return func() {
		for _, pr := range open {
			pr.stop().report(b.host)
		}
	}
}

// step runs the sequence up to its next values, which are nil if it has ended.
func (p *pull) step() (yielded []reflect.Value, err error) {
	b, pr := p.sequence.class.b, p.producer
	b.iterators[pr].entry, p.running = b.entry, true
	var last handover
	err = b.callOut(func() error {
		if last = pr.next(b.r); last.values == nil {
			b.forget(pr)
		}
		p.running = false
		last.propagate()
		return nil
	})
	if err == nil && pr.yieldedFromScript {
		err = b.r.TypeErrorf("a Go sequence cannot be iterated if script calls its yield; use a generator")
	}
	return last.values, err
}

func pullNext(r *vm.Realm, this vm.Value) (vm.Value, bool, error) {
	p, err := pullOf(r, this)
	switch {
	case err != nil:
	case p.interrupted:
		err = r.TypeErrorf("the Go sequence was stopped when an earlier entry was aborted")
	case p.sequence != nil && p.producer == nil:
		err = p.open()
	}
	if err != nil || p.sequence == nil {
		return vm.Undefined, false, err
	}
	w := p.sequence
	yielded, err := p.step()
	if err != nil || yielded == nil {
		return vm.Undefined, false, err
	}
	var values [2]vm.Value
	for i, x := range yielded {
		if values[i], err = w.holding.pass(w.class.b.toScript("", x.Interface(), w.class.mode())); err != nil {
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
