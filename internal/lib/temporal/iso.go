package temporal

import "cmp"

// A Date is a day, counted from 1970-01-01.
type Date int64

// A Time is a time of day, in nanoseconds since midnight.
type Time int64

// A DateTime is what a calendar and a clock show together.
type DateTime struct {
	Date Date
	Time Time
}

// Overflow says what becomes of a field that is out of its range.
type Overflow int

// The values of the option overflow.
const (
	Constrain Overflow = iota
	Reject
)

const (
	// maxDays is how far an instant may lie from 1970.
	maxDays = 100_000_000

	// The calendar repeats every 400 years.
	yearsPerCycle = 400
	daysPerCycle  = 146097
	// daysBeforeEpoch counts from 1 March of the year 0. A year that starts in
	// March has its leap day last.
	daysBeforeEpoch = 719468
)

func floorDiv(n, d int64) (quotient, remainder int64) {
	if n%d < 0 {
		return n/d - 1, n%d + d
	}
	return n / d, n % d
}

// dateOf takes a month and a day that may lie outside their ranges.
func dateOf(year, month, day int64) Date {
	carry, sinceMarch := floorDiv(month-3, 12)
	cycles, years := floorDiv(year+carry, yearsPerCycle)
	return Date(cycles*daysPerCycle + years*365 + years/4 - years/100 + (153*sinceMarch+2)/5 + day - 1 - daysBeforeEpoch)
}

// ISO returns the date in the ISO 8601 calendar.
func (d Date) ISO() (year, month, day int64) {
	cycles, days := floorDiv(int64(d)+daysBeforeEpoch, daysPerCycle)
	years := (days - days/1460 + days/36524 - days/(daysPerCycle-1)) / 365
	days -= years*365 + years/4 - years/100
	sinceMarch := (5*days + 2) / 153
	return cycles*yearsPerCycle + years + (sinceMarch+2)/12, (sinceMarch+2)%12 + 1, days - (153*sinceMarch+2)/5 + 1
}

// DayOfWeek counts from 1 for Monday.
func (d Date) DayOfWeek() int64 {
	_, sinceMonday := floorDiv(int64(d)+3, 7)
	return sinceMonday + 1
}

// ISOWeek returns the week that has d's Thursday, and the year of that.
func (d Date) ISOWeek() (year, week int64) {
	thursday := d + Date(4-d.DayOfWeek())
	year, _, _ = thursday.ISO()
	return year, int64(thursday-dateOf(year, 1, 1))/7 + 1
}

func isLeapYear(year int64) bool { return year%4 == 0 && (year%100 != 0 || year%400 == 0) }

func daysInMonth(year, month int64) int64 {
	switch {
	case month == 2 && isLeapYear(year):
		return 29
	case month == 2:
		return 28
	case month == 4 || month == 6 || month == 9 || month == 11:
		return 30
	}
	return 31
}

func (o Overflow) regulate(unit Unit, n, lowest, highest int64) (int64, error) {
	if o == Reject && (n < lowest || n > highest) {
		return lowest, rangeErrorf("the %s must be from %d to %d, not %d", unit, lowest, highest, n)
	}
	return min(max(n, lowest), highest), nil
}

// ISODate is RegulateISODate. It does not limit the year.
func ISODate(year, month, day int64, overflow Overflow) (Date, error) {
	month, err := overflow.regulate(Month, month, 1, 12)
	if err != nil {
		return 0, err
	}
	day, err = overflow.regulate(Day, day, 1, daysInMonth(year, month))
	return dateOf(year, month, day), err
}

// Check is ISODateWithinLimits.
func (d Date) Check() error {
	if d < -maxDays-1 || d > maxDays {
		return outOfRange("date")
	}
	return nil
}

// CheckMonth is ISOYearMonthWithinLimits.
func (d Date) CheckMonth() error {
	if d < dateOf(-271821, 4, 1) || d > dateOf(275760, 9, 30) {
		return outOfRange("month")
	}
	return nil
}

// Clock is a time of day taken apart, from the hour down to the nanosecond.
type Clock [Nanosecond - Hour + 1]int64

// Time is RegulateTime.
func (c Clock) Time(overflow Overflow) (Time, error) {
	var t Time
	for u := Hour; u <= Nanosecond; u++ {
		n, err := overflow.regulate(u, c[u-Hour], 0, u.Per(u-1)-1)
		if err != nil {
			return 0, err
		}
		t += Time(n * unitLengths[u])
	}
	return t, nil
}

// Clock takes t apart.
func (t Time) Clock() (c Clock) {
	for u := Hour; u <= Nanosecond; u++ {
		c[u-Hour] = t.Field(u)
	}
	return c
}

// Field returns what the clock shows for a unit from Hour to Nanosecond.
func (t Time) Field(u Unit) int64 { return int64(t) % unitLengths[u-1] / unitLengths[u] }

// dateTimeAt returns the date and time in UTC.
func dateTimeAt(epoch Nanos) DateTime {
	days, rest := epoch.floorDiv(nsPerDay)
	return DateTime{Date(days), Time(rest)}
}

// utc is GetUTCEpochNanoseconds.
func (dt DateTime) utc() Nanos {
	return NanosOf(int64(dt.Date)).Mul(nsPerDay).Add(NanosOf(int64(dt.Time)))
}

// Compare returns -1, 0 or 1 as dt is before, at or after other.
func (dt DateTime) Compare(other DateTime) int {
	return cmp.Or(cmp.Compare(dt.Date, other.Date), cmp.Compare(dt.Time, other.Time))
}

// Check is ISODateTimeWithinLimits.
func (dt DateTime) Check() error {
	if dt == (DateTime{Date: -maxDays - 1}) {
		return outOfRange("date")
	}
	return dt.Date.Check()
}

// Round is RoundISODateTime, for a unit no larger than a day.
func (dt DateTime) Round(r Rounding) DateTime {
	// Which multiples are even depends on counting within the next larger unit.
	part := NanosOf(int64(dt.Time) % unitLengths[max(r.Unit-1, Day)])
	return dateTimeAt(dt.utc().Sub(part).Add(r.round(part)))
}
