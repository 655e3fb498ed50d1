package calendar

import (
	"cmp"

	"github.com/pith/pith/internal/lib/temporal"
)

func (r *rules) Add(d temporal.Date, by temporal.DateDuration, overflow temporal.Overflow) (temporal.Date, error) {
	days := temporal.Date(7*by.Weeks + by.Days)
	if by.Years == 0 && by.Months == 0 {
		return d + days, nil
	}
	from := r.Describe(d)
	y, err := r.checkedYear(from.Year + by.Years)
	if err != nil || max(by.Months, -by.Months) > 2*13*maxYear {
		return 0, outOfRange()
	}
	month, err := r.monthOfCode(&y, from.MonthCode, overflow)
	if err != nil {
		return 0, err
	}
	y, month = r.monthAt(y.monthsBefore + month + by.Months)
	day, err := regulate("day", from.Day, y.length(month), overflow)
	return y.date(month, day) + days, err
}

func (r *rules) Until(from, to temporal.Date, largest temporal.Unit) (d temporal.DateDuration) {
	if largest > temporal.Month || from == to {
		return temporal.Calendar{}.Rules().Until(from, to, largest)
	}
	one, two, sign := r.Describe(from), r.Describe(to), cmp.Compare(to, from)
	end := r.year(two.Year).monthsBefore + two.Month
	// monthsLeft is negative, in the direction of travel, if that many years go too far.
	monthsLeft := func(years int64) int64 {
		y := r.year(one.Year + years)
		month, _ := r.monthOfCode(&y, one.MonthCode, temporal.Constrain) // fails only to reject
		months := end - y.monthsBefore - month
		if cmp.Compare(one.Day, two.Day) == sign {
			months -= int64(sign)
		}
		return months
	}
	if largest == temporal.Year && one.Year != two.Year {
		d.Years = two.Year - one.Year
		if cmp.Or(compareCodes(one.MonthCode, two.MonthCode), cmp.Compare(one.Day, two.Day)) == sign || monthsLeft(d.Years)*int64(sign) < 0 {
			d.Years -= int64(sign)
		}
	}
	d.Months = monthsLeft(d.Years)
	from, _ = r.Add(from, d, temporal.Constrain) // between two dates that are in range
	d.Days = int64(to - from)
	return d
}

func compareCodes(a, b temporal.MonthCode) int {
	switch {
	case a.Number != b.Number || a.Leap == b.Leap:
		return cmp.Compare(a.Number, b.Number)
	case a.Leap:
		return 1
	}
	return -1
}
