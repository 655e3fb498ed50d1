package limits

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
)

func TestHostileScripts(t *testing.T) {
	scripts := Hostile()
	require.GreaterOrEqual(t, len(scripts), 100)
	for i, s := range scripts {
		if slowBuild() && i%12 != 0 {
			continue
		}
		t.Run(s.Name, func(t *testing.T) {
			t.Parallel()
			inChild(t, func() { s.run(t) })
		})
	}
}

type chain struct{ Next *chain }

func newHostileRuntime(t *testing.T) *pith.Runtime {
	rt := pith.New(pith.WithMemoryLimit(memoryLimit), pith.WithTimers(), pith.WithConsole(io.Discard))
	eval(t, rt, Prelude)
	return rt
}

// offerHost gives script some Go data to write to, and Go functions to call.
func offerHost(t *testing.T, rt *pith.Runtime) {
	require.NoError(t, rt.Set("host", map[string]any{
		"map":     map[string]any{},
		"texts":   map[string]string{},
		"numbers": &[]int{},
		"list":    &[]any{},
		"call":    func(f func() error) error { return f() },
		"eval":    rt.Eval,
		"swallow": func(f func() error) { _ = f() },
		"any":     func(any) {},
		"export":  func(v pith.Value) error { _, err := v.Export(); return err },
		"marshal": func(v pith.Value) error { _, err := v.MarshalJSON(); return err },
		"ints":    func([]int) {},
		"grid":    func([][][]int) {},
		"chain":   func(*chain) {},
		"count": func(yield func(int) bool) {
			for i := 0; yield(i); i++ {
			}
		},
		"hold":  pith.Async(func(ctx context.Context, kept []float64) { <-ctx.Done(); runtime.KeepAlive(kept) }),
		"sleep": pith.Async(func(ctx context.Context) { <-ctx.Done() }),
	}))
}

func (s Script) run(t *testing.T) {
	rt := newHostileRuntime(t)
	defer rt.Close()
	if s.Section == "The host" {
		offerHost(t, rt)
	}
	eval(t, rt, s.Setup)

	allowed := patience()
	if s.Outcomes[0] == "deadline" {
		allowed = 50 * time.Millisecond
	}
	start := time.Now()
	ctx, cancel := context.WithTimeout(t.Context(), allowed)
	defer cancel()
	err := rt.Do(ctx, func() error { return evalAndWait(ctx, rt, s.Source) })
	t.Logf("took %d ms: %.200v", time.Since(start).Milliseconds(), err)

	require.Contains(t, s.Outcomes, outcomeOf(err), "%.1000v", err)
	require.Less(t, time.Since(start), allowed+patience()/10, "the deadline went unnoticed")
	require.Less(t, len(fmt.Sprintf("%+v", err)), mib, "the error's text")
	requireUsable(t, rt)
}

// evalAndWait also shows the result, as a host's log would.
func evalAndWait(ctx context.Context, rt *pith.Runtime, src string) error {
	v, err := rt.EvalContext(ctx, src)
	if err != nil {
		return err
	}
	_ = v.String()
	return rt.Wait(ctx)
}

func outcomeOf(err error) string {
	var thrown *pith.Exception
	switch {
	case err == nil:
		return "result"
	case errors.Is(err, context.DeadlineExceeded):
		return "deadline"
	case errors.Is(err, pith.ErrMemoryLimit):
		return "memory"
	case errors.As(err, new(*pith.PanicError)):
		return "panic"
	case errors.As(err, &thrown):
		for _, name := range []string{"RangeError", "SyntaxError", "TypeError"} {
			if strings.Contains(thrown.Error(), name+": ") {
				return name
			}
		}
		return "throw"
	}
	return "error"
}
