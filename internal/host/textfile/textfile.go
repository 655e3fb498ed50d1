// Package textfile decodes the files that users write: UTF-8, with or without a
// byte order mark, and UTF-16 with one. It never guesses and never substitutes.
package textfile

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"strings"
	"unicode/utf16"

	"golang.org/x/text/encoding/unicode"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/syntax"
)

// Decode returns a file's text as UTF-8, without a byte order mark. An error is
// a [*syntax.Error] with the position and the cause; its Offset is in the text
// that comes with it, which is fit only for showing the place.
func Decode(name string, data []byte) (string, error) {
	hasMark := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case hasMark("\xFF\xFE\x00\x00") || hasMark("\x00\x00\xFE\xFF"):
		return "", faultAfter(name, "", "the file is in UTF-32; save it as UTF-8")
	case hasMark("\xFF\xFE"):
		return decodeUTF16(name, data[2:], binary.LittleEndian, unicode.LittleEndian)
	case hasMark("\xFE\xFF"):
		return decodeUTF16(name, data[2:], binary.BigEndian, unicode.BigEndian)
	}
	text := strings.TrimPrefix(string(data), "\uFEFF")
	return text, syntax.CheckUTF8(name, text)
}

// DecodeJSON is Decode for JSON, which has no syntax for a shebang line: it
// drops one, but for its line break, so that lines keep their numbers.
func DecodeJSON(name string, data []byte) (string, error) {
	text, err := Decode(name, data)
	if err != nil || !strings.HasPrefix(text, "#!") {
		return text, err
	}
	if end := strings.IndexAny(text, "\r\n"); end >= 0 {
		return text[end:], nil
	}
	return "", nil
}

func decodeUTF16(name string, data []byte, order binary.ByteOrder, endianness unicode.Endianness) (string, error) {
	// The decoder would put U+FFFD for a fault, so it gets only what comes before one.
	valid, cause := validUTF16(data, order)
	decoded, err := unicode.UTF16(endianness, unicode.IgnoreBOM).NewDecoder().Bytes(data[:valid])
	text := string(decoded)
	if err != nil {
		cause = err.Error()
	}
	if cause != "" {
		return text, faultAfter(name, text, "invalid UTF-16: "+cause)
	}
	return text, nil
}

// validUTF16 returns how many bytes of data are valid and, if not all, why.
func validUTF16(data []byte, order binary.ByteOrder) (n int, cause string) {
	for ; n+2 <= len(data); n += 2 {
		unit := rune(order.Uint16(data[n:]))
		if !utf16.IsSurrogate(unit) {
			continue
		}
		if n+4 > len(data) || utf16.DecodeRune(unit, rune(order.Uint16(data[n+2:]))) == '\uFFFD' {
			return n, fmt.Sprintf("0x%04X is half of a surrogate pair", unit)
		}
		n += 2
	}
	if n < len(data) {
		return n, "the file ends in the middle of a character"
	}
	return n, ""
}

func faultAfter(name, text, message string) error {
	return &syntax.Error{Position: ast.PositionAt(name, text, len(text)), Message: message, Offset: len(text)}
}
