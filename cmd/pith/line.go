package main

import (
	"slices"
	"unicode"
)

// line is the text being typed.
type line struct {
	text   []rune
	cursor int
	cut    []rune // what was last cut, for Ctrl-Y
}

func (l *line) set(text string) {
	l.text = []rune(text)
	l.cursor = len(l.text)
}

func (l *line) insert(text ...rune) {
	l.text = slices.Insert(l.text, l.cursor, text...)
	l.cursor += len(text)
}

// edit acts on a key that moves the cursor or changes the text.
func (l *line) edit(k key) {
	switch k {
	case keyHome:
		l.cursor = 0
	case keyEnd:
		l.cursor = len(l.text)
	case keyLeft:
		l.cursor = l.before(l.cursor)
	case keyRight:
		l.cursor = l.after(l.cursor)
	case keyWordLeft:
		l.cursor = l.startOf(inWord)
	case keyWordRight:
		l.cursor = l.endOfWord()
	case keyBackspace, keyCtrlH:
		l.deleteTo(l.before(l.cursor))
	case keyDelete, keyEOF:
		l.deleteTo(l.after(l.cursor))
	case keyCutBefore:
		l.cutTo(0)
	case keyCutAfter:
		l.cutTo(len(l.text))
	case keyCutField:
		l.cutTo(l.startOf(func(c rune) bool { return !unicode.IsSpace(c) }))
	case keyCutWordLeft:
		l.cutTo(l.startOf(inWord))
	case keyCutWordRight:
		l.cutTo(l.endOfWord())
	case keyYank:
		l.insert(l.cut...)
	case keyTranspose:
		l.transpose()
	default:
		if k >= ' ' {
			l.insert(rune(k))
		}
	}
}

// before and after step over a character together with its accents.
func (l *line) before(i int) int {
	for i = max(i-1, 0); i > 0 && cellWidth(l.text[i]) == 0; {
		i--
	}
	return i
}

func (l *line) after(i int) int {
	for i = min(i+1, len(l.text)); i < len(l.text) && cellWidth(l.text[i]) == 0; {
		i++
	}
	return i
}

func inWord(c rune) bool {
	return unicode.In(c, unicode.L, unicode.M, unicode.N) || c == '_' || c == '$'
}

// startOf returns where the nearest run of wanted characters before the cursor starts.
func (l *line) startOf(wanted func(rune) bool) int {
	i := l.cursor
	for i > 0 && !wanted(l.text[i-1]) {
		i--
	}
	for i > 0 && wanted(l.text[i-1]) {
		i--
	}
	return i
}

func (l *line) endOfWord() int {
	i := l.cursor
	for i < len(l.text) && !inWord(l.text[i]) {
		i++
	}
	for i < len(l.text) && inWord(l.text[i]) {
		i++
	}
	return i
}

func (l *line) deleteTo(i int) {
	from, to := min(i, l.cursor), max(i, l.cursor)
	l.text, l.cursor = slices.Delete(l.text, from, to), from
}

func (l *line) cutTo(i int) {
	if i != l.cursor {
		l.cut = slices.Clone(l.text[min(i, l.cursor):max(i, l.cursor)])
		l.deleteTo(i)
	}
}

// transpose swaps the characters around the cursor or, at the end, the last two.
func (l *line) transpose() {
	end := l.after(l.cursor)
	if middle := l.before(end); middle > 0 {
		start := l.before(middle)
		copy(l.text[start:], slices.Concat(l.text[middle:end], l.text[start:middle]))
		l.cursor = end
	}
}
