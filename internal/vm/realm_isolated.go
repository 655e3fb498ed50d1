package vm

import (
	"context"
	"math"
	"math/bits"
	"time"

	bc "github.com/pith/pith/internal/bytecode"
)

// Evaluation is the state of an isolated realm that runs config expressions.
// Such a realm stays within one entry for life: Restart and Reset bracket each
// evaluation, and do less than Begin and End.
type Evaluation struct {
	Inputs Inputs
	Guards Guards
	// OnTrace serves OpTrace; v is Empty where a sub-expression begins.
	OnTrace func(number int32, v Value)
	// OnConvert, if set, hears of each object that ToPrimitive converts, and
	// which method answered.
	OnConvert func(o *Object, hint Hint, method Key, result Value)

	resetters []resetter

	// ready has inputs that the host has read ahead, for OpInput to take without
	// leaving the loop. They are numbers, booleans and strings that the host owns, so no
	// census needs them. Undefined is none, and slot 0 is never used.
	ready [ReadySlots]Value
	// filled has a bit for each slot in use.
	filled uint32
}

// ReadySlots is one more than the number of inputs that can be ready.
const ReadySlots = 32

// IsReady reports whether a slot has its input.
func (e *Evaluation) IsReady(slot uint8) bool { return e.filled&(1<<(slot%ReadySlots)) != 0 }

// SetReady gives OpInput the value of a slot, until host code next runs.
func (e *Evaluation) SetReady(slot uint8, v Value) {
	place := &e.ready[slot%ReadySlots]
	if place.n = v.n; v.p != nil { // spares a number the write barrier
		place.p = v.p
	}
	e.filled |= 1 << (slot % ReadySlots)
}

// forgetReady ends an evaluation, and follows host code, which may have changed the env.
// That comes back through Poll, or enters by Begin.
func (e *Evaluation) forgetReady() {
	for ; e != nil && e.filled != 0; e.filled &= e.filled - 1 {
		e.ready[bits.TrailingZeros32(e.filled)%ReadySlots].setPlain(Undefined)
	}
}

// Inputs serves OpInput.
type Inputs interface {
	// Input returns Empty if there is no such input. index matters only to one
	// that lies in an element of a list.
	Input(number, index int32) (Value, error)
	// ReadAhead may make that input ready, and others with it.
	ReadAhead(number int32)
}

// Guards is what the host has to say of a rule's operands.
type Guards interface {
	// Guard serves OpGuard.
	Guard(number int32, left, right Value) error
	// ExplainMixing words the error of an operator that has met a BigInt and a
	// number, or returns "". The operator's left operand ends at offset.
	ExplainMixing(offset int, left, right Value) string
}

type resetter interface{ Reset() }

func addInputHandlers() {
	handlers[bc.OpInput] = func(r *Realm, f *frame, in *bc.Instr) error {
		if in.N != 0 {
			if r.Inputs.ReadAhead(in.Imm()); r.IsReady(in.N) {
				*f.reg(in.A) = r.ready[in.N%ReadySlots]
				f.jump(in)
				return nil
			}
		}
		v, err := r.Inputs.Input(in.Imm(), f.reg(in.A).Int32())
		if err == nil && !v.IsEmpty() {
			*f.reg(in.A) = v
			f.jump(in)
		}
		return err
	}
	handlers[bc.OpGuard] = func(r *Realm, f *frame, in *bc.Instr) error {
		return r.Guards.Guard(in.X, *f.reg(in.A), *f.reg(in.B))
	}
	handlers[bc.OpHoist] = func(_ *Realm, f *frame, in *bc.Instr) error {
		*f.constant(in.X) = *f.reg(in.A)
		return nil
	}
	handlers[bc.OpTrace] = func(r *Realm, f *frame, in *bc.Instr) error {
		v := Empty
		if in.N != 0 {
			v = *f.reg(in.A)
		}
		r.OnTrace(in.X, v)
		return nil
	}
}

// converted tells OnConvert, if there is one.
func (e *Evaluation) converted(o *Object, hint Hint, method Key, result Value) {
	if e != nil && e.OnConvert != nil {
		e.OnConvert(o, hint, method, result)
	}
}

func (r *Realm) adoptLocal(local Tracer) {
	if state, ok := local.(resetter); ok && r.Isolated {
		r.resetters = append(r.resetters, state)
	}
}

// SetLimits changes the limits between evaluations.
func (r *Realm) SetLimits(limits Limits) {
	if limits.Depth <= 0 {
		limits.Depth = DefaultDepth
	}
	if limits.Depth != r.Limits.Depth {
		r.root.next = nil // the depth is checked only where a frame is new
	}
	if limits.Memory != r.Limits.Memory {
		counted := r.Counted()
		r.Limits.Memory = limits.Memory
		r.initBudget()
		r.bytesLeft -= counted
	}
	r.Limits = limits
}

// Counted returns the bytes that were live at the last census, or were allocated since.
func (r *Realm) Counted() int64 { return r.ceiling - r.bytesLeft }

// Uncount takes bytes, if they are more than none, off that count between evaluations.
func (r *Realm) Uncount(bytes int64) { r.bytesLeft += max(bytes, 0) }

// ForgetSites empties the caches that Go code has of properties, for when exotic
// objects are to answer differently.
func (r *Realm) ForgetSites() {
	for _, site := range r.sites {
		if site != nil {
			site.reset()
		}
	}
}

// Restart gives the entry in progress a fresh budget, under ctx.
func (r *Realm) Restart(ctx context.Context) {
	r.contexts[0], r.spent, r.stepLimit = ctx, 0, math.MaxInt64
	if r.Limits.Steps > 0 {
		r.stepLimit = r.Limits.Steps
	}
	if r.timed = r.Limits.Timeout > 0; r.timed {
		r.deadline = time.Now().Add(r.Limits.Timeout)
	}
	if r.startSlice(); r.bytesLeft < 0 {
		r.expire()
	}
}

// Reset makes an isolated realm forget what an evaluation left in it. It skips
// what the evaluation did not touch.
func (r *Realm) Reset() {
	if r.usedLocals {
		for _, state := range r.resetters {
			state.Reset()
		}
		r.usedLocals = false
	}
	if r.weak != nil || r.jobs != nil {
		r.weak = nil
		r.DropJobs()
	}
}

// Finish is Reset at the end of what Restart began. It also drops the context
// and the registers, and all that was kept after mark. It reports whether the
// realm may serve another evaluation.
func (r *Realm) Finish(mark int) bool {
	r.Reset()
	r.forgetReady()
	r.DropRoots(mark)
	r.contexts[0] = nil
	if f := r.root.next; f != nil && f.code != nil && len(r.chunks) == 1 && (f.next == nil || f.next.code == nil) {
		dropPointers(f.base.span(int(f.code.size))) // of the only frame that has run
	} else {
		r.clearStack()
	}
	return r.aborted == nil && !r.tainted
}
