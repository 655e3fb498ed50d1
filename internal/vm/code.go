package vm

import (
	"math"

	"github.com/pith/pith/internal/bytecode"
)

// Code is a realm's instance of a compiled function: the shared instructions
// with the realm's own constants and caches, which are made at the first call.
type Code struct {
	entry *bytecode.Instr
	// callBytes is the size of the frame; or never, to send calls the slow way
	// while the code is not prepared or if it needs new.
	callBytes uintptr
	params    uint32
	size      uint32 // registers
	caches    []cache
	constants []Value
	children  []*Code
	fn        *bytecode.Function
	shape     *Shape      // of its closures
	flags     objectFlags // of its closures
	seen      Seen
}

// never is a frame size that no stack has room for.
const never = math.MaxInt32

// Load returns r's instance of fn.
func (r *Realm) Load(fn *bytecode.Function) *Code {
	code := &Code{fn: fn, callBytes: never, params: uint32(fn.Params), size: uint32(fn.Registers)}
	code.flags = flagCallable | flagClosure | flagUnbuilt
	if fn.Kind == bytecode.Ordinary || fn.Kind == bytecode.Class || fn.Kind == bytecode.Derived {
		code.flags |= flagConstructor
	}
	r.Note(sizeOf(code))
	return code
}

// sourceString returns the string for WTF-8 text from compiled code.
func (r *Realm) sourceString(text string) *String {
	s := r.NewString(text)
	if s.form == formOriginal {
		s.form = formPlain // the original may have lone surrogates, which Go must not get
	}
	return s
}

// Code counts code, and empties its caches.
func (c *Census) Code(code *Code) {
	if code != nil && c.First(&code.seen) {
		c.Visit((*codeTracer)(code))
	}
}

type codeTracer Code

func (code *codeTracer) Trace(c *Census) {
	c.Add(sizeOf(code) + code.fn.Size() + len(code.caches)*sizeOf(new(cache)) + 8*len(code.children))
	c.source(code.fn.Source)
	Values(code.constants).Trace(c)
	for i := range code.caches {
		code.caches[i].reset()
	}
	for i, fn := range code.fn.Functions {
		if code.children != nil && code.children[i] != nil {
			c.Code(code.children[i])
		} else {
			c.Visit(unloaded{fn})
		}
	}
}

// unloaded traces a function that has no Code yet.
type unloaded struct{ fn *bytecode.Function }

func (u unloaded) Trace(c *Census) {
	c.Add(u.fn.Size())
	for _, fn := range u.fn.Functions {
		c.Visit(unloaded{fn})
	}
}
