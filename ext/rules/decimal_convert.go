package rules

import (
	"math"
	"math/big"
	"reflect"
	"strconv"
	"strings"

	"github.com/cockroachdb/apd/v3"

	"github.com/pith/pith"
)

// maxDigitsText is the length of the longest decimal, with some zeros to spare.
const maxDigitsText = 2*maxDigits + 100

// scaled is a github.com/shopspring/decimal. Its text is not used, since that of
// 1e999999999 takes a gigabyte.
type scaled interface {
	Coefficient() *big.Int
	Exponent() int32
}

// newDecimal takes a number as the digits that JavaScript prints for it.
func newDecimal(b *pith.Budget, x any) (*decimal, error) {
	switch x := x.(type) {
	case decimal:
		return &x, nil
	case string:
		return parseDecimal(b, x)
	case float64:
		if math.IsNaN(x) || math.IsInf(x, 0) {
			return nil, pith.RangeErrorf("decimal: %v is not a finite number", x)
		}
		return parseDecimal(b, strconv.FormatFloat(x, 'e', -1, 64))
	}
	if v := target(reflect.ValueOf(x)); v.IsValid() {
		if d, ok, err := fromGoNumber(b, pointerTo(v)); ok {
			return d, err
		}
	}
	if text, ok := textOf(x); ok {
		return parseDecimal(b, text)
	}
	return nil, pith.TypeErrorf("decimal: the value must be a number, text or a Go decimal, not %s", describe(x))
}

// fromGoNumber reports whether p points to a type of large number that it knows.
func fromGoNumber(b *pith.Budget, p any) (_ *decimal, ok bool, err error) {
	const maxBits = 4 * maxDigitsText
	var d *decimal
	switch p := p.(type) {
	case *decimal:
		d = p
	case *big.Int:
		d, err = fromParts(b, p, 0)
	case scaled:
		d, err = fromParts(b, p.Coefficient(), p.Exponent())
	case *apd.Decimal:
		d, err = parseDecimal(b, p.String())
	case *big.Float:
		if exponent := p.MantExp(nil); max(exponent, -exponent) > maxBits || p.Prec() > maxBits {
			return nil, true, errTooManyDigits()
		} else if err = b.Step(4 * (int64(p.Prec()) + int64(max(exponent, -exponent)))); err == nil {
			d, err = parseDecimal(b, p.Text('e', -1))
		}
	case *big.Rat:
		if p.Num().BitLen() > maxBits || p.Denom().BitLen() > maxBits {
			return nil, true, errTooManyDigits()
		}
		places, finite := p.FloatPrec()
		if !finite {
			return nil, true, pith.RangeErrorf("decimal: the fraction %.60s has no exact decimal", p)
		}
		d, err = parseDecimal(b, p.FloatString(places))
	default:
		return nil, false, nil
	}
	return d, true, err
}

func fromParts(b *pith.Budget, coefficient *big.Int, exponent int32) (*decimal, error) {
	if err := b.Step(8 + int64(coefficient.BitLen())); err != nil {
		return nil, err
	}
	d := &decimal{apd.Decimal{Negative: coefficient.Sign() < 0, Exponent: exponent}}
	d.d.Coeff.Abs(d.d.Coeff.SetMathBigInt(coefficient))
	return d.tidy()
}

func parseDecimal(b *pith.Budget, text string) (*decimal, error) {
	if len(text) > maxDigitsText {
		return nil, errTooManyDigits()
	}
	if err := b.Step(8 + 4*int64(len(text))); err != nil {
		return nil, err
	}
	// ParseFloat says what a numeral is: apd also takes NaN, and a sign after the point.
	if f, err := strconv.ParseFloat(text, 64); err != nil && !math.IsInf(f, 0) || strings.Trim(text, "0123456789+-.eE") != "" {
		return nil, pith.RangeErrorf(`decimal: %s is not a number, such as "1234.5"`, describe(text))
	}
	d := new(decimal)
	if _, _, err := d.d.SetString(text); err != nil {
		return nil, errTooManyDigits()
	}
	return d.tidy()
}
