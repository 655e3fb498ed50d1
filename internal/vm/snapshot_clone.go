//go:build gc && !go1.27 && !pithportable

package vm

import "unsafe"

// This file fills a working set without write barriers. It suits the same collectors as run_link.go.

// The runtime keeps this function for packages that link to it: go.dev/issue/67401.
//
//go:linkname newArray reflect.unsafe_NewArray
func newArray(element unsafe.Pointer, n int) unsafe.Pointer

// clone returns a copy of a's template. The caller keeps the template, as storeFresh says.
func (a *allocation) clone() unsafe.Pointer {
	p := newArray(pointerIn(a.element), a.n)
	copy(bytesAt(p, a.size), bytesAt(a.template, a.size))
	return p
}

// storeFresh stores a pointer, without a write barrier, in memory that only the caller can reach.
// Once done, the caller must put in the heap, by an ordinary store, something that leads to all
// that it has stored. A collection that is in progress then marks those, and a later one sees them in place.
func storeFresh(at, to unsafe.Pointer) { *(*uintptr)(at) = uintptr(to) }
