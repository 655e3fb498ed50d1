package vm

import (
	"slices"

	"github.com/pith/pith/internal/bytecode"
)

// This file continues a stack past the running job as V8 does, by following the
// promise that the job will settle to whatever awaits it. Nothing is recorded
// beforehand, so only an error pays.

// FrameKind says what a [StackFrame] stands for.
type FrameKind uint8

// The kinds of frame.
const (
	// FrameRunning is a call in progress.
	FrameRunning FrameKind = iota
	// FrameAwaiting is an async function that waits for the frames before it.
	FrameAwaiting
	// FrameCombinator is Promise.all or its like. It has no source, and its PC is
	// the index of the promise among the others.
	FrameCombinator
)

// NewCombinator returns the Function of a FrameCombinator.
func NewCombinator(name string) *bytecode.Function {
	return &bytecode.Function{Name: name, Source: new(bytecode.Source)}
}

// Continuation is a job or a reaction that a stack can be followed through.
type Continuation interface {
	// Continuation returns where it goes on, and the promise that it will settle.
	// Either may be zero. A frame that is not awaiting or a combinator's is a
	// function yet to be called, and shows only in the stack of an abort.
	Continuation() (StackFrame, *Promise)
}

// StartOf returns the frame of a call of fn that is about to be made. It is zero
// unless fn is written in script.
func StartOf(fn *Object) StackFrame {
	if fn == nil || fn.Compiled() == nil {
		return StackFrame{}
	}
	return StackFrame{Function: fn.Compiled(), PC: -1}
}

func continuationOf(x any) (StackFrame, *Promise) {
	if w, ok := x.(*waiter); ok {
		x = w.reaction
	}
	if c, ok := x.(Continuation); ok {
		return c.Continuation()
	}
	return StackFrame{}, nil
}

// maxPromiseHops bounds the search for awaiting functions: promises may form a cycle.
const maxPromiseHops = 1000

// appendAwaiting adds the functions that wait for the running job, up to limit frames in all.
func (r *Realm) appendAwaiting(frames []StackFrame, limit int) []StackFrame {
	_, p := continuationOf(r.running.job)
	return r.appendWaiters(frames, p, limit)
}

// WaitingFor returns where script goes on when fn is called: at its start or, if
// it resolves a promise, in the functions that await that.
func (r *Realm) WaitingFor(fn *Object) []StackFrame {
	if t, ok := fn.Payload().(resolversTracer); ok {
		return r.appendWaiters(nil, t.promise, stackDepth)
	}
	if start := StartOf(fn); start.Function != nil {
		return []StackFrame{start}
	}
	return nil
}

func (r *Realm) appendWaiters(frames []StackFrame, p *Promise, limit int) []StackFrame {
	hops := 0
	// With two waiters there is no one caller to show.
	for ; p != nil && p.waiters != nil && p.waiters.next == nil && len(frames) < limit && hops < maxPromiseHops; hops++ {
		var f StackFrame
		if f, p = continuationOf(p.waiters); f.Kind != FrameRunning {
			frames = append(frames, f)
		}
	}
	r.RecordSteps(hops / 4)
	return frames
}

func (co *Coroutine) awaiting() StackFrame {
	if co == nil {
		return StackFrame{}
	}
	co.code.inTrace = true
	f := frame{code: co.code, pc: co.pc}
	return StackFrame{co.code.fn, f.current(), FrameAwaiting}
}

// Continuation implements Continuation.
func (a *asyncCall) Continuation() (StackFrame, *Promise) { return a.co.awaiting(), a.promise }

// Continuation implements Continuation.
func (w asyncGeneratorAwait) Continuation() (StackFrame, *Promise) {
	if g := w.generator; g.first != nil {
		return g.co.awaiting(), g.first.promise
	}
	return StackFrame{}, nil
}

// Continuation implements Continuation.
func (h *thenHandlers) Continuation() (StackFrame, *Promise) {
	if h.onFulfilled == nil {
		return StartOf(h.onRejected), h.derived.Pending()
	}
	if t, ok := h.onFulfilled.Payload().(resolversTracer); ok {
		return StackFrame{}, t.promise
	}
	return StartOf(h.onFulfilled), h.derived.Pending()
}

// Continuation implements Continuation.
func (a *adoption) Continuation() (StackFrame, *Promise) { return StartOf(a.then), a.promise }

// Continuation implements Continuation.
func (u *unwrapping) Continuation() (StackFrame, *Promise) { return StackFrame{}, u.promise }

// Pending returns c's promise, or nil if its constructor made something else.
func (c *Capability) Pending() *Promise { return PayloadOf[Promise](c.Promise()) }

// CallSite returns the stack that an Error made now would have.
func (r *Realm) CallSite() []StackFrame { return r.CaptureStack(r.traceLimit()) }

// PlaceAt moves a throw that Go code has just made on behalf of an earlier call
// to site, which is that call's. One that comes from elsewhere keeps its stack.
func (r *Realm) PlaceAt(site []StackFrame, err error) {
	t := AsThrow(err)
	if t != nil && len(site) > 0 && (len(t.Stack) == 0 || slices.Equal(t.Stack, r.CaptureStack(len(t.Stack)))) {
		t.setStack(site)
	}
}

// Stack is a list of frames as a Tracer.
type Stack []StackFrame

// Trace implements Tracer.
func (s Stack) Trace(c *Census) { c.stack(s) }

// InScript reports whether any call is in progress. While one is, jobs must wait.
func (r *Realm) InScript() bool { return r.frame != &r.root }
