package ecma402

import (
	"unsafe"

	"github.com/pith/pith/internal/lib/collation"
	"github.com/pith/pith/internal/vm"
)

// CollatorOptions reads the options of Intl.Collator that come before its locale is
// resolved. The Kind, Numeric and CaseFirst that are not given are empty.
func (c *Call) CollatorOptions(o *vm.Object) (usage, kind, numeric, caseFirst string) {
	usage = c.Choice(o, "usage", "sort", "sort", "search")
	c.LocaleMatcher(o)
	kind = c.TypeOption(o, "collation")
	if value, given := c.Flag(o, "numeric"); value {
		numeric = "true"
	} else if given {
		numeric = "false"
	}
	return usage, kind, numeric, c.Choice(o, "caseFirst", "", "upper", "lower", "false")
}

// Strength is the options that say which differences count.
type Strength struct {
	sensitivity                         string
	ignorePunctuation, punctuationGiven bool
}

// CollatorStrength reads the rest of the options.
func (c *Call) CollatorStrength(o *vm.Object) (s Strength) {
	s.sensitivity = c.Choice(o, "sensitivity", "variant", "base", "accent", "case", "variant")
	s.ignorePunctuation, s.punctuationGiven = c.Flag(o, "ignorePunctuation")
	return s
}

// Collator returns one with these options too, and its locale's defaults for those that lack.
func (s Strength) Collator(options collation.Options) *collation.Collator {
	options.Sensitivity = s.sensitivity
	if options.SetDefaults(); s.punctuationGiven {
		options.IgnorePunctuation = s.ignorePunctuation
	}
	return collation.New(options)
}

// Normalizer is the Owner of the core library. It returns s in the form NFC.
type Normalizer func(r *vm.Realm, s *vm.String) (*vm.String, error)

// collationChunk is how many units are collated at once. Longer strings are ordered
// piece by piece.
const collationChunk = 1 << 14

// Compare is CompareStrings.
func (c *Call) Compare(collator *collation.Collator, s, t *vm.String) vm.Value {
	if max(s.Len(), t.Len()) > collationChunk {
		// Canonically equivalent strings must compare as equal, and so be cut alike.
		s, t = c.normalize(s), c.normalize(t)
	} else if order, ok := compareInPlace(collator, s, t); ok {
		c.Step(8 + (s.Len()+t.Len())/2)
		return vm.Int(order)
	}
	for i, j := 0, 0; c.Err == nil && (i < s.Len() || j < t.Len()); {
		iEnd, jEnd := Cut(s, i+collationChunk), Cut(t, j+collationChunk)
		if !c.Step(8 + (iEnd-i+jEnd-j)/2) {
			break
		}
		if order := collator.Compare(c.R.Substring(s, i, iEnd).WTF8(), c.R.Substring(t, j, jEnd).WTF8()); order != 0 {
			return vm.Int(order)
		}
		i, j = iEnd, jEnd
	}
	return vm.Int32(0)
}

// compareInPlace reads the units where they lie. Converting them took most of a sort's time.
func compareInPlace(collator *collation.Collator, s, t *vm.String) (order int, ok bool) {
	if text, narrow := s.ASCII(); narrow {
		order = compareLetters(collator, bytesOf(text), t)
	} else {
		order = compareLetters(collator, s.UTF16(), t)
	}
	return order, order != 0 || s.Equal(t)
}

func compareLetters[U collation.Unit](collator *collation.Collator, units []U, t *vm.String) int {
	if text, narrow := t.ASCII(); narrow {
		return collation.CompareLetters(collator, units, bytesOf(text))
	}
	return collation.CompareLetters(collator, units, t.UTF16())
}

// bytesOf returns text's own bytes, which must not be changed.
func bytesOf(text string) []byte { return unsafe.Slice(unsafe.StringData(text), len(text)) }

func (c *Call) normalize(s *vm.String) *vm.String {
	if _, narrow := s.ASCII(); !narrow && c.Err == nil {
		s, c.Err = c.R.Libraries.All()[0].Owner.(Normalizer)(c.R, s)
	}
	return s
}

// Cut returns the first place from i on, which is not 0, that is not within a
// surrogate pair, or else the end of s.
func Cut(s *vm.String, i int) int {
	if i >= s.Len() {
		return s.Len()
	}
	_, size := s.CodePointAt(i - 1)
	return i - 1 + size
}
