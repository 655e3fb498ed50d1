package ast

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

// Position is a place in a source file. Line and Column start at 1, and Column
// counts characters.
type Position struct {
	File         string
	Line, Column int
}

// String returns file:line:column, without the parts that p lacks.
func (p Position) String() string {
	if p.Line == 0 {
		return p.File
	}
	place := strconv.Itoa(p.Line) + ":" + strconv.Itoa(p.Column)
	if p.File == "" {
		return place
	}
	return p.File + ":" + place
}

// PositionAt returns the position of a byte offset in src, in time proportional
// to the offset. An offset outside src counts as the nearer end. Lines end with
// LF, CR, CR LF, U+2028 or U+2029. A leading byte order mark takes no column.
func PositionAt(file, src string, offset int) Position {
	pos := Position{File: file, Line: 1, Column: 1}
	i := len(src) - len(strings.TrimPrefix(src, "\uFEFF"))
	for end := min(offset, len(src)); i < end; {
		r, size := rune(src[i]), 1
		if r >= utf8.RuneSelf {
			r, size = utf8.DecodeRuneInString(src[i:])
			if size == 1 && src[i] == 0xED && i+2 < len(src) && src[i+1]&0xE0 == 0xA0 && src[i+2]&0xC0 == 0x80 {
				size = 3 // a lone surrogate in WTF-8
			}
		}
		i += size
		if r == '\n' || r == '\u2028' || r == '\u2029' || r == '\r' && !strings.HasPrefix(src[i:], "\n") {
			pos.Line++
			pos.Column = 1
		} else {
			pos.Column++
		}
	}
	return pos
}
