package bytecode

// Instr is one instruction. Each Op says how it uses the operands.
type Instr struct {
	Op Op
	// N is a small operand, or flags.
	N       uint8
	A, B, C Reg
	// X is an integer, an index into one of the function's tables, or a jump's
	// distance in bytes from the next instruction.
	X int32
}

// InstrSize is the size of an Instr, and the unit of jumps.
const InstrSize = 12

// Reg is a register number times two: with two-word values, the processor can
// then scale it to an address as part of the load.
type Reg uint16

// The registers that start every frame, and the distance between two.
const (
	Callee Reg = iota * RegStep
	This
	FirstParam

	RegStep = 2
	// MaxRegisters is the size of the largest frame.
	MaxRegisters = 1<<16/RegStep - 1
)

// Imm returns the 32-bit operand of a jump, which B and C hold between them.
func (in *Instr) Imm() int32 { return int32(uint32(in.B) | uint32(in.C)<<16) }

// JumpsIf reports whether a conditional jump is taken, given the outcome of its test.
func (in *Instr) JumpsIf(outcome bool) bool { return outcome == (in.N != 0) }

// WithImm returns in with that operand set.
func (in Instr) WithImm(i int32) Instr {
	in.B, in.C = Reg(i), Reg(i>>16)
	return in
}

// The values of N for OpLoadTag, OpJumpTag and OpJumpNotTag.
const (
	TagUndefined = iota
	TagNull
	TagFalse
	TagTrue
	TagEmpty
)

// The values of N for OpDefineElem and OpDefinePrivate: one kind, with flags.
const (
	DefineValue = iota
	DefineMethod
	DefineGetter
	DefineSetter
	DefineKind = 3 // the mask

	// DefineHidden makes the property not enumerable.
	DefineHidden = 4
	// DefineSecond marks the second half of a private accessor.
	DefineSecond = 8
)

// The values of N for OpArguments.
const (
	ArgumentsStrict = iota
	ArgumentsSloppy
	// ArgumentsLazy is a flag: but for reading its properties and passing it to OpCallApply,
	// the code uses the object only after an OpMakeArguments.
	ArgumentsLazy = 2
	// ArgumentsMapped is a flag: an OpMapArguments follows.
	ArgumentsMapped = 4
)

// The values of N for OpRegExp.
const (
	RegExpValue = iota
	// RegExpTest and RegExpExec say that it is only to have that method called.
	RegExpTest
	RegExpExec
	// RegExpArgument says that it is only the first argument of the method in B.
	RegExpArgument
)

// The values of N for OpNew and OpCallList.
const (
	CallPlain = iota
	CallNew
	// CallSuper finds new.target in the place of this.
	CallSuper
)

// The values of N for OpSuspend: one reason, with a flag.
const (
	SuspendYield = iota + 1
	SuspendDelegate
	SuspendAwait
	SuspendReason = 3 // the mask

	// SuspendRaw stores how the coroutine was resumed in the register after A,
	// instead of acting on it.
	SuspendRaw = 4
)

// How a coroutine is resumed, as SuspendRaw stores it.
const (
	ResumeNext = iota
	ResumeThrow
	ResumeReturn
)

// The values of N for OpThrowError.
const (
	TypeError = iota
	ReferenceError
)

// NamePrefixes has what goes before the name of a function, by how it is defined.
var NamePrefixes = [...]string{DefineGetter: "get ", DefineSetter: "set "}
