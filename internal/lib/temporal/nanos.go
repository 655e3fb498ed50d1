package temporal

import (
	"cmp"
	"encoding/binary"
	"math"
	"math/big"
	"math/bits"
)

// Nanos is a signed 128-bit integer: a length of time in nanoseconds, or the
// time since 1970. The longest duration takes 83 bits, so nothing here overflows.
type Nanos struct {
	hi int64
	lo uint64
}

// NanosOf returns n as Nanos.
func NanosOf(n int64) Nanos { return Nanos{n >> 63, uint64(n)} }

// nanosOfFloat converts a whole number of less than 127 bits.
func nanosOfFloat(f float64) Nanos {
	if math.Abs(f) < 1<<63 {
		return NanosOf(int64(f))
	}
	fraction, exponent := math.Frexp(f)
	return NanosOf(int64(fraction * (1 << 53))).shiftLeft(exponent - 53)
}

// NanosOfBig converts b, which must have less than 127 bits.
func NanosOfBig(b *big.Int) Nanos {
	var bytes [16]byte
	b.FillBytes(bytes[:])
	return Nanos{int64(binary.BigEndian.Uint64(bytes[:])), binary.BigEndian.Uint64(bytes[8:])}.Mul(int64(b.Sign()))
}

// Big returns n as a big.Int.
func (n Nanos) Big() *big.Int {
	if small, ok := n.Int64(); ok {
		return big.NewInt(small)
	}
	b := big.NewInt(n.hi)
	return b.Add(b.Lsh(b, 64), new(big.Int).SetUint64(n.lo))
}

// Int64 returns n, and whether it fits.
func (n Nanos) Int64() (int64, bool) { return int64(n.lo), n.hi == int64(n.lo)>>63 }

// Add returns n + m.
func (n Nanos) Add(m Nanos) Nanos {
	lo, carry := bits.Add64(n.lo, m.lo, 0)
	return Nanos{n.hi + m.hi + int64(carry), lo}
}

// Sub returns n - m.
func (n Nanos) Sub(m Nanos) Nanos {
	lo, borrow := bits.Sub64(n.lo, m.lo, 0)
	return Nanos{n.hi - m.hi - int64(borrow), lo}
}

// Mul returns n × factor.
func (n Nanos) Mul(factor int64) Nanos { return n.times(NanosOf(factor)) }

func (n Nanos) times(m Nanos) Nanos {
	hi, lo := bits.Mul64(n.lo, m.lo)
	return Nanos{int64(hi) + n.hi*int64(m.lo) + int64(n.lo)*m.hi, lo}
}

// Compare returns -1, 0 or 1 as n is less than, equal to or more than m.
func (n Nanos) Compare(m Nanos) int {
	if n.hi != m.hi {
		return cmp.Compare(n.hi, m.hi)
	}
	return cmp.Compare(n.lo, m.lo)
}

func (n Nanos) sign() int { return n.Compare(Nanos{}) }

func (n Nanos) abs() Nanos {
	if n.hi < 0 {
		return Nanos{}.Sub(n)
	}
	return n
}

func (n Nanos) shiftLeft(count int) Nanos {
	if count >= 64 {
		return Nanos{int64(n.lo << (count - 64)), 0}
	}
	return Nanos{n.hi<<count | int64(n.lo>>(64-count)), n.lo << count}
}

// top returns the highest 64 bits of n ≥ 0, and how many bits lie below them.
func (n Nanos) top() (high uint64, dropped int) {
	dropped = bits.Len64(uint64(n.hi))
	return uint64(n.hi)<<(64-dropped) | n.lo>>dropped, dropped
}

// quoRem divides by d > 0, truncating as Go does.
func (n Nanos) quoRem(d Nanos) (quotient, remainder Nanos) {
	a := n.abs()
	if d.hi == 0 {
		quotient.hi = int64(uint64(a.hi) / d.lo)
		quotient.lo, _ = bits.Div64(uint64(a.hi)%d.lo, a.lo, d.lo)
	} else {
		// Dividing by the divisor's top bits gives the quotient, or one more.
		high, dropped := d.top()
		estimate, _ := bits.Div64(uint64(a.hi), a.lo, high)
		quotient.lo = estimate >> dropped
		if a.Sub(quotient.times(d)).hi < 0 {
			quotient.lo--
		}
	}
	if n.hi < 0 {
		quotient = Nanos{}.Sub(quotient)
	}
	return quotient, n.Sub(quotient.times(d))
}

// truncDiv divides by d > 0, for a quotient that fits.
func (n Nanos) truncDiv(d int64) (quotient, remainder int64) {
	q, r := n.quoRem(NanosOf(d))
	return int64(q.lo), int64(r.lo)
}

// floorDiv is truncDiv with a remainder that is never negative.
func (n Nanos) floorDiv(d int64) (quotient, remainder int64) {
	quotient, remainder = n.truncDiv(d)
	if remainder < 0 {
		return quotient - 1, remainder + d
	}
	return quotient, remainder
}

// float returns the nearest float64.
func (n Nanos) float() float64 {
	if small, ok := n.Int64(); ok {
		return float64(small)
	}
	a := n.abs()
	high, dropped := a.top()
	if a.lo<<(64-dropped) != 0 {
		high |= 1 // so that what lies just above a tie rounds up
	}
	return math.Ldexp(float64(high), dropped) * float64(n.sign())
}

// ratio returns the float64 nearest to n ÷ d, where 0 < d < 2^86.
func (n Nanos) ratio(d Nanos) float64 {
	const step = 40
	quotient, remainder := n.abs().quoRem(d)
	scale := 0
	for remainder.sign() != 0 && quotient.hi == 0 {
		var more Nanos
		more, remainder = remainder.shiftLeft(step).quoRem(d)
		quotient, scale = quotient.shiftLeft(step).Add(more), scale+step
	}
	if remainder.sign() != 0 {
		quotient.lo |= 1
	}
	return math.Ldexp(quotient.float(), -scale) * float64(n.sign())
}
