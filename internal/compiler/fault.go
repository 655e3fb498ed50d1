package compiler

import (
	"errors"

	"github.com/pith/pith/internal/syntax"
)

// Fault returns the message of err, if that is a fault in the source.
func (Dynamic) Fault(err error) (message string, ok bool) {
	if invalid, ok := errors.AsType[*syntax.Error](err); ok {
		return invalid.Message, true
	}
	return "", false
}
