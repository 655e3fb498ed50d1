package collation

import (
	"cmp"
	"unicode"
	"unicode/utf8"
)

// plainEnd is past the Latin, Greek, Cyrillic, Armenian, Hebrew and Arabic letters.
const plainEnd = 0x700

// A plain character is one letter or sign, with at most one accent. It needs no search.
type plain struct {
	letter, accent element
	// base is the character without its accents, and noBase for a mark.
	base rune
	// before is what the next character's base must be less than, to make no contraction. It is 0 if this is not plain.
	before rune
}

const noBase = unicode.MaxRune

// A page is made when a table first meets one of its characters.
type page [pageSize]plain

const pageSize = 128

func (t *table) pageOf(c rune) *page {
	if p := t.pages[uint32(c)/pageSize].Load(); p != nil {
		return p
	}
	return t.makePage(c / pageSize)
}

func (t *table) makePage(number rune) *page {
	p := new(page)
	for i := range p {
		text := decompose(nil, string(number*pageSize+rune(i)))
		if markRank(text[0]) != 0 {
			p[i].base = noBase
			continue
		}
		base, before := text[0], t.firstContracting(text)
		var list []element
		for len(text) > 0 {
			list, text = t.appendNext(list, text)
		}
		if list = append(list, element{}); len(list) > 3 || list[0].primary == 0 || list[1].primary != 0 {
			list, before = make([]element, 2), 0
		}
		p[i] = plain{list[0], list[1], base, before}
	}
	t.pages[number].Store(p)
	return p
}

// firstContracting returns the least character but a mark that may make a contraction with text.
func (t *table) firstContracting(text []rune) rune {
	least := rune(noBase)
	for _, c := range text {
		for entry, _ := t.find(c); entry != "" && entry[0] != 0; {
			var suffix string
			suffix, _, entry = cutPair(entry)
			for _, next := range suffix {
				if markRank(next) == 0 {
					least = min(least, next)
				}
			}
		}
	}
	return least
}

// plainBefore returns c if it is plain before next, which is 0 at the end, and else nil.
func (t *table) plainBefore(c, next rune) *plain {
	if max(c, next) >= plainEnd {
		return nil
	}
	if next >= utf8.RuneSelf {
		next = t.pageOf(next)[next&(pageSize-1)].base
	}
	if p := &t.pageOf(c)[c&(pageSize-1)]; next < p.before {
		return p
	}
	return nil
}

// cutPlain takes the first character off s if it is plain there, and else returns nil.
func (t *table) cutPlain(s string) (*plain, string) {
	c, size := utf8.DecodeRuneInString(s)
	var next rune
	if size < len(s) {
		next, _ = utf8.DecodeRuneInString(s[size:])
	}
	if p := t.plainBefore(c, next); p != nil {
		return p, s[size:]
	}
	return nil, s
}

// Unit is a code unit of ASCII or of UTF-16.
type Unit interface{ byte | uint16 }

func unitAt[U Unit](s []U, i int) rune {
	if i < len(s) {
		return rune(s[i])
	}
	return 0
}

// CompareLetters gives the order of a and b if the letters of the plain characters at their
// starts decide it, as they do for most names, and else 0. It allocates nothing.
func CompareLetters[A, B Unit](c *Collator, a []A, b []B) int {
	t, unusual := c.table, c.Numeric || c.IgnorePunctuation
	same := sameStart(c, a, b)
	for i, j := same, same; i < len(a) || j < len(b); i, j = i+1, j+1 {
		var x, y uint32 // which are 0 at the end
		if i < len(a) {
			p := t.plainBefore(rune(a[i]), unitAt(a, i+1))
			if p == nil {
				return 0
			}
			x = p.letter.primary
		}
		if j < len(b) {
			q := t.plainBefore(rune(b[j]), unitAt(b, j+1))
			if q == nil {
				return 0
			}
			y = q.letter.primary
		}
		switch {
		case !unusual || min(x, y) >= firstLetter:
		case c.IgnorePunctuation && isPunctuation(x):
			j--
			continue
		case c.IgnorePunctuation && isPunctuation(y):
			i--
			continue
		case c.Numeric && (unicode.IsDigit(unitAt(a, i)) || unicode.IsDigit(unitAt(b, j))):
			order, m, n := compareNumbers(a[i:], b[j:], x, y)
			if order != 0 || m == 0 {
				return order
			}
			i, j = i+m-1, j+n-1
			continue
		}
		if x != y {
			return cmp.Compare(x, y)
		}
	}
	return 0
}

// sameStart returns how many units at the start cannot matter. Neighbours in a sort share many.
func sameStart[A, B Unit](c *Collator, a []A, b []B) (n int) {
	ascii := c.table.pageOf(0)
	for ; n+1 < min(len(a), len(b)) && rune(a[n]) == rune(b[n]) && a[n] < pageSize; n++ {
		if next := max(rune(a[n+1]), rune(b[n+1])); next >= pageSize || next >= ascii[a[n]].before || c.Numeric && a[n]-'0' <= 9 {
			break
		}
	}
	return n
}

func isPunctuation(primary uint32) bool { return firstSpace <= primary && primary < firstSymbol }

// compareNumbers is for where a or b starts with a digit; x and y are their first weights. If they start
// with one number it returns the lengths of that, and where it cannot tell, only zeros.
func compareNumbers[A, B Unit](a []A, b []B, x, y uint32) (order, m, n int) {
	p, m := number(a)
	q, n := number(b)
	isApart := func(primary uint32) bool { return primary < firstNumber || primary >= firstLetter }
	switch {
	case m > 0 && n > 0:
		return cmp.Compare(p, q), m, n
	case m > 0 && isApart(y) && !unicode.IsDigit(unitAt(b, 0)):
		return cmp.Compare(firstNumber, y), 0, 0
	case n > 0 && isApart(x) && !unicode.IsDigit(unitAt(a, 0)):
		return cmp.Compare(x, firstNumber), 0, 0
	}
	return 0, 0, 0
}

// number returns the value and the length of the digits that s starts with, if they are few and ASCII.
func number[U Unit](s []U) (value uint64, n int) {
	const mostDigits = 19
	for ; n < min(len(s), mostDigits) && '0' <= s[n] && s[n] <= '9'; n++ {
		value = 10*value + uint64(s[n]-'0')
	}
	if next := unitAt(s, n); next >= plainEnd || unicode.IsDigit(next) {
		return 0, 0
	}
	return value, n
}
