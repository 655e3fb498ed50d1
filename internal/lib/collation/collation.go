// Package collation orders strings as Intl.Collator does. x/text has the weights and
// the tailorings. What it lacks is added here: the order of scripts and of cases, and
// ignoring punctuation.
package collation

import (
	"bytes"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

// Options are the resolved options of Intl.Collator, under their own names.
type Options struct {
	// Locale is a language identifier, and Kind one of its Kinds or "default".
	Locale, Kind                  string
	Usage, Sensitivity, CaseFirst string
	Numeric, IgnorePunctuation    bool
}

// SetDefaults gives o its locale's IgnorePunctuation, and its Kind and CaseFirst if those are empty.
func (o *Options) SetDefaults() {
	language := languageOf(o.Locale)
	o.IgnorePunctuation = language == "th"
	if o.Kind == "" {
		o.Kind = "default"
	}
	if o.CaseFirst == "" {
		if o.CaseFirst = "false"; language == "da" || language == "mt" {
			o.CaseFirst = "upper"
		}
	}
}

func languageOf(locale string) string {
	language, _, _ := strings.Cut(locale, "-")
	return language
}

// Kinds returns a locale's other collations, in order.
func Kinds(locale string) []string {
	switch languageOf(locale) {
	case "de":
		return []string{"emoji", "eor", "phonebk"}
	case "zh":
		return []string{"emoji", "eor", "pinyin", "stroke"}
	}
	return []string{"emoji", "eor"}
}

// Collator is immutable, and safe for concurrent use.
type Collator struct {
	Options
	table *table
}

// New returns a Collator.
func New(o Options) *Collator { return &Collator{o, tableOf(o)} }

// English returns the Collator of en-US with no options.
var English = sync.OnceValue(func() *Collator {
	o := Options{Locale: "en-US", Usage: "sort", Sensitivity: "variant"}
	o.SetDefaults()
	return New(o)
})

// Compare returns -1, 0 or 1. The strings are in the form NFC.
func (c *Collator) Compare(a, b string) int {
	if a == b {
		return 0
	}
	a, b = c.prepare(a), c.prepare(b)
	w := c.table.workers.Get().(*worker)
	defer c.table.workers.Put(w)
	if order := c.table.compareScripts(w, a, b); order != 0 {
		return order
	}
	level := tertiary
	switch {
	case c.Sensitivity == "base" || c.Sensitivity == "case":
		level = primary
	case c.Sensitivity == "accent" || c.CaseFirst != "false":
		level = secondary
	}
	order := c.table.collator(w, level).CompareString(a, b)
	if order != 0 || level == tertiary || c.Sensitivity == "base" || c.Sensitivity == "accent" {
		return order
	}
	if order = slices.Compare(casePattern(a), casePattern(b)); c.CaseFirst == "upper" {
		order = -order
	}
	if order != 0 || c.Sensitivity == "case" {
		return order
	}
	return c.table.collator(w, tertiary).CompareString(a, b)
}

func (c *Collator) prepare(s string) string {
	if c.Numeric {
		s = markNumbers(s)
	}
	if c.table.cyrillicAccents && (strings.IndexByte(s, 0xD0) >= 0 || strings.IndexByte(s, 0xD1) >= 0) { // how Cyrillic starts
		s = cyrillicAccents().Replace(s)
	}
	if !c.IgnorePunctuation {
		return s
	}
	return strings.Map(func(c rune) rune {
		if unicode.IsPunct(c) || unicode.IsSpace(c) {
			return 0 // has no weight, and still parts two numbers
		}
		return c
	}, s)
}

// cyrillicAccents spells out letters that x/text's old tables keep apart, and that are now
// a base letter with an accent in the languages that lack them. U+034F keeps the two from joining.
var cyrillicAccents = sync.OnceValue(func() *strings.Replacer {
	var pairs []string
	for _, letter := range []string{"їі\u0308", "ўу\u0306", "ѓг\u0301", "ќк\u0301"} {
		for _, c := range [][]rune{[]rune(letter), []rune(strings.ToUpper(letter))} {
			pairs = append(pairs, string(c[0]), string([]rune{c[1], '\u034f', c[2]}))
		}
	}
	return strings.NewReplacer(pairs...)
})

// markNumbers puts a 1 in place of each number's leading zeros, which keeps numbers
// in order. x/text gives zero no weight, and would put a0b after a1.
func markNumbers(s string) string {
	marked := make([]byte, 0, len(s)+4)
	inNumber, leading := false, false
	for i := 0; i < len(s); i++ {
		c := s[i]
		if r, size := utf8.DecodeRuneInString(s[i:]); size > 1 && unicode.IsDigit(r) {
			c, i = asciiDigit(r), i+size-1
		}
		digit := '0' <= c && c <= '9'
		if digit && !inNumber {
			marked, leading = append(marked, '1'), true
		}
		if inNumber, leading = digit, leading && c == '0'; !leading {
			marked = append(marked, c)
		}
	}
	return string(marked)
}

// asciiDigit relies on Unicode's digits coming in runs of ten.
func asciiDigit(digit rune) byte {
	zero := digit
	for unicode.IsDigit(zero - 1) {
		zero--
	}
	return '0' + byte((digit-zero)%10)
}

// casePattern has a 1 for each capital in s and a 0 for each other letter, up to the last capital.
func casePattern(s string) []byte {
	var pattern []byte
	for _, c := range s {
		if unicode.IsUpper(c) {
			pattern = append(pattern, 1)
		} else if unicode.IsLetter(c) {
			pattern = append(pattern, 0)
		}
	}
	return bytes.TrimRight(pattern, "\x00")
}
