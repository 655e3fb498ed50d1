package builtins

import (
	"math"
	"time"

	"github.com/pith/pith/internal/lib/date"
	"github.com/pith/pith/internal/vm"
)

// dateZone is the zone in which a getter or setter works.
type dateZone func(r *vm.Realm) *time.Location

func dateZoneUTC(*vm.Realm) *time.Location { return time.UTC }

// dateFieldMethods returns the getters and setters of Date.prototype.
func dateFieldMethods() []vm.Member {
	members := []vm.Member{
		dateGetter("getTime", dateZoneUTC, func(t float64) float64 { return t }),
		dateGetter("valueOf", dateZoneUTC, func(t float64) float64 { return t }),
		vm.Method("getTimezoneOffset", 0, dateGetTimezoneOffset),
		vm.Method("setTime", 1, dateSetTime),
		dateGetter("getYear", dateLocation, func(t float64) float64 { return date.Get(t, date.Year) - 1900 }),
		dateSetter("setYear", dateLocation, date.Year, date.Year),
	}
	members = append(members, dateZoneMethods("", dateLocation)...)
	return append(members, dateZoneMethods("UTC", dateZoneUTC)...)
}

func dateZoneMethods(infix string, zone dateZone) []vm.Member {
	members := []vm.Member{
		dateGetter("get"+infix+"Day", zone, func(t float64) float64 { return float64(date.Weekday(t)) }),
	}
	for i, name := range []string{"FullYear", "Month", "Date", "Hours", "Minutes", "Seconds", "Milliseconds"} {
		field, last := date.Field(i), date.Millisecond
		if field <= date.Day {
			last = date.Day
		}
		members = append(members,
			dateGetter("get"+infix+name, zone, func(t float64) float64 { return date.Get(t, field) }),
			dateSetter("set"+infix+name, zone, field, last),
		)
	}
	return members
}

// dateGetter is a method that reads a valid date as it is in zone.
func dateGetter(name string, zone dateZone, read func(t float64) float64) vm.Member {
	return vm.Method(name, 0, func(r *vm.Realm, this vm.Value, _ vm.Args) (vm.Value, error) {
		d, err := dateThis(r, this, name)
		if err != nil || math.IsNaN(d.Time) {
			return vm.NaN, err
		}
		return vm.Number(read(date.LocalTime(d.Time, zone(r)))), nil
	})
}

// dateSetter is a method whose arguments replace the fields from first up to last.
func dateSetter(name string, zone dateZone, first, last date.Field) vm.Member {
	length := int(last-first) + 1
	return vm.Method(name, length, func(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
		d, err := dateThis(r, this, name)
		if err != nil {
			return vm.Undefined, err
		}
		t := d.Time // as it is before a conversion runs script
		var given date.Fields
		count, err := dateReadNumbers(r, args, given[:length])
		switch {
		case err != nil:
			return vm.Undefined, err
		case !math.IsNaN(t):
			t = date.LocalTime(t, zone(r))
		case first == date.Year:
			t = 0
		default:
			return vm.NaN, nil
		}
		if last == date.Year { // only setYear takes a year alone, and it may be short
			given[0] = date.MakeFullYear(given[0])
		}
		fields := date.Split(t)
		copy(fields[first:], given[:count])
		return dateStore(r, d, date.UTC(fields.Join(), zone(r)))
	})
}

func dateGetTimezoneOffset(r *vm.Realm, this vm.Value, _ vm.Args) (vm.Value, error) {
	d, err := dateThis(r, this, "getTimezoneOffset")
	if err != nil || math.IsNaN(d.Time) {
		return vm.NaN, err
	}
	return vm.Number((d.Time - date.LocalTime(d.Time, dateLocation(r))) / float64(time.Minute.Milliseconds())), nil
}

func dateSetTime(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	d, err := dateThis(r, this, "setTime")
	if err != nil {
		return vm.Undefined, err
	}
	t, err := r.ToNumber(args.At(0))
	if err != nil {
		return vm.Undefined, err
	}
	return dateStore(r, d, t)
}

func dateStore(r *vm.Realm, d *vm.Date, t float64) (vm.Value, error) {
	t = date.TimeClip(t)
	return vm.Number(t), d.Set(r, t)
}
