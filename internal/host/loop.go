package host

import (
	"errors"
	"sync/atomic"
	"time"

	"github.com/pith/pith/internal/vm"
)

// ErrNeverSettles is the error of awaiting a promise when the loop has run dry.
var ErrNeverSettles = errors.New("pith: the promise is pending, and no job, timer or host call is left to settle it")

// eventLoop is what Await and Wait wait for. Most hosts never have one.
type eventLoop struct {
	inbox       inbox
	timers      timers
	pending     map[*pendingPromise]struct{}
	timersFirst bool  // in the last turn
	turning     int   // how many turns are in progress
	started     int64 // how many pending promises there have been
	// abortStack is where script was when the last entry was aborted.
	abortStack vm.Stack
	// callers are the pending calls that have script functions. While there are
	// any, owner is the goroutine of the outermost entry.
	callers map[*AsyncCall]struct{}
	owner   atomic.Uint64
	// attachedBytes is the size of all that is attached: see [Host.Attach].
	attachedBytes atomic.Int64
}

// loop returns h's event loop. It is safe from any goroutine.
func (h *Host) loop() *eventLoop {
	if h.events.Load() == nil {
		h.events.CompareAndSwap(nil, new(eventLoop))
	}
	return h.events.Load()
}

func (h *Host) hasPosts() bool {
	l := h.events.Load()
	return l != nil && l.inbox.filled.Load()
}

func (l *eventLoop) trace(c *vm.Census) {
	l.timers.trace(c)
	l.abortStack.Trace(c)
	c.Add(int(l.attachedBytes.Load()))
	for p := range l.pending {
		c.Object(p.promise.Object())
		c.Add(p.size())
		c.Visit(p.holds)
		p.origin.Trace(c)
		p.site.Trace(c)
	}
}

// Await turns the loop until v, if it is a promise or a thenable, settles. A
// rejection is a throw. It must be called within an entry.
func (h *Host) Await(v vm.Value) (vm.Value, error) {
	if !v.IsObject() {
		return v, nil
	}
	r := h.Realm
	p, err := r.ToPromise(v)
	if err != nil {
		return vm.Undefined, err
	}
	p.MarkHandled(r)
	r.AddRoot(p.Object())
	for {
		if err := r.RunJobs(); err != nil {
			return vm.Undefined, err
		}
		if p.State() != vm.Pending {
			return p.Result(), p.Err()
		}
		if more, err := h.turnLoop(); err != nil {
			return vm.Undefined, err
		} else if !more {
			return vm.Undefined, ErrNeverSettles
		}
	}
}

// Wait turns the loop until it runs dry or something in it fails. It must be
// called within an entry.
func (h *Host) Wait() error {
	for {
		if err := h.Realm.RunJobs(); err != nil {
			return err
		}
		rejections := h.Realm.TakeUnhandled()
		for _, t := range rejections[:min(len(rejections), maxReported)] {
			h.Report(h.Publish(t))
		}
		if err := h.loop().inbox.takeReported(); err != nil {
			return err
		}
		if l := h.loop(); l.timers.unwaited > 0 && l.timers.unwaited == len(l.timers.queue) && len(l.pending) == 0 && !h.hasPosts() {
			return nil
		}
		if more, err := h.turnLoop(); !more || err != nil {
			return err
		}
	}
}

// turnLoop runs a posted job or a timer, or sleeps until there may be one. more
// is false if there never will be. Promise jobs are the caller's to run.
func (h *Host) turnLoop() (more bool, err error) {
	l := h.loop()
	l.turning++
	defer func() { l.turning-- }()
	if err := h.Realm.Poll(); err != nil {
		return false, err
	}
	// The two take turns to go first, so that neither starves the other.
	sources := [2]func(*Host) (bool, error){(*Host).runPosted, (*Host).runTimer}
	if l.timersFirst = !l.timersFirst; l.timersFirst {
		sources[0], sources[1] = sources[1], sources[0]
	}
	for _, run := range sources {
		if ran, err := run(h); ran || err != nil {
			return true, err
		}
	}
	if l.inbox.closed.Load() || len(l.timers.queue) == 0 && len(l.pending) == 0 {
		return false, nil
	}
	h.sleep()
	return true, h.Realm.CheckTime()
}

// sleep returns when a timer is due, the inbox has news or the entry must end.
func (h *Host) sleep() {
	news := h.loop().inbox.alarm()
	if news == nil {
		return
	}
	defer h.Realm.Idle()()
	var due <-chan time.Time
	if queue := h.loop().timers.queue; len(queue) > 0 {
		t := time.NewTimer(time.Until(queue[0].due))
		defer t.Stop()
		due = t.C
	}
	select {
	case <-news:
	case <-due:
	case <-h.Context().Done():
	}
}
