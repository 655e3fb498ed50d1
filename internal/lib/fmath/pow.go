package fmath

import "math"

// Pow returns x**y, with the special cases of math.Pow.
func Pow(x, y float64) float64 {
	switch {
	case y == 2:
		return x * x
	case x == 0 || y == 0.5 || !isFinite(x) || !isFinite(y):
		return math.Pow(x, y)
	case x > 0:
		return positivePow(x, y)
	case y != math.Trunc(y):
		return math.NaN()
	case y/2 != math.Trunc(y/2):
		return -positivePow(-x, y)
	}
	return positivePow(-x, y)
}

func positivePow(x, y float64) float64 {
	if math.Abs(y) <= 1100 && y == math.Trunc(y) {
		return integerPow(x, int(y))
	}
	log := logWide(x)
	if rough := log.hi * y; math.Abs(rough) > expRange {
		return math.Exp(rough)
	}
	m, k := expParts(log.times(y))
	return ldexp(m.plus(1), k)
}

// integerPow is exact where the result has up to 106 bits, so that a tie such
// as 10**23 rounds as the literal does.
func integerPow(x float64, n int) float64 {
	m, exp := nearOne(x)
	result, square := one, wide{m, 0}
	for rest := max(n, -n); rest > 0; rest >>= 1 {
		if rest&1 != 0 {
			result = result.mul(square)
		}
		square = square.mul(square)
	}
	if n < 0 {
		result = one.div(result)
	}
	return ldexp(result, exp*n)
}

// nearOne splits a positive x into m·2**exp, with m between √½ and √2.
func nearOne(x float64) (m float64, exp int) {
	m, exp = math.Frexp(x)
	if m < math.Sqrt2/2 {
		return m * 2, exp - 1
	}
	return m, exp
}

// ldexp returns a·2**exp for a positive a, rounded once even where that is subnormal.
func ldexp(a wide, exp int) float64 {
	f := math.Ldexp(a.hi, exp)
	if f >= 0x1p-1022 {
		return f
	}
	units := math.Ldexp(a.hi, exp+1074)
	if units-math.Floor(units) == 0.5 && a.lo != 0 {
		return (units + math.Copysign(0.5, a.lo)) * 0x1p-1074
	}
	return f
}

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
