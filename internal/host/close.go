package host

import "errors"

var errDiscarded = errors.New("pith: the runtime has been discarded")

// Discard is Close, after which every entry fails and another realm may have the memory
// of this one's objects. During an entry it only closes.
func (h *Host) Discard() {
	h.Close()
	if h.turn.CompareAndSwap(int32(idle), int32(discarded)) {
		h.Realm.Discard()
	}
}

func (h *Host) isDiscarded() bool { return Turn(h.turn.Load()) == discarded }

// Close ends the event loop for good. It is safe from any goroutine: what needs
// the realm is done at once if that is idle, and otherwise when it becomes so.
func (h *Host) Close() {
	in := &h.loop().inbox
	in.mu.Lock()
	in.closed.Store(true)
	in.jobs = nil
	in.filled.Store(false)
	for c := range in.calls {
		c.cancel(nil)
	}
	in.signal()
	in.mu.Unlock()

	in.closing.Store(true)
	h.finishClosing()
}

// finishClosing holds the realm only for a moment, in which it runs none of the
// program's code, so that an entry can afford to wait for it.
func (h *Host) finishClosing() {
	if !h.turn.CompareAndSwap(int32(idle), int32(closing)) {
		return
	}
	l, rest := h.loop(), func() {}
	l.inbox.closing.Store(false)
	l.timers.clear()
	l.pending, l.callers = nil, nil
	if h.Bridge != nil {
		rest = h.Bridge.Close()
	}
	h.turn.Store(int32(idle))
	rest()
}
