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
func (r *Realm) Hold(v Value) {
	if r.operands != nil {
		r.operands.add(v, r.nesting)
	}
}

// HoldMark returns a point to DropHeld to.
func (r *Realm) HoldMark() int {
	if r.operands == nil {
		return 0
	}
	return len(r.operands.list)
}

// DropHeld forgets the operands recorded since mark. A loop over what script
// supplies calls it each turn, so that the last turn's values are garbage.
func (r *Realm) DropHeld(mark int) {
	if r.operands != nil {
		r.operands.cut(mark)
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

// holdArguments records what a call is given, since the callee may assign to its parameters.
func (r *Realm) holdArguments(this Value, args []Value) {
	r.Hold(this)
	for _, v := range args[:min(len(args), latestOperands-1)] {
		r.Hold(v)
	}
}

// leaveCall is Leave for a call that has ended with v or err.
func (r *Realm) leaveCall(v Value, err error) {
	r.nesting--
	if r.operands != nil {
		r.holdOutcome(v, err)
	}
}

func (r *Realm) holdOutcome(v Value, err error) {
	r.operands.end(r.nesting + 1)
	if throw := AsThrow(err); throw != nil {
		v = throw.Value
	}
	r.Hold(v)
}

// held passes on a result, which it records.
func (r *Realm) held(v Value, err error) (Value, error) {
	r.Hold(v)
	return v, err
}

func (r *Realm) holdDescriptor(d *Descriptor) {
	if r.operands != nil {
		r.Hold(d.Value)
		r.Hold(ObjectOr(d.Get, Undefined))
		r.Hold(ObjectOr(d.Set, Undefined))
	}
}
