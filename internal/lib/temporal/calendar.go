package temporal

import (
	"fmt"
	"strings"
)

// CalendarRules is a way to count years, months and days. This package has the
// rules of ISO 8601; a library of locales supplies others. The results need not
// be checked against Temporal's range.
type CalendarRules interface {
	// ID is the canonical identifier.
	ID() string
	// HasEras reports whether the fields era and eraYear are read.
	HasEras() bool
	// Describe is CalendarISOToDate.
	Describe(d Date) CalendarDate
	// Resolve is CalendarResolveFields and then CalendarDateToISO. For a month
	// or a day of the year, it returns the reference date.
	Resolve(f Fields, kind DateKind, overflow Overflow) (Date, error)
	// Ignored is CalendarFieldKeysToIgnore: the fields that give way to these.
	Ignored(given FieldSet) FieldSet
	// Add is CalendarDateAdd.
	Add(d Date, by DateDuration, overflow Overflow) (Date, error)
	// Until is CalendarDateUntil.
	Until(from, to Date, largest Unit) DateDuration
}

// A DateKind is how much of a date a value has.
type DateKind int

// The kinds of date.
const (
	FullDate DateKind = iota
	YearMonth
	MonthDay
)

// CalendarDate is what a calendar says of a day.
type CalendarDate struct {
	// Era is empty in a calendar that has none.
	Era                                   string
	EraYear, Year, Month, Day, DayOfYear  int64
	MonthCode                             MonthCode
	DaysInMonth, DaysInYear, MonthsInYear int64
	InLeapYear                            bool
}

// A MonthCode names a month whatever the year.
type MonthCode struct {
	Number int64
	Leap   bool
}

// ParseMonthCode reads a code such as M05 or M05L.
func ParseMonthCode(text string) (MonthCode, error) {
	s := scanner{rest: text}
	if s.take("M") {
		number, ok := s.number(2, 0, 99)
		if code := (MonthCode{number, s.take("L")}); ok && s.rest == "" && code != (MonthCode{}) {
			return code, nil
		}
	}
	return MonthCode{}, rangeErrorf(`%s is not a month code, such as "M05"`, quote(text))
}

// String returns the code.
func (m MonthCode) String() string {
	b := appendPadded(append(make([]byte, 0, 4), 'M'), m.Number, 2)
	if m.Leap {
		b = append(b, 'L')
	}
	return string(b)
}

// A FieldSet is a set of the properties that describe a date and a time.
type FieldSet uint16

// The fields, in the order in which they are read from an object.
const (
	FieldDay FieldSet = 1 << iota
	FieldEra
	FieldEraYear
	FieldHour
	FieldMicrosecond
	FieldMillisecond
	FieldMinute
	FieldMonth
	FieldMonthCode
	FieldNanosecond
	FieldOffset
	FieldSecond
	FieldTimeZone
	FieldYear

	YearMonthFields = FieldYear | FieldMonth | FieldMonthCode
	DateFields      = YearMonthFields | FieldDay
	TimeFields      = FieldHour | FieldMinute | FieldSecond | FieldMillisecond | FieldMicrosecond | FieldNanosecond
)

// Fields is a Calendar Fields Record.
type Fields struct {
	Has                       FieldSet
	Era                       string
	EraYear, Year, Month, Day int64
	MonthCode                 MonthCode
	Clock                     Clock
	Offset                    int64
	Zone                      Zone
}

// A Calendar is the calendar of a value. The zero Calendar is ISO 8601.
type Calendar struct{ other CalendarRules }

const isoID = "iso8601"

// CalendarOf returns the calendar that has these rules.
func CalendarOf(rules CalendarRules) Calendar { return Calendar{rules} }

// FindCalendar is CanonicalizeCalendar. others, if not nil, is given any other
// identifier than ISO's in lower case, and returns nil if it does not know it.
func FindCalendar(id string, others func(id string) CalendarRules) (Calendar, error) {
	lower := lowerASCII(id)
	if lower == isoID {
		return Calendar{}, nil
	}
	if others == nil {
		return Calendar{}, rangeErrorf("the calendar %s is not available: only %q is", quote(id), isoID)
	}
	if rules := others(lower); rules != nil {
		return CalendarOf(rules), nil
	}
	return Calendar{}, rangeErrorf("%s is not a calendar", quote(id))
}

func lowerASCII(text string) string {
	return strings.Map(func(c rune) rune {
		if 'A' <= c && c <= 'Z' {
			return c + 'a' - 'A'
		}
		return c
	}, text)
}

// Rules returns c's rules.
func (c Calendar) Rules() CalendarRules {
	if c.other == nil {
		return isoRules{}
	}
	return c.other
}

// IsISO reports whether c is ISO 8601.
func (c Calendar) IsISO() bool { return c.other == nil }

// ID returns c's identifier.
func (c Calendar) ID() string { return c.Rules().ID() }

// Equal reports whether c and other are one calendar.
func (c Calendar) Equal(other Calendar) bool { return c.ID() == other.ID() }

// CheckSame requires that a difference be taken within one calendar.
func (c Calendar) CheckSame(other Calendar) error {
	if !c.Equal(other) {
		return rangeErrorf("cannot take the difference between the calendars %s and %s", c.ID(), other.ID())
	}
	return nil
}

// Fields is ISODateToFields.
func (c Calendar) Fields(d Date, kind DateKind) Fields {
	date := c.Rules().Describe(d)
	f := Fields{Has: FieldMonthCode, Year: date.Year, MonthCode: date.MonthCode, Day: date.Day}
	if kind != MonthDay {
		f.Has |= FieldYear
	}
	if kind != YearMonth {
		f.Has |= FieldDay
	}
	return f
}

// Merge is CalendarMergeFields for the fields of a date. The rest are more's.
func (c Calendar) Merge(base, more Fields) Fields {
	kept := base.Has &^ c.Rules().Ignored(more.Has)
	more.Has |= kept
	if kept&FieldYear != 0 {
		more.Year = base.Year
	}
	if kept&FieldMonthCode != 0 {
		more.MonthCode = base.MonthCode
	}
	if kept&FieldDay != 0 {
		more.Day = base.Day
	}
	return more
}

// Resolve is CalendarDateFromFields, CalendarYearMonthFromFields or
// CalendarMonthDayFromFields.
func (c Calendar) Resolve(f Fields, kind DateKind, overflow Overflow) (Date, error) {
	d, err := c.Rules().Resolve(f, kind, overflow)
	switch {
	case err != nil:
		return 0, err
	case kind == YearMonth:
		return d, d.CheckMonth()
	}
	return d, d.Check()
}

// ResolveDateTime is InterpretTemporalDateTimeFields.
func (c Calendar) ResolveDateTime(f Fields, overflow Overflow) (DateTime, error) {
	d, err := c.Resolve(f, FullDate, overflow)
	if err != nil {
		return DateTime{}, err
	}
	t, err := f.Clock.Time(overflow)
	return DateTime{d, t}, err
}

// Reference returns the date that stands for d's month, or its day of the year.
func (c Calendar) Reference(d Date, kind DateKind) (Date, error) {
	return c.Resolve(c.Fields(d, kind), kind, Constrain)
}

func (c Calendar) add(d Date, by DateDuration, overflow Overflow) (Date, error) {
	d, err := c.Rules().Add(d, by, overflow)
	if err != nil {
		return 0, err
	}
	return d, d.Check()
}

// ReferenceYear is the leap year in which the ISO calendar keeps a day of the year.
const ReferenceYear = 1972

type isoRules struct{}

func (isoRules) ID() string    { return isoID }
func (isoRules) HasEras() bool { return false }

func (isoRules) Describe(d Date) CalendarDate {
	year, month, day := d.ISO()
	date := CalendarDate{
		Year: year, Month: month, MonthCode: MonthCode{Number: month}, Day: day,
		DayOfYear:   int64(d-dateOf(year, 1, 1)) + 1,
		DaysInMonth: daysInMonth(year, month), DaysInYear: 365, MonthsInYear: 12, InLeapYear: isLeapYear(year),
	}
	if date.InLeapYear {
		date.DaysInYear++
	}
	return date
}

func missing(field string) error {
	return &Error{Message: fmt.Sprintf("the property %s is required", field), IsTypeError: true}
}

func (isoRules) Resolve(f Fields, kind DateKind, overflow Overflow) (Date, error) {
	switch {
	case kind != MonthDay && f.Has&FieldYear == 0:
		return 0, missing("year")
	case kind != YearMonth && f.Has&FieldDay == 0:
		return 0, missing("day")
	case f.Has&(FieldMonth|FieldMonthCode) == 0:
		return 0, missing("month or monthCode")
	case f.Has&FieldMonthCode == 0:
	case f.MonthCode.Leap || f.MonthCode.Number > 12:
		return 0, rangeErrorf("the ISO calendar has no month %s", f.MonthCode)
	case f.Has&FieldMonth != 0 && f.Month != f.MonthCode.Number:
		return 0, rangeErrorf("month %d and monthCode %s disagree", f.Month, f.MonthCode)
	default:
		f.Month = f.MonthCode.Number
	}
	if kind == YearMonth {
		f.Day = 1
	}
	if f.Has&FieldYear == 0 {
		f.Year = ReferenceYear
	}
	d, err := ISODate(f.Year, f.Month, f.Day, overflow)
	if kind == MonthDay {
		_, month, day := d.ISO()
		d = dateOf(ReferenceYear, month, day)
	}
	return d, err
}

func (isoRules) Ignored(given FieldSet) FieldSet {
	if given&(FieldMonth|FieldMonthCode) != 0 {
		return given | FieldMonth | FieldMonthCode
	}
	return given
}

func (isoRules) Add(d Date, by DateDuration, overflow Overflow) (Date, error) {
	year, month, day := d.ISO()
	carry, month := floorDiv(month-1+by.Months, 12)
	d, err := ISODate(year+by.Years+carry, month+1, day, overflow)
	return d + Date(7*by.Weeks+by.Days), err
}

func (r isoRules) Until(from, to Date, largest Unit) (d DateDuration) {
	if largest <= Month {
		year1, month1, day1 := from.ISO()
		year2, month2, day2 := to.ISO()
		d.Months = 12*(year2-year1) + month2 - month1
		if from < to && day1 > day2 {
			d.Months--
		} else if from > to && day1 < day2 {
			d.Months++
		}
		from, _ = r.Add(from, d, Constrain) // fails only to reject
	}
	d.Days = int64(to - from)
	switch largest {
	case Year:
		d.Years, d.Months = d.Months/12, d.Months%12
	case Week:
		d.Weeks, d.Days = d.Days/7, d.Days%7
	}
	return d
}
