package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/host/diagnostic"
	"github.com/pith/pith/internal/syntax"
)

// failures is several errors, each of which is reported in full.
type failures []error

func (f failures) Error() string { return errors.Join(f...).Error() }

// fileFault is a fault in a file's encoding or JSON, with the text to show it in.
type fileFault struct {
	fault *syntax.Error
	text  string
}

func (f fileFault) Error() string { return diagnostic.Headline(f.fault.String(), f.fault.Message) }

// report writes err for people, and returns the exit status that it calls for.
func (c *command) report(w io.Writer, colour bool, err error) (status int) {
	if list, ok := errors.AsType[failures](err); ok {
		for _, err := range list {
			status = max(status, c.report(w, colour, err))
		}
		return status
	}
	if err == errReported {
		return exitFailure
	}
	text, status := c.describe(err)
	if colour {
		headline, _, _ := strings.Cut(text, "\n")
		text = "\x1b[1;31m" + headline + "\x1b[0m" + text[len(headline):]
	}
	_, _ = fmt.Fprintln(w, text) // there is nowhere left to report to
	return status
}

func (c *command) describe(err error) (text string, status int) {
	switch err := err.(type) {
	case usageError:
		return diagnostic.Headline("pith", err.Error()) + "\nRun pith --help for usage.", exitUsage
	case fileFault:
		return err.Error() + "\n" + diagnostic.Excerpt(err.text, err.fault.Offset), exitFailure
	case *pith.Exception:
		text = fmt.Sprintf("%+v", err)
		if errors.Unwrap(err) == fs.ErrPermission { // the loader's own refusal, and not the system's
			text += "\nUse --root to let imports reach a folder further up."
		} else if cause := diagnostic.UntoldCause(err); cause != "" && c.rt != nil {
			text += "\nCaused by: " + cause
		}
		return text, exitFailure
	case fmt.Formatter:
		return fmt.Sprintf("%+v", err), exitFailure
	}
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		text = fmt.Sprintf("stopped after %v (--timeout)", c.timeout)
	case errors.Is(err, context.Canceled):
		return "pith: interrupted", exitFailure
	case errors.Is(err, pith.ErrStepLimit):
		text = "stopped at the step limit (--max-steps)"
	case errors.Is(err, pith.ErrMemoryLimit):
		text = "stopped at the memory limit (--max-memory)"
	default:
		text = strings.Replace(strings.TrimPrefix(err.Error(), "pith: "), " as json.RawMessage:", " in the result:", 1) // a type of ours
		return diagnostic.Headline("pith", text), exitFailure
	}
	text = diagnostic.Headline("pith", text)
	if c.rt != nil {
		for _, frame := range c.rt.AbortStack() {
			text += "\n    at " + diagnostic.Headline("", frame.String())
		}
	}
	return text, exitFailure
}
