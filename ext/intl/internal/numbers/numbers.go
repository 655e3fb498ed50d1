// Package numbers fills a numlocale.Format from CLDR's data.
package numbers

import (
	"cmp"
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/pith/pith/ext/intl/internal/cache"
	"github.com/pith/pith/ext/intl/internal/cldr"
	"github.com/pith/pith/ext/intl/internal/plural"
	"github.com/pith/pith/internal/lib/numlocale"
)

// Key is all that a Format depends on.
type Key struct {
	// Locale is an available one. An empty System is its default numbering system.
	Locale, System string
	numlocale.Options
}

type entry struct {
	key    Key
	format *numlocale.Format
}

var (
	formats cache.Cache[Key, *entry]
	// recent stands in front of formats: to hash all of a Key takes a seventh of the
	// time of making a NumberFormat.
	recent [64]atomic.Pointer[entry]
)

// Format returns the Format for k, which is shared.
func Format(k Key) *numlocale.Format {
	hash := uint(k.MaxFraction)
	for _, text := range [...]string{k.Locale, k.Currency, k.Unit} {
		for i := range len(text) {
			hash = 31*hash + uint(text[i])
		}
	}
	place := &recent[hash%uint(len(recent))]
	e := place.Load()
	if e == nil || e.key != k {
		e = formats.Get(k, func() *entry { return &entry{k, newFormat(k)} })
		place.Store(e)
	}
	return e.format
}

// Defaults returns the options of a plain NumberFormat.
func Defaults() numlocale.Options {
	return numlocale.Options{
		Style: "decimal", Notation: "standard", Grouping: "auto", SignDisplay: "auto",
		Rounding: numlocale.Rounding{
			MinInteger: 1, ByFraction: true, MaxFraction: 3, Increment: 1, Mode: "halfExpand", Priority: "auto", TrailingZeros: "auto",
		},
	}
}

// System returns chosen, or if that is empty the locale's numbering system.
func System(locale, chosen string) string {
	if chosen != "" {
		return chosen
	}
	return cldr.Text.Bundle("numbers", locale).Get("numberingSystem")
}

// TimeSeparator returns what goes between hours and minutes.
func TimeSeparator(locale, system string) string { return dataOf(locale, system).get("timeSeparator") }

// data is what a locale has for one numbering system.
type data struct {
	cldr.Bundle
	system string
}

func dataOf(locale, system string) data {
	return data{cldr.Text.Bundle("numbers", locale), System(locale, system)}
}

// rootSymbols has what CLDR's root gives the two systems that do not borrow from latn.
// Its JSON leaves them out.
const rootSymbols cldr.Table = "arab/approximatelySign\t~\narab/decimal\t٫\narab/exponential\tاس\narab/group\t٬\narab/minusSign\t\u061c-\n" +
	"arab/nan\tNaN\narab/pattern/accounting\t#,##0.00\u00a0¤\narab/pattern/percent\t#,##0%\narab/pattern/standard\t#,##0.00\u00a0¤\n" +
	"arab/percentSign\t٪\u061c\narab/plusSign\t\u061c+\n" +
	"arabext/decimal\t٫\narabext/exponential\t×۱۰^\narabext/group\t٬\narabext/minusSign\t\u200e-\u200e\n" +
	"arabext/percentSign\t٪\narabext/plusSign\t\u200e+\u200e\n"

// prefix returns "arab/" or "latn/", whichever has the key.
func (d data) prefix(key string) string {
	if d.system != "latn" && d.Get(d.system+"/"+key) != "" {
		return d.system + "/"
	}
	return "latn/"
}

func (d data) get(key string) string {
	if text := cmp.Or(d.Get(d.system+"/"+key), rootSymbols.Get(d.system+"/"+key)); text != "" {
		return text
	}
	return d.Get("latn/" + key)
}

func (d data) symbols() numlocale.Symbols {
	s := numlocale.Symbols{
		Decimal: d.get("decimal"), Group: d.get("group"), Exponent: d.get("exponential"), NaN: d.get("nan"), Infinity: d.get("infinity"),
		Plus: d.get("plusSign"), Minus: d.get("minusSign"), Approximately: d.get("approximatelySign"), Percent: d.get("percentSign"),
	}
	copy(s.Digits[:], strings.Split(cldr.Digits().Get(d.system), ""))
	_, s.Range, _ = strings.Cut(d.get("pattern/range"), "{0}")
	s.Range, _, _ = strings.Cut(s.Range, "{1}")
	s.MinGrouping, _ = strconv.Atoi(d.Get("minimumGrouping"))
	return s
}

func newFormat(k Key) *numlocale.Format {
	d := dataOf(k.Locale, k.System)
	f := &numlocale.Format{Options: k.Options, Symbols: d.symbols(), Plurals: plural.For(k.Locale, "cardinal")}
	pattern, abbreviations, compact := d.get("pattern/decimal"), k.CompactDisplay, k.Notation == "compact"
	switch {
	case k.Style == "currency":
		if own := setCurrency(f, k.Locale, d); own != "" {
			pattern, abbreviations = own, "currency"
		}
	case k.Style == "percent" && compact:
		f.Names = unitNames(k.Locale, "percent", "short")
	case k.Style == "percent" || k.Unit == "percent" && k.UnitDisplay != "long" && !compact:
		pattern = d.get("pattern/percent")
	case k.Style == "unit":
		f.Names = unitNames(k.Locale, k.Unit, k.UnitDisplay)
	}
	if f.Pattern = numlocale.ParsePattern(pattern, numlocale.Literal); compact {
		f.Abbreviations = d.abbreviations(abbreviations)
	}
	return f
}

// setCurrency returns the pattern, unless the currency is shown by name.
func setCurrency(f *numlocale.Format, locale string, d data) (pattern string) {
	code, symbols := f.Options.Currency, cldr.Text.Bundle("symbols", locale)
	f.Decimal = cmp.Or(symbols.Get(code+"/decimal"), d.Get(d.system+"/currencyDecimal"), f.Decimal)
	f.Group = cmp.Or(symbols.Get(code+"/group"), d.Get(d.system+"/currencyGroup"), f.Group)
	switch f.CurrencyDisplay {
	case "name":
		f.Names = currencyNames(locale, code, d)
		return ""
	case "code":
		f.Symbols.Currency = code
	case "narrowSymbol":
		f.Symbols.Currency = cmp.Or(symbols.Get(code+"/narrow"), symbols.Get(code), code)
	default:
		f.Symbols.Currency = cmp.Or(symbols.Get(code), code)
	}
	return cmp.Or(symbols.Get(code+"/pattern"), d.get("pattern/"+f.CurrencySign))
}

func (d data) abbreviations(kind string) (list []numlocale.Abbreviation) {
	prefix := d.prefix(kind+"/3/other") + kind + "/"
	for magnitude := range numlocale.CompactMagnitudes {
		var a numlocale.Abbreviation
		key := prefix + strconv.Itoa(magnitude) + "/"
		switch other := d.Get(key + "other"); {
		case other == "" && magnitude > 3:
			return list
		case other != "" && other != "0":
			parse := func(text string) *numlocale.Pattern { return numlocale.ParsePattern(text, "compact") }
			a.Forms = *Forms(func(category string) string { return d.Get(key + category) }, parse)
			a.Exponent = magnitude + 1 - a.Forms[numlocale.Other].Zeros
			if one := d.Get(key + "1"); one != "" {
				a.ExactlyOne = parse(one)
			}
		}
		list = append(list, a)
	}
	return list
}
