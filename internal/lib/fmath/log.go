package fmath

import "math"

// atanhTail is the series of atanh s from s⁷ on, in s².
var atanhTail = []float64{
	1.0 / 7, 1.0 / 9, 1.0 / 11, 1.0 / 13, 1.0 / 15, 1.0 / 17, 1.0 / 19, 1.0 / 21, 1.0 / 23, 1.0 / 25, 1.0 / 27,
}

// logWide returns the logarithm of a positive, finite x to about 70 bits.
func logWide(x float64) wide {
	m, exp := nearOne(x)
	s := wide{m - 1, 0}.div(sum(m, 1)) // log m = 2 atanh s
	s2 := s.mul(s)
	series := third.add(s2.mul(fifth.plus(s2.hi * horner(s2.hi, atanhTail))))
	return ln2.times(float64(exp)).add(s.add(s.mul(s2).mul(series)).scale(2))
}

// Log returns the natural logarithm of x.
func Log(x float64) float64 { return scaledLog(x, one) }

// Log2 returns the binary logarithm of x.
func Log2(x float64) float64 { return scaledLog(x, log2E) }

// Log10 returns the decimal logarithm of x.
func Log10(x float64) float64 { return scaledLog(x, log10E) }

func scaledLog(x float64, factor wide) float64 {
	if x <= 0 || !isFinite(x) {
		return math.Log(x)
	}
	return logWide(x).mul(factor).hi
}
