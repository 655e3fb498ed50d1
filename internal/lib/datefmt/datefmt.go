// Package datefmt writes dates, times and ranges of them by the patterns of UTS 35. It
// has the data of American English; a [Locale] brings any other.
package datefmt

import (
	"hash/maphash"
	"iter"
	"sync/atomic"
	"time"

	"github.com/pith/pith/internal/lib/temporal"
)

// A Locale is a locale with a calendar and digits. It is comparable.
type Locale interface{ Open() Data }

// Data is what a Locale knows. Its keys are these, where lists are separated by |:
//
//	date/long, time/long    the pattern of a style
//	at/long, join/medium    what joins a date, {1}, to a time, {0}, or to two
//	numerals/long           how a style's date departs from the digits, as "d=hanidays"
//	skeleton/yMd            a skeleton's pattern
//	append/era, field/era   how a field is added to a pattern, and its name
//	interval/yMd/d          the pattern of a range whose ends first differ in that field
//	range                   what joins two whole dates
//	M3, L3, E3, c3, a3, U3  the list of names of a letter and a width from 3 to 5
//	G3                      a list of eras, each a code and then a name
//	B3                      the periods of the 24 hours, and then noon
//	leap/M3, leap/M1        what marks a leap month
//	digits, decimal         the ten digits, and what comes before a fraction
//	gmt, gmtHours           an offset from UTC, as "GMT{0}" and "+HH:mm;-HH:mm"
type Data interface {
	// Get returns "" if there is no such key.
	Get(key string) string
	// All gives the keys that start with prefix, less that, and their values. If it
	// gives a key again, the first holds.
	All(prefix string) iter.Seq2[string, string]
	Calendar() temporal.CalendarRules
	// ZoneName returns the name for z, zzzz, v or vvvv, or "" if there is none.
	ZoneName(zone string, t time.Time, symbol Symbol) string
}

// Spec describes a Format.
type Spec struct {
	Locale Locale
	// Fields is heeded if there is no style.
	Fields               Skeleton
	DateStyle, TimeStyle string
	// Hour is the letter of the hour cycle: K, h, H or k.
	Hour byte
	// HourIsLocal is set unless an option chose Hour. A style that has the other
	// clock then pads its hour only if the locale does so on this one.
	HourIsLocal bool
	// Omit is left out of the styles.
	Omit FieldSet
}

// A Format writes dates. It is safe for concurrent use.
type Format struct {
	spec     Spec
	data     Data
	calendar temporal.CalendarRules
	// digits is nil for ASCII's.
	digits   []string
	layout   layout
	skeleton Skeleton
	// ranges are made when first needed, by the largest field that differs.
	ranges [ZoneName]atomic.Pointer[layout]
}

// FormatSize is about the most memory that a Format keeps.
const FormatSize = 6 << 10

// recent has a Format in one of the two places that its Spec hashes to.
var (
	recent [256][2]atomic.Pointer[Format]
	seed   = maphash.MakeSeed()
)

// For returns the Format of a Spec.
func For(spec Spec) *Format {
	places := &recent[maphash.Comparable(seed, spec)%uint64(len(recent))]
	for i := range places {
		if f := places[i].Load(); f != nil && f.spec == spec {
			return f
		}
	}
	f := &Format{spec: spec, data: spec.Locale.Open()}
	f.calendar = f.data.Calendar()
	f.digits = splitDigits(f.data.Get("digits"))
	p, numerals := f.choosePattern()
	f.skeleton, f.layout = p.skeleton(), f.compile(p, numerals)
	places[1].Store(places[0].Swap(f))
	return f
}

// Skeleton returns the fields that f writes, which may differ from those asked for.
func (f *Format) Skeleton() Skeleton { return f.skeleton }

func (f *Format) choosePattern() (p pattern, numerals string) {
	want := f.spec.Fields
	if f.spec.DateStyle != "" || f.spec.TimeStyle != "" {
		p = f.stylePattern()
		want = p.skeleton()
		otherClock := want[Hour].Letter != 0 && isTwelveHour(want[Hour].Letter) != isTwelveHour(f.spec.Hour)
		if !otherClock && want.Fields()&f.spec.Omit == 0 {
			p.setHourLetter(f.spec.Hour)
			return p, f.data.Get("numerals/" + f.spec.DateStyle)
		}
		if want = want.Only(^f.spec.Omit); otherClock {
			want[DayPeriod] = Symbol{}
		}
		if otherClock && f.spec.HourIsLocal {
			want[Hour].Width = 1
		}
	}
	if want[Hour].Letter != 0 {
		want[Hour].Letter = f.spec.Hour
	}
	if f.data.Get("G3") == "" {
		want[Era] = Symbol{}
	}
	return newMatcher(f.data).best(want, true), ""
}

func (f *Format) stylePattern() pattern {
	date, clock := parsePattern(f.data.Get("date/"+f.spec.DateStyle)), parsePattern(f.data.Get("time/"+f.spec.TimeStyle))
	if date == nil || clock == nil {
		return append(date, clock...)
	}
	return parsePattern(f.data.Get("at/"+f.spec.DateStyle), clock, date)
}
