package bridge

import (
	"context"
	"reflect"

	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/vm"
)

var channelPrototype, receiverPrototype vm.Intrinsic

func defineChannel(lib *vm.Library) {
	lib.Define(&channelPrototype, vm.Spec{Members: []vm.Member{vm.Method("@@asyncIterator", 0, channelIterator)}})
	lib.Define(&receiverPrototype, vm.Spec{Proto: &vm.AsyncIteratorPrototype, Members: []vm.Member{
		vm.Method("next", 0, receiverNext), vm.Method("return", 0, receiverReturn),
	}})
}

// channelReceiver is the payload of an async iterator over a channel. It
// receives only when asked, so that it takes no value that script does not get.
type channelReceiver struct {
	class *class
	// source is the channel's wrapper.
	source  *wrapper
	channel reflect.Value
	// turn is closed when the latest receive has ended, so that they keep their order.
	turn chan struct{}
	// ended is closed by return.
	ended chan struct{}
}

// Trace implements vm.Tracer.
func (it *channelReceiver) Trace(c *vm.Census) { c.Object(it.source.self) }

func channelIterator(r *vm.Realm, this vm.Value, _ vm.Args) (vm.Value, error) {
	w, err := receiver(r, this, KindChannel, "Symbol.asyncIterator")
	if err != nil {
		return vm.Undefined, err
	}
	if w.class.b.arena != nil {
		return vm.Undefined, r.TypeErrorf("an expression cannot wait for a channel")
	}
	o, it := vm.NewWith[channelReceiver](r, r.Intrinsic(&receiverPrototype))
	it.class, it.channel, it.ended = w.class, w.class.value(w.class.clone(w.p)), make(chan struct{})
	it.source = w
	return o.Value(), nil
}

func isClosed(signal chan struct{}) bool {
	select {
	case <-signal:
		return true
	default:
		return false
	}
}

func settled(r *vm.Realm, v vm.Value, err error) (vm.Value, error) {
	p := r.NewPromise()
	return p.Value(), p.Settle(r, v, err)
}

func notReceiver(r *vm.Realm, this vm.Value) (vm.Value, error) {
	return settled(r, vm.Undefined, r.TypeErrorf("%s is not an iterator over a channel", vm.Describe(this)))
}

func receiverNext(r *vm.Realm, this vm.Value, _ vm.Args) (vm.Value, error) {
	it := vm.PayloadOf[channelReceiver](this)
	switch {
	case it == nil:
		return notReceiver(r, this)
	case isClosed(it.ended):
		return settled(r, r.NewIterResult(vm.Undefined, true).Value(), nil)
	case it.turn == nil || isClosed(it.turn):
		if x, open := it.channel.TryRecv(); x.IsValid() {
			v, err := it.result(x, open)
			return settled(r, v, err)
		}
	}
	previous, turn := it.turn, make(chan struct{})
	it.turn = turn
	return it.class.b.host.Go(nil, func(ctx context.Context) host.Outcome {
		defer close(turn)
		x, open, err := it.receive(ctx, previous)
		return func(*vm.Realm) (vm.Value, error) {
			if err != nil {
				return vm.Undefined, it.class.b.Raise(err)
			}
			return it.result(x, open)
		}
	}).Value(), nil
}

func (it *channelReceiver) receive(ctx context.Context, previous chan struct{}) (x reflect.Value, open bool, err error) {
	if previous != nil {
		select {
		case <-previous:
		case <-ctx.Done():
		}
	}
	if ctx.Err() != nil || isClosed(it.ended) {
		return x, false, ctx.Err()
	}
	chosen, x, open := reflect.Select([]reflect.SelectCase{
		{Dir: reflect.SelectRecv, Chan: it.channel},
		{Dir: reflect.SelectRecv, Chan: reflect.ValueOf(it.ended)},
		{Dir: reflect.SelectRecv, Chan: reflect.ValueOf(ctx.Done())},
	})
	if chosen != 0 {
		return x, false, ctx.Err()
	}
	return x, open, nil
}

func (it *channelReceiver) result(x reflect.Value, open bool) (v vm.Value, err error) {
	b := it.class.b
	if open {
		v, err = it.source.holding.pass(b.toScript("", x.Interface(), it.class.mode()))
	}
	return b.r.NewIterResult(v, !open).Value(), err
}

func receiverReturn(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	it := vm.PayloadOf[channelReceiver](this)
	if it == nil {
		return notReceiver(r, this)
	}
	if !isClosed(it.ended) {
		close(it.ended)
	}
	return settled(r, r.NewIterResult(args.At(0), true).Value(), nil)
}
