package debugger

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"sync/atomic"

	"github.com/google/go-dap"

	bc "github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/compiler"
	"github.com/pith/pith/internal/host/srcmap"
	"github.com/pith/pith/internal/lib/lines"
)

// file is the breakpoints of one of the client's sources, which is a clean path or else a text.
type file struct {
	source      dap.Source
	path        string
	text        text
	breakpoints []*breakpoint
}

type breakpoint struct {
	dap.SourceBreakpoint
	id    int
	asked lines.Place
	// passes is the hit condition, and hits how often it has been asked.
	passes func(hits int64) bool
	hits   atomic.Int64
	// placed is where the client has been told that it is.
	placed atomic.Pointer[lines.Place]
}

// placement is the breakpoints of one source, by stop. It holds for one settings.
type placement struct {
	settings *settings
	at       map[int32][]*breakpoint
}

func comparePlaces(a, b lines.Place) int {
	return cmp.Or(cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column))
}

// placedStop is a stop, and its place in one file.
type placedStop struct {
	lines.Place
	number int32
}

// stopsIn returns the stops that source has in f, in order. f may be the author's file or the generated one.
func (c *settings) stopsIn(source *bc.Source, f *file) (stops []placedStop) {
	known := map[string]bool{}
	isIn := func(p srcmap.Place) bool {
		is, ok := known[p.File]
		if !ok {
			is = f.path != "" && c.matches(f.path, p.File) || f.path == "" && f.text == text{p.File, p.Text}
			known[p.File] = is
		}
		return is
	}
	if source.Map == nil && !isIn(srcmap.Place{File: source.Name, Text: source.Text}) {
		return nil
	}
	for i, stop := range source.Debug.Stops {
		switch loaded, original, written := srcmap.Find(source, int(stop.Offset)); {
		case !written:
		case isIn(original):
			stops = append(stops, placedStop{original.Place, int32(i)})
		case isIn(loaded):
			stops = append(stops, placedStop{loaded.Place, int32(i)})
		}
	}
	slices.SortStableFunc(stops, func(a, b placedStop) int { return comparePlaces(a.Place, b.Place) })
	return stops
}

// stopsFor returns those of stops that are at the first place from asked on.
func stopsFor(stops []placedStop, asked lines.Place) []placedStop {
	first, _ := slices.BinarySearchFunc(stops, asked, func(s placedStop, p lines.Place) int { return comparePlaces(s.Place, p) })
	end := first
	for end < len(stops) && stops[end].Place == stops[first].Place {
		end++
	}
	return stops[first:end]
}

// breakpointsIn returns source's breakpoints by stop, and tells the client of those that it has moved.
func (s *Session) breakpointsIn(source *bc.Source) map[int32][]*breakpoint {
	c := s.settings.Load()
	if len(c.files) == 0 {
		return nil
	}
	if known, ok := source.Debug.Breakpoints.Load().(*placement); ok && known.settings == c {
		return known.at
	}
	s.announcing.RLock()
	defer s.announcing.RUnlock()
	at := map[int32][]*breakpoint{}
	for _, f := range c.files {
		stops := c.stopsIn(source, f)
		for _, b := range f.breakpoints {
			found := stopsFor(stops, b.asked)
			for _, stop := range found {
				at[stop.number] = append(at[stop.number], b)
			}
			if b.place(found) {
				s.wire.event("breakpoint", dap.BreakpointEventBody{Reason: "changed", Breakpoint: c.describe(f, b)})
			}
		}
	}
	source.Debug.Breakpoints.Store(&placement{c, at})
	return at
}

// place notes that b is at stops, if there are any, and reports whether that is news.
func (b *breakpoint) place(stops []placedStop) bool {
	if len(stops) == 0 {
		return false
	}
	before := b.placed.Swap(new(stops[0].Place))
	return before == nil || *before != stops[0].Place
}

func (c *settings) describe(f *file, b *breakpoint) dap.Breakpoint {
	described := dap.Breakpoint{Id: b.id, Source: &f.source, Line: b.Line, Message: "no script that is loaded has code from here on"}
	if at := b.placed.Load(); at != nil {
		described.Verified, described.Message = true, ""
		described.Line, described.Column = c.numbers(srcmap.Place{Place: *at})
	}
	return described
}

func (s *Session) setBreakpoints(q *request, a dap.SetBreakpointsArguments) (err error) {
	c, f := s.settings.Load(), &file{source: a.Source}
	if a.Source.SourceReference > 0 {
		if f.text, err = s.text(a.Source.SourceReference); err != nil {
			return err
		}
	} else if f.path = cleanPath(a.Source.Path); f.path == "" {
		return errors.New("the source has neither a path nor a reference")
	}
	if a.Breakpoints == nil {
		for _, line := range a.Lines {
			a.Breakpoints = append(a.Breakpoints, dap.SourceBreakpoint{Line: line})
		}
	}
	var candidates [][]placedStop
	if len(a.Breakpoints) > 0 {
		candidates = s.candidates(c, f)
	}
	described := make([]dap.Breakpoint, len(a.Breakpoints))
	for i, asked := range a.Breakpoints {
		b, err := s.newBreakpoint(c, asked)
		if err != nil {
			described[i] = dap.Breakpoint{Line: asked.Line, Message: err.Error()}
			continue
		}
		for _, stops := range candidates {
			b.place(stopsFor(stops, b.asked))
		}
		described[i], f.breakpoints = c.describe(f, b), append(f.breakpoints, b)
	}
	s.announcing.Lock()
	defer s.announcing.Unlock()
	s.change(func(c *settings) {
		c.files = slices.DeleteFunc(slices.Clone(c.files), func(old *file) bool { return old.path == f.path && old.text == f.text })
		if len(f.breakpoints) > 0 {
			c.files = append(c.files, f)
		}
	})
	s.wire.reply(q, dap.SetBreakpointsResponseBody{Breakpoints: described}, nil)
	return nil
}

// candidates returns the stops that each loaded source has in f or, failing that, those that it would have.
func (s *Session) candidates(c *settings, f *file) (lists [][]placedStop) {
	for _, source := range s.d.sources() {
		if stops := c.stopsIn(source, f); stops != nil {
			lists = append(lists, stops)
		}
	}
	if lists != nil || s.launcher == nil || f.path == "" {
		return lists
	}
	content, ok := s.launcher.ReadFile(f.source.Path)
	if !ok {
		return nil
	}
	source := &bc.Source{Name: f.path, Text: content}
	if module, err := compiler.DebugModule(source); err == nil {
		return [][]placedStop{c.stopsIn(module.Source, f)}
	} else if script, err := compiler.DebugScript(source); err == nil {
		return [][]placedStop{c.stopsIn(script.Source, f)}
	}
	return nil
}

func (s *Session) newBreakpoint(c *settings, asked dap.SourceBreakpoint) (b *breakpoint, err error) {
	const most = 1 << 30
	if asked.Line < c.firstLine || asked.Line > most {
		return nil, fmt.Errorf("there is no line %d", asked.Line)
	}
	s.lastBreakpoint++
	b = &breakpoint{SourceBreakpoint: asked, id: s.lastBreakpoint}
	b.asked = lines.Place{Line: int32(asked.Line - c.firstLine), Column: int32(min(max(asked.Column, c.firstColumn), most) - c.firstColumn)}
	b.passes, err = parseHitCondition(asked.HitCondition)
	return b, err
}

var hitCondition = regexp.MustCompile(`^\s*(|==?=?|>=?|<=?|%)\s*(\d{1,15})\s*$`)

func parseHitCondition(condition string) (passes func(hits int64) bool, err error) {
	if condition == "" {
		return func(int64) bool { return true }, nil
	}
	parts := hitCondition.FindStringSubmatch(condition)
	if parts == nil {
		return nil, errors.New("a hit count is such as 3, >=3, <3 or %3")
	}
	n, _ := strconv.ParseInt(parts[2], 10, 64) // it has only digits
	return func(hits int64) bool {
		switch parts[1] {
		case ">":
			return hits > n
		case ">=":
			return hits >= n
		case "<":
			return hits < n
		case "<=":
			return hits <= n
		case "%":
			return n > 0 && hits%n == 0
		}
		return hits == n
	}, nil
}
