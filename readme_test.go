package pith_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// Every Go block of the README is a whole program that ends with its output, as an Example does.
func TestReadmePrograms(t *testing.T) {
	if _, err := exec.LookPath("go"); err != nil {
		t.Skipf("the programs cannot be built: %v", err)
	}
	readme, err := os.ReadFile("README.md")
	require.NoError(t, err)
	blocks := regexp.MustCompile("(?s)```go\n(.*?)```").FindAllStringSubmatch(strings.ReplaceAll(string(readme), "\r", ""), -1)
	require.NotEmpty(t, blocks)
	for _, block := range blocks {
		program := block[1]
		_, comment, found := strings.Cut(program, "\t// Output:\n")
		require.True(t, found, "there is no output in:\n%s", program)
		want := strings.ReplaceAll(strings.TrimSuffix(comment, "}\n"), "\t// ", "")

		file := filepath.Join(t.TempDir(), "main.go")
		require.NoError(t, os.WriteFile(file, []byte(program), 0o644))
		var stderr strings.Builder
		run := exec.CommandContext(t.Context(), "go", "run", file)
		run.Stderr = &stderr
		got, err := run.Output()
		require.NoError(t, err, stderr.String())
		assert.Equal(t, want, string(got))
	}
}
