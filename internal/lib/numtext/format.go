// Package numtext converts between numbers and text as ECMAScript does, and
// holds the operations on numbers that need no runtime.
package numtext

import (
	"bytes"
	"math"
	"math/bits"
	"strconv"
)

// exactIntegers bounds the range in which every integer is a float64.
const exactIntegers = 1 << 53

// Format is Number::toString in radix 10: the shortest text that reads back as f.
func Format(f float64) string {
	if i := int64(f); float64(i) == f && math.Abs(f) <= exactIntegers {
		return strconv.FormatInt(i, 10)
	}
	var buf [32]byte
	return string(Append(buf[:0], f))
}

// Append appends Format(f) to dst.
func Append(dst []byte, f float64) []byte {
	abs := math.Abs(f)
	switch i := int64(f); {
	case float64(i) == f && abs <= exactIntegers:
		return strconv.AppendInt(dst, i, 10)
	case abs >= 1e-6 && abs < 1e21:
		return strconv.AppendFloat(dst, f, 'f', -1, 64)
	case math.IsNaN(f):
		return append(dst, "NaN"...)
	case math.IsInf(f, 0):
		return append(appendSign(dst, f), "Infinity"...)
	}
	var buf [32]byte
	digits, exp := scientific(buf[:0], abs, -1)
	return appendExponential(appendSign(dst, f), digits, exp)
}

// Fixed is Number.prototype.toFixed with that many digits after the point.
func Fixed(f float64, fractionDigits int) string {
	abs := math.Abs(f)
	if abs >= 1e21 || math.IsNaN(f) {
		return Format(f)
	}
	var buf [64]byte
	dst := appendSign(buf[:0], f)
	if !mayBeTie(abs, fractionDigits) {
		return string(strconv.AppendFloat(dst, abs, 'f', fractionDigits, 64))
	}
	exact := strconv.AppendFloat(nil, abs, 'f', fractionDigits+1, 64)
	kept := bytes.TrimSuffix(exact[:len(exact)-1], []byte("."))
	if increment(kept) {
		dst = append(dst, '1')
	}
	return string(append(dst, kept...))
}

// Exponential is Number.prototype.toExponential. A negative fractionDigits
// asks for as many as it takes to identify f.
func Exponential(f float64, fractionDigits int) string {
	if math.IsNaN(f) || math.IsInf(f, 0) {
		return Format(f)
	}
	digits, exp := roundedDigits(math.Abs(f), max(fractionDigits, -1))
	return string(appendExponential(appendSign(nil, f), digits, exp))
}

// Precision is Number.prototype.toPrecision with one or more significant digits.
func Precision(f float64, precision int) string {
	if math.IsNaN(f) || math.IsInf(f, 0) {
		return Format(f)
	}
	digits, exp := roundedDigits(math.Abs(f), precision-1)
	dst := appendSign(make([]byte, 0, precision+8), f)
	switch {
	case exp < -6 || exp >= precision:
		dst = appendExponential(dst, digits, exp)
	case exp < 0:
		dst = append(append(dst, "0.00000"[:1-exp]...), digits...)
	default:
		dst = appendWithPoint(dst, digits, exp+1)
	}
	return string(dst)
}

// scientific returns the digits of abs, rounded to the given count after the
// first (ties to even), and the first digit's power of ten.
func scientific(buf []byte, abs float64, fractionDigits int) (digits []byte, exp int) {
	text := strconv.AppendFloat(buf, abs, 'e', fractionDigits, 64)
	e := bytes.LastIndexByte(text, 'e')
	for _, c := range text[e+2:] {
		exp = exp*10 + int(c-'0')
	}
	if text[e+1] == '-' {
		exp = -exp
	}
	if e == 1 {
		return text[:1], exp
	}
	text[1] = text[0]
	return text[1:e], exp
}

// roundedDigits is scientific with ties going away from zero.
func roundedDigits(abs float64, fractionDigits int) (digits []byte, exp int) {
	digits, exp = scientific(nil, abs, fractionDigits)
	if fractionDigits < 0 || !mayBeTie(abs, fractionDigits-exp) {
		return digits, exp
	}
	exact, exp := scientific(nil, abs, max(fractionDigits+1, exp))
	digits = exact[:fractionDigits+1]
	if exact[len(digits)] >= '5' && increment(digits) {
		digits[0] = '1'
		exp++
	}
	return digits, exp
}

// mayBeTie reports whether abs can lie halfway between two multiples of
// 10**-places. That needs its lowest set bit to be worth 2**-(places+1), which
// is also enough when places is not negative.
func mayBeTie(abs float64, places int) bool {
	frac, exp := math.Frexp(abs)
	return abs != 0 && exp-53+bits.TrailingZeros64(uint64(frac*exactIntegers)) == -places-1
}

// increment adds one to the last digit and reports a carry out of the first.
func increment(digits []byte) bool {
	for i := len(digits) - 1; i >= 0; i-- {
		switch digits[i] {
		case '.':
		case '9':
			digits[i] = '0'
		default:
			digits[i]++
			return false
		}
	}
	return true
}

func appendSign(dst []byte, f float64) []byte {
	if f < 0 {
		return append(dst, '-')
	}
	return dst
}

func appendWithPoint(dst, digits []byte, point int) []byte {
	dst = append(dst, digits[:point]...)
	if point < len(digits) {
		dst = append(append(dst, '.'), digits[point:]...)
	}
	return dst
}

func appendExponential(dst, digits []byte, exp int) []byte {
	dst = append(appendWithPoint(dst, digits, 1), 'e')
	if exp >= 0 {
		dst = append(dst, '+')
	}
	return strconv.AppendInt(dst, int64(exp), 10)
}
