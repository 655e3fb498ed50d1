package vm

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/lib/numtext"
)

// Throw is a thrown value on its way to a handler.
type Throw struct {
	Value Value
	// Stack is where an Error was made, or any other value thrown.
	Stack []StackFrame
}

// AsThrow returns err as a throw, or nil if it is nil or an abort.
func AsThrow(err error) *Throw {
	t, _ := err.(*Throw)
	return t
}

// Error describes the thrown value without running script.
func (t *Throw) Error() string {
	if PayloadOf[ErrorData](t.Value) != nil {
		return ErrorSummary(t.Value.object())
	}
	return Describe(t.Value)
}

// Trace implements Tracer.
func (t *Throw) Trace(c *Census) {
	c.Value(t.Value)
	c.stack(t.Stack)
}

// StackFrame is one call in progress.
type StackFrame struct {
	Function *bytecode.Function
	PC       int32 // negative before the call has begun
	Kind     FrameKind
}

// Offset returns where in its source the call is.
func (f StackFrame) Offset() int {
	if f.PC < 0 || f.Kind == FrameCombinator {
		return int(f.Function.Start)
	}
	p := f.Function.PositionAt(int(f.PC))
	if f.constructs() { // the position is the callee's, and V8 gives the keyword's
		if before, ok := strings.CutSuffix(strings.TrimRight(f.Function.Source.Text[:p.Subject], " \t\r\n("), "new"); ok {
			return len(before)
		}
	}
	return int(p.Offset)
}

func (f StackFrame) constructs() bool {
	if f.Function.Code == nil { // see stackAt
		return false
	}
	in := f.Function.Code[f.PC]
	return (in.Op == bytecode.OpNew || in.Op == bytecode.OpCallList) && in.N == bytecode.CallNew
}

// Position returns Offset as a line and column, in the original file if there
// is a source map. It scans the source.
func (f StackFrame) Position() ast.Position {
	if m := f.Function.Source.Map; m != nil {
		if p, _, ok := m.Original(f.Offset()); ok {
			return p
		}
	}
	return ast.PositionAt(f.Function.Source.Name, f.Function.Source.Text, f.Offset())
}

func (c *Census) stack(frames []StackFrame) {
	c.Add(16 * len(frames))
	for i, f := range frames {
		if i > 0 && f.Function == frames[i-1].Function {
			continue
		}
		// The stack may be all that keeps code which script has compiled.
		if f.Function.Source.Dynamic && c.Once(f.Function) {
			c.Visit(unloaded{f.Function})
		}
		if i == 0 || f.Function.Source != frames[i-1].Function.Source {
			c.source(f.Function.Source)
		}
	}
}

func (c *Census) source(s *bytecode.Source) {
	for ; s != nil && c.Once(s); s = s.Outer {
		c.Add(len(s.Text) + int(s.KeptBytes.Load()))
		c.source(s.Caller)
		if s.Map != nil {
			c.Add(s.Map.Size())
		}
	}
}

// ErrorData is the payload of an Error.
type ErrorData struct {
	Stack []StackFrame
	// Cause is the Go error that the object stands for, if any.
	Cause error
	// Holds traces what script made and Cause may hold. It may be nil.
	Holds Tracer
}

// Trace implements Tracer.
func (e *ErrorData) Trace(c *Census) {
	c.stack(e.Stack)
	c.Visit(e.Holds)
}

// stackDepth is how many calls a stack records.
const stackDepth = 10

// NewError returns an Error that records the calls in progress. message may be nil.
func (r *Realm) NewError(proto *Object, message *String) *Object {
	o, data := NewWith[ErrorData](r, proto)
	data.Stack = r.CaptureStack(r.traceLimit())
	r.resizeSlots(o, 2, 0)
	r.Add(o, KeyStack, Empty, Hidden|lazy)
	if message != nil {
		r.Add(o, KeyMessage, message.Value(), Hidden)
	}
	return o
}

// Throw returns the error that throws v.
func (r *Realm) Throw(v Value) error {
	if e := PayloadOf[ErrorData](v); e != nil && len(e.Stack) > 0 {
		return &Throw{v, e.Stack}
	}
	return &Throw{v, r.CaptureStack(stackDepth)}
}

// Errorf throws a new Error with the given prototype.
func (r *Realm) Errorf(proto *Intrinsic, format string, args ...any) error {
	message := fmt.Sprintf(format, args...)
	r.RecordSteps(16 + len(message)/BytesPerStep)
	return r.Throw(r.NewError(r.Intrinsic(proto), r.NewString(message)).Value())
}

// TypeErrorf throws a TypeError.
func (r *Realm) TypeErrorf(format string, args ...any) error {
	return r.Errorf(&TypeErrorPrototype, format, args...)
}

// RangeErrorf throws a RangeError.
func (r *Realm) RangeErrorf(format string, args ...any) error {
	return r.Errorf(&RangeErrorPrototype, format, args...)
}

// ReferenceErrorf throws a ReferenceError.
func (r *Realm) ReferenceErrorf(format string, args ...any) error {
	return r.Errorf(&ReferenceErrorPrototype, format, args...)
}

// SyntaxErrorf throws a SyntaxError.
func (r *Realm) SyntaxErrorf(format string, args ...any) error {
	return r.Errorf(&SyntaxErrorPrototype, format, args...)
}

// Peek returns the value of o's data property k, own or inherited, without
// running script or needing the realm. ok is false if it cannot tell that way.
func (o *Object) Peek(k Key) (v Value, ok bool) {
	for depth := 0; o != nil && depth < 100 && (o.flags&(flagExotic|flagUnbuilt) == 0 || o.isStub()); o, depth = o.shape.proto, depth+1 {
		v = Empty
		i := o.shape.find(k.name)
		if i >= 0 {
			v = *o.slot(i)
		}
		if v.IsEmpty() && (o.shape.partial || i >= 0 && o.shape.spec != nil) {
			if m := o.shape.spec.member(k.name); m != nil && m.value.IsString() {
				return m.value, true
			} else if m != nil {
				break
			}
		}
		if i < 0 {
			continue
		}
		return v, !v.IsEmpty() && v.n != tagAccessor
	}
	return Undefined, false
}

// maxSummary bounds each part of an error's summary.
const maxSummary = 1 << 16

// ErrorSummary returns "Name: message" for o, without running script.
func ErrorSummary(o *Object) string {
	text := func(k Key, otherwise string) string {
		if v, ok := o.Peek(k); ok && v.IsString() {
			return abbreviate(v.str(), maxSummary)
		}
		return otherwise
	}
	name, message := text(KeyName, "Error"), text(KeyMessage, "")
	if name == "" || message == "" {
		return name + message
	}
	return name + ": " + message
}

func (r *Realm) formatStack(o *Object, e *ErrorData) Value {
	return r.FormatStack(ErrorSummary(o), e.Stack).Value()
}

// FormatStack returns header and frames in the format of V8's error.stack.
func (r *Realm) FormatStack(header string, frames []StackFrame) *String {
	var b strings.Builder
	b.WriteString(header)
	r.RecordSteps(len(header) / 16)
	for i, f := range frames {
		// An abort cuts short only a stack that is costly to finish.
		scan := f.Offset() / 16
		if err := r.Step(1 + scan); err != nil && (i >= stackDepth || scan > pollInterval) {
			break // the abort stays in force
		}
		if b.WriteString("\n    at "); f.Kind != FrameRunning {
			b.WriteString("async ")
		}
		if f.Kind == FrameCombinator {
			fmt.Fprintf(&b, "%s (index %d)", f.Function.Name, f.PC)
			continue
		}
		p := f.Position()
		if p.File == "" {
			p.File = "<anonymous>"
		}
		if name := f.Function.Name; name != "" {
			fmt.Fprintf(&b, "%.200s (%s:%d:%d)", name, p.File, p.Line, p.Column)
		} else {
			fmt.Fprintf(&b, "%s:%d:%d", p.File, p.Line, p.Column)
		}
	}
	return r.NewString(b.String())
}

// abbreviate returns at most limit units of s as Go text.
func abbreviate(s *String, limit int) string {
	if s.Len() <= limit {
		return s.String()
	}
	head := String{data: s.Flat().data, n: int32(limit), wide: s.wide}
	return head.String() + "…"
}

// Describe names v for an error message, briefly and without running script.
func Describe(v Value) string {
	const limit = 80
	switch v.Kind() {
	case KindString:
		return strconv.Quote(abbreviate(v.str(), limit))
	case KindNumber:
		return numtext.Format(v.Float())
	case KindBigInt:
		if v.BigInt().BitLen() > 3*limit {
			return "a BigInt"
		}
		return v.BigInt().String() + "n"
	case KindSymbol:
		if s := v.Symbol(); s.description == nil || s.description.Len() <= limit {
			return s.String()
		}
		return "a symbol"
	case KindObject:
		switch {
		case v.IsCallable():
			return "a function"
		case v.object().IsRealArray():
			return "an array"
		}
		return "an object"
	}
	return tagNames[v.n].ascii()
}
