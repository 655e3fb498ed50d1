package main

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

const noFigure = "–"

func (r *results) markdown() string {
	var out strings.Builder
	fmt.Fprintf(&out, "%s. Rounds: %d; each figure is their median.\n", r.Machine, r.Rounds)
	for _, t := range r.Tables {
		s := findSuite(t.Suite)
		better := "less"
		if s.moreIsBetter() {
			better = "more"
		}
		fmt.Fprintf(&out, "\n### %s\n\nIn %s; %s is better.\n\n", s.title, s.unit, better)
		writeGrid(&out, t.grid(sampleValue, figure, "speed", s.speedup))
		if s.memory != "" {
			fmt.Fprintf(&out, "\nThe %s:\n\n", s.memory)
			writeGrid(&out, t.grid(sampleBytes, size, "memory", func(value, base float64) float64 { return value / base }))
		}
	}
	return out.String()
}

// grid has a column for each engine, and one for pith's ratio to the baseline.
func (t table) grid(of metric, format func(float64) string, quantity string, ratio func(value, base float64) float64) [][]string {
	baseline := findSuite(t.Suite).baseline
	hasBaseline := slices.Contains(t.Engines, baseline)
	compared := hasBaseline && slices.Contains(t.Engines, pithEngine)

	grid := [][]string{append([]string{"program"}, t.Engines...)}
	if compared {
		grid[0] = append(grid[0], fmt.Sprintf("pith's %s ÷ %s's", quantity, baseline))
	}
	addRow := func(label string, format func(float64) string, value func(engine string) float64) {
		line := []string{label}
		for _, engine := range t.Engines {
			line = append(line, format(value(engine)))
		}
		if compared {
			line = append(line, times(ratio(value(pithEngine), value(baseline))))
		}
		grid = append(grid, line)
	}
	for _, row := range t.Rows {
		addRow(row.Program, format, func(engine string) float64 { return row.Cells[engine].median(of) })
	}
	if len(t.Rows) > 1 {
		addRow("**geometric mean**", format, func(engine string) float64 { return t.mean(engine, of) })
	}
	if hasBaseline && (!compared || len(t.Engines) > 2) {
		compared = false
		addRow(fmt.Sprintf("%s ÷ %s's", quantity, baseline), times, func(engine string) float64 {
			return ratio(t.mean(engine, of), t.mean(baseline, of))
		})
	}
	return grid
}

// writeGrid pads the cells, so that the table also reads well in a terminal.
func writeGrid(out *strings.Builder, grid [][]string) {
	widths := make([]int, len(grid[0]))
	for _, line := range grid {
		for i, text := range line {
			widths[i] = max(widths[i], len([]rune(text)))
		}
	}
	rule := []string{strings.Repeat("-", widths[0])}
	for _, width := range widths[1:] {
		rule = append(rule, strings.Repeat("-", width-1)+":")
	}
	for _, line := range slices.Insert(grid, 1, rule) {
		line = append(line, make([]string, len(widths)-len(line))...)
		fmt.Fprintf(out, "| %-*s |", widths[0], line[0])
		for i, text := range line[1:] {
			fmt.Fprintf(out, " %*s |", widths[i+1], text)
		}
		out.WriteByte('\n')
	}
}

// figure shows about three digits.
func figure(x float64) string {
	decimals := 0
	switch {
	case !(x > 0):
		return noFigure
	case x < 10:
		decimals = 2
	case x < 100:
		decimals = 1
	}
	return strconv.FormatFloat(x, 'f', decimals, 64)
}

func times(ratio float64) string {
	if math.IsNaN(ratio) {
		return noFigure
	}
	return figure(ratio) + "×"
}

func size(bytes float64) string {
	switch {
	case !(bytes > 0):
		return noFigure
	case bytes < 1<<20:
		return figure(bytes/(1<<10)) + " KiB"
	}
	return figure(bytes/(1<<20)) + " MiB"
}
