package temporal

import (
	"cmp"
	"math"
	"time"
)

// A Duration is a whole number of each Unit. No two have opposite signs.
type Duration [Nanosecond + 1]float64

// DateDuration is the part of a duration that is added in a calendar.
type DateDuration struct{ Years, Months, Weeks, Days int64 }

// span is an Internal Duration Record.
type span struct {
	date DateDuration
	time Nanos
}

// timeLimit is 2^53 seconds, which no duration reaches.
var timeLimit = Nanos{nsPerSecond >> 11, (nsPerSecond & (1<<11 - 1)) << 53}

func checkTime(n Nanos) error {
	if n.abs().Compare(timeLimit) >= 0 {
		return outOfRange("duration")
	}
	return nil
}

func daysToNanos(days int64) Nanos { return NanosOf(days).Mul(nsPerDay) }

// Check is IsValidDuration.
func (d Duration) Check() error {
	sign := float64(d.Sign())
	for u, n := range d {
		switch {
		case n*sign < 0:
			return rangeErrorf("the fields of a duration cannot have mixed signs")
		case Unit(u).isCalendar() && math.Abs(n) >= 1<<32, math.Abs(n)*float64(unitLengths[u]) >= 1<<90:
			return outOfRange("duration")
		}
	}
	return checkTime(d.nanos(Day))
}

// Sign returns -1, 0 or 1.
func (d Duration) Sign() int { return cmp.Compare(d[d.LargestUnit()], 0) }

// LargestUnit returns the largest unit that d has any of.
func (d Duration) LargestUnit() Unit {
	u := Year
	for u < Nanosecond && d[u] == 0 {
		u++
	}
	return u
}

// Negated returns -d.
func (d Duration) Negated() Duration {
	for u, n := range d {
		d[u] = 0 - n // which is never -0
	}
	return d
}

// nanos sums the units from largest down, with 24 hours to a day.
func (d Duration) nanos(largest Unit) (sum Nanos) {
	for u := largest; u <= Nanosecond; u++ {
		if d[u] != 0 {
			sum = sum.Add(nanosOfFloat(d[u]).Mul(unitLengths[u]))
		}
	}
	return sum
}

// span is ToInternalDurationRecord.
func (d Duration) span() span {
	return span{DateDuration{int64(d[Year]), int64(d[Month]), int64(d[Week]), int64(d[Day])}, d.nanos(Hour)}
}

// withDaysAsTime counts the days as 24 hours each.
func (s span) withDaysAsTime() span {
	s.time, s.date.Days = s.time.Add(daysToNanos(s.date.Days)), 0
	return s
}

func (s span) sign() int {
	return cmp.Or(cmp.Compare(cmp.Or(s.date.Years, s.date.Months, s.date.Weeks, s.date.Days), 0), s.time.sign())
}

// duration is TemporalDurationFromInternal.
func (s span) duration(largest Unit) (Duration, error) {
	d := Duration{float64(s.date.Years), float64(s.date.Months), float64(s.date.Weeks), float64(s.date.Days)}
	for u, rest := max(largest, Day), s.time; rest.sign() != 0; u++ {
		var count Nanos
		count, rest = rest.quoRem(NanosOf(unitLengths[u]))
		d[u] += count.float()
	}
	if err := d.Check(); err != nil {
		return Duration{}, err
	}
	return d, nil
}

// Add is AddDurations.
func (d Duration) Add(other Duration) (Duration, error) {
	largest := min(d.LargestUnit(), other.LargestUnit())
	if largest.isCalendar() {
		return Duration{}, rangeErrorf("durations with %ss cannot be added or subtracted: add each to a date", largest)
	}
	return span{time: d.nanos(Day).Add(other.nanos(Day))}.duration(largest)
}

// Go returns d if it has a fixed length that fits. A day is 24 hours, as it is
// wherever Temporal has no starting point.
func (d Duration) Go() (time.Duration, error) {
	if largest := d.LargestUnit(); largest.isCalendar() {
		return 0, rangeErrorf(`%ss have no fixed length; use round({largestUnit: "hours", relativeTo})`, largest)
	}
	n, ok := d.nanos(Day).Int64()
	if !ok {
		return 0, rangeErrorf("it is longer than 292 years")
	}
	return time.Duration(n), nil
}

// RelativeTo is where a duration starts. At most one of its fields is set.
type RelativeTo struct {
	Plain *PlainDate
	Zoned *ZonedDateTime
}

func needsRelativeTo(u Unit) error {
	return rangeErrorf("%ss have no fixed length: give the option relativeTo", u)
}

// ends returns the times between which d lies if it starts at the start of p.
func (p PlainDate) ends(d Duration) (from, to PlainDateTime, err error) {
	from = PlainDateTime{DateTime{Date: p.Date}, p.Calendar}
	to, err = from.add(d, Constrain)
	return from, to, err
}

// Round balances and rounds d.
func (d Duration) Round(how Difference, start RelativeTo) (Duration, error) {
	switch {
	case start.Zoned != nil:
		end, err := start.Zoned.Add(d, Constrain)
		if err != nil {
			return Duration{}, err
		}
		return start.Zoned.until(end, how)
	case start.Plain != nil:
		from, to, err := start.Plain.ends(d)
		if err != nil {
			return Duration{}, err
		}
		return from.Until(to, how)
	}
	if largest := min(d.LargestUnit(), how.Largest); largest.isCalendar() {
		return Duration{}, needsRelativeTo(largest)
	}
	return span{time: how.round(d.nanos(Day))}.duration(how.Largest)
}

// Total returns d as a number of units, with a fraction.
func (d Duration) Total(unit Unit, start RelativeTo) (float64, error) {
	switch {
	case start.Zoned != nil:
		end, err := start.Zoned.Add(d, Constrain)
		if err != nil {
			return 0, err
		}
		return start.Zoned.total(end, unit)
	case start.Plain != nil:
		from, to, err := start.Plain.ends(d)
		if err != nil {
			return 0, err
		}
		return from.total(to, unit)
	}
	if largest := min(d.LargestUnit(), unit); largest.isCalendar() {
		return 0, needsRelativeTo(largest)
	}
	return d.nanos(Day).in(unit), nil
}

// in is TotalTimeDuration.
func (n Nanos) in(unit Unit) float64 { return n.ratio(NanosOf(unitLengths[unit])) }

// Compare returns -1, 0 or 1 as d is shorter than, as long as or longer than other.
func (d Duration) Compare(other Duration, start RelativeTo) (int, error) {
	if d == other {
		return 0, nil
	}
	largest := min(d.LargestUnit(), other.LargestUnit())
	a, err := d.length(largest, start)
	if err != nil {
		return 0, err
	}
	b, err := other.length(largest, start)
	return a.Compare(b), err
}

// length measures d for a comparison in which largest is the largest unit.
func (d Duration) length(largest Unit, start RelativeTo) (Nanos, error) {
	switch {
	case start.Zoned != nil && largest.isDate():
		end, err := start.Zoned.Add(d, Constrain)
		return end.Epoch.Sub(start.Zoned.Epoch), err
	case !largest.isCalendar():
		return d.nanos(Day), nil
	case start.Plain == nil:
		return Nanos{}, needsRelativeTo(largest)
	}
	s := d.span().withDaysAsTime()
	end, err := start.Plain.Calendar.add(start.Plain.Date, s.date, Constrain)
	if err != nil {
		return Nanos{}, err
	}
	length := s.time.Add(daysToNanos(int64(end - start.Plain.Date)))
	return length, checkTime(length)
}
