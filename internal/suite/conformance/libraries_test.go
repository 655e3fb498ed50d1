package conformance

import (
	"context"
	"errors"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/conformance/workload"
)

func TestLibraries(t *testing.T) {
	if _, err := exec.LookPath("node"); err != nil {
		unavailable(t, "there is no node to compare with: %v", err)
	}
	for _, library := range workload.Libraries {
		t.Run(library.Name(), func(t *testing.T) {
			ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
			defer cancel()
			if everythingRequired() {
				require.NoError(t, library.Install(ctx))
			}
			scripts, err := library.Scripts()
			if errors.Is(err, workload.ErrNotInstalled) {
				t.Skipf("%v: set PITH_TEST_ALL=1 to install it", err)
			}
			require.NoError(t, err)
			want, err := workload.RunNode(ctx, scripts)
			require.NoError(t, err)
			require.Greater(t, len(want.Result), 1000, "the work should have real output")

			rt := pith.New()
			defer rt.Close()
			var got pith.Value
			for _, script := range scripts {
				program, err := pith.Compile(script.Name, script.Source)
				require.NoError(t, err)
				got, err = rt.Run(ctx, program)
				require.NoError(t, err, "%+.2000v", err)
			}
			requireSameText(t, want.Result, got.String())
		})
	}
}

// requireSameText shows only the first difference, since the texts run to megabytes.
func requireSameText(t *testing.T, want, got string) {
	t.Helper()
	const margin = 200
	at := 0
	for at < min(len(want), len(got)) && want[at] == got[at] {
		at++
	}
	around := func(s string) string { return s[max(at-margin, 0):min(at+margin, len(s))] }
	require.Equal(t, around(want), around(got), "pith differs from node in line %d", 1+strings.Count(want[:at], "\n"))
}
