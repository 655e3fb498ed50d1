package main

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// cellWidth returns how many columns a terminal gives to shown(c).
func cellWidth(c rune) int {
	switch {
	case c < 0x300:
		return 1
	case unicode.In(c, unicode.Mn, unicode.Me, unicode.Cf):
		return 0
	}
	if kind := width.LookupRune(c).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
		return 2
	}
	return 1
}

// shown stands in for a control character, which only pasting or the history can put in a line.
func shown(c rune) rune {
	if unicode.IsControl(c) {
		return ' '
	}
	return c
}

// painting is how a prompt and its line look on a terminal of some size.
type painting struct {
	codes string // what to write, at the start of an empty row
	// cursor is how many cells precede the cursor, which tells its row even after a resize.
	cursor int
}

// paint wraps text at columns. If it takes more than rows, the part that has the
// cursor is shown, since rows that have scrolled away cannot be erased.
func paint(text []rune, cursor, columns, rows int) painting {
	starts := []int{0} // of each row, in text
	var cursorRow, cursorColumn, column int
	for i := 0; i <= len(text); i++ {
		cells := 1 // after the text, for the cursor
		if i < len(text) {
			cells = cellWidth(text[i])
		}
		if column+cells > columns {
			starts, column = append(starts, i), 0
		}
		if i == cursor {
			cursorRow, cursorColumn = len(starts)-1, column
		}
		column += cells
	}
	first := min(cursorRow, max(len(starts)-rows, 0))
	last := min(first+rows, len(starts)) - 1
	visible := text[starts[first]:]
	if last+1 < len(starts) {
		visible = text[starts[first]:starts[last+1]]
	}

	var codes strings.Builder
	codes.WriteString(strings.Map(shown, string(visible)))
	if last > first && starts[last] == len(text) {
		codes.WriteString(" \r") // a terminal wraps only when more follows
	}
	if cursor < len(text) {
		codes.WriteString("\r" + move(last-cursorRow, 'A') + move(cursorColumn, 'C'))
	}
	return painting{codes.String(), (cursorRow-first)*columns + cursorColumn}
}

// erasure returns the codes that remove p, and leave the cursor where it began.
func (p painting) erasure(columns int) string {
	if p.codes == "" {
		return ""
	}
	return "\r" + move(p.cursor/columns, 'A') + "\x1b[J"
}

func move(n int, direction byte) string {
	if n == 0 {
		return ""
	}
	return fmt.Sprintf("\x1b[%d%c", n, direction)
}
