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
