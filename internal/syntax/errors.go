package syntax

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/pith/pith/ast"
)

// Error is the first fault found in a source text.
type Error struct {
	ast.Position
	Message    string
	Offset     int  // in bytes
	Incomplete bool // the source ended too soon, so more text could mend it
}

// Error returns the position and the message on one line.
func (e *Error) Error() string {
	return e.String() + ": SyntaxError: " + e.Message
}

func newError(name, src string, offset int, message string) *Error {
	return &Error{Position: ast.PositionAt(name, src, offset), Message: message, Offset: offset}
}

// CheckUTF8 returns an [*Error] that gives the place and the likely cause if src
// is not UTF-8.
func CheckUTF8(name, src string) error {
	// ASCII in UTF-16 is valid UTF-8, so look for its NULs too.
	if strings.HasPrefix(src, "\xFF\xFE") || strings.HasPrefix(src, "\xFE\xFF") ||
		len(src) >= 4 && (src[0] == 0 && src[2] == 0 || src[1] == 0 && src[3] == 0) {
		return newError(name, src, 0, "the source looks like UTF-16 or UTF-32; save it as UTF-8")
	}
	if utf8.ValidString(src) {
		return nil
	}
	offset := 0
	for {
		r, size := utf8.DecodeRuneInString(src[offset:])
		if r == utf8.RuneError && size == 1 {
			break
		}
		offset += size
	}
	cause := "the source may be in Latin-1 or Windows-1252; save it as UTF-8"
	if r, ok := surrogateAt(src, offset); ok {
		cause = fmt.Sprintf(`it starts a surrogate; write that as \u%04X`, r)
	} else if !utf8.FullRuneInString(src[offset:]) {
		cause = "the source is cut short, or is in another encoding; save it as UTF-8"
	}
	return newError(name, src, offset, fmt.Sprintf("invalid UTF-8 (byte 0x%02X): %s", src[offset], cause))
}

// abort carries an error up to parse in a panic, which spares every production a check.
type abort struct{ err error }

func (p *parser) fail(offset int, message string) {
	p.abandonAttempt()
	offset, message = p.explainUnsupported(offset, message)
	err := newError(p.name, p.src, offset, message)
	err.Incomplete = offset >= len(p.src)
	panic(abort{err})
}

// failUnclosed reports a construct that starts at offset and is open at the end of the source.
func (p *parser) failUnclosed(offset int, message string) {
	p.abandonAttempt()
	err := newError(p.name, p.src, offset, message)
	err.Incomplete = true
	panic(abort{err})
}

// expected reports that the current token is not what the grammar wants.
func (p *parser) expected(what string) {
	p.abandonAttempt()
	text := p.src[p.tok.start:p.tok.end]
	var found string
	switch kind := p.tok.kind; {
	case kind == tEOF:
		found = "the end of the input"
	case kind == tString:
		found = "the string " + quote(p.tok.value)
	case kind == tNumber || kind == tBigInt:
		found = "the number " + shorten(text)
	case kind.isReserved():
		found = "the keyword " + quote(text)
	default:
		found = quote(text)
	}
	if p.fn.awaitNameEnd > 0 && p.fn.awaitNameEnd == p.prevEnd {
		found += `; "await" is an operator only in async functions and at the top level of a module`
	}
	p.fail(p.tok.start, "expected "+what+", found "+found)
}

const typographicQuotes = "“”„‟‘’‚‛«»‹›´′″＂＇"

func (p *parser) failCharacter(offset int) {
	r, _ := utf8.DecodeRuneInString(p.src[offset:])
	if surrogate, ok := surrogateAt(p.src, offset); ok {
		p.fail(offset, fmt.Sprintf("unexpected lone surrogate %U", surrogate))
	}
	switch {
	case strings.ContainsRune(typographicQuotes, r):
		p.fail(offset, fmt.Sprintf(`%c (%U) is a typographic quote, as word processors insert; replace it with a straight " or '`, r, r))
	case strings.ContainsRune("‐‑‒–—−", r):
		p.fail(offset, fmt.Sprintf("%c (%U) is a typographic dash, as word processors insert; replace it with -", r, r))
	case strconv.IsPrint(r):
		p.fail(offset, fmt.Sprintf("unexpected character %q (%U)", r, r))
	}
	p.fail(offset, fmt.Sprintf("unexpected invisible character %U; delete it", r))
}

func (p *parser) failOpenString(start, end int) {
	closer := p.src[start : start+1]
	if i := strings.IndexAny(p.src[start:end], typographicQuotes); i >= 0 {
		r, _ := utf8.DecodeRuneInString(p.src[start+i:])
		p.fail(start, fmt.Sprintf("unterminated string: %c (%U) is a typographic quote and does not close it; use a straight %s", r, r, closer))
	}
	p.fail(start, "unterminated string: expected a closing "+closer+" before the end of the line")
}

func quote(text string) string { return strconv.Quote(shorten(text)) }

// shorten keeps a huge token from making a huge message.
func shorten(text string) string {
	const longest = 40
	count := 0
	for i := range text {
		if count++; count > longest {
			return text[:i] + "..."
		}
	}
	return text
}
