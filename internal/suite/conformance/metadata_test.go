package conformance

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A mode is one way to run a case's source.
type mode string

const (
	modeSloppy mode = "sloppy"
	modeStrict mode = "strict"
	modeModule mode = "module"
)

// A phase is the stage at which a negative case expects its error.
type phase string

const (
	phaseParse      phase = "parse"
	phaseResolution phase = "resolution"
	phaseRuntime    phase = "runtime"
)

// metadata is the part of a case's front matter that says how to run it.
type metadata struct {
	flags      []string
	includes   []string
	errorPhase phase // empty unless the case is negative
	errorType  string
}

// parseMetadata reads the few YAML forms that test262 uses for these keys.
func parseMetadata(src string) (metadata, error) {
	_, rest, opened := strings.Cut(src, "/*---")
	yaml, _, closed := strings.Cut(rest, "---*/")
	if !opened || !closed {
		return metadata{}, errors.New("no front matter")
	}
	var m metadata
	var section string
	for _, line := range strings.FieldsFunc(yaml, func(r rune) bool { return r == '\n' || r == '\r' }) {
		key, value, _ := strings.Cut(line, ":")
		if line[0] != ' ' && line[0] != '-' {
			section, line = key, value
		}
		key, value = strings.TrimSpace(key), strings.TrimSpace(value)
		switch {
		case section == "flags":
			m.flags = append(m.flags, listItems(line)...)
		case section == "includes":
			m.includes = append(m.includes, listItems(line)...)
		case section == "negative" && key == "phase":
			m.errorPhase = phase(value)
		case section == "negative" && key == "type":
			m.errorType = value
		}
	}
	if (m.errorPhase == "") != (m.errorType == "") {
		return metadata{}, errors.New("a negative case needs both a phase and a type")
	}
	return m, nil
}

// listItems reads one line of a YAML list: "[a, b]" or "- a".
func listItems(line string) []string {
	line = strings.TrimPrefix(strings.TrimSpace(line), "- ")
	return strings.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune("[], ", r) })
}

func (m metadata) has(flag string) bool { return slices.Contains(m.flags, flag) }

func (m metadata) modes() []mode {
	switch {
	case m.has("module"):
		return []mode{modeModule}
	case m.has("onlyStrict"):
		return []mode{modeStrict}
	case m.has("noStrict"), m.has("raw"):
		return []mode{modeSloppy}
	}
	return []mode{modeSloppy, modeStrict}
}

// harnessFiles lists what runs before the case, in order.
func (m metadata) harnessFiles() []string {
	if m.has("raw") {
		return nil
	}
	files := []string{"assert.js", "sta.js"}
	if m.has("async") {
		files = append(files, "doneprintHandle.js")
	}
	return append(files, m.includes...)
}

func TestParseMetadata(t *testing.T) {
	m, err := parseMetadata("/*---\rinfo: |\r  flags: [raw]\r  type: prose\rflags: [async, onlyStrict]\r\n" +
		"includes:\n  - a.js\n  - b.js\nnegative: \n  phase: runtime\n  type: TypeError\n---*/")
	require.NoError(t, err)
	assert.Equal(t, []mode{modeStrict}, m.modes())
	assert.Equal(t, []string{"assert.js", "sta.js", "doneprintHandle.js", "a.js", "b.js"}, m.harnessFiles())
	assert.Equal(t, phaseRuntime, m.errorPhase)
	assert.Equal(t, "TypeError", m.errorType)

	_, err = parseMetadata("1 + 1")
	assert.ErrorContains(t, err, "no front matter")
}
