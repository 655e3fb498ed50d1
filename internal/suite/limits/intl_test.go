package limits

import (
	_ "embed"
	"fmt"
	"os"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/ext/intl"
)

//go:embed testdata/sweep_intl.js
var intlSweepScript string

// TestIntlWithExtremeValues makes every seventh call, or all with PITH_TEST_ALL=1.
func TestIntlWithExtremeValues(t *testing.T) {
	stride := 7
	if slowBuild() {
		stride = 101
	} else if os.Getenv("PITH_TEST_ALL") != "" {
		stride = 1
	}
	t.Parallel()
	inChild(t, func() {
		rt := pith.New(pith.WithMemoryLimit(memoryLimit), pith.WithCallDepth(100), intl.Enable())
		eval(t, rt, sweepScript)
		eval(t, rt, intlSweepScript)
		names, err := pith.As[[]string](eval(t, rt, "const all = intlBuiltIns(); all.map(b => b.name)"))
		require.NoError(t, err)
		require.Subset(t, names, []string{
			"globalThis.Intl.NumberFormat.prototype.formatRange", "globalThis.Number.prototype.toLocaleString",
			"Intl.Collator bound compare", "Intl.DateTimeFormat bound format", "%Segmenter String Iterator%.next",
			"%undefined%.containing", "the options of Intl.DurationFormat",
		})
		for i, name := range names {
			calls, err := pith.As[[]*pith.Object](eval(t, rt, fmt.Sprintf("intlCallsOf(all[%d])", i)))
			require.NoError(t, err)
			for j := i % stride; j < len(calls); j += stride {
				if fault := sweepCall(t, calls[j]); fault != "" {
					label, _ := calls[j].Get("label")
					t.Errorf("%s (%s) %s", name, label, fault)
				}
			}
			requireUsable(t, rt)
		}
	})
}
