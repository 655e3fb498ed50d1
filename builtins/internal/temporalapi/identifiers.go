package temporalapi

import (
	"github.com/pith/pith/internal/ecma402"
	"github.com/pith/pith/internal/lib/temporal"
	"github.com/pith/pith/internal/vm"
)

// missingZoneSteps pays for looking in each place where a zone's file may be.
const missingZoneSteps = 4096

func (c *call) findCalendar(id string) temporal.Calendar {
	var others func(id string) temporal.CalendarRules
	if locales := localesOf(c.r); locales != nil {
		others = locales.TemporalCalendar
	}
	calendar, err := temporal.FindCalendar(id, others)
	c.check(err)
	return calendar
}

// calendarID reads the calendar that a constructor was given.
func (c *call) calendarID(v vm.Value) temporal.Calendar {
	if v.IsUndefined() {
		return temporal.Calendar{}
	}
	return c.findCalendar(c.onlyText(v, "the name of a calendar"))
}

// calendarIn returns the calendar of a Temporal object that has one.
func calendarIn(v vm.Value) (temporal.Calendar, bool) {
	if o := v.Object(); o != nil {
		switch data := o.Payload().(type) {
		case *vm.Temporal[temporal.PlainDate]:
			return data.Value.Calendar, true
		case *vm.Temporal[temporal.PlainDateTime]:
			return data.Value.Calendar, true
		case *vm.Temporal[temporal.PlainMonthDay]:
			return data.Value.Calendar, true
		case *vm.Temporal[temporal.PlainYearMonth]:
			return data.Value.Calendar, true
		case *vm.Temporal[temporal.ZonedDateTime]:
			return data.Value.Calendar, true
		}
	}
	return temporal.Calendar{}, false
}

// calendar is ToTemporalCalendarIdentifier.
func (c *call) calendar(v vm.Value) temporal.Calendar {
	if calendar, ok := calendarIn(v); ok {
		return calendar
	}
	return c.findCalendar(temporal.ParseCalendarID(c.onlyText(v, "the name of a calendar")))
}

// calendarOf is GetTemporalCalendarIdentifierWithISODefault.
func (c *call) calendarOf(o *vm.Object) temporal.Calendar {
	calendar, ok := calendarIn(o.Value())
	if !ok {
		if v := c.get(o, nameCalendar); !v.IsUndefined() {
			return c.calendar(v)
		}
	}
	return calendar
}

// zone is ToTemporalTimeZoneIdentifier.
func (c *call) zone(v vm.Value) temporal.Zone {
	if z := zonedTimes.of(v); z != nil {
		return z.Zone
	}
	if ecma402.IsHostName(v) {
		return c.findZone(c.text(v), temporal.ParseZone)
	}
	return c.findZone(c.onlyText(v, "the name of a time zone"), temporal.ParseZone)
}

func (c *call) findZone(text string, find func(string) (temporal.Zone, error)) temporal.Zone {
	if c.err != nil {
		return temporal.UTC
	}
	zone, err := find(text)
	if c.check(err); err != nil {
		c.r.RecordSteps(missingZoneSteps)
	}
	return zone
}
