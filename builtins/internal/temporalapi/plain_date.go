package temporalapi

import (
	"cmp"
	"slices"

	"github.com/pith/pith/internal/lib/temporal"
	"github.com/pith/pith/internal/vm"
)

var namePlainTime = staticName("plainTime")

func definePlainDate(lib *vm.Library) {
	type date = temporal.PlainDate
	itself := func(p date) date { return p }
	dates.define(lib, classSpec[date]{
		length:    3,
		construct: constructPlainDate,
		convert:   toPlainDate,
		compare:   func(a, b date) int { return cmp.Compare(a.Date, b.Date) },
		equal:     sameDate,
		members: slices.Concat(
			dateMembers(temporal.FullDate, itself),
			dates.addMembers(true, date.Add),
			differ[date]{
				toPlainDate, date.Until, units{temporal.Year, temporal.Day}, temporal.Day,
				func(p date) temporal.Calendar { return p.Calendar },
			}.members(),
			[]vm.Member{
				method("with", 1, func(c *call, p date, args vm.Args) vm.Value {
					return dates.new(c, c.dateWith(p, temporal.FullDate, args))
				}),
				method("withCalendar", 1, func(c *call, p date, args vm.Args) vm.Value {
					return dates.new(c, date{Date: p.Date, Calendar: c.calendar(args.At(0))})
				}),
				method("toPlainYearMonth", 0, func(c *call, p date, _ vm.Args) vm.Value {
					return yearMonths.new(c, temporal.PlainYearMonth(c.reference(p, temporal.YearMonth)))
				}),
				method("toPlainMonthDay", 0, func(c *call, p date, _ vm.Args) vm.Value {
					return monthDays.new(c, temporal.PlainMonthDay(c.reference(p, temporal.MonthDay)))
				}),
				method("toPlainDateTime", 0, func(c *call, p date, args vm.Args) vm.Value {
					return dateTimes.new(c, c.atTime(p, args.At(0)))
				}),
				method("toZonedDateTime", 1, plainDateToZoned),
				dateToString(temporal.FullDate, itself),
			},
		),
	})
}

func sameDate(a, b temporal.PlainDate) bool { return a.Date == b.Date && a.Calendar.Equal(b.Calendar) }

func constructPlainDate(c *call, args vm.Args) temporal.PlainDate {
	year, month, day := c.integer(args.At(0), "year"), c.integer(args.At(1), "month"), c.integer(args.At(2), "day")
	p := temporal.PlainDate{Calendar: c.calendarID(args.At(3)), Date: c.isoDate(year, month, day)}
	c.check(p.Date.Check())
	return p
}

// dateIn returns the date of a Temporal object that has a whole one.
func dateIn(v vm.Value) (temporal.PlainDate, bool) {
	if p := dates.of(v); p != nil {
		return *p, true
	}
	p, ok := dateTimeIn(v)
	return dateOfDateTime(p), ok
}

func toPlainDate(c *call, item, options vm.Value) temporal.PlainDate {
	p, ok := dateIn(item)
	if !ok {
		if o := item.Object(); o != nil {
			return c.dateOfFields(o, temporal.FullDate, options)
		}
		p = c.parseDate(item, "PlainDate", temporal.DateTimeSyntax)
	}
	c.onlyOverflow(options)
	c.check(p.Date.Check())
	return p
}

func (c *call) parseDate(v vm.Value, class string, syntax temporal.Syntax) temporal.PlainDate {
	p := c.parse(v, class, syntax)
	return temporal.PlainDate{Date: p.Date, Calendar: c.findCalendar(p.Calendar)}
}

// atTime returns p at the time v, or at midnight if that is undefined.
func (c *call) atTime(p temporal.PlainDate, v vm.Value) temporal.PlainDateTime {
	dt := temporal.DateTime{Date: p.Date}
	if !v.IsUndefined() {
		dt.Time = toPlainTime(c, v, vm.Undefined)
	}
	c.check(dt.Check())
	return temporal.PlainDateTime{DateTime: dt, Calendar: p.Calendar}
}

// atTimeIn is atTime in a zone, whose day need not start at midnight.
func (c *call) atTimeIn(p temporal.PlainDate, v vm.Value, zone temporal.Zone) vm.Value {
	var z temporal.ZonedDateTime
	var err error
	if v.IsUndefined() {
		z, err = p.StartIn(zone)
	} else {
		z, err = c.atTime(p, v).In(zone, temporal.Compatible)
	}
	c.check(err)
	return zonedTimes.new(c, z)
}

func plainDateToZoned(c *call, p temporal.PlainDate, args vm.Args) vm.Value {
	item := args.At(0)
	given := c.get(item.Object(), nameTimeZone)
	if given.IsUndefined() {
		return c.atTimeIn(p, vm.Undefined, c.zone(item))
	}
	zone := c.zone(given)
	return c.atTimeIn(p, c.get(item.Object(), namePlainTime), zone)
}
