//go:build !(gc && !go1.27 && !pithportable)

package vm

import (
	"reflect"
	"unsafe"
)

// clone returns a copy of a's template, for a collector that snapshot_clone.go is not known to suit.
func (a *allocation) clone() unsafe.Pointer {
	s := reflect.MakeSlice(reflect.SliceOf(a.element), a.n, a.n)
	reflect.Copy(s, reflect.SliceAt(a.element, a.template, a.n))
	return s.UnsafePointer()
}

// storeFresh is a plain store.
func storeFresh(at, to unsafe.Pointer) { *(*unsafe.Pointer)(at) = to }
