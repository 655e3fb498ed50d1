package date

import (
	"strings"
	"time"
	"unicode/utf8"

	"github.com/pith/pith/internal/lib/numtext"
)

// freeForm reads the forms that no standard defines but the web relies on.
// Numbers joined by colons are the clock, and the others the date; a sign after
// the clock or after "GMT" starts an offset. Words before the first number,
// punctuation and whatever is in parentheses are ignored.
func (p *parser) freeForm() bool {
	p.seenNumber = p.dateCount > 0
	for p.rest != "" {
		ok := true
		switch word := p.peekWord(); {
		case p.atDigit():
			ok = p.freeNumber()
		case word != "":
			p.rest = p.rest[len(word):]
			ok = p.freeWord(word)
		case p.at('+') || p.at('-'):
			ok = p.freeSign()
		case p.at('('):
			p.skipComment()
		case p.skip(')'):
			ok = !p.seenNumber
		default:
			_, size := utf8.DecodeRuneInString(p.rest)
			p.rest = p.rest[size:]
		}
		if !ok {
			return false
		}
	}
	return true
}

func (p *parser) freeNumber() bool {
	n := p.numeral()
	p.seenNumber = true
	if p.skip(':') {
		if p.skip(':') {
			return p.clockCount == 0 && p.addClock(n.value) && p.addClock(0)
		}
		p.skip('.')
		return p.addClock(n.value)
	}
	continuesClock := (p.clockCount == 1 || p.clockCount == 2) && n.value < 60 || p.clockCount == 3 && n.value < 1000
	switch dotted := p.skip('.'); {
	case dotted && continuesClock:
		return p.addClock(n.value) && p.clockCount < len(p.clock) && p.fraction()
	case p.zone.awaitsMinutes && n.value < 60:
		p.zone.minutes, p.zone.awaitsMinutes = n.value, false
		return true
	case continuesClock:
		p.addClock(n.value)
		p.clockCount = len(p.clock)
		next, _ := utf8.DecodeRuneInString(p.rest)
		return p.rest == "" || numtext.IsSpace(next) || next == '+' || next == '-' || strings.EqualFold(p.peekWord(), "Z")
	}
	p.skip('-')
	return p.addDate(n)
}

func (p *parser) freeWord(word string) bool {
	prefix := strings.ToLower(word[:min(len(word), 3)])
	for month := time.January; month <= time.December; month++ {
		if strings.EqualFold(prefix, month.String()[:3]) {
			p.month = int(month)
			p.skip('-')
			return true
		}
	}
	if (prefix == "am" || prefix == "pm") && p.clockCount > 0 {
		p.meridiem = prefix
		return true
	}
	if hours, ok := hoursWest(prefix); ok && len(word) <= 3 && p.seenNumber {
		p.zone = zone{known: true, west: true, hours: hours}
		return true
	}
	return !p.seenNumber && !p.atDigit()
}

// hoursWest knows the zone names of RFC 822.
func hoursWest(name string) (int, bool) {
	switch name {
	case "z", "ut", "utc", "gmt":
		return 0, true
	case "edt":
		return 4, true
	case "est", "cdt":
		return 5, true
	case "cst", "mdt":
		return 6, true
	case "mst", "pdt":
		return 7, true
	case "pst":
		return 8, true
	}
	return 0, false
}

func (p *parser) freeSign() bool {
	minus := p.at('-')
	p.rest = p.rest[1:]
	afterUTC := p.zone.known && p.zone.offset() == 0 && !p.zone.awaitsMinutes
	switch {
	case afterUTC || p.clockCount > 0:
		return p.freeOffset(minus)
	case minus && p.month != 0 && p.dateCount == 1:
		// A year before 0, as toString writes it: with the clock still to come.
		year := p.numeral()
		year.value = -year.value
		return len(year.digits) >= 4 && p.at(' ') && p.addDate(year)
	}
	return !p.seenNumber
}

// freeOffset reads h, hh, hmm, hhmm or the hours of h:mm.
func (p *parser) freeOffset(west bool) bool {
	n := p.numeral()
	p.seenNumber = true
	p.zone = zone{known: true, west: west, hours: n.value, awaitsMinutes: p.at(':')}
	if p.zone.awaitsMinutes {
		return true
	}
	if len(n.digits) > 2 {
		p.zone.hours, p.zone.minutes = n.value/100, n.value%100
	}
	return n.digits != "" && len(n.digits) <= 4
}

func (p *parser) peekWord() string {
	for i, r := range p.rest {
		if r < 'A' || numtext.IsSpace(r) {
			return p.rest[:i]
		}
	}
	return p.rest
}

func (p *parser) skipComment() {
	for depth := 0; p.rest != ""; {
		switch p.rest[0] {
		case '(':
			depth++
		case ')':
			depth--
		}
		if p.rest = p.rest[1:]; depth == 0 {
			return
		}
	}
}
