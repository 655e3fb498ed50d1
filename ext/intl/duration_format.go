package intl

import (
	"math"
	"math/big"

	"github.com/pith/pith/ext/intl/internal/locale"
	"github.com/pith/pith/ext/intl/internal/numbers"
	"github.com/pith/pith/internal/lib/numlocale"
	"github.com/pith/pith/internal/lib/temporal"
	"github.com/pith/pith/internal/vm"
)

type durationFormat struct {
	locale locale.Resolved
	style  string
	units  [len(temporal.Duration{})]durationUnit
	// fractionalDigits is -1 for as many as are needed.
	fractionalDigits int
}

type durationUnit struct{ style, display string }

// fractional is the style of a unit that is written as a fraction of the one above.
const fractional = "fractional"

func (u durationUnit) isNumeric() bool { return u.style == "numeric" || u.style == "2-digit" }

var (
	durationFormats class[durationFormat]
	// durationUnitNames are the plural names of the units.
	durationUnitNames = [...]string{
		"years", "months", "weeks", "days", "hours", "minutes", "seconds", "milliseconds", "microseconds", "nanoseconds",
	}
)

func defineDurationFormat(lib *vm.Library) {
	k := &durationFormats
	k.define(lib, classSpec[durationFormat]{name: "DurationFormat", size: 448, construct: newDurationFormat, resolvedOptions: (*durationFormat).resolvedOptions},
		k.method("format", 1, func(c *call, f *durationFormat, args vm.Args) vm.Value { return f.format(c, c.duration(args.At(0))) }),
		k.method("formatToParts", 1, func(c *call, f *durationFormat, args vm.Args) vm.Value {
			parts := c.newList()
			f.partition(c, c.duration(args.At(0)), true, func(text string) { c.pushLiteral(parts, text) },
				func(n *durationNumber) { c.pushNumberParts(parts, &n.Output, n.unit.String(), true) })
			return parts.Value()
		}),
	)
}

// durationToLocaleString is that method of Temporal.Duration.
func durationToLocaleString(r *vm.Realm, d temporal.Duration, args vm.Args) (vm.Value, error) {
	c := newCall(r)
	return c.Finish(newDurationFormat(c, args.At(0), args.At(1)).format(c, d))
}

func newDurationFormat(c *call, locales, options vm.Value) *durationFormat {
	resolved, o := c.resolveWithDigits(locales, options, c.Options)
	f := &durationFormat{locale: resolved, style: c.Choice(o, "style", "short", "long", "short", "narrow", "digital")}
	var previous durationUnit
	for unit := temporal.Year; unit <= temporal.Nanosecond; unit++ {
		previous = c.durationUnitOptions(o, unit, f.style, previous)
		f.units[unit] = previous
	}
	f.fractionalDigits = c.Integer(o, "fractionalDigits", 0, 9, -1)
	return f
}

// durationUnitOptions is GetDurationUnitOptions.
func (c *call) durationUnitOptions(o *vm.Object, unit temporal.Unit, base string, previous durationUnit) (u durationUnit) {
	name, styles := durationUnitNames[unit], []string{"long", "short", "narrow", "numeric", "2-digit"}
	inClock, afterHours := temporal.Hour <= unit && unit <= temporal.Second, unit == temporal.Minute || unit == temporal.Second
	if unit < temporal.Hour {
		styles = styles[:3]
	} else if !inClock {
		styles = styles[:4]
	}
	u.style, u.display = c.Choice(o, name, "", styles...), "auto"
	switch {
	case u.style != "":
		u.display = "always"
	case base == "digital" && unit < temporal.Hour:
		u.style = "short"
	case base == "digital" || previous.isNumeric() || previous.style == fractional:
		if u.style = "numeric"; inClock {
			u.display = "always"
		}
	default:
		u.style = base
	}
	if u.style == "numeric" && unit > temporal.Second {
		u = durationUnit{fractional, "auto"}
	}
	u.display = c.Choice(o, name+"Display", u.display, "auto", "always")
	switch {
	case u.display == "always" && u.style == fractional:
		c.RangeErrorf(`option %sDisplay cannot be "always" where they are a fraction`, name)
	case (previous.isNumeric() || previous.style == fractional) && !u.isNumeric() && u.style != fractional:
		c.RangeErrorf("option %s cannot be %q after a numeric unit", name, u.style)
	case afterHours && previous.isNumeric():
		u.style = "2-digit"
	}
	return u
}

func (f *durationFormat) resolvedOptions(o record) {
	o.setText("locale", f.locale.Name)
	o.setText("numberingSystem", numbers.System(f.locale.Data, f.locale.Values[0]))
	o.setText("style", f.style)
	for unit, u := range f.units {
		if u.style == fractional {
			u.style = "numeric"
		}
		o.setText(durationUnitNames[unit], u.style)
		o.setText(durationUnitNames[unit]+"Display", u.display)
	}
	if f.fractionalDigits >= 0 {
		o.set("fractionalDigits", vm.Int(f.fractionalDigits))
	}
}

// duration is ToTemporalDuration.
func (c *call) duration(v vm.Value) (d temporal.Duration) {
	var fault error
	switch data := vm.PayloadOf[vm.Temporal[temporal.Duration]](v); {
	case data != nil:
		return data.Value
	case v.IsString():
		d, fault = temporal.ParseDuration(c.Text(v, "a duration"))
	default:
		d = c.durationOfFields(v)
		fault = d.Check()
	}
	if fault != nil {
		c.RangeErrorf("%s", fault)
	}
	return d
}

func (c *call) durationOfFields(v vm.Value) (d temporal.Duration) {
	found := false
	for _, unit := range [...]temporal.Unit{ // in alphabetical order
		temporal.Day, temporal.Hour, temporal.Microsecond, temporal.Millisecond, temporal.Minute,
		temporal.Month, temporal.Nanosecond, temporal.Second, temporal.Week, temporal.Year,
	} {
		if count := c.Get(v.Object(), durationUnitNames[unit]); !count.IsUndefined() {
			if d[unit], found = c.ToNumber(count), true; math.IsInf(d[unit], 0) || d[unit] != math.Trunc(d[unit]) {
				c.RangeErrorf("%s must be a whole number, not %s", durationUnitNames[unit], vm.Describe(count))
				return temporal.Duration{}
			}
		}
	}
	if !found {
		c.TypeErrorf("expected a duration with at least one unit in the plural, such as {hours: 2}")
	}
	return d
}

func (f *durationFormat) format(c *call, d temporal.Duration) vm.Value {
	var text []byte
	f.partition(c, d, false, func(literal string) { text = append(text, literal...) }, func(n *durationNumber) { text = append(text, n.Text...) })
	return c.NewString(string(text))
}

// A durationNumber is one unit's number, as written.
type durationNumber struct {
	numlocale.Output
	unit temporal.Unit
}

// partition is PartitionDurationFormatPattern.
func (f *durationFormat) partition(c *call, d temporal.Duration, withParts bool, literal func(string), number func(*durationNumber)) {
	var items [][]durationNumber // of the list; that of a clock has several numbers
	for unit, inClock := temporal.Year, false; unit <= temporal.Nanosecond && f.units[unit].style != fractional && c.Step(callSteps); unit++ {
		if !f.shows(d, unit) && (unit != temporal.Minute || !inClock || !f.shows(d, temporal.Second)) {
			continue
		}
		n, value := durationNumber{numlocale.Output{WithParts: withParts}, unit}, f.valueOf(d, unit)
		value.Negative = d.Sign() < 0 && len(items) == 0
		format := f.numberFormat(unit)
		if format.Write(&n.Output, format.Prepare(value)); !inClock {
			items = append(items, nil)
		}
		items[len(items)-1], inClock = append(items[len(items)-1], n), f.units[unit].isNumeric()
	}
	list := listOptions{f.locale.Data, "unit", f.style}
	if f.style == "digital" {
		list.style = "short"
	}
	list.format().join(c, len(items), func(i int) string { return string(items[i][0].Text) }, literal, func(i int) {
		for j := range items[i] {
			if j > 0 {
				literal(numbers.TimeSeparator(f.locale.Data, f.locale.Values[0]))
			}
			number(&items[i][j])
		}
	})
}

func (f *durationFormat) hasFraction(unit temporal.Unit) bool {
	return unit < temporal.Nanosecond && f.units[unit+1].style == fractional
}

func (f *durationFormat) shows(d temporal.Duration, unit temporal.Unit) bool {
	return f.units[unit].display == "always" || f.valueOf(d, unit).Digits != ""
}

// valueOf returns exactly how many of unit d has, with the units that are its fraction.
func (f *durationFormat) valueOf(d temporal.Duration, unit temporal.Unit) numlocale.Decimal {
	if !f.hasFraction(unit) && math.Abs(d[unit]) < 1<<53 {
		return numlocale.FromFloat(d[unit])
	}
	sum, scale := new(big.Int), 0
	for ; ; unit, scale = unit+1, scale-3 {
		count, _ := big.NewFloat(d[unit]).Int(nil)
		if sum.Add(sum.Mul(sum, big.NewInt(1000)), count); !f.hasFraction(unit) {
			return numlocale.FromText(sum.String()).Scaled(scale)
		}
	}
}

func (f *durationFormat) numberFormat(unit temporal.Unit) *numlocale.Format {
	key := numbers.Key{Locale: f.locale.Data, System: f.locale.Values[0], Options: numbers.Defaults()}
	switch style := f.units[unit].style; style {
	case "numeric":
		key.Grouping = ""
	case "2-digit":
		key.Grouping, key.MinInteger = "", 2
	default:
		key.Style, key.Unit, key.UnitDisplay = "unit", unit.String(), style
	}
	if f.hasFraction(unit) {
		if key.Mode, key.MaxFraction = "trunc", 9; f.fractionalDigits >= 0 {
			key.MinFraction, key.MaxFraction = f.fractionalDigits, f.fractionalDigits
		}
	}
	return numbers.Format(key)
}
