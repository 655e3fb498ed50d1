package jsoncodec

import (
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/pith/pith/internal/vm"
)

const (
	// punctuationRoom is kept free, so that commas and brackets need no check.
	punctuationRoom = 8
	// quoteChunk is how many units are quoted between looks at the budgets.
	quoteChunk    = 1024
	longestEscape = len(`\u0000`)
)

// reserve counts a step and makes room for n bytes.
func (e *encoder) reserve(n int) error {
	if cap(e.out)-len(e.out) < n+punctuationRoom {
		return e.expand(n + punctuationRoom)
	}
	return e.r.Step(1)
}

func (e *encoder) expand(n int) (err error) {
	if len(e.out) > vm.MaxStringLength {
		return e.tooLong()
	}
	n = max(n, 128, len(e.out))
	if size := len(e.out) + n; size <= cap(e.spare) && (len(e.out) == 0 || &e.out[0] == &e.spare[:1][0]) {
		e.out = e.spare[:len(e.out):size]
		return e.r.RequestAlloc(int64(n))
	}
	e.out, err = grow(e.r, e.out, n, 1)
	return err
}

func (e *encoder) tooLong() error { return e.r.RangeErrorf("invalid string length") }

func (e *encoder) newLine() error {
	if e.gap == "" {
		return nil
	}
	return e.indent()
}

func (e *encoder) indent() error {
	if err := e.reserve(len(e.gap) * len(e.open)); err != nil {
		return err
	}
	e.r.RecordSteps(len(e.open) / bytesPerStep)
	e.out = append(e.out, '\n')
	for range e.open {
		e.out = append(e.out, e.gap...)
	}
	return nil
}

func (e *encoder) verbatim(s *vm.String) error {
	_, ascii := s.ASCII()
	size := s.Len()
	if !ascii {
		e.wide, size = true, 3*size
	}
	if err := e.reserve(size); err != nil {
		return err
	}
	e.r.RecordSteps(size / bytesPerStep)
	e.out = append(e.out, s.WTF8()...)
	return nil
}

// quote is QuoteJSONString.
func (e *encoder) quote(s *vm.String) error {
	text, ascii := s.ASCII()
	e.out = append(e.out, '"')
	for start, length := 0, s.Len(); start < length; {
		end := min(start+quoteChunk, length)
		if err := e.reserve((end - start) * longestEscape); err != nil {
			return err
		}
		e.r.RecordSteps((end - start) / bytesPerStep)
		if ascii {
			e.out, start = appendEscaped(e.out, text[start:end]), end
		} else {
			start = e.escapeUnits(s.UTF16(), start, end)
		}
	}
	e.out = append(e.out, '"')
	return nil
}

func appendEscaped(dst []byte, text string) []byte {
	start := 0
	for i := range len(text) {
		if !plainBytes[text[i]] {
			dst, start = appendEscape(append(dst, text[start:i]...), rune(text[i])), i+1
		}
	}
	return append(dst, text[start:]...)
}

// escapeUnits writes units from i up to end, or one more to finish a pair, and
// returns where it stopped.
func (e *encoder) escapeUnits(units []uint16, i, end int) int {
	out := e.out
	for ; i < end; i++ {
		c := rune(units[i])
		if c&0xFC00 == 0xD800 && i+1 < len(units) && units[i+1]&0xFC00 == 0xDC00 {
			i++
			c = utf16.DecodeRune(c, rune(units[i]))
		}
		switch {
		case c < utf8.RuneSelf && plainBytes[c]:
			out = append(out, byte(c))
		case c < utf8.RuneSelf || utf16.IsSurrogate(c):
			out = appendEscape(out, c)
		default:
			out, e.wide = utf8.AppendRune(out, c), true
		}
	}
	e.out = out
	return i
}

func appendEscape(dst []byte, c rune) []byte {
	if i := strings.IndexByte(escapedChars, byte(c)); i >= 0 && c < utf8.RuneSelf {
		return append(dst, '\\', escapeLetters[i])
	}
	const hex = "0123456789abcdef"
	return append(dst, '\\', 'u', hex[c>>12], hex[c>>8&15], hex[c>>4&15], hex[c&15])
}
