// Package calendar has the calendars other than ISO 8601, with the eras and month
// codes of the Intl era and monthCode specification. Each is proleptic.
package calendar

import (
	"maps"
	"slices"
	"sync"

	"github.com/pith/pith/internal/lib/temporal"
)

// A year is how one year falls into months.
type year struct {
	start temporal.Date
	// lengths has a zero for the thirteenth month of a year that has twelve.
	lengths [13]uint8
	// leapMonth is the position of the month whose code ends in L, or 0.
	leapMonth int64
	// monthsBefore counts from any fixed month.
	monthsBefore int64
	isLeap       bool
}

// leapMonths says which months a calendar may insert.
type leapMonths int

const (
	noLeapMonths leapMonths = iota
	afterFifth              // a common year has the sixth in its place
	afterAny                // a common year has the month that it repeats
)

// rules implements temporal.CalendarRules.
type rules struct {
	id   string
	year func(n int64) year
	// meanDays is the length of a year, on average.
	meanDays float64
	// months does not count a leap month.
	months int64
	leap   leapMonths
	// eras are in order, the latest first.
	eras []era
	// origin is the year 0.
	origin year
}

var all = sync.OnceValue(func() map[string]*rules {
	const gregorian, julian, lunar = 365.2425, 365.25, 354 + 11.0/30
	byID := map[string]*rules{}
	for _, r := range []*rules{
		{id: "buddhist", year: gregorianFrom(-543), meanDays: gregorian, months: 12, eras: only("be")},
		{id: "chinese", year: chinese.year, meanDays: gregorian, months: 12, leap: afterAny},
		{id: "coptic", year: alexandrianFrom(copticEpoch), meanDays: julian, months: 13, eras: only("am")},
		{id: "dangi", year: korean.year, meanDays: gregorian, months: 12, leap: afterAny},
		{id: "ethioaa", year: alexandrianFrom(ameteAlemEpoch), meanDays: julian, months: 13, eras: only("aa")},
		{id: "ethiopic", year: alexandrianFrom(ethiopicEpoch), meanDays: julian, months: 13, eras: ethiopicEras},
		{id: "gregory", year: gregorianFrom(0), meanDays: gregorian, months: 12, eras: gregorianEras()},
		{id: "hebrew", year: hebrewYear, meanDays: 365.246822, months: 12, leap: afterFifth, eras: only("am")},
		{id: "indian", year: indianYear, meanDays: gregorian, months: 12, eras: only("shaka")},
		{id: "islamic-civil", year: tabularFrom(hijraEpoch), meanDays: lunar, months: 12, eras: around("ah", "bh", hijraEpoch)},
		{id: "islamic-tbla", year: tabularFrom(hijraEpoch - 1), meanDays: lunar, months: 12, eras: around("ah", "bh", hijraEpoch-1)},
		{id: "islamic-umalqura", year: ummAlQuraYear, meanDays: lunar, months: 12, eras: around("ah", "bh", hijraEpoch)},
		{id: "japanese", year: gregorianFrom(0), meanDays: gregorian, months: 12, eras: japaneseEras()},
		{id: "persian", year: persianYear, meanDays: 365 + 8.0/33, months: 12, eras: only("ap")},
		{id: "roc", year: gregorianFrom(1911), meanDays: gregorian, months: 12, eras: around("roc", "broc", isoDate(1912, 1, 1))},
	} {
		r.origin = r.year(0)
		byID[r.id] = r
	}
	return byID
})

// Find returns the calendar of an identifier or an alias in lower case, or nil.
func Find(id string) temporal.CalendarRules {
	switch id {
	case "islamicc":
		id = "islamic-civil"
	case "ethiopic-amete-alem":
		id = "ethioaa"
	}
	if r := all()[id]; r != nil {
		return r
	}
	return nil
}

// IDs returns the canonical identifiers, in order.
func IDs() []string { return slices.Sorted(maps.Keys(all())) }

func (r *rules) ID() string    { return r.id }
func (r *rules) HasEras() bool { return r.eras != nil }

func (r *rules) Describe(d temporal.Date) temporal.CalendarDate {
	n, y := r.yearOf(d)
	date := temporal.CalendarDate{
		Year: n, Month: 1, Day: int64(d-y.start) + 1, DayOfYear: int64(d-y.start) + 1,
		DaysInYear: y.daysBefore(14), MonthsInYear: y.months(), InLeapYear: y.isLeap,
	}
	for ; date.Day > y.length(date.Month); date.Month++ {
		date.Day -= y.length(date.Month)
	}
	date.MonthCode, date.DaysInMonth = y.code(date.Month), y.length(date.Month)
	date.Era, date.EraYear = r.eraOf(d, n)
	return date
}

func (r *rules) yearOf(d temporal.Date) (int64, year) {
	return r.search(float64(d-r.origin.start)/r.meanDays, func(y year) (int64, int64) {
		return int64(d - y.start), y.daysBefore(14)
	})
}

// monthAt is the inverse of year.monthsBefore + month.
func (r *rules) monthAt(count int64) (y year, month int64) {
	perYear := float64(r.months)
	if r.leap != noLeapMonths {
		perYear = r.meanDays / meanLunation
	}
	_, y = r.search(float64(count-r.origin.monthsBefore)/perYear, func(y year) (int64, int64) {
		return count - 1 - y.monthsBefore, y.months()
	})
	return y, count - y.monthsBefore
}

// search steps from an estimate to the year in which an offset is within the size.
func (r *rules) search(estimate float64, place func(year) (offset, size int64)) (int64, year) {
	for n := int64(estimate); ; {
		y := r.year(n)
		switch offset, size := place(y); {
		case offset < 0:
			n--
		case offset >= size:
			n++
		default:
			return n, y
		}
	}
}

func (y *year) length(month int64) int64 { return int64(y.lengths[month-1]) }

func (y *year) months() int64 { return 12 + min(y.length(13), 1) }

func (y *year) daysBefore(month int64) (days int64) {
	for _, length := range y.lengths[:month-1] {
		days += int64(length)
	}
	return days
}

func (y *year) date(month, day int64) temporal.Date {
	return y.start + temporal.Date(y.daysBefore(month)+day-1)
}

func (y *year) code(month int64) temporal.MonthCode {
	if y.leapMonth == 0 || month < y.leapMonth {
		return temporal.MonthCode{Number: month}
	}
	return temporal.MonthCode{Number: month - 1, Leap: month == y.leapMonth}
}

// position returns the month that has a code, or else the one that it would follow.
func (y *year) position(code temporal.MonthCode) (month int64, exists bool) {
	month = code.Number
	if y.leapMonth != 0 && (month >= y.leapMonth || code.Leap && month+1 == y.leapMonth) {
		month++
	}
	return month, y.code(month) == code
}

func floorDiv(n, d int64) int64 {
	if n%d < 0 {
		return n/d - 1
	}
	return n / d
}

func isoDate(year, month, day int64) temporal.Date {
	d, _ := temporal.ISODate(year, month, day, temporal.Constrain) // fails only to reject
	return d
}
