// Package bytecode defines the instruction set and the compiled functions that
// the compiler makes and the vm runs. Nothing here changes once compiled, so
// any number of goroutines may share it.
package bytecode

import (
	"math/big"
	"sort"
	"sync/atomic"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/lib/regexp"
)

// Source is the text that functions were compiled from.
type Source struct {
	Name string
	Text string
	// Module says that the text is a module's.
	Module bool
	// Dynamic says that script made the text.
	Dynamic bool
	// Caller is, for text that script evaluates, the Origin of that script.
	Caller *Source
	// Outer is, for a direct eval, the source around it, whose scopes it keeps.
	Outer *Source
	// KeptBytes estimates what is kept to compile the text's direct evals and
	// deferred functions. It grows as those functions are compiled.
	KeptBytes atomic.Int64
	// Map, if set, leads from Text to the files that it was generated from.
	Map SourceMap
	// Types is set if Text is TypeScript.
	Types Types
	// Debug is set if the code is a debug variant.
	Debug   *DebugInfo
	derived atomic.Pointer[derived]
}

// Types knows which parts of a TypeScript source are types.
type Types interface {
	// Strip returns text[start:end] without them.
	Strip(text string, start, end int) string
}

// Text returns the source of f, as JavaScript.
func (f *Function) Text() string {
	if types := f.Source.Types; types != nil {
		return types.Strip(f.Source.Text, int(f.Start), int(f.End))
	}
	return f.Source.Text[f.Start:f.End]
}

// SourceMap is a source map. Any goroutine may use it.
type SourceMap interface {
	// Original returns where a byte offset of the generated text comes from, and
	// the text of that file if the map has it.
	Original(offset int) (p ast.Position, text string, ok bool)
	// Size estimates the bytes that the map holds.
	Size() int
}

// Origin returns the file that s is, or whose code made it.
func (s *Source) Origin() *Source {
	if s.Caller != nil {
		return s.Caller
	}
	return s
}

// Kind is what sort of code a Function is.
type Kind uint8

// The kinds of function.
const (
	// Ordinary is a function declaration or expression.
	Ordinary Kind = iota
	// Method is a method, an accessor, an arrow function or top-level code.
	Method
	// Class is the constructor of a class that extends nothing.
	Class
	// Derived is the constructor of a class that extends something.
	Derived
	Generator
	Async
	AsyncGenerator
)

// Function is one compiled function, script, module or eval.
type Function struct {
	Name   string // WTF-8
	Source *Source
	// Start and End delimit the function's text in Source.
	Start, End int32
	Kind       Kind
	Strict     bool
	// UsesNewTarget says that the code has an OpNewTarget.
	UsesNewTarget bool
	// Length is the value of the length property.
	Length uint16
	// Params is how many registers from FirstParam on hold undefined when the
	// call has too few arguments.
	Params uint16
	// Registers is the size of the frame.
	Registers uint16

	// Code starts with an instruction that never runs: the interpreter advances
	// before it dispatches.
	Code      []Instr
	Constants []Constant
	// Caches has, for each inline cache, the constant that is its name.
	Caches    []int32
	Functions []*Function
	// Handlers is ordered from inner to outer.
	Handlers []Handler
	// Positions is ordered by PC.
	Positions []Position
	// Shared is nil unless many realms are likely to run the function.
	Shared *Shared
	// DataBytes estimates what the Data of the constants holds.
	DataBytes int
	// Complete is set on a deferred function, which has nothing from UsesNewTarget
	// to Positions but Length. It returns the whole function, compiling it once.
	Complete func() (*Function, error)
}

// Shared is what the vm makes of a function once for all its realms.
type Shared struct {
	Used    atomic.Bool
	Strings atomic.Value
}

// Constant is an entry in a function's constant pool: Data, or else Text.
type Constant struct {
	Text string // WTF-8
	Data Data
}

// Data is the operand of an instruction that is no string.
type Data interface{ data() }

// Number is a number that does not fit an instruction.
type Number float64

// BigInt is a BigInt literal.
type BigInt struct{ Value *big.Int }

// RegExp is a regular-expression literal.
type RegExp struct {
	Pattern, Flags string
	// Program is set by the first realm that compiles the literal.
	Program atomic.Pointer[regexp.Program]
}

// Template is the strings of a tagged template. A nil Cooked is undefined.
type Template struct {
	Raw    []string
	Cooked []*string
}

// Literal is the distinct names, none an array index, of an object literal.
type Literal struct{ Names []string }

// ParameterMap gives, for each parameter of a function with a mapped arguments
// object, its slot in the function's scope, or -1 if a later one has its name.
type ParameterMap struct{ Slots []int32 }

// Switch is a jump table. Targets are instruction numbers.
type Switch struct {
	// Dense has the targets for the integers from Low on.
	Low     int32
	Dense   []int32
	Default int32
}

// Globals is what a script or an eval declares in the global scope.
type Globals struct {
	Vars, Functions []string
	// BlockFunctions become vars unless something else has their name.
	BlockFunctions []string
	Lets, Consts   []string
	// Deletable is set for eval.
	Deletable bool
}

// Hoisted marks a constant that is undefined until OpHoist fills it.
type Hoisted struct{}

// EvalSite is what a direct eval can see. Only the compiler knows Scope's type.
type EvalSite struct{ Scope any }

func (Number) data()        {}
func (*BigInt) data()       {}
func (*RegExp) data()       {}
func (*Template) data()     {}
func (*Literal) data()      {}
func (*ParameterMap) data() {}
func (*Switch) data()       {}
func (*Globals) data()      {}
func (*EvalSite) data()     {}
func (*Hoisted) data()      {}

// Handler sends a throw from the instructions [Start, End) to Target.
type Handler struct {
	Start, End, Target int32
	// Register receives the thrown value or, if Rethrows, the whole throw for
	// OpRethrow.
	Register Reg
	Rethrows bool
}

// Position ties the instructions from PC on to the source.
type Position struct {
	PC     int32
	Offset int32
	// Subject is where the operand that ends at Offset starts: the object of a
	// member access, or the callee of a call. It equals Offset if there is none.
	Subject int32
}

// PositionAt returns the position of instruction number pc.
func (f *Function) PositionAt(pc int) Position {
	i := sort.Search(len(f.Positions), func(i int) bool { return int(f.Positions[i].PC) > pc })
	if i == 0 {
		return Position{Offset: f.Start, Subject: f.Start}
	}
	return f.Positions[i-1]
}

// Size estimates the bytes that f holds, without its source or inner functions.
func (f *Function) Size() int {
	return 208 + 12*len(f.Code) + 32*len(f.Constants) + 4*len(f.Caches) + 8*len(f.Functions) +
		16*len(f.Handlers) + 12*len(f.Positions) + f.DataBytes
}

// DataSize estimates the bytes that d holds, besides parts of its source.
func DataSize(d Data) int {
	const header, text = 48, 16
	switch d := d.(type) {
	case Number:
		return 8
	case *Template:
		return header + 3*text*len(d.Raw)
	case *Literal:
		return header + text*len(d.Names)
	case *ParameterMap:
		return header + 4*len(d.Slots)
	case *Switch:
		return header + 4*len(d.Dense)
	case *Globals:
		return 3*header + text*(len(d.Vars)+len(d.Functions)+len(d.BlockFunctions)+len(d.Lets)+len(d.Consts))
	}
	return header
}
