package weburl

import (
	"strconv"
	"strings"
)

// encodeSet is a percent-encode set.
type encodeSet [256]bool

func newSet(chars string) *encodeSet {
	set := new(encodeSet)
	for c := range set {
		set[c] = c < ' ' || c > '~'
	}
	for _, c := range []byte(chars) {
		set[c] = true
	}
	return set
}

const (
	queryChars    = ` "#<>`
	pathChars     = queryChars + "?^`{}"
	userinfoChars = pathChars + `/:;=@[\]|`
)

var (
	controlSet      = newSet("")
	fragmentSet     = newSet(" \"<>`")
	querySet        = newSet(queryChars)
	specialQuerySet = newSet(queryChars + "'")
	pathSet         = newSet(pathChars)
	userinfoSet     = newSet(userinfoChars)
	formSet         = newSet(userinfoChars + "$%&+,!'()~")
)

func encode(s string, set *encodeSet) string {
	for i := range len(s) {
		if set[s[i]] {
			return string(appendEncoded([]byte(s[:i]), s[i:], set))
		}
	}
	return s
}

func appendEncoded(out []byte, s string, set *encodeSet) []byte {
	const hex = "0123456789ABCDEF"
	for i := range len(s) {
		if c := s[i]; set[c] {
			out = append(out, '%', hex[c>>4], hex[c&15])
		} else {
			out = append(out, c)
		}
	}
	return out
}

// Decode percent-decodes s. The result need not be UTF-8.
func Decode(s string) string {
	if !strings.Contains(s, "%") {
		return s
	}
	out := make([]byte, 0, len(s))
	for i := 0; i < len(s); i++ {
		c := s[i]
		if c == '%' && i+2 < len(s) && isHex(s[i+1]) && isHex(s[i+2]) {
			n, _ := strconv.ParseUint(s[i+1:i+3], 16, 8)
			c, i = byte(n), i+2
		}
		out = append(out, c)
	}
	return string(out)
}

func isHex(c byte) bool { return isDigit(c) || 'a' <= c|0x20 && c|0x20 <= 'f' }

// EncodeForm encodes a name or a value of application/x-www-form-urlencoded.
func EncodeForm(s string) string { return strings.ReplaceAll(encode(s, formSet), "%20", "+") }

// DecodeForm is the inverse of [EncodeForm]. The result need not be UTF-8.
func DecodeForm(s string) string { return Decode(strings.ReplaceAll(s, "+", " ")) }
