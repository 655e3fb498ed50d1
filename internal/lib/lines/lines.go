// Package lines finds the line and column of an offset in constant time.
package lines

import (
	"strings"
	"unicode/utf8"
)

// Place counts lines and UTF-16 units from 0, as source maps and editors do.
type Place struct{ Line, Column int32 }

// Index has the place of every stride'th byte of a text.
type Index struct{ marks []Place }

const (
	stride        = 256
	byteOrderMark = "\uFEFF"
)

// NewIndex indexes text, which is WTF-8. Its lines end as those of JavaScript do.
func NewIndex(text string) *Index {
	marks := make([]Place, len(text)/stride+1)
	if strings.HasPrefix(text, byteOrderMark) {
		marks[0].Column = -1
	}
	for i := 1; i < len(marks); i++ {
		marks[i] = advance(marks[i-1], text, (i-1)*stride, i*stride)
	}
	return &Index{marks}
}

// Find returns the place of an offset in the text that x was made from.
func (x *Index) Find(text string, offset int) Place {
	offset = min(max(offset, 0), len(text))
	p := advance(x.marks[offset/stride], text, offset/stride*stride, offset)
	p.Column = max(p.Column, 0)
	return p
}

// advance counts each character at its first byte, so from and to may lie within one.
func advance(p Place, text string, from, to int) Place {
	for i := from; i < to; i++ {
		switch c := text[i]; {
		case c == '\n', c == '\r' && !strings.HasPrefix(text[i+1:], "\n"),
			c == 0xE2 && (strings.HasPrefix(text[i:], "\u2028") || strings.HasPrefix(text[i:], "\u2029")):
			p = Place{Line: p.Line + 1}
		case c >= 0xF0:
			p.Column += 2
		case utf8.RuneStart(c):
			p.Column++
		}
	}
	return p
}
