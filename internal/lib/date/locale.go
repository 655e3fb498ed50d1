package date

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A Width says how a part of a date is written. The empty Width leaves it out.
type Width string

// The widths, named as in the options of Intl.DateTimeFormat.
const (
	Numeric  Width = "numeric"
	TwoDigit Width = "2-digit"
	Narrow   Width = "narrow"
	Short    Width = "short"
	Medium   Width = "medium"
	Long     Width = "long"
	Full     Width = "full"
)

// A Layout chooses the parts of a date that Format writes, in American English.
type Layout struct {
	Weekday, Year, Month, Day, Hour, Minute, Second, Zone Width
	// FractionDigits is how many digits of the milliseconds to show.
	FractionDigits int
	// Hour24 asks for the hours 00 to 23 instead of AM and PM.
	Hour24 bool
}

// HasDate reports whether the layout has any part of the calendar date.
func (l *Layout) HasDate() bool { return cmp.Or(l.Weekday, l.Year, l.Month, l.Day) != "" }

// HasClock reports whether the layout has any part of the time of day.
func (l *Layout) HasClock() bool {
	return cmp.Or(l.Hour, l.Minute, l.Second) != "" || l.FractionDigits > 0
}

// SetStyles adds the parts that a dateStyle and a timeStyle stand for. Either may be empty.
func (l *Layout) SetStyles(dateStyle, timeStyle Width) {
	switch dateStyle {
	case Short:
		l.Year, l.Month, l.Day = TwoDigit, Numeric, Numeric
	case Medium:
		l.Year, l.Month, l.Day = Numeric, Short, Numeric
	case Long:
		l.Year, l.Month, l.Day = Numeric, Long, Numeric
	case Full:
		l.Year, l.Month, l.Day, l.Weekday = Numeric, Long, Numeric, Long
	}
	switch timeStyle {
	case Short:
		l.Hour, l.Minute = Numeric, Numeric
	case Medium:
		l.Hour, l.Minute, l.Second = Numeric, Numeric, Numeric
	case Long:
		l.Hour, l.Minute, l.Second, l.Zone = Numeric, Numeric, Numeric, Short
	case Full:
		l.Hour, l.Minute, l.Second, l.Zone = Numeric, Numeric, Numeric, Long
	}
}

// Format writes the finite time t as it is in loc.
func (l *Layout) Format(t float64, loc *time.Location) string {
	moment := civil(t).In(loc)
	separator := ", "
	if l.Month == Long {
		separator = " at "
	} else if cmp.Or(l.Year, l.Month, l.Day) == "" {
		separator = " "
	}
	return joinPresent(separator, l.date(moment), joinPresent(" ", l.clock(moment), l.zone(moment)))
}

func (l *Layout) date(moment time.Time) string {
	weekday := l.Weekday.name(moment.Weekday().String())
	year := l.Year.number(max(moment.Year(), 1-moment.Year())) // counted within its era
	day := l.Day.number(moment.Day())
	month := l.Month.name(moment.Month().String())
	switch {
	case month == "":
		return joinPresent(", ", weekday, joinPresent("/", l.Month.number(int(moment.Month())), day, year))
	case day == "":
		return joinPresent(" ", month, year, weekday)
	}
	return joinPresent(", ", weekday, month+" "+day, year)
}

func (l *Layout) clock(moment time.Time) string {
	hour, minute, second := l.Hour, l.Minute, l.Second
	if minute != "" && cmp.Or(hour, second) != "" {
		minute = TwoDigit
	}
	if second != "" && minute != "" {
		second = TwoDigit
	}
	hours, meridiem := moment.Hour(), ""
	if hour != "" && l.Hour24 {
		hour = TwoDigit
	} else if hour != "" {
		hours, meridiem = (hours+11)%12+1, moment.Format("PM")
	}
	clock := joinPresent(":", hour.number(hours), minute.number(moment.Minute()), second.number(moment.Second()))
	fraction := moment.Format(".000")[1 : 1+l.FractionDigits]
	return joinPresent(" ", joinPresent(".", clock, fraction), meridiem)
}

// familiarZones are the abbreviations that American English uses for zones west of Greenwich, and UTC.
var familiarZones = []string{"UTC", "AST", "ADT", "EST", "EDT", "CST", "CDT", "MST", "MDT", "PST", "PDT", "AKST", "AKDT", "HST"}

func (l *Layout) zone(moment time.Time) string {
	abbreviation, seconds := moment.Zone()
	switch {
	case l.Zone == "":
		return ""
	case l.Zone == Long:
		return zoneName(moment)
	case seconds <= 0 && slices.Contains(familiarZones, abbreviation) && !strings.HasPrefix(zoneName(moment), "GMT"): // Cuba has a CST too
		return abbreviation
	case seconds == 0:
		return "GMT"
	}
	offset := strings.TrimSuffix(moment.Format("-07:00"), ":00")
	return "GMT" + offset[:1] + strings.TrimPrefix(offset[1:], "0")
}

func (w Width) number(n int) string {
	switch w {
	case Numeric:
		return strconv.Itoa(n)
	case TwoDigit:
		return fmt.Sprintf("%02d", n%100)
	}
	return ""
}

func (w Width) name(full string) string {
	switch w {
	case Long:
		return full
	case Short:
		return full[:3]
	case Narrow:
		return full[:1]
	}
	return ""
}

func joinPresent(separator string, parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), separator)
}
