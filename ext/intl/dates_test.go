package intl_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/language"

	"github.com/pith/pith"
	"github.com/pith/pith/ext/intl"
)

const datePrelude = `var d = new Date("2024-03-05T14:07:09.045Z"), day = 864e5, n = "numeric", F = (l, o) => new Intl.DateTimeFormat(l, o);`

func evalDate(t *testing.T, src string, options ...pith.Option) string {
	v, err := pith.New(append([]pith.Option{pith.WithLocation(time.UTC)}, options...)...).Eval(datePrelude + `try { ` + src + ` } catch (e) { String(e) }`)
	require.NoError(t, err)
	return v.String()
}

func TestDates(t *testing.T) {
	for src, want := range map[string]string{
		`d.toLocaleDateString("en-GB")`: "05/03/2024",
		`d.toLocaleString("de", {dateStyle: "full", timeStyle: "full", timeZone: "Europe/Berlin"})`:        "Dienstag, 5. März 2024 um 15:07:09 Mitteleuropäische Normalzeit",
		`d.toLocaleTimeString("en", {timeZone: "Europe/Dublin", timeZoneName: "long", hour12: false})`:     "14:07:09 Greenwich Mean Time",
		`F("en", {timeZone: "Asia/Kolkata", timeZoneName: "shortGeneric"}).format(d)`:                      "3/5/2024, India Time",
		`F("en", {timeZone: "America/New_York", timeZoneName: "long"}).format(-3e12)`:                      "12/7/1874, GMT-04:56:02",
		`F("en", {hour: n, dayPeriod: "long"}).format(d)`:                                                  "2 in the afternoon",
		`F("ja", {hour: n, hour12: true}).format(0)`:                                                       "午前0時",
		`F("ar-EG", {minute: n, second: n, fractionalSecondDigits: 2}).format(d)`:                          "٠٧:٠٩٫٠٤",
		`d.toLocaleDateString("th")`:                                                                       "5/3/2567",
		`F("ja-u-ca-japanese", {year: n, month: "long"}).format(Date.UTC(2019, 6))`:                        "令和元年7月",
		`F("he-u-ca-hebrew", {dateStyle: "long"}).format(d)`:                                               "כ״ה באדר א׳ תשפ״ד",
		`F("zh-u-ca-chinese", {dateStyle: "long"}).format(Date.UTC(2023, 2, 25))`:                          "2023癸卯年闰二月初四",
		`F("en-u-ca-iso8601", {dateStyle: "long"}).format(d)`:                                              "2024 March 5",
		`F("en", {era: "short"}).format(-8.64e15)`:                                                         "4/20/271822 BC",
		`F("de", {dateStyle: "long"}).formatRange(d, +d + 3 * day)`:                                        "5.–8. März 2024",
		`F("de", {dateStyle: "long"}).formatRange(d, +d + 1)`:                                              "5. März 2024",
		`F("en", {month: "short", day: n}).formatRangeToParts(d, +d + day).map(p => p.source[1]).join("")`: "hhthn",
		`Temporal.PlainDate.from("2024-03-05").toLocaleString("fr", {dateStyle: "long"})`:                  "5 mars 2024",
		`d.toTemporalInstant().toZonedDateTimeISO("Asia/Tokyo").toLocaleString("ja")`:                      "2024/3/5 23:07:09 JST",
		`Temporal.PlainDate.from("2024-03-05[u-ca=hebrew]").add({years: 1}).monthCode`:                     "M06",
		`Temporal.PlainYearMonth.from("2024-03").toLocaleString("en")`:                                     `RangeError: the value's calendar is iso8601 and the formatter's gregory: give the option calendar: "iso8601"`,
		`F("en", {hour: n}).format(Temporal.PlainDate.from("2024-03-05"))`:                                 "TypeError: a Temporal.PlainDate has none of the parts that the options ask for",
		`F().format(NaN)`: "RangeError: Invalid time value",
	} {
		assert.Equal(t, want, evalDate(t, src, intl.Enable()), src)
	}
}

func TestDatesObeyTheHost(t *testing.T) {
	clock := pith.WithClock(func() time.Time { return time.Date(2024, 3, 5, 23, 30, 0, 0, time.UTC) })
	got := evalDate(t, `const f = F(undefined, {dateStyle: "short", timeStyle: "short"}); f.format() + " " + f.resolvedOptions().timeZone`,
		intl.WithLocale(language.MustParse("en-GB-u-hc-h12")), clock, pith.WithLocation(time.FixedZone("Office", 5400)))
	assert.Equal(t, "06/03/2024, 1:00 am +01:30", got)
}

func TestAmericanDatesAreTheSameWithoutIntl(t *testing.T) {
	const src = `const all = [];
		for (const date of [{}, {dateStyle: "full"}, {dateStyle: "short"}, {month: "long", day: n}, {weekday: "short", era: "long", year: n}, {year: "2-digit", day: n}])
			for (const time of date.dateStyle ? [{}, {timeStyle: "full"}, {timeStyle: "long"}] :
				[{}, {hour: n, dayPeriod: "short"}, {hour: n, second: n}, {minute: n, fractionalSecondDigits: 3}, {timeZoneName: "shortOffset"}])
				for (const rest of [{}, {hour12: false}, {hourCycle: "h11", timeZone: "America/Chicago"}, {timeZone: "Asia/Tokyo"}, {timeZone: "-03:30"}])
					all.push(d.toLocaleString("en-US", {...date, ...time, ...rest}));
		all.join("\n")`
	got := evalDate(t, src)
	assert.Contains(t, got, "Tuesday, March 5, 2024 at 11:07:09 PM Japan Standard Time\n")
	assert.Equal(t, evalDate(t, src, intl.Enable()), got)
}
