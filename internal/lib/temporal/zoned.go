package temporal

import (
	"cmp"
	"time"
)

// ZonedDateTime is an exact time, seen in a time zone and a calendar.
type ZonedDateTime struct {
	Instant
	Zone     Zone
	Calendar Calendar
	// Offset is the zone's at that time, in nanoseconds.
	Offset int64
}

// In returns i as it is in the zone.
func (i Instant) In(zone Zone, calendar Calendar) ZonedDateTime {
	seconds, _ := i.Epoch.floorDiv(nsPerSecond)
	return ZonedDateTime{i, zone, calendar, zone.offsetAt(seconds) * nsPerSecond}
}

// In returns the time at which the zone's clocks show p.
func (p PlainDateTime) In(zone Zone, choice Disambiguation) (ZonedDateTime, error) {
	epoch, err := zone.epochFor(p.DateTime, choice)
	return Instant{epoch}.In(zone, p.Calendar), err
}

// StartIn is GetStartOfDay.
func (p PlainDate) StartIn(zone Zone) (ZonedDateTime, error) {
	midnight := DateTime{Date: p.Date}
	m, err := zone.match(midnight)
	if err != nil {
		return ZonedDateTime{}, err
	}
	if m.count == 0 {
		return Instant{NanosOf(m.gap).Mul(nsPerSecond)}.In(zone, p.Calendar), nil
	}
	return Instant{midnight.at(m.offsets[0])}.In(zone, p.Calendar), nil
}

// OffsetUse says what to do with an offset that is given beside a time zone.
type OffsetUse int

// The values of the option offset.
const (
	OffsetPrefer OffsetUse = iota
	OffsetAlways
	OffsetIgnore
	OffsetReject
)

// An OffsetHint is an offset from UTC that came with a wall-clock time.
type OffsetHint struct {
	Nanoseconds int64
	Use         OffsetUse
	// Rounded lets it stand for any offset that rounds to its minute.
	Rounded bool
}

// InWithOffset is InterpretISODateTimeOffset.
func (p PlainDateTime) InWithOffset(zone Zone, hint OffsetHint, choice Disambiguation) (ZonedDateTime, error) {
	switch {
	case hint.Use == OffsetIgnore:
		return p.In(zone, choice)
	case hint.Use == OffsetAlways:
		i, err := InstantAt(p.at(hint.Nanoseconds))
		return i.In(zone, p.Calendar), err
	case p.Date < -maxDays || p.Date > maxDays:
		return ZonedDateTime{}, outOfRange("date")
	}
	m, err := zone.match(p.DateTime)
	if err != nil {
		return ZonedDateTime{}, err
	}
	for _, offset := range m.offsets[:m.count] {
		if offset == hint.Nanoseconds || hint.Rounded && roundOffset(offset) == hint.Nanoseconds {
			return ZonedDateTime{Instant{p.at(offset)}, zone, p.Calendar, offset}, nil
		}
	}
	if hint.Use == OffsetReject {
		return ZonedDateTime{}, rangeErrorf("the offset at %s in %s is not %s", p, zone.ID(), FormatOffset(hint.Nanoseconds))
	}
	return p.In(zone, choice)
}

// at returns the exact time of dt at an offset from UTC.
func (dt DateTime) at(offset int64) Nanos { return dt.utc().Sub(NanosOf(offset)) }

func roundOffset(offset int64) int64 {
	rounded, _ := HalfExpand.round(NanosOf(offset), NanosOf(nsPerMinute)).Int64()
	return rounded
}

// Plain returns what the zone's clocks show.
func (z ZonedDateTime) Plain() PlainDateTime {
	return PlainDateTime{dateTimeAt(z.Epoch.Add(NanosOf(z.Offset))), z.Calendar}
}

// Go returns z in its zone.
func (z ZonedDateTime) Go() time.Time { return z.Instant.Go().In(z.Zone.Location()) }

// Add is AddZonedDateTime.
func (z ZonedDateTime) Add(d Duration, overflow Overflow) (ZonedDateTime, error) {
	s, epoch := d.span(), z.Epoch
	if s.date != (DateDuration{}) {
		p := z.Plain()
		date, err := z.Calendar.add(p.Date, s.date, overflow)
		if err == nil {
			epoch, err = z.Zone.epochFor(DateTime{date, p.Time}, Compatible)
		}
		if err != nil {
			return z, err
		}
	}
	i, err := InstantAt(epoch.Add(s.time))
	return i.In(z.Zone, z.Calendar), err
}

func (z ZonedDateTime) origin() origin {
	return origin{z.Plain().DateTime, z.Epoch, z.Calendar, &z.Zone}
}

// difference is DifferenceZonedDateTime, for a largest unit of a day or more.
func (o origin) difference(other ZonedDateTime, largest Unit) (span, error) {
	end, sign := other.Plain(), other.Epoch.Compare(o.epoch)
	// Where clocks go back over midnight, the later time can have the earlier date.
	if sign == 0 || cmp.Compare(end.Date, o.Date) != sign {
		return span{time: other.Epoch.Sub(o.epoch)}, nil
	}
	date := end.Date
	if cmp.Compare(end.Time, o.Time) == -sign {
		date -= Date(sign)
	}
	for ; ; date -= Date(sign) {
		between, err := o.on(date)
		if err != nil {
			return span{}, err
		}
		if rest := other.Epoch.Sub(between); rest.sign() != -sign {
			return span{o.calendar.Rules().Until(o.Date, date, largest), rest}, nil
		}
	}
}

// Until is DifferenceTemporalZonedDateTime.
func (z ZonedDateTime) Until(other ZonedDateTime, how Difference) (Duration, error) {
	if how.Largest.isDate() && !z.Zone.Equal(other.Zone) {
		return Duration{}, rangeErrorf("cannot count %ss between the time zones %s and %s: use withTimeZone",
			how.Largest, z.Zone.ID(), other.Zone.ID())
	}
	if z.Epoch == other.Epoch {
		return Duration{}, nil
	}
	return z.until(other, how)
}

// until is DifferenceZonedDateTimeWithRounding.
func (z ZonedDateTime) until(other ZonedDateTime, how Difference) (Duration, error) {
	if !how.Largest.isDate() {
		return z.Instant.Until(other.Instant, how)
	}
	o := z.origin()
	s, err := o.difference(other, how.Largest)
	if err != nil {
		return Duration{}, err
	}
	return o.duration(s, other.Epoch, how, Nanosecond, Hour)
}

// total is DifferenceZonedDateTimeWithTotal.
func (z ZonedDateTime) total(other ZonedDateTime, unit Unit) (float64, error) {
	if !unit.isDate() {
		return other.Epoch.Sub(z.Epoch).in(unit), nil
	}
	o := z.origin()
	s, err := o.difference(other, unit)
	if err != nil {
		return 0, err
	}
	return o.total(s, other.Epoch, unit)
}

// day returns when z's day starts, and how long it is.
func (z ZonedDateTime) day() (start, length Nanos, err error) {
	date := z.Plain().Date
	today, todayErr := PlainDate{Date: date}.StartIn(z.Zone)
	tomorrow, tomorrowErr := PlainDate{Date: date + 1}.StartIn(z.Zone)
	return today.Epoch, tomorrow.Epoch.Sub(today.Epoch), cmp.Or(todayErr, tomorrowErr)
}

// HoursInDay returns the length of z's day.
func (z ZonedDateTime) HoursInDay() (float64, error) {
	_, length, err := z.day()
	return length.in(Hour), err
}

// Round rounds to a unit no larger than a day.
func (z ZonedDateTime) Round(r Rounding) (ZonedDateTime, error) {
	if r.keepsAll() {
		return z, nil
	}
	if r.Unit != Day {
		rounded := PlainDateTime{z.Plain().Round(r), z.Calendar}
		return rounded.InWithOffset(z.Zone, OffsetHint{Nanoseconds: z.Offset}, Compatible)
	}
	start, length, err := z.day()
	if err != nil {
		return z, err
	}
	passed := z.Epoch.Sub(start)
	if passed.Compare(length) >= 0 { // the next day had begun when the clocks went back
		passed = length.Sub(NanosOf(1))
	}
	if r.Mode.expands(passed, length, false, false) {
		start = start.Add(length)
	}
	return Instant{start}.In(z.Zone, z.Calendar), nil
}

// Transition returns the next or the previous change of the zone's offset.
func (z ZonedDateTime) Transition(next bool) (ZonedDateTime, bool) {
	seconds, fraction := z.Epoch.floorDiv(nsPerSecond)
	var found bool
	switch {
	case next:
		seconds, found = z.Zone.nextChange(seconds, maxSeconds)
	case fraction == 0:
		seconds, found = z.Zone.lastChange(seconds - 1)
	default:
		seconds, found = z.Zone.lastChange(seconds)
	}
	return Instant{NanosOf(seconds).Mul(nsPerSecond)}.In(z.Zone, z.Calendar), found
}
