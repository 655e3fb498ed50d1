package syntax

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/pith/pith/internal/lib/numtext"
)

// digitValue returns 16 for a byte that is no digit in any base.
func digitValue(c byte) int {
	switch {
	case isDigit(c):
		return int(c - '0')
	case (c|0x20)-'a' < 6:
		return int((c|0x20)-'a') + 10
	}
	return 16
}

func (p *parser) scanNumber(start int) {
	p.tok.legacyOctal = false
	if p.src[start] == '0' {
		switch second := p.byteAt(start + 1); {
		case second|0x20 == 'x':
			p.scanPrefixed(start, 16)
			return
		case second|0x20 == 'o':
			p.scanPrefixed(start, 8)
			return
		case second|0x20 == 'b':
			p.scanPrefixed(start, 2)
			return
		case isDigit(second) || second == '_':
			p.scanLeadingZero(start)
			return
		}
	}
	end := p.digits(start, 10)
	if p.byteAt(end) == 'n' {
		p.finishBigInt(start, start, end)
		return
	}
	p.finishDecimal(start, end)
}

// digits returns the end of the digits and separators at start.
func (p *parser) digits(start, base int) int {
	for i := start; ; i++ {
		if c := p.byteAt(i); c == '_' {
			if i == start || digitValue(p.byteAt(i+1)) >= base {
				p.fail(i, `"_" in a number must stand between two digits`)
			}
		} else if digitValue(c) >= base {
			return i
		}
	}
}

func (p *parser) scanPrefixed(start, base int) {
	first := start + len("0x")
	end := p.digits(first, base)
	if end == first {
		p.fail(start, fmt.Sprintf("expected a digit of base %d after %q", base, p.src[start:first]))
	}
	if p.byteAt(end) == 'n' {
		p.finishBigInt(start, first, end)
		return
	}
	p.tok.number = numtext.ParseInt(withoutSeparators(p.src[first:end]), base)
	p.finishNumber(tNumber, end)
}

// scanLeadingZero reads 017, which is octal, or 019, which is decimal.
func (p *parser) scanLeadingZero(start int) {
	p.tok.legacyOctal = true
	end := p.digits(start, 10)
	text := p.src[start:end]
	if strings.Contains(text, "_") {
		p.fail(start, `a number with a leading zero cannot contain "_"`)
	}
	if strings.ContainsAny(text, "89") {
		p.finishDecimal(start, end)
		return
	}
	p.tok.number = numtext.ParseInt(text, 8)
	p.finishNumber(tNumber, end)
}

// finishDecimal reads the fraction and exponent, if any, after an integer part.
func (p *parser) finishDecimal(start, integerEnd int) {
	end := integerEnd
	if p.byteAt(end) == '.' {
		end = p.digits(end+1, 10)
	}
	if p.byteAt(end)|0x20 == 'e' {
		first := end + 1
		if sign := p.byteAt(first); sign == '+' || sign == '-' {
			first++
		}
		if end = p.digits(first, 10); end == first {
			p.fail(start, "expected digits in the exponent of "+shorten(p.src[start:end]))
		}
	}
	const exactDigits = 15
	if text := p.src[start:end]; end == integerEnd && len(text) <= exactDigits {
		var value int64
		for i := range len(text) {
			if text[i] != '_' {
				value = value*10 + int64(text[i]-'0')
			}
		}
		p.tok.number = float64(value)
	} else {
		p.tok.number = numtext.Parse(withoutSeparators(text))
	}
	p.finishNumber(tNumber, end)
}

// finishBigInt takes the digits from first to end. A base prefix may lie before them.
func (p *parser) finishBigInt(start, first, end int) {
	if end-first-strings.Count(p.src[first:end], "_") > MaxBigIntDigits {
		p.fail(start, fmt.Sprintf("the BigInt has more digits than the limit of %d", MaxBigIntDigits))
	}
	p.tok.value = withoutSeparators(p.src[start:end])
	p.finishNumber(tBigInt, end+len("n"))
}

func (p *parser) finishNumber(k kind, end int) {
	if c := p.byteAt(end); asciiWordPart[c] || c == '\\' || c >= utf8.RuneSelf {
		if r, _ := utf8.DecodeRuneInString(p.src[end:]); r < utf8.RuneSelf || isWordStart(r) {
			p.fail(end, fmt.Sprintf("unexpected %q directly after the number %s", r, shorten(p.src[p.tok.start:end])))
		}
	}
	p.emit(k, end)
}

func withoutSeparators(digits string) string { return strings.ReplaceAll(digits, "_", "") }
