package datefmt

import "strings"

// A Field is a part of a date or a time.
type Field uint8

// The fields, from the largest.
const (
	Era Field = iota
	Year
	Month
	Weekday
	Day
	DayPeriod
	Hour
	Minute
	Second
	Fraction
	ZoneName
	fieldCount // also the field of a literal
)

// A FieldSet has the bit 1<<f for each Field f.
type FieldSet uint16

// The fields of a date, and those of a clock.
const (
	DateFields  FieldSet = 1<<DayPeriod - 1
	ClockFields FieldSet = 1<<ZoneName - 1<<DayPeriod
)

// Has reports whether f is in s.
func (s FieldSet) Has(f Field) bool { return s>>f&1 != 0 }

// A Symbol is a run of one letter in a pattern: MMM is {'M', 3}.
type Symbol struct{ Letter, Width byte }

func (s Symbol) field() Field {
	switch s.Letter {
	case 'G':
		return Era
	case 'y', 'Y', 'u', 'U', 'r':
		return Year
	case 'M', 'L':
		return Month
	case 'E', 'c', 'e':
		return Weekday
	case 'd':
		return Day
	case 'a', 'b', 'B':
		return DayPeriod
	case 'h', 'H', 'k', 'K':
		return Hour
	case 'm':
		return Minute
	case 's':
		return Second
	case 'S':
		return Fraction
	case 'z', 'v', 'O':
		return ZoneName
	}
	return fieldCount
}

func (s Symbol) isNumeric() bool {
	switch s.field() {
	case Year:
		return s.Letter != 'U'
	case Month:
		return s.Width < 3
	case Day, Hour, Minute, Second, Fraction:
		return true
	}
	return false
}

func isTwelveHour(letter byte) bool { return letter == 'h' || letter == 'K' }

// A Skeleton has a symbol for each field that is shown, and zero for the others.
type Skeleton [fieldCount]Symbol

// Fields returns the fields that s shows.
func (s Skeleton) Fields() (set FieldSet) {
	for f, symbol := range s {
		if symbol.Letter != 0 {
			set |= 1 << f
		}
	}
	return set
}

// Only returns s without the fields that are not in set.
func (s Skeleton) Only(set FieldSet) Skeleton {
	for f := range fieldCount {
		if !set.Has(f) {
			s[f] = Symbol{}
		}
	}
	return s
}

func parseSkeleton(text string) (s Skeleton) {
	for text != "" {
		symbol := leadingSymbol(text)
		s[symbol.field()], text = symbol, text[symbol.Width:]
	}
	return s
}

func leadingSymbol(text string) Symbol {
	return Symbol{text[0], byte(len(text) - len(strings.TrimLeft(text, text[:1])))}
}

// A token is a symbol, or else literal text.
type token struct {
	Symbol
	text string
}

type pattern []token

// parsePattern reads a pattern. It puts the arguments in place of {0}, {1} and so on.
func parsePattern(text string, arguments ...pattern) (p pattern) {
	for quoted := false; text != ""; {
		n := 1
		switch c := text[0]; {
		case strings.HasPrefix(text, "''"):
			p, n = p.with(token{text: "'"}), 2
		case c == '\'':
			quoted = !quoted
		case c == '{' && len(arguments) > 0:
			p, n = p.with(arguments[text[1]-'0']...), len("{0}")
		case isLetter(c) && !quoted:
			symbol := leadingSymbol(text)
			p, n = append(p, token{Symbol: symbol}), int(symbol.Width)
		default:
			for n < len(text) && text[n] != '\'' && text[n] != '{' && (quoted || !isLetter(text[n])) {
				n++
			}
			p = p.with(token{text: text[:n]})
		}
		text = text[n:]
	}
	return p
}

func isLetter(c byte) bool { return c|0x20 >= 'a' && c|0x20 <= 'z' }

// with appends tokens, and joins literals that meet.
func (p pattern) with(tokens ...token) pattern {
	for _, t := range tokens {
		if last := len(p) - 1; t.Letter == 0 && last >= 0 && p[last].Letter == 0 {
			p[last].text += t.text
		} else {
			p = append(p, t)
		}
	}
	return p
}

func (p pattern) skeleton() (s Skeleton) {
	for _, t := range p {
		// Of a related year and its name, the number decides.
		if f := t.field(); f != fieldCount && (s[f].Letter == 0 || t.Letter == 'r') {
			s[f] = t.Symbol
		}
	}
	return s
}

func (p pattern) setHourLetter(letter byte) {
	for i := range p {
		if p[i].field() == Hour {
			p[i].Letter = letter
		}
	}
}
