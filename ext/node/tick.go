package node

import "github.com/pith/pith/internal/vm"

// ticks is the queue of process.nextTick, and the one job that empties it. That job goes
// before the promise jobs or, if one of those has queued it, after the last of them.
type ticks struct {
	queue []tick
	// isQueued holds until the job has run, or the realm's jobs are dropped.
	isQueued, goesFirst bool
	drops               uint32
}

type tick struct {
	callback vm.Value
	origin   *vm.Origin
}

const tickSize = 64

var tickQueues = vm.NewLocal[ticks]()

// Trace implements vm.Tracer.
func (t *ticks) Trace(c *vm.Census) {
	c.Add(len(t.queue) * tickSize)
	for _, next := range t.queue {
		c.Value(next.callback)
		next.origin.Trace(c)
	}
}

func nextTick(c *call) vm.Value {
	r, t := c.r, tickQueues.Of(c.r)
	check(r.RequestAlloc(tickSize))
	if t.drops != r.JobDrops() {
		*t = ticks{drops: r.JobDrops()}
	}
	t.queue = append(t.queue, tick{c.args.At(0), r.Origin()})
	if !t.isQueued {
		if t.isQueued, t.goesFirst = true, !r.InJob(); t.goesFirst {
			r.EnqueueFirst(tickJob{})
		} else {
			r.Enqueue(tickJob{})
		}
	}
	return vm.Undefined
}

type tickJob struct{}

// Trace implements vm.Tracer.
func (tickJob) Trace(*vm.Census) {}

// Run implements vm.Job.
func (tickJob) Run(r *vm.Realm) error {
	t := tickQueues.Of(r)
	if !t.goesFirst && r.HasJobs() {
		r.Enqueue(tickJob{})
		return nil
	}
	for len(t.queue) > 0 {
		next := t.queue[0]
		t.queue[0], t.queue = tick{}, t.queue[1:]
		if err := next.run(r); err != nil {
			t.goesFirst = true
			r.EnqueueFirst(tickJob{}) // for the rest, if the entry goes on
			return err
		}
	}
	t.queue, t.isQueued = nil, false
	return nil
}

func (t tick) run(r *vm.Realm) error {
	defer r.SwapOrigin(r.SwapOrigin(t.origin))
	defer r.DropRoots(r.RootMark())
	r.AddRoot(t.callback)
	if err := r.Step(1); err != nil {
		return err
	}
	_, err := r.Call(t.callback, vm.Undefined)
	return err
}
