package host

import (
	"context"

	"github.com/pith/pith/internal/lib/contexts"
	"github.com/pith/pith/internal/vm"
)

// Outcome makes a promise's value, or the throw that rejects it. It runs within
// an entry.
type Outcome = func(r *vm.Realm) (vm.Value, error)

// pendingPromise is a promise that Go code has yet to settle.
type pendingPromise struct {
	promise   *vm.Promise
	goroutine bool
	holds     vm.Tracer // what the goroutine was given, or nil
	origin    *vm.Origin
	site      vm.Stack // of the call that made it
	order     int64
}

func (p *pendingPromise) size() int {
	if p.goroutine {
		return 8 << 10
	}
	return 128
}

func (h *Host) newPending(goroutine bool) *pendingPromise {
	p := &pendingPromise{promise: h.Realm.NewPromise(), goroutine: goroutine}
	h.Realm.RecordAlloc(p.size())
	l := h.loop()
	l.started++
	p.origin, p.site, p.order = h.Realm.Origin(), h.Realm.CallSite(), l.started
	if l.pending == nil {
		l.pending = map[*pendingPromise]struct{}{}
	}
	l.pending[p] = struct{}{}
	return p
}

// deliver has the loop settle p, unless it has already. Any goroutine may call it.
func (h *Host) deliver(p *pendingPromise, outcome Outcome) {
	h.loop().inbox.put(func() error {
		if _, waiting := h.loop().pending[p]; !waiting {
			return nil
		}
		delete(h.loop().pending, p)
		h.Realm.AddRoot(p.promise.Object())
		defer h.Realm.SwapOrigin(h.Realm.SwapOrigin(p.origin))
		v, err := outcome(h.Realm)
		h.Realm.PlaceAt(p.site, err)
		return p.promise.Settle(h.Realm, v, err)
	})
}

// NewPromise returns a promise that Await and Wait will wait for. The first
// call of settle, from any goroutine, decides it.
func (h *Host) NewPromise() (promise *vm.Object, settle func(Outcome)) {
	p := h.newPending(false)
	return p.promise.Object(), func(outcome Outcome) { h.deliver(p, outcome) }
}

// Go runs work on a goroutine of its own, and returns a promise of its outcome.
// Its context is like that of [Host.Context], but outlives the entry and ends
// with Close. A panic in work aborts the entry that would have settled the promise.
// holds, which may be nil, traces the memory that work has been given.
func (h *Host) Go(holds vm.Tracer, work func(ctx context.Context) Outcome) *vm.Object {
	joined, release := h.joinContexts()
	ctx, cancel := context.WithCancel(joined)
	cancel = contexts.Both(cancel, release)
	if origin := h.Realm.ForeignOrigin(); origin != nil {
		ctx = h.Realm.WithOrigin(ctx, origin)
	}
	p := h.newPending(true)
	p.holds = holds
	if !h.loop().inbox.addCall(p, cancel) {
		cancel()
		delete(h.loop().pending, p)
		_ = p.promise.Settle(h.Realm, vm.Undefined, closedError(h.Realm)) // rejecting cannot fail
		return p.promise.Object()
	}
	go func() {
		outcome := goexitOutcome
		defer func() {
			if v := recover(); v != nil {
				abort := newPanic(v)
				outcome = func(r *vm.Realm) (vm.Value, error) { return vm.Undefined, r.Abort(abort) }
			}
			h.loop().inbox.removeCall(p)
			cancel()
			h.deliver(p, outcome)
		}()
		outcome = work(ctx)
	}()
	return p.promise.Object()
}

func goexitOutcome(r *vm.Realm) (vm.Value, error) {
	return vm.Undefined, r.Errorf(&vm.ErrorPrototype, "the host function's goroutine exited without a result")
}
