package date

import (
	"math"
	"strings"
	"time"
)

// Parse is Date.parse. It reads the ISO forms, and the free forms that node
// reads, such as "Mar 5, 2024 3:04 PM EST" and "3/5/2024". Text without a zone
// is a local time in loc, except that an ISO date alone is in UTC.
func Parse(s string, loc *time.Location) float64 {
	p := parser{rest: s}
	if !p.read() {
		return math.NaN()
	}
	var f Fields
	if !p.fillDate(&f) || !p.fillClock(&f) {
		return math.NaN()
	}
	if !p.zone.known {
		return TimeClip(UTC(f.Join(), loc))
	}
	return TimeClip(f.Join() - p.zone.offset())
}

// A numeral is a run of digits, whose length can matter as much as its value.
type numeral struct {
	value  int
	digits string
}

// millis reads the numeral as the fraction of a second.
func (n numeral) millis() int {
	return (&parser{rest: (n.digits[:min(len(n.digits), 3)] + "00")[:3]}).numeral().value
}

type zone struct {
	known, west, awaitsMinutes bool
	hours, minutes             int
}

func (z zone) offset() float64 {
	ms := float64(z.hours)*msPerHour + float64(z.minutes)*msPerMinute
	if z.west {
		return -ms
	}
	return ms
}

// A parser collects the parts of a date. What the numbers in it mean is
// decided once all are known.
type parser struct {
	rest string

	date      [3]numeral
	dateCount int
	month     int // from 1, if given by name

	clock      [4]int
	clockCount int
	meridiem   string // "am", "pm" or none

	zone       zone
	iso        bool
	seenNumber bool
}

func (p *parser) read() bool {
	if p.isoDate() {
		switch {
		case p.rest == "":
			p.iso, p.zone.known = true, true
			return true
		case strings.EqualFold(p.peekWord(), "T"):
			p.iso, p.rest = true, p.rest[1:]
			return p.isoClock() && p.isoZone() && p.rest == ""
		}
	}
	// Year zero has no negative form.
	return !strings.HasPrefix(p.rest, "-000000") && p.freeForm()
}

// isoDate reads as much of YYYY-MM-DD as there is, and reports whether it stopped between parts.
func (p *parser) isoDate() bool {
	start := p.rest
	negative := p.skip('-')
	width := 4
	if negative || p.skip('+') {
		width = 6
	}
	year, ok := p.fixed(width, 0, 999999)
	if !ok || negative && year.value == 0 {
		p.rest = start
		return false
	}
	if negative {
		year.value = -year.value
	}
	p.addDate(year)
	for _, highest := range [...]int{12, 31} {
		if !p.skip('-') {
			break
		}
		n, ok := p.fixed(2, 1, highest)
		if !ok {
			return false
		}
		p.addDate(n)
	}
	return true
}

func (p *parser) isoClock() bool {
	for p.clockCount == 0 || p.clockCount < 3 && p.skip(':') {
		n, ok := p.fixed(2, 0, 59)
		if !ok {
			return false
		}
		p.addClock(n.value)
	}
	if p.clockCount == 3 && p.skip('.') {
		return p.fraction()
	}
	return p.clockCount >= 2
}

func (p *parser) isoZone() bool {
	west := p.skip('-')
	if !west && !p.skip('+') {
		p.zone.known = p.skip('Z') || p.skip('z')
		return true
	}
	if n, ok := p.fixed(4, 0, 2359); ok {
		p.zone = zone{known: true, west: west, hours: n.value / 100, minutes: n.value % 100}
		return p.zone.minutes < 60
	}
	hours, ok := p.fixed(2, 0, 23)
	if !ok || !p.skip(':') {
		return false
	}
	minutes, ok := p.fixed(2, 0, 59)
	p.zone = zone{known: true, west: west, hours: hours.value, minutes: minutes.value}
	return ok
}

// fraction reads the digits after a second's decimal point, which end the clock.
func (p *parser) fraction() bool {
	if !p.atDigit() {
		return false
	}
	p.addClock(p.numeral().millis())
	p.clockCount = len(p.clock)
	return true
}

func (p *parser) addDate(n numeral) bool {
	if p.dateCount == len(p.date) {
		return false
	}
	p.date[p.dateCount] = n
	p.dateCount++
	return true
}

func (p *parser) addClock(n int) bool {
	if p.clockCount == len(p.clock) {
		return false
	}
	p.clock[p.clockCount] = n
	p.clockCount++
	return true
}

func (p *parser) fillDate(f *Fields) bool {
	if p.dateCount == 0 {
		return false
	}
	for p.dateCount < len(p.date) {
		p.addDate(numeral{value: 1})
	}
	isDay := func(n numeral) bool { return n.value >= 1 && n.value <= 31 }
	year, month, day := p.date[0], p.date[1], p.date[2]
	switch yearFirst := p.iso || !isDay(p.date[0]); {
	case p.month != 0 && yearFirst:
		month, day = numeral{value: p.month}, p.date[1]
	case p.month != 0:
		year, month, day = p.date[1], numeral{value: p.month}, p.date[0]
	case !yearFirst:
		year, month, day = p.date[2], p.date[0], p.date[1]
	}
	// Unlike node, take "Jan 01 0020" at its word: toString's output has to read back.
	if inFull := p.iso || p.month != 0 && len(year.digits) >= 4; !inFull && year.value >= 0 && year.value < 100 {
		year.value = 1950 + (year.value+50)%100
	}
	f[Year], f[Month], f[Day] = float64(year.value), float64(month.value-1), float64(day.value)
	return month.value >= 1 && month.value <= 12 && isDay(day)
}

func (p *parser) fillClock(f *Fields) bool {
	if p.meridiem != "" {
		if p.clock[0] > 12 {
			return false
		}
		p.clock[0] %= 12
		if p.meridiem == "pm" {
			p.clock[0] += 12
		}
	}
	for i, n := range p.clock {
		f[Hour+Field(i)] = float64(n)
	}
	return f[Hour] < 24 && f[Minute] < 60 && f[Second] < 60 && f[Millisecond] < 1000 || p.clock == [4]int{24}
}

func (p *parser) skip(c byte) bool {
	if !p.at(c) {
		return false
	}
	p.rest = p.rest[1:]
	return true
}

func (p *parser) at(c byte) bool { return p.rest != "" && p.rest[0] == c }

func (p *parser) atDigit() bool { return p.rest != "" && p.rest[0]-'0' < 10 }

// numeral reads any digits. Those after the ninth significant one do not count.
func (p *parser) numeral() numeral {
	start, value := p.rest, 0
	for ; p.atDigit(); p.rest = p.rest[1:] {
		if value < 1e8 {
			value = value*10 + int(p.rest[0]-'0')
		}
	}
	return numeral{value, start[:len(start)-len(p.rest)]}
}

// fixed reads a numeral only if it has that width and is within the bounds.
func (p *parser) fixed(width, lowest, highest int) (numeral, bool) {
	start := p.rest
	n := p.numeral()
	if len(n.digits) != width || n.value < lowest || n.value > highest {
		p.rest = start
		return n, false
	}
	return n, true
}
