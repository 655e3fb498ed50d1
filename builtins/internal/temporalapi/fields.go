package temporalapi

import (
	"github.com/pith/pith/internal/lib/temporal"
	"github.com/pith/pith/internal/vm"
)

var (
	nameCalendar = staticName("calendar")
	nameOffset   = staticName("offset")
	nameTimeZone = staticName("timeZone")

	// fieldNames is in the order of the bits of a temporal.FieldSet.
	fieldNames = [...]*name{
		staticName("day"), staticName("era"), staticName("eraYear"), staticName("hour"), staticName("microsecond"),
		staticName("millisecond"), staticName("minute"), staticName("month"), staticName("monthCode"),
		staticName("nanosecond"), nameOffset, staticName("second"), nameTimeZone, staticName("year"),
	}
)

const (
	dateTimeFields = temporal.DateFields | temporal.TimeFields
	// zoneRequired, among the fields wanted, makes it an error to lack timeZone.
	zoneRequired = temporal.FieldSet(1) << len(fieldNames)
)

// fields is PrepareCalendarFields.
func (c *call) fields(o *vm.Object, calendar temporal.Calendar, wanted temporal.FieldSet) temporal.Fields {
	var f temporal.Fields
	c.readFields(&f, o, calendar, wanted)
	return f
}

// readFields leaves as they are the fields of f that o lacks.
func (c *call) readFields(f *temporal.Fields, o *vm.Object, calendar temporal.Calendar, wanted temporal.FieldSet) {
	if wanted&temporal.FieldYear != 0 && calendar.Rules().HasEras() {
		wanted |= temporal.FieldEra | temporal.FieldEraYear
	}
	for i, property := range fieldNames {
		field := temporal.FieldSet(1) << i
		if wanted&field == 0 {
			continue
		}
		if v := c.get(o, property); !v.IsUndefined() {
			f.Has |= field
			c.readField(f, field, v, property.text)
		} else if field == temporal.FieldTimeZone && wanted&zoneRequired != 0 {
			c.refuseDate(f, o)
			c.typeErrorf("the property timeZone is required")
		}
	}
	c.refuseDate(f, o)
}

// refuseDate gives better words to the TypeError of an object that has no fields.
func (c *call) refuseDate(f *temporal.Fields, o *vm.Object) {
	if f.Has == 0 && o != nil && vm.PayloadOf[vm.Date](o.Value()) != nil {
		c.typeErrorf("a Date has no time zone, and so no fields: use date.toTemporalInstant().toZonedDateTimeISO(zone)")
	}
}

func (c *call) readField(f *temporal.Fields, field temporal.FieldSet, v vm.Value, what string) {
	var err error
	switch field {
	case temporal.FieldEra:
		f.Era = c.text(v)
	case temporal.FieldEraYear:
		f.EraYear = c.integer(v, what)
	case temporal.FieldYear:
		f.Year = c.integer(v, what)
	case temporal.FieldMonth:
		f.Month = c.positive(v, what)
	case temporal.FieldMonthCode:
		f.MonthCode, err = temporal.ParseMonthCode(c.primitiveText(v, "a string for monthCode"))
	case temporal.FieldDay:
		f.Day = c.positive(v, what)
	case temporal.FieldOffset:
		f.Offset, err = temporal.ParseOffset(c.primitiveText(v, "a string for offset"))
	case temporal.FieldTimeZone:
		f.Zone = c.zone(v)
	default:
		unit, _ := temporal.ParseUnit(what)
		f.Clock[unit-temporal.Hour] = c.integer(v, what)
	}
	c.check(err)
}

// changes reads the argument of with. The result has base's clock and offset
// where the argument has none.
func (c *call) changes(v vm.Value, calendar temporal.Calendar, base temporal.Fields, wanted temporal.FieldSet) temporal.Fields {
	o := v.Object()
	_, hasCalendar := calendarIn(v)
	switch {
	case o == nil || hasCalendar || times.of(v) != nil:
		c.typeErrorf("with takes a plain object of the fields to change, not %s", vm.Describe(v))
	case !c.get(o, nameCalendar).IsUndefined():
		c.typeErrorf("with cannot change the calendar: use withCalendar")
	case !c.get(o, nameTimeZone).IsUndefined():
		c.typeErrorf("with cannot change the time zone: use withTimeZone")
	}
	f := temporal.Fields{Clock: base.Clock, Offset: base.Offset}
	if c.readFields(&f, o, calendar, wanted); f.Has == 0 {
		c.typeErrorf("with was given no field that it can change")
	}
	return calendar.Merge(base, f)
}

// dateWith is the method with, for a date of any kind.
func (c *call) dateWith(p temporal.PlainDate, kind temporal.DateKind, args vm.Args) temporal.PlainDate {
	f := c.changes(args.At(0), p.Calendar, p.Calendar.Fields(p.Date, kind), fieldsOf(kind))
	return c.resolve(p.Calendar, f, kind, c.onlyOverflow(args.At(1)))
}

func fieldsOf(kind temporal.DateKind) temporal.FieldSet {
	if kind == temporal.YearMonth {
		return temporal.YearMonthFields
	}
	return temporal.DateFields
}

// dateOfFields makes a date of any kind from an object's properties.
func (c *call) dateOfFields(o *vm.Object, kind temporal.DateKind, options vm.Value) temporal.PlainDate {
	calendar := c.calendarOf(o)
	f := c.fields(o, calendar, fieldsOf(kind))
	return c.resolve(calendar, f, kind, c.onlyOverflow(options))
}

// completed is toPlainDate, for a date of a kind that lacks one field.
func (c *call) completed(p temporal.PlainDate, kind temporal.DateKind, v vm.Value, lacking temporal.FieldSet) vm.Value {
	if !v.IsObject() {
		c.typeErrorf("toPlainDate takes an object with the missing field, not %s", vm.Describe(v))
	}
	f := p.Calendar.Merge(p.Calendar.Fields(p.Date, kind), c.fields(v.Object(), p.Calendar, lacking))
	return dates.new(c, c.resolve(p.Calendar, f, temporal.FullDate, temporal.Constrain))
}

func (c *call) resolve(calendar temporal.Calendar, f temporal.Fields, kind temporal.DateKind, overflow temporal.Overflow) temporal.PlainDate {
	date, err := calendar.Resolve(f, kind, overflow)
	c.check(err)
	return temporal.PlainDate{Date: date, Calendar: calendar}
}

func (c *call) resolveDateTime(calendar temporal.Calendar, f temporal.Fields, overflow temporal.Overflow) temporal.PlainDateTime {
	dt, err := calendar.ResolveDateTime(f, overflow)
	c.check(err)
	return temporal.PlainDateTime{DateTime: dt, Calendar: calendar}
}

// reference returns the date that stands for p's month, or its day of the year.
func (c *call) reference(p temporal.PlainDate, kind temporal.DateKind) temporal.PlainDate {
	return c.resolve(p.Calendar, p.Calendar.Fields(p.Date, kind), kind, temporal.Constrain)
}

// isoDate checks the numbers that a constructor was given.
func (c *call) isoDate(year, month, day int64) temporal.Date {
	date, err := temporal.ISODate(year, month, day, temporal.Reject)
	c.check(err)
	return date
}

// clock reads the arguments of a constructor from the hour on.
func (c *call) clock(args vm.Args) (clock temporal.Clock) {
	for i := range clock {
		if v := args.At(i); !v.IsUndefined() {
			clock[i] = c.integer(v, (temporal.Hour + temporal.Unit(i)).String())
		}
	}
	return clock
}

func (c *call) regulate(clock temporal.Clock, overflow temporal.Overflow) temporal.Time {
	t, err := clock.Time(overflow)
	c.check(err)
	return t
}
