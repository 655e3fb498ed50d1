package fmath

import "math"

// expRange is a magnitude beyond which e**x is 0 or infinite.
const expRange = 750

// expTail is the series of e**r from r⁴ on.
var expTail = []float64{
	1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040, 1.0 / 40320, 1.0 / 362880, 1.0 / 3628800,
	1.0 / 39916800, 1.0 / 479001600, 1.0 / 6227020800, 1.0 / 87178291200, 1.0 / 1307674368000,
}

// expParts returns m and k such that e**x = (1+m)·2**k, for |x| ≤ expRange.
func expParts(x wide) (m wide, k int) {
	turns := math.RoundToEven(x.hi * math.Log2E)
	r := x.add(ln2.times(-turns))
	cubic := sixth.plus(r.hi * horner(r.hi, expTail))
	return r.add(r.mul(r).mul(cubic.mul(r).plus(0.5))), int(turns)
}

// Exp returns e**x.
func Exp(x float64) float64 {
	if math.IsNaN(x) || math.Abs(x) > expRange {
		return math.Exp(x)
	}
	m, k := expParts(wide{x, 0})
	return ldexp(m.plus(1), k)
}

const (
	// negligible is a magnitude below which x³ does not show beside x.
	negligible = 0x1p-28
	// oneSided is a magnitude above which e**-x does not show beside e**x.
	oneSided = 40
)

// Sinh returns the hyperbolic sine of x.
func Sinh(x float64) float64 {
	switch abs := math.Abs(x); {
	case abs < negligible || math.IsNaN(x):
		return x
	case abs > oneSided:
		return math.Copysign(halfExp(abs), x)
	default:
		m := expm1Wide(abs)
		return math.Copysign(m.add(m.div(m.plus(1))).hi/2, x)
	}
}

// Cosh returns the hyperbolic cosine of x.
func Cosh(x float64) float64 {
	switch abs := math.Abs(x); {
	case math.IsNaN(x):
		return x
	case abs > oneSided:
		return halfExp(abs)
	default:
		e := expm1Wide(abs).plus(1)
		return e.add(one.div(e)).hi / 2
	}
}

// Tanh returns the hyperbolic tangent of x.
func Tanh(x float64) float64 {
	switch abs := math.Abs(x); {
	case abs < negligible || math.IsNaN(x):
		return x
	case abs > oneSided:
		return math.Copysign(1, x)
	default:
		m := expm1Wide(2 * abs)
		return math.Copysign(m.div(m.plus(2)).hi, x)
	}
}

// halfExp returns e**x / 2, which is finite for a little longer than e**x.
func halfExp(x float64) float64 {
	m, k := expParts(wide{min(x, expRange), 0})
	return ldexp(m.plus(1), k-1)
}

func expm1Wide(x float64) wide {
	m, k := expParts(wide{x, 0})
	if k == 0 {
		return m
	}
	return m.plus(1).scale(math.Ldexp(1, k)).plus(-1)
}
