package numbers

import (
	"cmp"
	"strings"
	"unicode"

	"github.com/pith/pith/ext/intl/internal/cldr"
	"github.com/pith/pith/internal/lib/numlocale"
)

// Forms parses the text of each plural category that has one.
func Forms(text func(category string) string, parse func(string) *numlocale.Pattern) *numlocale.Forms {
	var forms numlocale.Forms
	for category, name := range numlocale.CategoryNames {
		if t := text(name); t != "" {
			forms[category] = parse(t)
		}
	}
	return &forms
}

// plurals returns a function that gives the text of any category under a key.
func plurals(b cldr.Bundle, key string) func(category string) string {
	return func(category string) string { return cmp.Or(b.Get(key+"/"+category), b.Get(key+"/other")) }
}

func unitNames(locale, unit, width string) *numlocale.Forms {
	units, around := cldr.Text.Bundle("units", locale), "{0}"
	if numerator, denominator, ok := strings.Cut(unit, "-per-"); ok && units.Get(width+"/"+unit+"/other") == "" {
		if unit, around = numerator, units.Get(width+"/"+denominator+"/per"); around == "" {
			name := strings.Replace(plurals(units, width+"/"+denominator)("one"), "{0}", "", 1)
			around = strings.Replace(units.Get(width+"/per"), "{1}", strings.TrimFunc(name, unicode.IsSpace), 1)
		}
	}
	return Forms(plurals(units, width+"/"+unit), func(text string) *numlocale.Pattern {
		return numlocale.ParseTemplate(strings.Replace(around, "{0}", text, 1), "unit")
	})
}

func currencyNames(locale, code string, d data) *numlocale.Forms {
	names := cldr.Text.Bundle("currencies", locale)
	name, pattern := plurals(names, code), plurals(d.Bundle, d.prefix("name/other")+"name")
	return Forms(func(category string) string {
		return strings.Replace(pattern(category), "{1}", cmp.Or(name(category), names.Get(code), code), 1)
	}, func(text string) *numlocale.Pattern { return numlocale.ParseTemplate(text, "currency") })
}
