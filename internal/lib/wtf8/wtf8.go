// Package wtf8 converts between Go strings and the UTF-16 code units that
// scripts see.
//
// WTF-8 is UTF-8 in which a surrogate without its partner is written as three
// bytes, so that every script string has a Go form that loses nothing.
package wtf8

import (
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// IsASCII reports whether every byte of s is below 0x80.
func IsASCII(s string) bool {
	for ; len(s) >= 8; s = s[8:] {
		if !areASCII(s) {
			return false
		}
	}
	var union byte
	for i := range len(s) {
		union |= s[i]
	}
	return union < utf8.RuneSelf
}

// areASCII is IsASCII for the first eight bytes, which the compiler loads at once.
func areASCII[T string | []byte](s T) bool {
	_ = s[7]
	return (uint64(s[0])|uint64(s[1])<<8|uint64(s[2])<<16|uint64(s[3])<<24|
		uint64(s[4])<<32|uint64(s[5])<<40|uint64(s[6])<<48|uint64(s[7])<<56)&0x8080808080808080 == 0
}

// asciiRun returns how many units at the start of u are ASCII, in whole fours.
func asciiRun(u []uint16) int {
	rest := u
	for len(rest) >= 4 && (uint64(rest[0])|uint64(rest[1])<<16|uint64(rest[2])<<32|uint64(rest[3])<<48)&0xFF80FF80FF80FF80 == 0 {
		rest = rest[4:]
	}
	return len(u) - len(rest)
}

// DecodeRune is utf8.DecodeRuneInString, except that it also accepts a surrogate.
func DecodeRune(s string) (r rune, size int) {
	r, size = utf8.DecodeRuneInString(s)
	if size == 1 && len(s) >= 3 && s[0] == 0xED && s[1]&0xE0 == 0xA0 && s[2]&0xC0 == 0x80 {
		return 0xD000 | rune(s[1]&0x3F)<<6 | rune(s[2]&0x3F), 3
	}
	return r, size
}

// Decode converts WTF-8 to UTF-16. Each invalid byte becomes U+FFFD.
func Decode[T string | []byte](s T) []uint16 {
	units := make([]uint16, 0, unitCount(s))
	for i := 0; i < len(s); {
		room, n := units[len(units):cap(units)], 0
		for rest := s[i:min(len(s), i+len(room))]; n < len(rest) && n < len(room) && rest[n] < utf8.RuneSelf; n++ {
			room[n] = uint16(rest[n])
		}
		if units, i = units[:len(units)+n], i+n; i == len(s) {
			break
		}
		r, size := DecodeRune(string(s[i:min(len(s), i+utf8.UTFMax)]))
		i += size
		if r > 0xFFFF {
			high, low := utf16.EncodeRune(r)
			units = append(units, uint16(high), uint16(low))
		} else {
			units = append(units, uint16(r))
		}
	}
	return units
}

// unitCount is the UTF-16 length of s if s is valid, and an estimate if not.
func unitCount[T string | []byte](s T) int {
	n := 0
	for i := 0; i < len(s); i++ {
		for ; i+8 < len(s) && areASCII(s[i:i+8]); i += 8 {
			n += 8
		}
		switch c := s[i]; {
		case c >= 0xF0:
			n += 2
		case c&0xC0 != 0x80:
			n++
		}
	}
	return n
}

// Encode converts UTF-16 to WTF-8, from which Decode restores every unit.
func Encode(u []uint16) string { return encode(u, true) }

// EncodeUTF8 converts UTF-16 to valid UTF-8. Each lone surrogate becomes U+FFFD.
func EncodeUTF8(u []uint16) string { return encode(u, false) }

func encode(u []uint16, keepSurrogates bool) string {
	var b strings.Builder
	b.Grow(EncodedLen(u))
	var buffer [256]byte
	for i := 0; i < len(u); {
		out := buffer[:0]
		for ; i < len(u) && len(out) <= len(buffer)-utf8.UTFMax; i++ {
			switch r := rune(u[i]); {
			case r < utf8.RuneSelf:
				run := u[i:min(len(u), i+len(buffer)-len(out))]
				run = run[:max(asciiRun(run), 1)]
				room := buffer[len(out):][:len(run)]
				for j, c := range run {
					room[j] = byte(c)
				}
				out, i = out[:len(out)+len(run)], i+len(run)-1
			case r < 0x800:
				out = append(out, 0xC0|byte(r>>6), 0x80|byte(r)&0x3F)
			case startsPair(u, i):
				i++
				out = utf8.AppendRune(out, utf16.DecodeRune(r, rune(u[i])))
			case keepSurrogates || !utf16.IsSurrogate(r):
				out = append(out, 0xE0|byte(r>>12), 0x80|byte(r>>6)&0x3F, 0x80|byte(r)&0x3F)
			default:
				out = utf8.AppendRune(out, utf8.RuneError)
			}
		}
		b.Write(out)
	}
	return b.String()
}

// EncodedLen returns the length in bytes of Encode(u), and of EncodeUTF8(u).
func EncodedLen(u []uint16) int {
	n := 0
	for i := 0; i < len(u); i++ {
		switch {
		case u[i] < 0x80:
			run := asciiRun(u[i+1:])
			n, i = n+1+run, i+run
		case u[i] < 0x800:
			n += 2
		case startsPair(u, i):
			n += 4
			i++
		default:
			n += 3
		}
	}
	return n
}

func startsPair(u []uint16, i int) bool {
	return u[i]&0xFC00 == 0xD800 && i+1 < len(u) && u[i+1]&0xFC00 == 0xDC00
}
