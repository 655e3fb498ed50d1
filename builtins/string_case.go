package builtins

import (
	"slices"
	"unicode/utf16"

	"golang.org/x/text/cases"
	"golang.org/x/text/language"

	"github.com/pith/pith/internal/ecma402"
	"github.com/pith/pith/internal/lib/ucd"
	"github.com/pith/pith/internal/vm"
)

func defineStringCase(lib *vm.Library) {
	lower, upper := stringCase{'A', stringLower}, stringCase{'a', stringUpper}
	lib.Add(&vm.StringPrototype,
		stringMethod("toLocaleLowerCase", 0, lower.toLocale),
		stringMethod("toLocaleUpperCase", 0, upper.toLocale),
		stringMethod("toLowerCase", 0, lower.to),
		stringMethod("toUpperCase", 0, upper.to),
	)
}

// stringCase is one direction of case mapping.
type stringCase struct {
	changes byte // the first ASCII letter that it changes
	general func(r *vm.Realm, s *vm.String, locale language.Tag) (vm.Value, error)
}

func (c stringCase) to(r *vm.Realm, s *vm.String, _ vm.Args) (vm.Value, error) {
	text, narrow := s.ASCII()
	if !narrow {
		return c.general(r, s, language.Und)
	}
	first := 0
	for ; first < len(text) && text[first]-c.changes >= 26; first++ {
		if err := stringPace(r, first); err != nil {
			return vm.Undefined, err
		}
	}
	if first == len(text) {
		return s.Value(), nil
	}
	var buffer [256]byte
	if len(text) <= len(buffer) {
		return r.CopyASCII(c.mapASCII(buffer[:], text)).Value(), nil
	}
	b := r.NewBuilder()
	for b.Grow(int64(len(text))); len(text) > 0 && b.Err() == nil; {
		mapped := c.mapASCII(buffer[:], text)
		b.WriteBytes(mapped)
		text = text[len(mapped):]
		if err := r.Step(len(buffer) / 16); err != nil {
			return vm.Undefined, err
		}
	}
	return b.Value()
}

// mapASCII converts as much of text as fits in buffer.
func (c stringCase) mapASCII(buffer []byte, text string) []byte {
	buffer = buffer[:copy(buffer, text)]
	for i, letter := range buffer {
		if letter-c.changes < 26 {
			buffer[i] = letter ^ 0x20
		}
	}
	return buffer
}

func (c stringCase) toLocale(r *vm.Realm, s *vm.String, args vm.Args) (vm.Value, error) {
	if args.At(0).IsUndefined() && r.Locale == nil {
		return c.to(r, s, nil)
	}
	call := ecma402.Call{R: r}
	tag := call.FirstLocale(args.At(0))
	if call.Err != nil {
		return vm.Undefined, call.Err
	}
	return c.general(r, s, ecma402.TextTag(tag))
}

// stringUpper and stringLower apply a language's own rules first. Package cases leaves
// alone the letters that are newer than its tables.
func stringUpper(r *vm.Realm, s *vm.String, locale language.Tag) (_ vm.Value, err error) {
	switch stringLanguage(locale) {
	case "az", "el", "tr":
		s, err = stringTransform(r, s, cases.Upper(locale))
	case "lt":
		s, err = stringDropDots(r, s)
	}
	if err != nil {
		return vm.Undefined, err
	}
	return stringMap(r, s, ucd.Uppercase())
}

func stringLower(r *vm.Realm, s *vm.String, locale language.Tag) (vm.Value, error) {
	s, err := stringLowerFinalSigmas(r, s)
	if err != nil {
		return vm.Undefined, err
	}
	switch stringLanguage(locale) {
	case "az", "tr":
		s, err = stringTransform(r, s, cases.Lower(locale, cases.HandleFinalSigma(false)))
	case "lt":
		s, err = stringKeepDots(r, s)
	}
	if err != nil {
		return vm.Undefined, err
	}
	return stringMap(r, s, ucd.Lowercase())
}

func stringLanguage(locale language.Tag) string {
	if locale == language.Und {
		return ""
	}
	base, _, _ := locale.Raw()
	return base.String()
}

// stringKeepDots writes out the dot that a Lithuanian i or j keeps under an accent.
// Package cases would add it to more letters than Unicode says, and reorder the marks.
func stringKeepDots(r *vm.Realm, s *vm.String) (*vm.String, error) {
	b, above := r.NewBuilder(), ucd.MarkRank('\u0300')
	for i := 0; i < s.Len() && b.Err() == nil; i++ {
		if err := r.Step(1); err != nil {
			return nil, err
		}
		c := s.At(i)
		if accent := slices.Index([]uint16{'Ì', 'Í', 'Ĩ'}, c); accent >= 0 {
			b.WriteUnits([]uint16{'i', '\u0307', []uint16{'\u0300', '\u0301', '\u0303'}[accent]})
			continue
		}
		b.WriteUnit(c)
		for j := i + 1; (c == 'I' || c == 'J' || c == 'Į') && j < s.Len() && r.Step(1) == nil; {
			mark, size := s.CodePointAt(j)
			if j += size; ucd.MarkRank(mark) == above {
				b.WriteUnit('\u0307')
			}
			if ucd.MarkRank(mark) == above || ucd.MarkRank(mark) == 0 {
				break
			}
		}
	}
	return b.Finish()
}

// stringDropDots undoes stringKeepDots, for capitals.
func stringDropDots(r *vm.Realm, s *vm.String) (*vm.String, error) {
	b, above, afterDotted := r.NewBuilder(), ucd.MarkRank('\u0300'), false
	dotted, _ := ucd.Lookup("", "Soft_Dotted")
	for i := 0; i < s.Len() && b.Err() == nil; {
		if err := r.Step(1); err != nil {
			return nil, err
		}
		c, size := s.CodePointAt(i)
		if c != '\u0307' || !afterDotted {
			b.WriteSlice(s, i, i+size)
		}
		if i += size; ucd.MarkRank(c) == 0 || ucd.MarkRank(c) == above {
			afterDotted = dotted.Set().Contains(c)
		}
	}
	return b.Finish()
}

// stringMap replaces each code point that m has a mapping for.
func stringMap(r *vm.Realm, s *vm.String, m *ucd.Mapping) (vm.Value, error) {
	b, changed := r.NewBuilder(), false
	var buffer [256]uint16
	for i := 0; i < s.Len() && b.Err() == nil; {
		units, start := buffer[:0], i
		for i < s.Len() && len(units) <= len(buffer)-2*ucd.MaxCaseLength {
			c, size := s.CodePointAt(i)
			i += size
			mapped := m.Of(c)
			if mapped == nil {
				units = stringAppendCodePoint(units, c)
				continue
			}
			if !changed {
				changed = true
				b.WriteSlice(s, 0, start)
			}
			for _, c := range mapped {
				units = stringAppendCodePoint(units, c)
			}
		}
		if changed {
			b.WriteUnits(units)
		}
		if err := r.Step(1 + len(units)/2); err != nil {
			return vm.Undefined, err
		}
	}
	if !changed {
		return s.Value(), nil
	}
	return b.Value()
}

// stringAppendCodePoint is utf16.AppendRune, but keeps a lone surrogate.
func stringAppendCodePoint(units []uint16, c rune) []uint16 {
	if c <= 0xFFFF {
		return append(units, uint16(c))
	}
	return utf16.AppendRune(units, c)
}

// stringLowerFinalSigmas replaces each Σ that ends a word by ς. Package cases
// would do that differently, with bounded context.
func stringLowerFinalSigmas(r *vm.Realm, s *vm.String) (*vm.String, error) {
	b, sigma, written := r.NewBuilder(), r.Char('Σ'), 0
	for at := 0; b.Err() == nil; at++ {
		var err error
		if at, err = stringIndex(r, s, sigma, at); err != nil || at < 0 && written == 0 {
			return s, err
		}
		if at < 0 {
			break
		}
		if stringCasedBeside(r, s, at, -1) && !stringCasedBeside(r, s, at, 1) {
			b.WriteSlice(s, written, at)
			b.WriteUnit('ς')
			written = at + 1
		}
	}
	b.WriteSlice(s, written, s.Len())
	return b.Finish()
}

// stringCasedBeside reports whether the nearest character that is not
// case-ignorable, in the direction from the unit at i, is cased. If the budget
// ends it, the caller's next step reports that.
func stringCasedBeside(r *vm.Realm, s *vm.String, i, direction int) bool {
	ignorable, _ := ucd.Lookup("", "Case_Ignorable")
	cased, _ := ucd.Lookup("", "Cased")
	for i += direction; i >= 0 && i < s.Len() && r.Step(4) == nil; i += direction {
		if i > 0 && ecma402.Cut(s, i) != i {
			continue // the second half of a pair
		}
		if c, _ := s.CodePointAt(i); !ignorable.Set().Contains(c) {
			return cased.Set().Contains(c)
		}
	}
	return false
}
