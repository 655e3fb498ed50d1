package temporalapi

import (
	"github.com/pith/pith/internal/lib/temporal"
	"github.com/pith/pith/internal/vm"
)

func definePlainMonthDay(lib *vm.Library) {
	type day = temporal.PlainMonthDay
	date := func(p day) temporal.PlainDate { return temporal.PlainDate(p) }
	monthDays.define(lib, classSpec[day]{
		length:    2,
		construct: constructPlainMonthDay,
		convert:   toPlainMonthDay,
		equal:     func(a, b day) bool { return sameDate(date(a), date(b)) },
		members: append(dateMembers(temporal.MonthDay, date),
			method("with", 1, func(c *call, p day, args vm.Args) vm.Value {
				return monthDays.new(c, day(c.dateWith(date(p), temporal.MonthDay, args)))
			}),
			method("toPlainDate", 1, func(c *call, p day, args vm.Args) vm.Value {
				return c.completed(date(p), temporal.MonthDay, args.At(0), temporal.FieldYear)
			}),
			dateToString(temporal.MonthDay, date),
		),
	})
}

func constructPlainMonthDay(c *call, args vm.Args) temporal.PlainMonthDay {
	year, month, day := int64(temporal.ReferenceYear), c.integer(args.At(0), "month"), c.integer(args.At(1), "day")
	p := temporal.PlainMonthDay{Calendar: c.calendarID(args.At(2))}
	if v := args.At(3); !v.IsUndefined() {
		year = c.integer(v, "year")
	}
	p.Date = c.isoDate(year, month, day)
	c.check(p.Date.Check())
	return p
}

func toPlainMonthDay(c *call, item, options vm.Value) temporal.PlainMonthDay {
	if p := monthDays.of(item); p != nil {
		c.onlyOverflow(options)
		return *p
	}
	if o := item.Object(); o != nil {
		return temporal.PlainMonthDay(c.dateOfFields(o, temporal.MonthDay, options))
	}
	p := c.parseDate(item, "PlainMonthDay", temporal.MonthDaySyntax)
	if c.onlyOverflow(options); !p.Calendar.IsISO() {
		c.check(p.Date.Check())
	}
	return temporal.PlainMonthDay(c.reference(p, temporal.MonthDay))
}
