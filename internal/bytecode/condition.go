package bytecode

// Condition is a config expression that only tests its inputs, and joins the
// tests with &&, || and !. While the inputs are of the expected kinds, following
// its branches from the last gives what running its code would, and needs no realm.
type Condition []Branch

// Branch tests one input.
type Branch struct {
	Input int32
	// Then and Else are the indexes of earlier branches, or Holds or Fails.
	Then, Else int8
	// Accepts says how the input, a number, must compare with Operand. If it is
	// zero, the input must be truthy.
	Accepts Order
	// Boolean says that the input must be a boolean, since it has a guard.
	Boolean bool
	Operand float64
}

// The ends of a Condition.
const (
	Holds = -1
	Fails = -2
)

// Order is a set of outcomes of comparing two values.
type Order uint8

// The outcomes. Unordered is that of NaN.
const (
	Below Order = 1 << iota
	Same
	Above
	Unordered
)

// Passes reports whether the number x takes b to Then.
func (b *Branch) Passes(x float64) bool {
	switch {
	case b.Accepts == 0:
		return x < 0 || x > 0
	case x < b.Operand:
		return b.Accepts&Below != 0
	case x > b.Operand:
		return b.Accepts&Above != 0
	case x == b.Operand:
		return b.Accepts&Same != 0
	}
	return b.Accepts&Unordered != 0
}
