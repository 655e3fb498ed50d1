package vm

import "slices"

// A census cannot see Go's variables, and a built-in or an instruction holds its
// operands there while it runs script. Script can drop its own reference and recurse,
// to hide an operand at every level. So what Go reads from an object, passes to a
// call or gets back from one is recorded, and is a root until that built-in or
// instruction ends.
//
// Until an entry's first census the count has every allocation, garbage included, and
// nothing can hide. Recording starts there, so most entries pay only for a nil check.

// operands is the record, innermost level last.
type operands struct{ list []operand }

type operand struct {
	value Value
	level int // the realm's nesting when Go got it
}

// A level keeps the first operands that it gets, which it may use until it ends, and
// the latest. Those in between are what a loop has finished with.
const (
	firstOperands  = 24
	latestOperands = 8
)

// Trace implements Tracer.
func (ops *operands) Trace(c *Census) {
	c.Add(cap(ops.list) * sizeOf((*operand)(nil)))
	for _, op := range ops.list {
		c.Value(op.value)
	}
}

// Hold records v as an operand of the running built-in. Property reads, calls and
// conversions do so themselves; this is for what it takes out of a payload or a store.
func (b *budget) Hold(v Value) {
	if b.operands != nil {
		b.operands.add(v, b.nesting)
	}
}

// HoldMark returns a point to DropHeld to.
func (b *budget) HoldMark() int {
	if b.operands == nil {
		return 0
	}
	return len(b.operands.list)
}

// DropHeld forgets the operands recorded since mark. A loop over what script
// supplies calls it each turn, so that the last turn's values are garbage.
func (b *budget) DropHeld(mark int) {
	if b.operands != nil {
		b.operands.cut(mark)
	}
}

func (ops *operands) add(v Value, level int) {
	if v.p == nil || v.IsString() && v.str().form == formPlain && v.str().n <= MaxCopiedSlice {
		return
	}
	start := ops.start(level)
	own := ops.list[start:]
	if slices.Contains(own[:min(len(own), firstOperands)], operand{v, level}) {
		return
	}
	if len(own) == firstOperands+2*latestOperands {
		ops.list = slices.Delete(ops.list, start+firstOperands, start+firstOperands+latestOperands)
	}
	ops.list = append(ops.list, operand{v, level})
}

// start returns where the operands of level and those within it begin.
func (ops *operands) start(level int) int {
	i := len(ops.list)
	for i > 0 && ops.list[i-1].level >= level {
		i--
	}
	return i
}

func (ops *operands) cut(n int) {
	for len(ops.list) > n {
		ops.list[len(ops.list)-1] = operand{}
		ops.list = ops.list[:len(ops.list)-1]
	}
}

// end forgets the operands of level, and of those within it.
//
//go:noinline
func (ops *operands) end(level int) { ops.cut(ops.start(level)) }

// endOperands follows an instruction or a job.
func (b *budget) endOperands() {
	if b.operands != nil {
		b.operands.end(b.nesting)
	}
}

// holdArguments records what a call is given, since the callee may assign to its parameters.
func (b *budget) holdArguments(this Value, args []Value) {
	b.Hold(this)
	for _, v := range args[:min(len(args), latestOperands-1)] {
		b.Hold(v)
	}
}

// leaveCall is Leave for a call that has ended with v or err.
func (b *budget) leaveCall(v Value, err error) {
	b.nesting--
	if b.operands != nil {
		b.holdOutcome(v, err)
	}
}

func (b *budget) holdOutcome(v Value, err error) {
	b.operands.end(b.nesting + 1)
	if throw := AsThrow(err); throw != nil {
		v = throw.Value
	}
	b.Hold(v)
}

// held passes on a result, which it records.
func (b *budget) held(v Value, err error) (Value, error) {
	b.Hold(v)
	return v, err
}

func (b *budget) holdDescriptor(d *Descriptor) {
	if b.operands != nil {
		b.Hold(d.Value)
		b.Hold(ObjectOr(d.Get, Undefined))
		b.Hold(ObjectOr(d.Set, Undefined))
	}
}
