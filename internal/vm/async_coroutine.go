package vm

import bc "github.com/pith/pith/internal/bytecode"

// Coroutine is the suspended frame of a generator, an async function or a
// module that awaits. It traces itself, once.
type Coroutine struct {
	code      *Code
	pc        *bc.Instr
	registers []Value // the live ones; there is room for all
	why       Suspension
	seen      Seen
}

// Trace implements Tracer.
func (co *Coroutine) Trace(c *Census) {
	if c.First(&co.seen) {
		c.Add(sizeOf(co) + (cap(co.registers)-len(co.registers))*ValueSize)
		Values(co.registers).Trace(c)
	}
}

// Resumption is how a coroutine goes on.
type Resumption uint8

// The resumptions. An await takes only the first two.
const (
	ResumeNext   Resumption = bc.ResumeNext
	ResumeThrow  Resumption = bc.ResumeThrow
	ResumeReturn Resumption = bc.ResumeReturn
)

// Suspension is why a coroutine stopped.
type Suspension uint8

// The suspensions.
const (
	// Finished means that it returned the value, or failed.
	Finished Suspension = 0
	// Yielded gives the value of a yield.
	Yielded Suspension = bc.SuspendYield
	// Delegated gives a result object to pass on as it is: yield* in a generator.
	Delegated Suspension = bc.SuspendDelegate
	// Awaiting gives the operand of an await, not yet made a promise.
	Awaiting Suspension = bc.SuspendAwait
)

// Resume runs co until it stops. The first resumption must be ResumeNext. Once it has
// finished, its holder must forget it.
func (co *Coroutine) Resume(r *Realm, how Resumption, v Value) (Value, Suspension, error) {
	if err := r.Enter(); err != nil {
		return Undefined, Finished, err
	}
	v, err := co.run(r, how, v)
	r.leaveCall(v, err)
	why := co.why
	if why == Finished {
		co.free(r)
	} else if r.operands != nil {
		r.Hold(internalValue(co)) // nothing else refers to it until its await has begun
	}
	return v, why, err
}

func (co *Coroutine) run(r *Realm, how Resumption, v Value) (Value, error) {
	co.why = Finished
	f, err := r.push(co.code, r.frame.top(), 0, 0, frameEntered|frameResumed)
	if err != nil {
		return Undefined, err
	}
	f.coroutine = co
	link(&f.pc, co.pc)
	for i, v := range co.registers {
		r.put(f.base.at(uint32(i)), v)
	}
	switch in := co.pc; {
	case in.Op == bc.OpStart:
	case in.N&bc.SuspendRaw != 0:
		*f.reg(in.A), *f.reg(in.A).at(1) = v, Int32(int32(how))
	case how == ResumeThrow:
		if err := r.catch(r.Throw(v)); err != nil {
			return Undefined, err
		}
	default:
		if *f.reg(in.A) = v; how == ResumeNext {
			f.jump(in)
		}
	}
	return r.run()
}

// maxSpareRegisters is the size of the largest coroutine that serves again.
const maxSpareRegisters = 64

// newCoroutine returns the coroutine of f, which stops at in, with room for n registers.
func (r *Realm) newCoroutine(f *frame, in *bc.Instr, n int) *Coroutine {
	r.RecordAlloc(sizeOf((*Coroutine)(nil)) + n*ValueSize)
	co := r.spare().coroutines.get()
	if co.code = f.code; cap(co.registers) < n {
		co.registers = make([]Value, 0, n)
	}
	co.save(r, f, in)
	return co
}

func (co *Coroutine) free(r *Realm) {
	dropPointers(co.registers)
	if r.Tools.Debugs() || cap(co.registers) > maxSpareRegisters { // a debugger knows a call by its coroutine
		co.registers = nil
		return
	}
	*co = Coroutine{registers: co.registers[:0]}
	r.spare().coroutines.put(co)
}

func (co *Coroutine) save(r *Realm, f *frame, in *bc.Instr) {
	live := int(in.C)
	if live < len(co.registers) {
		clear(co.registers[live:])
	} else if live > cap(co.registers) {
		r.RecordAlloc(int(f.code.size) * ValueSize)
		co.registers = make([]Value, 0, f.code.size)
	}
	co.pc, co.registers = f.pc, co.registers[:live]
	copyRegisters(co.registers, f.base.span(live))
}

func addCoroutineHandlers() {
	handlers[bc.OpStart] = func(r *Realm, f *frame, in *bc.Instr) error {
		co := r.newCoroutine(f, in, int(f.code.size))
		f.flags |= frameHidden
		mark := r.RootMark()
		v, err := r.startCoroutine(co, f.base.object())
		if r.DropRoots(mark); err != nil {
			return err
		}
		return r.leave(f, v)
	}
	handlers[bc.OpStartAsync] = func(_ *Realm, f *frame, _ *bc.Instr) error {
		f.flags |= frameAsync
		return nil
	}
	handlers[bc.OpSuspend] = func(r *Realm, f *frame, in *bc.Instr) error {
		if f.flags&frameAsync != 0 {
			return r.firstAwait(f, in)
		}
		f.coroutine.save(r, f, in)
		f.coroutine.why = Suspension(in.N & bc.SuspendReason)
		return r.leave(f, *f.reg(in.B))
	}
	handlers[bc.OpImport] = func(r *Realm, f *frame, in *bc.Instr) error {
		defer r.DropRoots(r.RootMark())
		v, err := r.importDynamic(f.code.fn.Source.Origin(), *f.reg(in.B), *f.reg(in.C))
		return f.store(in, v, err)
	}
	handlers[bc.OpNewDisposer] = func(r *Realm, f *frame, in *bc.Instr) error {
		r.RecordAlloc(96)
		return f.store(in, internalValue(new(Disposer)), nil)
	}
	handlers[bc.OpAddResource] = func(r *Realm, f *frame, in *bc.Instr) error {
		return f.reg(in.A).internal().(*Disposer).Add(r, *f.reg(in.B), in.N != 0)
	}
	handlers[bc.OpDisposeFail] = func(r *Realm, f *frame, in *bc.Instr) error {
		f.reg(in.A).internal().(*Disposer).Fail(r, f.reg(in.B).internal().(*Throw))
		return nil
	}
	handlers[bc.OpDisposeNext] = func(r *Realm, f *frame, in *bc.Instr) error {
		v, waiting, err := f.reg(in.B).internal().(*Disposer).Next(r)
		r.branch(f, in, err == nil && !waiting)
		return f.store(in, v, err)
	}
}
