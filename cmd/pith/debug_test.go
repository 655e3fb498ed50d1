package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/google/pprof/profile"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith/internal/suite/conformance/workload"
)

const debugClient workload.Package = "@vscode/debugadapter-testsupport@1.68.0"

// asCommand is the variable that makes the test's binary the command.
const asCommand = "PITH_TEST_AS_COMMAND"

func TestMain(m *testing.M) {
	if os.Getenv(asCommand) != "" {
		main()
	}
	m.Run()
}

func TestDebugWithAnOutsideClient(t *testing.T) {
	if os.Getenv("PITH_TEST_ALL") != "" {
		require.NoError(t, debugClient.Install(t.Context()))
	}
	folder, err := debugClient.Folder()
	if errors.Is(err, workload.ErrNotInstalled) {
		t.Skipf("%v: set PITH_TEST_ALL=1 to install it", err)
	}
	require.NoError(t, err)
	self, err := os.Executable()
	require.NoError(t, err)
	node := exec.CommandContext(t.Context(), "node", "--test-reporter=tap", "testdata/debug/client.cjs", folder, self)
	node.Env = append(os.Environ(), asCommand+"=1")
	output, err := node.CombinedOutput()
	require.NoError(t, err, "%s", output)
	assert.Contains(t, string(output), "# pass 14\n")
}

func TestDebugOutlivesItsClient(t *testing.T) {
	files{"a.js": `debugger; console.log("ran on"); process.exitCode = 3`}.enter(t)
	var requests strings.Builder
	for _, name := range []string{"initialize", "launch", "configurationDone"} {
		body := fmt.Sprintf(`{"seq": 1, "type": "request", "command": %q}`, name)
		fmt.Fprintf(&requests, "Content-Length: %d\r\n\r\n%s", len(body), body)
	}
	for _, ending := range []string{"", "nonsense"} {
		got := invoke(t, requests.String()+ending, "debug", "a.js")
		assert.Equal(t, 3, got.status)
		assert.Contains(t, got.stdout+got.stderr, "ran on")
	}
	got := invoke(t, "GET / HTTP/1.1\r\n\r\n", "debug", "a.js")
	assert.Equal(t, outcome{stderr: "pith: the debugger's client does not speak the Debug Adapter Protocol\n", status: exitFailure}, got)
}

func TestCPUProfileIsWrittenAtALimit(t *testing.T) {
	files{"a.ts": "function spin(): never {\n  for (;;);\n}\nspin()", "b.js": "1"}.enter(t)
	got := invoke(t, "", "run", "--cpuprofile", "cpu.pprof", "--max-steps", "2e7", "a.ts")
	assert.Equal(t, exitFailure, got.status)
	assert.Contains(t, got.stderr, "at spin (a.ts:2:3)")
	data, err := os.ReadFile("cpu.pprof")
	require.NoError(t, err)
	p, err := profile.ParseData(data)
	require.NoError(t, err)
	assert.Contains(t, p.String(), "spin a.ts:2")

	for args, want := range map[string]string{
		"run --cpuprofile b.js a.ts":   "b.js is a script",
		"run --cpuprofile no/cpu b.js": "cannot write no/cpu",
		"eval --cpuprofile cpu 1":      "an option of run",
		"debug a.ts b.js":              "at most one file",
	} {
		got := invoke(t, "", strings.Fields(args)...)
		assert.Equal(t, exitUsage, got.status, args)
		assert.Contains(t, got.stderr, want, args)
	}
}
