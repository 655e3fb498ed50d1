package vm

import (
	"iter"

	bc "github.com/pith/pith/internal/bytecode"
)

// Call is a call in progress as a tool sees it. It is valid until script goes on.
type Call struct {
	// StackFrame is zero if the function is written in Go, and Native nil unless it is.
	StackFrame
	Native *Object
	frame  *frame
}

// HostFunction is the payload of a function that stands for one of the host's.
type HostFunction interface {
	// Declaration returns the name by which script knows it, and where its Go code is.
	Declaration() (name, file string, line int)
}

// moment says how far the innermost frame's instruction has got.
type moment uint8

const (
	beforeCall moment = iota
	withinInstruction
	afterInstruction
)

// appendCalls adds the calls in progress, innermost first, until there are limit.
func (r *Realm) appendCalls(calls []Call, limit int, at moment) []Call {
	inGo := at == withinInstruction // the frame has called Go code that has no frame of its own
	for f := r.frame; f != &r.root && len(calls) < limit; f = f.prev {
		switch {
		case f.code == nativeCode:
			calls = append(calls, Call{Native: f.base.object()})
		case f.flags&frameHidden == 0:
			if fn := f.nativeCallee(); inGo && fn != nil && (len(calls) == 0 || calls[len(calls)-1].Native != fn) {
				calls = append(calls, Call{Native: fn})
			}
			pc := f.current()
			// After a jump, pc is just before its target, which may be outside the loop.
			if f == r.frame && at == afterInstruction && !isCall(f.pc.Op) && int(pc)+1 < len(f.code.fn.Code) {
				pc++
			}
			calls = append(calls, Call{StackFrame: StackFrame{Function: f.code.fn, PC: pc}, frame: f})
		}
		inGo = f.flags&frameEntered != 0
	}
	return calls
}

func isCall(op bc.Op) bool { return op >= bc.OpCall && op <= bc.OpCallApply }

// nativeCallee returns the function written in Go that f's instruction calls, or nil.
func (f *frame) nativeCallee() *Object {
	if isCall(f.pc.Op) {
		if fn := f.reg(f.pc.B).Object(); fn != nil && fn.Native() != nil {
			return fn
		}
	}
	return nil
}

// Calls returns at most limit calls, innermost first: those in progress, and then the async
// functions that await them.
func (r *Realm) Calls(limit int) []Call {
	calls := r.appendCalls(nil, limit, beforeCall)
	for co := range r.awaiters() {
		if len(calls) >= limit {
			break
		}
		calls = append(calls, Call{StackFrame: co.awaiting(), frame: co.savedFrame()})
	}
	return calls
}

// savedFrame returns a frame through which to look at co while it is suspended.
func (co *Coroutine) savedFrame() *frame {
	return &frame{code: co.code, pc: co.pc, base: &co.registers[0], coroutine: co}
}

// reactions yields what waits for the running job: the first to wait for its promise, then
// the first to wait for the promise of that, and so on.
func (r *Realm) reactions() iter.Seq[Reaction] {
	return func(yield func(Reaction) bool) {
		_, p := continuationOf(r.running.job)
		for hops := 0; p != nil && p.waiters != nil && hops < maxPromiseHops; hops++ {
			w := p.waiters
			for w.next != nil {
				w = w.next
			}
			if !yield(w.reaction) {
				return
			}
			_, p = continuationOf(w)
		}
	}
}

// awaiters yields the coroutines among the reactions.
func (r *Realm) awaiters() iter.Seq[*Coroutine] {
	return func(yield func(*Coroutine) bool) {
		for reaction := range r.reactions() {
			if co := coroutineOf(reaction); co != nil && !yield(co) {
				return
			}
		}
	}
}

// coroutineOf returns the coroutine that reaction resumes from an await, or nil.
func coroutineOf(reaction Reaction) (co *Coroutine) {
	switch reaction := reaction.(type) {
	case *asyncCall:
		co = reaction.co
	case asyncGeneratorAwait:
		co = reaction.generator.co
	}
	if co == nil || co.why != Awaiting {
		return nil
	}
	return co
}

// Scope returns what c can see, and the innermost record of that. The site is nil
// unless the function is a debug variant.
func (c Call) Scope() (*bc.EvalSite, *Scope) {
	if c.frame == nil {
		return nil, nil
	}
	at := c.Function.ScopeAt(c.PC)
	if at.Site == nil {
		return nil, nil
	}
	return at.Site, c.frame.scope(at.Record, at.Inherited)
}

// OuterSlot returns a variable of the record that is so many levels above s.
func (s *Scope) OuterSlot(levels int, slot int32) *Value {
	for range levels {
		s = s.parent
	}
	return &s.variables()[slot]
}

// Binding is [Realm.Variable], but for an import it returns the exporter's value.
func (r *Realm) Binding(slot *Value) Value {
	v := r.Variable(slot)
	if v.n == tagReference {
		return r.Variable(v.referent())
	}
	return v
}

// RunInScope runs code that was compiled for a site, within that site's record. Both may be nil.
func (r *Realm) RunInScope(code *bc.Function, scope *Scope) (Value, error) {
	return r.runScript(r.Load(code), scope)
}

// PrivateFields yields the private members that classes have given o, and their names.
func (o *Object) PrivateFields() iter.Seq2[string, Key] {
	return func(yield func(string, Key) bool) {
		for _, p := range o.shape.props {
			if p.name == nil || p.name.form != formSymbol {
				continue
			}
			if s := p.name.symbol(); s.private && s.description != nil && s != weakEntriesName && !yield(s.description.String(), s.Key()) {
				return
			}
		}
	}
}
