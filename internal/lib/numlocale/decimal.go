package numlocale

import (
	"math"
	"strconv"
	"strings"
)

// Decimal is an exact number, 0.Digits × 10**Point, or an infinity or NaN.
type Decimal struct {
	// Digits neither start nor end with a zero, so zero has none.
	Digits                  string
	Point                   int
	Negative, Infinite, NaN bool
}

// FromFloat returns the shortest decimal that reads as x.
func FromFloat(x float64) Decimal {
	d := Decimal{NaN: math.IsNaN(x), Infinite: math.IsInf(x, 0)}
	if d.Negative = math.Signbit(x) && !d.NaN; d.NaN || d.Infinite || x == 0 {
		return d
	}
	if x = math.Abs(x); x < 1<<53 && x == math.Trunc(x) {
		text := strconv.FormatInt(int64(x), 10)
		return d.with(text, len(text))
	}
	var buffer [32]byte
	text := strconv.AppendFloat(buffer[:0], x, 'e', -1, 64)
	e := len(text) - len("e+00")
	if text[e] != 'e' {
		e--
	}
	exponent := 0
	for _, digit := range text[e+2:] {
		exponent = 10*exponent + int(digit-'0')
	}
	if text[e+1] == '-' {
		exponent = -exponent
	}
	if e > 1 {
		text, e = text[1:], e-1
		text[0] = buffer[0] // over the point
	}
	d.Digits, d.Point = string(text[:e]), exponent+1
	return d
}

// FromText reads a valid decimal literal, which may have a sign, a point and an exponent.
func FromText(text string) Decimal {
	d, exponent := Decimal{Negative: text[0] == '-'}, 0
	if e := strings.IndexAny(text, "eE"); e >= 0 {
		exponent, _ = strconv.Atoi(text[e+1:])
		text = text[:e]
	}
	whole, fraction, _ := strings.Cut(strings.TrimLeft(text, "+-"), ".")
	return d.with(whole+fraction, len(whole)+exponent)
}

// with returns d with other digits, which may have zeros at either end.
func (d Decimal) with(digits string, point int) Decimal {
	trimmed := strings.TrimLeft(digits, "0")
	d.Digits, d.Point = strings.TrimRight(trimmed, "0"), point-len(digits)+len(trimmed)
	if d.Digits == "" {
		d.Point = 0
	}
	return d
}

// Scaled returns d × 10**n.
func (d Decimal) Scaled(n int) Decimal {
	if d.Digits != "" {
		d.Point += n
	}
	return d
}

// Digit returns the digit that is worth 10**power.
func (d *Decimal) Digit(power int) int {
	if i := d.Point - 1 - power; i >= 0 && i < len(d.Digits) {
		return int(d.Digits[i] - '0')
	}
	return 0
}

// magnitude returns the power of ten of the first digit, and 0 for zero.
func (d Decimal) magnitude() int {
	if d.Digits == "" {
		return 0
	}
	return d.Point - 1
}
