package numtext

import (
	"math"

	"github.com/pith/pith/internal/lib/fmath"
)

// Pow is Number::exponentiate. Unlike IEEE 754's pow it gives NaN for ±1 to a
// power that is not finite.
func Pow(x, y float64) float64 {
	if math.Abs(x) == 1 && (math.IsNaN(y) || math.IsInf(y, 0)) {
		return math.NaN()
	}
	return fmath.Pow(x, y)
}

const (
	float16Sign     = 0x8000
	float16Infinity = 0x7C00
	float16NaN      = 0x7E00
	float16Mantissa = 0x03FF
)

// Float16Bits rounds f to the nearest IEEE 754 binary16 value, ties to even.
func Float16Bits(f float64) uint16 {
	sign := uint16(math.Float64bits(f)>>48) & float16Sign
	abs := math.Abs(f)
	switch {
	case math.IsNaN(f):
		return float16NaN
	case abs >= 65520:
		return sign | float16Infinity
	case abs < 0x1p-14:
		return sign | uint16(math.RoundToEven(abs*0x1p24))
	}
	// The leading bit, and any carry from rounding, add to the exponent field.
	frac, exp := math.Frexp(abs)
	return sign | (uint16(exp+13)<<10 + uint16(math.RoundToEven(frac*0x1p11)))
}

// Float16From returns the value of an IEEE 754 binary16 bit pattern.
func Float16From(bits uint16) float64 {
	var abs float64
	switch magnitude := bits &^ float16Sign; {
	case magnitude > float16Infinity:
		return math.NaN()
	case magnitude == float16Infinity:
		abs = math.Inf(1)
	case magnitude <= float16Mantissa:
		abs = float64(magnitude) * 0x1p-24
	default:
		abs = math.Float64frombits(uint64(magnitude)<<42 + (1023-15)<<52)
	}
	if bits&float16Sign != 0 {
		return -abs
	}
	return abs
}
