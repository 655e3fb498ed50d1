package vm

import (
	"math"
	"strings"

	"github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/lib/wtf8"
)

// Code is a realm's instance of a compiled function: the shared instructions
// with the realm's own constants and caches, which are made at the first call.
type Code struct {
	entry *bytecode.Instr // nil until prepared
	// methodEntry skips what entry does to a this that is no object.
	methodEntry *bytecode.Instr
	// callBytes is the size of the frame; or never, to send calls the slow way
	// while the code is not prepared or if it needs new.
	callBytes  uintptr
	cost       int64 // steps for a call
	params     uint32
	size       uint32 // registers
	caches     *cache // the first of len(fn.Caches)
	constants  *Value // the first of len(fn.Constants)
	firstChild **Code // of len(fn.Functions)
	fn         *bytecode.Function
	shape      *Shape      // of its closures
	flags      objectFlags // of its closures
	seen       Seen
	inTrace    bool       // a stack trace refers to fn
	dormant    bool       // it is the head of a dormantCode
	lender     *copying   // set while the caches are an image's, where every access misses
	image      *codeImage // nil unless the realm is a copy, and its image has the function
}

// instructionsPerStep is how much straight-line code a call's one step covers.
// Registers count too, since a call or a resumption may have to fill them all.
const instructionsPerStep = 64

// never is a frame size that no stack has room for.
const never = math.MaxInt32

// Load returns r's instance of fn.
func (r *Realm) Load(fn *bytecode.Function) *Code {
	code := new(Code)
	r.load(code, fn)
	return code
}

// loadChild returns r's instance of the i'th function within code.
func (r *Realm) loadChild(code *Code, i int32) *Code {
	if code.image != nil && r.copying != nil {
		return r.copying.child(code, i)
	}
	return r.Load(code.fn.Functions[i])
}

func (r *Realm) load(code *Code, fn *bytecode.Function) {
	if len(fn.Functions) > 0 {
		r.expectCalls()
	}
	r.describe(code, fn)
}

// describe is the part of load that leaves the stack alone, where a call may have its arguments.
func (r *Realm) describe(code *Code, fn *bytecode.Function) {
	code.fn, code.callBytes, code.params, code.size = fn, never, uint32(fn.Params), uint32(fn.Registers)
	code.flags = flagCallable | flagClosure | flagUnbuilt
	if fn.Kind == bytecode.Ordinary || fn.Kind == bytecode.Class || fn.Kind == bytecode.Derived {
		code.flags |= flagConstructor
	}
	r.RecordAlloc(sizeOf(code))
}

// maxInternedConstant is the length up to which string constants are interned,
// which makes them quick to compare and to use as keys.
const maxInternedConstant = 64

// prepare makes code's constants and caches, and first its instructions if they were deferred.
func (r *Realm) prepare(code *Code) error {
	if code.fn.Complete != nil {
		fn, err := code.fn.Complete()
		if err != nil {
			return r.SyntaxErrorf("%v", err)
		}
		// Each realm pays the same, whichever of them had the function compiled.
		r.RecordSteps(len(fn.Code) + int(fn.End-fn.Start)/BytesPerStep)
		r.RecordAlloc(fn.Size())
		r.describe(code, fn)
	}
	if code.image != nil && r.copying != nil {
		r.copying.prepare(code)
		return nil
	}
	r.prepareIn(code, make([]Value, len(code.fn.Constants)), make([]cache, len(code.fn.Caches)))
	return nil
}

func (r *Realm) prepareIn(code *Code, constants []Value, caches []cache) {
	fn := code.fn
	r.RecordAlloc(tablesSize(fn))
	shared := r.sharedStrings(fn)
	for i := range constants {
		if shared != nil && shared[i] != nil {
			constants[i] = r.adoptShared(shared[i]).Value()
		} else {
			constants[i] = r.constant(&fn.Constants[i])
		}
	}
	for i, name := range fn.Caches {
		if s := constants[name].Str(); s != nil {
			caches[i].name = r.StringKey(s).name
		}
	}
	code.start(constants, caches)
}

func tablesSize(fn *bytecode.Function) int {
	return len(fn.Constants)*ValueSize + len(fn.Caches)*sizeOf((*cache)(nil)) + 8*len(fn.Functions)
}

// start makes code ready to run with the given tables.
func (code *Code) start(constants []Value, caches []cache) {
	fn := code.fn
	if len(constants) > 0 {
		code.constants = &constants[0]
	}
	if len(caches) > 0 {
		code.caches = &caches[0]
	}
	if len(fn.Functions) > 0 {
		code.firstChild = &make([]*Code, len(fn.Functions))[0]
	}
	code.cost = int64(1 + (len(fn.Code)+int(fn.Registers))/instructionsPerStep)
	code.entry, code.methodEntry = &fn.Code[0], &fn.Code[0]
	if fn.Code[1].Op == bytecode.OpCoerceThis {
		code.methodEntry = &fn.Code[1]
	}
	if !code.isClass() {
		code.callBytes = uintptr(int(code.size) * ValueSize)
	}
}

func (code *Code) isClass() bool {
	return code.fn.Kind == bytecode.Class || code.fn.Kind == bytecode.Derived
}

// constant returns the value of c. Most data is read from the function instead,
// and its place here is free for the instruction's own use.
func (r *Realm) constant(c *bytecode.Constant) Value {
	switch data := c.Data.(type) {
	case nil:
		return r.constantString(c.Text).Value()
	case bytecode.Number:
		return Number(float64(data))
	case *bytecode.BigInt:
		return BigInt(data.Value)
	case *bytecode.Switch:
		return switchValue(data)
	}
	return Undefined
}

func (r *Realm) constantString(text string) *String {
	if isInterned(text) {
		return r.internASCII(text)
	}
	return r.sourceString(text)
}

func isInterned(constant string) bool {
	_, isIndex := parseIndex(constant)
	return len(constant) <= maxInternedConstant && !isIndex && wtf8.IsASCII(constant)
}

// dataOf returns the data in the i'th constant of f's function, which is a T.
func dataOf[T bytecode.Data](f *frame, i int32) T { return f.code.fn.Constants[i].Data.(T) }

func (f *frame) constant(i int32) *Value { return f.code.constants.at(uint32(i)) }

// cache returns the cache of an instruction, for the length of that instruction.
func (f *frame) cache(i int32) *cache {
	if f.code.lender != nil {
		f.code.borrowCaches()
	}
	return cacheAt(f.code.caches, i)
}

// name returns the string in the i'th constant as a key.
func (r *Realm) name(f *frame, i int32) Key { return r.StringKey(f.constant(i).str()) }

// sourceString returns the string for WTF-8 text from compiled code. It copies,
// since text may be a small part of a source that nothing else keeps.
func (r *Realm) sourceString(text string) *String {
	if wtf8.IsASCII(text) {
		return r.NewASCII(strings.Clone(text))
	}
	return r.NewUTF16(wtf8.Decode(text))
}

// Code counts code, and empties its caches.
func (c *Census) Code(code *Code) {
	if code != nil && c.First(&code.seen) {
		c.Visit((*codeTracer)(code))
	}
}

type codeTracer Code

func (code *codeTracer) Trace(c *Census) {
	c.Add(sizeOf(code) + code.fn.Size() + len(code.fn.Caches)*sizeOf(code.caches) + 8*len(code.fn.Functions))
	c.source(code.fn.Source)
	if code.entry != nil {
		Values(code.constants.span(len(code.fn.Constants))).Trace(c)
		(*Code)(code).ownCaches()
		for i := range code.fn.Caches {
			cacheAt(code.caches, int32(i)).reset()
		}
	}
	for i, fn := range code.fn.Functions {
		if children := (*Code)(code).children(); children != nil && children[i] != nil {
			c.Code(children[i])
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
