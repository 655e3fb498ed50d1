package vm

import "errors"

// AbortObserver is a [Config.Host] that wants to know where aborts happen.
type AbortObserver interface {
	// Aborting is told where script is, as an entry is aborted. stack may be empty.
	Aborting(stack []StackFrame)
}

// reportAbort must come before any call is unwound.
func (r *Realm) reportAbort() {
	if observer, ok := r.Host.(AbortObserver); ok && !r.Isolated {
		observer.Aborting(r.abortStack())
	}
}

func (r *Realm) abortStack() []StackFrame {
	stack := r.CaptureStack(stackDepth)
	if len(stack) > 0 && stack[0].Kind == FrameRunning {
		// Steps run out between two instructions, and after a jump the earlier one
		// is not even in the loop. Memory runs out in the instruction that took it.
		top := &stack[0]
		between := r.frame.code != nativeCode && r.frame.flags&frameHidden == 0 && !errors.Is(r.aborted, ErrMemoryLimit) &&
			r.frame.nativeCallee() == nil
		if between && int(top.PC)+1 < len(top.Function.Code) {
			top.PC++
		}
		return stack
	}
	if next, _ := continuationOf(r.running.job); next.Function != nil {
		stack = append([]StackFrame{next}, stack[:min(len(stack), stackDepth-1)]...)
	}
	return stack
}
