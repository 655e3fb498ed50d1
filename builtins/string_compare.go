package builtins

import (
	"bytes"
	"slices"
	"unicode"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"github.com/pith/pith/internal/lib/ucd"
	"github.com/pith/pith/internal/vm"
)

// stringCollationChunk is how many units are collated in one library call.
// Longer strings are ordered piece by piece.
const stringCollationChunk = 1 << 14

func defineStringCompare(lib *vm.Library) {
	lib.Add(&vm.StringPrototype, stringMethod("localeCompare", 1, stringLocaleCompare))
}

type stringCollation struct {
	locale      language.Tag
	numeric     bool
	sensitivity string
}

// stringCollator keeps the last collator, which a sort asks for again and again.
type stringCollator struct {
	stringCollation
	collator *collate.Collator
}

var stringCollators = vm.NewLocal[stringCollator]()

// Trace implements vm.Tracer.
func (c *stringCollator) Trace(*vm.Census) { c.collator = nil }

func (c *stringCollator) configure(wanted stringCollation) {
	if c.collator != nil && c.stringCollation == wanted {
		return
	}
	options := []collate.Option{collate.OptionsFromTag(wanted.locale)}
	if wanted.numeric {
		options = append(options, collate.Numeric)
	}
	switch wanted.sensitivity {
	case "base", "case":
		options = append(options, collate.Loose)
	case "accent":
		options = append(options, collate.IgnoreCase, collate.IgnoreWidth)
	}
	c.stringCollation, c.collator = wanted, collate.New(wanted.locale, options...)
}

func (c *stringCollator) compare(a, b string) int {
	if c.numeric {
		a, b = stringMarkNumbers(a), stringMarkNumbers(b)
	}
	order := c.collator.CompareString(a, b)
	if order == 0 && c.sensitivity == "case" { // the collator cannot heed case and ignore accents
		return slices.Compare(stringCasePattern(a), stringCasePattern(b))
	}
	return order
}

// stringMarkNumbers puts a 1 in place of each number's leading zeros, which keeps
// numbers in order. The collator gives zero no weight, and would put a0b after a1.
func stringMarkNumbers(s string) string {
	marked := make([]byte, 0, len(s)+4)
	inNumber, leading := false, false
	for _, c := range []byte(s) {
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

// stringCasePattern has a 1 for each capital in s and a 0 for each other letter,
// up to the last capital.
func stringCasePattern(s string) []byte {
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

func stringLocaleCompare(r *vm.Realm, s *vm.String, args vm.Args) (vm.Value, error) {
	t, err := r.ToString(args.At(0))
	if err != nil {
		return vm.Undefined, err
	}
	locale, options := localeArguments(r, args.From(1))
	wanted := stringCollation{locale, options.boolean("numeric", false), options.choice("sensitivity", "base", "accent", "case", "variant")}
	if options.err != nil {
		return vm.Undefined, options.err
	}
	// Canonically equivalent strings must compare as equal, and so be cut alike.
	if s, err = stringNormalized(r, s, ucd.NFC); err == nil {
		t, err = stringNormalized(r, t, ucd.NFC)
	}
	if err != nil {
		return vm.Undefined, err
	}
	for i, j := 0, 0; i < s.Len() || j < t.Len(); {
		iEnd, jEnd := stringCut(s, i+stringCollationChunk), stringCut(t, j+stringCollationChunk)
		if err := r.Step(8 + (iEnd-i+jEnd-j)/2); err != nil {
			return vm.Undefined, err
		}
		c := stringCollators.Of(r)
		c.configure(wanted)
		if order := c.compare(r.Substring(s, i, iEnd).WTF8(), r.Substring(t, j, jEnd).WTF8()); order != 0 {
			return vm.Int(order), nil
		}
		i, j = iEnd, jEnd
	}
	return vm.Int32(0), nil
}
