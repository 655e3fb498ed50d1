package devtools

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/google/pprof/profile"

	"github.com/pith/pith/internal/vm"
)

const (
	builtIn  = "<built-in>"
	topLevel = "(top level)"
)

// detached returns l with no part of a source's text.
func (l line) detached() line {
	l.name, l.file = strings.Clone(l.name), strings.Clone(l.file)
	return l
}

// WriteTo writes all the samples so far in the format of pprof. The runtimes may go on meanwhile.
func (p *Profiler) WriteTo(w io.Writer) (int64, error) {
	var b bytes.Buffer
	if err := p.profile().Write(&b); err != nil {
		return 0, err
	}
	return b.WriteTo(w)
}

func (p *Profiler) profile() *profile.Profile {
	p.mu.Lock()
	all, counts := p.lines, make(map[string]int64, len(p.samples))
	for key, n := range p.samples {
		counts[key] = *n
	}
	p.mu.Unlock()

	unit := profile.ValueType{Type: "time", Unit: "nanoseconds"}
	// A mapping that has everything keeps pprof from looking for a binary.
	mapping := &profile.Mapping{ID: 1, File: "pith", HasFunctions: true, HasFilenames: true, HasLineNumbers: true}
	out := &profile.Profile{
		SampleType: []*profile.ValueType{{Type: "samples", Unit: "count"}, new(unit)},
		PeriodType: new(unit), Period: int64(vm.SamplePeriod), Mapping: []*profile.Mapping{mapping},
	}
	if !p.start.IsZero() {
		out.TimeNanos, out.DurationNanos = p.start.UnixNano(), int64(time.Since(p.start))
	}
	functions, namesakes := map[function]*profile.Function{}, map[string]int{}
	for i, l := range all {
		f := functions[l.function]
		if f == nil {
			f = &profile.Function{ID: uint64(len(functions) + 1), Filename: validText(l.file), StartLine: int64(l.start)}
			functions[l.function], out.Function = f, append(out.Function, f)
			namesakes[l.name]++
		}
		out.Location = append(out.Location, &profile.Location{ID: uint64(i + 1), Mapping: mapping, Line: []profile.Line{{Function: f, Line: int64(l.number)}}})
	}
	for f, described := range functions {
		described.Name = validText(f.label(namesakes[f.name] > 1))
	}
	for _, key := range slices.Sorted(maps.Keys(counts)) {
		sample := &profile.Sample{Value: []int64{counts[key], counts[key] * out.Period}}
		for rest := []byte(key); len(rest) > 0; {
			i, size := binary.Uvarint(rest)
			sample.Location, rest = append(sample.Location, out.Location[i]), rest[size:]
		}
		out.Sample = append(out.Sample, sample)
	}
	return out
}

// label adds the place to a name that does not tell functions apart, since pprof would merge them.
func (f function) label(ambiguous bool) string {
	name := cmp.Or(f.name, "(anonymous)")
	switch {
	case f.name != "" && f.name != topLevel && !ambiguous, f.file == "" && f.start == 0:
		return name
	case f.start == 0:
		return name + " " + f.file
	}
	return fmt.Sprintf("%s %s:%d", name, cmp.Or(f.file, "<anonymous>"), f.start)
}

func validText(s string) string { return strings.ToValidUTF8(s, "\uFFFD") }
