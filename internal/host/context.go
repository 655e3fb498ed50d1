package host

import (
	"context"

	"github.com/pith/pith/internal/lib/contexts"
	"github.com/pith/pith/internal/vm"
)

// derivedContext is the context that the host functions of one entry receive.
type derivedContext struct {
	entries int // how many were in progress
	joined  context.Context
	cancel  context.CancelFunc // may be nil
	// withOrigin is joined with the values of origin, the last that was asked for.
	withOrigin context.Context
	origin     *vm.Origin
}

// Context returns the context for a host function: the innermost entry's, which
// also ends with the outer ones' and with the timeout. The values of the entry
// that started the running work come first.
func (h *Host) Context() context.Context {
	r := h.Realm
	origin := r.ForeignOrigin()
	if n := len(h.derived); n == 0 || h.derived[n-1].entries != r.Entries() {
		ctx, cancel := h.joinContexts()
		if cancel == nil && origin == nil {
			return ctx
		}
		h.derived = append(h.derived, derivedContext{entries: r.Entries(), joined: ctx, cancel: cancel})
	}
	d := &h.derived[len(h.derived)-1]
	if origin == nil {
		return d.joined
	}
	if d.origin != origin {
		d.origin, d.withOrigin = origin, r.WithOrigin(d.joined, origin)
	}
	return d.withOrigin
}

// joinContexts makes the context of the entries in progress. cancel is nil if the
// innermost entry's serves as it is.
func (h *Host) joinContexts() (ctx context.Context, cancel context.CancelFunc) {
	switch list := h.Realm.Contexts(); len(list) {
	case 0:
		return context.Background(), nil
	case 1:
		ctx = list[0]
	default:
		ctx, cancel = contexts.Join(list)
	}
	if deadline, ok := h.Realm.Deadline(); ok {
		var stop context.CancelFunc
		ctx, stop = context.WithDeadline(ctx, deadline)
		cancel = contexts.Both(stop, cancel)
	}
	return ctx, cancel
}

// cancelDerived ends the context made for the entry that is ending, if any.
func (h *Host) cancelDerived() {
	last := len(h.derived) - 1
	if d := &h.derived[last]; d.entries == h.Realm.Entries() {
		if d.cancel != nil {
			d.cancel()
		}
		*d = derivedContext{}
		h.derived = h.derived[:last]
	}
}
