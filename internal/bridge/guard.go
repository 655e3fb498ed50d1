package bridge

import (
	"cmp"
	"reflect"
	"slices"
	"sync"

	"github.com/pith/pith/internal/vm"
)

// guard is the memory of the read-only views that script has passed to a function
// which is not read-only. Whatever of that the function gives back is read-only again.
// A guard is immutable, and nil guards nothing.
type guard struct {
	// extents are sorted, and do not overlap.
	extents []extent
	// types stand in for what was too large or too opaque to survey: all memory
	// is guarded whose type one of them can reach.
	types []reflect.Type
}

// extent keeps its memory alive, so that the address stays its own.
type extent struct {
	at   address
	size uintptr
}

func (e extent) end() uintptr { return numberOf(e.at) + e.size }

// maxGuarded is how many blocks a guard lists.
const maxGuarded = 1024

func (g *guard) trace(c *vm.Census) {
	if g != nil && c.Once(g) {
		c.Add(48 + 16*(cap(g.extents)+cap(g.types)))
	}
}

// mapper is the surveyor that makes a guard.
type mapper struct {
	guard
	seen      map[block]struct{}
	visits    int
	metOpaque bool
}

func (m *mapper) enter(b block, size int64) bool {
	if _, seen := m.seen[b]; seen {
		return false
	}
	if m.visits++; b.at != nil {
		m.seen[b] = struct{}{}
		m.extents = append(m.extents, b.extent(size))
	}
	return true
}

func (b block) extent(size int64) extent {
	if b.t.Kind() == reflect.Map {
		size = 1 // the rest of it lies elsewhere
	}
	return extent{b.at, uintptr(size)}
}

func (m *mapper) opaque(v reflect.Value, visible bool) {
	if m.metOpaque = true; visible && !planSurvey(v.Type()).handle && !slices.Contains(m.types, v.Type()) {
		m.types = append(m.types, v.Type())
	}
}

func (m *mapper) text(string)    { m.visits++ }
func (m *mapper) stopped() bool  { return len(m.extents) > maxGuarded || m.visits > 8*maxGuarded }
func (*mapper) unfinished(block) {}

// recentGuard spares a loop that passes one view surveying it each time.
type recentGuard struct {
	view  *wrapper
	guard *guard
}

func (b *Bridge) guardOf(views []*wrapper) *guard {
	if len(views) == 1 && views[0] == b.recentGuard.view && views[0].home == nil {
		return b.recentGuard.guard
	}
	m := &mapper{seen: map[block]struct{}{}}
	for _, w := range views {
		w.sync()
		(&survey{surveyor: m}).value(w.surveyed())
		if !w.pointedTo && !w.class.isSlice && !w.class.isReference() { // Go may have been given its address
			m.extents = append(m.extents, extent{w.p, w.class.size})
		}
	}
	if m.stopped() {
		m.extents, m.visits = nil, 8*maxGuarded // the same in whatever order the maps were
		for _, w := range views {
			m.opaque(reflect.Zero(w.class.Go), true)
		}
	}
	b.r.RecordSteps(2 * m.visits)
	g := b.newGuard(m.extents, m.types)
	if len(views) == 1 {
		b.recentGuard = recentGuard{views[0], g}
	}
	return g
}

func (b *Bridge) newGuard(extents []extent, types []reflect.Type) *guard {
	b.r.RecordAlloc(48 + 16*(len(extents)+len(types)))
	slices.SortFunc(extents, func(x, y extent) int { return cmp.Compare(numberOf(x.at), numberOf(y.at)) })
	joined := extents[:0]
	for _, e := range extents {
		if n := len(joined); n > 0 && numberOf(e.at) < joined[n-1].end() {
			joined[n-1].size = max(joined[n-1].end(), e.end()) - numberOf(joined[n-1].at)
		} else if e.size > 0 {
			joined = append(joined, e)
		}
	}
	return &guard{joined, types}
}

// everything reaches every type.
var everything = &guard{types: []reflect.Type{anyType.Go}}

func (b *Bridge) unite(x, y *guard) *guard {
	switch {
	case x == y || y == nil || x == everything:
		return x
	case x == nil || y == everything:
		return y
	}
	b.r.RecordSteps(len(y.extents))
	types := slices.Clip(x.types)
	for _, t := range y.types {
		if !slices.Contains(types, t) {
			types = append(types, t)
		}
	}
	switch {
	case len(types) == len(x.types) && !slices.ContainsFunc(y.extents, func(e extent) bool { return !x.contains(e) }):
		return x
	case len(x.extents)+len(y.extents) > 16*maxGuarded:
		return everything
	}
	b.r.RecordSteps(len(x.extents))
	return b.newGuard(slices.Concat(x.extents, y.extents), types)
}

// next returns the first extent that ends after p, or else an empty one.
func (g *guard) next(p address) extent {
	i, _ := slices.BinarySearchFunc(g.extents, numberOf(p)+1, func(e extent, after uintptr) int { return cmp.Compare(e.end(), after) })
	if i == len(g.extents) {
		return extent{}
	}
	return g.extents[i]
}

func (g *guard) contains(e extent) bool {
	next := g.next(e.at)
	return numberOf(next.at) <= numberOf(e.at) && e.end() <= next.end()
}

// overlaps reports whether g guards any of e, which holds a t.
func (g *guard) overlaps(e extent, t reflect.Type) bool {
	if g == nil || e.at == nil {
		return false
	}
	if next := g.next(e.at); next.size > 0 && numberOf(next.at) < e.end() {
		return true
	}
	return slices.ContainsFunc(g.types, func(root reflect.Type) bool { return reaches(root, t) })
}

func (g *guard) coversBytes(data []byte) bool {
	return g.overlaps(extent{addressOf(&data[0]), uintptr(len(data))}, reflect.TypeFor[[]byte]())
}

// coversRoute reports whether an embedded pointer on the way from the struct at p leads
// into what g guards.
func (g *guard) coversRoute(p address, rt route) bool {
	for _, h := range rt.hops {
		if p = *at[address](offset(p, h.offset)); p == nil {
			return false
		}
		if g.overlaps(extent{p, h.target.Size()}, h.target) {
			return true
		}
	}
	return false
}

// covers reports whether a write to w could change what g guards.
func (g *guard) covers(w *wrapper) bool {
	if g == nil {
		return false
	}
	c := w.class
	switch w.sync(); {
	case w.shared && w.p != addressOf(&w.inline) && g.overlaps(extent{w.p, c.size}, c.Go):
		return true
	case w.attached() && w.home.parent.holding == nil && w.home.parent.pointedTo && g.covers(w.home.parent):
		return true
	case w.attached() && w.home.parent.class.Kind == KindStruct && g.coversRoute(w.home.parent.p, w.home.parent.class.fields[w.home.index].route):
		return true
	case c.isSlice:
		s := at[sliceHeader](w.p)
		return s.cap > 0 && g.overlaps(extent{s.data, uintptr(s.cap) * c.Elem.size}, c.Go)
	}
	return c.layout == layoutPointer && g.overlaps(extent{*at[address](w.p), 1}, c.Go)
}

const maxFinderVisits = 1 << 20

// finder is the surveyor that looks for guarded memory.
type finder struct {
	r      *vm.Realm
	guard  *guard
	seen   map[block]struct{}
	found  bool
	visits int
}

func (f *finder) enter(b block, size int64) bool {
	if _, seen := f.seen[b]; seen {
		return false
	}
	if b.at != nil {
		t := b.t
		if t.Kind() == reflect.Pointer {
			t = t.Elem()
		}
		f.seen[b], f.found = struct{}{}, f.guard.overlaps(b.extent(size), t)
	}
	return true
}

// opaque takes a func or a channel to give out what it was made from.
func (f *finder) opaque(v reflect.Value, visible bool) {
	f.found = f.found || visible && !planSurvey(v.Type()).handle
}

func (f *finder) stopped() bool {
	if f.visits++; f.visits%4096 == 0 && f.r.CheckTime() != nil || f.visits > maxFinderVisits {
		f.found = true // copying it instead counts steps, and fails if it must
	}
	return f.found
}

func (*finder) text(string)      {}
func (*finder) unfinished(block) {}

// holdsGuarded reports whether script could reach guarded memory through w's value.
func (w *wrapper) holdsGuarded() bool {
	if w.holding == nil || w.holding.guard == nil {
		return false
	}
	w.sync()
	f := &finder{r: w.class.b.r, guard: w.holding.guard, seen: map[block]struct{}{}}
	(&survey{surveyor: f, asScript: true}).value(w.surveyed())
	if !f.found { // or the count would depend on the order of maps
		f.r.RecordSteps(f.visits)
	}
	return f.found
}

var reachableTypes sync.Map // reflect.Type to map[reflect.Type]bool

// reaches reports whether script may find the memory of a t by way of a root.
func reaches(root, t reflect.Type) bool {
	known, ok := reachableTypes.Load(root)
	if !ok {
		found := map[reflect.Type]bool{}
		addReachable(found, root)
		known, _ = reachableTypes.LoadOrStore(root, found)
	}
	found := known.(map[reflect.Type]bool)
	return found[anyType.Go] || found[unnamed(t)]
}

// unnamed gives one type for those that can share their elements.
func unnamed(t reflect.Type) reflect.Type {
	switch t.Kind() {
	case reflect.Slice, reflect.Array:
		return reflect.SliceOf(t.Elem())
	case reflect.Map:
		return reflect.MapOf(t.Key(), t.Elem())
	case reflect.Chan:
		return reflect.ChanOf(reflect.BothDir, t.Elem())
	case reflect.Interface:
		return anyType.Go
	}
	return t
}

func addReachable(found map[reflect.Type]bool, t reflect.Type) {
	if t == errorType || t == contextType || found[unnamed(t)] {
		return
	}
	found[unnamed(t)] = true
	switch t.Kind() {
	case reflect.Map:
		addReachable(found, t.Key())
		fallthrough
	case reflect.Pointer, reflect.Slice, reflect.Array, reflect.Chan:
		addReachable(found, t.Elem())
	case reflect.Struct:
		for f := range t.Fields() {
			if f.IsExported() || f.Anonymous {
				addReachable(found, f.Type)
			}
		}
	case reflect.Func:
		for out := range t.Outs() {
			addReachable(found, out)
		}
		for in := range t.Ins() {
			if in.Kind() == reflect.Func {
				for given := range in.Ins() {
					addReachable(found, given)
				}
			}
		}
	}
}
