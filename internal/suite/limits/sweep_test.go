package limits

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/ext/rules"
)

//go:embed testdata/sweep.js
var sweepScript string

const (
	// sweepBytes is the most that a call may allocate. The extreme lengths
	// would take far more, if a built-in allocated before it counted.
	sweepBytes  = 24 * mib
	sweepShards = 8
)

func TestEveryBuiltInWithExtremeValues(t *testing.T) {
	for shard := range sweepShards {
		t.Run(fmt.Sprint(shard), func(t *testing.T) {
			stride := sweepShards
			if slowBuild() {
				stride *= 20
			}
			t.Parallel()
			inChild(t, func() { sweep(t, shard, stride) })
		})
	}
}

// shortContext ends after a number of looks, which come every few thousand steps.
// That cuts a call short at the same point on every run, and makes so many affordable.
type shortContext struct {
	context.Context
	looks int
}

func (c *shortContext) Err() error {
	if c.looks--; c.looks < 0 {
		return context.Canceled
	}
	return nil
}

func sweep(t *testing.T, first, stride int) {
	rt := pith.New(pith.WithMemoryLimit(memoryLimit), pith.WithCallDepth(100), pith.WithTimers(), pith.WithConsole(io.Discard), rules.Enable())
	eval(t, rt, sweepScript)
	names, err := pith.As[[]string](eval(t, rt, "const all = builtIns(); all.map(b => b.name)"))
	require.NoError(t, err)
	require.Greater(t, len(names), 600)
	require.Subset(t, names, []string{
		"globalThis.Array.prototype.fill", "get globalThis.Map.prototype.size", "globalThis.setTimeout", "globalThis.equal", "%Decimal%.round",
		"%Array Iterator%.next", "%AsyncGeneratorFunction%.constructor",
	})

	made := 0
	for i := first; i < len(names); i += stride {
		calls, err := pith.As[[]*pith.Object](eval(t, rt, fmt.Sprintf("callsOf(all[%d])", i)))
		require.NoError(t, err)
		for _, call := range calls {
			if fault := sweepCall(t, call); fault != "" {
				label, _ := call.Get("label")
				t.Errorf("%s (%s) %s", names[i], label, fault)
			}
		}
		made += len(calls)
		requireUsable(t, rt)
	}
	t.Logf("%d calls of %d functions in all", made, len(names))
}

// sweepCall returns what is wrong with a call, or "".
func sweepCall(t *testing.T, call *pith.Object) string {
	start, before := time.Now(), allocated()
	_, err := call.Value().Call(&shortContext{t.Context(), 1})
	switch bytes := allocated() - before; {
	case errors.As(err, new(*pith.PanicError)):
		return fmt.Sprintf("panicked: %+v", err)
	case bytes > sweepBytes:
		return fmt.Sprintf("allocated %d MiB", bytes/mib)
	case time.Since(start) > patience()/20:
		return fmt.Sprintf("went on for %v", time.Since(start))
	}
	return ""
}
