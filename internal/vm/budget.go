package vm

import (
	"context"
	"errors"
	"math"
	"slices"
	"time"
)

// The aborts that limits cause.
var (
	ErrStepLimit   = errors.New("pith: step limit exceeded")
	ErrMemoryLimit = errors.New("pith: memory limit exceeded")
)

// Limits bound what script may use. Zero means none, or the default depth.
type Limits struct {
	Steps   int64         // for each outermost entry
	Timeout time.Duration // for each outermost entry
	Memory  int64         // live bytes
	Depth   int           // nested calls
}

const (
	// DefaultDepth is the call depth when Limits has none.
	DefaultDepth = 10_000
	// BytesPerStep is how many bytes of plain copying or scanning make a step.
	BytesPerStep = 64

	// valuesPerStep is the same for values, on every platform.
	valuesPerStep = BytesPerStep / 16

	// pollInterval is the number of steps between looks at the clock.
	pollInterval = 4096
	// maxNesting bounds recursion in Go, whatever the call depth: at about
	// 2 KiB a level it stays far below Go's limit on 32-bit systems too.
	maxNesting = 12_000
)

type budget struct {
	slice     int64 // what stepsLeft started from
	spent     int64 // steps before this slice
	stepLimit int64
	deadline  time.Time
	contexts  []context.Context // of the entries in progress
	aborted   error
	nesting   int
	operands  *operands // nil until the entry's first census

	memoryLimit     int64
	ceiling         int64 // the count at which bytesLeft is zero
	polledBytesLeft int64 // at the last poll
	extraRoots      []extraRoot
	mark            uint8 // of the last census
	timed           bool  // the deadline applies
}

// extraRoot is something live that only Go code refers to.
type extraRoot struct {
	tracer Tracer
	bytes  int64
}

func (r *Realm) initBudget() {
	r.memoryLimit = r.Limits.Memory
	if r.memoryLimit <= 0 {
		r.memoryLimit = math.MaxInt64 / 4
	}
	if r.Limits.Depth <= 0 {
		r.Limits.Depth = DefaultDepth
	}
	r.ceiling, r.bytesLeft = r.memoryLimit, r.memoryLimit
	r.stepLimit = math.MaxInt64
	if r.Tools != nil {
		r.Tools = r.Tools.With(nil, nil)
	}
}

// Entry is what [Realm.End] needs to undo a Begin.
type Entry struct {
	frame  *frame
	origin *Origin
	entryMarks
}

// entryMarks is narrow and apart, since Go keeps a struct in registers only up to
// four fields and four words.
type entryMarks struct{ nesting, extraRoots, held int32 }

// Begin starts an entry from Go. The outermost one gets a fresh budget; a
// nested one shares it and adds its context. End must follow, even after a panic.
// With a nil ctx, a nested entry goes on with the context and the origin that it finds.
func (r *Realm) Begin(ctx context.Context) Entry {
	origin := r.running.origin
	if len(r.contexts) == 0 {
		r.aborted, r.spent, r.stepLimit = nil, 0, math.MaxInt64
		if r.Limits.Steps > 0 {
			r.stepLimit = r.Limits.Steps
		}
		if r.timed = r.Limits.Timeout > 0; r.timed {
			r.deadline = time.Now().Add(r.Limits.Timeout)
		}
		r.startSlice()
		r.scheduleCleanups()
		if ctx == nil {
			ctx = context.Background()
		}
	} else {
		r.forgetReady()
		if ctx == nil {
			ctx = r.contexts[len(r.contexts)-1]
		} else if stores := r.Stores(); stores.IsUndefined() {
			r.SwapOrigin(nil)
		} else {
			r.SwapOrigin(r.withStores(r.OriginOf(ctx, nil), stores))
		}
	}
	if r.Tools != nil {
		ctx = r.beginWithTools(ctx)
	}
	r.contexts = append(r.contexts, ctx)
	if err := ctx.Err(); err != nil {
		_ = r.Abort(err) // the entry's first step reports it
	}
	return Entry{r.frame, origin, entryMarks{int32(r.nesting), int32(len(r.extraRoots)), int32(r.HoldMark())}}
}

// End finishes an entry, and restores the realm if a panic cut it short.
func (r *Realm) End(e Entry) {
	if r.frame != e.frame {
		r.unwindTo(e.frame)
	}
	if r.Tools != nil {
		r.endWithTools()
	}
	r.nesting = int(e.nesting)
	r.DropRoots(int(e.extraRoots))
	last := len(r.contexts) - 1
	r.contexts[last] = nil
	if r.contexts = r.contexts[:last]; last == 0 {
		if r.aborted != nil {
			r.interruptModules()
			r.DropJobs()
			r.aborted = nil
		}
		r.timed, r.stepLimit = false, math.MaxInt64
		r.clearKeptObjects()
		r.clearStack()
		if r.operands != nil { // spares most entries a write barrier
			r.operands = nil
		}
		if r.running.origin != nil {
			r.retireOrigin()
		}
	} else {
		r.DropHeld(int(e.held))
		r.SwapOrigin(e.origin)
		r.inline.contexts[0] = nil // the list has outgrown it
	}
}

// Entries returns the number of entries in progress.
func (b *budget) Entries() int { return len(b.contexts) }

// Contexts returns the contexts of the entries in progress, outermost first.
func (b *budget) Contexts() []context.Context { return b.contexts }

// Deadline returns when the timeout ends the current entry, if there is one.
func (b *budget) Deadline() (time.Time, bool) { return b.deadline, b.timed }

// LimitSteps lowers the current entry's step limit to n.
func (r *Realm) LimitSteps(n int64) {
	r.stepLimit = min(r.stepLimit, n)
	r.expire()
}

// LiftLimits frees the current entry from the step limit and the timeout.
func (b *budget) LiftLimits() { b.stepLimit, b.timed = math.MaxInt64, false }

// Called reports whether the outermost entry has called any function yet.
func (r *Realm) Called() bool { return r.root.next != nil && r.root.next.code != nil }

// Steps returns the steps that the current or last entry has taken.
func (r *Realm) Steps() int64 { return r.spent + r.slice - r.stepsLeft }

// Abort ends the current entry with err, unless it is already aborted, and
// returns the abort in force.
func (r *Realm) Abort(err error) error {
	if r.aborted == nil {
		r.aborted = err
		r.reportAbort()
	}
	r.expire()
	return r.aborted
}

// Aborted returns the abort in force, if any.
func (b *budget) Aborted() error { return b.aborted }

// Step counts n steps of work, and fails once a limit or a context says stop.
// A step is about what one turn of a short script loop costs.
func (r *Realm) Step(n int) error {
	if r.stepsLeft -= int64(n); r.stepsLeft < 0 {
		return r.Poll()
	}
	return nil
}

// RecordSteps is Step where failing is not possible; the next Step reports it.
func (r *Realm) RecordSteps(n int) { r.stepsLeft -= int64(n) }

// expire brings the next poll forward without counting a step.
func (r *Realm) expire() {
	r.spent = r.Steps()
	r.slice, r.stepsLeft = -1, -1
}

func (r *Realm) startSlice() {
	r.slice = min(pollInterval, r.stepLimit-r.spent)
	r.stepsLeft = r.slice
}

// Poll checks every limit and context now.
func (r *Realm) Poll() error {
	r.forgetReady()
	r.expire()
	if r.aborted != nil {
		return r.aborted
	}
	if r.spent > r.stepLimit {
		return r.Abort(ErrStepLimit)
	}
	if err := r.overdue(); err != nil {
		return r.Abort(err)
	}
	r.learnSizes()
	r.markRegisters()
	r.recordCallAlloc((r.polledBytesLeft - r.bytesLeft) / pollClearScale)
	if r.bytesLeft < 0 {
		if err := r.recount(0); err != nil {
			return err
		}
	}
	r.polledBytesLeft = r.bytesLeft
	r.startSlice()
	if r.Tools != nil {
		r.sampleAtPoll(withinInstruction)
	}
	return nil
}

// CheckTime is Poll for the contexts and the timeout alone. It takes no census, so
// it is safe in the middle of a change.
func (r *Realm) CheckTime() error {
	if err := r.overdue(); err != nil {
		return r.Abort(err)
	}
	return nil
}

// overdue returns the error of a context that has ended, or of the timeout.
func (b *budget) overdue() error {
	for _, ctx := range b.contexts {
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	if b.timed && time.Until(b.deadline) <= 0 {
		return context.DeadlineExceeded
	}
	return nil
}

// Enter guards one level of recursion in Go. If it succeeds, Leave must follow.
func (r *Realm) Enter() error {
	if r.nesting >= maxNesting {
		return r.overflow()
	}
	if err := r.Step(1); err != nil {
		return err
	}
	r.nesting++
	return nil
}

// Leave ends what Enter began.
func (b *budget) Leave() {
	b.nesting--
	if b.operands != nil {
		b.operands.end(b.nesting + 1)
	}
}

func (r *Realm) overflow() error { return r.RangeErrorf("Maximum call stack size exceeded") }

// RecordAlloc counts an allocation of bounded size. If that passes the limit, the next
// Step takes a census.
func (r *Realm) RecordAlloc(bytes int) {
	if r.bytesLeft -= int64(bytes); r.bytesLeft < 0 {
		r.expire()
	}
}

// recordCopy counts the memory and the time of filling a new buffer.
func (r *Realm) recordCopy(bytes int) {
	r.RecordAlloc(bytes)
	r.recordCallAlloc(int64(bytes))
	r.RecordSteps(bytes / BytesPerStep)
}

// RequestAlloc counts an allocation that is about to be made, and the steps of
// filling it. It fails if what is live would then pass the limit.
func (r *Realm) RequestAlloc(bytes int64) error {
	r.recordCallAlloc(bytes)
	if bytes > r.bytesLeft || bytes > math.MaxInt32 {
		if err := r.recount(bytes); err != nil {
			return err
		}
	}
	r.bytesLeft -= bytes
	if bytes < 1024 {
		return nil
	}
	return r.Step(int(bytes / BytesPerStep))
}

// maxAllocation is the most that one allocation may take, whatever the limit.
const maxAllocation = min(math.MaxInt, 1<<33)

// recount replaces the count by what is live. It always leaves room for an
// eighth of the limit, so that censuses cost in proportion to allocation.
func (r *Realm) recount(needed int64) error {
	if needed > min(r.memoryLimit, maxAllocation) {
		return r.Abort(ErrMemoryLimit)
	}
	live, err := r.measure(r.overdue, 0)
	if err != nil {
		return r.Abort(err)
	}
	if r.operands == nil && len(r.contexts) > 0 {
		r.operands = new(operands)
	}
	if live+needed > r.memoryLimit {
		r.ceiling = max(r.memoryLimit, live+r.roomWhenFull(live))
		r.bytesLeft = r.ceiling - live
		return r.Abort(ErrMemoryLimit)
	}
	r.ceiling = max(r.memoryLimit, live+needed+r.memoryLimit/8)
	r.bytesLeft = r.ceiling - live
	return nil
}

// roomWhenFull is the room that a full realm gets, so that a later entry can empty it.
// It shrinks as live nears one and a half times the limit, since script may
// fill it again in each entry.
func (b *budget) roomWhenFull(live int64) int64 {
	const least = 32 << 10 // enough to compile and run a line
	return min(b.memoryLimit/8, max(least, (b.memoryLimit+b.memoryLimit/2-live)/4))
}

// RequestScratch is RequestAlloc for memory that only Go code refers to. It counts as live
// until the running built-in returns, or until DropRoots.
func (r *Realm) RequestScratch(bytes int64) error {
	if err := r.RequestAlloc(bytes); err != nil {
		return err
	}
	if bytes >= 512 {
		r.extraRoots = append(r.extraRoots, extraRoot{bytes: bytes})
	}
	return nil
}

// AddRoot makes t a root of the census until the running built-in returns, or
// until DropRoots. A built-in keeps the result that it is filling.
func (b *budget) AddRoot(t Tracer) { b.extraRoots = append(b.extraRoots, extraRoot{tracer: t}) }

// RootMark returns a point to DropRoots to, for a loop that keeps or reserves.
func (b *budget) RootMark() int { return len(b.extraRoots) }

// DropRoots drops what was kept or reserved since mark.
func (b *budget) DropRoots(mark int) {
	if len(b.extraRoots) > mark {
		clear(b.extraRoots[mark:])
		b.extraRoots = b.extraRoots[:mark]
	}
}

// RootsSince returns a Tracer of what has been kept or reserved since mark, for
// memory that outlives the running built-in.
func (b *budget) RootsSince(mark int) Tracer { return rootList(slices.Clone(b.extraRoots[mark:])) }

type rootList []extraRoot

func (list rootList) Trace(c *Census) {
	c.Add(cap(list) * 24)
	for _, k := range list {
		c.bytes += k.bytes
		c.Visit(k.tracer)
	}
}
