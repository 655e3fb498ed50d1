package main

import (
	"bufio"
	"strings"
)

// key is a character, a control character, or one of the keys that have no character.
type key rune

const (
	keyNone      key = 0
	keyHome      key = 'A' & 0x1f // Ctrl-A, and so on
	keyLeft      key = 'B' & 0x1f
	keyInterrupt key = 'C' & 0x1f
	keyEOF       key = 'D' & 0x1f
	keyEnd       key = 'E' & 0x1f
	keyRight     key = 'F' & 0x1f
	keyCtrlH     key = 'H' & 0x1f
	keyCutAfter  key = 'K' & 0x1f
	keyClear     key = 'L' & 0x1f
	keyDown      key = 'N' & 0x1f
	keyUp        key = 'P' & 0x1f
	keyTranspose key = 'T' & 0x1f
	keyCutBefore key = 'U' & 0x1f
	keyCutField  key = 'W' & 0x1f
	keyYank      key = 'Y' & 0x1f
	keyEscape    key = 0x1b
	keyBackspace key = 0x7f
)

const (
	keyDelete key = -1 - iota
	keyWordLeft
	keyWordRight
	keyCutWordLeft
	keyCutWordRight
	keyPasteStart
	keyPasteEnd
)

// sequences has what terminals send after ESC [ or ESC O.
var sequences = map[string]key{
	"A": keyUp, "B": keyDown, "C": keyRight, "D": keyLeft,
	"H": keyHome, "1~": keyHome, "7~": keyHome,
	"F": keyEnd, "4~": keyEnd, "8~": keyEnd,
	"3~":   keyDelete,
	"1;3C": keyWordRight, "1;5C": keyWordRight, "c": keyWordRight,
	"1;3D": keyWordLeft, "1;5D": keyWordLeft, "d": keyWordLeft,
	"200~": keyPasteStart, "201~": keyPasteEnd,
}

// altKeys has the keys that mean something after Esc, which is also how Alt arrives.
var altKeys = map[key]key{'b': keyWordLeft, 'f': keyWordRight, 'd': keyCutWordRight, keyBackspace: keyCutWordLeft}

// readKey returns keyNone for a sequence that it does not know.
func readKey(in *bufio.Reader) (key, error) {
	c, _, err := in.ReadRune()
	escaped := false
	for err == nil && key(c) == keyEscape {
		c, _, err = in.ReadRune()
		escaped = true
	}
	switch {
	case err != nil || !escaped:
		return key(c), err
	case c == '[' || c == 'O':
		return readSequence(in)
	case altKeys[key(c)] != keyNone:
		return altKeys[key(c)], nil
	}
	return key(c), nil
}

func readSequence(in *bufio.Reader) (key, error) {
	var sequence strings.Builder
	for {
		c, err := in.ReadByte()
		switch {
		case err != nil:
			return keyNone, err
		case c < ' ' || c > '~': // a key such as Ctrl-C cuts it short
			return keyNone, in.UnreadByte()
		}
		sequence.WriteByte(c)
		if c >= '@' && sequence.String() != "[" { // the Linux console sends F1 as ESC [ [ A
			return sequences[sequence.String()], nil
		}
	}
}
