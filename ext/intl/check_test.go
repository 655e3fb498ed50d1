package intl_test

import (
	"testing"
	"time"

	"github.com/shopspring/decimal"
	"github.com/stretchr/testify/assert"
	"golang.org/x/text/language"

	"github.com/pith/pith"
	"github.com/pith/pith/ext/intl"
	"github.com/pith/pith/ext/rules"
	"github.com/pith/pith/internal/suite/pithtest"
)

type invoice struct {
	Price decimal.Decimal
	Paid  *time.Time
	Fee   *float64
	Wait  time.Duration
	Lines []int
}

func TestADecimalKeepsItsDigits(t *testing.T) {
	env := &invoice{Price: decimal.RequireFromString("12345678901234567890.125")}
	for _, price := range []string{"price", "decimal(price)"} {
		pithtest.RuleGives(t, `new Intl.NumberFormat("de").format(`+price+`)`, env, "12.345.678.901.234.567.890,125", intl.Enable(), rules.Enable())
	}
}

func TestGoValuesNameLocalesAndZones(t *testing.T) {
	type reader struct {
		Lang   language.Tag
		Accept []language.Tag
		Zone   *time.Location
	}
	env := &reader{language.German, []language.Tag{language.Make("tlh"), language.German}, time.FixedZone("+09:00", 9*60*60)}
	pithtest.RuleGives(t, `(1234.5).toLocaleString(lang)`, env, "1.234,5")
	pithtest.RuleGives(t, `[lang, accept].map(l => new Intl.NumberFormat(l).format(1234.5)).join(" ")`, env, "1.234,5 1.234,5", intl.Enable())
	pithtest.RuleGives(t, `new Date(0).toLocaleTimeString(lang, {timeZone: zone})`, env, "09:00:00", intl.Enable())
	pithtest.RuleGives(t, `new Date(0).toTemporalInstant().toZonedDateTimeISO(zone).hour`, env, 9)
}

func TestWhatAFormatterWouldIgnoreIsRefused(t *testing.T) {
	for src, want := range map[string]string{
		`new Intl.NumberFormat("de", {styl: "percent"}).format(1)`: "NumberFormat ignores the key styl; write style",
		`Intl.DateTimeFormat({timeZone: "UTC"}).format(0)`:         `write undefined, {timeZone: "UTC"}`,
		`new Intl.DurationFormat("de").format(wait)`:               "write {milliseconds: wait}",
		`new Intl.DurationFormat("de").format({hours: 1, min: 2})`: "format ignores the key min",
		`new Intl.DateTimeFormat("de").format(paid)`:               "paid may be null",
		`new Intl.NumberFormat("de").format(fee)`:                  "fee may be null",
		`new Intl.NumberFormat("de").format(lines)`:                "lines is an array",
		`price.toLocaleString("de")`:                               `write new Intl.NumberFormat("de").format(price)`,
		`decimal(price).toLocaleString("de")`:                      `write new Intl.NumberFormat("de").format(decimal(price))`,
	} {
		_, err := pith.CompileExpr[*invoice, string](src, intl.Enable(), rules.Enable(), pith.WithStrictTypes())
		assert.ErrorContains(t, err, want, src)
		assert.NoError(t, pithtest.ErrorOf(pith.CompileExpr[*invoice, string](src, intl.Enable(), rules.Enable(), pith.WithLooseChecks())), src)
	}
}

// TestEveryResolvedOptionMayBeGiven holds the checker's lists to the services.
func TestEveryResolvedOptionMayBeGiven(t *testing.T) {
	rt := pith.New(intl.Enable())
	for service, options := range map[string]string{
		"Collator": "{}", "DisplayNames": `{type: "language"}`, "DurationFormat": "{fractionalDigits: 1}", "ListFormat": "{}",
		"RelativeTimeFormat": "{}", "Segmenter": "{}", "PluralRules": `{notation: "compact"}`,
		"NumberFormat":   `{style: "currency", currency: "EUR", notation: "compact"}`,
		"DateTimeFormat": `{era: "long", weekday: "long", day: "numeric", hour: "numeric", second: "numeric", fractionalSecondDigits: 1, timeZoneName: "long"}`,
	} {
		resolved := pithtest.EvalOK(t, rt, `JSON.stringify({...new Intl.`+service+`("en", `+options+`).resolvedOptions(), locale: undefined, pluralCategories: undefined})`)
		assert.Empty(t, pith.Diagnose[struct{}, any](`new Intl.`+service+`("en", `+resolved.String()+`).resolvedOptions()`, intl.Enable()), service)
	}
}
