package ecma402

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/pith/pith/internal/lib/datefmt"
	"github.com/pith/pith/internal/lib/temporal"
	"github.com/pith/pith/internal/vm"
)

// A Zone is where a date is shown.
type Zone struct {
	ID       string
	Location *time.Location
}

// At returns t in the zone.
func (z Zone) At(t time.Time) datefmt.Moment {
	return datefmt.Moment{Time: t.In(z.Location), Zone: z.ID}
}

// DateOptions are the options of Intl.DateTimeFormat. What is absent is zero.
type DateOptions struct {
	Calendar, NumberingSystem, HourCycle string
	Hour12, HasHour12                    bool
	Zone                                 Zone
	Fields                               datefmt.Skeleton
	DateStyle, TimeStyle                 string
}

// A DateKind says which fields suit a kind of value.
type DateKind struct {
	// Any of Required is enough. Without one, Defaults are added.
	Required, Defaults datefmt.FieldSet
}

// The usual defaults.
const (
	YearMonthDay     datefmt.FieldSet = 1<<datefmt.Year | 1<<datefmt.Month | 1<<datefmt.Day
	HourMinuteSecond datefmt.FieldSet = 1<<datefmt.Hour | 1<<datefmt.Minute | 1<<datefmt.Second

	dateFields = datefmt.DateFields &^ (1 << datefmt.Era)
)

// The kinds of toLocaleDateString, toLocaleTimeString and toLocaleString.
var (
	DateOnly    = DateKind{dateFields, YearMonthDay}
	TimeOnly    = DateKind{datefmt.ClockFields, HourMinuteSecond}
	DateAndTime = DateKind{dateFields | datefmt.ClockFields, YearMonthDay | HourMinuteSecond}
)

// A component is the option for one field, with a symbol for each of its values.
type component struct {
	name    string
	values  []string
	letters string
	widths  []byte
}

var (
	nameValues, nameWidths     = []string{"narrow", "short", "long"}, []byte{5, 3, 4}
	numberValues, numberWidths = []string{"2-digit", "numeric"}, []byte{2, 1}
	dateStyles                 = []string{"full", "long", "medium", "short"}
)

var components = [...]component{
	datefmt.Era:       {"era", nameValues, "GGG", nameWidths},
	datefmt.Year:      {"year", numberValues, "yy", numberWidths},
	datefmt.Month:     {"month", []string{"2-digit", "numeric", "narrow", "short", "long"}, "MMMMM", []byte{2, 1, 5, 3, 4}},
	datefmt.Weekday:   {"weekday", nameValues, "EEE", nameWidths},
	datefmt.Day:       {"day", numberValues, "dd", numberWidths},
	datefmt.DayPeriod: {"dayPeriod", nameValues, "BBB", []byte{5, 1, 4}},
	datefmt.Hour:      {"hour", numberValues, "hh", numberWidths},
	datefmt.Minute:    {"minute", numberValues, "mm", numberWidths},
	datefmt.Second:    {"second", numberValues, "ss", numberWidths},
	datefmt.Fraction:  {"fractionalSecondDigits", nil, "S", []byte{1}},
	datefmt.ZoneName: {"timeZoneName", []string{"short", "long", "shortOffset", "longOffset", "shortGeneric", "longGeneric"},
		"zzOOvv", []byte{1, 4, 1, 4, 1, 4}},
}

// ComponentOrder is the order in which the options for fields are read and listed.
var ComponentOrder = [...]datefmt.Field{datefmt.Weekday, datefmt.Era, datefmt.Year, datefmt.Month, datefmt.Day,
	datefmt.DayPeriod, datefmt.Hour, datefmt.Minute, datefmt.Second, datefmt.Fraction, datefmt.ZoneName}

// Component returns the name of a field's option, and the value that stands for a
// symbol. That is "" if there is none, as for the digits of a fraction.
func Component(f datefmt.Field, s datefmt.Symbol) (name, value string) {
	k := &components[f]
	for i, value := range k.values {
		sameWidth := k.widths[i] == s.Width || value == "short" && s.Width <= 3 || value == "numeric" && f == datefmt.Year
		if s.Letter != 0 && sameWidth && (k.letters[i] == s.Letter || f != datefmt.ZoneName && f != datefmt.DayPeriod) {
			return k.name, value
		}
	}
	return k.name, ""
}

// DateOptions is the part of CreateDateTimeFormat that reads the options. The zone is
// that of a Temporal.ZonedDateTime, or else zero.
func (c *Call) DateOptions(v vm.Value, kind DateKind, zone Zone) (o DateOptions) {
	options := c.CoerceOptions(v)
	c.LocaleMatcher(options)
	o.Calendar, o.NumberingSystem = c.TypeOption(options, "calendar"), c.TypeOption(options, "numberingSystem")
	o.Hour12, o.HasHour12 = c.Flag(options, "hour12")
	o.HourCycle = c.Choice(options, "hourCycle", "", "h11", "h12", "h23", "h24")
	o.Zone = c.zoneOption(c.Get(options, "timeZone"), zone)
	for _, f := range ComponentOrder {
		k := &components[f]
		if f == datefmt.Fraction {
			if digits := c.Integer(options, k.name, 1, 3, 0); digits > 0 {
				o.Fields[f] = datefmt.Symbol{Letter: 'S', Width: byte(digits)}
			}
		} else if value := c.Choice(options, k.name, "", k.values...); value != "" {
			i := slices.Index(k.values, value)
			o.Fields[f] = datefmt.Symbol{Letter: k.letters[i], Width: k.widths[i]}
		}
	}
	c.Choice(options, "formatMatcher", "", "basic", "best fit")
	o.DateStyle, o.TimeStyle = c.Choice(options, "dateStyle", "", dateStyles...), c.Choice(options, "timeStyle", "", dateStyles...)
	switch {
	case o.hasStyle() && o.Fields.Fields() != 0:
		c.TypeErrorf("dateStyle and timeStyle cannot be combined with options for single parts")
	case o.DateStyle != "" && kind.Required&dateFields == 0:
		c.TypeErrorf("this method shows no date, so it cannot take a dateStyle")
	case o.TimeStyle != "" && kind.Required&datefmt.ClockFields == 0:
		c.TypeErrorf("this method shows no time, so it cannot take a timeStyle")
	}
	return o
}

// zoneSearchSteps is what it may take to look through the machine's files for a zone in vain.
const zoneSearchSteps = 2000

// zoneOption takes an IANA name, an offset, or the name of the runtime's own zone.
func (c *Call) zoneOption(v vm.Value, fixed Zone) Zone {
	switch {
	case v.IsUndefined() && fixed.Location != nil:
		return fixed
	case v.IsUndefined():
		return c.hostZone()
	case fixed.Location != nil:
		c.TypeErrorf("a Temporal.ZonedDateTime is shown in its own zone: use withTimeZone, not the option timeZone")
	}
	name := c.Text(v, "timeZone")
	zone, err := temporal.FindZone(name)
	if own := cmp.Or(c.R.Location, time.Local); name != "" && strings.EqualFold(name, own.String()) {
		if err != nil {
			c.R.RecordSteps(zoneSearchSteps)
			return c.hostZone()
		}
		return Zone{zone.ID(), own}
	}
	if err != nil {
		c.R.RecordSteps(zoneSearchSteps)
		c.RangeErrorf("%v", err)
		zone = temporal.UTC
	}
	return Zone{zone.ID(), zone.Location()}
}

func (c *Call) hostZone() Zone {
	own := cmp.Or(c.R.Location, time.Local)
	if zone, err := temporal.ZoneOf(own, time.Now()); err == nil {
		return Zone{zone.ID(), own}
	}
	return Zone{own.String(), own}
}

func (o *DateOptions) hasStyle() bool { return o.DateStyle != "" || o.TimeStyle != "" }

// HourLetter returns the letter of the hour cycle that applies. It takes the cycle that
// the tag or the options ask for, if any, and the letters of the locale's own and of its
// twelve-hour one.
func (o *DateOptions) HourLetter(cycle string, usual, twelve byte) byte {
	switch i := slices.Index(HourCycles[:], cycle); {
	case o.HasHour12 && o.Hour12:
		return twelve
	case o.HasHour12:
		return 'H'
	case i >= 0:
		return HourLetters[i]
	}
	return usual
}

// HourCycles are the values of hourCycle, in the order of HourLetters.
var HourCycles = [...]string{"h11", "h12", "h23", "h24"}

// HourLetters has each hour cycle's letter in a pattern.
const HourLetters = "KhHk"

// Spec is GetDateTimeFormat for an exact time, to which all the options apply.
func (o *DateOptions) Spec(locale datefmt.Locale, hour byte, kind DateKind) datefmt.Spec {
	spec := datefmt.Spec{Locale: locale, Fields: o.Fields, DateStyle: o.DateStyle, TimeStyle: o.TimeStyle, Hour: hour}
	spec.HourIsLocal = o.HourCycle == "" && !o.HasHour12
	if o.hasStyle() || o.Fields.Fields()&kind.Required != 0 {
		return spec
	}
	for _, f := range ComponentOrder {
		if kind.Defaults.Has(f) && spec.Fields[f].Letter == 0 {
			spec.Fields[f] = datefmt.Symbol{Letter: components[f].letters[0], Width: 1}
		}
	}
	return spec
}

// PlainSpec is Spec for a value that has only the fields of its kind, and no zone. It
// reports whether the options ask for any of those.
func (o DateOptions) PlainSpec(locale datefmt.Locale, hour byte, kind DateKind) (datefmt.Spec, bool) {
	has, asked := kind.Required, o.Fields.Fields()&DateAndTime.Required
	if has.Has(datefmt.Year) {
		has |= 1 << datefmt.Era
	}
	overlaps := !o.hasStyle() && (asked == 0 || asked&has != 0)
	if has&dateFields == 0 {
		o.DateStyle = ""
	}
	if has&datefmt.ClockFields == 0 {
		o.TimeStyle = ""
	}
	o.Fields = o.Fields.Only(has)
	spec := o.Spec(locale, hour, kind)
	spec.Omit = ^has
	return spec, overlaps || o.hasStyle()
}
