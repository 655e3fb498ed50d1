package temporal

import "time"

// An Instant is an exact time.
type Instant struct{ Epoch Nanos }

// InstantAt returns the instant that many nanoseconds after 1970 began.
func InstantAt(epoch Nanos) (Instant, error) {
	if epoch.abs().Compare(daysToNanos(maxDays)) > 0 {
		return Instant{}, outOfRange("instant")
	}
	return Instant{epoch}, nil
}

// InstantOf returns the instant of t.
func InstantOf(t time.Time) (Instant, error) {
	return InstantAt(NanosOf(t.Unix()).Mul(nsPerSecond).Add(NanosOf(int64(t.Nanosecond()))))
}

// Go returns i in UTC.
func (i Instant) Go() time.Time { return time.Unix(i.Epoch.floorDiv(nsPerSecond)).UTC() }

// Milliseconds returns the time value of the Date at or before i.
func (i Instant) Milliseconds() int64 {
	ms, _ := i.Epoch.floorDiv(unitLengths[Millisecond])
	return ms
}

// Add is AddDurationToInstant.
func (i Instant) Add(d Duration) (Instant, error) {
	if largest := d.LargestUnit(); largest.isDate() {
		return i, rangeErrorf("%ss cannot be added to an Instant, or subtracted: use hours, or a ZonedDateTime", largest)
	}
	return InstantAt(i.Epoch.Add(d.nanos(Hour)))
}

// Until is DifferenceTemporalInstant.
func (i Instant) Until(other Instant, how Difference) (Duration, error) {
	return other.Epoch.Sub(i.Epoch).duration(how)
}

// Round rounds to an increment that divides a day.
func (i Instant) Round(r Rounding) (Instant, error) {
	if whole := r.Unit.Per(Day); whole%r.Increment != 0 {
		return i, rangeErrorf("roundingIncrement for %ss must divide %d, which %d does not", r.Unit, whole, r.Increment)
	}
	return Instant{r.roundEpoch(i.Epoch)}, nil
}
