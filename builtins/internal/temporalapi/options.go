package temporalapi

import (
	"math"
	"slices"
	"strings"

	"github.com/pith/pith/internal/lib/temporal"
	"github.com/pith/pith/internal/vm"
)

var (
	nameCalendarName   = staticName("calendarName")
	nameDigits         = staticName("fractionalSecondDigits")
	nameDirection      = staticName("direction")
	nameDisambiguation = staticName("disambiguation")
	nameIncrement      = staticName("roundingIncrement")
	nameLargestUnit    = staticName("largestUnit")
	nameMode           = staticName("roundingMode")
	nameOverflow       = staticName("overflow")
	nameRelativeTo     = staticName("relativeTo")
	nameSmallestUnit   = staticName("smallestUnit")
	nameTimeZoneName   = staticName("timeZoneName")
	nameUnit           = staticName("unit")
)

// options is GetOptionsObject, but returns nil for undefined.
func (c *call) options(v vm.Value) *vm.Object {
	if !v.IsObject() && !v.IsUndefined() {
		c.typeErrorf("options must be an object, not %s", vm.Describe(v))
	}
	return v.Object()
}

// requiredOptions reads options for which a string can stand, as the named one.
func (c *call) requiredOptions(v vm.Value, main *name) *vm.Object {
	switch {
	case v.IsUndefined():
		c.typeErrorf("expected the %s, or options that have it", main.text)
	case v.IsString():
		o := c.r.NewObjectWithProto(nil)
		c.r.Add(o, main.key, v, vm.Enumerable)
		return o
	}
	return c.options(v)
}

// choice returns the index of the option's value among the choices.
func (c *call) choice(o *vm.Object, option *name, absent int, choices ...string) int {
	v := c.get(o, option)
	if v.IsUndefined() {
		return absent
	}
	text := c.text(v)
	i := slices.Index(choices, text)
	if i < 0 {
		c.rangeErrorf("option %s cannot be %.40q: it takes %s", option.text, text, strings.Join(choices, ", "))
		return absent
	}
	return i
}

func (c *call) overflow(o *vm.Object) temporal.Overflow {
	return temporal.Overflow(c.choice(o, nameOverflow, 0, "constrain", "reject"))
}

// onlyOverflow reads options that have nothing else.
func (c *call) onlyOverflow(options vm.Value) temporal.Overflow {
	return c.overflow(c.options(options))
}

func (c *call) disambiguation(o *vm.Object) temporal.Disambiguation {
	return temporal.Disambiguation(c.choice(o, nameDisambiguation, 0, "compatible", "earlier", "later", "reject"))
}

func (c *call) mode(o *vm.Object, absent temporal.Mode) temporal.Mode {
	return temporal.Mode(c.choice(o, nameMode, int(absent), temporal.ModeNames...))
}

var showNames = []string{"auto", "never", "critical", "always"}

// show reads an option that takes the values up to last.
func (c *call) show(o *vm.Object, option *name, last temporal.Show) temporal.Show {
	return temporal.Show(c.choice(o, option, 0, showNames[:last+1]...))
}

func (c *call) showCalendar(o *vm.Object) temporal.Show {
	return c.show(o, nameCalendarName, temporal.ShowAlways)
}

func (c *call) increment(o *vm.Object) int64 {
	v := c.get(o, nameIncrement)
	if v.IsUndefined() {
		return 1
	}
	n := c.positive(v, nameIncrement.text)
	if n > 1e9 {
		c.rangeErrorf("%s cannot be more than 1e9", nameIncrement.text)
		return 1
	}
	return n
}

// unit is GetTemporalUnitValuedOption.
func (c *call) unit(o *vm.Object, option *name) temporal.Unit {
	v := c.get(o, option)
	if v.IsUndefined() {
		return temporal.Unset
	}
	text := c.text(v)
	unit, ok := temporal.ParseUnit(text)
	if !ok {
		c.rangeErrorf(`option %s cannot be %.40q: it takes a unit, such as "hours"`, option.text, text)
	}
	return unit
}

// units is the range of units that a method takes.
type units struct{ largest, smallest temporal.Unit }

var (
	allUnits  = units{temporal.Year, temporal.Nanosecond}
	timeUnits = units{temporal.Hour, temporal.Nanosecond}
)

// within is ValidateTemporalUnitValue. If absent is Unset, the option is required.
func (c *call) within(unit temporal.Unit, option *name, allowed units, absent temporal.Unit) temporal.Unit {
	switch {
	case unit == temporal.Unset && absent != temporal.Unset:
		return absent
	case unit == temporal.Unset:
		c.rangeErrorf("option %s is required", option.text)
	case unit < allowed.largest || unit > allowed.smallest:
		c.rangeErrorf("option %s cannot be %q here: it takes %s to %s", option.text, unit, allowed.largest, allowed.smallest)
	default:
		return unit
	}
	return allowed.smallest
}

// rounding reads the options of round, for any class but Duration.
func (c *call) rounding(v vm.Value, largest temporal.Unit) temporal.Rounding {
	o := c.requiredOptions(v, nameSmallestUnit)
	r := temporal.Rounding{Increment: c.increment(o), Mode: c.mode(o, temporal.HalfExpand)}
	r.Unit = c.within(c.unit(o, nameSmallestUnit), nameSmallestUnit, units{largest, temporal.Nanosecond}, temporal.Unset)
	return r
}

// clockRounding is rounding for a wall clock.
func (c *call) clockRounding(v vm.Value, largest temporal.Unit) temporal.Rounding {
	r := c.rounding(v, largest)
	if r.Unit == temporal.Day && r.Increment != 1 {
		c.rangeErrorf("%s for days must be 1", nameIncrement.text)
	}
	c.check(r.CheckIncrement())
	return r
}

// settle gives the units of how their defaults, and checks all of it.
func (c *call) settle(how temporal.Difference, allowed units, usualLargest temporal.Unit) temporal.Difference {
	how.Unit = c.within(how.Unit, nameSmallestUnit, allowed, allowed.smallest)
	if how.Largest == temporal.Auto {
		how.Largest = temporal.Unset
	}
	how.Largest = c.within(how.Largest, nameLargestUnit, allowed, min(usualLargest, how.Unit))
	c.check(how.Check())
	return how
}

// digits is GetTemporalFractionalSecondDigitsOption.
func (c *call) digits(o *vm.Object) temporal.Precision {
	v := c.get(o, nameDigits)
	if v.IsUndefined() || !v.IsNumber() && c.text(v) == "auto" {
		return temporal.AllDigits
	}
	if v.IsNumber() && v.Float() >= 0 && v.Float() < 10 {
		return temporal.FractionDigits(int(math.Floor(v.Float())))
	}
	c.rangeErrorf(`option %s cannot be %s: it takes "auto" or 0 to 9`, nameDigits.text, vm.Describe(v))
	return temporal.AllDigits
}

// precision returns digits, unless the option smallestUnit gave a unit.
func (c *call) precision(digits temporal.Precision, unit, largest temporal.Unit) temporal.Precision {
	if unit == temporal.Unset {
		return digits
	}
	if unit = c.within(unit, nameSmallestUnit, units{largest, temporal.Nanosecond}, unit); unit == temporal.Minute {
		return temporal.WholeMinutes
	}
	return temporal.FractionDigits(3 * int(unit-temporal.Second))
}

// format reads the options for writing a time, where no others come between.
func (c *call) format(o *vm.Object, largest temporal.Unit) temporal.Format {
	digits, mode := c.digits(o), c.mode(o, temporal.Trunc)
	return temporal.Format{Precision: c.precision(digits, c.unit(o, nameSmallestUnit), largest), Mode: mode}
}
