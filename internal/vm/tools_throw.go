package vm

import bc "github.com/pith/pith/internal/bytecode"

func (f *frame) isDebugged() bool { return f.code.fn != nil && f.code.fn.Source.Debug != nil }

// catches reports whether a throw at f's instruction would reach a catch clause of f.
func (f *frame) catches() bool {
	pc := f.current()
	for _, h := range f.code.fn.Handlers {
		if pc >= h.Start && pc < h.End && !h.Rethrows {
			return true
		}
	}
	return false
}

// reportThrow tells the debugger of t if the innermost loop is about to unwind a debug
// variant. What a library throws and catches by itself is none of its business.
func (r *Realm) reportThrow(t *Throw) {
	if r.Tools.Debugger == nil || r.aborted != nil {
		return
	}
	for f := r.frame; !f.isDebugged(); f = f.prev {
		if f.catches() || f.flags&frameEntered != 0 {
			return
		}
	}
	r.Tools.Debugger.Thrown(r, t, r.frame.pc.Op == bc.OpThrow && r.frame.isDebugged())
}

// WillCatch predicts whether script will handle what the innermost call is throwing. It
// assumes that the caller of an async function awaits it.
func (r *Realm) WillCatch() bool {
	for f := r.frame; f != &r.root; f = f.prev {
		switch {
		case f.code == nativeCode:
		case f.flags&frameHidden != 0: // an async function that has not awaited yet
			if f.prev.code != nativeCode && f.prev.goesOnToCatch() {
				return true
			}
		case f.catches(), f.flags&frameAsync != 0 && f.prev.code != nativeCode && f.prev.goesOnToCatch():
			return true
		}
	}
	for reaction := range r.reactions() {
		then, isThen := reaction.(*thenHandlers)
		if co := coroutineOf(reaction); co != nil && co.savedFrame().catches() || isThen && then.handlesRejection() {
			return true
		}
		if next, _ := continuationOf(reaction); next.Kind == FrameCombinator && next.Function.Name != "Promise.all" {
			return true
		}
	}
	return false
}

// handlesRejection is false for the handlers that only pass one on, which are written in Go.
func (h *thenHandlers) handlesRejection() bool {
	return h.onRejected != nil && h.onRejected.Compiled() != nil
}

// goesOnToCatch reports whether the rest of f's statement uses a method that handles
// rejections, as f().then(g).catch(h) does.
func (f *frame) goesOnToCatch() bool {
	fn := f.code.fn
	for _, in := range fn.Code[f.current():] {
		switch in.Op {
		case bc.OpDebug, bc.OpReturn, bc.OpSuspend:
			return false
		case bc.OpGetMethod:
			if fn.Constants[fn.Caches[in.X]].Text == "catch" {
				return true
			}
		}
	}
	return false
}
