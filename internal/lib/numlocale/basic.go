package numlocale

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/currency"
	"golang.org/x/text/language"
	"golang.org/x/text/message"
	"golang.org/x/text/number"
)

// Basic returns a Format from the data of x/text, which has no names or abbreviations.
// It reads the symbols off numbers that x/text has written, since they are not exported.
func Basic(locale language.Tag, o Options) *Format {
	printer := message.NewPrinter(locale)
	f := &Format{Options: o, Symbols: Symbols{Decimal: ".", Exponent: "E", NaN: "NaN", Infinity: "∞", MinGrouping: 1}}
	f.Minus, _ = affixesOf(printer.Sprint(number.Decimal(-1)))
	f.Plus = strings.NewReplacer("-", "+", "−", "+").Replace(f.Minus)
	pattern := f.readDigits(printer.Sprint(number.Decimal(1000000000.5)))

	// What follows is in CLDR, but newer than x/text's tables or left out of them.
	if isAmong(locale, "es-ES", "pt-PT", "pl", "bg", "et", "lv", "be", "ka", "sq") {
		f.MinGrouping = 2
	}
	if isAmong(locale, "fr-FR", "fr-BE", "fr-CH") {
		f.Group = "\u202f"
	}
	switch o.Style {
	case "percent":
		before, after := affixesOf(printer.Sprint(number.Percent(1)))
		f.Percent, pattern = "%", before+pattern+after
	case "currency":
		f.Symbols.Currency = currencySymbol(printer, o)
		pattern = strings.ReplaceAll(currencyPattern(locale, f.Decimal), "#", pattern)
	}
	f.Pattern = ParsePattern(pattern, Literal)
	return f
}

// readDigits takes the digits and separators from a sample, and returns its grouping as a pattern.
func (f *Format) readDigits(sample string) (pattern string) {
	groups := strings.FieldsFunc(sample, isNotDigit)
	marks := strings.FieldsFunc(sample, unicode.IsDigit)
	zero, pattern := '0', "0"
	if n := len(groups); n >= 2 {
		one, _ := utf8.DecodeRuneInString(groups[0])
		zero, f.Decimal = one-1, marks[len(marks)-1]
		if n >= 4 {
			f.Group, pattern = marks[0], "#"
			for _, group := range groups[n-3 : n-1] {
				pattern += "," + strings.Repeat("0", utf8.RuneCountInString(group))
			}
		}
	}
	for i := range f.Digits {
		f.Digits[i] = string(zero + rune(i))
	}
	return pattern
}

func isNotDigit(c rune) bool { return !unicode.IsDigit(c) }

func affixesOf(text string) (before, after string) {
	return strings.TrimSuffix(text, strings.TrimLeftFunc(text, isNotDigit)), strings.TrimPrefix(text, strings.TrimRightFunc(text, isNotDigit))
}

func currencySymbol(printer *message.Printer, o Options) string {
	unit, err := currency.ParseISO(o.Currency)
	switch {
	case err != nil || o.CurrencyDisplay == "code":
		return o.Currency
	case o.CurrencyDisplay == "narrowSymbol":
		return printer.Sprint(currency.NarrowSymbol(unit))
	}
	return printer.Sprint(currency.Symbol(unit))
}

// currencyPattern goes by a rule with few exceptions: where the point is a comma, the symbol follows.
func currencyPattern(locale language.Tag, point string) string {
	switch {
	case isAmong(locale, "nl"):
		return "¤\u00a0#;¤\u00a0-#"
	case isAmong(locale, "de-CH", "it-CH"):
		return "¤\u00a0#;¤-#"
	case isAmong(locale, "es-CL"):
		return "¤#;¤-#"
	case isAmong(locale, "id", "pt-BR", "de-AT", "es-AR", "es-CO", "es-UY"):
		return "¤\u00a0#"
	case point == "," && !isAmong(locale, "tr", "en-ZA"):
		return "#\u00a0¤"
	}
	return "¤#"
}

// isAmong reports whether names has locale's language, alone or with its likely region.
func isAmong(locale language.Tag, names ...string) bool {
	base, _ := locale.Base()
	region, _ := locale.Region()
	return slices.Contains(names, base.String()) || slices.Contains(names, base.String()+"-"+region.String())
}
