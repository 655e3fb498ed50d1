// Package numlocale writes numbers for people, as Intl.NumberFormat does. It rounds
// them and lays them out; the caller supplies a locale's symbols and patterns, from
// CLDR or from [Basic].
package numlocale

import (
	"slices"
	"strings"
)

// Options are the resolved options of Intl.NumberFormat, under their own names.
// Those that do not apply are empty.
type Options struct {
	Style                                   string
	Currency, CurrencyDisplay, CurrencySign string
	Unit, UnitDisplay                       string
	Notation, CompactDisplay                string
	// Grouping is "always", "auto" or "min2", or empty for none.
	Grouping    string
	SignDisplay string
	Rounding
}

// Symbols are the marks that a locale writes numbers with.
type Symbols struct {
	Digits                                        [10]string
	Decimal, Group, Exponent, NaN, Infinity       string
	Plus, Minus, Approximately, Percent, Currency string
	// Range is the text between the ends of a range.
	Range string
	// MinGrouping is how many digits must come before the first separator.
	MinGrouping int
}

// Category is a plural category.
type Category uint8

// The categories, in the order that resolvedOptions lists them.
const (
	Zero Category = iota
	One
	Two
	Few
	Many
	Other
)

// CategoryNames has the name of each Category.
var CategoryNames = [...]string{"zero", "one", "two", "few", "many", "other"}

// Plurals are a language's plural rules.
type Plurals interface {
	Select(n Rounded) Category
	SelectRange(start, end Category) Category
}

// Forms has a pattern for each Category. A nil one is that of Other.
type Forms [Other + 1]*Pattern

// Of returns the pattern for a category.
func (f *Forms) Of(c Category) *Pattern {
	if f[c] != nil {
		return f[c]
	}
	return f[Other]
}

// CompactMagnitudes is above the highest power of ten that a locale abbreviates.
const CompactMagnitudes = 20

// Abbreviation is how compact notation writes the numbers of one magnitude.
type Abbreviation struct {
	// Exponent is the power of ten that the patterns stand for. If it is 0 there are none.
	Exponent int
	Forms    Forms
	// ExactlyOne may be nil.
	ExactlyOne *Pattern
}

// Format is all that it takes to write a number. Nothing changes it once it is made.
type Format struct {
	Options
	Symbols
	// Pattern has the grouping, the sign, and a percent or currency symbol.
	Pattern *Pattern
	// Abbreviations are by magnitude, and the last serves all higher ones.
	Abbreviations []Abbreviation
	// Names, if not nil, go around the rest, and name the unit or currency.
	Names *Forms
	// Plurals are needed for Abbreviations and Names.
	Plurals Plurals
}

// CurrencyDigits returns the usual number of fraction digits for a code of three capitals.
func CurrencyDigits(code string) int {
	if code == "" {
		return 2
	}
	for digits, codes := range currenciesByDigits {
		for ; len(codes) >= 3 && codes[0] <= code[0]; codes = codes[min(len("XXX "), len(codes)):] {
			if codes[0] == code[0] && codes[:3] == code {
				return digits
			}
		}
	}
	return 2
}

// Units are the simple units that ECMA-402 allows, in order.
var Units = []string{
	"acre", "bit", "byte", "celsius", "centimeter", "day", "degree", "fahrenheit", "fluid-ounce", "foot", "gallon",
	"gigabit", "gigabyte", "gram", "hectare", "hour", "inch", "kilobit", "kilobyte", "kilogram", "kilometer", "liter",
	"megabit", "megabyte", "meter", "microsecond", "mile", "mile-scandinavian", "milliliter", "millimeter", "millisecond",
	"minute", "month", "nanosecond", "ounce", "percent", "petabyte", "pound", "second", "stone", "terabit", "terabyte",
	"week", "yard", "year",
}

// IsUnit is IsWellFormedUnitIdentifier.
func IsUnit(name string) bool {
	numerator, denominator, compound := strings.Cut(name, "-per-")
	return slices.Contains(Units, numerator) && (!compound || slices.Contains(Units, denominator))
}
