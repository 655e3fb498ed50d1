package vm

import (
	bc "github.com/pith/pith/internal/bytecode"
)

// handler does all of one operation; the loop's fast path, if there is one, is
// only a short cut. in is f.pc.
type handler func(r *Realm, f *frame, in *bc.Instr) error

// handlers cannot have an initialiser: they refer back to the loop that reads it.
var handlers [256]handler

func init() {
	addArgumentsHandlers()
	addCallHandlers()
	addCoroutineHandlers()
	addEvalHandlers()
	addGlobalHandlers()
	addInputHandlers()
	addIterationHandlers()
	addLiteralHandlers()
	addOperatorHandlers()
	addPropertyHandlers()
	addScopeHandlers()
	addThrowHandlers()
	handlers[bc.OpDebug] = opDebug
}

// handle registers h for the operations from first to last.
func handle(first, last bc.Op, h handler) {
	for op := first; op <= last; op++ {
		handlers[op] = h
	}
}

// leaving tells the loop that its entered frame has ended with r.result.
type leaving struct{}

func (leaving) Error() string { return "vm: the frame has left" }

// store finishes an instruction that puts a result in A.
func (f *frame) store(in *bc.Instr, v Value, err error) error {
	if err == nil {
		*f.reg(in.A) = v
	}
	return err
}

// branch finishes a conditional jump.
func (r *Realm) branch(f *frame, in *bc.Instr, taken bool) {
	if taken {
		if in.X < 0 {
			r.stepsLeft -= stepsForLoop(in.X)
		}
		f.jump(in)
	}
}

// leave returns v from f, the current frame.
func (r *Realm) leave(f *frame, v Value) error {
	if f.flags&frameAsync != 0 {
		return r.leaveAsync(f, v, nil)
	}
	if f.flags&frameConstructs != 0 && !v.IsObject() {
		v = *f.reg(bc.This)
	}
	r.pop()
	if f.flags&frameEntered != 0 {
		r.result = v
		return leaving{}
	}
	return r.frame.store(r.frame.pc, v, nil)
}

// catch unwinds to the handler of err, and returns what a handler of the loop would: nil if
// there is one within the frames that the innermost loop runs. An abort has none.
func (r *Realm) catch(err error) error {
	throw := AsThrow(err)
	if r.Tools != nil && throw != nil {
		r.reportThrow(throw)
	}
	for {
		f := r.frame
		if handlers := f.code.fn.Handlers; throw != nil && r.aborted == nil {
			pc := f.current()
			r.RecordSteps(1 + len(handlers)/16)
			for _, h := range handlers {
				if pc < h.Start || pc >= h.End {
					continue
				}
				if *f.reg(h.Register) = throw.Value; h.Rethrows {
					*f.reg(h.Register) = internalValue(throw)
				}
				f.pc = &f.code.fn.Code[h.Target-1]
				return nil
			}
			if f.flags&frameAsync != 0 {
				return r.leaveAsync(f, Undefined, throw) // a rejection cannot fail
			}
		}
		if r.pop(); f.flags&frameEntered != 0 {
			return err
		}
	}
}

func addThrowHandlers() {
	handlers[bc.OpThrow] = func(r *Realm, f *frame, in *bc.Instr) error { return r.Throw(*f.reg(in.A)) }
	handlers[bc.OpRethrow] = func(_ *Realm, f *frame, in *bc.Instr) error { return f.reg(in.A).internal().(*Throw) }
	handlers[bc.OpThrowError] = func(r *Realm, f *frame, in *bc.Instr) error {
		if in.N == bc.ReferenceError {
			return r.ReferenceErrorf("%s", f.constant(in.X).str())
		}
		return r.TypeErrorf("%s", f.constant(in.X).str())
	}
}
