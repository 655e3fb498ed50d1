package vm

import (
	"math/bits"

	bc "github.com/pith/pith/internal/bytecode"
)

// This file has what a rule may ask of its host as it runs.

// Evaluation is the state of an isolated realm that runs config expressions.
type Evaluation struct {
	Inputs Inputs
	// Places, by the number of the input, start from the variable that *Env points to.
	Places []Place
	Env    EnvPointer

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

func addInputHandlers() {
	handlers[bc.OpInput] = func(r *Realm, f *frame, in *bc.Instr) error {
		if in.N%ReadySlots != 0 {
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

// explainMixing returns what Guards, if there are any, say of an operator's operands.
func (r *Realm) explainMixing(a, b Value) string {
	if f := r.frame; r.Isolated && r.Guards != nil && f.code != nativeCode {
		return r.Guards.ExplainMixing(int(f.code.fn.PositionAt(int(f.current())).Offset), a, b)
	}
	return ""
}
