// Package date is the arithmetic and the text of ECMAScript's Date.
//
// A time value is a float64 count of milliseconds since 1970 in UTC, and NaN
// is the invalid date. A local time is the same count as a wall clock shows it.
package date

import (
	"math"
	"time"
)

const (
	msPerSecond = 1000
	msPerMinute = 60 * msPerSecond
	msPerHour   = 60 * msPerMinute
	msPerDay    = 24 * msPerHour

	// maxTime is the largest magnitude of a time value.
	maxTime = 1e8 * msPerDay
	// maxYear is far beyond any time value, yet small enough for exact day counts.
	maxYear = 1e12

	// The calendar repeats every 400 years.
	yearsPerCycle = 400
	daysPerCycle  = 146097
)

// A Field is one component of a date.
type Field int

// The fields, in the order of the Date constructor's arguments.
const (
	Year  Field = iota
	Month       // from 0
	Day         // of the month, from 1
	Hour
	Minute
	Second
	Millisecond
)

// Fields is a date taken apart, indexed by Field.
type Fields [Millisecond + 1]float64

// Split takes a finite time apart.
func Split(t float64) Fields {
	var f Fields
	year, month, day := civil(t).Date()
	f[Year], f[Month], f[Day] = float64(year), float64(month-1), float64(day)
	for field := Hour; field <= Millisecond; field++ {
		f[field] = Get(t, field)
	}
	return f
}

// Get is Split(t)[field].
func Get(t float64, field Field) float64 {
	ms := uint32(floorMod(int64(t), msPerDay))
	switch field {
	case Hour:
		return float64(ms / msPerHour)
	case Minute:
		return float64(ms / msPerMinute % 60)
	case Second:
		return float64(ms / msPerSecond % 60)
	case Millisecond:
		return float64(ms % msPerSecond)
	}
	year, month, day := civil(t).Date()
	return float64([...]int{year, int(month - 1), day}[field])
}

func floorMod(a, b int64) int64 { return (a%b + b) % b }

// Weekday returns the day of the week of a finite time, from 0 for Sunday.
func Weekday(t float64) int {
	const thursday = 4 * msPerDay // as 1970 began
	return int(floorMod(int64(t)+thursday, 7*msPerDay) / msPerDay)
}

// civil gives access to the calendar fields of a finite time.
func civil(t float64) time.Time { return time.UnixMilli(int64(t)).UTC() }

// Join is MakeDate of MakeDay and MakeTime. Fields are truncated, and may lie
// outside their usual range. The result is not clipped.
func (f Fields) Join() float64 {
	for i, x := range f {
		if math.IsNaN(x) || math.IsInf(x, 0) {
			return math.NaN()
		}
		f[i] = math.Trunc(x)
	}
	// The conversions forbid fused operations: each product has to be rounded.
	clock := float64(f[Hour]*msPerHour) + float64(f[Minute]*msPerMinute) + float64(f[Second]*msPerSecond) + f[Millisecond]
	return float64(makeDay(f[Year], f[Month], f[Day])*msPerDay) + clock
}

func makeDay(year, month, day float64) float64 {
	carry := math.Floor(month / 12)
	year += carry
	if math.Abs(year) > maxYear || math.Abs(carry) > maxYear {
		return math.NaN()
	}
	cycles := math.Floor(year / yearsPerCycle)
	first := time.Date(int(year-cycles*yearsPerCycle), time.Month(month-carry*12)+1, 1, 0, 0, 0, 0, time.UTC)
	return cycles*daysPerCycle + float64(first.UnixMilli()/msPerDay) + day - 1
}

// MakeFullYear reads the years 0 to 99 as 1900 to 1999.
func MakeFullYear(year float64) float64 {
	if year > -1 && year < 100 {
		return 1900 + math.Trunc(year)
	}
	return year
}

// TimeClip returns t as a time value: whole, and NaN if out of range.
func TimeClip(t float64) float64 {
	if math.Abs(t) <= maxTime {
		return float64(int64(t))
	}
	return math.NaN()
}

// LocalTime returns what clocks in loc show at the finite time t.
func LocalTime(t float64, loc *time.Location) float64 { return t + offset(t, loc) }

// UTC returns the time at which clocks in loc show local. One that they show
// twice is the earlier, and one that they skip is read as before the change.
func UTC(local float64, loc *time.Location) float64 {
	if math.IsNaN(local) || math.Abs(local) > 2*maxTime {
		return math.NaN()
	}
	before := offset(local-msPerDay, loc)
	if after := offset(local-before, loc); after != before && offset(local-after, loc) == after {
		return local - after
	}
	return local - before
}

func offset(t float64, loc *time.Location) float64 {
	if loc == time.UTC {
		return 0
	}
	_, seconds := time.Unix(int64(math.Floor(t/msPerSecond)), 0).In(loc).Zone()
	return float64(seconds) * msPerSecond
}
