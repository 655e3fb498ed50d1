package temporalapi

import (
	"cmp"
	"time"

	"github.com/pith/pith/internal/lib/temporal"
	"github.com/pith/pith/internal/vm"
)

func defineNow(lib *vm.Library) {
	lib.Define(&nowObject, vm.Spec{Members: []vm.Member{
		tag(lib, "Temporal.Now"),
		function("timeZoneId", 0, func(c *call, _ vm.Args) vm.Value { return c.newString(c.hostZone(c.now()).ID()) }),
		function("instant", 0, func(c *call, _ vm.Args) vm.Value { return instants.new(c, c.instantOf(c.now())) }),
		function("zonedDateTimeISO", 0, func(c *call, args vm.Args) vm.Value { return zonedTimes.new(c, c.zonedNow(args)) }),
		function("plainDateTimeISO", 0, func(c *call, args vm.Args) vm.Value { return dateTimes.new(c, c.zonedNow(args).Plain()) }),
		function("plainDateISO", 0, func(c *call, args vm.Args) vm.Value { return dates.new(c, dateOfZoned(c.zonedNow(args))) }),
		function("plainTimeISO", 0, func(c *call, args vm.Args) vm.Value { return times.new(c, c.zonedNow(args).Plain().Time) }),
	}})
}

func (c *call) now() time.Time {
	if c.r.Now != nil {
		return c.r.Now()
	}
	// A finer clock than Date's would help script to time the host's secrets.
	return time.Now().Truncate(time.Millisecond)
}

func (c *call) instantOf(t time.Time) temporal.Instant {
	i, err := temporal.InstantOf(t)
	c.check(err)
	return i
}

func (c *call) hostZone(now time.Time) temporal.Zone {
	zone, err := temporal.ZoneOf(cmp.Or(c.r.Location, time.Local), now)
	c.check(err)
	return zone
}

// zonedNow returns the time in the zone that args give, or else in the host's.
func (c *call) zonedNow(args vm.Args) temporal.ZonedDateTime {
	now := c.now()
	if v := args.At(0); !v.IsUndefined() {
		return c.instantOf(now).In(c.zone(v), temporal.Calendar{})
	}
	return c.instantOf(now).In(c.hostZone(now), temporal.Calendar{})
}
