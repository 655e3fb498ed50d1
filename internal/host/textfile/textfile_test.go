package textfile_test

import (
	"encoding/binary"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith/internal/host/textfile"
)

func inUTF16(text string, order binary.AppendByteOrder, extra ...uint16) []byte {
	var data []byte
	for _, unit := range append(utf16.Encode([]rune(text)), extra...) {
		data = order.AppendUint16(data, unit)
	}
	return data
}

func TestEveryEncodingGivesTheSameText(t *testing.T) {
	for _, text := range []string{"", "x", "let s = 'é€😀\uFFFD';\r\n// \uFEFF"} {
		for name, data := range map[string][]byte{
			"UTF-8":          []byte(text),
			"UTF-8 with BOM": []byte("\uFEFF" + text),
			"UTF-16LE":       inUTF16("\uFEFF"+text, binary.LittleEndian),
			"UTF-16BE":       inUTF16("\uFEFF"+text, binary.BigEndian),
		} {
			got, err := textfile.Decode("f.js", data)
			require.NoError(t, err, name)
			assert.Equal(t, text, got, name)
		}
	}
}

func TestInvalidTextGivesPlaceAndCause(t *testing.T) {
	const start = "\uFEFFa\n😀b"
	for want, data := range map[string][]byte{
		`^f.js:2:4: .*0xE9.*Latin-1`:          []byte("a\ncaf\xE9 x"),
		`^f.js:1:2: .*cut short`:              []byte("\uFEFFa\xE2\x82"),
		`^f.js:1:1: .*looks like UTF-16`:      inUTF16("let x", binary.LittleEndian),
		`^f.js:1:1: .*UTF-32`:                 []byte("\xFF\xFE\x00\x00a\x00\x00\x00"),
		`^f.js:2:3: .*0xD83D is half`:         inUTF16(start, binary.LittleEndian, 0xD83D, 'x'),
		`^f.js:2:3: .*0xD83E is half`:         inUTF16(start, binary.LittleEndian, 0xD83E),
		`^f.js:2:3: .*0xDE00 is half`:         inUTF16(start, binary.BigEndian, 0xDE00, 0xD83D),
		`^f.js:2:3: .*middle of a character$`: append(inUTF16(start, binary.BigEndian), 0),
	} {
		_, err := textfile.Decode("f.js", data)
		require.Error(t, err, want)
		assert.Regexp(t, want, err.Error())
	}
}

func TestDecodeJSONDropsAShebang(t *testing.T) {
	for data, want := range map[string]string{"\uFEFF#!/bin/x\r\n{}": "\r\n{}", "#!": "", `"#!"`: `"#!"`} {
		got, err := textfile.DecodeJSON("f.json", []byte(data))
		require.NoError(t, err)
		assert.Equal(t, want, got)
	}
}
