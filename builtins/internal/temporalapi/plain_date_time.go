package temporalapi

import (
	"slices"

	"github.com/pith/pith/internal/lib/temporal"
	"github.com/pith/pith/internal/vm"
)

func definePlainDateTime(lib *vm.Library) {
	type dateTime = temporal.PlainDateTime
	dateTimes.define(lib, classSpec[dateTime]{
		length:    3,
		construct: constructPlainDateTime,
		convert:   toPlainDateTime,
		compare:   func(a, b dateTime) int { return a.Compare(b.DateTime) },
		equal:     func(a, b dateTime) bool { return a.DateTime == b.DateTime && a.Calendar.Equal(b.Calendar) },
		members: slices.Concat(
			dateMembers(temporal.FullDate, dateOfDateTime),
			clockMembers(func(p dateTime) temporal.Time { return p.Time }),
			dateTimes.addMembers(true, dateTime.Add),
			differ[dateTime]{
				toPlainDateTime, dateTime.Until, allUnits, temporal.Day,
				func(p dateTime) temporal.Calendar { return p.Calendar },
			}.members(),
			[]vm.Member{
				method("with", 1, func(c *call, p dateTime, args vm.Args) vm.Value {
					f := c.changes(args.At(0), p.Calendar, fieldsOfDateTime(p), dateTimeFields)
					return dateTimes.new(c, c.validDateTime(c.resolveDateTime(p.Calendar, f, c.onlyOverflow(args.At(1)))))
				}),
				method("withPlainTime", 0, func(c *call, p dateTime, args vm.Args) vm.Value {
					return dateTimes.new(c, c.atTime(dateOfDateTime(p), args.At(0)))
				}),
				method("withCalendar", 1, func(c *call, p dateTime, args vm.Args) vm.Value {
					p.Calendar = c.calendar(args.At(0))
					return dateTimes.new(c, p)
				}),
				method("round", 1, func(c *call, p dateTime, args vm.Args) vm.Value {
					p.DateTime = p.Round(c.clockRounding(args.At(0), temporal.Day))
					return dateTimes.new(c, c.validDateTime(p))
				}),
				method("toZonedDateTime", 1, func(c *call, p dateTime, args vm.Args) vm.Value {
					z, err := p.In(c.zone(args.At(0)), c.disambiguation(c.options(args.At(1))))
					c.check(err)
					return zonedTimes.new(c, z)
				}),
				method("toPlainDate", 0, func(c *call, p dateTime, _ vm.Args) vm.Value { return dates.new(c, dateOfDateTime(p)) }),
				method("toPlainTime", 0, func(c *call, p dateTime, _ vm.Args) vm.Value { return times.new(c, p.Time) }),
				method("toString", 0, plainDateTimeToString),
			},
		),
	})
}

func dateOfDateTime(p temporal.PlainDateTime) temporal.PlainDate {
	return temporal.PlainDate{Date: p.Date, Calendar: p.Calendar}
}

func fieldsOfDateTime(p temporal.PlainDateTime) temporal.Fields {
	f := p.Calendar.Fields(p.Date, temporal.FullDate)
	f.Clock = p.Time.Clock()
	return f
}

func (c *call) validDateTime(p temporal.PlainDateTime) temporal.PlainDateTime {
	c.check(p.Check())
	return p
}

func constructPlainDateTime(c *call, args vm.Args) temporal.PlainDateTime {
	year, month, day := c.integer(args.At(0), "year"), c.integer(args.At(1), "month"), c.integer(args.At(2), "day")
	clock := c.clock(args.From(3))
	p := temporal.PlainDateTime{Calendar: c.calendarID(args.At(9))}
	p.Date, p.Time = c.isoDate(year, month, day), c.regulate(clock, temporal.Reject)
	return c.validDateTime(p)
}

// dateTimeIn returns the date and the time of a Temporal object that has both.
func dateTimeIn(v vm.Value) (temporal.PlainDateTime, bool) {
	if p := dateTimes.of(v); p != nil {
		return *p, true
	}
	if z := zonedTimes.of(v); z != nil {
		return z.Plain(), true
	}
	return temporal.PlainDateTime{}, false
}

func toPlainDateTime(c *call, item, options vm.Value) temporal.PlainDateTime {
	p, ok := dateTimeIn(item)
	switch date, o := dates.of(item), item.Object(); {
	case ok:
	case date != nil:
		p.Date, p.Calendar = date.Date, date.Calendar
	case o != nil:
		calendar := c.calendarOf(o)
		f := c.fields(o, calendar, dateTimeFields)
		return c.validDateTime(c.resolveDateTime(calendar, f, c.onlyOverflow(options)))
	default:
		parsed := c.parse(item, "PlainDateTime", temporal.DateTimeSyntax)
		p.DateTime, p.Calendar = parsed.DateTime, c.findCalendar(parsed.Calendar)
	}
	c.onlyOverflow(options)
	return c.validDateTime(p)
}

func plainDateTimeToString(c *call, p temporal.PlainDateTime, args vm.Args) vm.Value {
	o := c.options(args.At(0))
	show := c.showCalendar(o)
	f := c.format(o, temporal.Minute)
	f.Calendar = show
	text, err := p.Format(f)
	c.check(err)
	return c.newString(text)
}
