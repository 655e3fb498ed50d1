package regexp

import (
	"unicode"
	"unicode/utf16"
)

const syntaxCharacters = `^$\.*+?()[]{}|/`

// atomEscape parses what follows a backslash outside a class, and returns
// either a node or a character.
func (p *parser) atomEscape() (*node, rune) {
	reference := node{kind: kindReference, ignoreCase: p.has(IgnoreCase)}
	switch c := p.peek(0); {
	case '1' <= c && c <= '9':
		start := p.pos
		if reference.group = decimalValue(p.digits()); int(reference.group) < p.totalGroups {
			p.references = true
			return p.add(reference), notCharacter
		}
		p.pos = start
	case c == 'k' && (p.hasNames || p.has(EitherUnicode)):
		if !p.eat("k<") {
			fail("invalid named reference")
		}
		reference.name = p.groupName()
		p.usedNames, p.references = append(p.usedNames, reference.name), true
		return p.add(reference), notCharacter
	}
	if set, ok := p.classEscape(); ok {
		return p.nodeOf(set), notCharacter
	}
	return nil, p.characterEscape(false)
}

// characterEscape parses what follows a backslash as one character.
func (p *parser) characterEscape(inClass bool) rune {
	strict := p.has(EitherUnicode)
	c := p.next()
	switch c {
	case endOfPattern:
		fail(`\ at end of pattern`)
	case 'b':
		return '\b'
	case 'f':
		return '\f'
	case 'n':
		return '\n'
	case 'r':
		return '\r'
	case 't':
		return '\t'
	case 'v':
		return '\v'
	case 'c':
		if next := p.peek(0); isLetter(next) || inClass && !strict && (isDigit(next) || next == '_') {
			return p.next() % 32
		}
		if !strict {
			p.pos--
			return '\\'
		}
	case 'x':
		if value := p.hexDigits(2); value >= 0 {
			return value
		}
	case 'u':
		if value := p.unicodeEscape(strict); value >= 0 {
			return value
		}
	case '0', '1', '2', '3', '4', '5', '6', '7':
		if !strict || c == '0' && !isDigit(p.peek(0)) {
			return p.legacyOctal(c)
		}
	}
	if !p.isIdentityEscape(c, inClass) {
		fail("invalid escape")
	}
	return c
}

func (p *parser) isIdentityEscape(c rune, inClass bool) bool {
	switch {
	case !p.has(EitherUnicode):
		return c != 'k' || !p.hasNames
	case inClass && p.has(UnicodeSets) && isOneOf(c, "&!#%,:;<=>@`~"):
		return true
	}
	return isOneOf(c, syntaxCharacters) || inClass && c == '-'
}

func (p *parser) legacyOctal(first rune) rune {
	value := first - '0'
	for i := 0; i < 2 && value < 32 && isOneOf(p.peek(0), "01234567"); i++ {
		value = value*8 + p.next() - '0'
	}
	return value
}

func hexValue(c rune) rune {
	switch {
	case isDigit(c):
		return c - '0'
	case 'a' <= c|0x20 && c|0x20 <= 'f':
		return c | 0x20 - 'a' + 10
	}
	return -1
}

// hexDigits consumes exactly n digits, or nothing and returns -1.
func (p *parser) hexDigits(n int) rune {
	var value rune
	for i := range n {
		digit := hexValue(p.peek(i))
		if digit < 0 {
			return -1
		}
		value = value<<4 | digit
	}
	p.pos += n
	return value
}

// unicodeEscape parses what follows \u, or returns -1. Braces and escaped
// surrogate pairs count only if it reads points.
func (p *parser) unicodeEscape(points bool) rune {
	if points && p.eat("{") {
		value := p.hexDigits(1)
		for value >= 0 && value <= unicode.MaxRune && hexValue(p.peek(0)) >= 0 {
			value = value<<4 | p.hexDigits(1)
		}
		if value > unicode.MaxRune || !p.eat("}") {
			return -1
		}
		return value
	}
	value := p.hexDigits(4)
	if end := p.pos; points && isLead(value) && p.eat(`\u`) {
		if trail := p.hexDigits(4); isTrail(trail) {
			return utf16.DecodeRune(value, trail)
		}
		p.pos = end
	}
	return value
}
