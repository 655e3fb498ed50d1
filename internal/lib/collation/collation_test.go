package collation

import (
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func collator(locale, kind string) *Collator {
	o := Options{Locale: locale, Kind: kind, Usage: "sort", Sensitivity: "variant"}
	o.SetDefaults()
	return New(o)
}

// The orders are those of ICU 78.
func TestOrders(t *testing.T) {
	for _, c := range []struct{ locale, kind, sorted string }{
		{"en", "", "_ - 🥲 $ ₿ 1 a A á z α я 一 丁 㐀"},
		{"lv", "", "i y ī j z"},
		{"es", "trad", "cz ch d lz ll m"},
		{"de", "phonebk", "ad ae ä af"},
		{"da", "", "A a z æ å aa"},
		{"vi", "", "ạ az ặ ậ b"},
		{"fr-CA", "", "cote côte coté côté"},
		{"ru", "", "1 и й я a"},
		{"ja", "", "z カー かあ かい 亜 愛"},
		{"zh", "", "阿 北 中 a"},
		{"zh-TW", "", "中 北 阿 a"},
		{"ko", "", "가 家 나 a"},
		{"th", "", "กา เก ขา a"},
	} {
		want := strings.Fields(c.sorted)
		got := slices.Clone(want)
		slices.Reverse(got)
		slices.SortStableFunc(got, collator(c.locale, c.kind).Compare)
		assert.Equal(t, want, got, c.locale)
	}
}

func TestEveryTailoringKeepsEquivalentTextEqual(t *testing.T) {
	assert.Less(t, firstUnassigned+1<<22, 1<<28, "the place of a script needs four bits")
	for i := range tailorings {
		locale, kind, _ := strings.Cut(tailorings[i].name, "/")
		c := collator(locale, kind)
		require.Equal(t, tailorings[i].name, c.table.name)
		assert.Zero(t, c.Compare("ậÅй각が", "a\u0302\u0323A\u030aи\u0306\u1100\u1161\u11a8か\u3099"), c.table.name)
		assert.Equal(t, -1, c.Compare("1b", "2\xed\xa0\x80"), c.table.name)
	}
}

// The short cuts must give what the general algorithm does.
func TestPlainCharactersChangeNoOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	alphabet := []rune("aAáåäcČhdzžslL·ny 0019-_²٣\x00\u00ad\u0301\u0306\u030c\u0654ийИеёгѓαάΣاآאָ中")
	word := func(start []rune) []rune {
		text := slices.Clone(start[:random.IntN(len(start)+1)])
		for range random.IntN(5) {
			c := alphabet[random.IntN(len(alphabet))]
			if random.IntN(8) == 0 {
				c = random.Int32N(plainEnd)
			}
			text = append(text, c)
		}
		return text
	}
	decided := 0
	for i := range tailorings {
		locale, kind, _ := strings.Cut(tailorings[i].name, "/")
		c := collator(locale, kind)
		general := &Collator{table: &table{tailoring: c.table.tailoring}}
		for i := range general.table.pages {
			general.table.pages[i].Store(new(page)) // in which nothing is plain
		}
		for range 600 {
			c.Numeric, c.IgnorePunctuation = random.IntN(2) == 0, random.IntN(3) == 0
			general.Options = c.Options
			a := word(word(nil))
			b := word(a)
			want := general.Compare(string(a), string(b))
			require.Equal(t, want, c.Compare(string(a), string(b)), "%+q %+q %v", a, b, c.Options)
			if order := CompareLetters(c, utf16.Encode(a), utf16.Encode(b)); order != 0 {
				require.Equal(t, want, order, "%+q %+q %v", a, b, c.Options)
				decided++
			}
		}
	}
	assert.Greater(t, decided, 200*len(tailorings))
}

// TestConformance needs PITH_UCA, the path of CLDR's CollationTest_CLDR_NON_IGNORABLE_SHORT.txt.
func TestConformance(t *testing.T) {
	path := os.Getenv("PITH_UCA")
	if path == "" {
		t.Skip("set PITH_UCA")
	}
	file, err := os.ReadFile(path)
	require.NoError(t, err)
	previous, count := "", 0
	var wrong []string
	for line := range strings.Lines(string(file)) {
		line, _, _ = strings.Cut(line, "#")
		var text []rune
		for _, field := range strings.Fields(line) {
			c, err := strconv.ParseInt(field, 16, 32)
			require.NoError(t, err)
			text = append(text, rune(c))
		}
		if len(text) > 0 && !slices.ContainsFunc(text, utf16.IsSurrogate) {
			if English().Compare(previous, string(text)) > 0 {
				wrong = append(wrong, line)
			}
			previous, count = string(text), count+1
		}
	}
	assert.Empty(t, wrong)
	assert.Greater(t, count, 100_000)
}
