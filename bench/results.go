package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
)

// results are what -json saves.
type results struct {
	Machine string
	Rounds  int
	Tables  []table
}

// A table holds one suite's results.
type table struct {
	Suite   string
	Engines []string
	Rows    []row
}

type row struct {
	Program string
	Cells   map[string]*cell // by engine
}

type cell struct {
	Samples []sample
	Error   string `json:",omitempty"`
}

type sample struct {
	Value  float64 // in the suite's unit
	Bytes  float64 `json:",omitempty"`
	Output string  `json:",omitempty"` // a digest, for a program that cannot check itself
}

// A metric picks one figure of a sample.
type metric func(sample) float64

func sampleValue(s sample) float64 { return s.Value }
func sampleBytes(s sample) float64 { return s.Bytes }

// median is NaN for an engine that failed or did not run, and so is every figure made from it.
func (c *cell) median(of metric) float64 {
	if c == nil || c.Error != "" || len(c.Samples) == 0 {
		return math.NaN()
	}
	var values []float64
	for _, s := range c.Samples {
		values = append(values, of(s))
	}
	slices.Sort(values)
	return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
}

// compareOutputs fails the engines whose output differs from that of the last
// one that ran, which is node if node takes part.
func (r row) compareOutputs(engines []string) {
	var reference string
	for _, engine := range slices.Backward(engines) {
		c := r.Cells[engine]
		if c.Error != "" {
			continue
		}
		if reference == "" {
			reference = engine
		}
		want := r.Cells[reference].Samples[0].Output
		if slices.ContainsFunc(c.Samples, func(s sample) bool { return s.Output != want }) {
			c.Error = "the output differs from " + reference + "'s"
		}
	}
}

// mean is the geometric mean of an engine's medians.
func (t table) mean(engine string, of metric) float64 {
	var logs float64
	for _, row := range t.Rows {
		logs += math.Log(row.Cells[engine].median(of))
	}
	return math.Exp(logs / float64(len(t.Rows)))
}

// speedup says how many times as fast value is as base.
func (s *suite) speedup(value, base float64) float64 {
	if s.moreIsBetter() {
		return value / base
	}
	return base / value
}

func (r *results) failures() error {
	var all []error
	for _, t := range r.Tables {
		for _, row := range t.Rows {
			for _, engine := range t.Engines {
				if c := row.Cells[engine]; c != nil && c.Error != "" {
					all = append(all, fmt.Errorf("%s/%s on %s: %s", t.Suite, row.Program, engine, c.Error))
				}
			}
		}
	}
	return errors.Join(all...)
}

func (r *results) save(file string) error {
	data, err := json.MarshalIndent(r, "", "\t")
	if err != nil {
		return err
	}
	return os.WriteFile(file, append(data, '\n'), 0o644)
}

func loadResults(file string) (*results, error) {
	data, err := os.ReadFile(file)
	if err != nil {
		return nil, err
	}
	var r results
	if err := json.Unmarshal(data, &r); err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	if len(r.Tables) == 0 {
		return nil, fmt.Errorf("%s holds no results", file)
	}
	for _, t := range r.Tables {
		if findSuite(t.Suite) == nil {
			return nil, fmt.Errorf("%s: unknown suite %q", file, t.Suite)
		}
	}
	return &r, nil
}
