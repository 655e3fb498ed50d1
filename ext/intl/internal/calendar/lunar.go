package calendar

import (
	"math"

	"github.com/pith/pith/internal/lib/temporal"
)

//go:generate node generate.mjs

// The first days of the year 1.
const (
	hijraEpoch  = -492148
	hebrewEpoch = -2092590
)

// meanLunation is in days.
const meanLunation = 29.530588853

// A packedYear is a year in a table.
type packedYear struct {
	start int32
	// long has a bit for each month of 30 days, the lowest for the first.
	long      uint16
	leapMonth uint8
}

func (p packedYear) unpack() year {
	y := year{start: temporal.Date(p.start), leapMonth: int64(p.leapMonth)}
	for i := range 12 + min(p.leapMonth, 1) {
		y.lengths[i] = 29 + uint8(p.long>>i&1)
	}
	return y
}

func tabularFrom(epoch int64) func(int64) year {
	return func(n int64) year { return tabularYear(epoch, n) }
}

func tabularYear(epoch, n int64) year {
	start := func(n int64) temporal.Date { return temporal.Date(epoch + 354*(n-1) + floorDiv(11*n+3, 30)) }
	return twelveMonths(n, start(n), start(n+1), [13]uint8{30, 29, 30, 29, 30, 29, 30, 29, 30, 29, 30, 29}, 12)
}

func ummAlQuraYear(n int64) year {
	i := n - firstUmmAlQuraYear
	if i < 0 || i >= int64(len(ummAlQuraYears)) {
		return tabularYear(hijraEpoch, n)
	}
	y := ummAlQuraYears[i].unpack()
	y.monthsBefore, y.isLeap = 12*n, y.daysBefore(14) > 354
	return y
}

func hebrewMonthsBefore(n int64) int64 { return floorDiv(235*n-234, 19) }

// hebrewMolad counts the days to a year's mean new moon. That is put off by a day from
// noon onwards, and again if it is a Sunday, a Wednesday or a Friday.
func hebrewMolad(n int64) int64 {
	const partsPerDay, partsPerMonth, first = 25920, 765433, 12084
	days := floorDiv(first+partsPerMonth*hebrewMonthsBefore(n), partsPerDay)
	if weekday := temporal.Date(hebrewEpoch + days).DayOfWeek(); weekday == 7 || weekday == 3 || weekday == 5 {
		days++
	}
	return days
}

// hebrewStart puts off the years that would have, or follow, a length that is not allowed.
func hebrewStart(n int64) temporal.Date {
	days := hebrewMolad(n)
	if hebrewMolad(n+1)-days == 356 {
		days += 2
	} else if days-hebrewMolad(n-1) == 382 {
		days++
	}
	return temporal.Date(hebrewEpoch + days)
}

func hebrewYear(n int64) year {
	y := year{start: hebrewStart(n), monthsBefore: hebrewMonthsBefore(n), lengths: [13]uint8{30, 29, 30, 29, 30, 29, 30, 29, 30, 29, 30, 29}}
	days := hebrewStart(n+1) - y.start
	if days > 355 {
		copy(y.lengths[6:], y.lengths[5:])
		y.lengths[5], y.leapMonth, y.isLeap = 30, 6, true
	}
	switch days % 10 {
	case 3:
		y.lengths[2]--
	case 5:
		y.lengths[1]++
	}
	return y
}

// A lunisolar calendar begins each month on the day of a new moon, and has the winter
// solstice in its eleventh. If thirteen months pass between two of those, the first in
// which the sun enters no sign is the leap month. The table follows the true sun and
// moon; beyond it they move at their mean rates.
type lunisolar struct {
	years []packedYear
	// zone is the offset from UTC, in days.
	zone float64
}

var (
	chinese = lunisolar{chineseYears[:], 8.0 / 24}
	korean  = lunisolar{koreanYears[:], 9.0 / 24}
)

// The mean new moon of 6 January 2000 and the solstice before it, in days since 1970.
const meanNewMoon, meanSolstice, meanSign = 10962.5977, 10947.32, 365.2425 / 12

func (c *lunisolar) year(n int64) (y year) {
	if i := n - firstLunisolarYear; i >= 0 && i < int64(len(c.years)) {
		y = c.years[i].unpack()
	} else {
		y = c.meanYear(n)
	}
	y.monthsBefore, y.isLeap = int64(math.Round((float64(y.start)-meanNewMoon)/meanLunation)), y.leapMonth != 0
	return y
}

// day is the local day that lies count periods after origin. The conversion keeps the
// product from being fused, which would make results depend on the processor.
func (c *lunisolar) day(origin, period float64, count int64) int64 {
	return int64(math.Floor(origin + c.zone + float64(period*float64(count))))
}

func (c *lunisolar) newMoon(month int64) int64 { return c.day(meanNewMoon, meanLunation, month) }

// monthOfSign returns the month in which the mean sun enters a sign.
func (c *lunisolar) monthOfSign(sign int64) int64 {
	day := c.day(meanSolstice, meanSign, sign)
	month := int64(math.Floor((float64(day)-meanNewMoon)/meanLunation)) + 1
	for c.newMoon(month) > day {
		month--
	}
	return month
}

func (c *lunisolar) meanYear(n int64) year {
	sign := 12*(n-2000) + 2
	first := c.monthOfSign(sign)
	y := year{start: temporal.Date(c.newMoon(first))}
	months := c.monthOfSign(sign+12) - first
	for i := range months {
		y.lengths[i] = uint8(c.newMoon(first+i+1) - c.newMoon(first+i))
		if months == 13 && y.leapMonth == 0 && c.monthOfSign(sign+i) != first+i {
			y.leapMonth = i + 1
		}
	}
	return y
}
