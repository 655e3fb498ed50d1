package rules

import (
	"math"
	"strconv"

	"github.com/cockroachdb/apd/v3"

	"github.com/pith/pith"
)

// decimal is an exact number. It has no trailing zeros and no negative zero, and never
// changes.
type decimal struct{ d apd.Decimal }

const (
	// maxDigits bounds both the digits and the exponent, and so the cost of an operation.
	maxDigits = 1000
	// quotientDigits is the precision of IEEE 754's decimal128.
	quotientDigits = 34
)

var (
	exact    = &apd.Context{Precision: maxDigits, MaxExponent: maxDigits, MinExponent: -maxDigits, Traps: apd.DefaultTraps | apd.Inexact}
	dividing = &apd.Context{Precision: quotientDigits, MaxExponent: maxDigits, MinExponent: -maxDigits, Traps: apd.DefaultTraps, Rounding: apd.RoundHalfEven}
)

var decimalClass = &pith.Class[decimal]{
	Copy: func(*decimal, func(any)) {}, // it never changes
	Name: "Decimal",
	Methods: map[string]any{
		"plus": operation(exact.Add), "minus": operation(exact.Sub), "times": operation(exact.Mul), "dividedBy": operation(divide),
		"round": func(d *decimal, b *pith.Budget, places *int16, mode *string) (decimal, error) {
			return byValue(d.round(b, places, mode))
		},
		"compare": (*decimal).compare,
		"equals": func(d *decimal, b *pith.Budget, x any) (bool, error) {
			sign, err := d.compare(b, x)
			return sign == 0, err
		},
		"toFixed": (*decimal).toFixed, "toNumber": (*decimal).toNumber,
		"toString": (*decimal).toString, "toJSON": (*decimal).toString, "[Symbol.toPrimitive]": (*decimal).toPrimitive,
	},
	Holds: func(d *decimal, _ func(any)) int64 { return int64(d.d.Coeff.BitLen() / 4) },
}

func errTooManyDigits() error {
	return pith.RangeErrorf("decimal: the number needs more than %d digits", maxDigits)
}

// tidy makes d what a decimal must be.
func (d *decimal) tidy() (*decimal, error) {
	if d.d.IsZero() {
		d.d = apd.Decimal{}
		return d, nil
	}
	if d.d.Coeff.BitLen() > 4*maxDigitsText || d.d.Exponent > maxDigits || d.d.Exponent < -2*maxDigitsText {
		return nil, errTooManyDigits()
	}
	d.d.Reduce(&d.d)
	if digits := d.d.NumDigits(); digits > maxDigits || digits+int64(d.d.Exponent) > maxDigits || d.d.Exponent < -maxDigits {
		return nil, errTooManyDigits()
	}
	return d, nil
}

// steps is the cost of an operation with d.
func (d *decimal) steps() int64 {
	return 8 + int64(d.d.Coeff.BitLen()) + int64(max(d.d.Exponent, -d.d.Exponent))
}

// operand converts x, and counts the steps of an operation on it and d.
func (d *decimal) operand(b *pith.Budget, x any) (*decimal, error) {
	other, err := newDecimal(b, x)
	if err != nil {
		return nil, err
	}
	return other, b.Step(d.steps() + other.steps())
}

type arithmetic = func(d *decimal, b *pith.Budget, x any) (decimal, error)

func operation(do func(result, x, y *apd.Decimal) (apd.Condition, error)) arithmetic {
	return func(d *decimal, b *pith.Budget, x any) (decimal, error) {
		other, err := d.operand(b, x)
		if err != nil {
			return decimal{}, err
		}
		result := new(decimal)
		switch condition, err := do(&result.d, &d.d, &other.d); {
		case condition.DivisionByZero() || condition.DivisionUndefined():
			return decimal{}, pith.RangeErrorf("decimal: division by zero")
		case err != nil:
			return decimal{}, errTooManyDigits()
		}
		return byValue(result.tidy())
	}
}

// divide has digits enough that dividing by a small number loses nothing of a long one.
func divide(result, x, y *apd.Decimal) (apd.Condition, error) {
	digits := min(max(quotientDigits, x.NumDigits()+quotientDigits/2), maxDigits)
	return dividing.WithPrecision(uint32(digits)).Quo(result, x, y)
}

// Cmp is how < orders two decimals.
func (d *decimal) Cmp(other *decimal) int { return d.d.Cmp(&other.d) }

func (d *decimal) compare(b *pith.Budget, x any) (int32, error) {
	other, err := d.operand(b, x)
	if err != nil {
		return 0, err
	}
	return int32(d.Cmp(other)), nil
}

// roundings has the names that Intl and Temporal use.
var roundings = map[string]apd.Rounder{
	"halfExpand": apd.RoundHalfUp, "halfEven": apd.RoundHalfEven, "halfTrunc": apd.RoundHalfDown,
	"ceil": apd.RoundCeiling, "floor": apd.RoundFloor, "expand": apd.RoundUp, "trunc": apd.RoundDown,
}

// round does without Quantize, which takes a number far below the last place to zero
// whatever the mode.
func (d *decimal) round(b *pith.Budget, places *int16, mode *string) (*decimal, error) {
	exponent, rounder := int32(0), apd.RoundHalfUp
	if places != nil {
		if exponent = -int32(*places); max(exponent, -exponent) > maxDigits {
			return nil, errTooManyDigits()
		}
	}
	if mode != nil {
		if rounder = roundings[*mode]; rounder == "" {
			return nil, pith.RangeErrorf("decimal: %s is not a way to round; write halfExpand, halfEven, halfTrunc, ceil, floor, expand or trunc", describe(*mode))
		}
	}
	if err := b.Step(d.steps() + int64(max(exponent, -exponent))); err != nil || d.d.Exponent >= exponent || d.d.IsZero() {
		return d, err
	}
	var unit, rest apd.BigInt
	unit.Exp(apd.NewBigInt(10), apd.NewBigInt(int64(exponent-d.d.Exponent)), nil)
	result := &decimal{apd.Decimal{Negative: d.d.Negative, Exponent: exponent}}
	whole := &result.d.Coeff
	whole.QuoRem(&d.d.Coeff, &unit, &rest) // rest is not zero, as the last digit is not
	if rounder.ShouldAddOne(whole, d.d.Negative, rest.Lsh(&rest, 1).Cmp(&unit)) {
		whole.Add(whole, apd.NewBigInt(1))
	}
	return result.tidy()
}

func (d *decimal) toFixed(b *pith.Budget, places uint16, mode *string) (string, error) {
	rounded, err := d.round(b, new(int16(min(places, math.MaxInt16))), mode)
	if err != nil {
		return "", err
	}
	var padded apd.Decimal
	if _, err := apd.BaseContext.WithPrecision(3*maxDigits).Quantize(&padded, &rounded.d, -int32(places)); err != nil {
		return "", errTooManyDigits()
	}
	return padded.Text('f'), nil
}

func (d decimal) String() string { return d.d.Text('f') }

// MarshalText serves a host that gets a decimal as a result.
func (d decimal) MarshalText() ([]byte, error) { return []byte(d.String()), nil }

func (d *decimal) toString(b *pith.Budget) (string, error) { return d.String(), b.Step(d.steps()) }

func (d *decimal) toNumber(b *pith.Budget) (float64, error) {
	f, _ := d.d.Float64() // an infinity if it is too large
	return f, b.Step(d.steps())
}

// toPrimitive serves operators. For the hint of + and ==, neither text nor a number is
// sure to be what was meant.
func (d *decimal) toPrimitive(b *pith.Budget, hint string) (any, error) {
	switch hint {
	case "string":
		return d.toString(b)
	case "number":
		return d.toComparable(b)
	}
	return nil, pith.TypeErrorf("+ and == do not take a decimal: write a.plus(b), a.equals(b) or, for its text, `${a}`")
}

// exactDigits is how many digits always survive a trip through a float64.
const exactDigits = 15

// toComparable returns a number that lies on d's side of every literal of up to 15
// digits, so that decimal("100.00000000000000001") > 100.
func (d *decimal) toComparable(b *pith.Budget) (float64, error) {
	f, err := d.toNumber(b)
	if f != 0 && d.d.NumDigits() <= exactDigits || math.IsInf(f, 0) {
		return f, err
	}
	var short apd.Decimal
	_, _, _ = short.SetString(strconv.FormatFloat(f, 'e', -1, 64)) // it is a finite number
	if sign := d.d.Cmp(&short); sign != 0 && short.NumDigits() <= exactDigits {
		f = math.Nextafter(f, math.Inf(sign))
	}
	return f, err
}
