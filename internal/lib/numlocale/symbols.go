package numlocale

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/language"
	"golang.org/x/text/message"
	"golang.org/x/text/number"
)

// symbols are how one locale writes numbers.
type symbols struct {
	positive, negative      affixes
	zero                    rune
	point, separator        string
	firstGroup, laterGroups int // sizes, counted from the point
	fewestGrouped           int // digits in the shortest whole part that has a separator
}

type affixes struct{ before, after string }

// symbolsOf reads the symbols off numbers that x/text has written, since it does not export them.
func symbolsOf(locale language.Tag, percent bool) symbols {
	printer := message.NewPrinter(locale)
	style := number.Decimal
	if percent {
		style = number.Percent
	}
	s := symbols{
		positive: affixesOf(printer.Sprint(style(1))), negative: affixesOf(printer.Sprint(style(-1))),
		zero: '0', point: ".", firstGroup: 3, laterGroups: 3,
	}
	sample := printer.Sprint(number.Decimal(1000000000.5))
	groups := strings.FieldsFunc(sample, func(c rune) bool { return !unicode.IsDigit(c) })
	marks := strings.FieldsFunc(sample, unicode.IsDigit)
	if n := len(groups); n >= 2 {
		one, _ := utf8.DecodeRuneInString(groups[0])
		s.zero, s.point = one-1, marks[len(marks)-1]
		if n >= 4 {
			s.separator = marks[0]
			s.firstGroup, s.laterGroups = utf8.RuneCountInString(groups[n-2]), utf8.RuneCountInString(groups[n-3])
		}
	}
	// What follows is in CLDR, but newer than x/text's tables or left out of them.
	s.fewestGrouped = s.firstGroup + 1
	if isAmong(locale, "es-ES", "pt-PT", "pl", "bg", "et", "lv", "be", "ka", "sq") {
		s.fewestGrouped++
	}
	if isAmong(locale, "fr-FR", "fr-BE", "fr-CH") {
		s.separator = "\u202f"
	}
	return s
}

func affixesOf(text string) affixes {
	notDigit := func(c rune) bool { return !unicode.IsDigit(c) }
	return affixes{
		before: strings.TrimSuffix(text, strings.TrimLeftFunc(text, notDigit)),
		after:  strings.TrimPrefix(text, strings.TrimRightFunc(text, notDigit)),
	}
}

// A place is where a currency's symbol goes.
type place uint8

const (
	before place = iota
	beforeApart
	after
)

// currencyPlace goes by a rule with few exceptions: where the point is a comma, the symbol follows.
func currencyPlace(locale language.Tag, s symbols) place {
	switch {
	case isAmong(locale, "nl", "id", "pt-BR", "de-AT", "de-CH", "it-CH", "es-AR", "es-CO", "es-UY"):
		return beforeApart
	case isAmong(locale, "tr", "en-ZA", "es-CL"):
		return before
	case s.point == ",":
		return after
	}
	return before
}

// isAmong reports whether names has locale's language, alone or with its likely region.
func isAmong(locale language.Tag, names ...string) bool {
	base, _ := locale.Base()
	region, _ := locale.Region()
	return slices.Contains(names, base.String()) || slices.Contains(names, base.String()+"-"+region.String())
}
