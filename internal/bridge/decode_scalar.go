package bridge

import (
	"reflect"

	"github.com/pith/pith/internal/vm"
)

// fillScalar is fillField for the commonest fields, and reports whether f and v are
// such. Going through fillField and decode took half as long again for a flat struct.
func (d *decoder) fillScalar(f *Field, p address, v vm.Value) bool {
	t := f.Type
	if f.route.hops != nil || f.shadows != nil || f.ReadOnly || t.adapter != nil || t.unmarshalsJSON || t.unmarshalsText || t.spelling != spellNatural {
		return false
	}
	p = offset(p, f.route.offset)
	switch {
	case t.plain == reflect.Int && v.IsInt32():
		*at[int](p) = int(v.Int32())
	case t.plain == reflect.Float64 && v.IsNumber():
		*at[float64](p) = v.Float()
	case t.plain == reflect.Bool && v.IsBool():
		*at[bool](p) = v == vm.True
	default:
		return false
	}
	return true
}
