package pith

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/host/diagnostic"
	"github.com/pith/pith/internal/host/srcmap"
	"github.com/pith/pith/internal/syntax"
	"github.com/pith/pith/internal/vm"
)

var (
	// ErrStepLimit aborts an entry that passes the limit of [WithStepLimit].
	ErrStepLimit = errStepLimit
	// ErrMemoryLimit aborts an entry that passes the limit of [WithMemoryLimit].
	ErrMemoryLimit = errMemoryLimit
	// ErrBusy refuses an entry while another goroutine is running script. It is
	// a help in finding that mistake, not a lock: while a host function runs,
	// any goroutine is taken to be acting for it.
	ErrBusy = errBusy
)

// These keep the names of internal packages out of the documentation.
var errStepLimit, errMemoryLimit, errBusy = vm.ErrStepLimit, vm.ErrMemoryLimit, host.ErrBusy

// Position is a place in source. Line and Column start at 1, and Column counts
// characters. File is empty for source given to Eval.
type Position struct {
	File         string
	Line, Column int
}

// String returns file:line:column, without the parts that p lacks.
func (p Position) String() string { return ast.Position(p).String() }

// SyntaxError is a fault in source that the host passed in. One in source that
// script passes to eval is a throw like any other.
type SyntaxError struct {
	Position
	Message string

	excerpt string
}

func newSyntaxError(fault *syntax.Error, src string) *SyntaxError {
	return &SyntaxError{Position(fault.Position), fault.Message, diagnostic.Excerpt(src, fault.Offset)}
}

// Error returns one line, such as:
//
//	rule.js:1:5: SyntaxError: expected an expression, found ")"
func (e *SyntaxError) Error() string {
	return diagnostic.Headline(e.String(), "SyntaxError: "+e.Message)
}

// Format implements [fmt.Formatter]: %+v adds the source line and a caret.
func (e *SyntaxError) Format(f fmt.State, verb rune) {
	diagnostic.Format(f, verb, e, func() string { return e.excerpt })
}

// CheckError is a fault that the Go types prove of an expression.
type CheckError struct {
	Position
	Message string

	excerpt string
}

// Error returns one line, such as:
//
//	1:1: unknown name "custmer"; did you mean "customer"?
func (e *CheckError) Error() string { return diagnostic.Headline(e.String(), e.Message) }

// Format implements [fmt.Formatter]: %+v adds the source line and a caret.
func (e *CheckError) Format(f fmt.State, verb rune) {
	diagnostic.Format(f, verb, e, func() string { return e.excerpt })
}

// Exception is a throw that script did not catch, or a promise's rejection. Its
// methods run no script and are safe from any goroutine.
type Exception struct {
	thrown host.Thrown
}

// Frame is one call in an [Exception]'s stack, or in [Runtime.AbortStack].
type Frame struct {
	// Function is empty for top-level code and for a function with no name.
	Function string
	Position
}

// String returns "function (file:line:column)", or the position alone.
func (f Frame) String() string {
	if f.Function == "" {
		return f.Position.String()
	}
	return f.Function + " (" + f.Position.String() + ")"
}

// Value returns what was thrown.
func (e *Exception) Value() Value { return Value{h: e.thrown.Value} }

// Position returns where the Error was made, or where any other value was
// thrown. It is zero if no script was running.
func (e *Exception) Position() Position {
	stack := scriptFrames(e.thrown.Stack)
	if len(stack) == 0 {
		return Position{}
	}
	return Position(stack[0].Position())
}

// Stack returns the calls of script functions that were in progress, from the
// innermost outwards, and then the async functions that awaited them: at most
// ten, unless script changed Error.stackTraceLimit.
func (e *Exception) Stack() []Frame { return framesOf(e.thrown.Stack) }

// scriptFrames returns the frames of stack that have a place in source. What a library's
// private modules throw is placed at their caller, as what a built-in throws is.
func scriptFrames(stack []vm.StackFrame) []vm.StackFrame {
	stack = slices.DeleteFunc(slices.Clone(stack), func(f vm.StackFrame) bool { return f.Kind == vm.FrameCombinator })
	return stack[max(0, slices.IndexFunc(stack, func(f vm.StackFrame) bool {
		return !f.Function.Source.Module || !strings.HasPrefix(f.Function.Source.Name, "#")
	})):]
}

func frameOf(f vm.StackFrame) Frame { return Frame{f.Function.Name, Position(f.Position())} }

func framesOf(stack []vm.StackFrame) []Frame {
	frames := make([]Frame, 0, len(stack))
	for _, f := range scriptFrames(stack) {
		frames = append(frames, frameOf(f))
	}
	return frames
}

// AbortStack returns where script was when a limit, a context or a panic aborted
// the last entry, in the order of [Exception.Stack]. For an entry that was only
// waiting, that is the oldest call of an [Async] function still running, or else
// the callback of the next timer. It returns nil if the entry was not aborted or no
// script was involved. As for [Usage], an entry that takes no context counts only
// if it ran script.
func (rt *Runtime) AbortStack() []Frame {
	if frames := framesOf(rt.host.AbortStack()); len(frames) > 0 {
		return frames
	}
	return nil
}

// Unwrap returns the Go error that was thrown, or that is the cause of the
// thrown Error. It is nil if there is none.
func (e *Exception) Unwrap() error { return e.thrown.Cause }

// Error returns one line, such as:
//
//	rule.js:1:9: TypeError: cannot read "tier" of null (customer is null)
func (e *Exception) Error() string {
	return diagnostic.Headline(e.Position().String(), e.thrown.Message)
}

// Format implements [fmt.Formatter]: %+v adds the source line, a caret and the stack.
func (e *Exception) Format(f fmt.State, verb rune) {
	diagnostic.Format(f, verb, e, func() string {
		stack := scriptFrames(e.thrown.Stack)
		if len(stack) == 0 {
			return ""
		}
		var detail string
		if text, offset := srcmap.Locate(stack[0].Function.Source, stack[0].Offset()); text != "" {
			detail = diagnostic.Excerpt(text, offset)
		}
		for _, f := range stack {
			if detail += "\n    at "; f.Kind == vm.FrameAwaiting {
				detail += "async "
			}
			detail += diagnostic.Headline("", frameOf(f).String())
		}
		return strings.TrimPrefix(detail, "\n")
	})
}

// PanicError aborts an entry in which Go code, such as a host function, panicked.
type PanicError struct {
	// Value is what was passed to panic.
	Value any
	// Stack is the goroutine's stack at the panic, as [runtime/debug.Stack] gives it.
	Stack []byte
}

// Error returns one line with the panic's value.
func (e *PanicError) Error() string { return diagnostic.Headline("pith: panic", fmt.Sprint(e.Value)) }

// Unwrap returns Value if it is an error.
func (e *PanicError) Unwrap() error {
	err, _ := e.Value.(error)
	return err
}

// Format implements [fmt.Formatter]: %+v adds the Go stack.
func (e *PanicError) Format(f fmt.State, verb rune) {
	diagnostic.Format(f, verb, e, func() string { return string(e.Stack) })
}

// front is a Runtime in the role of host.Front, whose methods must not show on it.
type front Runtime

func (*front) Publish(err error) error {
	switch err := err.(type) {
	case *host.Thrown:
		return &Exception{*err}
	case *host.Panic:
		return (*PanicError)(err)
	}
	return err
}

func (*front) Thrown(err error) *host.Thrown {
	if e, ok := err.(*Exception); ok && e != nil {
		return &e.thrown
	}
	return nil
}
