package date

import (
	"slices"
	"time"
)

// familiarZones are the abbreviations that American English uses.
var familiarZones = []string{"UTC", "GMT", "AST", "ADT", "EST", "EDT", "CST", "CDT", "MST", "MDT", "PST", "PDT", "AKST", "AKDT", "HST"}

// EnglishZone returns what American English calls a well-known zone. Either may be "".
func EnglishZone(moment time.Time) (short, long string) {
	abbreviation, seconds := moment.Zone()
	for _, zone := range namedZones {
		if zone.abbreviation == abbreviation && zone.hours*3600 == float64(seconds) {
			if seconds <= 0 && slices.Contains(familiarZones, abbreviation) {
				return abbreviation, zone.name
			}
			return "", zone.name
		}
	}
	return "", ""
}
