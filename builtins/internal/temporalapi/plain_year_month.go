package temporalapi

import (
	"cmp"
	"slices"

	"github.com/pith/pith/internal/lib/temporal"
	"github.com/pith/pith/internal/vm"
)

func definePlainYearMonth(lib *vm.Library) {
	type month = temporal.PlainYearMonth
	date := func(p month) temporal.PlainDate { return temporal.PlainDate(p) }
	yearMonths.define(lib, classSpec[month]{
		length:    2,
		construct: constructPlainYearMonth,
		convert:   toPlainYearMonth,
		compare:   func(a, b month) int { return cmp.Compare(a.Date, b.Date) },
		equal:     func(a, b month) bool { return sameDate(date(a), date(b)) },
		members: slices.Concat(
			dateMembers(temporal.YearMonth, date),
			yearMonths.addMembers(true, month.Add),
			differ[month]{
				toPlainYearMonth, month.Until, units{temporal.Year, temporal.Month}, temporal.Year,
				func(p month) temporal.Calendar { return p.Calendar },
			}.members(),
			[]vm.Member{
				method("with", 1, func(c *call, p month, args vm.Args) vm.Value {
					return yearMonths.new(c, month(c.dateWith(date(p), temporal.YearMonth, args)))
				}),
				method("toPlainDate", 1, func(c *call, p month, args vm.Args) vm.Value {
					return c.completed(date(p), temporal.YearMonth, args.At(0), temporal.FieldDay)
				}),
				dateToString(temporal.YearMonth, date),
			},
		),
	})
}

func constructPlainYearMonth(c *call, args vm.Args) temporal.PlainYearMonth {
	year, month, day := c.integer(args.At(0), "year"), c.integer(args.At(1), "month"), int64(1)
	p := temporal.PlainYearMonth{Calendar: c.calendarID(args.At(2))}
	if v := args.At(3); !v.IsUndefined() {
		day = c.integer(v, "day")
	}
	p.Date = c.isoDate(year, month, day)
	c.check(p.Date.CheckMonth())
	return p
}

func toPlainYearMonth(c *call, item, options vm.Value) temporal.PlainYearMonth {
	if p := yearMonths.of(item); p != nil {
		c.onlyOverflow(options)
		return *p
	}
	if o := item.Object(); o != nil {
		return temporal.PlainYearMonth(c.dateOfFields(o, temporal.YearMonth, options))
	}
	p := c.parseDate(item, "PlainYearMonth", temporal.YearMonthSyntax)
	c.onlyOverflow(options)
	c.check(p.Date.CheckMonth())
	return temporal.PlainYearMonth(c.reference(p, temporal.YearMonth))
}
