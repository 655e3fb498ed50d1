package contexts

import (
	"context"
	"sync"
	"time"
)

// Clock is a clock that can be stopped, and with it the deadlines of its contexts.
type Clock struct {
	mu    sync.Mutex
	stops int // in progress
	since time.Time
	lost  time.Duration // before since
}

// Stop stops c until the matching Start.
func (c *Clock) Stop() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.stops++; c.stops == 1 {
		c.since = time.Now()
	}
}

// Start undoes one Stop.
func (c *Clock) Start() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.stops--; c.stops == 0 {
		c.lost += time.Since(c.since)
	}
}

// Now returns the time less all that c has been stopped for, and how long that is.
func (c *Clock) Now() (now time.Time, lost time.Duration) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if now, lost = time.Now(), c.lost; c.stops > 0 {
		lost += now.Sub(c.since)
	}
	return now.Add(-lost), lost
}

// WithDeadline returns a context that ends when c shows the given time, or when parent
// is cancelled. That time takes the place of parent's deadline.
func (c *Clock) WithDeadline(parent context.Context, deadline time.Time) context.Context {
	return &clocked{parent: parent, clock: c, deadline: deadline, done: make(chan struct{})}
}

type clocked struct {
	parent   context.Context
	clock    *Clock
	deadline time.Time
	done     chan struct{}

	mu  sync.Mutex
	err error
	// These are set by the first call of Done: most contexts are only asked for Err.
	timer    *time.Timer
	unfollow func() bool
}

// minWait keeps a timer from spinning while the clock is stopped just short of a deadline.
const minWait = 5 * time.Millisecond

func (c *clocked) Deadline() (time.Time, bool) {
	_, lost := c.clock.Now()
	return c.deadline.Add(lost), true
}

func (c *clocked) Value(key any) any {
	if IsCancelKey(key) && c.cancellation() == nil {
		return nil
	}
	return c.parent.Value(key)
}

// cancellation returns the parent's error, unless that is from its deadline.
func (c *clocked) cancellation() error {
	err := c.parent.Err()
	if err == context.DeadlineExceeded {
		if _, ok := c.parent.Deadline(); ok {
			return nil
		}
	}
	return err
}

func (c *clocked) remaining() time.Duration {
	now, _ := c.clock.Now()
	return c.deadline.Sub(now)
}

func (c *clocked) Err() error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.err != nil {
		return c.err
	}
	if c.err = c.cancellation(); c.err == nil && c.remaining() <= 0 {
		c.err = context.DeadlineExceeded
	}
	if c.err != nil {
		if close(c.done); c.timer != nil {
			c.timer.Stop()
			c.unfollow()
		}
	}
	return c.err
}

func (c *clocked) Done() <-chan struct{} {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.timer == nil && c.err == nil {
		c.timer, c.unfollow = time.AfterFunc(c.remaining(), c.check), context.AfterFunc(c.parent, c.check)
	}
	return c.done
}

func (c *clocked) check() {
	if c.Err() == nil {
		c.timer.Reset(max(c.remaining(), minWait))
	}
}
