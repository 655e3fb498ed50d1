package intl_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/language"

	"github.com/pith/pith"
	"github.com/pith/pith/ext/intl"
	"github.com/pith/pith/internal/suite/pithtest"
)

func TestEveryServiceSurvivesASnapshot(t *testing.T) {
	rt := pith.New(intl.Enable())
	pithtest.EvalOK(t, rt, `
		const number = new Intl.NumberFormat("de"), bound = number.format, compare = new Intl.Collator("sv").compare;
		const legacy = Intl.NumberFormat.call(Object.create(Intl.NumberFormat.prototype), "de");
		const date = new Intl.DateTimeFormat("ja-u-ca-japanese", {timeZone: "Asia/Tokyo"});
		const locale = new Intl.Locale("zh-TW"), plurals = new Intl.PluralRules("pl"), list = new Intl.ListFormat("fr");
		const relative = new Intl.RelativeTimeFormat("it"), names = new Intl.DisplayNames("es", {type: "region"});
		const duration = new Intl.DurationFormat("en"), words = new Intl.Segmenter("en", {granularity: "word"}).segment("a,b")[Symbol.iterator]();
		words.next()`)
	snapshot, err := rt.Snapshot()
	require.NoError(t, err)
	for range 2 {
		got := pithtest.EvalOK(t, snapshot.New(intl.WithLocale(language.Hindi)), `[
			bound(1.5), bound === number.format, legacy.format(2.5), compare("ä", "z"), date.format(0), locale.maximize(), plurals.select(2),
			list.format("ab"), relative.format(2, "day"), names.of("DE"), duration.format({hours: 1}), words.next().value.segment,
			1e6.toLocaleString()].join("|")`)
		assert.Equal(t, "1,5|true|2,5|1|S45/1/1|zh-Hant-TW|few|a et b|tra 2 giorni|Alemania|1 hr|,|10,00,000", got.String())
	}
}
