//go:build !(gc && !go1.27 && !pithportable)

package vm

import "unsafe"

// link is a plain store, for a collector that run_link.go is not known to suit.
func link[T any](p **T, to *T) { *p = to }

// put is a plain store too.
func (*Realm) put(register *Value, v Value) { *register = v }

var noCycle unsafe.Pointer

func (*Realm) markRegisters() {}

func copyRegisters(to, registers []Value) { copy(to, registers) }
