package builtins_test

import (
	"fmt"
	"testing"
	"time"
	_ "time/tzdata"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/nodetest"
)

// agreeWithNode evaluates each expression in both engines, in the named time zone.
func agreeWithNode(t *testing.T, zone string, expressions []string) {
	t.Helper()
	const show = `src => { try { return String((0, eval)(src)) } catch (e) { return e.name } }`
	want := nodetest.Map[string](t, zone, show, expressions)
	loc, err := time.LoadLocation(zone)
	require.NoError(t, err)
	evaluate, err := pith.New(pith.WithLocation(loc)).Eval(show)
	require.NoError(t, err)
	for i, src := range expressions {
		got, err := evaluate.Call(t.Context(), src)
		require.NoError(t, err)
		if got.String() != want[i] {
			assert.Failf(t, "node differs", "%s\ngot  %q\nwant %q", src, got, want[i])
		}
	}
}

func TestNumberLocalesAgreeWithNode(t *testing.T) {
	const numbers = "[0, -0, 0.5, 2.5, 1.005, -0.0001, 0.000123456, 999.9995, 1234.5, -1234567.891, 1e21, -Infinity, 12345678901234567890n]"
	var expressions []string
	add := func(locale, options string) {
		expressions = append(expressions, fmt.Sprintf("%s.map(n => n.toLocaleString(%s, {%s})).join('|')", numbers, locale, options))
	}
	for _, locale := range []string{
		"undefined", "'en-GB'", "'en-IN'", "'de-DE'", "['fr', 'en']", "'es'", "'es-MX'", "'pt-BR'", "'nl'", "'pl'", "'ru'", "'sv'",
		"'tr'", "'ja'", "'hi-u-nu-deva'", "[]", "'xx'", "'default'", "'english-US'", "'default-'", "'languages'", "'en_US'", "''", "null",
	} {
		add(locale, "")
	}
	for _, options := range []string{
		"maximumFractionDigits: 0", "minimumFractionDigits: 2", "minimumFractionDigits: 5", "maximumFractionDigits: 2",
		"minimumFractionDigits: 3, maximumFractionDigits: 1", "maximumFractionDigits: -1", "minimumIntegerDigits: 5",
		"maximumSignificantDigits: 2", "minimumSignificantDigits: 4", "useGrouping: false", "style: 'percent'", "style: 'odd'",
		"style: 'percent', minimumFractionDigits: 1", "signDisplay: 'always'", "signDisplay: 'exceptZero'", "signDisplay: 'never'",
		"style: 'currency'", "style: 'currency', currency: 'dollar'", "style: 'currency', currency: 'EUR'",
		"style: 'currency', currency: 'usd', maximumFractionDigits: 0", "style: 'currency', currency: 'JPY'",
	} {
		add("'en-US'", options)
		add("'de-DE'", options)
	}
	for locale, code := range map[string]string{"en-GB": "GBP", "fr-FR": "EUR", "pt-BR": "BRL", "en-IN": "INR", "sv-SE": "SEK"} {
		add("'"+locale+"'", "style: 'currency', currency: '"+code+"'")
	}
	agreeWithNode(t, "UTC", expressions)
}

func TestDateLocalesAgreeWithNode(t *testing.T) {
	var expressions []string
	for _, options := range []string{
		"", "timeZone: 'UTC'", "timeZone: 'Nowhere'", "month: 'wide'", "weekday: 'long'", "month: 'long'", "year: 'numeric'",
		"year: 'numeric', month: 'long'", "month: 'short', day: 'numeric'", "year: 'numeric', month: 'long', day: 'numeric'",
		"year: '2-digit', month: '2-digit', day: '2-digit'", "weekday: 'short', year: 'numeric', month: 'short', day: 'numeric'",
		"hour: 'numeric'", "hour: '2-digit', minute: '2-digit'", "hourCycle: 'h23'", "timeZoneName: 'short'",
		"dateStyle: 'short'", "dateStyle: 'full'", "timeStyle: 'short'", "dateStyle: 'medium', timeStyle: 'long'",
		"dateStyle: 'long', timeStyle: 'full'", "dateStyle: 'long', hour: 'numeric'",
	} {
		for _, method := range []string{"toLocaleString", "toLocaleDateString", "toLocaleTimeString"} {
			// Some versions of node put a narrow space before AM and PM.
			expressions = append(expressions, fmt.Sprintf(`["2024-03-05T15:04:09", "1999-07-31T00:00:00", "2010-12-01T12:30:00", ""]
				.map(s => new Date(s).%s("en-US", {%s})).join("|").replaceAll("\u202f", " ")`, method, options))
		}
	}
	for _, zone := range []string{"America/New_York", "Asia/Kolkata"} {
		agreeWithNode(t, zone, expressions)
	}
}

func TestDateTakesAnyTimeZone(t *testing.T) {
	expressions := []string{`new Date(2024, 0, 5).toLocaleString("default", {month: "long"})`}
	for _, zone := range []string{
		"Asia/Tokyo", "asia/TOKYO", "America/Los_Angeles", "US/Eastern", "Europe/London", "Asia/Calcutta", "Australia/Lord_Howe",
		"America/St_Johns", "America/Havana", "America/Sao_Paulo", "Etc/GMT+5", "Etc/UTC", "utc", "Local", "../../etc/passwd", "Asia",
	} {
		expressions = append(expressions, fmt.Sprintf(`[1704456000000, 1720108800000]
			.map(t => new Date(t).toLocaleString("en-US", {timeZone: %q, timeZoneName: "short"})).join("|").replaceAll("\u202f", " ")`, zone))
	}
	agreeWithNode(t, "Europe/Oslo", expressions)
}

func TestDateFollowsDaylightSaving(t *testing.T) {
	loc, err := time.LoadLocation("America/New_York")
	require.NoError(t, err)
	rt := pith.New(pith.WithLocation(loc), pith.WithClock(func() time.Time { return time.UnixMilli(1720108800123) }))
	for src, want := range map[string]string{
		`Date()`:                      "Thu Jul 04 2024 12:00:00 GMT-0400 (Eastern Daylight Time)",
		`Date.now()`:                  "1720108800123",
		`new Date().toLocaleString()`: "7/4/2024, 12:00:00 PM",
		`[0, 6].map(m => new Date(2024, m).getTimezoneOffset()).join()`:  "300,240",
		`new Date(2024, 2, 10, 2, 30).toTimeString()`:                    "03:30:00 GMT-0400 (Eastern Daylight Time)",
		`new Date(2024, 10, 3, 1, 30).toISOString()`:                     "2024-11-03T05:30:00.000Z",
		`(new Date(2024, 2, 11) - new Date(2024, 2, 10)) / 3600000`:      "23",
		`var d = new Date(2024, 10, 2, 12); d.setDate(3); d.getHours()`:  "12",
		`var d = new Date(2024, 2, 10, 1); d.setHours(2); d.getHours()`:  "3",
		`new Date("2024-07-04").getDate()`:                               "3",
		`new Date("7/4/2024").toISOString()`:                             "2024-07-04T04:00:00.000Z",
		`var d = new Date(NaN); d.setFullYear(2024, 6); d.toISOString()`: "2024-07-01T04:00:00.000Z",
	} {
		v, err := rt.Eval(src)
		require.NoError(t, err, src)
		assert.Equal(t, want, v.String(), src)
	}
}
