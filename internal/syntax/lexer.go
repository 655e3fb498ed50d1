package syntax

import (
	"strings"
	"unicode/utf8"

	"github.com/pith/pith/internal/lib/numtext"
	"github.com/pith/pith/internal/lib/ucd"
)

var asciiWordPart = func() (table [256]bool) {
	for c := range byte(utf8.RuneSelf) {
		table[c] = isASCIIWordStart(c) || isDigit(c)
	}
	return table
}()

// loneTokens has the tokens of one byte that start no longer token.
var loneTokens = [256]kind{
	'(': tLParen, ')': tRParen, '[': tLBracket, ']': tRBracket, '{': tLBrace, '}': tRBrace,
	';': tSemicolon, ',': tComma, ':': tColon, '`': tBackquote, '~': tTilde,
}

func isDigit(c byte) bool          { return c-'0' < 10 }
func isASCIIWordStart(c byte) bool { return (c|0x20)-'a' < 26 || c == '_' || c == '$' }

func isWordStart(r rune) bool {
	if r < utf8.RuneSelf {
		return isASCIIWordStart(byte(r))
	}
	return ucd.IsIDStart(r)
}

func isWordPart(r rune) bool {
	if r < utf8.RuneSelf {
		return asciiWordPart[r]
	}
	return r == '\u200C' || r == '\u200D' || ucd.IsIDContinue(r)
}

// byteAt returns 0 past the end.
func (p *parser) byteAt(i int) byte {
	if i < len(p.src) {
		return p.src[i]
	}
	return 0
}

// separatorAt reports U+2028 or U+2029, which take three bytes.
func (p *parser) separatorAt(i int) bool {
	return p.src[i] == 0xE2 && i+2 < len(p.src) && p.src[i+1] == 0x80 && p.src[i+2]|1 == 0xA9
}

// lineEnd returns the offset of the first line terminator from i on.
func (p *parser) lineEnd(i int) int {
	for src := p.src; i < len(src); i++ {
		if c := src[i]; c <= '\r' && (c == '\n' || c == '\r') || c == 0xE2 && p.separatorAt(i) {
			break
		}
	}
	return i
}

// next moves to the next token. A slash is always read as an operator.
func (p *parser) next() {
	p.charge(bytesPerToken)
	p.prevEnd = p.tok.end
	p.tok.newline = false
	src, i := p.src, p.pos
	for i < len(src) {
		c := src[i]
		if c == ' ' || c == '\t' {
			i++
			continue
		}
		p.tok.start = i
		if k := loneTokens[c]; k != tEOF {
			p.emit(k, i+1)
			return
		}
		switch {
		case isASCIIWordStart(c):
			p.scanWord(i)
			return
		case c == '\n' || c == '\r':
			p.tok.newline = true
			i++
			continue
		case c == '/' || c == '<' || c == '-' || c < ' ' || c >= utf8.RuneSelf:
			if end := p.skipBlank(i); end > i {
				i = end
				continue
			}
		}
		p.scanOther(i)
		return
	}
	p.tok.start = i
	p.emit(tEOF, i)
}

func (p *parser) emit(k kind, end int) {
	p.tok.kind, p.tok.end, p.pos = k, end, end
}

// peek returns the token that is distance tokens after the current one.
func (p *parser) peek(distance int) token {
	saved := p.cursor
	for range distance {
		p.next()
	}
	ahead := p.tok
	p.cursor = saved
	return ahead
}

// skipBlank returns the end of the comment or rare space at i, or i if there is none.
func (p *parser) skipBlank(i int) int {
	rest := p.src[i:]
	switch rest[0] {
	case '/':
		if strings.HasPrefix(rest, "//") {
			return p.lineEnd(i)
		}
		if strings.HasPrefix(rest, "/*") {
			return p.skipBlockComment(i)
		}
	case '<':
		if !p.isModule && strings.HasPrefix(rest, "<!--") {
			return p.lineEnd(i)
		}
	case '-':
		if !p.isModule && (p.tok.newline || p.prevEnd == 0) && strings.HasPrefix(rest, "-->") {
			return p.lineEnd(i)
		}
	case '\v', '\f':
		return i + 1
	default:
		r, size := utf8.DecodeRuneInString(rest)
		if p.separatorAt(i) {
			p.tok.newline = true
			return i + size
		}
		if numtext.IsSpace(r) {
			return i + size
		}
	}
	return i
}

func (p *parser) skipBlockComment(start int) int {
	length := strings.Index(p.src[start+2:], "*/")
	if length < 0 {
		p.failUnclosed(start, `unterminated comment: expected "*/"`)
	}
	end := start + 2 + length
	for i := start + 2; i < end && !p.tok.newline; i++ {
		p.tok.newline = p.src[i] == '\n' || p.src[i] == '\r' || p.separatorAt(i)
	}
	return end + 2
}

func (p *parser) scanWord(start int) {
	src, i := p.src, start
	for i < len(src) && asciiWordPart[src[i]] {
		i++
	}
	if i < len(src) && (src[i] >= utf8.RuneSelf || src[i] == '\\') {
		p.scanUnicodeWord(start)
		return
	}
	p.tok.value = src[start:i]
	p.emit(wordKind(src[start:i]), i)
}

// scanUnicodeWord reads a word that may have escapes or characters beyond ASCII.
func (p *parser) scanUnicodeWord(start int) {
	var decoded []byte
	i, copied := start, start
	for fits := isWordStart; i < len(p.src); fits = isWordPart {
		r, size := utf8.DecodeRuneInString(p.src[i:])
		if p.charge(1); r != '\\' { // so that the hook can end a very long word
			if !fits(r) {
				break
			}
			i += size
			continue
		}
		if p.byteAt(i+1) != 'u' {
			p.failCharacter(i)
		}
		r, end := p.unicodeEscape(i + 2)
		if r < 0 {
			p.fail(i, badUnicodeEscape)
		}
		if !fits(r) {
			p.fail(i, "the character "+shorten(p.src[i:end])+" is not allowed here in a name")
		}
		decoded = utf8.AppendRune(append(decoded, p.src[copied:i]...), r)
		i, copied = end, end
	}
	switch {
	case i == start:
		p.failCharacter(p.tok.start)
	case decoded == nil:
		p.tok.value = p.src[start:i]
		p.emit(wordKind(p.tok.value), i)
	default:
		p.charge(i - start)
		p.tok.value = string(decoded) + p.src[copied:i]
		p.emit(tEscapedName, i)
	}
}

// scanOther reads a token that is neither an ASCII word nor in loneTokens.
func (p *parser) scanOther(i int) {
	c, second := p.src[i], p.byteAt(i+1)
	var k kind
	switch c {
	case '"', '\'':
		p.scanString(i)
		return
	case '0', '1', '2', '3', '4', '5', '6', '7', '8', '9':
		p.scanNumber(i)
		return
	case '#':
		p.scanUnicodeWord(i + 1)
		p.tok.kind = tPrivateName
		return
	case '.':
		if isDigit(second) {
			p.scanNumber(i)
			return
		}
		k = tDot
		if second == '.' && p.byteAt(i+2) == '.' {
			k = tEllipsis
		}
	case '=':
		k = p.withEquals(i+1, tAssign, p.withEquals(i+2, tEqual, tStrictEqual))
		if second == '>' {
			k = tArrow
		}
	case '!':
		k = p.withEquals(i+1, tNot, p.withEquals(i+2, tNotEqual, tStrictNotEqual))
	case '?':
		k = p.operator(i, tQuestion, tQuestion, tCoalesce, tCoalesceAssign)
		if second == '.' && !isDigit(p.byteAt(i+2)) {
			k = tQuestionDot
		}
	case '+':
		k = p.operator(i, tPlus, tPlusAssign, tIncrement, tIncrement)
	case '-':
		k = p.operator(i, tMinus, tMinusAssign, tDecrement, tDecrement)
	case '*':
		k = p.operator(i, tStar, tStarAssign, tExponent, tExponentAssign)
	case '&':
		k = p.operator(i, tBitAnd, tBitAndAssign, tAnd, tAndAssign)
	case '|':
		k = p.operator(i, tBitOr, tBitOrAssign, tOr, tOrAssign)
	case '<':
		k = p.operator(i, tLess, tLessEqual, tShiftLeft, tShiftLeftAssign)
	case '>':
		k = p.operator(i, tGreater, tGreaterEqual, tShiftRight, tShiftRightAssign)
		if k == tShiftRight && p.byteAt(i+2) == '>' {
			k = p.withEquals(i+3, tShiftRightUnsigned, tShiftRightUnsignedAssign)
		}
	case '/':
		k = p.withEquals(i+1, tSlash, tSlashAssign)
	case '%':
		k = p.withEquals(i+1, tPercent, tPercentAssign)
	case '^':
		k = p.withEquals(i+1, tBitXor, tBitXorAssign)
	default:
		p.scanUnicodeWord(i)
		return
	}
	p.emit(k, i+len(tokenText[k]))
}

// withEquals chooses by whether the byte at i is an equals sign.
func (p *parser) withEquals(i int, without, with kind) kind {
	if p.byteAt(i) == '=' {
		return with
	}
	return without
}

// operator chooses among the forms x, x=, xx and xx= of the byte x at i.
func (p *parser) operator(i int, single, singleEquals, double, doubleEquals kind) kind {
	if p.byteAt(i+1) == p.src[i] {
		return p.withEquals(i+2, double, doubleEquals)
	}
	return p.withEquals(i+1, single, singleEquals)
}

// scanRegExp rereads the current token, a slash, as a regular expression.
func (p *parser) scanRegExp() (pattern, flags string) {
	start := p.tok.start
	i, inClass, escaped := start+1, false, false
	for ; ; i++ {
		if i == len(p.src) || p.src[i] == '\n' || p.src[i] == '\r' || p.separatorAt(i) {
			p.fail(start, `unterminated regular expression: expected a closing "/" before the end of the line`)
		}
		c := p.src[i]
		if escaped || c == '\\' {
			escaped = !escaped
		} else if c == '[' || c == ']' {
			inClass = c == '['
		} else if c == '/' && !inClass {
			break
		}
	}
	end := i + 1
	for end < len(p.src) {
		r, size := utf8.DecodeRuneInString(p.src[end:])
		if !isWordPart(r) {
			break
		}
		end += size
	}
	p.emit(p.tok.kind, end)
	return p.src[start+1 : i], p.src[i+1 : end]
}
