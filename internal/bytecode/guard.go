package bytecode

// Passes says which pairs of values an OpGuard lets through unseen.
type Passes uint8

// Each stands for two values of the kind.
const (
	PassInt32s  Passes = 1 << iota
	PassNumbers        // but not NaN
	PassStrings
	PassBooleans
)
