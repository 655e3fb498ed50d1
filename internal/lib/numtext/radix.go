package numtext

import (
	"math"
	"math/big"
	"strconv"
)

const digitChars = "0123456789abcdefghijklmnopqrstuvwxyz"

// FormatRadix is Number::toString for a radix from 2 to 36. The whole part is
// exact, and the fraction stops once it identifies f.
func FormatRadix(f float64, radix int) string {
	if radix == 10 || math.IsNaN(f) || math.IsInf(f, 0) {
		return Format(f)
	}
	abs := math.Abs(f)
	if abs >= exactIntegers {
		n, _ := big.NewFloat(f).Int(nil)
		return n.Text(radix)
	}
	whole := int64(abs)
	digits, carry := fractionDigits(abs, radix)
	if carry {
		whole++
	}
	var buf [64]byte
	dst := strconv.AppendInt(appendSign(buf[:0], f), whole, radix)
	if len(digits) > 0 {
		dst = append(dst, '.')
	}
	for _, d := range digits {
		dst = append(dst, digitChars[d])
	}
	return string(dst)
}

// fractionDigits returns the values of the digits after the point, and whether
// rounding them carried into the whole part.
func fractionDigits(abs float64, radix int) (digits []byte, carry bool) {
	rest := abs - math.Floor(abs)
	// Whatever is within slack of abs reads back as abs.
	slack := max((math.Nextafter(abs, math.Inf(1))-abs)/2, math.SmallestNonzeroFloat64)
	for rest >= slack {
		rest = float64(rest * float64(radix))
		slack = float64(slack * float64(radix))
		digit := byte(rest)
		rest -= float64(digit)
		digits = append(digits, digit)
		if nearerAbove := rest > 0.5 || rest == 0.5 && digit%2 == 1; nearerAbove && rest+slack > 1 {
			return roundUpFraction(digits, radix)
		}
	}
	return digits, false
}

func roundUpFraction(digits []byte, radix int) (rounded []byte, carry bool) {
	for last := len(digits) - 1; last >= 0; last-- {
		if int(digits[last])+1 < radix {
			digits[last]++
			return digits[:last+1], false
		}
	}
	return nil, true
}
