package main

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func cellOf(values ...float64) *cell {
	c := &cell{}
	for _, value := range values {
		c.Samples = append(c.Samples, sample{Value: value})
	}
	return c
}

func TestReportFromSavedResults(t *testing.T) {
	engines := []string{pithEngine, gojaEngine}
	saved := results{Rounds: 3, Tables: []table{
		{"v8", engines, []row{
			{"richards", map[string]*cell{pithEngine: cellOf(900, 100, 200), gojaEngine: cellOf(100)}},
			{"splay", map[string]*cell{pithEngine: cellOf(700, 900), gojaEngine: cellOf(100)}},
		}},
		{"modern", engines, []row{
			{"classes", map[string]*cell{pithEngine: cellOf(2), gojaEngine: cellOf(10)}},
			{"async", map[string]*cell{pithEngine: {Error: "boom"}, gojaEngine: cellOf(10)}},
		}},
	}}
	file := filepath.Join(t.TempDir(), "results.json")
	require.NoError(t, saved.save(file))
	r, err := loadResults(file)
	require.NoError(t, err)

	report := strings.Join(strings.Fields(r.markdown()), " ")
	assert.Contains(t, report, "| richards | 200 | 100 | 2.00× |")
	assert.Contains(t, report, "| **geometric mean** | 400 | 100 | 4.00× |")
	assert.Contains(t, report, "| classes | 2.00 | 10.0 | 5.00× |")
	assert.Contains(t, report, "| **geometric mean** | – | 10.0 | – |", "a failure leaves no mean")
	assert.Contains(t, r.chart(), ">4.00×<")
	assert.EqualError(t, r.failures(), "modern/async on pith: boom")
}

func TestWrongOutputFails(t *testing.T) {
	r := row{Cells: map[string]*cell{
		pithEngine: {Samples: []sample{{Output: "a"}, {Output: "b"}}},
		gojaEngine: {Samples: []sample{{Output: "a"}}},
		nodeEngine: {Samples: []sample{{Output: "a"}}},
	}}
	r.compareOutputs([]string{pithEngine, gojaEngine, nodeEngine})
	assert.Equal(t, "the output differs from node's", r.Cells[pithEngine].Error)
	assert.Empty(t, r.Cells[gojaEngine].Error)
}

func TestPlanRefusesUnknownNames(t *testing.T) {
	_, err := plan(options{programs: "Richards,richard"})
	assert.ErrorContains(t, err, `unknown name "richard"`)
	_, err = plan(options{suites: "startup", engines: "node"})
	assert.ErrorContains(t, err, "no suite")
}
