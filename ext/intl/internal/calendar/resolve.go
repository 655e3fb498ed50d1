package calendar

import (
	"fmt"

	"github.com/pith/pith/internal/lib/temporal"
)

const (
	monthFields = temporal.FieldMonth | temporal.FieldMonthCode
	eraFields   = temporal.FieldEra | temporal.FieldEraYear
	yearFields  = temporal.FieldYear | eraFields

	// maxYear is beyond Temporal's range in every calendar.
	maxYear = 300_000
)

func rangeErrorf(format string, args ...any) error {
	return &temporal.Error{Message: fmt.Sprintf(format, args...)}
}

func outOfRange() error { return rangeErrorf("the date is outside the range that Temporal supports") }

func (r *rules) Ignored(given temporal.FieldSet) temporal.FieldSet {
	for _, group := range []temporal.FieldSet{monthFields, yearFields} {
		if given&group != 0 {
			given |= group
		}
	}
	return given
}

func (r *rules) checkPresent(has temporal.FieldSet, kind temporal.DateKind) error {
	var missing string
	switch {
	case has&eraFields == temporal.FieldEra:
		missing = "eraYear is required with era"
	case has&eraFields == temporal.FieldEraYear:
		missing = "era is required with eraYear"
	case has&yearFields == 0 && kind != temporal.MonthDay:
		missing = "year is required"
	case has&temporal.FieldDay == 0 && kind != temporal.YearMonth:
		missing = "day is required"
	case has&monthFields == 0:
		missing = "month or monthCode is required"
	case has&yearFields == 0 && has&temporal.FieldMonth != 0:
		missing = "year is required with month in the " + r.id + " calendar: give monthCode alone"
	default:
		return nil
	}
	return &temporal.Error{Message: "the property " + missing, IsTypeError: true}
}

func (r *rules) Resolve(f temporal.Fields, kind temporal.DateKind, overflow temporal.Overflow) (temporal.Date, error) {
	if err := r.checkPresent(f.Has, kind); err != nil {
		return 0, err
	}
	if f.Has&temporal.FieldMonthCode != 0 && !r.hasCode(f.MonthCode) {
		return 0, rangeErrorf("the %s calendar has no month %s", r.id, f.MonthCode)
	}
	if f.Has&yearFields == 0 {
		return r.referenceDate(f.MonthCode, f.Day, overflow)
	}
	y, err := r.resolveYear(f)
	if err != nil {
		return 0, err
	}
	month, err := r.resolveMonth(&y, f, overflow)
	if err != nil {
		return 0, err
	}
	if kind == temporal.YearMonth {
		return y.date(month, 1), nil
	}
	day, err := regulate("day", f.Day, y.length(month), overflow)
	switch {
	case err != nil || kind == temporal.FullDate:
		return y.date(month, day), err
	case y.start.Check() != nil && y.date(14, 0).Check() != nil:
		return 0, outOfRange()
	}
	return r.referenceDate(y.code(month), day, overflow)
}

func (r *rules) hasCode(code temporal.MonthCode) bool {
	return code.Number >= 1 && code.Number <= r.months && (!code.Leap || r.leap == afterAny || r.leap == afterFifth && code.Number == 5)
}

func (r *rules) resolveYear(f temporal.Fields) (year, error) {
	if f.Has&eraFields != 0 {
		n, err := r.yearInEra(f.Era, f.EraYear)
		if err != nil {
			return year{}, err
		}
		if f.Has&temporal.FieldYear != 0 && f.Year != n {
			return year{}, rangeErrorf("year %d and eraYear %d of %s disagree", f.Year, f.EraYear, f.Era)
		}
		f.Year = n
	}
	return r.checkedYear(f.Year)
}

func (r *rules) checkedYear(n int64) (year, error) {
	if n < -maxYear || n > maxYear {
		return year{}, outOfRange()
	}
	return r.year(n), nil
}

func (r *rules) resolveMonth(y *year, f temporal.Fields, overflow temporal.Overflow) (int64, error) {
	if f.Has&temporal.FieldMonthCode == 0 {
		return regulate("month", f.Month, y.months(), overflow)
	}
	month, err := r.monthOfCode(y, f.MonthCode, overflow)
	if err == nil && f.Has&temporal.FieldMonth != 0 && f.Month != month {
		err = rangeErrorf("month %d and monthCode %s disagree", f.Month, f.MonthCode)
	}
	return month, err
}

// monthOfCode is ConstrainMonthCode and then MonthCodeToOrdinal.
func (r *rules) monthOfCode(y *year, code temporal.MonthCode, overflow temporal.Overflow) (int64, error) {
	month, exists := y.position(code)
	switch {
	case exists:
	case overflow == temporal.Reject:
		return month, rangeErrorf("that year of the %s calendar has no month %s", r.id, code)
	case r.leap == afterFifth:
		month++
	}
	return month, nil
}

func regulate(what string, n, highest int64, overflow temporal.Overflow) (int64, error) {
	if n > highest && overflow == temporal.Reject {
		return highest, rangeErrorf("the %s must be from 1 to %d, not %d", what, highest, n)
	}
	return min(n, highest), nil
}

// referenceDate returns the last date from 1900 to 1972 that has the month and the day,
// or else the first until 2035.
func (r *rules) referenceDate(code temporal.MonthCode, day int64, overflow temporal.Overflow) (temporal.Date, error) {
	first, turn, last := isoDate(1900, 1, 1), isoDate(temporal.ReferenceYear, 12, 31), isoDate(2035, 12, 31)
	latest, _ := r.yearOf(turn)
	day, err := regulate("day", day, r.longest(code, latest), overflow)
	if err != nil {
		return 0, err
	}
	for _, step := range []int64{-1, 1} {
		for n := latest; ; n += step {
			y := r.year(n)
			if y.date(14, 0) < first || y.start > last {
				break
			}
			month, exists := y.position(code)
			if d := y.date(month, day); exists && day <= y.length(month) && d >= first && (d <= turn || step > 0) {
				return d, nil
			}
		}
	}
	if overflow == temporal.Reject || !code.Leap {
		return 0, rangeErrorf("day %d of month %s does not occur in the %s calendar from 1900 to 2035", day, code, r.id)
	}
	return r.referenceDate(temporal.MonthCode{Number: code.Number}, day, overflow)
}

// longest returns the most days that a month can have.
func (r *rules) longest(code temporal.MonthCode, near int64) (days int64) {
	if r.leap == afterAny || r.id == "islamic-umalqura" {
		return 30
	}
	for back := range int64(8) { // enough to meet each length of year
		y := r.year(near - back)
		if month, exists := y.position(code); exists {
			days = max(days, y.length(month))
		}
	}
	return days
}
