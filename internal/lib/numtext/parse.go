package numtext

import (
	"math"
	"math/big"
	"strconv"
	"strings"
)

// IsSpace reports whether r is WhiteSpace or a LineTerminator.
func IsSpace(r rune) bool {
	if r < 0xA0 {
		return r == ' ' || r >= '\t' && r <= '\r'
	}
	switch r {
	case 0xA0, 0x1680, 0x2028, 0x2029, 0x202F, 0x205F, 0x3000, 0xFEFF:
		return true
	}
	return r >= 0x2000 && r <= 0x200A
}

// Parse is StringToNumber: NaN unless all of s, once trimmed, is a number.
func Parse(s string) float64 {
	s = strings.TrimFunc(s, IsSpace)
	if s == "" {
		return 0
	}
	if radix := prefixRadix(s); radix != 0 {
		if !allDigits(s[2:], radix) {
			return math.NaN()
		}
		return integerValue(s[2:], radix)
	}
	if f, n := decimalPrefix(s); n == len(s) {
		return f
	}
	return math.NaN()
}

// ParseFloat is the global parseFloat: it reads the decimal number that s starts with.
func ParseFloat(s string) float64 {
	f, _ := decimalPrefix(strings.TrimLeftFunc(s, IsSpace))
	return f
}

// ParseInt is the global parseInt. Radix 0 means 10, or 16 after "0x".
func ParseInt(s string, radix int) float64 {
	s, sign := cutSign(strings.TrimLeftFunc(s, IsSpace))
	switch {
	case (radix == 0 || radix == 16) && prefixRadix(s) == 16:
		s, radix = s[2:], 16
	case radix == 0:
		radix = 10
	case radix < 2 || radix > 36:
		return math.NaN()
	}
	n := countDigits(s, radix)
	if n == 0 {
		return math.NaN()
	}
	return sign * integerValue(s[:n], radix)
}

// ParseBigInt is StringToBigInt. Long decimal input costs a few
// multiplications of the result's size, so callers bound its length.
func ParseBigInt(s string) (*big.Int, bool) {
	s = strings.TrimFunc(s, IsSpace)
	if s == "" {
		return new(big.Int), true
	}
	digits, sign := cutSign(s)
	radix := 10
	if r := prefixRadix(s); r != 0 {
		digits, radix = s[2:], r
	}
	if !allDigits(digits, radix) {
		return nil, false
	}
	n := bigValue(digits, radix)
	if sign < 0 {
		n.Neg(n)
	}
	return n, true
}

// bigValue halves long input, because big.Int.SetString can be quadratic.
func bigValue(digits string, radix int) *big.Int {
	digits = strings.TrimLeft(digits, "0")
	n := new(big.Int)
	if len(digits) <= 2048 || radix == 2 || radix == 16 {
		if digits != "" {
			n.SetString(digits, radix)
		}
		return n
	}
	low := len(digits) / 2
	n.Exp(big.NewInt(int64(radix)), big.NewInt(int64(low)), nil)
	n.Mul(n, bigValue(digits[:len(digits)-low], radix))
	return n.Add(n, bigValue(digits[len(digits)-low:], radix))
}

// integerValue returns the float64 nearest to the digits.
func integerValue(digits string, radix int) float64 {
	var n int64
	for i := range len(digits) {
		if n > math.MaxInt64/37 {
			if len(strings.TrimLeft(digits, "0")) > 1024 {
				return math.Inf(1)
			}
			f, _ := new(big.Float).SetInt(bigValue(digits, radix)).Float64()
			return f
		}
		n = n*int64(radix) + int64(digitValue(digits[i]))
	}
	return float64(n)
}

// decimalPrefix reads the longest StrDecimalLiteral at the start of s, and
// returns its length: NaN and 0 if there is none.
func decimalPrefix(s string) (f float64, length int) {
	text, sign := cutSign(s)
	signLen := len(s) - len(text)
	if strings.HasPrefix(text, "Infinity") {
		return sign * math.Inf(1), signLen + len("Infinity")
	}
	end := countDigits(text, 10)
	whole, fraction, exponent := text[:end], "", ""
	if end < len(text) && text[end] == '.' {
		fraction = text[end+1:]
		fraction = fraction[:countDigits(fraction, 10)]
		end += 1 + len(fraction)
	}
	if whole == "" && fraction == "" {
		return math.NaN(), 0
	}
	if end < len(text) && text[end]|0x20 == 'e' {
		digits, _ := cutSign(text[end+1:])
		if n := countDigits(digits, 10); n > 0 {
			exponent = text[end+1 : len(text)-len(digits)+n]
			end += 1 + len(exponent)
		}
	}
	switch {
	case end == len(whole) && end <= 17:
		f = integerValue(whole, 10)
	case end <= decisiveDigits:
		f, _ = strconv.ParseFloat(text[:end], 64) // the only possible error comes with ±Inf
	default:
		f = longDecimal(whole, fraction, exponent)
	}
	return sign * f, signLen + end
}

// decisiveDigits is more than the digits of any float64, or of a midpoint between two.
const decisiveDigits = 780

// longDecimal shortens a literal for strconv, which caps digits and exponents
// separately and so misreads those in which one makes up for the other.
func longDecimal(whole, fraction, exponent string) float64 {
	digits := strings.TrimLeft(whole+fraction, "0")
	point := int64(len(digits) - len(fraction))
	if digits = strings.TrimRight(digits, "0"); len(digits) > decisiveDigits {
		digits = digits[:decisiveDigits] + "1"
	}
	exp, _ := strconv.ParseInt(exponent, 10, 48) // 0 when absent, saturated when huge
	f, _ := strconv.ParseFloat("0."+digits+"e"+strconv.FormatInt(point+exp, 10), 64)
	return f
}

func cutSign(s string) (rest string, sign float64) {
	if rest, ok := strings.CutPrefix(s, "-"); ok {
		return rest, -1
	}
	return strings.TrimPrefix(s, "+"), 1
}

// prefixRadix returns the radix that a leading 0b, 0o or 0x selects, or 0.
func prefixRadix(s string) int {
	if len(s) < 2 || s[0] != '0' {
		return 0
	}
	switch s[1] | 0x20 {
	case 'b':
		return 2
	case 'o':
		return 8
	case 'x':
		return 16
	}
	return 0
}

func allDigits(s string, radix int) bool { return s != "" && countDigits(s, radix) == len(s) }

func countDigits(s string, radix int) int {
	n := 0
	for n < len(s) && digitValue(s[n]) < radix {
		n++
	}
	return n
}

// digitValue returns 36 for a byte that is no digit in any radix.
func digitValue(c byte) int {
	if d := c - '0'; d < 10 {
		return int(d)
	}
	if d := (c | 0x20) - 'a'; d < 26 {
		return int(d) + 10
	}
	return 36
}
