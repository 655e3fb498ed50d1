package collation

import (
	"cmp"
	"unicode/utf8"
)

// latinEnd is past Latin Extended-A, which has no combining marks.
const latinEnd = 0x180

// A plain character is one letter or sign, with at most one accent. It needs no search.
type plain struct {
	letter, accent element
	// before is what the next character must be less than, to make no contraction. It is 0 if this is not plain.
	before rune
}

func (t *table) findPlain() {
	t.latin = new([latinEnd]plain)
	for c := range rune(latinEnd) {
		text := decompose(nil, string(c))
		before := t.firstContracting(text)
		var list []element
		for len(text) > 0 {
			list, text = t.appendNext(list, text)
		}
		if list = append(list, element{}); len(list) <= 3 && list[0].primary != 0 && list[1].primary == 0 {
			t.latin[c] = plain{list[0], list[1], before}
		}
	}
}

// firstContracting returns the least character that may make a contraction with text.
func (t *table) firstContracting(text []rune) rune {
	least := rune(latinEnd)
	for _, c := range text {
		for entry, _ := t.find(c); entry != "" && entry[0] != 0; {
			var suffix string
			suffix, _, entry = cutPair(entry)
			for _, next := range suffix {
				least = min(least, next) // which is no more than any letter made of it and an accent
			}
		}
	}
	return least
}

// cutPlain takes the first character off s if it is plain there, and else returns nil.
func (t *table) cutPlain(s string) (*plain, string) {
	c, size := utf8.DecodeRuneInString(s)
	if c >= latinEnd {
		return nil, s
	}
	var next rune
	if size < len(s) {
		next, _ = utf8.DecodeRuneInString(s[size:])
	}
	if p := &t.latin[c]; next < p.before {
		return p, s[size:]
	}
	return nil, s
}

// comparePlain gives the order if the letters of plain characters at the start decide it, and else 0.
func (c *Collator) comparePlain(a, b string) int {
	for {
		var p, q *plain
		p, a = c.table.cutPlain(a)
		q, b = c.table.cutPlain(b)
		if p == nil || q == nil || (c.Numeric || c.IgnorePunctuation) && min(p.letter.primary, q.letter.primary) < firstLetter {
			return 0
		}
		if order := cmp.Compare(p.letter.primary, q.letter.primary); order != 0 {
			return order
		}
	}
}
