package datefmt

import (
	"cmp"
	"math/bits"
	"strings"
)

// A candidate is one of a locale's patterns.
type candidate struct {
	skeleton Skeleton
	fields   FieldSet
	text     string
	// isStyle is set if the skeleton was read off the pattern, and not given with it.
	isStyle bool
}

// A matcher makes the pattern for any skeleton, as "Matching Skeletons" in UTS 35 says.
type matcher struct {
	data       Data
	candidates []candidate
}

var styles = [...]string{"full", "long", "medium", "short"}

func newMatcher(data Data) *matcher {
	m := &matcher{data, make([]candidate, 0, 80)}
	for _, letter := range strings.Split("GyMEdaHmsSv", "") {
		m.add(candidate{skeleton: parseSkeleton(letter), text: letter, isStyle: true})
	}
	for _, kind := range []string{"time/", "date/"} {
		for _, style := range styles {
			text := data.Get(kind + style)
			m.add(candidate{skeleton: parsePattern(text).skeleton(), text: text, isStyle: true})
		}
	}
	for key, text := range data.All("skeleton/") {
		m.add(candidate{skeleton: parseSkeleton(key), text: text})
	}
	return m
}

func (m *matcher) add(c candidate) {
	c.skeleton = c.skeleton.completed()
	c.fields = c.skeleton.Fields()
	for i := range m.candidates {
		switch old := &m.candidates[i]; {
		case old.fields != c.fields:
		case c.isStyle && old.skeleton.base() == c.skeleton.base():
			return
		case old.skeleton == c.skeleton:
			if old.isStyle {
				*old = c
			}
			return
		}
	}
	m.candidates = append(m.candidates, c)
}

// completed returns s with the fields that its others imply, and without those that
// they rule out.
func (s Skeleton) completed() Skeleton {
	if s[Minute].Letter != 0 && s[Fraction].Letter != 0 {
		s[Second] = cmp.Or(s[Second], Symbol{'s', 1})
	}
	if isTwelveHour(s[Hour].Letter) {
		s[DayPeriod] = cmp.Or(s[DayPeriod], Symbol{'a', 1})
	} else if s[Hour].Letter != 0 {
		s[DayPeriod] = Symbol{}
	}
	return s
}

// base returns s with one width for all numbers, and one for abbreviations.
func (s Skeleton) base() Skeleton {
	for f, symbol := range s {
		if symbol.isNumeric() || symbol.Letter != 0 && symbol.Width <= 3 && Field(f) != Month {
			s[f].Width = 1
		}
	}
	return s
}

// rank places a field's symbols on a line. Widths lie closest, then letters, and numbers
// are far from names.
func (s Symbol) rank() int {
	const letterStep, numeric = 16, 256
	variant := 0
	switch s.Letter {
	case 'Y', 'L', 'e', 'b', 'K', 'O':
		variant = 1
	case 'u', 'c', 'v':
		variant = 2
	case 'r', 'B':
		variant = 3
	case 'H':
		variant = 10
	case 'k':
		variant = 11
	}
	if s.isNumeric() {
		return numeric + letterStep*variant + int(s.Width)
	}
	return -numeric - letterStep*variant - [...]int{3, 3, 3, 3, 4, 1, 2}[s.Width]
}

// missingCost is more than all the differences of rank in a skeleton.
const missingCost = 1 << 12

// nearest returns the best candidate for want, and the fields that it lacks.
func (m *matcher) nearest(want Skeleton) (best *candidate, missing FieldSet, distance int) {
	wanted := want.Fields()
	for i := range m.candidates {
		c, lacks, d := &m.candidates[i], FieldSet(0), 0
		if c.fields&^wanted != 0 {
			continue // each field has a candidate of its own, which is better
		}
		for f, has := range c.skeleton {
			switch {
			case has == want[f]:
			case has.Letter == 0:
				d, lacks = d+missingCost, lacks|1<<f
			default:
				d += abs(has.rank() - want[f].rank())
			}
		}
		// Ties go as in ICU: to the one with the larger fields, and then by the alphabet.
		if best == nil || d < distance || d == distance && cmp.Or(int(missing)-int(lacks), c.skeleton.firstLetter()-best.skeleton.firstLetter()) < 0 {
			best, missing, distance = c, lacks, d
		}
	}
	return best, missing, distance
}

func (s Skeleton) firstLetter() int {
	s[DayPeriod] = Symbol{}
	return int(cmp.Or(s[:]...).Letter)
}

func abs(n int) int { return max(n, -n) }

// best returns the pattern for want. An hour has the width that the locale prefers,
// unless exactHour is set.
func (m *matcher) best(want Skeleton, exactHour bool) pattern {
	want = want.completed()
	if c, _, distance := m.nearest(want); c != nil && distance < missingCost {
		return c.adjusted(want, exactHour)
	}
	date, clock := m.assemble(want.Only(DateFields), exactHour), m.assemble(want.Only(^DateFields), exactHour)
	if date == nil || clock == nil {
		return append(date, clock...)
	}
	style := "short"
	switch width := want[Month].Width; {
	case width == 4 && want[Weekday].Letter != 0:
		style = "full"
	case width == 4:
		style = "long"
	case width == 3:
		style = "medium"
	}
	return parsePattern(m.data.Get("at/"+style), clock, date)
}

var fieldNames = [fieldCount]string{"era", "year", "month", "weekday", "day", "dayPeriod", "hour", "minute", "second", "fractionalSecond", "timeZoneName"}

// assemble appends to the nearest pattern the fields that it lacks.
func (m *matcher) assemble(want Skeleton, exactHour bool) (p pattern) {
	for missing := want.Fields(); missing != 0; {
		if p != nil && missing&(1<<Second|1<<Fraction) == 1<<Fraction && want[Second].Letter != 0 {
			p, missing = m.withFraction(p, want[Fraction]), missing&^(1<<Fraction)
			continue
		}
		c, rest, _ := m.nearest(want.Only(missing))
		if next := c.adjusted(want, exactHour); p == nil {
			p = next
		} else {
			name := fieldNames[bits.Len16(uint16(missing&^rest))-1]
			p = parsePattern(cmp.Or(m.data.Get("append/"+name), "{0} {1}"), p, next, pattern{{text: m.data.Get("field/" + name)}})
		}
		missing = rest
	}
	return p
}

func (m *matcher) withFraction(p pattern, fraction Symbol) (longer pattern) {
	for _, t := range p {
		if longer = append(longer, t); t.Letter == 's' {
			longer = append(longer, token{text: m.data.Get("decimal")}, token{Symbol: fraction})
		}
	}
	return longer
}

// adjusted returns c's pattern with the letters and the widths that were asked for,
// except where the locale has chosen others on purpose.
func (c *candidate) adjusted(want Skeleton, exactHour bool) pattern {
	p := parsePattern(c.text)
	for i := range p {
		t, f := &p[i], p[i].field()
		if f == fieldCount || want[f].Letter == 0 {
			continue
		}
		asked, given := want[f], c.skeleton[f]
		if f == Weekday {
			asked.Width = max(asked.Width, 3)
		}
		switch {
		case f == Minute || f == Second || f == Hour && !exactHour:
		case !c.isStyle && (given.Width == asked.Width || t.isNumeric() != given.isNumeric()):
		default:
			t.Width = asked.Width
		}
		if f != Month && f != Weekday && f != Year {
			t.Letter = asked.Letter
		}
	}
	return p
}
