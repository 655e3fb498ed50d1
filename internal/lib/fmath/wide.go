// Package fmath has the elementary functions, to within about 0.51 of a unit in
// the last place.
//
// Package math is often a few units off in the last place, and scripts notice:
// there 10**308 is not 1e308, and log10(1000) is not 3. Here the leading terms
// of each series are summed in twice the precision, and rounded once.
package fmath

import "math"

// wide is the unevaluated sum of two floats, where hi is the sum rounded.
type wide struct{ hi, lo float64 }

// sum returns a+b exactly.
func sum(a, b float64) wide {
	s := a + b
	bPart := s - a
	return wide{s, (a - (s - bPart)) + (b - bPart)}
}

// orderedSum is sum for |a| ≥ |b|.
func orderedSum(a, b float64) wide {
	s := a + b
	return wide{s, b - (s - a)}
}

// product returns a*b exactly.
func product(a, b float64) wide {
	p := float64(a * b) // the conversion forbids fusing this with a later sum
	return wide{p, math.FMA(a, b, -p)}
}

func (a wide) neg() wide { return wide{-a.hi, -a.lo} }

// scale multiplies by a power of two.
func (a wide) scale(by float64) wide { return wide{a.hi * by, a.lo * by} }

func (a wide) add(b wide) wide {
	s := sum(a.hi, b.hi)
	return orderedSum(s.hi, s.lo+(a.lo+b.lo))
}

func (a wide) plus(b float64) wide {
	s := sum(a.hi, b)
	return orderedSum(s.hi, s.lo+a.lo)
}

func (a wide) mul(b wide) wide {
	p := product(a.hi, b.hi)
	return orderedSum(p.hi, p.lo+(a.hi*b.lo+a.lo*b.hi))
}

func (a wide) times(b float64) wide {
	p := product(a.hi, b)
	return orderedSum(p.hi, p.lo+a.lo*b)
}

func (a wide) div(b wide) wide {
	q := a.hi / b.hi
	return orderedSum(q, (math.FMA(-q, b.hi, a.hi)+(a.lo-q*b.lo))/b.hi)
}

func (a wide) sqrt() wide {
	root := math.Sqrt(a.hi)
	if root == 0 {
		return wide{}
	}
	return orderedSum(root, (math.FMA(-root, root, a.hi)+a.lo)/(2*root))
}

// horner evaluates the polynomial whose coefficients run from the constant term up.
func horner(x float64, coefficients []float64) float64 {
	total := 0.0
	for i := len(coefficients) - 1; i >= 0; i-- {
		total = math.FMA(total, x, coefficients[i])
	}
	return total
}

// The low words are exact constant expressions.
var (
	one    = wide{1, 0}
	third  = wide{0x1.5555555555555p-2, 1.0/3 - 0x1.5555555555555p-2}
	fifth  = wide{0x1.999999999999ap-3, 1.0/5 - 0x1.999999999999ap-3}
	sixth  = wide{0x1.5555555555555p-3, 1.0/6 - 0x1.5555555555555p-3}
	ln2    = wide{0x1.62e42fefa39efp-1, math.Ln2 - 0x1.62e42fefa39efp-1}
	log2E  = wide{0x1.71547652b82fep0, math.Log2E - 0x1.71547652b82fep0}
	log10E = wide{0x1.bcb7b1526e50ep-2, math.Log10E - 0x1.bcb7b1526e50ep-2}
)
