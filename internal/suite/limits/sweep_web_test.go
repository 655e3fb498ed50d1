package limits

import (
	_ "embed"
	"fmt"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/ext/web"
)

//go:embed testdata/sweep_web.js
var sweepWebScript string

// Each function gets a share of its calls, or with SWEEP_ALL=1 all of them, which takes minutes.
func TestEveryWebFunctionWithExtremeValues(t *testing.T) {
	t.Parallel()
	inChild(t, func() {
		stride, functions := 29, 1
		if os.Getenv("SWEEP_ALL") != "" {
			stride = 1
		} else if slowBuild() {
			functions = 20
		}
		globals := func(opt pith.Option) []string {
			names, err := pith.As[[]string](eval(t, pith.New(opt), "Object.getOwnPropertyNames(globalThis)"))
			require.NoError(t, err)
			return names
		}
		// With no allow, fetch sends nothing.
		library, standard := web.Fetch(nil, nil), globals(pith.WithTimers())
		added := slices.DeleteFunc(globals(library), func(name string) bool { return slices.Contains(standard, name) })

		rt := pith.New(library, pith.WithMemoryLimit(memoryLimit), pith.WithCallDepth(100))
		require.NoError(t, rt.Set("added", pith.Plain(added)))
		eval(t, rt, sweepScript)
		eval(t, rt, sweepWebScript)
		names, err := pith.As[[]string](eval(t, rt, "const all = webFunctions(added); all.map(b => b.name)"))
		require.NoError(t, err)
		require.Subset(t, names, []string{"fetch", "URL.parse", "Response.prototype.text", "SubtleCrypto.prototype.deriveBits"})
		snapshot, err := rt.Snapshot()
		require.NoError(t, err)

		for i := 0; i < len(names); i += functions {
			rt := snapshot.New() // so that what one function keeps does not fill the next one's memory
			calls, err := pith.As[[]*pith.Object](eval(t, rt, fmt.Sprintf("callsOf(all[%d])", i)))
			require.NoError(t, err)
			for k := i % stride; k < len(calls); k += stride {
				if fault := sweepCall(t, calls[k]); fault != "" {
					label, _ := calls[k].Get("label")
					t.Errorf("%s (%s) %s", names[i], label, fault)
				}
			}
			rt.Close()
		}
	})
}
