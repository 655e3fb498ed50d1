package main

// This file is a library for pith, written on its public API: the class Sample, a
// module in Go and a module in JavaScript. It would usually be a package of its own.

import (
	_ "embed" // for report.js
	"iter"
	"math"
	"slices"

	"github.com/pith/pith"
)

// Enable gives a runtime or a rule the globals Sample and summary, and a runtime
// the modules "stats" and "stats/report".
func Enable() pith.Option { return pith.WithLibrary(library) }

//go:embed report.js
var report string

var library = &pith.Library{
	Globals: map[string]any{
		"Sample":  sampleClass,
		"summary": pith.FromModule("stats/report", "summary"),
	},
	Modules: map[string]pith.Module{
		"stats":        {Exports: map[string]any{"Sample": sampleClass, "ratio": ratio}},
		"stats/report": {Source: report},
	},
}

var sampleClass = &pith.Class[Sample]{
	Name:     "Sample",
	New:      NewSample,
	Methods:  map[string]any{"quantile": (*Sample).Quantile, "[Symbol.iterator]": (*Sample).All},
	Mutators: map[string]any{"add": (*Sample).Add},
	Getters:  map[string]any{"size": (*Sample).Size},
	Statics:  map[string]any{"of": func(b *pith.Budget, values ...float64) (*Sample, error) { return NewSample(b, values) }},
	Copy:     func(s *Sample, _ func(any)) { s.sorted = slices.Clone(s.sorted) },
	Holds:    func(s *Sample, _ func(any)) int64 { return int64(cap(s.sorted)) * 8 },
}

// Sample is a set of measurements.
type Sample struct{ sorted []float64 }

// NewSample returns a sample of the values. Go code passes a nil budget.
func NewSample(b *pith.Budget, values []float64) (*Sample, error) {
	if slices.ContainsFunc(values, math.IsNaN) {
		return nil, pith.RangeErrorf("a measurement cannot be NaN")
	}
	n := int64(len(values))
	if err := b.Alloc(8 * n); err != nil {
		return nil, err
	}
	if err := b.Step(n * int64(math.Log2(float64(n+1)))); err != nil {
		return nil, err
	}
	return &Sample{slices.Sorted(slices.Values(values))}, nil
}

// Add adds a measurement, and returns s.
func (s *Sample) Add(b *pith.Budget, value float64) (*Sample, error) {
	if math.IsNaN(value) {
		return nil, pith.RangeErrorf("a measurement cannot be NaN")
	}
	i, _ := slices.BinarySearch(s.sorted, value)
	if err := b.Step(int64(len(s.sorted)-i) / 8); err != nil { // what has to move
		return nil, err
	}
	if len(s.sorted) == cap(s.sorted) {
		if err := b.Alloc(16 * int64(len(s.sorted))); err != nil {
			return nil, err
		}
	}
	s.sorted = slices.Insert(s.sorted, i, value)
	return s, nil
}

// Size returns the number of measurements.
func (s *Sample) Size() int { return len(s.sorted) }

// Quantile returns the least measurement that the fraction q of them do not exceed.
func (s *Sample) Quantile(q float64) (float64, error) {
	switch {
	case q < 0 || q > 1 || math.IsNaN(q):
		return 0, pith.RangeErrorf("a quantile is from 0 to 1, not %v", q)
	case len(s.sorted) == 0:
		return 0, pith.RangeErrorf("the sample is empty")
	}
	return s.sorted[max(int(math.Ceil(q*float64(len(s.sorted))))-1, 0)], nil
}

// All yields the measurements, the least first.
func (s *Sample) All() iter.Seq[float64] { return slices.Values(s.sorted) }

// ratio compares the medians of two samples.
func ratio(a, b Sample) (float64, error) {
	x, err := a.Quantile(0.5)
	if err != nil {
		return 0, err
	}
	y, err := b.Quantile(0.5)
	return x / y, err
}
