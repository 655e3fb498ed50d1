package collation

import (
	"cmp"
	"slices"
	"unicode"

	"github.com/pith/pith/internal/lib/ucd"
	"github.com/pith/pith/internal/lib/wtf8"
)

// An element has the weights of a letter, its accent and its variant. None is all zeros.
type element struct {
	primary, secondary, tertiary uint32
	// casing is 0 for lower case or none, 1 for mixed, or upperCase.
	casing uint8
}

const upperCase = 2

func letter(primary uint32) element { return element{primary, commonSecondary, commonTertiary, 0} }

// Decomposed returns s in the form NFD, which is what the tables are keyed by.
func Decomposed(s string) string { return string(decompose(nil, s)) }

func decompose(text []rune, s string) []rune {
	for s != "" {
		c, size := wtf8.DecodeRune(s)
		if s = s[size:]; c < 0xC0 {
			text = append(text, c)
		} else {
			text = ucd.NFD.Decompose(text, c)
		}
	}
	for start := 0; start < len(text); start++ {
		end := start
		for end < len(text) && markRank(text[end]) != 0 {
			end++
		}
		if end-start > 1 {
			slices.SortStableFunc(text[start:end], func(a, b rune) int { return cmp.Compare(markRank(a), markRank(b)) })
		}
		start = end
	}
	return text
}

func markRank(c rune) uint8 {
	if c < 0x300 {
		return 0
	}
	return ucd.MarkRank(c)
}

func (c *Collator) appendElements(list []element, s string) []element {
	for {
		p, rest := c.table.cutPlain(s)
		if p == nil || c.Numeric && unicode.IsDigit(p.base) {
			break
		}
		if list, s = append(list, p.letter), rest; p.accent.tertiary != 0 {
			list = append(list, p.accent)
		}
	}
	var room [32]rune
	for text := decompose(room[:0], s); len(text) > 0; {
		if c.Numeric && unicode.IsDigit(text[0]) {
			list, text = appendNumber(list, text)
		} else {
			list, text = c.table.appendNext(list, text)
		}
	}
	if !c.IgnorePunctuation {
		return list
	}
	kept, ignoring := list[:0], false
	for _, e := range list {
		if e.primary != 0 { // an accent goes with what it is on
			ignoring = isPunctuation(e.primary)
		}
		if !ignoring {
			kept = append(kept, e)
		}
	}
	return kept
}

// appendNumber orders a run of digits by how many there are, and then by each.
func appendNumber(list []element, text []rune) ([]element, []rune) {
	for len(text) > 1 && digitValue(text[0]) == 0 && unicode.IsDigit(text[1]) {
		text = text[1:]
	}
	n := 0
	for n < len(text) && unicode.IsDigit(text[n]) {
		n++
	}
	const bits = 8 // two weights hold the count, as there is little room after firstNumber
	list = append(list, letter(firstNumber+uint32(n>>bits)), letter(firstNumber+uint32(n%(1<<bits))))
	for _, digit := range text[:n] {
		list = append(list, letter(firstNumber+digitValue(digit)))
	}
	return list, text[n:]
}

// digitValue relies on Unicode's digits coming in runs of ten.
func digitValue(digit rune) uint32 {
	zero := digit
	for unicode.IsDigit(zero - 1) {
		zero--
	}
	return uint32(digit-zero) % 10
}

// mostMarks is how far a contraction looks past marks that are no part of it.
const mostMarks = 30

// cutSuffix takes the rest of a contraction off text, if it is there. Marks may lie
// among its own, as the dot does in ậ, and are left in order.
func cutSuffix(text []rune, suffix string) (rest []rune, ok bool) {
	var room [8]int
	found, i, skipped := room[:0], 0, uint8(0)
	for _, want := range suffix {
		for ; i < len(text) && text[i] != want; i++ {
			if skipped = markRank(text[i]); skipped == 0 || i == mostMarks {
				return nil, false
			}
		}
		if i == len(text) || skipped != 0 && skipped >= markRank(want) {
			return nil, false
		}
		found, i = append(found, i), i+1
	}
	for n, at := range found {
		copy(text[n+1:at+1], text[n:at])
	}
	return text[len(found):], true
}
