package temporal

import "strings"

// A Unit is a unit of time. The larger of two is the lower.
type Unit int

// The units, and two values that an option for a unit may have instead.
const (
	Year Unit = iota
	Month
	Week
	Day
	Hour
	Minute
	Second
	Millisecond
	Microsecond
	Nanosecond
	Auto
	Unset
)

const (
	nsPerSecond = 1_000_000_000
	nsPerMinute = 60 * nsPerSecond
	nsPerHour   = 60 * nsPerMinute
	nsPerDay    = 24 * nsPerHour

	secondsPerDay = 24 * 60 * 60
)

var (
	unitNames = [...]string{
		"year", "month", "week", "day", "hour", "minute", "second", "millisecond", "microsecond", "nanosecond",
		"auto", "unset",
	}
	// unitLengths has zero for what has no fixed length.
	unitLengths = [Unset + 1]int64{
		Day: nsPerDay, Hour: nsPerHour, Minute: nsPerMinute, Second: nsPerSecond,
		Millisecond: 1e6, Microsecond: 1e3, Nanosecond: 1,
	}
)

// ParseUnit reads "auto", or a unit's singular or plural name.
func ParseUnit(name string) (Unit, bool) {
	singular := strings.TrimSuffix(name, "s")
	for u := Year; u <= Nanosecond; u++ {
		if unitNames[u] == singular {
			return u, true
		}
	}
	return Auto, name == "auto"
}

// String returns the singular name.
func (u Unit) String() string { return unitNames[u] }

func (u Unit) isCalendar() bool { return u < Day }
func (u Unit) isDate() bool     { return u <= Day }

// Per returns how many of u, a unit of the clock, make the larger unit.
func (u Unit) Per(larger Unit) int64 { return unitLengths[larger] / unitLengths[u] }

// A Mode says which way to round.
type Mode int

// The modes, in the order of ModeNames.
const (
	Trunc Mode = iota
	Expand
	Ceil
	Floor
	HalfTrunc
	HalfExpand
	HalfCeil
	HalfFloor
	HalfEven
)

// ModeNames are the values of the option roundingMode.
var ModeNames = []string{"trunc", "expand", "ceil", "floor", "halfTrunc", "halfExpand", "halfCeil", "halfFloor", "halfEven"}

// Negate returns the mode that rounds -x as m rounds x.
func (m Mode) Negate() Mode {
	switch m {
	case Ceil:
		return Floor
	case Floor:
		return Ceil
	case HalfCeil:
		return HalfFloor
	case HalfFloor:
		return HalfCeil
	}
	return m
}

// expands is ApplyUnsignedRoundingMode. It reports whether to round away from
// zero a magnitude that lies part/whole of the way from one multiple to the next.
func (m Mode) expands(part, whole Nanos, negative, nearerIsOdd bool) bool {
	if part.sign() == 0 || part == whole {
		return part == whole
	}
	if side := part.Add(part).Compare(whole); m >= HalfTrunc && side != 0 {
		return side > 0
	}
	switch m {
	case Expand, HalfExpand:
		return true
	case Ceil, HalfCeil:
		return !negative
	case Floor, HalfFloor:
		return negative
	}
	return m == HalfEven && nearerIsOdd
}

// round is RoundNumberToIncrement.
func (m Mode) round(n, increment Nanos) Nanos {
	quotient, remainder := n.quoRem(increment)
	rounded := n.Sub(remainder)
	if m.expands(remainder.abs(), increment, n.sign() < 0, quotient.lo&1 != 0) {
		return rounded.Add(increment.Mul(int64(n.sign())))
	}
	return rounded
}

// Rounding says to round to a multiple of Increment units.
type Rounding struct {
	Unit      Unit
	Increment int64
	Mode      Mode
}

func (r Rounding) keepsAll() bool { return r.Unit == Nanosecond && r.Increment == 1 }

func (r Rounding) length() Nanos { return NanosOf(unitLengths[r.Unit]).Mul(r.Increment) }

func (r Rounding) round(n Nanos) Nanos { return r.Mode.round(n, r.length()) }

// roundEpoch is RoundTemporalInstant: down is towards the past, also before 1970.
func (r Rounding) roundEpoch(epoch Nanos) Nanos {
	length := r.length()
	quotient, remainder := epoch.quoRem(length)
	if remainder.sign() < 0 {
		quotient, remainder = quotient.Sub(NanosOf(1)), remainder.Add(length)
	}
	if r.Mode.expands(remainder, length, false, quotient.lo&1 != 0) {
		epoch = epoch.Add(length)
	}
	return epoch.Sub(remainder)
}

// CheckIncrement requires that an increment of a unit of the clock divide the
// next larger unit into several parts.
func (r Rounding) CheckIncrement() error {
	if r.Unit.isDate() {
		return nil
	}
	if whole := r.Unit.Per(r.Unit - 1); r.Increment >= whole || whole%r.Increment != 0 {
		return rangeErrorf("roundingIncrement for %ss must divide %d and be less than it, which %d does not", r.Unit, whole, r.Increment)
	}
	return nil
}

// Difference says how to express the time between two values.
type Difference struct {
	Largest Unit
	Rounding
}

// Check requires that the units be in order, and the increment valid.
func (d Difference) Check() error {
	if d.Largest > d.Unit {
		return rangeErrorf("largestUnit (%s) cannot be smaller than smallestUnit (%s)", d.Largest, d.Unit)
	}
	return d.CheckIncrement()
}
