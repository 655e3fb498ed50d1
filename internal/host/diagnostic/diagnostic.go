// Package diagnostic lays out errors for people: a line for logs, and an excerpt
// of the source with a caret. Messages and source may be hostile, so nothing
// here passes on a control character that could forge a log line or drive a
// terminal.
package diagnostic

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// Headline returns "place: message" on one line. place may be empty.
func Headline(place, message string) string {
	if place != "" {
		message = place + ": " + message
	}
	if !strings.ContainsFunc(message, isControl) {
		return message
	}
	var b strings.Builder
	for _, c := range message {
		if isControl(c) {
			b.WriteString(strings.Trim(strconv.QuoteRune(c), "'"))
		} else {
			b.WriteRune(c)
		}
	}
	return b.String()
}

func isControl(c rune) bool { return c != '\t' && unicode.IsControl(c) || isLineBreak(c) }

func isLineBreak(c rune) bool { return c == '\n' || c == '\r' || c == '\u2028' || c == '\u2029' }

// reach is how many characters an excerpt shows on each side of the caret,
// since minified source is all one line.
const reach = 72

// Excerpt returns two indented lines: the one of src that holds a byte offset,
// and a caret under that place.
func Excerpt(src string, offset int) string {
	offset = max(0, min(offset, len(src)))
	start, end := offset, offset
	var head, tail string
	for n := 0; start > 0; n++ {
		c, size := utf8.DecodeLastRuneInString(src[:start])
		if isLineBreak(c) || c == '\uFEFF' && start == size {
			break
		}
		if n == reach {
			head = "…"
			break
		}
		start -= size
	}
	for n := 0; end < len(src); n++ {
		c, size := utf8.DecodeRuneInString(src[end:])
		if isLineBreak(c) {
			break
		}
		if n == reach {
			tail = "…"
			break
		}
		end += size
	}
	before := head + printable(src[start:offset])
	return "    " + before + printable(src[offset:end]) + tail + "\n    " + blank(before) + "^"
}

func printable(text string) string {
	return strings.Map(func(c rune) rune {
		if isControl(c) {
			return utf8.RuneError
		}
		return c
	}, text)
}

// blank returns white space that takes the columns that text does in a terminal.
func blank(text string) string {
	var b strings.Builder
	for _, c := range text {
		switch kind := width.LookupRune(c).Kind(); {
		case c == '\t':
			b.WriteByte('\t')
		case unicode.In(c, unicode.Mn, unicode.Me, unicode.Cf):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			b.WriteString("  ")
		default:
			b.WriteByte(' ')
		}
	}
	return b.String()
}

// Format implements fmt.Formatter for err: %+v adds detail, if there is any, on
// lines of its own, and every other verb formats the error's text.
func Format(f fmt.State, verb rune, err error, detail func() string) {
	text := err.Error()
	if verb == 'v' && f.Flag('+') {
		if more := detail(); more != "" {
			text += "\n" + more
		}
	}
	_, _ = fmt.Fprintf(f, fmt.FormatString(f, verb), text) // a Formatter has no way to fail
}
