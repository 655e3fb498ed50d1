package calendar

import "github.com/pith/pith/internal/lib/temporal"

// The first days of the year 1.
const (
	copticEpoch    = -615558
	ethiopicEpoch  = -716367
	ameteAlemEpoch = ethiopicEpoch - 5500*1461/4
	persianEpoch   = -492268
)

// twelveMonths returns a year in which one month takes up what the lengths leave.
func twelveMonths(n int64, start, next temporal.Date, lengths [13]uint8, varying int) year {
	y := year{start: start, lengths: lengths, monthsBefore: 12 * n}
	extra := int64(next-start) - y.daysBefore(14)
	y.lengths[varying-1] += uint8(extra)
	y.isLeap = extra > 0
	return y
}

// gregorianFrom takes the ISO year of the year 0.
func gregorianFrom(zero int64) func(int64) year {
	return func(n int64) year {
		return twelveMonths(n, isoDate(n+zero, 1, 1), isoDate(n+zero+1, 1, 1), [13]uint8{31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31}, 2)
	}
}

func indianYear(n int64) year {
	start := func(n int64) temporal.Date { return isoDate(n+78, 1, 1) + 80 }
	return twelveMonths(n, start(n), start(n+1), [13]uint8{30, 31, 31, 31, 31, 31, 30, 30, 30, 30, 30, 30}, 1)
}

// persianYear has 8 leap years in 33. That agrees with the equinox at Tehran, which
// is the law, from 1178 to 1501.
func persianYear(n int64) year {
	start := func(n int64) temporal.Date { return temporal.Date(persianEpoch + 365*(n-1) + floorDiv(8*n+21, 33)) }
	return twelveMonths(n, start(n), start(n+1), [13]uint8{31, 31, 31, 31, 31, 31, 30, 30, 30, 30, 30, 29}, 12)
}

// alexandrianFrom gives twelve months of 30 days, and one of 5 or 6.
func alexandrianFrom(epoch int64) func(int64) year {
	start := func(n int64) temporal.Date { return temporal.Date(epoch + 365*(n-1) + floorDiv(n, 4)) }
	return func(n int64) year {
		y := twelveMonths(n, start(n), start(n+1), [13]uint8{30, 30, 30, 30, 30, 30, 30, 30, 30, 30, 30, 30, 5}, 13)
		y.monthsBefore = 13 * n
		return y
	}
}
