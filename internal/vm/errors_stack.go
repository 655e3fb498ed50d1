package vm

const (
	// maxSkippedCalls is how many inner calls StackOutside looks through.
	maxSkippedCalls = 32
	// maxTraceLimit is the most that Error.stackTraceLimit can ask for.
	maxTraceLimit = 200
)

var traceLimitSite = NewSite(StaticKey("stackTraceLimit"))

func defineTraceLimit(lib *Library) {
	lib.Add(&ErrorConstructor, Constant("stackTraceLimit", Int32(stackDepth)).With(Plain))
}

// traceLimit returns how many calls an Error records: V8's Error.stackTraceLimit.
func (r *Realm) traceLimit() int {
	constructor := r.madeIntrinsic(&ErrorConstructor)
	if constructor == nil && r.copying.hasIntrinsic(&ErrorConstructor) {
		constructor = r.Intrinsic(&ErrorConstructor)
	}
	if constructor == nil {
		return stackDepth
	}
	if v, ok := traceLimitSite.Peek(r, constructor); ok && v.IsNumber() && v.Float() > 0 {
		return int(min(v.Float(), maxTraceLimit))
	}
	return 0
}

// CaptureStack returns the innermost calls in progress and then the async
// functions that await them, at most limit in all.
func (r *Realm) CaptureStack(limit int) []StackFrame {
	frames := make([]StackFrame, 0, max(min(limit, r.frame.depth), 0))
	for f := r.frame; f != nil && len(frames) < limit; f = f.prev {
		if f.code != nativeCode && f.flags&frameHidden == 0 {
			frames, f.code.inTrace = append(frames, StackFrame{Function: f.code.fn, PC: f.current()}), true
		}
	}
	if r.running.job != nil {
		frames = r.appendAwaiting(frames, limit)
	}
	r.RecordAlloc(16 * cap(frames))
	return frames
}

// StackOutside returns the calls in progress outside the innermost call of fn.
// If fn is nil or written in Go, it leaves none out; if fn is not running, ok
// is false.
func (r *Realm) StackOutside(fn *Object) (frames []StackFrame, ok bool) {
	limit := r.traceLimit()
	if fn == nil || fn.Compiled() == nil {
		return r.CaptureStack(limit), true
	}
	frames = r.CaptureStack(maxSkippedCalls + limit)
	for i, f := range frames {
		if f.Function == fn.Compiled() && f.Kind == FrameRunning {
			frames = frames[i+1:]
			return append([]StackFrame(nil), frames[:min(len(frames), limit)]...), true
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
