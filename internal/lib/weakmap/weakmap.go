// Package weakmap has a map that does not keep its values alive.
package weakmap

import "weak"

// Map finds a *V for as long as something else holds it. The zero Map is empty.
type Map[K comparable, V any] struct {
	// Stop, if set, can cut a long sweep short, to be done again later.
	Stop func() bool

	entries map[K]weak.Pointer[V]
	// sweepAt is the size at which to drop the entries of collected values.
	sweepAt int
}

const minSweep = 256

// Stride is how many entries a sweep goes through between two calls of Stop.
const Stride = 2048

// Get returns the value for key, or nil.
func (m *Map[K, V]) Get(key K) *V { return m.entries[key].Value() }

// Put sets the value for key.
func (m *Map[K, V]) Put(key K, value *V) {
	if len(m.entries) >= m.sweepAt {
		m.sweep()
	}
	m.entries[key] = weak.Make(value)
}

// sweep makes a new map, since Go's do not shrink.
func (m *Map[K, V]) sweep() {
	live, n := map[K]weak.Pointer[V]{}, 0
	for key, value := range m.entries {
		if n++; n%Stride == 0 && m.Stop != nil && m.Stop() {
			return
		}
		if value.Value() != nil {
			live[key] = value
		}
	}
	m.entries, m.sweepAt = live, max(2*len(live), minSweep)
}
