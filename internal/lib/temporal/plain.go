package temporal

import "cmp"

// PlainDate is a date in a calendar.
type PlainDate struct {
	Date     Date
	Calendar Calendar
}

// PlainYearMonth is a month, kept as a reference date in it.
type PlainYearMonth PlainDate

// PlainMonthDay is a day of the year, kept as a reference date that has it.
type PlainMonthDay PlainDate

// PlainDateTime is a date and a time in a calendar.
type PlainDateTime struct {
	DateTime
	Calendar Calendar
}

// Add adds d, whose time counts only in whole days.
func (p PlainDate) Add(d Duration, overflow Overflow) (PlainDate, error) {
	s := d.span().withDaysAsTime()
	s.date.Days, _ = s.time.truncDiv(nsPerDay)
	date, err := p.Calendar.add(p.Date, s.date, overflow)
	return PlainDate{date, p.Calendar}, err
}

// Until is DifferenceTemporalPlainDate.
func (p PlainDate) Until(other PlainDate, how Difference) (Duration, error) {
	if p.Date == other.Date {
		return Duration{}, nil
	}
	return p.until(other.Date, how, Day)
}

func (p PlainDate) until(to Date, how Difference, exact Unit) (Duration, error) {
	date := p.Calendar.Rules().Until(p.Date, to, how.Largest)
	s := span{date: date.upTo(exact, date.count(exact))}
	return plainOrigin(DateTime{Date: p.Date}, p.Calendar).duration(s, DateTime{Date: to}.utc(), how, exact, Day)
}

func (p PlainYearMonth) firstDay() (Date, error) {
	f := p.Calendar.Fields(p.Date, FullDate)
	f.Day = 1
	return p.Calendar.Resolve(f, FullDate, Constrain)
}

// Add is AddDurationToYearMonth.
func (p PlainYearMonth) Add(d Duration, overflow Overflow) (PlainYearMonth, error) {
	s := d.span().withDaysAsTime()
	if s.date.Weeks != 0 || s.time.sign() != 0 {
		return p, rangeErrorf("only years and months can be added to a PlainYearMonth, or subtracted")
	}
	date, err := p.firstDay()
	if err == nil {
		date, err = p.Calendar.add(date, s.date, overflow)
	}
	if err == nil {
		p.Date, err = p.Calendar.Reference(date, YearMonth)
	}
	return p, err
}

// Until is DifferenceTemporalPlainYearMonth.
func (p PlainYearMonth) Until(other PlainYearMonth, how Difference) (Duration, error) {
	if p.Date == other.Date {
		return Duration{}, nil
	}
	from, fromErr := p.firstDay()
	to, toErr := other.firstDay()
	if err := cmp.Or(fromErr, toErr); err != nil {
		return Duration{}, err
	}
	return PlainDate{from, p.Calendar}.until(to, how, Month)
}

// Add adds the time of d, around the clock.
func (t Time) Add(d Duration) Time { return dateTimeAt(NanosOf(int64(t)).Add(d.nanos(Hour))).Time }

// Until is DifferenceTemporalPlainTime.
func (t Time) Until(other Time, how Difference) (Duration, error) {
	return NanosOf(int64(other - t)).duration(how)
}

// duration rounds and balances an exact time.
func (n Nanos) duration(how Difference) (Duration, error) {
	return span{time: how.round(n)}.duration(how.Largest)
}

// Add is AddDurationToDateTime.
func (p PlainDateTime) Add(d Duration, overflow Overflow) (PlainDateTime, error) {
	p, err := p.add(d, overflow)
	if err != nil {
		return p, err
	}
	return p, p.Check()
}

func (p PlainDateTime) add(d Duration, overflow Overflow) (PlainDateTime, error) {
	s := d.span().withDaysAsTime()
	clock := dateTimeAt(NanosOf(int64(p.Time)).Add(s.time))
	s.date.Days = int64(clock.Date)
	date, err := p.Calendar.add(p.Date, s.date, overflow)
	return PlainDateTime{DateTime{date, clock.Time}, p.Calendar}, err
}

// difference is DifferenceISODateTime.
func (p PlainDateTime) difference(to DateTime, largest Unit) (span, error) {
	if err := cmp.Or(p.Check(), to.Check()); err != nil {
		return span{}, err
	}
	clock := int64(to.Time - p.Time)
	if sign := cmp.Compare(clock, 0); sign == cmp.Compare(p.Date, to.Date) {
		to.Date += Date(sign)
		clock -= int64(sign) * nsPerDay
	}
	s := span{p.Calendar.Rules().Until(p.Date, to.Date, min(largest, Day)), NanosOf(clock)}
	if !largest.isDate() {
		s = s.withDaysAsTime()
	}
	return s, nil
}

// Until is DifferencePlainDateTimeWithRounding.
func (p PlainDateTime) Until(other PlainDateTime, how Difference) (Duration, error) {
	if p.DateTime == other.DateTime {
		return Duration{}, nil
	}
	s, err := p.difference(other.DateTime, how.Largest)
	if err != nil {
		return Duration{}, err
	}
	return plainOrigin(p.DateTime, p.Calendar).duration(s, other.utc(), how, Nanosecond, how.Largest)
}

// total is DifferencePlainDateTimeWithTotal.
func (p PlainDateTime) total(other PlainDateTime, unit Unit) (float64, error) {
	if p.DateTime == other.DateTime {
		return 0, nil
	}
	s, err := p.difference(other.DateTime, unit)
	if err != nil {
		return 0, err
	}
	return plainOrigin(p.DateTime, p.Calendar).total(s, other.utc(), unit)
}
