package syntax

import (
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/pith/pith/ast"
)

const (
	badUnicodeEscape = `expected four hexadecimal digits after \u, or a code point up to 10FFFF in braces`
	badHexEscape     = `expected two hexadecimal digits after \x`

	firstLowSurrogate = 0xDC00
	surrogateSize     = 3
)

var templateLineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

func (p *parser) scanString(start int) {
	src, closer := p.src, p.src[start]
	i, escaped := start+1, false
	for ; ; i++ {
		if i >= len(src) || src[i] == '\n' || src[i] == '\r' {
			p.failOpenString(start, min(i, len(src)))
		}
		if src[i] == closer {
			break
		}
		if src[i] == '\\' {
			escaped = true
			if i++; p.byteAt(i) == '\r' && p.byteAt(i+1) == '\n' {
				i++
			}
		}
	}
	p.tok.value, p.tok.legacyOctal = src[start+1:i], false
	if escaped {
		text := p.cook(start+1, i)
		if text.fault.message != "" {
			p.fail(text.fault.offset, text.fault.message)
		}
		p.tok.value, p.tok.legacyOctal = text.value, text.legacyOctal > 0
	}
	p.emit(tString, i+1)
}

// scanTemplateElement reads the text that follows the current token, a
// backquote or a closing brace, and makes its terminator the current token.
func (p *parser) scanTemplateElement(templateStart int, tagged bool) *ast.TemplateElement {
	src, start := p.src, p.tok.end
	i, plain := start, true
	for ; ; i++ {
		if i >= len(src) {
			p.failUnclosed(templateStart, "unterminated template: expected a closing `")
		}
		c := src[i]
		if c == '`' || c == '$' && p.byteAt(i+1) == '{' {
			break
		}
		plain = plain && c != '\\' && c != '\r'
		if c == '\\' && p.byteAt(i+1) != '\r' {
			i++
		}
	}
	raw := src[start:i]
	element := &ast.TemplateElement{Span: ast.Span{Start: start, End: i}, Raw: raw, Cooked: raw, Tail: src[i] == '`'}
	if !plain {
		text := p.cook(start, i)
		if text.legacyOctal > 0 {
			text = cooked{fault: fault{text.legacyOctal, `a template cannot hold octal escapes, \8 or \9`}}
		}
		element.Invalid = text.fault.message != ""
		if element.Invalid && !tagged {
			p.fail(text.fault.offset, text.fault.message)
		}
		element.Cooked = text.value
		if strings.Contains(raw, "\r") {
			p.charge(len(raw))
			element.Raw = templateLineEnds.Replace(raw)
		}
	}
	if element.Tail {
		p.emit(tBackquote, i+len("`"))
	} else {
		p.emit(tLBrace, i+len("${"))
	}
	return element
}

// cooked is the text of a string or template with its escapes decoded.
type cooked struct {
	value       string
	legacyOctal int // the offset of such an escape, or 0
	fault       fault
}

var simpleEscapes = [256]byte{'b': '\b', 'f': '\f', 'n': '\n', 'r': '\r', 't': '\t', 'v': '\v'}

// cook decodes the source from i to end, where a delimiter stands.
func (p *parser) cook(i, end int) (text cooked) {
	p.charge(end - i)
	src, out := p.src, p.scratch[:0]
	for i < end {
		r, isSurrogate := surrogateAt(src, i)
		switch c := src[i]; {
		case isSurrogate:
			out, i = appendWTF8(out, r), i+surrogateSize
		case c == '\r':
			if i++; src[i] != '\n' {
				out = append(out, '\n')
			}
		case c == '\\':
			if out, i = p.cookEscape(out, i, &text); text.fault.message != "" {
				return text
			}
		default:
			out, i = append(out, c), i+1
		}
	}
	p.scratch, text.value = out, string(out)
	return text
}

// cookEscape appends the value of the escape at start, and returns its end.
func (p *parser) cookEscape(out []byte, start int, text *cooked) ([]byte, int) {
	i := start + 2
	switch c := p.src[start+1]; {
	case simpleEscapes[c] != 0:
		return append(out, simpleEscapes[c]), i
	case c == '\r' && p.src[i] == '\n':
		return out, i + 1
	case c == '\r' || c == '\n':
		return out, i
	case p.separatorAt(start + 1):
		return out, start + len("\\\u2028")
	case c == 'x':
		if r := p.hexValue(i, 2); r >= 0 {
			return utf8.AppendRune(out, r), i + 2
		}
		text.fault = fault{start, badHexEscape}
		return out, i
	case c == 'u':
		if r, end := p.unicodeEscape(i); r >= 0 {
			return appendWTF8(out, r), end
		}
		text.fault = fault{start, badUnicodeEscape}
		return out, i
	case c == '0' && !isDigit(p.src[i]):
		return append(out, 0), i
	case c == '8' || c == '9':
		text.legacyOctal = start
		return append(out, c), i
	case isDigit(c):
		text.legacyOctal = start
		r := rune(c - '0')
		for ; i < start+len(`\377`) && r < 0o40 && digitValue(p.src[i]) < 8; i++ {
			r = r*8 + rune(p.src[i]-'0')
		}
		return utf8.AppendRune(out, r), i
	case c >= utf8.RuneSelf:
		return out, start + 1 // cook copies the character
	default:
		return append(out, c), i
	}
}

// hexValue returns the value of count hexadecimal digits at i, or -1.
func (p *parser) hexValue(i, count int) rune {
	var r rune
	for n := range count {
		digit := digitValue(p.byteAt(i + n))
		if digit >= 16 {
			return -1
		}
		r = r<<4 | rune(digit)
	}
	return r
}

// unicodeEscape reads what follows \u at i. The rune is -1 if that is malformed.
func (p *parser) unicodeEscape(i int) (r rune, end int) {
	if p.byteAt(i) != '{' {
		return p.hexValue(i, 4), i + 4
	}
	for end = i + 1; digitValue(p.byteAt(end)) < 16 && r <= utf8.MaxRune; end++ {
		r = r<<4 | rune(digitValue(p.src[end]))
	}
	if end == i+1 || r > utf8.MaxRune || p.byteAt(end) != '}' {
		return -1, end
	}
	return r, end + 1
}

// surrogateAt decodes a surrogate in WTF-8.
func surrogateAt[Text string | []byte](text Text, i int) (rune, bool) {
	if text[i] != 0xED || i+2 >= len(text) || text[i+1]&0xE0 != 0xA0 || text[i+2]&0xC0 != 0x80 {
		return 0, false
	}
	return 0xD000 | rune(text[i+1]&0x3F)<<6 | rune(text[i+2]&0x3F), true
}

// appendWTF8 appends r, and joins a low surrogate with a high one before it.
func appendWTF8(out []byte, r rune) []byte {
	if !utf16.IsSurrogate(r) {
		return utf8.AppendRune(out, r)
	}
	if last := len(out) - surrogateSize; last >= 0 && r >= firstLowSurrogate {
		if high, ok := surrogateAt(out, last); ok && high < firstLowSurrogate {
			return utf8.AppendRune(out[:last], utf16.DecodeRune(high, r))
		}
	}
	return append(out, 0xED, 0x80|byte(r>>6)&0x3F, 0x80|byte(r)&0x3F)
}
