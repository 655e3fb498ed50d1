package datefmt

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/pith/pith/internal/lib/temporal"
)

// A Moment is what a Format writes.
type Moment struct {
	// Time is in the zone whose identifier is Zone.
	Time time.Time
	Zone string
}

// A Source is the end of a range that a part comes from.
type Source uint8

// The sources.
const (
	Shared Source = iota
	Start
	End
)

// A Part is a piece of the text, which starts where the last ends.
type Part struct {
	// Type is as formatToParts has it.
	Type   string
	End    int
	Source Source
}

// An item is a token with the data that it needs.
type item struct {
	token
	names []string
	// leap is the pattern of a leap month.
	leap     string
	numerals numerals
	source   Source
	// fromEnd is set for what is taken from the end of a range.
	fromEnd bool
}

type layout []item

func (f *Format) compile(p pattern, numerals string) layout {
	if f.calendar.ID() == "japanese" && f.data.Get("numerals/long") != "" &&
		slices.ContainsFunc(p, func(t token) bool { return strings.Contains(t.text, "年") }) {
		numerals = f.data.Get("numerals/long") // an era's first year has a name in any such pattern
	}
	l := make(layout, len(p))
	for i, t := range p {
		it := &l[i]
		if it.token = t; t.Letter == 0 {
			continue
		}
		letter, width := t.Letter, min(max(t.Width, 3), 5)
		switch {
		case t.isNumeric():
			letter, width, it.numerals = 'M', 1, numeralsFor(t.Letter, numerals)
		case t.field() == ZoneName:
			it.names = append(strings.Split(f.data.Get("gmtHours"), ";"), f.data.Get("gmt"))
		case letter == 'e':
			letter = 'E'
		case letter == 'b':
			letter = 'a'
		}
		key := string([]byte{letter, '0' + width})
		if names := f.data.Get(key); names != "" {
			it.names = strings.Split(names, "|")
		}
		if t.field() == Month {
			it.leap = f.data.Get("leap/" + key)
		}
	}
	return l
}

// A reading is a Moment taken apart.
type reading struct {
	Moment
	day                  temporal.Date
	date                 temporal.CalendarDate
	hour, minute, second int64
	offset               int
}

func (f *Format) read(m Moment) (r reading) {
	const secondsPerDay = 24 * 60 * 60
	r.Moment = m
	_, r.offset = m.Time.Zone()
	local := m.Time.Unix() + int64(r.offset)
	seconds := modulo(local, secondsPerDay)
	r.day = temporal.Date((local - seconds) / secondsPerDay)
	r.hour, r.minute, r.second = seconds/3600, seconds/60%60, seconds%60
	r.date = f.calendar.Describe(r.day)
	return r
}

func modulo(n, d int64) int64 { return (n%d + d) % d }

// Append writes m. It adds to parts, unless that is nil.
func (f *Format) Append(b []byte, m Moment, parts *[]Part) []byte {
	r := f.read(m)
	return f.appendLayout(b, f.layout, &r, &r, parts)
}

func (f *Format) appendLayout(b []byte, l layout, start, end *reading, parts *[]Part) []byte {
	for i := range l {
		it, r := &l[i], start
		if it.fromEnd {
			r = end
		}
		if b = f.appendItem(b, it, r); parts != nil {
			*parts = append(*parts, Part{it.partType(), len(b), it.source})
		}
	}
	return b
}

func (s Symbol) partType() string {
	switch {
	case s.Letter == 'r':
		return "relatedYear"
	case s.Letter == 'U':
		return "yearName"
	case s.field() == fieldCount:
		return "literal"
	}
	return fieldNames[s.field()]
}

func (f *Format) appendItem(b []byte, it *item, r *reading) []byte {
	var n int64
	switch it.Letter {
	case 'G':
		for i := 0; i < len(it.names); i += 2 {
			if it.names[i] == r.date.Era {
				return append(b, it.names[i+1]...)
			}
		}
		return b
	case 'y', 'Y':
		if n = r.date.EraYear; r.date.Era == "" {
			n = yearInCycle(r.date.Year) + 1
		}
		if it.Width == 2 {
			n = modulo(n, 100)
		}
	case 'u', 'r':
		n = r.date.Year
	case 'U':
		return append(b, it.names[yearInCycle(r.date.Year)]...)
	case 'M', 'L':
		return f.appendMonth(b, it, &r.date)
	case 'E', 'c', 'e':
		return append(b, it.names[r.day.DayOfWeek()%7]...)
	case 'd':
		n = r.date.Day
	case 'a', 'b':
		return append(b, it.names[r.hour/12]...)
	case 'B':
		if r.hour == 12 && (r.minute == 0 || f.skeleton[Minute].Letter == 0) && (r.second == 0 || f.skeleton[Second].Letter == 0) {
			return append(b, it.names[24]...)
		}
		return append(b, it.names[r.hour]...)
	case 'K':
		n = r.hour % 12
	case 'h':
		n = (r.hour+11)%12 + 1
	case 'H':
		n = r.hour
	case 'k':
		n = (r.hour+23)%24 + 1
	case 'm':
		n = r.minute
	case 's':
		n = r.second
	case 'S':
		n = r.fraction(it.Width)
	case 'z', 'v', 'O':
		return f.appendZone(b, it, r)
	default:
		return append(b, it.text...)
	}
	return f.appendNumber(b, it, n)
}

func (r *reading) fraction(digits byte) int64 {
	return int64(r.Time.Nanosecond()) / [...]int64{1e9, 1e8, 1e7, 1e6}[digits]
}

// yearInCycle counts from 0 within the sixty years that began in 1984.
func yearInCycle(year int64) int64 { return modulo(year-1984, 60) }

func (f *Format) appendMonth(b []byte, it *item, date *temporal.CalendarDate) []byte {
	n, after := date.Month, ""
	switch code := date.MonthCode; {
	case it.leap != "":
		if n = code.Number; code.Leap {
			var before string
			before, after, _ = strings.Cut(it.leap, "{0}")
			b = append(b, before...)
		}
	case len(it.names) != 14 || code.Number < 6:
	// Hebrew has Adar I sixth and Adar seventh, and last the name of that in a leap year.
	case code.Number == 6 && date.InLeapYear:
		n = 14
	default:
		n = code.Number + 1
	}
	if it.names != nil {
		b = append(b, it.names[n-1]...)
	} else {
		b = f.appendNumber(b, it, n)
	}
	return append(b, after...)
}

func (f *Format) appendNumber(b []byte, it *item, n int64) []byte {
	if text := it.numerals.spell(n, it.Letter); text != "" {
		return append(b, text...)
	}
	return appendDigits(b, n, int(it.Width), f.digits)
}

func splitDigits(digits string) []string {
	if digits == "" || digits[0] == '0' {
		return nil
	}
	return strings.Split(digits, "")
}

func appendDigits(b []byte, n int64, width int, digits []string) []byte {
	if n < 0 {
		b, n = append(b, '-'), -n
	}
	var room [20]byte
	text := strconv.AppendInt(room[:0], n, 10)
	for i := min(len(text)-width, 0); i < len(text); i++ {
		c := byte('0')
		if i >= 0 {
			c = text[i]
		}
		if digits == nil {
			b = append(b, c)
		} else {
			b = append(b, digits[c-'0']...)
		}
	}
	return b
}

func (f *Format) appendZone(b []byte, it *item, r *reading) []byte {
	if it.Letter != 'O' {
		if name := f.data.ZoneName(r.Zone, r.Time, it.Symbol); name != "" {
			return append(b, name...)
		}
	}
	positive, negative, frame := it.names[0], it.names[1], it.names[2]
	form, offset := positive, int64(r.offset)
	if offset < 0 {
		form, offset = negative, -offset
	}
	before, after, _ := strings.Cut(frame, "{0}")
	sign, rest, _ := strings.Cut(form, "H")
	separator, suffix, _ := strings.Cut(strings.TrimPrefix(rest, "H"), "mm")
	long, width := it.Width == 4, 1
	if long {
		width = 2
	}
	b = appendDigits(append(append(b, before...), sign...), offset/3600, width, f.digits)
	if long || offset%3600 != 0 {
		b = appendDigits(append(b, separator...), offset/60%60, 2, f.digits)
		if offset%60 != 0 {
			b = appendDigits(append(b, separator...), offset%60, 2, f.digits)
		}
		b = append(b, suffix...)
	}
	return append(b, after...)
}
