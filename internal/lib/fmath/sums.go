package fmath

import (
	"math"
	"math/big"
)

// Hypot returns the square root of the sum of squares. An infinity wins over NaN.
func Hypot(xs []float64) float64 {
	largest := 0.0
	for _, x := range xs {
		if math.IsInf(x, 0) {
			return math.Inf(1)
		}
		largest = max(largest, math.Abs(x))
	}
	if largest == 0 || math.IsNaN(largest) {
		return largest
	}
	_, exp := math.Frexp(largest)
	var squares wide
	for _, x := range xs {
		x = math.Ldexp(x, -exp)
		squares = squares.add(product(x, x))
	}
	return ldexp(squares.sqrt(), exp)
}

// sumBits spans every float64 exponent, and the carries of 2⁶⁴ additions.
const sumBits = 1074 + 1024 + 64

// A Sum adds floats without rounding. The zero Sum is empty, and worth -0.
type Sum struct {
	total, spare *big.Float // two, because big.Float allocates to add in place
	term         big.Float
	nonFinite    float64
}

// Add adds x to the sum.
func (s *Sum) Add(x float64) {
	switch {
	case !isFinite(x):
		s.nonFinite += x
	case s.total == nil:
		s.total, s.spare = big.NewFloat(x).SetPrec(sumBits), new(big.Float).SetPrec(sumBits)
	default:
		s.total, s.spare = s.spare.Add(s.total, s.term.SetFloat64(x)), s.total
	}
}

// Float returns the float nearest to the sum.
func (s *Sum) Float() float64 {
	switch {
	case s.nonFinite != 0:
		return s.nonFinite
	case s.total == nil:
		return math.Copysign(0, -1)
	}
	f, _ := s.total.Float64()
	return f
}
