package pith

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/expr"
	"github.com/pith/pith/internal/host/diagnostic"
)

// Trace tells how an [Expr] came to its result. It is plain data.
type Trace struct {
	// Steps starts with the whole expression. Each step is followed by its parts,
	// which are one deeper. Literals and the names of functions have no step.
	Steps []TraceStep
}

// TraceStep is one evaluation of a sub-expression. One that lies within a function
// has a step for each call.
type TraceStep struct {
	Position
	// Source is the sub-expression as it was written.
	Source string
	// Depth is 0 for the whole expression.
	Depth int
	// Value is the result as a console would show it, cut short if it is large.
	// It is empty if the step was skipped or failed.
	Value string
	// Skipped says that &&, ||, ??, ?. or ?: short-circuited the step.
	Skipped bool
	// Failed says that a throw or an abort ended the step.
	Failed bool
	// Conversions are those that the step itself made, up to 20.
	Conversions []TraceConversion
	// Omitted counts the further parts that ran in functions and are not recorded.
	Omitted int
}

// TraceConversion is an object becoming a primitive.
type TraceConversion struct {
	Hint Hint
	// Method is the one that answered: "valueOf", "toString" or "[Symbol.toPrimitive]".
	Method string
	// From and To are the object and the primitive, as a console would show them.
	From, To string
}

func newTrace(src string, root *expr.Step) *Trace {
	t := new(Trace)
	var starts []int
	var add func(s *expr.Step, depth int)
	add = func(s *expr.Step, depth int) {
		step := TraceStep{
			Source: src[s.Start:s.End], Depth: depth, Value: s.Value,
			Skipped: s.Skipped, Failed: s.Value == "" && !s.Skipped, Omitted: s.Omitted,
		}
		for _, c := range s.Conversions {
			step.Conversions = append(step.Conversions, TraceConversion{Hint(c.Hint), c.Method, c.From, c.To})
		}
		t.Steps, starts = append(t.Steps, step), append(starts, s.Start)
		for _, part := range s.Parts {
			if !part.IsObvious() {
				add(part, depth+1)
			}
		}
	}
	add(root, 0)
	t.locate(src, starts)
	return t
}

// locate gives the steps their positions, in one pass over the source.
func (t *Trace) locate(src string, starts []int) {
	order := make([]int, len(starts))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(starts[a], starts[b]) })
	at, offset := Position{Line: 1, Column: 1}, 0
	for _, i := range order {
		moved := ast.PositionAt("", src[offset:], starts[i]-offset)
		if moved.Line > 1 {
			at.Column = 1
		}
		at.Line, at.Column, offset = at.Line+moved.Line-1, at.Column+moved.Column-1, starts[i]
		t.Steps[i].Position = at
	}
}

// String returns a line for each step and conversion, indented by depth:
//
//	total > 100 && customer.tier === "gold" → false
//	  total > 100 → false
//	    total → 80
//	  customer.tier === "gold" → skipped
func (t *Trace) String() string {
	if t == nil {
		return ""
	}
	const deepest = 40
	var lines []string
	add := func(depth int, format string, args ...any) {
		lines = append(lines, strings.Repeat("  ", min(max(depth, 0), deepest))+diagnostic.Headline("", fmt.Sprintf(format, args...)))
	}
	// What a step did itself comes after its parts.
	var open []TraceStep
	closeTo := func(depth int) {
		for ; len(open) > 0 && open[len(open)-1].Depth >= depth; open = open[:len(open)-1] {
			s := open[len(open)-1]
			if s.Omitted > 0 {
				add(s.Depth+1, "… and %d more", s.Omitted)
			}
			for _, c := range s.Conversions {
				add(s.Depth+1, "(converted %s to %s by %s, with hint %s)", c.From, c.To, c.Method, c.Hint)
			}
		}
	}
	for _, s := range t.Steps {
		closeTo(s.Depth)
		outcome := s.Value
		if s.Skipped {
			outcome = "skipped"
		} else if s.Failed {
			outcome = "failed"
		}
		add(s.Depth, "%s → %s", oneLine(s.Source), outcome)
		open = append(open, s)
	}
	closeTo(0)
	return strings.Join(lines, "\n")
}

// oneLine joins the lines of src, and shortens it if it is long.
func oneLine(src string) string {
	const longest = 100
	var parts []string
	for line := range strings.Lines(src[:min(len(src), 16*longest)]) {
		parts = append(parts, strings.TrimSpace(line))
	}
	text := []rune(strings.Join(parts, " "))
	if len(text) > longest || len(src) > 16*longest {
		return string(text[:min(len(text), longest)]) + "…"
	}
	return string(text)
}
