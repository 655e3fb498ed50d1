package host

import (
	"container/heap"
	"slices"
	"time"

	"github.com/pith/pith/internal/vm"
)

const (
	timerSize = 160
	// minInterval keeps an interval from spinning.
	minInterval = time.Millisecond
	// maxDelay keeps a delay within a Duration.
	maxDelay = 100 * 365 * 24 * time.Hour
)

type timer struct {
	id       int64
	order    int64 // decides between timers that are due together
	due      time.Time
	interval time.Duration // 0 unless it repeats
	callback vm.Value
	args     vm.Values
	origin   *vm.Origin
	index    int  // in the queue
	unwaited bool // Wait does not wait for it
}

// timerQueue is a heap with the next timer on top.
type timerQueue []*timer

func (q timerQueue) Len() int { return len(q) }

func (q timerQueue) Less(i, j int) bool {
	if c := q[i].due.Compare(q[j].due); c != 0 {
		return c < 0
	}
	return q[i].order < q[j].order
}

func (q timerQueue) Swap(i, j int) {
	q[i], q[j] = q[j], q[i]
	q[i].index, q[j].index = i, j
}

func (q *timerQueue) Push(x any) {
	t := x.(*timer)
	t.index = len(*q)
	*q = append(*q, t)
}

func (q *timerQueue) Pop() any {
	last := len(*q) - 1
	t := (*q)[last]
	(*q)[last] = nil
	*q = (*q)[:last]
	return t
}

type timers struct {
	queue    timerQueue
	byID     map[int64]*timer
	lastID   int64
	armed    int64 // how many times
	unwaited int   // how many in the queue
}

func (ts *timers) clear() { ts.queue, ts.byID, ts.unwaited = nil, nil, 0 }

func (ts *timers) trace(c *vm.Census) {
	for _, t := range ts.queue {
		c.Add(timerSize)
		c.Value(t.callback)
		t.args.Trace(c)
		t.origin.Trace(c)
	}
}

func (ts *timers) arm(t *timer, delay time.Duration) {
	if ts.byID == nil {
		ts.byID = map[int64]*timer{}
	}
	ts.armed++
	t.order, t.due = ts.armed, time.Now().Add(delay)
	ts.byID[t.id] = t
	heap.Push(&ts.queue, t)
	if t.unwaited {
		ts.unwaited++
	}
}

func (ts *timers) disarm(t *timer) {
	delete(ts.byID, t.id)
	heap.Remove(&ts.queue, t.index)
	if t.unwaited {
		ts.unwaited--
	}
}

// SetTimerRef says whether Wait waits for a timer, as Node.js's ref and unref do.
// Await always does, since the timer may be what settles its promise.
func (h *Host) SetTimerRef(id int64, ref bool) {
	ts := &h.loop().timers
	if t := ts.byID[id]; t != nil && id != 0 && t.unwaited == ref {
		if t.unwaited = !ref; ref {
			ts.unwaited--
		} else {
			ts.unwaited++
		}
	}
}

func delayOf(ms float64) time.Duration {
	if ms > 0 { // and not NaN
		return time.Duration(min(ms*float64(time.Millisecond), float64(maxDelay)))
	}
	return 0
}

// After sets a timer for a built-in. It has no id, so script cannot clear it.
func (h *Host) After(ms float64, callback vm.Value) (cancel func()) {
	h.Realm.RecordAlloc(timerSize)
	ts, t := &h.loop().timers, &timer{callback: callback, origin: h.Realm.Origin()}
	ts.arm(t, delayOf(ms))
	return func() {
		if t.index < len(ts.queue) && ts.queue[t.index] == t {
			ts.disarm(t)
		}
	}
}

// runTimer calls the next timer if it is due.
func (h *Host) runTimer() (ran bool, err error) {
	ts := &h.loop().timers
	if len(ts.queue) == 0 || time.Until(ts.queue[0].due) > 0 || h.loop().inbox.closed.Load() {
		return false, nil
	}
	t := ts.queue[0]
	ts.disarm(t)
	if t.interval > 0 {
		ts.arm(t, t.interval) // first, so that the callback can clear it
	}
	defer h.Realm.SwapOrigin(h.Realm.SwapOrigin(t.origin))
	_, err = h.Realm.Call(t.callback, vm.Undefined, t.args...)
	return true, err
}

// Timers is the library of setTimeout, setInterval and their clear functions.
var Timers = vm.NewLibrary(func(lib *vm.Library) {
	lib.Add(&vm.GlobalObject,
		vm.Method("setTimeout", 1, setTimer("setTimeout", false)),
		vm.Method("setInterval", 1, setTimer("setInterval", true)),
		vm.Method("clearTimeout", 0, clearTimer),
		vm.Method("clearInterval", 0, clearTimer),
	)
})

func setTimer(name string, repeats bool) vm.NativeFunc {
	return func(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
		t := &timer{callback: args.At(0), args: vm.Values(slices.Clone(args.From(2)))}
		if !t.callback.IsCallable() {
			return vm.Undefined, r.TypeErrorf("%s needs a function, not %s", name, vm.Describe(t.callback))
		}
		// As HTML's long: what does not fit wraps around, and Infinity is 0.
		ms, err := r.ToInt32(args.At(1))
		if err != nil {
			return vm.Undefined, err
		}
		l := Of(r).loop()
		if l.inbox.closed.Load() {
			return vm.Undefined, closedError(r)
		}
		if err := r.RequestAlloc(int64(timerSize + len(t.args)*vm.ValueSize)); err != nil {
			return vm.Undefined, err
		}
		t.origin = r.Origin()
		delay := max(time.Duration(ms), 0) * time.Millisecond
		if repeats {
			t.interval = max(delay, minInterval)
		}
		l.timers.lastID++
		t.id = l.timers.lastID
		l.timers.arm(t, delay)
		return vm.Int(t.id), nil
	}
}

func clearTimer(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
	ts := &Of(r).loop().timers
	r.RecordSteps(8 * vm.CompareCost(args.At(0)))
	if id, ok := args.At(0).PrimitiveNumber(); ok && id >= 1 && id <= float64(ts.lastID) {
		if t := ts.byID[int64(id)]; t != nil {
			ts.disarm(t)
		}
	}
	return vm.Undefined, nil
}

func closedError(r *vm.Realm) error { return r.Errorf(&vm.ErrorPrototype, "the runtime is closed") }
