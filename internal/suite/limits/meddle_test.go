package limits

import (
	_ "embed"
	"errors"
	"flag"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
)

var (
	//go:embed testdata/meddle.js
	meddleScript string

	firstSeed = flag.Int("seed", 0, "the first seed of the random calls")
	seedCount = flag.Int("seeds", 10, "how many runtimes make random calls")
)

// Built-ins must not trust what they read of an operand before script ran.
func TestBuiltInsSurviveChangesToTheirOperands(t *testing.T) {
	calls := 2000
	if slowBuild() {
		calls /= 20
	}
	for seed := *firstSeed; seed < *firstSeed+*seedCount; seed++ {
		rt := pith.New(pith.WithMemoryLimit(8*mib), pith.WithStepLimit(1e6), pith.WithCallDepth(100))
		eval(t, rt, sweepScript+meddleScript)
		leak := func() { panic("a value of the engine's own has reached script") }
		call, err := rt.Global().Invoke(t.Context(), "meddler", seed, eval(t, rt, "builtIns()"), leak)
		require.NoError(t, err)
		for i := range calls {
			_, err := call.Call(t.Context())
			require.False(t, errors.As(err, new(*pith.PanicError)), "seed %d, call %d: %+v", seed, i, err)
		}
		rt.Close()
	}
}
