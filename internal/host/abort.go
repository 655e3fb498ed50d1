package host

import "github.com/pith/pith/internal/vm"

// Aborting implements vm.AbortObserver.
func (h *Host) Aborting(stack []vm.StackFrame) {
	l := h.loop()
	if len(stack) == 0 && l.turning > 0 {
		stack = l.awaited(h.Realm)
	}
	l.abortStack = stack
}

// awaited returns where script started what the loop has waited for the longest.
func (l *eventLoop) awaited(r *vm.Realm) []vm.StackFrame {
	var oldest *pendingPromise
	for p := range l.pending {
		if len(p.site) > 0 && (oldest == nil || p.order < oldest.order) {
			oldest = p
		}
	}
	if oldest != nil {
		return oldest.site
	}
	if len(l.timers.queue) > 0 {
		return r.WaitingFor(l.timers.queue[0].callback.Object())
	}
	return nil
}

// AbortStack returns where script was when the current or last entry was aborted.
func (h *Host) AbortStack() (stack []vm.StackFrame) {
	_ = h.Look(func() error { // a busy realm has nothing to tell
		if l := h.events.Load(); l != nil && (h.Realm.Entries() == 1 || h.Realm.Aborted() != nil) {
			stack = l.abortStack
		}
		return nil
	})
	return stack
}

// forgetAbort notes that an entry has ended well.
func (h *Host) forgetAbort() {
	if l := h.events.Load(); l != nil && l.abortStack != nil {
		l.abortStack = nil
	}
}

// dropWork ends what an abort leaves of script's work, beyond the jobs. A
// callback's promise may have depended on any of it, so its caller must not wait.
func (h *Host) dropWork(abort error) {
	l := h.loop()
	l.timers.clear()
	l.inbox.cancelAttached()
	for c := range l.callers {
		c.cancel(h.publish(abort))
	}
}
