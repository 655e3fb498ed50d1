package builtins

import (
	"math/bits"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/pith/pith/internal/vm"
)

// This file has the global functions that add and remove percent-encoding.

const uriReserved, uriMarks = ";/?:@&=+$,#", "-_.!~*'()"

func defineStringURI(lib *vm.Library) {
	lib.Add(&vm.GlobalObject,
		uriFunction("decodeURI", uriReserved, uriDecode),
		uriFunction("decodeURIComponent", "", uriDecode),
		uriFunction("encodeURI", uriMarks+uriReserved, uriEncode),
		uriFunction("encodeURIComponent", uriMarks, uriEncode),
		uriFunction("escape", "@*_+-./", uriEscape),
		uriFunction("unescape", "", uriUnescape),
	)
}

// A uriConverter writes to b what the text at i in s becomes, and returns how
// many units that took, or 0 if they are malformed. It leaves alone the
// characters of kept.
type uriConverter func(b *vm.Builder, s *vm.String, i int, kept string) int

func uriFunction(name, kept string, convert uriConverter) vm.Member {
	return vm.Method(name, 1, func(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) {
		s, err := r.ToString(args.At(0))
		if err != nil {
			return vm.Undefined, err
		}
		b := r.NewBuilder()
		for i := 0; i < s.Len() && b.Err() == nil; {
			size := convert(&b, s, i, kept)
			if size == 0 {
				return vm.Undefined, r.Errorf(&vm.URIErrorPrototype, "URI malformed at index %d", i)
			}
			if err := r.Step(1); err != nil {
				return vm.Undefined, err
			}
			i += size
		}
		return b.Value()
	})
}

func uriWriteHex(b *vm.Builder, prefix string, value uint16, digits int) {
	b.WriteASCII(prefix)
	for shift := 4 * (digits - 1); shift >= 0; shift -= 4 {
		b.WriteUnit(uint16("0123456789ABCDEF"[value>>shift&15]))
	}
}

// uriReadHex returns the number that follows prefix at i in s, or -1.
func uriReadHex(s *vm.String, i int, prefix string, digits int) (value rune) {
	if i+len(prefix)+digits > s.Len() {
		return -1
	}
	for j := range len(prefix) {
		if s.At(i+j) != uint16(prefix[j]) {
			return -1
		}
	}
	for j := range digits {
		switch c := rune(s.At(i + len(prefix) + j)); {
		case '0' <= c && c <= '9':
			value = value<<4 + c - '0'
		case 'a' <= c|0x20 && c|0x20 <= 'f':
			value = value<<4 + (c | 0x20) - 'a' + 10
		default:
			return -1
		}
	}
	return value
}

func uriEncode(b *vm.Builder, s *vm.String, i int, kept string) int {
	c, size := s.CodePointAt(i)
	switch {
	case utf16.IsSurrogate(c):
		return 0
	case stringIsAlphanumeric(c) || strings.ContainsRune(kept, c):
		b.WriteRune(c)
	default:
		var octets [utf8.UTFMax]byte
		for _, octet := range utf8.AppendRune(octets[:0], c) {
			uriWriteHex(b, "%", uint16(octet), 2)
		}
	}
	return size
}

func uriDecode(b *vm.Builder, s *vm.String, i int, kept string) int {
	if c := s.At(i); c != '%' {
		b.WriteUnit(c)
		return 1
	}
	var octets [utf8.UTFMax]byte
	count := 1
	for n := 0; n < count; n++ {
		octet := uriReadHex(s, i+3*n, "%", 2)
		if octet < 0 {
			return 0
		}
		octets[n] = byte(octet)
		count = min(max(bits.LeadingZeros8(^octets[0]), 1), utf8.UTFMax)
	}
	switch c, size := utf8.DecodeRune(octets[:count]); {
	case c == utf8.RuneError && size == 1:
		return 0
	case strings.ContainsRune(kept, c):
		b.WriteSlice(s, i, i+3)
	default:
		b.WriteRune(c)
	}
	return 3 * count
}

func uriEscape(b *vm.Builder, s *vm.String, i int, kept string) int {
	switch c := s.At(i); {
	case stringIsAlphanumeric(rune(c)) || strings.ContainsRune(kept, rune(c)):
		b.WriteUnit(c)
	case c <= 0xFF:
		uriWriteHex(b, "%", c, 2)
	default:
		uriWriteHex(b, "%u", c, 4)
	}
	return 1
}

func uriUnescape(b *vm.Builder, s *vm.String, i int, _ string) int {
	c, size := uriReadHex(s, i, "%u", 4), 6
	if c < 0 {
		c, size = uriReadHex(s, i, "%", 2), 3
	}
	if c < 0 {
		c, size = rune(s.At(i)), 1
	}
	b.WriteUnit(uint16(c))
	return size
}
