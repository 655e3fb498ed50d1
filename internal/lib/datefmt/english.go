package datefmt

import (
	_ "embed" // for englishData
	"iter"
	"strings"
	"time"

	"github.com/pith/pith/internal/lib/date"
	"github.com/pith/pith/internal/lib/temporal"
)

// englishData is lines of a key, a tab and a value, from CLDR. The generator of
// ext/intl/internal/dates writes it.
//
//go:embed english.txt
var englishData string

// English is American English in the Gregorian calendar, with names for a few zones.
var English Locale = english{}

type english struct{}

func (e english) Open() Data { return e }

func (english) Get(key string) string {
	_, rest, _ := strings.Cut(englishData, "\n"+key+"\t")
	value, _, _ := strings.Cut(rest, "\n")
	return value
}

func (english) All(prefix string) iter.Seq2[string, string] {
	return func(yield func(string, string) bool) {
		for line := range strings.SplitSeq(englishData, "\n") {
			if rest, ok := strings.CutPrefix(line, prefix); ok {
				if key, value, _ := strings.Cut(rest, "\t"); !yield(key, value) {
					return
				}
			}
		}
	}
}

func (english) Calendar() temporal.CalendarRules { return Gregorian }

func (english) ZoneName(_ string, t time.Time, symbol Symbol) string {
	if symbol.Letter != 'z' {
		return ""
	}
	abbreviation, name := date.EnglishZone(t)
	if symbol.Width == 4 {
		return name
	}
	if _, offset := t.Zone(); abbreviation == "" && offset == 0 {
		return "GMT"
	}
	return abbreviation
}

// Gregorian is ISO 8601 with eras. It only describes dates.
var Gregorian temporal.CalendarRules = gregorian{temporal.Calendar{}.Rules()}

type gregorian struct{ temporal.CalendarRules }

func (g gregorian) Describe(d temporal.Date) temporal.CalendarDate {
	day := g.CalendarRules.Describe(d)
	if day.Era, day.EraYear = "ce", day.Year; day.Year < 1 {
		day.Era, day.EraYear = "bce", 1-day.Year
	}
	return day
}
