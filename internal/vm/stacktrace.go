package vm

// maxSkippedCalls is how many inner calls StackOutside looks through.
const maxSkippedCalls = 32

// StackOutside returns the calls in progress outside the innermost call of fn.
// If fn is nil or written in Go, it leaves none out; if fn is not running, ok
// is false.
func (r *Realm) StackOutside(fn *Object) (frames []StackFrame, ok bool) {
	if fn == nil || fn.Compiled() == nil {
		return r.CaptureStack(stackDepth), true
	}
	frames = r.CaptureStack(maxSkippedCalls + stackDepth)
	for i, f := range frames {
		if f.Function == fn.Compiled() {
			frames = frames[i+1:]
			return append([]StackFrame(nil), frames[:min(len(frames), stackDepth)]...), true
		}
	}
	return nil, false
}

// SetStack gives o a stack property that lists frames.
func (r *Realm) SetStack(o *Object, frames []StackFrame) error {
	if e, ok := o.Payload().(*ErrorData); ok && o.flags&(flagFixed|flagLocked) == 0 {
		e.Stack = frames
		if i := o.shape.find(KeyStack.name); i >= 0 && o.slot(i).IsEmpty() {
			return nil // formatting, which scans the source, can still wait
		}
	}
	return r.Define(o, KeyStack, DataDescriptor(r.FormatStack(ErrorSummary(o), frames).Value(), Hidden))
}
