package dates

import (
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/pith/pith/ext/intl/internal/calendar"
	"github.com/pith/pith/ext/intl/internal/cldr"
	"github.com/pith/pith/internal/lib/datefmt"
	"github.com/pith/pith/internal/lib/temporal"
)

var (
	quoted = regexp.MustCompile(`'[^']*'`)
	// unknown matches what package datefmt cannot write, which includes a weekday's number.
	unknown = regexp.MustCompile(`[ACDFIJNPQRTVWXZfgijlnopqtwx]|(^|[^c])c{1,2}($|[^c])`)
)

func localesWithData(t *testing.T) (names []string) {
	for i, name := range cldr.Locales().Keys("") {
		if store.Table("gregory/"+name)+store.Table("calendars/"+name) != "" && (!testing.Short() || i%8 == 0) {
			names = append(names, name)
		}
	}
	assert.NotEmpty(t, names)
	return names
}

func TestEveryPatternHasKnownLetters(t *testing.T) {
	isPattern := regexp.MustCompile(`(^|/)(date|time|at|join|skeleton|interval|append)/`)
	for _, name := range localesWithData(t) {
		for _, section := range []string{"gregory/", "calendars/"} {
			for key, text := range store.Table(section + name).All("") {
				if isPattern.MatchString(key) && unknown.MatchString(quoted.ReplaceAllString(text, "")) {
					t.Errorf("%s %s: %s", name, key, text)
				}
			}
		}
	}
}

func TestEveryLocaleHasEveryName(t *testing.T) {
	for _, name := range localesWithData(t) {
		for _, id := range append(calendar.IDs(), "iso8601") {
			data := Locale{name, id, "latn"}.Open()
			counts := map[string]int{"M": 12, "L": 12, "E": 7, "c": 7, "a": 2, "B": 25}
			switch id {
			case "hebrew":
				counts["M"], counts["L"] = 14, 14
			case "coptic", "ethiopic", "ethioaa":
				counts["M"], counts["L"] = 13, 13
			case "chinese", "dangi":
				assert.Equal(t, 59, strings.Count(data.Get("U3"), "|"), name)
			}
			for letter, count := range counts {
				for _, width := range []string{"3", "4", "5"} {
					if list := data.Get(letter + width); strings.Count(list, "|") != count-1 {
						t.Errorf("%s %s %s%s: %s", name, id, letter, width, list)
					}
				}
			}
			for _, day := range []temporal.Date{-1e6, -1e5, -3e4, -2e4, 0, 1e4, 2e4} {
				era := data.Calendar().Describe(day).Era
				if list := data.Get("G4") + "|"; era != "" && (!strings.Contains(list, era+"|") || strings.Contains(list, "||")) {
					t.Errorf("%s %s lacks the era %s", name, id, era)
				}
			}
			assert.Contains(t, data.Get("gmtHours"), ";", name)
		}
	}
}

func TestEveryLocaleWritesEveryPart(t *testing.T) {
	start := datefmt.Moment{Time: time.Date(2023, 3, 25, 9, 7, 0, 0, time.UTC), Zone: "UTC"}
	ids := calendar.IDs()
	for i, name := range localesWithData(t) {
		for _, id := range []string{"gregory", ids[i%len(ids)]} {
			f := datefmt.For(datefmt.Spec{Locale: Locale{name, id, "latn"}, DateStyle: "full", TimeStyle: "full", Hour: "hH"[i%2]})
			for _, length := range []time.Duration{0, time.Hour, 1000 * time.Hour} {
				var parts []datefmt.Part
				text, at := f.AppendRange(nil, start, datefmt.Moment{Time: start.Time.Add(length), Zone: "UTC"}, &parts), 0
				assert.NotContains(t, string(text), "{", name)
				for _, p := range parts {
					assert.Greater(t, p.End, at, "%s %s: no %s in %s", name, id, p.Type, text)
					at = p.End
				}
			}
		}
	}
}
