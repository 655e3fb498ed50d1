package host

import "context"

// derivedContext is the context that the host functions of one entry receive.
type derivedContext struct {
	entries int // how many were in progress
	ctx     context.Context
	cancel  context.CancelFunc
}

// Context returns the context for a host function: the innermost entry's, which
// also ends with the outer ones' and with the timeout.
func (h *Host) Context() context.Context {
	entries := h.Realm.Entries()
	if n := len(h.derived); n > 0 && h.derived[n-1].entries == entries {
		return h.derived[n-1].ctx
	}
	ctx, cancel := h.joinContexts()
	if cancel != nil {
		h.derived = append(h.derived, derivedContext{entries, ctx, cancel})
	}
	return ctx
}

// joinContexts makes the context that Context describes. cancel is nil if the
// innermost entry's serves as it is.
func (h *Host) joinContexts() (ctx context.Context, cancel context.CancelFunc) {
	contexts := h.Realm.Contexts()
	if len(contexts) == 0 {
		return context.Background(), nil
	}
	ctx = contexts[len(contexts)-1]
	followed := ctx
	for _, outer := range contexts[:len(contexts)-1] {
		if done := outer.Done(); done != nil && done != followed.Done() {
			ctx, cancel = endWith(ctx, cancel, outer)
			followed = outer
		}
	}
	if deadline, ok := h.Realm.Deadline(); ok {
		var stop context.CancelFunc
		ctx, stop = context.WithDeadline(ctx, deadline)
		cancel = both(stop, cancel)
	}
	return ctx, cancel
}

// endWith returns a child of ctx that is cancelled when other ends.
func endWith(ctx context.Context, cancel context.CancelFunc, other context.Context) (context.Context, context.CancelFunc) {
	ctx, end := context.WithCancelCause(ctx)
	stop := context.AfterFunc(other, func() { end(context.Cause(other)) })
	return ctx, both(func() { stop(); end(nil) }, cancel)
}

// both joins two cancel functions; the second may be nil.
func both(first, second context.CancelFunc) context.CancelFunc {
	if second == nil {
		return first
	}
	return func() { first(); second() }
}

// cancelDerived ends the context made for the entry that is ending, if any.
func (h *Host) cancelDerived() {
	last := len(h.derived) - 1
	if d := &h.derived[last]; d.entries == h.Realm.Entries() {
		d.cancel()
		*d = derivedContext{}
		h.derived = h.derived[:last]
	}
}
