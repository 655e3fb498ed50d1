package regexp

type opcode uint8

// Registers 2n and 2n+1 hold the bounds of group n, or -1; loops and lookarounds
// have the ones above. "Undoably" means that backtracking restores the register.
const (
	opMatch opcode = iota

	// Instructions that consume text. Those marked * heed backward.
	opUnit        // one literalUnit: x is the unit and y the mask
	opLiteral     // the program's literals[x:y]
	opLiteralBack // the same, ending at the position
	opClass       // one character of class; first is its filter
	opClassBack   // the same, ending at the position
	opStrings     // * one of class.strings, longest first
	opReference   // * the text between registers reg and reg+1

	// Loops over one character of class, with first as for opClass and other
	// for what follows the loop. Each remembers at most one choice.
	opGreedy     // min to max characters, most first
	opPossessive // the same, where giving any back cannot help
	opLazy       // up to max characters, fewest first

	opBegin
	opEnd
	opLineBegin
	opLineEnd
	opBoundary // \b, or \B if negated

	opJump  // go to x
	opSplit // go to x, guarded by first, and failing that to y, guarded by other

	opMark       // set reg to the position
	opSave       // the same, undoably
	opClear      // set registers x up to y to -1, undoably
	opResetCount // set reg to 0, undoably
	opLoop       // go on while reg < min, leave once it is max, and otherwise act as opSplit; negated if lazy
	opCount      // increment reg up to max, undoably, and go to x
	opProgress   // fail if reg is the position, unless the count in reg+1 is below min

	opLook      // note the stack height in reg and the position in reg+1
	opLookEnd   // return there, forgetting the choices made since
	opRefute    // note the stack height in reg, and go to y if what follows, guarded by first, fails
	opRefuteEnd // unwind to that height and fail
)

type instruction struct {
	op         opcode
	negated    bool
	backward   bool
	ignoreCase bool
	reg        int32
	x, y       int32
	min, max   int32
	class      *class
	first      filter
	other      filter
}

// instructionBytes is the size of an instruction on a 64-bit machine. It is
// fixed so that memory is charged alike everywhere.
const instructionBytes = 96
