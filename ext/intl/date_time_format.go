package intl

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pith/pith/ext/intl/internal/cache"
	"github.com/pith/pith/ext/intl/internal/calendar"
	"github.com/pith/pith/ext/intl/internal/cldr"
	"github.com/pith/pith/ext/intl/internal/dates"
	"github.com/pith/pith/ext/intl/internal/locale"
	"github.com/pith/pith/ext/intl/internal/numbers"
	"github.com/pith/pith/internal/ecma402"
	"github.com/pith/pith/internal/lib/datefmt"
	"github.com/pith/pith/internal/vm"
)

type dateTimeFormat struct {
	*dateLocale
	name    string
	options ecma402.DateOptions
	hour    byte
	// format is for a Date or a number.
	format *datefmt.Format
}

// A dateLocale is a resolved locale with its defaults filled in.
type dateLocale struct {
	dates.Locale
	// boxed is Locale, converted once.
	boxed datefmt.Locale
	// The letters of the locale's hour cycle, and of its twelve-hour one.
	usualHour, twelveHour byte
}

var (
	dateTimeFormats class[dateTimeFormat]
	dateLocales     cache.Cache[dates.Locale, *dateLocale]
)

func defineDateTimeFormat(lib *vm.Library) {
	k := &dateTimeFormats
	k.define(lib, classSpec[dateTimeFormat]{
		name: "DateTimeFormat", size: datefmt.FormatSize, legacy: true,
		construct: func(c *call, locales, options vm.Value) *dateTimeFormat {
			kind := ecma402.DateKind{Required: ecma402.DateAndTime.Required, Defaults: ecma402.YearMonthDay}
			f := c.newDateTimeFormat(locales, options, kind, ecma402.Zone{})
			if c.Err == nil {
				f.format = datefmt.For(f.options.Spec(f.boxed, f.hour, kind))
			}
			return &f
		},
		resolvedOptions: (*dateTimeFormat).resolvedOptions,
	},
		k.boundMethod("format", 1, func(c *call, f *dateTimeFormat, args vm.Args) vm.Value {
			return c.formatDate(f, args.At(0), nil)
		}),
		k.method("formatToParts", 1, func(c *call, f *dateTimeFormat, args vm.Args) vm.Value {
			return c.formatDate(f, args.At(0), new([]datefmt.Part))
		}),
		k.method("formatRange", 2, func(c *call, f *dateTimeFormat, args vm.Args) vm.Value {
			return c.formatDateRange(f, args, nil)
		}),
		k.method("formatRangeToParts", 2, func(c *call, f *dateTimeFormat, args vm.Args) vm.Value {
			return c.formatDateRange(f, args, new([]datefmt.Part))
		}),
	)
}

// isVagueIslamic reports whether a calendar is one of two that name no rules.
func isVagueIslamic(id string) bool { return id == "islamic" || id == "islamic-rgsa" }

func supportsCalendar(_, id string) bool {
	return id == "iso8601" || isVagueIslamic(id) || calendar.Find(id) != nil
}

func supportsHourCycle(_, cycle string) bool { return slices.Contains(ecma402.HourCycles[:], cycle) }

func supportsNothing(_, _ string) bool { return false }

// newDateTimeFormat is CreateDateTimeFormat, but for choosing the format.
func (c *call) newDateTimeFormat(locales, options vm.Value, kind ecma402.DateKind, zone ecma402.Zone) (f dateTimeFormat) {
	requested := c.locales(locales)
	f.options = c.DateOptions(options, kind, zone)
	o := &f.options
	cycle := locale.Key{Name: "hc", Option: o.HourCycle, Supports: supportsHourCycle}
	if o.HasHour12 {
		cycle.Supports = supportsNothing
	}
	resolved := c.resolve(requested, locale.Key{Name: "ca", Option: o.Calendar, Supports: supportsCalendar}, cycle, locale.NumberingSystemKey(o.NumberingSystem))
	key := dates.Locale{Name: resolved.Data, Calendar: resolved.Values[0], NumberingSystem: resolved.Values[2]}
	f.name, f.dateLocale = resolved.Name, dateLocales.Get(key, func() *dateLocale { return newDateLocale(key) })
	f.hour = o.HourLetter(resolved.Values[1], f.usualHour, f.twelveHour)
	return f
}

func newDateLocale(l dates.Locale) *dateLocale {
	id, regions := locale.Maximize(locale.Parse(l.Name).ID), cldr.Regions()
	if l.Calendar == "" {
		l.Calendar, _, _ = strings.Cut(cmp.Or(regions.Get("calendars/"+id.Region), "gregory"), " ")
	}
	if isVagueIslamic(l.Calendar) {
		l.Calendar = "islamic-tbla"
	}
	l.NumberingSystem = numbers.System(l.Name, l.NumberingSystem)
	hours := cmp.Or(regions.Get("hours/"+id.Language+"-"+id.Region), regions.Get("hours/"+id.Region), regions.Get("hours/001"))
	d := &dateLocale{Locale: l, boxed: l, usualHour: hours[0], twelveHour: 'h'}
	if i := strings.IndexAny(hours, "hK"); i >= 0 {
		d.twelveHour = hours[i]
	}
	return d
}

func (f *dateTimeFormat) resolvedOptions(o record) {
	o.setText("locale", f.name)
	o.setText("calendar", f.Calendar)
	o.setText("numberingSystem", f.NumberingSystem)
	o.setText("timeZone", f.options.Zone.ID)
	shown := f.format.Skeleton()
	if shown.Fields().Has(datefmt.Hour) {
		o.setText("hourCycle", ecma402.HourCycles[strings.IndexByte(ecma402.HourLetters, f.hour)])
		o.set("hour12", vm.Bool(f.hour == 'h' || f.hour == 'K'))
	}
	if f.options.DateStyle != "" || f.options.TimeStyle != "" {
		o.setText("dateStyle", f.options.DateStyle)
		o.setText("timeStyle", f.options.TimeStyle)
		return
	}
	for _, field := range ecma402.ComponentOrder {
		name, value := ecma402.Component(field, shown[field])
		if o.setText(name, value); field == datefmt.Fraction && shown[field].Width > 0 {
			o.set(name, vm.Int(int(shown[field].Width)))
		}
	}
}
