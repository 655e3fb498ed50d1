package temporalapi

import (
	"slices"

	"github.com/pith/pith/internal/lib/temporal"
	"github.com/pith/pith/internal/vm"
)

func defineZonedDateTime(lib *vm.Library) {
	type zoned = temporal.ZonedDateTime
	zonedTimes.define(lib, classSpec[zoned]{
		length:    2,
		construct: constructZoned,
		convert:   toZoned,
		compare:   func(a, b zoned) int { return a.Epoch.Compare(b.Epoch) },
		equal: func(a, b zoned) bool {
			return a.Epoch == b.Epoch && a.Zone.Equal(b.Zone) && a.Calendar.Equal(b.Calendar)
		},
		members: slices.Concat(
			dateMembers(temporal.FullDate, dateOfZoned),
			clockMembers(func(z zoned) temporal.Time { return z.Plain().Time }),
			epochMembers(func(z zoned) temporal.Instant { return z.Instant }),
			zonedTimes.addMembers(true, zoned.Add),
			differ[zoned]{toZoned, zoned.Until, allUnits, temporal.Hour, func(z zoned) temporal.Calendar { return z.Calendar }}.members(),
			[]vm.Member{
				getter("timeZoneId", func(r *vm.Realm, z zoned) vm.Value { return r.NewASCII(z.Zone.ID()).Value() }),
				getter("offset", func(r *vm.Realm, z zoned) vm.Value { return r.NewASCII(temporal.FormatOffset(z.Offset)).Value() }),
				getter("offsetNanoseconds", func(_ *vm.Realm, z zoned) vm.Value { return vm.Int(z.Offset) }),
				checkedGetter("hoursInDay", zonedHoursInDay),
				method("with", 1, zonedWith),
				method("withPlainTime", 0, func(c *call, z zoned, args vm.Args) vm.Value {
					return c.atTimeIn(dateOfZoned(z), args.At(0), z.Zone)
				}),
				method("withTimeZone", 1, func(c *call, z zoned, args vm.Args) vm.Value {
					return zonedTimes.new(c, z.In(c.zone(args.At(0)), z.Calendar))
				}),
				method("withCalendar", 1, func(c *call, z zoned, args vm.Args) vm.Value {
					z.Calendar = c.calendar(args.At(0))
					return zonedTimes.new(c, z)
				}),
				method("round", 1, zonedRound),
				method("startOfDay", 0, func(c *call, z zoned, _ vm.Args) vm.Value {
					return c.atTimeIn(dateOfZoned(z), vm.Undefined, z.Zone)
				}),
				method("getTimeZoneTransition", 1, zonedTransition),
				method("toInstant", 0, func(c *call, z zoned, _ vm.Args) vm.Value { return instants.new(c, z.Instant) }),
				method("toPlainDate", 0, func(c *call, z zoned, _ vm.Args) vm.Value { return dates.new(c, dateOfZoned(z)) }),
				method("toPlainTime", 0, func(c *call, z zoned, _ vm.Args) vm.Value { return times.new(c, z.Plain().Time) }),
				method("toPlainDateTime", 0, func(c *call, z zoned, _ vm.Args) vm.Value { return dateTimes.new(c, z.Plain()) }),
				method("toString", 0, zonedToString),
			},
		),
	})
}

func dateOfZoned(z temporal.ZonedDateTime) temporal.PlainDate { return dateOfDateTime(z.Plain()) }

func constructZoned(c *call, args vm.Args) temporal.ZonedDateTime {
	i := c.instantAtNanoseconds(args.At(0))
	zone := c.findZone(c.onlyText(args.At(1), "the name of a time zone"), temporal.FindZone)
	return i.In(zone, c.calendarID(args.At(2)))
}

// zonedOptions is the options of from and with.
type zonedOptions struct {
	choice   temporal.Disambiguation
	offset   temporal.OffsetUse
	overflow temporal.Overflow
}

func (c *call) zonedOptions(v vm.Value, usualOffset temporal.OffsetUse) zonedOptions {
	o := c.options(v)
	return zonedOptions{
		c.disambiguation(o),
		temporal.OffsetUse(c.choice(o, nameOffset, int(usualOffset), "prefer", "use", "ignore", "reject")),
		c.overflow(o),
	}
}

func toZoned(c *call, item, options vm.Value) temporal.ZonedDateTime {
	if z := zonedTimes.of(item); z != nil {
		c.zonedOptions(options, temporal.OffsetReject)
		return *z
	}
	o := item.Object()
	if o == nil {
		return c.zonedOfText(c.parse(item, "ZonedDateTime", temporal.ZonedSyntax), options)
	}
	calendar := c.calendarOf(o)
	f := c.fields(o, calendar, dateTimeFields|temporal.FieldOffset|temporal.FieldTimeZone|zoneRequired)
	return c.zonedOfFields(calendar, f, c.zonedOptions(options, temporal.OffsetReject))
}

func (c *call) zonedOfText(p temporal.Parsed, options vm.Value) temporal.ZonedDateTime {
	zone, calendar := c.findZone(p.Zone, temporal.FindZone), c.findCalendar(p.Calendar)
	how := c.zonedOptions(options, temporal.OffsetReject)
	z, err := p.In(zone, calendar, how.offset, how.choice)
	c.check(err)
	return z
}

func (c *call) zonedOfFields(calendar temporal.Calendar, f temporal.Fields, how zonedOptions) temporal.ZonedDateTime {
	if f.Has&temporal.FieldOffset == 0 {
		how.offset = temporal.OffsetIgnore
	}
	hint := temporal.OffsetHint{Nanoseconds: f.Offset, Use: how.offset}
	z, err := c.resolveDateTime(calendar, f, how.overflow).InWithOffset(f.Zone, hint, how.choice)
	c.check(err)
	return z
}

func zonedHoursInDay(r *vm.Realm, z temporal.ZonedDateTime) (vm.Value, error) {
	c := call{r: r}
	hours, err := z.HoursInDay()
	c.check(err)
	return c.finish(vm.Number(hours))
}

func zonedWith(c *call, z temporal.ZonedDateTime, args vm.Args) vm.Value {
	f := fieldsOfDateTime(z.Plain())
	f.Offset = z.Offset
	f = c.changes(args.At(0), z.Calendar, f, dateTimeFields|temporal.FieldOffset)
	f.Has, f.Zone = f.Has|temporal.FieldOffset, z.Zone
	return zonedTimes.new(c, c.zonedOfFields(z.Calendar, f, c.zonedOptions(args.At(1), temporal.OffsetPrefer)))
}

func zonedRound(c *call, z temporal.ZonedDateTime, args vm.Args) vm.Value {
	z, err := z.Round(c.clockRounding(args.At(0), temporal.Day))
	c.check(err)
	return zonedTimes.new(c, z)
}

func zonedTransition(c *call, z temporal.ZonedDateTime, args vm.Args) vm.Value {
	direction := c.choice(c.requiredOptions(args.At(0), nameDirection), nameDirection, -1, "next", "previous")
	if direction < 0 {
		c.rangeErrorf("option %s is required", nameDirection.text)
	}
	if z, ok := z.Transition(direction == 0); ok {
		return zonedTimes.new(c, z)
	}
	return vm.Null
}

func zonedToString(c *call, z temporal.ZonedDateTime, args vm.Args) vm.Value {
	o := c.options(args.At(0))
	f := temporal.Format{
		Calendar: c.showCalendar(o), Precision: c.digits(o),
		Offset: c.show(o, nameOffset, temporal.ShowNever), Mode: c.mode(o, temporal.Trunc),
	}
	unit := c.unit(o, nameSmallestUnit)
	f.Zone = c.show(o, nameTimeZoneName, temporal.ShowCritical)
	f.Precision = c.precision(f.Precision, unit, temporal.Minute)
	return c.newString(z.Format(f))
}
