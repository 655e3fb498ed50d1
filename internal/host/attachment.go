package host

import (
	"context"
	"sync"
)

// Attach is for a goroutine or a connection that a library keeps for script, and that
// the loop does not wait for. It counts as size bytes until ctx ends, which release,
// Close and any abort bring about. If withEntry, ctx is also like an [AsyncCall]'s.
// release is safe from any goroutine.
func (h *Host) Attach(size int64, withEntry bool) (ctx context.Context, release func(), err error) {
	if err := h.Realm.RequestAlloc(size); err != nil {
		return nil, nil, err
	}
	c, l := &AsyncCall{h: h}, h.loop()
	if withEntry {
		c = h.NewAsyncCall()
	} else {
		c.ctx, c.cancel = context.WithCancelCause(context.Background())
	}
	c.attached = true
	l.attachedBytes.Add(size)
	release = sync.OnceFunc(func() {
		l.inbox.removeCall(c)
		l.attachedBytes.Add(-size)
		c.end()
	})
	if !l.inbox.addCall(c) {
		release()
	}
	context.AfterFunc(c.ctx, release)
	return c.ctx, release, nil
}

// cancelAttached ends what [Host.Attach] began.
func (in *inbox) cancelAttached() {
	in.mu.Lock()
	defer in.mu.Unlock()
	for c := range in.calls {
		if c.attached {
			c.cancel(nil)
		}
	}
}
