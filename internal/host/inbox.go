package host

import (
	"sync"
	"sync/atomic"
)

// maxReported bounds the errors that wait for a Wait, which may never come.
const maxReported = 100

// inbox is the part of a host that any goroutine may touch.
type inbox struct {
	filled  atomic.Bool // there are jobs
	closed  atomic.Bool
	closing atomic.Bool // closed, and the realm's side has yet to follow

	mu       sync.Mutex
	jobs     []func() error
	reported []error
	calls    map[*AsyncCall]struct{} // whose goroutines are running
	wake     chan struct{}
}

func (in *inbox) put(job func() error) {
	in.mu.Lock()
	defer in.mu.Unlock()
	if !in.closed.Load() {
		in.jobs = append(in.jobs, job)
		in.filled.Store(true)
		in.signal()
	}
}

// signal wakes the loop if it sleeps. The caller holds the lock.
func (in *inbox) signal() {
	select {
	case in.wake <- struct{}{}:
	default:
	}
}

// alarm returns the channel that signal sends on, or nil if there is news already.
func (in *inbox) alarm() <-chan struct{} {
	in.mu.Lock()
	defer in.mu.Unlock()
	if len(in.jobs) > 0 || in.closed.Load() {
		return nil
	}
	if in.wake == nil {
		in.wake = make(chan struct{}, 1)
	}
	return in.wake
}

func (in *inbox) count() int {
	in.mu.Lock()
	defer in.mu.Unlock()
	return len(in.jobs)
}

// take returns the oldest job, or nil.
func (in *inbox) take() func() error {
	in.mu.Lock()
	defer in.mu.Unlock()
	job := shift(&in.jobs)
	in.filled.Store(len(in.jobs) > 0)
	return job
}

func (in *inbox) takeReported() error {
	in.mu.Lock()
	defer in.mu.Unlock()
	return shift(&in.reported)
}

// addCall notes a call for Close to cancel, and reports whether it may start.
func (in *inbox) addCall(c *AsyncCall) bool {
	in.mu.Lock()
	defer in.mu.Unlock()
	if in.closed.Load() {
		return false
	}
	if in.calls == nil {
		in.calls = map[*AsyncCall]struct{}{}
	}
	in.calls[c] = struct{}{}
	return true
}

func (in *inbox) removeCall(c *AsyncCall) {
	in.mu.Lock()
	defer in.mu.Unlock()
	delete(in.calls, c)
}

// shift removes and returns the first of queue, or zero.
func shift[T any](queue *[]T) (first T) {
	if q := *queue; len(q) > 0 {
		first, q[0] = q[0], first
		*queue = q[1:]
	}
	return first
}

// Post has f run as a job. It is safe from any goroutine.
func (h *Host) Post(f func()) {
	h.loop().inbox.put(func() error {
		t := h.Out()
		f()
		return h.In(t)
	})
}

// runPosted runs the oldest job of the inbox, if there is one.
func (h *Host) runPosted() (ran bool, err error) {
	if err := h.Realm.Step(1); err != nil {
		return false, err
	}
	job := h.loop().inbox.take()
	if job == nil {
		return false, nil
	}
	defer h.Realm.DropRoots(h.Realm.RootMark())
	return true, job()
}

// Report keeps a public error that has no caller to go to, for a later Wait. It
// is safe from any goroutine.
func (h *Host) Report(err error) {
	in := &h.loop().inbox
	in.mu.Lock()
	defer in.mu.Unlock()
	if len(in.reported) < maxReported {
		in.reported = append(in.reported, err)
	}
}
