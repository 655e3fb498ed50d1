package vm

import (
	"unicode/utf16"
	"unicode/utf8"
)

// CopyText returns a string with a copy of the UTF-8 text b. Up to 32 units take one allocation.
func (r *Realm) CopyText(b []byte) *String {
	var buffer [32]uint16
	units := buffer[:0]
	for i := 0; i < len(b); {
		if b[i] < utf8.RuneSelf {
			units, i = append(units, uint16(b[i])), i+1
			continue
		}
		c, size := utf8.DecodeRune(b[i:])
		units, i = utf16.AppendRune(units, c), i+size
	}
	if len(units) == len(b) && isASCII(units) {
		return r.CopyASCII(b)
	}
	r.RecordAlloc(stringSize + 2*len(units))
	var s *String
	var own []uint16
	switch n := len(units); {
	case n <= 16:
		x := new(struct {
			String
			units [16]uint16
		})
		s, own = &x.String, x.units[:n]
	case n <= 32:
		x := new(struct {
			String
			units [32]uint16
		})
		s, own = &x.String, x.units[:n]
	default:
		s, own = new(String), make([]uint16, n)
	}
	copy(own, units)
	s.setUnits(own)
	return s
}
