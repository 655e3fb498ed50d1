package bytecode

// Instr is one instruction. Each Op says how it uses the operands.
type Instr struct {
	Op Op
	// N is a small operand, or flags.
	N       uint8
	A, B, C Reg
	// X is an integer, an index into one of the function's tables, or a jump's
	// distance in bytes from this instruction.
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

// Op is an operation.
type Op uint8
