package pith

// MaxSteps returns a number of steps that no evaluation of e exceeds, as long as no
// list, map or string of env is longer than maxLen; a string's length is in bytes.
// The text of a Go value or an error, and the digits of a big integer, count as
// strings, and an env with a schema must conform to it.
//
// bounded is false where no bound can be proved: for loops, recursion, a pattern
// that may backtrack without end, a conversion of a value of unknown type, and a
// host function that takes a [Budget] or returns more than a number, a boolean or a time.
func (e Expr[E, R]) MaxSteps(maxLen int) (steps int64, bounded bool) {
	if e.c == nil || maxLen < 0 {
		return 0, false
	}
	return e.c.program.MaxSteps(maxLen)
}
