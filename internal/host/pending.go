package host

import "github.com/pith/pith/internal/vm"

// Outcome makes a promise's value, or the throw that rejects it. It runs within
// an entry.
type Outcome = func(r *vm.Realm) (vm.Value, error)

// pendingPromise is a promise that Go code has yet to settle.
type pendingPromise struct {
	promise *vm.Promise
	call    *AsyncCall // nil unless a goroutine works on it
	holds   vm.Tracer  // what the goroutine was given, or nil
	origin  *vm.Origin
	site    vm.Stack // of the call that made it
	order   int64
}

func (p *pendingPromise) size() int {
	if p.call != nil {
		return 8 << 10
	}
	return 128
}

func (h *Host) addPending(p *pendingPromise) {
	r, l := h.Realm, h.loop()
	r.RecordAlloc(p.size())
	l.started++
	p.promise, p.origin, p.site, p.order = r.NewPromise(), r.Origin(), r.CallSite(), l.started
	if l.pending == nil {
		l.pending = map[*pendingPromise]struct{}{}
	}
	l.pending[p] = struct{}{}
}

func (h *Host) removePending(p *pendingPromise) {
	delete(h.loop().pending, p)
	delete(h.loop().callers, p.call)
}

// deliver has the loop settle p, unless it has already. Any goroutine may call it.
func (h *Host) deliver(p *pendingPromise, outcome Outcome) {
	h.loop().inbox.put(func() error {
		if _, waiting := h.loop().pending[p]; !waiting {
			return nil
		}
		h.removePending(p)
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
	p := new(pendingPromise)
	h.addPending(p)
	return p.promise.Object(), func(outcome Outcome) { h.deliver(p, outcome) }
}
