//go:build gc && !go1.27 && !pithportable

package vm

import "unsafe"

// link is *p = to without a write barrier, which during a collection costs more
// than the rest of a call. The collector still sees the pointer. It is only for
// the links of frames, whose old and new targets are kept alive by ordinary
// pointers as well: frames by their list, registers by their chunk, and code and
// instructions by the function in register 0.
//
// That suits a collector which moves nothing, has no generations, and needs its
// barrier only to find what is alive. Raise the build tag for a release of which
// that is still true, and with which .ci/run unsafe passes.
func link[T any](p **T, to *T) { *(*uintptr)(unsafe.Pointer(p)) = uintptr(unsafe.Pointer(to)) }
