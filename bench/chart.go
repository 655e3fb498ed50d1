package main

import (
	"fmt"
	"html"
	"math"
	"strings"
)

// The chart's layout, in pixels.
const (
	chartWidth = 720
	margin     = 16
	barLeft    = 130
	barSpan    = 520
	barHeight  = 14
	lineHeight = 20
)

// chart draws each engine's speed as a multiple of its suite's baseline, all on one scale.
func (r *results) chart() string {
	speed := func(t table, engine string) float64 {
		s := findSuite(t.Suite)
		return s.speedup(t.mean(engine, sampleValue), t.mean(s.baseline, sampleValue))
	}
	fastest := 1.0
	for _, t := range r.Tables {
		for _, engine := range t.Engines {
			if x := speed(t, engine); x > fastest {
				fastest = x
			}
		}
	}

	var body strings.Builder
	text := func(x float64, y int, attributes, content string) {
		fmt.Fprintf(&body, "<text x=\"%.0f\" y=\"%d\" %s>%s</text>\n", x, y, attributes, html.EscapeString(content))
	}
	y := margin + barHeight
	text(margin, y, `fill="#57606a"`, "Speed as a multiple of the baseline's, geometric mean of each suite. Longer is faster.")
	for _, t := range r.Tables {
		s := findSuite(t.Suite)
		y += lineHeight * 3 / 2
		text(margin, y, `font-weight="bold"`, fmt.Sprintf("%s (%s = 1)", s.title, s.baseline))
		for _, engine := range t.Engines {
			y += lineHeight
			x, length := speed(t, engine), 0.0
			if !math.IsNaN(x) {
				length = barSpan * x / fastest
			}
			fill := "#afb8c1"
			if engine == pithEngine {
				fill = "#0969da"
			}
			text(barLeft-8, y, `text-anchor="end"`, chartLabel(engine))
			fmt.Fprintf(&body, "<rect x=\"%d\" y=\"%d\" width=\"%.1f\" height=\"%d\" fill=\"%s\"/>\n", barLeft, y-barHeight+2, length, barHeight, fill)
			text(barLeft+length+6, y, `text-anchor="start"`, times(x))
		}
	}
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%[1]d" height="%[2]d" viewBox="0 0 %[1]d %[2]d" font-family="sans-serif" font-size="13" fill="#1f2328">
<title>%[3]s</title>
<rect width="100%%" height="100%%" fill="#fff"/>
%[4]s</svg>
`, chartWidth, y+margin, html.EscapeString(r.Machine), &body)
}

// chartLabel tells the two QuickJS apart, and keeps a reader from thinking of node's JIT.
func chartLabel(engine string) string {
	switch engine {
	case moderncEngine:
		return "modernc QuickJS"
	case qjsEngine:
		return "C QuickJS"
	case nodeEngine:
		return "node --jitless"
	}
	return engine
}
