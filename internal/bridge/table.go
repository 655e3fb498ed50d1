package bridge

import (
	"weak"

	"github.com/pith/pith/internal/lib/weakmap"
	"github.com/pith/pith/internal/vm"
)

// table finds wrappers again without keeping many of them alive.
type table[K comparable] struct {
	entries map[K]reference
	// parked has the entries whose wrappers the last census did not reach. No key is in both.
	parked weak.Pointer[parking]
	// sweepAt is the size at which to drop the entries of collected wrappers.
	sweepAt int
}

// parking holds entries that nothing counts. Most are of garbage, but Go code may
// hold any of their wrappers. Only those keep it alive, so it is collected with them,
// where an entry of the table would stay until script next used that.
type parking struct {
	entries any // a map[K]reference
}

type reference struct {
	strong *wrapper
	weak   weak.Pointer[wrapper]
}

func (ref reference) wrapper() *wrapper {
	if ref.strong != nil {
		return ref.strong
	}
	return ref.weak.Value()
}

func (ref reference) weakened() reference {
	if ref.strong != nil {
		return reference{weak: weak.Make(ref.strong)}
	}
	return ref
}

// referenceSize is about what a table spends on a wrapper.
const referenceSize = 64

// minSweep is the size below which a table is not worth sweeping.
const minSweep = 256

func (t *table[K]) hasParked() bool { return t.parked != weak.Pointer[parking]{} }

func (t *table[K]) parkedEntries() map[K]reference {
	if p := t.parked.Value(); p != nil {
		return p.entries.(map[K]reference)
	}
	return nil
}

// unparkKey moves key's entry back, if it is parked.
func (t *table[K]) unparkKey(key K) {
	parked := t.parkedEntries()
	if len(parked) == 0 {
		t.parked = weak.Pointer[parking]{}
	}
	if ref, ok := parked[key]; ok {
		delete(parked, key)
		t.restore(key, ref)
	}
}

// unpark makes t.entries complete.
func (t *table[K]) unpark() {
	for key, ref := range t.parkedEntries() {
		t.restore(key, ref)
	}
	t.parked = weak.Pointer[parking]{}
}

func (t *table[K]) restore(key K, ref reference) {
	if w := ref.wrapper(); w != nil {
		t.entries[key], w.parking = ref, nil
	}
}

// all yields every entry, and changes nothing.
func (t *table[K]) all(yield func(K, reference) bool) {
	for _, entries := range [...]map[K]reference{t.entries, t.parkedEntries()} {
		for key, ref := range entries {
			if !yield(key, ref) {
				return
			}
		}
	}
}

func (t *table[K]) get(key K) *wrapper {
	if t.hasParked() {
		t.unparkKey(key)
	}
	return t.entries[key].wrapper()
}

// put holds w strongly if there are fewer than strong entries: a weak pointer
// costs more to make than a wrapper.
func (t *table[K]) put(key K, w *wrapper, strong int) {
	if t.hasParked() {
		t.unparkKey(key)
	}
	if t.entries == nil {
		t.entries = map[K]reference{}
	} else if len(t.entries) >= max(t.sweepAt, minSweep) {
		t.sweep(w.class.b)
	}
	if len(t.entries) < strong {
		t.entries[key] = reference{strong: w}
	} else {
		t.entries[key] = reference{weak: weak.Make(w)}
	}
}

func (t *table[K]) remove(key K) {
	if t.hasParked() {
		t.unparkKey(key)
	}
	delete(t.entries, key)
}

// sweep drops what has been collected, and lets the rest be. It makes a new map,
// since Go's do not shrink. It changes nothing if the entry is overdue.
func (t *table[K]) sweep(b *Bridge) {
	live, n := map[K]reference{}, 0
	for key, ref := range t.entries {
		if n++; n%weakmap.Stride == 0 && b.isOverdue() {
			return
		}
		if ref.wrapper() != nil {
			live[key] = ref.weakened()
		}
	}
	t.entries, t.sweepAt = live, 2*len(live)
}

// trace has t parked at the end of the census.
func (t *table[K]) trace(b *Bridge, c *vm.Census) {
	if len(t.entries) > 0 || t.hasParked() {
		tally := b.tallyOf(c)
		tally.tables = append(tally.tables, t)
	}
}

// park is a sweep that keeps in t.entries only what c has reached, and so has counted.
// It changes nothing if c is given up.
func (t *table[K]) park(c *vm.Census) {
	reached, rest, n := map[K]reference{}, map[K]reference{}, 0
	old := t.parked.Value()
	for key, ref := range t.all {
		if n++; n%weakmap.Stride == 0 && c.Stopped() {
			return
		}
		switch w := ref.wrapper(); {
		case w == nil:
		case w.class.Kind == KindInstance || c.Reached(w.self): // an instance has an entry for each ancestor
			reached[key] = ref.weakened()
		default:
			rest[key] = ref.weakened()
		}
	}
	if len(reached) > 0 {
		c.Add(int(mapSize(1, 32)))
	}
	for _, ref := range reached {
		if w := ref.wrapper(); old != nil && w != nil {
			w.parking = nil
		}
	}
	*t = table[K]{entries: reached, sweepAt: 2 * len(reached)}
	if len(rest) == 0 {
		return
	}
	p := &parking{rest}
	for _, ref := range rest {
		if w := ref.wrapper(); w != nil {
			w.parking = p
		}
	}
	t.parked = weak.Make(p)
}
