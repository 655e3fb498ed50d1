package vm

import (
	"unsafe"

	bc "github.com/pith/pith/internal/bytecode"
)

// dormantVariable stands for the value of a variable that a copy has not read yet. Without
// it, a call of one function would copy all that its scopes hold, and every module that they import.
//
// The scope's slot has an Empty that points here, so the read takes the slow path of a
// variable that is not initialised.
type dormantVariable struct {
	value Value // first, where Wake looks
	scope *block
	slot  int32
}

// deferVariables makes the values of a scope's block dormant, if a copy needs its own of them.
func deferVariables(scope *block) {
	for i, v := range scope.values {
		if isBlockTag(v.n) && v.p != nil {
			scope.values[i] = Value{unsafe.Pointer(&dormantVariable{v, scope, int32(i)}), tagEmpty}
		}
	}
}

// Variable returns the value in a slot of a scope, which is Empty only if it is not initialised.
func (r *Realm) Variable(slot *Value) Value {
	if slot.isDormant() {
		*slot = r.Wake(*slot)
	}
	return *slot
}

// useDormant does the instruction in, which has found a variable Empty, if that is only dormant.
func (c *copying) useDormant(f *frame, in *bc.Instr) bool {
	v := f.reg(in.A)
	var slot *Value
	switch in.Op {
	case bc.OpGetScoped, bc.OpSetScoped:
		slot = f.reg(in.B).scope().Slot(in.X)
	case bc.OpGetOuter, bc.OpSetOuter:
		s := f.base.object().closure().scope
		for range in.C {
			s = s.parent
		}
		slot = s.Slot(in.X)
	default: // an import, which has left the variable's value in place of its address
		if !v.isDormant() {
			return false
		}
		d := (*dormantVariable)(v.p)
		slot = (*Scope)(c.wake(d.scope)).Slot(d.slot)
	}
	switch {
	case !slot.isDormant():
		return false
	case in.Op == bc.OpSetScoped || in.Op == bc.OpSetOuter:
		*slot = *v
	default:
		*v = c.r.Variable(slot)
	}
	return true
}

func (r *Realm) wakeScope(s *Scope) {
	for i := range int32(s.size) {
		r.Variable(s.Slot(i))
	}
}
