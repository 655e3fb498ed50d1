package diagnostic

import (
	"errors"
	"io/fs"
	"strings"
)

// UntoldCause returns the text of the error that err wraps, or "" if err's own text has that
// already. "fetch failed" says nothing without it.
func UntoldCause(err error) string {
	cause := errors.Unwrap(err)
	// A message about a file has its own words for these.
	if cause == nil || errors.Is(cause, fs.ErrNotExist) || errors.Is(cause, fs.ErrInvalid) || cause == fs.ErrPermission {
		return ""
	}
	if text := Headline("", cause.Error()); !strings.Contains(err.Error(), text) {
		return text
	}
	return ""
}
