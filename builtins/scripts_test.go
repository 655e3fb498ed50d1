package builtins_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
)

// TestScripts runs each testdata/*.js in a Runtime of its own, in UTC. A script
// declares its cases with the functions of testdata/harness/assert.js, and each
// case is a subtest.
func TestScripts(t *testing.T) {
	harness := compileFile(t, filepath.Join("testdata", "harness", "assert.js"))
	paths, err := filepath.Glob(filepath.Join("testdata", "*.js"))
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	for _, path := range paths {
		t.Run(strings.TrimSuffix(filepath.Base(path), ".js"), func(t *testing.T) {
			runScript(t, harness, compileFile(t, path))
		})
	}
}

func compileFile(t *testing.T, path string) *pith.Program {
	t.Helper()
	src, err := os.ReadFile(path)
	require.NoError(t, err)
	program, err := pith.Compile(filepath.Base(path), string(src))
	require.NoError(t, err)
	return program
}

func runScript(t *testing.T, harness, script *pith.Program) {
	rt := pith.New(pith.WithLocation(time.UTC), pith.WithTimers(), pith.WithTimeout(2*time.Minute))
	defer rt.Close()
	cases, err := rt.Run(t.Context(), harness)
	require.NoError(t, err)
	_, err = rt.Run(t.Context(), script)
	require.NoErrorf(t, err, "%+v", err)

	names, err := cases.Object().Keys()
	require.NoError(t, err)
	require.NotEmpty(t, names, "the script calls test() nowhere")
	for _, name := range names {
		t.Run(name, func(t *testing.T) {
			result, err := cases.Object().Invoke(t.Context(), name)
			if err == nil {
				_, err = rt.Await(t.Context(), result)
			}
			require.NoErrorf(t, err, "%+v", err)
		})
	}
}
