package temporal

import "time"

// A Zone is a time zone: a named one, or a fixed offset of whole minutes.
type Zone struct {
	named   *namedZone
	minutes int64
}

type namedZone struct {
	id, primary string
	location    *time.Location
}

// UTC is the zone of that name.
var UTC = Zone{named: &namedZone{"UTC", "UTC", time.UTC}}

const (
	maxSeconds = maxDays * secondsPerDay
	// From the year 2200 every zone follows one yearly rule, or none.
	settledSeconds = 230 * 366 * secondsPerDay
	// quietBounds is more of Go's bounds than one year of such a rule has.
	quietBounds = 8
)

// ID returns the zone's identifier, which for an alias is that alias.
func (z Zone) ID() string {
	if z.named != nil {
		return z.named.id
	}
	return FormatOffset(z.minutes * nsPerMinute)
}

// Equal is TimeZoneEquals.
func (z Zone) Equal(other Zone) bool {
	if z.named != nil && other.named != nil {
		return z.named.primary == other.named.primary
	}
	return z == other
}

// Location returns the zone as Go has it.
func (z Zone) Location() *time.Location {
	if z.named != nil {
		return z.named.location
	}
	return time.FixedZone("", int(z.minutes*60))
}

func (z Zone) isFixed() bool { return z.named == nil || z.named.location == time.UTC }

// offsetAt takes and returns seconds.
func (z Zone) offsetAt(t int64) int64 {
	if z.isFixed() {
		return z.minutes * 60
	}
	_, offset := time.Unix(t, 0).In(z.named.location).Zone()
	return int64(offset)
}

func (z Zone) changesAt(t int64) bool { return z.offsetAt(t) != z.offsetAt(t-1) }

// nextChange returns the first second in (t, limit] that has a new offset. Go's
// bounds also fall where only the abbreviation changes, and at each new year.
func (z Zone) nextChange(t, limit int64) (int64, bool) {
	for quiet := 0; !z.isFixed() && quiet < quietBounds; {
		_, end := time.Unix(t, 0).In(z.named.location).ZoneBounds()
		if end.IsZero() {
			break
		}
		if end.Unix() > t {
			t = end.Unix()
		} else {
			t = end.Unix() + secondsPerDay // Go ends a leap year a day early
		}
		if t > limit {
			break
		}
		if z.changesAt(t) {
			return t, true
		}
		if t > settledSeconds {
			quiet++
		}
	}
	return 0, false
}

// lastChange returns the last second up to t that has a new offset.
func (z Zone) lastChange(t int64) (last int64, found bool) {
	for quiet := 0; !z.isFixed() && !found; quiet++ {
		if quiet == quietBounds {
			t = min(t, settledSeconds)
		}
		start, _ := time.Unix(t, 0).In(z.named.location).ZoneBounds()
		if start.IsZero() || start.Unix() < -maxSeconds {
			break
		}
		// In a rule's first year, Go's start can lie before the changes that it lists.
		before := min(start.Unix(), t) - 1
		for change, ok := z.nextChange(before, t); ok; change, ok = z.nextChange(change, t) {
			last, found = change, true
		}
		t = before
	}
	return last, found
}

// A match says when a zone's clocks show some date and time.
type match struct {
	// count is 0 if they skip it, and 2 if they show it more than once.
	count int
	// offsets are in nanoseconds: those at its first and its last showing, or
	// those before and after the change that skips it.
	offsets [2]int64
	// gap is the second of that change.
	gap int64
}

// match is GetPossibleEpochNanoseconds.
func (z Zone) match(dt DateTime) (m match, err error) {
	if dt.Date < -maxDays-1 || dt.Date > maxDays+1 {
		return m, outOfRange("date")
	}
	wall := int64(dt.Date)*secondsPerDay + int64(dt.Time)/nsPerSecond
	start := wall - secondsPerDay // no offset is as large as a day
	for offset, more := z.offsetAt(start), true; more; {
		var end int64
		end, more = z.nextChange(start, wall+secondsPerDay)
		if wall-offset >= start && (!more || wall-offset < end) {
			if _, err := InstantAt(dt.at(offset * nsPerSecond)); err != nil {
				return match{}, err
			}
			m.count = min(m.count+1, len(m.offsets))
			m.offsets[m.count-1] = offset * nsPerSecond
		}
		if more {
			after := z.offsetAt(end)
			if m.count == 0 && end+offset <= wall && wall < end+after {
				m.offsets, m.gap = [2]int64{offset * nsPerSecond, after * nsPerSecond}, end
			}
			start, offset = end, after
		}
	}
	return m, nil
}

// Disambiguation chooses the meaning of a time that clocks skip or show twice.
type Disambiguation int

// The values of the option disambiguation.
const (
	Compatible Disambiguation = iota
	Earlier
	Later
	RejectAmbiguous
)

// epochFor is GetEpochNanosecondsFor.
func (z Zone) epochFor(dt DateTime, choice Disambiguation) (Nanos, error) {
	m, err := z.match(dt)
	offset := m.offsets[0]
	switch {
	case err != nil:
		return Nanos{}, err
	case m.count == 0 && choice == RejectAmbiguous:
		return Nanos{}, rangeErrorf("clocks in %s skip %s", z.ID(), PlainDateTime{DateTime: dt})
	case m.count == 2 && choice == RejectAmbiguous:
		return Nanos{}, rangeErrorf("clocks in %s show %s twice", z.ID(), PlainDateTime{DateTime: dt})
	case m.count == 0 && choice == Earlier, m.count == 2 && choice == Later:
		offset = m.offsets[1]
	}
	i, err := InstantAt(dt.at(offset))
	return i.Epoch, err
}
