package fmath

import (
	"math"
	"math/big"
	"sync"
)

// Sin returns the sine of x radians.
func Sin(x float64) float64 {
	if math.Abs(x) < negligible || !isFinite(x) {
		return math.Sin(x)
	}
	return sinWide(reduce(x)).hi
}

// Cos returns the cosine of x radians.
func Cos(x float64) float64 {
	if !isFinite(x) {
		return math.NaN()
	}
	r, quarters := reduce(x)
	return sinWide(r, quarters+1).hi
}

// Tan returns the tangent of x radians.
func Tan(x float64) float64 {
	if math.Abs(x) < negligible || !isFinite(x) {
		return math.Tan(x)
	}
	r, quarters := reduce(x)
	return sinWide(r, quarters).div(sinWide(r, quarters+1)).hi
}

// Asin returns the arcsine of x.
func Asin(x float64) float64 {
	if math.Abs(x) < negligible {
		return x
	}
	return angle(wide{x, 0}, otherLeg(x))
}

// Acos returns the arccosine of x.
func Acos(x float64) float64 { return angle(otherLeg(x), wide{x, 0}) }

// Atan returns the arctangent of x.
func Atan(x float64) float64 { return Atan2(x, 1) }

// Atan2 returns the angle of the point (x, y), with the special cases of math.Atan2.
func Atan2(y, x float64) float64 {
	if slope := math.Abs(y / x); slope > 0x1p-100 && slope < 0x1p100 {
		x, exp := math.Frexp(x)
		return angle(wide{math.Ldexp(y, -exp), 0}, wide{x, 0})
	}
	// math.Atan2 loses the sign when y/x underflows.
	return math.Copysign(math.Atan2(y, x), y)
}

// otherLeg returns √(1-x²).
func otherLeg(x float64) wide { return sum(1, -x).mul(sum(1, x)).sqrt() }

// angle turns (x, y) back by math.Atan2's estimate, and adds what is left over.
func angle(y, x wide) float64 {
	estimate := math.Atan2(y.hi, x.hi)
	if math.IsNaN(estimate) {
		return estimate
	}
	r, quarters := reduce(estimate)
	sin, cos := sinWide(r, quarters), sinWide(r, quarters+1)
	return estimate + y.mul(cos).add(x.mul(sin).neg()).hi/(x.hi*cos.hi+y.hi*sin.hi)
}

// The series of sin r from r⁵ on and of cos r from r⁶ on, in r².
var (
	sinTail = []float64{
		1.0 / 120, -1.0 / 5040, 1.0 / 362880, -1.0 / 39916800, 1.0 / 6227020800,
		-1.0 / 1307674368000, 1.0 / 355687428096000, -1.0 / 121645100408832000,
	}
	cosTail = []float64{
		-1.0 / 720, 1.0 / 40320, -1.0 / 3628800, 1.0 / 479001600, -1.0 / 87178291200,
		1.0 / 20922789888000, -1.0 / 6402373705728000,
	}
)

// sinWide returns sin(r + quarters·π/2) for |r| up to about π/4.
func sinWide(r wide, quarters int) wide {
	if quarters&2 != 0 {
		return sinWide(r, quarters&1).neg()
	}
	r2 := r.mul(r)
	if quarters&1 == 0 {
		return r.add(r.mul(r2).mul(sixth.neg().plus(r2.hi * horner(r2.hi, sinTail))))
	}
	quartic := sixth.scale(0.25).plus(r2.hi * horner(r2.hi, cosTail))
	return r2.mul(r2.mul(quartic).plus(-0.5)).plus(1)
}

// π/2 in three words.
const (
	halfPiHigh   = 0x1.921fb54442d18p0
	halfPiMiddle = 0x1.1a62633145c07p-54
	halfPiLow    = math.Pi/2 - halfPiHigh - halfPiMiddle
)

// reduce splits a finite x into r + quarters·π/2, modulo a full turn.
func reduce(x float64) (r wide, quarters int) {
	switch abs := math.Abs(x); {
	case abs <= math.Pi/4:
		return wide{x, 0}, 0
	case abs > 1<<30:
		return reduceHuge(x)
	}
	k := math.RoundToEven(x * (2 / math.Pi))
	high := product(-k, halfPiHigh)
	return sum(x+high.hi, high.lo).add(product(-k, halfPiMiddle)).plus(-k * halfPiLow), int(k)
}

// turnBits leaves ample fraction bits in the count of quarter turns of the largest float.
const turnBits = 1280

func reduceHuge(x float64) (r wide, quarters int) {
	turns := new(big.Float).Mul(quartersPerRadian(), big.NewFloat(x))
	nearest, _ := new(big.Float).Add(turns, big.NewFloat(math.Copysign(0.5, x))).Int(nil)
	turns.Sub(turns, new(big.Float).SetInt(nearest))
	r.hi, _ = turns.Float64()
	r.lo, _ = turns.Sub(turns, big.NewFloat(r.hi)).Float64()
	return r.mul(wide{halfPiHigh, halfPiMiddle}), int(nearest.And(nearest, big.NewInt(3)).Int64())
}

// quartersPerRadian is 2/π, from Machin's π/4 = 4 acot 5 - acot 239.
var quartersPerRadian = sync.OnceValue(func() *big.Float {
	quarterPi := new(big.Int).Lsh(scaledAcot(5), 2)
	quarterPi.Sub(quarterPi, scaledAcot(239))
	half := new(big.Float).SetMantExp(big.NewFloat(0.5), turnBits)
	return new(big.Float).Quo(half, new(big.Float).SetInt(quarterPi))
})

// scaledAcot returns acot(n)·2**turnBits.
func scaledAcot(n int64) *big.Int {
	total, power := new(big.Int), new(big.Int).Lsh(big.NewInt(1), turnBits)
	power.Quo(power, big.NewInt(n))
	for odd := int64(1); power.Sign() != 0; odd += 2 {
		total.Add(total, new(big.Int).Quo(power, big.NewInt(odd)))
		power.Quo(power, big.NewInt(-n*n))
	}
	return total
}
