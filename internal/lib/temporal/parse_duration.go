package temporal

import (
	"math"
	"strconv"
	"strings"
)

// designators has the letter of each Unit down to Second.
const designators = "YMWDHMS"

// ParseDuration is ParseTemporalDurationString.
func ParseDuration(text string) (Duration, error) {
	var d Duration
	s := scanner{rest: text}
	sign := s.sign()
	ok := s.take("Pp") && s.rest != "" && d.readUnits(&s, Year, Day)
	if ok && s.take("Tt") {
		ok = s.rest != "" && d.readUnits(&s, Hour, Second)
	}
	if !ok || s.rest != "" {
		return Duration{}, rangeErrorf(`%s is not a valid duration, such as "P1M2D" or "PT1H30M"`, quote(text))
	}
	if sign < 0 {
		d = d.Negated()
	}
	if err := d.Check(); err != nil {
		return Duration{}, err
	}
	return d, nil
}

// readUnits reads counts of the units from next to last, in that order.
func (d *Duration) readUnits(s *scanner, next, last Unit) bool {
	for s.atDigit() {
		count, err := strconv.ParseFloat(s.takeWhile(isDigit), 64)
		if err != nil {
			count = math.MaxFloat64
		}
		var fraction int64
		hasFraction, ok := s.take(".,"), true
		if hasFraction {
			fraction, ok = s.fraction()
		}
		if !ok || s.rest == "" {
			return false
		}
		skipped := strings.IndexByte(designators[next:last+1], s.rest[0]&^0x20)
		if skipped < 0 {
			return false
		}
		unit := next + Unit(skipped)
		d[unit], next, s.rest = count, unit+1, s.rest[1:]
		if hasFraction {
			rest := Time(fraction * (unitLengths[unit] / nsPerSecond))
			for u := max(next, Hour); u <= Nanosecond; u++ {
				d[u] = float64(rest.Field(u))
			}
			return !unit.isDate() && s.rest == ""
		}
	}
	return true
}
