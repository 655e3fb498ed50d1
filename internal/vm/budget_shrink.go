package vm

import "maps"

// DeleteKey is delete for a map that script can fill and empty. A Go map never
// shrinks, and a census counts only its entries, so this starts a new one once
// the deletions, which it counts in *deleted, far outnumber those.
func DeleteKey[K comparable, V any](m *map[K]V, key K, deleted *int) {
	delete(*m, key)
	if *deleted++; *deleted > 2*len(*m)+8 {
		*m, *deleted = fitted(*m), 0
	}
}

// fitted returns a copy of m without its spare room, which maps.Clone would keep.
func fitted[K comparable, V any](m map[K]V) map[K]V {
	fresh := make(map[K]V, len(m))
	maps.Copy(fresh, m)
	return fresh
}
