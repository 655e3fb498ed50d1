package builtins

import (
	"math"
	"strings"
	"time"

	"github.com/pith/pith/internal/lib/date"
	"github.com/pith/pith/internal/lib/temporal"
	"github.com/pith/pith/internal/vm"
)

// dateParts is what a toLocale…String method writes unless its options choose.
type dateParts struct{ date, clock bool }

// dateLocaleMethod writes American English whatever the locale, since x/text
// has no calendar data.
func dateLocaleMethod(name string, parts dateParts) vm.Member {
	return vm.Method(name, 0, func(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
		d, err := dateThis(r, this, name)
		if err != nil {
			return vm.Undefined, err
		}
		t := d.Time
		if math.IsNaN(t) {
			return r.NewASCII(date.Invalid).Value(), nil
		}
		_, options := localeArguments(r, args)
		loc := dateZoneOption(options)
		layout := dateLayoutOptions(options, parts)
		if options.err != nil {
			return vm.Undefined, options.err
		}
		return r.NewASCII(layout.Format(t, loc)).Value(), r.Step(2 * dateTextSteps)
	})
}

// zoneSearchSteps is what it may take to look through the machine's files for a zone in vain.
const zoneSearchSteps = 2000

// dateZoneOption takes an IANA name, an offset, or the name of the runtime's own zone.
func dateZoneOption(options *localeOptions) *time.Location {
	own := dateLocation(options.r)
	name := options.text("timeZone")
	if name == "" || strings.EqualFold(name, own.String()) {
		return own
	}
	zone, err := temporal.FindZone(name)
	if err != nil {
		options.r.RecordSteps(zoneSearchSteps)
		options.rangeErrorf("%v", err)
		return own
	}
	return zone.Location()
}

func dateLayoutOptions(options *localeOptions, parts dateParts) *date.Layout {
	width := func(name string, choices ...string) date.Width { return date.Width(options.choice(name, choices...)) }
	layout := &date.Layout{
		Weekday:        width("weekday", "narrow", "short", "long"),
		Year:           width("year", "numeric", "2-digit"),
		Month:          width("month", "numeric", "2-digit", "narrow", "short", "long"),
		Day:            width("day", "numeric", "2-digit"),
		Hour:           width("hour", "numeric", "2-digit"),
		Minute:         width("minute", "numeric", "2-digit"),
		Second:         width("second", "numeric", "2-digit"),
		FractionDigits: options.integer("fractionalSecondDigits", 1, 3, 0),
		Zone:           width("timeZoneName", "short", "long"),
	}
	hasParts := *layout != date.Layout{}
	layout.Hour24 = !options.boolean("hour12", options.choice("hourCycle", "h12", "h23") != "h23")
	dateStyle := width("dateStyle", "short", "medium", "long", "full")
	timeStyle := width("timeStyle", "short", "medium", "long", "full")
	switch {
	case dateStyle != "" && !parts.date || timeStyle != "" && !parts.clock:
		options.typeErrorf("this method cannot take that dateStyle or timeStyle")
	case dateStyle != "" || timeStyle != "":
		if hasParts {
			options.typeErrorf("dateStyle and timeStyle cannot be combined with options for single parts")
		}
		layout.SetStyles(dateStyle, timeStyle)
	case parts.date && layout.HasDate() || parts.clock && layout.HasClock():
	default:
		if parts.date {
			layout.Year, layout.Month, layout.Day = date.Numeric, date.Numeric, date.Numeric
		}
		if parts.clock {
			layout.Hour, layout.Minute, layout.Second = date.Numeric, date.Numeric, date.Numeric
		}
	}
	return layout
}
