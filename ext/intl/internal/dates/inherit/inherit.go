// Package inherit says how the data of package dates leaves out what calendars have in
// common. The generator and the reader must agree on that.
package inherit

import "strings"

// Calendars has CLDR's names of those other than the Gregorian, each after its parent.
var Calendars = strings.Fields("generic buddhist chinese coptic dangi ethiopic ethiopic-amete-alem hebrew indian islamic iso8601 japanese persian roc")

// Chain returns a calendar and those that it inherits from. After them comes the
// Gregorian, for keys that are not patterns.
func Chain(calendar string) []string {
	switch calendar {
	case "generic", "chinese", "iso8601":
		return []string{calendar}
	case "dangi":
		return []string{calendar, "chinese"}
	case "ethiopic-amete-alem":
		return []string{calendar, "ethiopic", "generic"}
	}
	return []string{calendar, "generic"}
}

// IsPattern reports whether a calendar may lack the key though the Gregorian has it.
func IsPattern(key string) bool {
	kind, _, _ := strings.Cut(key, "/")
	return kind == "skeleton" || kind == "interval" || kind == "numerals" || kind[0] == 'G'
}
