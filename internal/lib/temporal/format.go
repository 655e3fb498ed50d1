package temporal

import (
	"bytes"
	"fmt"
	"strconv"
)

// Show says whether to write an annotation.
type Show int

// The values of the options calendarName, timeZoneName and offset.
const (
	ShowAuto Show = iota
	ShowNever
	ShowCritical
	ShowAlways
)

// Precision is how much of a time to write: one of the constants, or what
// FractionDigits returns.
type Precision int

const (
	// AllDigits writes the seconds, and as much of their fraction as is not zero.
	AllDigits Precision = 0
	// WholeMinutes writes no seconds.
	WholeMinutes Precision = -1
)

// FractionDigits writes the seconds with n digits of their fraction, from 0 to 9.
func FractionDigits(n int) Precision { return Precision(n + 1) }

func (p Precision) digits() int { return int(p) - 1 }

// Format is the options of toString. The zero Format has the defaults.
type Format struct {
	Precision              Precision
	Mode                   Mode
	Calendar, Zone, Offset Show
}

// rounding is ToSecondsStringPrecisionRecord.
func (f Format) rounding() Rounding {
	switch f.Precision {
	case AllDigits:
		return Rounding{Nanosecond, 1, f.Mode}
	case WholeMinutes:
		return Rounding{Minute, 1, f.Mode}
	}
	digits := f.Precision.digits()
	return Rounding{Second + Unit((digits+2)/3), [...]int64{1, 100, 10}[digits%3], f.Mode}
}

// textSize holds nearly every string.
const textSize = 96

// appendPadded writes n ≥ 0, which has at most width digits.
func appendPadded(b []byte, n int64, width int) []byte {
	b = append(b, "000000000"[:width]...)
	for i := len(b) - 1; n > 0; i, n = i-1, n/10 {
		b[i] += byte(n % 10)
	}
	return b
}

func appendDate(b []byte, d Date, kind DateKind) []byte {
	year, month, day := d.ISO()
	switch {
	case kind == MonthDay:
	case year < 0:
		b = append(appendPadded(append(b, '-'), -year, 6), '-')
	case year > 9999:
		b = append(appendPadded(append(b, '+'), year, 6), '-')
	default:
		b = append(appendPadded(b, year, 4), '-')
	}
	b = appendPadded(b, month, 2)
	if kind == YearMonth {
		return b
	}
	return appendPadded(append(b, '-'), day, 2)
}

func appendFraction(b []byte, nanoseconds int64, p Precision) []byte {
	if p == FractionDigits(0) || p == AllDigits && nanoseconds == 0 {
		return b
	}
	b = appendPadded(append(b, '.'), nanoseconds, 9)
	if p == AllDigits {
		return bytes.TrimRight(b, "0")
	}
	return b[:len(b)-9+p.digits()]
}

func appendTime(b []byte, t Time, p Precision) []byte {
	b = appendPadded(append(appendPadded(b, t.Field(Hour), 2), ':'), t.Field(Minute), 2)
	if p == WholeMinutes {
		return b
	}
	return appendFraction(appendPadded(append(b, ':'), t.Field(Second), 2), int64(t)%nsPerSecond, p)
}

func appendDateTime(b []byte, dt DateTime, p Precision) []byte {
	return appendTime(append(appendDate(b, dt.Date, FullDate), 'T'), dt.Time, p)
}

func appendOffset(b []byte, offset int64) []byte {
	sign, precision := byte('+'), AllDigits
	if offset < 0 {
		sign, offset = '-', -offset
	}
	if offset%nsPerMinute == 0 {
		precision = WholeMinutes
	}
	return appendTime(append(b, sign), Time(offset), precision)
}

// FormatOffset is FormatUTCOffsetNanoseconds.
func FormatOffset(offset int64) string {
	return string(appendOffset(make([]byte, 0, textSize), offset))
}

func appendAnnotation(b []byte, show Show, key, value string) []byte {
	if show == ShowNever {
		return b
	}
	b = append(b, '[')
	if show == ShowCritical {
		b = append(b, '!')
	}
	return append(append(append(b, key...), value...), ']')
}

func appendCalendar(b []byte, c Calendar, show Show) []byte {
	if show == ShowAuto && c.IsISO() {
		return b
	}
	return appendAnnotation(b, show, "u-ca=", c.ID())
}

// Format writes p as a date of that kind.
func (p PlainDate) Format(kind DateKind, calendar Show) string {
	if calendar == ShowAlways || calendar == ShowCritical || !p.Calendar.IsISO() {
		kind = FullDate
	}
	return string(appendCalendar(appendDate(make([]byte, 0, textSize), p.Date, kind), p.Calendar, calendar))
}

// Format rounds and writes t.
func (t Time) Format(f Format) string {
	return string(appendTime(make([]byte, 0, textSize), DateTime{Time: t}.Round(f.rounding()).Time, f.Precision))
}

// Format rounds and writes p.
func (p PlainDateTime) Format(f Format) (string, error) {
	p.DateTime = p.Round(f.rounding())
	return p.text(f), p.Check()
}

func (p PlainDateTime) text(f Format) string {
	return string(appendCalendar(appendDateTime(make([]byte, 0, textSize), p.DateTime, f.Precision), p.Calendar, f.Calendar))
}

// Format rounds and writes i, at the offset of the zone unless that is nil.
func (i Instant) Format(f Format, zone *Zone) string {
	if zone != nil {
		f.Zone = ShowNever
		return i.In(*zone, Calendar{}).Format(f)
	}
	return string(append(appendDateTime(make([]byte, 0, textSize), dateTimeAt(f.rounding().roundEpoch(i.Epoch)), f.Precision), 'Z'))
}

// Format rounds and writes z.
func (z ZonedDateTime) Format(f Format) string {
	if rounded := f.rounding().roundEpoch(z.Epoch); rounded != z.Epoch {
		z = Instant{rounded}.In(z.Zone, z.Calendar)
	}
	b := appendDateTime(make([]byte, 0, textSize), z.Plain().DateTime, f.Precision)
	if f.Offset != ShowNever {
		b = appendOffset(b, roundOffset(z.Offset))
	}
	return string(appendCalendar(appendAnnotation(b, f.Zone, "", z.Zone.ID()), z.Calendar, f.Calendar))
}

// Format rounds and writes d, whose precision cannot be WholeMinutes.
func (d Duration) Format(f Format) (string, error) {
	var err error
	if r := f.rounding(); !r.keepsAll() {
		s := d.span()
		s.time = r.round(s.time)
		d, err = s.duration(min(d.LargestUnit(), Second))
	}
	return d.text(f.Precision), err
}

// text is TemporalDurationToString.
func (d Duration) text(p Precision) string {
	b := make([]byte, 0, textSize)
	if d.Sign() < 0 {
		b, d = append(b, '-'), d.Negated()
	}
	b = append(b, 'P')
	seconds, fraction := d.nanos(Second).truncDiv(nsPerSecond)
	hasSeconds := seconds != 0 || fraction != 0 || d.Sign() == 0 || p != AllDigits
	for u := Year; u <= Minute; u++ {
		if u == Hour && (d[Hour] != 0 || d[Minute] != 0 || hasSeconds) {
			b = append(b, 'T')
		}
		if d[u] != 0 {
			b = append(strconv.AppendInt(b, int64(d[u]), 10), designators[u])
		}
	}
	if hasSeconds {
		b = append(appendFraction(strconv.AppendInt(b, seconds, 10), fraction, p), 'S')
	}
	return string(b)
}

// String is toString with no options.
func (d Duration) String() string { return d.text(AllDigits) }

// String is toString with no options.
func (i Instant) String() string { return i.Format(Format{}, nil) }

// String is toString with no options.
func (z ZonedDateTime) String() string { return z.Format(Format{}) }

// String is toString with no options.
func (t Time) String() string { return t.Format(Format{}) }

// String is toString with no options.
func (p PlainDateTime) String() string { return p.text(Format{}) }

// String is toString with no options.
func (p PlainDate) String() string { return p.Format(FullDate, ShowAuto) }

// String is toString with no options.
func (p PlainYearMonth) String() string { return PlainDate(p).Format(YearMonth, ShowAuto) }

// String is toString with no options.
func (p PlainMonthDay) String() string { return PlainDate(p).Format(MonthDay, ShowAuto) }

// ClassOf returns the name of the class of one of this package's values, such as
// "Temporal.Instant".
func ClassOf(value fmt.Stringer) string {
	switch value.(type) {
	case Duration:
		return "Temporal.Duration"
	case Instant:
		return "Temporal.Instant"
	case PlainDate:
		return "Temporal.PlainDate"
	case PlainDateTime:
		return "Temporal.PlainDateTime"
	case PlainMonthDay:
		return "Temporal.PlainMonthDay"
	case PlainYearMonth:
		return "Temporal.PlainYearMonth"
	case Time:
		return "Temporal.PlainTime"
	}
	return "Temporal.ZonedDateTime"
}
