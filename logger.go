package pith

import (
	"log/slog"

	"github.com/pith/pith/internal/host/console"
)

// WithLogger defines console, which makes each message a record of l. It stands
// in place of [WithConsole]: of the two, the later one wins. With a nil l there is
// no console.
//
// console.debug logs at [slog.LevelDebug], warn at Warn, error and assert at Error,
// and the rest at Info. The record has the script's position, as a [*slog.Source]
// under [slog.SourceKey] and a "column". The handler gets the context that a host
// function would.
func WithLogger(l *slog.Logger) Option {
	if l == nil {
		return WithConsole(nil)
	}
	return WithConsole(console.Logger{Logger: l})
}
