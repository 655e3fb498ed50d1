// Package nodetest lets tests compare their results with those of Node.js.
package nodetest

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// Map calls the JavaScript function fn in node on each input, and returns the
// results. Both travel as JSON; zone is node's time zone. The test is skipped
// where node is not installed.
func Map[Out, In any](t testing.TB, zone, fn string, inputs []In) []Out {
	t.Helper()
	node, err := exec.LookPath("node")
	if err != nil {
		t.Skip("node is not installed, so there is nothing to compare with")
	}
	data, err := json.Marshal(inputs)
	require.NoError(t, err)

	cmd := exec.CommandContext(t.Context(), node, "-")
	cmd.Env = append(os.Environ(), "TZ="+zone, "LC_ALL=en_US.UTF-8")
	cmd.Stdin = strings.NewReader("const fn = (" + fn + ");\n" +
		"process.stdout.write(JSON.stringify(" + string(data) + ".map(input => fn(input))))")
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	output, err := cmd.Output()
	require.NoError(t, err, "node said: %.2000s", stderr.String())

	var results []Out
	require.NoError(t, json.Unmarshal(output, &results))
	require.Len(t, results, len(inputs))
	return results
}
