package date

import (
	"fmt"
	"math"
	"time"
)

// Invalid is how the invalid date prints.
const Invalid = "Invalid Date"

// String is Date.prototype.toString.
func String(t float64, loc *time.Location) string {
	if math.IsNaN(t) {
		return Invalid
	}
	return DateString(t, loc) + " " + TimeString(t, loc)
}

// DateString is Date.prototype.toDateString.
func DateString(t float64, loc *time.Location) string {
	if math.IsNaN(t) {
		return Invalid
	}
	return civil(t).In(loc).Format("Mon Jan 02 2006")
}

// TimeString is Date.prototype.toTimeString.
func TimeString(t float64, loc *time.Location) string {
	if math.IsNaN(t) {
		return Invalid
	}
	moment := civil(t).In(loc)
	return moment.Format("15:04:05 GMT-0700 (") + zoneName(moment) + ")"
}

// UTCString is Date.prototype.toUTCString.
func UTCString(t float64) string {
	if math.IsNaN(t) {
		return Invalid
	}
	return civil(t).Format("Mon, 02 Jan 2006 15:04:05 GMT")
}

// ISOString is Date.prototype.toISOString, and Invalid where that throws.
func ISOString(t float64) string {
	if math.IsNaN(t) {
		return Invalid
	}
	const afterYear = "-01-02T15:04:05.000Z"
	moment := civil(t)
	if year := moment.Year(); year < 0 || year > 9999 {
		return fmt.Sprintf("%+07d", year) + moment.Format(afterYear)
	}
	return moment.Format("2006" + afterYear)
}

// A namedZone is known by both abbreviation and offset, since CST and IST each mean several.
type namedZone struct {
	abbreviation string
	hours        float64
	name         string
}

var namedZones = []namedZone{
	{"UTC", 0, "Coordinated Universal Time"},
	{"GMT", 0, "Greenwich Mean Time"}, {"BST", 1, "British Summer Time"}, {"IST", 1, "Irish Standard Time"},
	{"WET", 0, "Western European Standard Time"}, {"WEST", 1, "Western European Summer Time"},
	{"CET", 1, "Central European Standard Time"}, {"CEST", 2, "Central European Summer Time"},
	{"EET", 2, "Eastern European Standard Time"}, {"EEST", 3, "Eastern European Summer Time"},
	{"MSK", 3, "Moscow Standard Time"}, {"IST", 2, "Israel Standard Time"}, {"IDT", 3, "Israel Daylight Time"},
	{"WAT", 1, "West Africa Standard Time"}, {"CAT", 2, "Central Africa Time"}, {"EAT", 3, "East Africa Time"},
	{"SAST", 2, "South Africa Standard Time"}, {"PKT", 5, "Pakistan Standard Time"}, {"IST", 5.5, "India Standard Time"},
	{"CST", 8, "China Standard Time"}, {"HKT", 8, "Hong Kong Standard Time"},
	{"JST", 9, "Japan Standard Time"}, {"KST", 9, "Korean Standard Time"},
	{"AWST", 8, "Australian Western Standard Time"},
	{"ACST", 9.5, "Australian Central Standard Time"}, {"ACDT", 10.5, "Australian Central Daylight Time"},
	{"AEST", 10, "Australian Eastern Standard Time"}, {"AEDT", 11, "Australian Eastern Daylight Time"},
	{"NZST", 12, "New Zealand Standard Time"}, {"NZDT", 13, "New Zealand Daylight Time"},
	{"NST", -3.5, "Newfoundland Standard Time"}, {"NDT", -2.5, "Newfoundland Daylight Time"},
	{"AST", -4, "Atlantic Standard Time"}, {"ADT", -3, "Atlantic Daylight Time"},
	{"EST", -5, "Eastern Standard Time"}, {"EDT", -4, "Eastern Daylight Time"},
	{"CST", -6, "Central Standard Time"}, {"CDT", -5, "Central Daylight Time"},
	{"MST", -7, "Mountain Standard Time"}, {"MDT", -6, "Mountain Daylight Time"},
	{"PST", -8, "Pacific Standard Time"}, {"PDT", -7, "Pacific Daylight Time"},
	{"AKST", -9, "Alaska Standard Time"}, {"AKDT", -8, "Alaska Daylight Time"},
	{"HST", -10, "Hawaii-Aleutian Standard Time"},
}

// zoneName returns the English name of a well-known zone, and the offset of any other.
func zoneName(moment time.Time) string {
	if _, name := EnglishZone(moment); name != "" {
		return name
	}
	return moment.Format("GMT-07:00")
}
