// Package temporal is the arithmetic and the text of ECMAScript's Temporal.
//
// Its values are immutable, and the zero value of each is safe to compute with.
// A comment names the abstract operation that a function is, where the Go name
// does not. Every error is an [*Error].
package temporal

import (
	"fmt"
	"strconv"
)

// An Error is a RangeError, or a TypeError, for the caller to throw.
type Error struct {
	Message     string
	IsTypeError bool
}

// Error implements error.
func (e *Error) Error() string { return e.Message }

func rangeErrorf(format string, args ...any) error {
	return &Error{Message: fmt.Sprintf(format, args...)}
}

func outOfRange(what string) error {
	return rangeErrorf("the %s is outside the range that Temporal supports", what)
}

// quote shows the start of text in a message.
func quote(text string) string {
	const shown = 80
	if len(text) > shown {
		return strconv.Quote(text[:shown]) + "..."
	}
	return strconv.Quote(text)
}
