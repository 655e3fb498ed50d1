package vm

import "github.com/pith/pith/internal/bytecode"

// The interpreter's interface, until the interpreter itself is in place.

type frame struct{}
type stack struct{}
type lexical struct{ value Value }

func (r *Realm) initStack()         {}
func (r *Realm) clearStack()        {}
func (r *Realm) unwindTo(*frame)    {}
func (r *Realm) traceStack(*Census) {}

// Call calls fn, and throws if it is no function. It counts a step.
func (r *Realm) Call(fn, this Value, args ...Value) (Value, error) { panic("no interpreter") }

// Construct applies new to fn. A nil newTarget means fn.
func (r *Realm) Construct(fn Value, newTarget *Object, args ...Value) (*Object, error) {
	panic("no interpreter")
}

// Run runs a script and returns its completion value.
func (r *Realm) Run(code *Code) (Value, error) { panic("no interpreter") }

// CaptureStack returns the innermost calls in progress, at most limit of them.
func (r *Realm) CaptureStack(limit int) []StackFrame { return nil }

// GetGlobal returns the global variable k, as script reads it.
func (r *Realm) GetGlobal(k Key) (Value, error) { panic("no interpreter") }

// SetGlobal assigns the global variable k, making it if it is not declared.
func (r *Realm) SetGlobal(k Key, v Value) error { panic("no interpreter") }

// LexicalNames returns the names of the global let, const and class bindings.
func (r *Realm) LexicalNames() []string { panic("no interpreter") }

// IndirectEval is the global eval function.
func (r *Realm) IndirectEval(src Value) (Value, error) { panic("no interpreter") }

// DynamicFunction is CreateDynamicFunction; newTarget may be nil.
func (r *Realm) DynamicFunction(kind bytecode.Kind, args Args, newTarget *Object) (*Object, error) {
	panic("no interpreter")
}

// Coroutine is the suspended frame of a generator, an async function or a
// module that awaits. It traces itself, once.
type Coroutine struct{}

// Trace implements Tracer.
func (co *Coroutine) Trace(c *Census) {}

// Resumption is how a coroutine goes on.
type Resumption uint8

// The resumptions. An await takes only the first two.
const (
	ResumeNext Resumption = iota
	ResumeThrow
	ResumeReturn
)

// Suspension is why a coroutine stopped.
type Suspension uint8

// The suspensions.
const (
	// Finished means that it returned the value, or failed.
	Finished Suspension = iota
	// Yielded gives the value of a yield.
	Yielded
	// Delegated gives a result object to pass on as it is: yield* in a generator.
	Delegated
	// Awaiting gives the operand of an await, not yet made a promise.
	Awaiting
)

// Resume runs co until it stops. The first resumption must be ResumeNext.
func (co *Coroutine) Resume(r *Realm, how Resumption, v Value) (Value, Suspension, error) {
	panic("no interpreter")
}

// Reference returns what an import's slot holds: the i'th variable of s.
func (s *Scope) Reference(i int32) Value { panic("no interpreter") }
