package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// outcome is what an invocation leaves behind.
type outcome struct {
	stdout, stderr string
	status         int
}

func invoke(t *testing.T, stdin string, args ...string) outcome {
	var stdout, stderr strings.Builder
	c := command{stdin: strings.NewReader(stdin), stdout: &stdout, stderr: &stderr}
	status := c.main(t.Context(), args)
	return outcome{stdout.String(), stderr.String(), status}
}

// files maps paths to contents.
type files map[string]string

// enter writes the files in a new folder and makes that the current one.
func (f files) enter(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, text := range f {
		require.NoError(t, os.MkdirAll(filepath.Dir(name), 0o755))
		require.NoError(t, os.WriteFile(name, []byte(text), 0o644))
	}
}

func TestHelpAndVersion(t *testing.T) {
	for _, args := range [][]string{{"--help"}, {"-h"}, {"help"}, {"eval", "--help"}} {
		assert.Equal(t, outcome{stdout: usage}, invoke(t, "", args...), args)
	}
	assert.Regexp(t, `^pith \S+ \(go`, invoke(t, "", "--version").stdout)
}

func TestWrongUsage(t *testing.T) {
	files{"a.js": "1", "sub/b.js": "1"}.enter(t)
	for args, want := range map[string]string{
		"evl 1":                       `unknown command "evl"`,
		"a.js":                        "pith run a.js",
		"eval total a.js":             "write --env a.js",
		"eval":                        "one expression",
		"eval 1 + 2":                  "in quotes",
		"eval --env= 1":               "want a path",
		"eval --root . 1":             "no --root",
		"eval --env - --schema - 1":   "only one of",
		"eval --schema no.json 1":     "cannot read no.json",
		"run --strict a.js":           "options of eval",
		"run":                         "one file",
		"run missing.js":              "cannot read missing.js",
		"run sub":                     "cannot read sub",
		"run --explain a.js":          "options of eval",
		"run --root sub a.js":         "not within",
		"run --root nowhere a.js":     "not a folder",
		"run --fast a.js":             "not defined: -fast",
		"run a.js --timeout":          "needs an argument",
		"run a.js --timeout 5":        "such as 500ms",
		"run a.js --timeout -5s":      "such as 500ms",
		"run a.js --max-memory=heaps": "such as 64MiB",
		"run a.js --max-steps 1.5":    "whole number",
		"check":                       "one or more",
	} {
		got := invoke(t, "", strings.Fields(args)...)
		assert.Equal(t, exitUsage, got.status, args)
		assert.Contains(t, got.stderr, want, args)
		assert.Empty(t, got.stdout, args)
	}
}

func TestParseSize(t *testing.T) {
	for text, want := range map[string]int64{"0": 0, "1000": 1000, "64MiB": 64 << 20, "64m": 64 << 20, "2 GB": 2e9, "1.5KiB": 1536} {
		got, err := parseSize(text)
		require.NoError(t, err, text)
		assert.Equal(t, want, got, text)
	}
	for _, text := range []string{"", "MiB", "-1", "1TB2", "99999999999GiB"} {
		_, err := parseSize(text)
		assert.Error(t, err, text)
	}
}

func TestColourMarksTheHeadline(t *testing.T) {
	var c command
	var out strings.Builder
	c.report(&out, true, usageErrorf("no"))
	assert.Equal(t, "\x1b[1;31mpith: no\x1b[0m\nRun pith --help for usage.\n", out.String())
	assert.False(t, wantsColour(&out))
}
