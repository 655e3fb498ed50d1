package regexp

import (
	"slices"

	"github.com/pith/pith/internal/lib/ucd"
)

// bracketedClass parses what follows a '['.
func (p *parser) bracketedClass() charSet {
	p.descend()
	negated := p.eat("^")
	var set charSet
	if p.has(UnicodeSets) {
		set = p.setExpression()
	} else {
		set = p.classRanges()
	}
	if negated {
		if set.mayHaveStrings {
			fail("negated character class may contain strings")
		}
		set.points = p.combine(allCharacters, set.points, ucd.Set.Subtract)
	}
	p.depth--
	return set
}

// classRanges parses the contents of a class without the flag v.
func (p *parser) classRanges() charSet {
	u := unionBuilder{p: p}
	for !p.eat("]") {
		set, lo := p.classAtom()
		if p.peek(0) != '-' || p.peek(1) == ']' {
			u.add(set, lo)
			continue
		}
		p.pos++
		other, hi := p.classAtom()
		if (lo == notCharacter || hi == notCharacter) && !p.has(Unicode) {
			u.add(set, lo)
			u.addRange('-', '-')
			u.add(other, hi)
		} else {
			u.addRange(lo, hi)
		}
	}
	return u.result()
}

// classAtom returns either a set or a character.
func (p *parser) classAtom() (charSet, rune) {
	c := p.next()
	switch c {
	case endOfPattern:
		fail("unterminated character class")
	case '\\':
		if set, ok := p.classEscape(); ok {
			return set, notCharacter
		}
		c = p.characterEscape(true)
	}
	return charSet{}, c
}

// setExpression parses the contents of a class under the flag v.
func (p *parser) setExpression() charSet {
	u := unionBuilder{p: p}
	for first := true; !p.eat("]"); first = false {
		set, lo := p.setOperand()
		switch operator := p.peek(0); {
		case first && (operator == '&' || operator == '-') && p.peek(1) == operator:
			return p.setOperations(p.asSet(set, lo), operator)
		case p.eat("-"):
			_, hi := p.setOperand()
			u.addRange(lo, hi)
		default:
			u.add(set, lo)
		}
	}
	return u.result()
}

// setOperations parses a chain of && or of -- after its first operand.
func (p *parser) setOperations(left charSet, operator rune) charSet {
	for !p.eat("]") {
		if !p.eat(string([]rune{operator, operator})) || p.peek(0) == operator {
			fail("invalid set operation in character class")
		}
		if right := p.asSet(p.setOperand()); operator == '&' {
			left = p.intersect(left, right)
		} else {
			left = p.subtract(left, right)
		}
	}
	return left
}

func (p *parser) asSet(set charSet, c rune) charSet {
	if c != notCharacter {
		set.points = p.closeOverCase(ucd.Set{c, c + 1})
	}
	return set
}

// setOperand returns either a set or a character.
func (p *parser) setOperand() (charSet, rune) {
	switch {
	case p.eat("["):
		return p.bracketedClass(), notCharacter
	case p.eat(`\q{`):
		return p.stringDisjunction(), notCharacter
	case p.eat(`\`):
		if set, ok := p.classEscape(); ok {
			return set, notCharacter
		}
		p.pos--
	}
	return charSet{}, p.setCharacter()
}

func (p *parser) setCharacter() rune {
	c := p.next()
	switch {
	case c == endOfPattern:
		fail("unterminated character class")
	case c == '\\':
		return p.characterEscape(true)
	case isOneOf(c, "()[]{}/-|"), c == p.peek(0) && isOneOf(c, "&!#$%*+,.:;<=>?@^`~"):
		fail("unescaped '" + string(c) + "' in character class")
	}
	return c
}

// stringDisjunction parses what follows \q{.
func (p *parser) stringDisjunction() charSet {
	u := unionBuilder{p: p}
	for more := true; more; more = p.next() == '|' {
		var s []rune
		for p.peek(0) != '|' && p.peek(0) != '}' {
			s = append(s, p.setCharacter())
		}
		switch {
		case len(s) == 1:
			u.addRange(s[0], s[0])
		case p.has(IgnoreCase):
			u.addString(foldString(s))
		default:
			u.addString(s)
		}
	}
	return u.result()
}

// classEscape parses \d, \s, \w, \p or their negations, after the backslash, if one comes next.
func (p *parser) classEscape() (set charSet, ok bool) {
	c := p.peek(0)
	if !isOneOf(c, "dDsSwW") && (c|0x20 != 'p' || !p.has(EitherUnicode)) {
		return set, false
	}
	p.pos++
	negated := c < 'a'
	switch c | 0x20 {
	case 'p':
		return p.propertyEscape(negated), true
	case 'd':
		set.points = digitCharacters
	case 's':
		set.points = spaceCharacters
	case 'w':
		set.points = wordCharacters
		if p.has(IgnoreCase) && p.has(EitherUnicode) {
			set.points = foldedWordCharacters
		}
	}
	if negated {
		set.points = p.combine(allCharacters, set.points, ucd.Set.Subtract)
	}
	return set, true
}

func (p *parser) propertyEscape(negated bool) charSet {
	opened := p.eat("{")
	length := slices.Index(p.src[p.pos:], '}')
	if !opened || length < 0 {
		fail("invalid property escape")
	}
	var name []rune
	value := p.src[p.pos : p.pos+length]
	p.pos += length + 1
	if i := slices.Index(value, '='); i > 0 {
		name, value = value[:i], value[i+1:]
	}
	property, ok := ucd.Lookup(string(name), string(value))
	switch {
	case !ok:
		fail("unknown property name")
	case property.HasStrings() && (negated || !p.has(UnicodeSets)):
		fail("a property of strings needs the flag v and cannot be negated")
	case p.validating:
		return charSet{mayHaveStrings: property.HasStrings()}
	}
	return propertyUse{property, negated, p.flags & (IgnoreCase | UnicodeSets)}.set()
}
