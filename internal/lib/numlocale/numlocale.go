// Package numlocale writes numbers for people, as toLocaleString does.
//
// x/text supplies each locale's symbols and grouping. The digits are rounded
// and laid out here, because x/text rounds ties to even, and knows neither big
// integers nor where a currency's symbol goes.
package numlocale

import (
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/currency"
	"golang.org/x/text/language"
	"golang.org/x/text/message"
)

// A Format is a locale and the options of Intl.NumberFormat that apply.
type Format struct {
	Locale  language.Tag
	Percent bool
	// Currency is the symbol or code to write, if any.
	Currency string
	Grouping bool
	// Sign is the signDisplay option; empty means "auto".
	Sign string

	MinInteger, MinFraction, MaxFraction int
	// The significant digits replace the fraction digits unless they are zero.
	MinSignificant, MaxSignificant int
}

// Currency returns how locale writes the currency with that ISO 4217 code, and
// its usual number of fraction digits. display is the currencyDisplay option.
func Currency(locale language.Tag, code, display string) (symbol string, fractionDigits int) {
	unit, err := currency.ParseISO(code)
	if err != nil {
		return strings.ToUpper(code), 2
	}
	form := currency.Symbol
	switch display {
	case "code":
		form = currency.ISO
	case "narrowSymbol":
		form = currency.NarrowSymbol
	}
	fractionDigits, _ = currency.Standard.Rounding(unit)
	return message.NewPrinter(locale).Sprint(form(unit)), fractionDigits
}

// Float writes x, rounding its shortest decimal form half away from zero.
func (f *Format) Float(x float64) string {
	symbols := symbolsOf(f.Locale, f.Percent)
	switch {
	case math.IsNaN(x):
		return f.decorate(symbols, "NaN", false, true)
	case math.IsInf(x, 0):
		return f.decorate(symbols, "∞", x < 0, false)
	}
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(math.Abs(x), 'e', -1, 64), "e")
	power, _ := strconv.Atoi(exponent)
	return f.write(symbols, decimal{strings.Replace(mantissa, ".", "", 1), power + 1}, math.Signbit(x))
}

// Integer writes the integer with those decimal digits, after a minus sign or none.
func (f *Format) Integer(text string) string {
	digits, negative := strings.CutPrefix(text, "-")
	return f.write(symbolsOf(f.Locale, f.Percent), decimal{digits, len(digits)}, negative)
}

// A decimal is 0.digits times 10**point.
type decimal struct {
	digits string
	point  int
}

// round keeps at most count digits, and no trailing zeros.
func (d decimal) round(count int) decimal {
	up := count >= 0 && count < len(d.digits) && d.digits[count] >= '5'
	kept := d.digits[:min(max(count, 0), len(d.digits))]
	if !up {
		return decimal{strings.TrimRight(kept, "0"), d.point}
	}
	if kept = strings.TrimRight(kept, "9"); kept == "" {
		return decimal{"1", d.point + 1}
	}
	last := len(kept) - 1
	return decimal{kept[:last] + string(kept[last]+1), d.point}
}

// digit returns the value of the digit that is worth 10**power.
func (d decimal) digit(power int) rune {
	if i := d.point - 1 - power; i >= 0 && i < len(d.digits) {
		return rune(d.digits[i] - '0')
	}
	return 0
}

func (f *Format) write(symbols symbols, d decimal, negative bool) string {
	if f.Percent && d.digits != "0" {
		d.point += 2
	}
	fraction := f.MinFraction
	if f.MaxSignificant > 0 {
		d = d.round(f.MaxSignificant)
		fraction = f.MinSignificant - d.point
	} else {
		d = d.round(d.point + f.MaxFraction)
	}
	if d.digits != "" {
		fraction = max(fraction, len(d.digits)-d.point)
	}
	whole := max(d.point, f.MinInteger, 1)
	grouped := f.Grouping && whole >= symbols.fewestGrouped
	var b strings.Builder
	for power := whole - 1; power >= min(-fraction, 0); power-- {
		if power == -1 {
			b.WriteString(symbols.point)
		}
		b.WriteRune(symbols.zero + d.digit(power))
		if above := power - symbols.firstGroup; grouped && above >= 0 && above%symbols.laterGroups == 0 {
			b.WriteString(symbols.separator)
		}
	}
	return f.decorate(symbols, b.String(), negative, d.digits == "")
}

// decorate adds the sign, and the percent or currency symbol.
func (f *Format) decorate(symbols symbols, digits string, negative, zero bool) string {
	const noBreakSpace = "\u00a0"
	if f.Currency != "" {
		last, _ := utf8.DecodeLastRuneInString(f.Currency)
		switch place := currencyPlace(f.Locale, symbols); {
		case place == after:
			digits += noBreakSpace + f.Currency
		case place == beforeApart || unicode.IsLetter(last):
			digits = f.Currency + noBreakSpace + digits
		default:
			digits = f.Currency + digits
		}
	}
	switch {
	case f.Sign == "never" || zero && (f.Sign == "exceptZero" || f.Sign == "negative"):
	case negative:
		return symbols.negative.before + digits + symbols.negative.after
	case f.Sign == "always" || f.Sign == "exceptZero":
		return strings.NewReplacer("-", "+", "−", "+").Replace(symbols.negative.before) + digits + symbols.negative.after
	}
	return symbols.positive.before + digits + symbols.positive.after
}
