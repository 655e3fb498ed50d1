package regexp

import (
	"unicode/utf16"

	"github.com/pith/pith/internal/lib/wtf8"
)

func isLead(c rune) bool  { return c&^0x3FF == 0xD800 }
func isTrail(c rune) bool { return c&^0x3FF == 0xDC00 }

func isDigit(c rune) bool  { return '0' <= c && c <= '9' }
func isLetter(c rune) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }

func isLineTerminator(c rune) bool { return c == '\n' || c == '\r' || c|1 == 0x2029 }

// decodePattern splits WTF-8 into code points, or else into UTF-16 code units.
func decodePattern(s string, points bool) []rune {
	out := make([]rune, 0, len(s))
	for len(s) > 0 {
		c, size := wtf8.DecodeRune(s)
		s = s[size:]
		switch last := len(out) - 1; {
		case !points && c > 0xFFFF:
			lead, trail := utf16.EncodeRune(c)
			out = append(out, lead, trail)
		case points && isTrail(c) && last >= 0 && isLead(out[last]):
			out[last] = utf16.DecodeRune(out[last], c)
		default:
			out = append(out, c)
		}
	}
	return out
}

// splitsPair reports whether pos lies between the halves of a surrogate pair.
func splitsPair[T codeUnit](s []T, pos int) bool {
	return pos > 0 && pos < len(s) && isTrail(rune(s[pos])) && isLead(rune(s[pos-1]))
}

// read returns the character after pos, or before it if backward, and the
// position on its other side. Beyond the subject the character is -1.
func read[T codeUnit](s []T, pos int, points, backward bool) (c rune, next int) {
	switch {
	case backward && pos == 0, !backward && pos == len(s):
		return -1, pos
	case backward && points && splitsPair(s, pos-1):
		return utf16.DecodeRune(rune(s[pos-2]), rune(s[pos-1])), pos - 2
	case backward:
		return rune(s[pos-1]), pos - 1
	case points && splitsPair(s, pos+1):
		return utf16.DecodeRune(rune(s[pos]), rune(s[pos+1])), pos + 2
	}
	return rune(s[pos]), pos + 1
}
