package host

// OnClose has every later Close call f, within an entry.
func (h *Host) OnClose(f func()) {
	l := h.loop()
	l.closers = append(l.closers, f)
}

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

func (h *Host) finishClosing() {
	if !h.turn.CompareAndSwap(int32(idle), int32(idle|inHost)+1) {
		return
	}
	l := h.loop()
	l.inbox.closing.Store(false)
	_ = h.guard(Inherit, toLook, idle, func() error {
		l.timers.clear()
		l.pending, l.callers = nil, nil
		for _, f := range l.closers {
			// An entry each, so that one that panics does not stop the rest.
			if err := h.callCloser(f); err != nil {
				h.Report(err)
			}
		}
		return nil
	})
}

func (h *Host) callCloser(f func()) error {
	return h.Look(func() error {
		f()
		return nil
	})
}
