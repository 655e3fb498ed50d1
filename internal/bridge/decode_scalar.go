package bridge

import (
	"reflect"

	"github.com/pith/pith/internal/vm"
)

// This file spares the commonest fields the way through decode, which takes 15 to 20%
// longer for a flat struct.

// scalarKind returns Field.scalar.
func (f *Field) scalarKind() reflect.Kind {
	t := f.Type
	if t.plain == reflect.String || f.route.hops != nil || f.shadows != nil || f.ReadOnly || t.unmarshalsJSON {
		return reflect.Invalid
	}
	return t.plain
}

// storeScalar stores v in f of the struct at p, if that needs no check.
func (f *Field) storeScalar(p address, v vm.Value) bool {
	switch p = offset(p, f.route.offset); {
	case f.scalar == reflect.Int && v.IsInt32():
		*at[int](p) = int(v.Int32())
	case f.scalar == reflect.Float64 && v.IsNumber():
		*at[float64](p) = v.Float()
	case f.scalar == reflect.Bool && v.IsBool():
		*at[bool](p) = v == vm.True
	default:
		return false
	}
	return true
}
