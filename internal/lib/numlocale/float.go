package numlocale

import (
	"math"
	"unsafe"
)

// FloatDigits is the room that PrepareFloat can use.
const FloatDigits = 16

// PrepareFloat is Prepare of FromFloat. Where a float's own arithmetic cannot err, it
// rounds by that, and saves finding the shortest digits. The result's digits may lie in
// room, and then last until that is used again.
func (f *Format) PrepareFloat(x float64, room []byte) (n Rounded) {
	size := math.Abs(x)
	if len(room) < FloatDigits || f.Style == "percent" || f.Increment != 1 || f.Mode[0] != 'h' || !(size < 1e15) || f.hasExponent() {
		return f.Prepare(FromFloat(x))
	}
	kept, limit := f.MaxFraction, 1e12
	if n.Fraction = f.MinFraction; f.MaxSignificant > 0 || f.Abbreviations != nil {
		whole := 1
		for size >= math.Pow10(whole) {
			whole++
		}
		n.Exponent = f.exponentOf(whole - 1)
		whole -= n.Exponent
		if f.MaxSignificant > 0 && (!f.ByFraction || (kept > f.MaxSignificant-whole) != (f.Priority == "morePrecision")) {
			kept, n.Fraction = f.MaxSignificant-whole, f.MinSignificant-whole
		}
		// Rounding up to another magnitude, or having none, changes all of that.
		if limit = min(limit, math.Pow10(whole+kept)); size < 1 {
			limit = 0
		}
	}
	scaled := size * math.Pow10(kept-n.Exponent)
	rounded := math.Floor(scaled + 0.5)
	if rounded >= limit || math.Abs(scaled-rounded) >= 0.499 {
		return f.Prepare(FromFloat(x))
	}
	start, end := FloatDigits, FloatDigits
	for rest := uint64(rounded); rest > 0; rest /= 10 {
		start--
		if room[start] = '0' + byte(rest%10); rest%10 == 0 && end == start+1 {
			end--
		}
	}
	if n.Negative = math.Signbit(x); start < end {
		// A copy would be one of the two allocations of writing a number.
		n.Digits, n.Point = unsafe.String(&room[start], end-start), FloatDigits-start-kept
	}
	f.settleFraction(&n)
	return n
}
