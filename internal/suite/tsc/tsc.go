// Package tsc tests a runtime's declarations with TypeScript's own compiler. That takes
// seconds, so it runs, and is installed, only where PITH_TEST_ALL is set.
package tsc

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/devtools"
	"github.com/pith/pith/internal/suite/conformance/workload"
)

const typescript workload.Package = "typescript@5.9.3"

// wrong starts a line that is a wrong use, and so a comment to pith.
const wrong = "//! "

// Check runs the TypeScript module uses in rt. It then has tsc --strict accept that and
// rt's declarations, but for each line that starts with "//! ", which it must reject.
func Check(t *testing.T, rt *pith.Runtime, uses string) {
	t.Helper()
	declarations, err := devtools.Declarations(rt)
	require.NoError(t, err)
	program, err := pith.CompileModule("uses.ts", uses)
	require.NoError(t, err)
	_, err = rt.Run(t.Context(), program)
	require.NoError(t, err, "a right use fails")
	Compile(t, t.TempDir(), declarations, uses)
}

var fault = regexp.MustCompile(`(?m)^(?:uses\.mts\((\d+),\d+\): )?.*error TS(\d+).*(?:\n .*)*`)

// Compile is Check without running anything, in a folder that may have node_modules.
// more are other files there to check.
func Compile(t *testing.T, dir, declarations, uses string, more ...string) {
	t.Helper()
	if os.Getenv("PITH_TEST_ALL") == "" {
		t.Log("tsc has not run: PITH_TEST_ALL is not set")
		return
	}
	require.NoError(t, typescript.Install(t.Context()))
	folder, err := typescript.Folder()
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(filepath.Join(dir, "host.d.ts"), []byte(declarations), 0o644))
	require.NoError(t, os.WriteFile(filepath.Join(dir, "uses.mts"), []byte(strings.ReplaceAll(uses, wrong, ";")), 0o644))
	command := exec.CommandContext(t.Context(), "node", append([]string{
		filepath.Join(folder, "lib", "tsc.js"), "--strict", "--noEmit", "--pretty", "false", "--target", "esnext",
		"--module", "preserve", "--allowJs", "--checkJs", "host.d.ts", "uses.mts",
	}, more...)...)
	command.Dir = dir
	output, err := command.CombinedOutput()
	faults := fault.FindAllStringSubmatch(string(output), -1)
	require.False(t, err != nil && faults == nil, "tsc: %v\n%s", err, output)

	lines, rejected := strings.Split("\n"+uses, "\n"), map[int]bool{}
	for _, f := range faults {
		n, _ := strconv.Atoi(f[1])
		code, isWrong := strings.CutPrefix(strings.TrimSpace(lines[n]), wrong)
		// A slip in the test must not pass for a wrong use.
		isSlip := f[2][0] == '1' && len(f[2]) == 4 || (f[2] == "2304" || f[2] == "2552") && strings.ContainsAny(code, " .(")
		assert.True(t, isWrong && !isSlip, "tsc rejects %s\n%s", lines[n], f[0])
		rejected[n] = true
	}
	for n, line := range lines {
		assert.False(t, strings.Contains(line, wrong) && !rejected[n], "tsc accepts %s", line)
	}
}
