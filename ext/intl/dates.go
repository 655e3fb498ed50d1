package intl

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/pith/pith/ext/intl/internal/calendar"
	"github.com/pith/pith/internal/ecma402"
	"github.com/pith/pith/internal/lib/date"
	"github.com/pith/pith/internal/lib/datefmt"
	"github.com/pith/pith/internal/lib/temporal"
	"github.com/pith/pith/internal/vm"
)

func addDateMethods(lib *vm.Library) {
	lib.Owner = temporalLocales{}
	lib.Add(&vm.DatePrototype,
		dateMethod("toLocaleString", ecma402.DateAndTime),
		dateMethod("toLocaleDateString", ecma402.DateOnly),
		dateMethod("toLocaleTimeString", ecma402.TimeOnly),
	)
}

func dateMethod(name string, kind ecma402.DateKind) vm.Member {
	return native(name, 0, func(c *call, this vm.Value, args vm.Args) vm.Value {
		d := vm.PayloadOf[vm.Date](this)
		if d == nil {
			c.TypeErrorf("Date.prototype.%s cannot be called on %s", name, vm.Describe(this))
			return vm.Undefined
		}
		t := d.Time
		if math.IsNaN(t) {
			return c.NewString(date.Invalid)
		}
		f := c.newDateTimeFormat(args.At(0), args.At(1), kind, ecma402.Zone{})
		if c.Err != nil {
			return vm.Undefined
		}
		return c.writeDate(datefmt.For(f.options.Spec(f.boxed, f.hour, kind)), f.options.Zone.At(time.UnixMilli(int64(t))), nil)
	})
}

// temporalLocales is what Temporal looks for in a library's Owner.
type temporalLocales struct{}

func (temporalLocales) TemporalCalendar(id string) temporal.CalendarRules { return calendar.Find(id) }

func (temporalLocales) TemporalToLocaleString(r *vm.Realm, value fmt.Stringer, args vm.Args) (vm.Value, error) {
	c := newCall(r)
	switch v := value.(type) {
	case temporal.Duration:
		return durationToLocaleString(r, v, args)
	case temporal.ZonedDateTime:
		return c.Finish(c.zonedToLocaleString(v, args))
	}
	f := c.newDateTimeFormat(args.At(0), args.At(1), kindOf(value), ecma402.Zone{})
	if c.Err != nil {
		return vm.Undefined, c.Err
	}
	format, moment := c.handle(&f, dateValue{temporal: value})
	return c.Finish(c.writeDate(format, moment, nil))
}

func (c *call) zonedToLocaleString(z temporal.ZonedDateTime, args vm.Args) vm.Value {
	kind, zone := ecma402.DateAndTime, ecma402.Zone{ID: z.Zone.ID(), Location: z.Zone.Location()}
	kind.Defaults |= 1 << datefmt.ZoneName
	f := c.newDateTimeFormat(args.At(0), args.At(1), kind, zone)
	c.checkCalendar(&f, z.Calendar, true)
	return c.writeDate(c.dateFormat(f.options.Spec(f.boxed, f.hour, kind)), zone.At(z.Go()), nil)
}

// availableCalendars is AvailableCalendars, canonical and in order.
func availableCalendars() []string {
	return slices.Sorted(slices.Values(append(calendar.IDs(), "iso8601")))
}

// availableTimeZones is AvailablePrimaryTimeZoneIdentifiers.
func availableTimeZones() []string { return temporal.PrimaryZoneIDs() }
