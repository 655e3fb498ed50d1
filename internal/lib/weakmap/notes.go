package weakmap

import (
	"maps"
	"runtime"
	"sync"
	"weak"
)

// Notes finds a *T by an address, with a note N, for as long as something else holds
// it. Unlike a Map, it drops the entries of collected values after a collection, also
// when it is no longer used. The zero Notes is empty.
type Notes[T, N any] struct {
	mu      sync.Mutex
	entries map[uintptr]noted[T, N]
	// added counts the Puts since the last sweep, and most the entries that the map has had.
	added, most int
	awaited     bool // a sweep is due, or running
}

type noted[T, N any] struct {
	value weak.Pointer[T]
	note  N
}

// Get returns the value for key and its note, or zeros.
func (m *Notes[T, N]) Get(key uintptr) (value *T, note N) {
	m.mu.Lock()
	found := m.entries[key]
	m.mu.Unlock()
	if value = found.value.Value(); value != nil {
		note = found.note
	}
	return value, note
}

// Put sets the value for key, and its note.
func (m *Notes[T, N]) Put(key uintptr, value *T, note N) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.entries == nil {
		m.entries = map[uintptr]noted[T, N]{}
	}
	m.entries[key] = noted[T, N]{weak.Make(value), note}
	m.added++
	m.most = max(m.most, len(m.entries))
	m.awaitCollection()
}

// awaitCollection has m swept after the next collection, if enough has been added to pay for that.
func (m *Notes[T, N]) awaitCollection() {
	if m.awaited || m.added < max(minSweep, len(m.entries)/4) {
		return
	}
	m.awaited = true
	// The garbage is a pointer, since tiny objects without one are collected in batches.
	runtime.AddCleanup(new(*byte), func(p weak.Pointer[Notes[T, N]]) {
		if m := p.Value(); m != nil {
			m.collected()
		}
	}, weak.Make(m))
}

func (m *Notes[T, N]) collected() {
	const mostInCleanup = 1 << 17 // more would hold up the process's other cleanups
	m.mu.Lock()
	long := len(m.entries) > mostInCleanup
	m.mu.Unlock()
	if long {
		go m.sweep()
	} else {
		m.sweep()
	}
}

func (m *Notes[T, N]) sweep() {
	m.mu.Lock()
	defer m.mu.Unlock()
	n, before := 0, len(m.entries)
	m.added = 0
	for key, e := range m.entries {
		if e.value.Value() == nil {
			delete(m.entries, key)
		}
		if n++; n%Stride == 0 { // so that a Get or a Put does not wait long
			m.mu.Unlock()
			runtime.Gosched()
			m.mu.Lock()
		}
		if n >= 2*before { // Puts may outrun it
			break
		}
	}
	if len(m.entries) < m.most/2 { // Go's maps do not shrink
		live := make(map[uintptr]noted[T, N], len(m.entries))
		maps.Copy(live, m.entries)
		m.entries, m.most = live, len(live)
	}
	m.awaited = false
	m.awaitCollection()
}
