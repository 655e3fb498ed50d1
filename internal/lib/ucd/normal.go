package ucd

import "sync"

// A Form is a normalization form.
type Form uint8

// The forms, in the order that generate.mjs gives their bits.
const (
	NFC Form = iota
	NFD
	NFKC
	NFKD
)

// Composes reports whether the form puts together what it has decomposed.
func (f Form) Composes() bool { return f == NFC || f == NFKC }

// firstUnsettled is the lowest code point that any form changes or moves.
const firstUnsettled = 0xA0

// traits holds a code point's MarkRank in the lower byte, and above it a bit for
// each Form that may change it or join it to what comes before.
var traits = sync.OnceValue(func() *table {
	t, r := new(table), rune(0)
	for runs := decodeNumbers(encodedTraits); len(runs) > 0; runs = runs[3:] {
		r += runs[0]
		for end := r + runs[1]; r < end; r++ {
			t.set(r, uint16(runs[2]))
		}
	}
	return t
})

// MarkRank numbers the canonical combining classes in their order, from 0 for a
// starter. r must have no canonical decomposition.
func MarkRank(r rune) uint8 { return uint8(traits().get(r)) }

// Settled reports whether r is a starter that is in the form and combines with
// nothing before it. Text can be cut before r and normalized in parts.
func (f Form) Settled(r rune) bool {
	return r < firstUnsettled || traits().get(r)&(0x100<<f|0xFF) == 0
}

// A Hangul syllable is a leading consonant, a vowel and perhaps a trailing
// consonant, and is numbered by arithmetic on those.
const (
	hangulFirst, hangulCount     = 0xAC00, leadingCount * vowelCount * trailingCount
	leadingFirst, leadingCount   = 0x1100, 19
	vowelFirst, vowelCount       = 0x1161, 21
	trailingFirst, trailingCount = 0x11A7, 28 // the first stands for none
)

func within(r, first, count rune) bool { return first <= r && r < first+count }

var canonical, compatible Mapping

// Decompose appends the full decomposition of r to dst.
func (f Form) Decompose(dst []rune, r rune) []rune {
	if within(r, hangulFirst, hangulCount) {
		pair, trailing := (r-hangulFirst)/trailingCount, (r-hangulFirst)%trailingCount
		dst = append(dst, leadingFirst+pair/vowelCount, vowelFirst+pair%vowelCount)
		if trailing > 0 {
			dst = append(dst, trailingFirst+trailing)
		}
		return dst
	}
	m, text := &canonical, encodedCanonical
	if f == NFKC || f == NFKD {
		m, text = &compatible, encodedCompatible
	}
	if parts := m.decode(text).Of(r); parts != nil {
		return append(dst, parts...)
	}
	return append(dst, r)
}

var composites = sync.OnceValue(func() map[[2]rune]rune {
	m := map[[2]rune]rune{}
	decodeSequences(encodedComposites, func(composite rune, pair []rune) { m[[2]rune(pair)] = composite })
	return m
})

// Compose returns the primary composite of a and b, if they have one.
func Compose(a, b rune) (rune, bool) {
	switch {
	case within(a, leadingFirst, leadingCount) && within(b, vowelFirst, vowelCount):
		return hangulFirst + ((a-leadingFirst)*vowelCount+b-vowelFirst)*trailingCount, true
	case within(a, hangulFirst, hangulCount) && within(b, trailingFirst+1, trailingCount-1):
		return a + b - trailingFirst, (a-hangulFirst)%trailingCount == 0
	}
	composite, ok := composites()[[2]rune{a, b}]
	return composite, ok
}
