package console

import (
	"cmp"
	"context"
	"io"
	"log/slog"
	"strings"
	"time"

	"github.com/pith/pith/internal/vm"
)

// Logger is a realm's Console that takes each message as a record.
type Logger struct{ *slog.Logger }

// Write logs text that has no level or position.
func (l Logger) Write(text []byte) (int, error) {
	l.Info(strings.TrimSuffix(string(text), "\n"))
	return len(text), nil
}

// Relay is a Console that passes messages on to another.
type Relay interface{ Destination() io.Writer }

// levels has the methods whose messages are not Info, as the Console Standard groups them.
var levels = map[string]slog.Level{"debug": slog.LevelDebug, "warn": slog.LevelWarn, "error": slog.LevelError, "assert": slog.LevelError}

func loggerOf(r *vm.Realm) (Logger, bool) {
	w := r.Console
	if relay, ok := w.(Relay); ok {
		w = relay.Destination()
	}
	l, ok := w.(Logger)
	return l, ok
}

// sourcePerStep is how many bytes of source a step searches for a line.
const sourcePerStep = 256

// log sends m, which ends in a newline, as a record.
func (m *message) log(l Logger) error {
	r, ctx := m.r, context.Background()
	if host, ok := r.Host.(interface{ Context() context.Context }); ok {
		ctx = host.Context()
	}
	if !l.Enabled(ctx, m.level) || !m.reserve(int64(len(m.text))) {
		return m.err
	}
	record := slog.NewRecord(time.Now(), m.level, string(m.text[:len(m.text)-1]), 0)
	if stack := r.CaptureStack(1); len(stack) > 0 && stack[0].Kind != vm.FrameCombinator {
		if err := r.Step(stack[0].Offset() / sourcePerStep); err != nil {
			return err
		}
		p := stack[0].Position()
		source := &slog.Source{Function: stack[0].Function.Name, File: cmp.Or(p.File, "<anonymous>"), Line: p.Line}
		record.AddAttrs(slog.Any(slog.SourceKey, source), slog.Int("column", p.Column))
	}
	_ = l.Handler().Handle(ctx, record) // logging must not make a script fail
	return nil
}
