package intl_test

import (
	"os"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/language"

	"github.com/pith/pith"
	"github.com/pith/pith/ext/intl"
	"github.com/pith/pith/ext/intl/internal/cldr"
	"github.com/pith/pith/internal/suite/pithtest"
)

// TestServices uses two runtimes at once, which share formatters.
func TestServices(t *testing.T) {
	text, err := os.ReadFile("testdata/services.txt")
	require.NoError(t, err)
	var runtimes sync.WaitGroup
	for range 2 {
		runtimes.Go(func() {
			rt := pith.New(intl.Enable())
			for line := range strings.Lines(string(text)) {
				src, want, ok := strings.Cut(strings.TrimSpace(line), " → ")
				if !ok || src[0] == '#' {
					continue
				}
				v, err := rt.Eval("String(" + src + ")")
				if strings.Contains(want, "Error: ") {
					assert.ErrorContains(t, err, want)
				} else if assert.NoError(t, err, src) {
					assert.Equal(t, want, strings.ReplaceAll(v.String(), "\u00a0", "_"), src)
				}
			}
		})
	}
	runtimes.Wait()
}

func TestWithLocale(t *testing.T) {
	const src = `[new Intl.NumberFormat().resolvedOptions().locale, (1234.5).toLocaleString(), (5).toLocaleString("tlh"),
		"i".toLocaleUpperCase(), "ä".localeCompare("z")].join(" ")`
	for tag, want := range map[string]string{
		"de-US":        "de 1.234,5 5 I -1",
		"tr":           "tr 1.234,5 5 İ -1",
		"sv":           "sv 1\u00a0234,5 5 I 1",
		"en-u-nu-deva": "en-u-nu-deva १,२३४.५ ५ I -1",
		"und":          "en-US 1,234.5 5 I -1",
		"tlh":          "en-US 1,234.5 5 I -1",
		"x-private":    "en-US 1,234.5 5 I -1",
	} {
		options := []pith.Option{intl.WithLocale(language.Japanese), intl.WithLocale(language.MustParse(tag)), intl.Enable()}
		assert.Equal(t, want, pithtest.EvalOK(t, pith.New(options...), src).String(), tag)
		// Rules take turns with the same pooled realms.
		rule, err := pith.CompileExpr[struct{}, string](src, options...)
		require.NoError(t, err)
		assert.Equal(t, want, pithtest.Must(rule.Eval(t.Context(), struct{}{})), tag)
	}
}

func TestOnlyWhereEnabled(t *testing.T) {
	assert.Equal(t, "undefined", pithtest.EvalOK(t, pith.New(), "typeof Intl").String())
	_, err := pith.CompileExpr[struct{}, string](`new Intl.NumberFormat().format(1)`)
	assert.ErrorContains(t, err, "Intl")
}

func TestAnUntouchedRuntimePaysNothing(t *testing.T) {
	if pithtest.RaceDetector() {
		t.Skip("sync.Pool drops items at random")
	}
	allocations := func(option pith.Option) float64 {
		return testing.AllocsPerRun(200, func() { pithtest.Must(pith.New(option).Eval("1")) })
	}
	assert.LessOrEqual(t, allocations(intl.Enable()), allocations(pith.WithStepLimit(1000)))
}

func TestFormattersCountAsMemory(t *testing.T) {
	_, err := pith.New(intl.Enable(), pith.WithMemoryLimit(1<<20)).Eval(`
		const kept = [];
		for (let i = 0; i < 2000; i++) kept.push(new Intl.NumberFormat("en", {minimumFractionDigits: i % 100}).format)`)
	assert.ErrorIs(t, err, pith.ErrMemoryLimit)
}

func TestStepsDoNotDependOnTheCache(t *testing.T) {
	steps := func() int64 {
		rt := pith.New(intl.Enable())
		pithtest.EvalOK(t, rt, `new Intl.NumberFormat("ta-SG", {notation: "compact"}).format(1e9)`)
		return rt.Usage().Steps
	}
	assert.Equal(t, steps(), steps())
}

// TestEveryLocaleHasItsData looks for patterns that are missing or not filled in.
func TestEveryLocaleHasItsData(t *testing.T) {
	show := pithtest.EvalOK(t, pith.New(intl.Enable()), `locale => [
		...[
			{notation: "compact", compactDisplay: "long"}, {style: "currency", currency: "USD", notation: "compact"},
			{style: "currency", currency: "USD", currencyDisplay: "name"}, {style: "unit", unit: "gram-per-acre"},
		].flatMap(options => [-3, 1234, 5e7, 1e19].map(new Intl.NumberFormat(locale, options).format)),
		new Intl.NumberFormat(locale).formatRange(3, 4),
		new Intl.ListFormat(locale).format("abcd"),
		new Intl.RelativeTimeFormat(locale).format(-7, "quarter"),
		new Intl.DisplayNames(locale, {type: "language"}).of("fr-Cyrl-JP"),
		new Intl.Collator(locale).compare("a", "b"),
	]`)
	locales := cldr.Locales().Keys("")
	require.Greater(t, len(locales), 500)
	for i, name := range locales {
		if strings.Contains(name, "-") && i%8 != 0 || testing.Short() && i%8 != 0 {
			continue
		}
		v, err := show.Call(t.Context(), name)
		require.NoError(t, err, name)
		for _, text := range pithtest.Must(pith.As[[]any](v)) {
			assert.Regexp(t, `^[^{}#¤]+$`, text, name)
		}
	}
}

func TestTheCheckerKnowsIntl(t *testing.T) {
	type order struct {
		Total float64
		Tags  []string
	}
	for src, want := range map[string]string{
		`new Intl.NumberFormat("de").format(Total)`:                                    "1.234,5",
		`Intl.NumberFormat("de").format(Total)`:                                        "1.234,5",
		`[Total].map(new Intl.NumberFormat("de").format)[0]`:                           "1.234,5",
		`new Intl.ListFormat("en").format(Tags.toSorted(new Intl.Collator().compare))`: "a and B",
		`new Intl.Locale("ja").maximize().region`:                                      "JP",
		`new Intl.DisplayNames("en", {type: "region"}).of("JP")`:                       "Japan",
		`[...new Intl.Segmenter().segment(Tags[0])][0].segment`:                        "B",
	} {
		rule, err := pith.CompileExpr[order, string](src, intl.Enable())
		require.NoError(t, err, src)
		for range 2 {
			assert.Equal(t, want, pithtest.Must(rule.Eval(t.Context(), order{1234.5, []string{"B", "a"}})), src)
		}
	}
	for src, want := range map[string]string{
		`new Intl.NumberFormatt().format(Total) === ""`:          "NumberFormat",
		`new Intl.NumberFormat().fromat(Total) === ""`:           `"format"`,
		`new Intl.NumberFormat().format(Total).toFixed() === ""`: "string",
	} {
		_, err := pith.CompileExpr[order, bool](src, intl.Enable())
		assert.ErrorContains(t, err, want, src)
	}
}
