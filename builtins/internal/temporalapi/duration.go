package temporalapi

import (
	"slices"

	"github.com/pith/pith/internal/lib/temporal"
	"github.com/pith/pith/internal/vm"
)

// durationFields is in the order in which they are read.
var durationFields = [...]struct {
	unit temporal.Unit
	*name
}{
	{temporal.Day, staticName("days")}, {temporal.Hour, staticName("hours")},
	{temporal.Microsecond, staticName("microseconds")}, {temporal.Millisecond, staticName("milliseconds")},
	{temporal.Minute, staticName("minutes")}, {temporal.Month, staticName("months")},
	{temporal.Nanosecond, staticName("nanoseconds")}, {temporal.Second, staticName("seconds")},
	{temporal.Week, staticName("weeks")}, {temporal.Year, staticName("years")},
}

func defineDuration(lib *vm.Library) {
	type duration = temporal.Duration
	var fields []vm.Member
	for unit := temporal.Year; unit <= temporal.Nanosecond; unit++ {
		fields = append(fields, getter(unit.String()+"s", func(_ *vm.Realm, d duration) vm.Value { return vm.Number(d[unit]) }))
	}
	durations.define(lib, classSpec[duration]{
		construct: constructDuration,
		convert:   func(c *call, item, _ vm.Value) duration { return c.duration(item) },
		members: slices.Concat(
			fields,
			durations.addMembers(false, func(a, b duration, _ temporal.Overflow) (duration, error) { return a.Add(b) }),
			[]vm.Member{
				getter("sign", func(_ *vm.Realm, d duration) vm.Value { return vm.Int(d.Sign()) }),
				getter("blank", func(_ *vm.Realm, d duration) vm.Value { return vm.Bool(d.Sign() == 0) }),
				method("with", 1, func(c *call, d duration, args vm.Args) vm.Value {
					return durations.new(c, c.durationWith(d, args.At(0)))
				}),
				method("negated", 0, func(c *call, d duration, _ vm.Args) vm.Value { return durations.new(c, d.Negated()) }),
				method("abs", 0, durationAbs),
				method("round", 1, durationRound),
				method("total", 1, durationTotal),
				method("toString", 0, durationToString),
			},
		),
	})
	lib.Add(&durations.constructor, function("compare", 2, durationCompare))
}

func constructDuration(c *call, args vm.Args) (d temporal.Duration) {
	for unit := range d {
		if v := args.At(unit); !v.IsUndefined() {
			d[unit] = c.whole(v, "each part of a duration")
		}
	}
	return c.validDuration(d)
}

func (c *call) validDuration(d temporal.Duration) temporal.Duration {
	if c.check(d.Check()); c.err != nil {
		return temporal.Duration{}
	}
	return d
}

// duration is ToTemporalDuration.
func (c *call) duration(v vm.Value) temporal.Duration {
	if d := durations.of(v); d != nil {
		return *d
	}
	if v.IsObject() {
		return c.durationWith(temporal.Duration{}, v)
	}
	d, err := temporal.ParseDuration(c.onlyText(v, `a duration, such as {hours: 2} or "PT2H"`))
	c.check(err)
	return d
}

// durationWith is ToTemporalPartialDurationRecord, with the rest taken from d.
func (c *call) durationWith(d temporal.Duration, v vm.Value) temporal.Duration {
	found := false
	for _, field := range durationFields {
		if count := c.get(v.Object(), field.name); !count.IsUndefined() {
			d[field.unit], found = c.whole(count, field.text), true
		}
	}
	if !found {
		c.typeErrorf("expected an object with at least one unit in the plural, such as {hours: 2}")
	}
	return c.validDuration(d)
}

// relativeTo is GetTemporalRelativeToOption.
func (c *call) relativeTo(options *vm.Object) temporal.RelativeTo {
	v := c.get(options, nameRelativeTo)
	if v.IsUndefined() {
		return temporal.RelativeTo{}
	}
	if z := zonedTimes.of(v); z != nil {
		return temporal.RelativeTo{Zoned: z}
	}
	if p, ok := dateIn(v); ok {
		return temporal.RelativeTo{Plain: &p}
	}
	var start temporal.PlainDate
	if o := v.Object(); o != nil {
		calendar := c.calendarOf(o)
		f := c.fields(o, calendar, dateTimeFields|temporal.FieldOffset|temporal.FieldTimeZone)
		if f.Has&temporal.FieldTimeZone != 0 {
			return temporal.RelativeTo{Zoned: new(c.zonedOfFields(calendar, f, zonedOptions{offset: temporal.OffsetReject}))}
		}
		start = dateOfDateTime(c.resolveDateTime(calendar, f, temporal.Constrain))
	} else {
		p := c.parse(v, "PlainDate", temporal.RelativeSyntax)
		if p.Zone != "" {
			return temporal.RelativeTo{Zoned: new(c.zonedOfText(p, vm.Undefined))}
		}
		start = temporal.PlainDate{Date: p.Date, Calendar: c.findCalendar(p.Calendar)}
		c.check(p.Date.Check())
	}
	return temporal.RelativeTo{Plain: &start}
}

func durationCompare(c *call, args vm.Args) vm.Value {
	a, b := c.duration(args.At(0)), c.duration(args.At(1))
	order, err := a.Compare(b, c.relativeTo(c.options(args.At(2))))
	c.check(err)
	return vm.Int(order)
}

func durationAbs(c *call, d temporal.Duration, _ vm.Args) vm.Value {
	if d.Sign() < 0 {
		d = d.Negated()
	}
	return durations.new(c, d)
}

func durationRound(c *call, d temporal.Duration, args vm.Args) vm.Value {
	o := c.requiredOptions(args.At(0), nameSmallestUnit)
	how := temporal.Difference{Largest: c.unit(o, nameLargestUnit)}
	start := c.relativeTo(o)
	how.Increment, how.Mode, how.Unit = c.increment(o), c.mode(o, temporal.HalfExpand), c.unit(o, nameSmallestUnit)
	if how.Largest == temporal.Unset && how.Unit == temporal.Unset {
		c.rangeErrorf("option smallestUnit or largestUnit is required")
	}
	how = c.settle(how, allUnits, d.LargestUnit())
	if how.Increment > 1 && how.Largest != how.Unit && how.Unit <= temporal.Day {
		c.rangeErrorf("to round to several %ss, largestUnit must be %ss too", how.Unit, how.Unit)
	}
	if c.err != nil {
		return vm.Undefined
	}
	d, err := d.Round(how, start)
	c.check(err)
	return durations.new(c, d)
}

func durationTotal(c *call, d temporal.Duration, args vm.Args) vm.Value {
	o := c.requiredOptions(args.At(0), nameUnit)
	start := c.relativeTo(o)
	total, err := d.Total(c.within(c.unit(o, nameUnit), nameUnit, allUnits, temporal.Unset), start)
	c.check(err)
	return vm.Number(total)
}

func durationToString(c *call, d temporal.Duration, args vm.Args) vm.Value {
	text, err := d.Format(c.format(c.options(args.At(0)), temporal.Second))
	c.check(err)
	return c.newString(text)
}
