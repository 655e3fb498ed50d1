package pith_test

import (
	"context"
	"log/slog"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/pithtest"
)

type requestKey struct{}

// requestHandler adds the context's request to each record.
type requestHandler struct{ slog.Handler }

func (h requestHandler) Handle(ctx context.Context, r slog.Record) error {
	if id := ctx.Value(requestKey{}); id != nil {
		r.Add("request", id)
	}
	return h.Handler.Handle(ctx, r)
}

func withoutTime(_ []string, a slog.Attr) slog.Attr {
	if a.Key == slog.TimeKey {
		return slog.Attr{}
	}
	return a
}

func textLogger(out *strings.Builder, level slog.Level) pith.Option {
	options := &slog.HandlerOptions{Level: level, AddSource: true, ReplaceAttr: withoutTime}
	return pith.WithLogger(slog.New(requestHandler{slog.NewTextHandler(out, options)}))
}

func TestLoggerLevelsAndPositions(t *testing.T) {
	for src, want := range map[string]string{
		`console.debug("a")`:            `level=DEBUG msg=a source=a.js:1 column=9`,
		`console.log("%d!", 1, {a: 2})`: `level=INFO msg="1! { a: 2 }" source=a.js:1 column=9`,
		"\n  console.warn('a\\nb')":     `level=WARN msg="a\nb" source=a.js:2 column=11`,
		`["a"].forEach(console.error)`:  `level=ERROR msg="a 0 [ 'a' ]" source=a.js:1 column=7`,
		`console.assert(false)`:         `level=ERROR msg="Assertion failed" source=a.js:1 column=9`,
		`console.timeEnd()`:             `level=WARN msg="Warning: No such label 'default' for a console timer" source=a.js:1 column=9`,
		`queueMicrotask(console.info)`:  `level=INFO msg=""`,
	} {
		var out strings.Builder
		pithtest.Must(pith.New(textLogger(&out, slog.LevelDebug)).Run(t.Context(), pithtest.Must(pith.Compile("a.js", src))))
		assert.Equal(t, want+"\n", out.String(), src)
	}
}

func TestLoggerGetsTheEntrysContext(t *testing.T) {
	var out strings.Builder
	logger, first := textLogger(&out, slog.LevelInfo), context.WithValue(t.Context(), requestKey{}, 1)
	rt := pith.New(logger, pith.WithTimers())
	pithtest.Must(rt.EvalContext(first, `setTimeout(() => { console.debug("off"); console.log("late") })`))
	require.NoError(t, rt.Wait(context.WithValue(t.Context(), requestKey{}, 2)))
	pithtest.Must(pithtest.Must(pith.CompileExpr[struct{}, any](`console.warn("rule")`, logger)).Eval(first, struct{}{}))
	assert.Equal(t, "level=INFO msg=late source=<anonymous>:1 column=50 request=1\nlevel=WARN msg=rule source=<anonymous>:1 column=9 request=1\n", out.String())
}

func TestLaterConsoleWins(t *testing.T) {
	var records, text strings.Builder
	logger, console := textLogger(&records, slog.LevelInfo), pith.WithConsole(&text)
	pithtest.EvalOK(t, pith.New(logger, console), `console.log("first")`)
	pithtest.EvalOK(t, pith.New(console, logger), `console.log("second")`)
	assert.Equal(t, "first\n", text.String())
	assert.Equal(t, "level=INFO msg=second source=<anonymous>:1 column=9\n", records.String())
	assert.Equal(t, "undefined", pithtest.EvalOK(t, pith.New(logger, pith.WithLogger(nil)), "typeof console").String())
}

func ExampleWithLogger() {
	logger := slog.New(slog.NewJSONHandler(os.Stdout, &slog.HandlerOptions{ReplaceAttr: withoutTime}))
	program, err := pith.Compile("plugin.js", `function check(n) { console.warn("%d left", n) } check(2)`)
	if err == nil {
		_, err = pith.New(pith.WithLogger(logger)).Run(context.Background(), program)
	}
	if err != nil {
		panic(err)
	}
	// Output:
	// {"level":"WARN","msg":"2 left","source":{"function":"check","file":"plugin.js","line":1},"column":29}
}
