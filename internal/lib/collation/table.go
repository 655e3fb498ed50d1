package collation

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"github.com/pith/pith/internal/lib/wtf8"
)

// A strength is the finest difference that counts: letters, accents or case.
type strength int

const (
	primary strength = iota
	secondary
	tertiary
)

// A table is a tailoring of x/text, and the script that goes first.
type table struct {
	tableKey
	workers sync.Pool
	// The primary weights of letters start at letters. first has the lowest and the
	// highest of each script that goes before the others.
	once    sync.Once
	letters int
	first   [][2]int
}

type tableKey struct {
	tailoring                string
	script                   *unicode.RangeTable
	numeric, cyrillicAccents bool
}

// A worker has what x/text does not let goroutines share.
type worker struct {
	collators [tertiary + 1]*collate.Collator
	keys      collate.Buffer
}

// tables has at most a few hundred keys, all made from the lists here and in x/text.
var tables sync.Map

func tableOf(o Options) *table {
	key := tableKey{tailoring: "und", numeric: o.Numeric}
	if o.Kind != "emoji" && o.Kind != "eor" {
		key.tailoring, key.script = tailoringOf(o), firstScript(o.Locale)
	}
	key.cyrillicAccents = key.tailoring != "uk" && key.tailoring != "be" && key.tailoring != "mk"
	t, ok := tables.Load(key)
	if !ok {
		t, _ = tables.LoadOrStore(key, &table{tableKey: key, workers: sync.Pool{New: func() any { return new(worker) }}})
	}
	return t.(*table)
}

var tailorings = sync.OnceValue(func() map[string]string {
	// x/text looks for nb under the name no, and does not find it.
	names := map[string]string{"nb": "nn", "no": "nn", "gl": "es", "yue": "zh-Hant", "yue-Hans": "zh", "yue-CN": "zh", "sr-ME": "sr-Latn"}
	for _, tag := range collate.Supported() {
		names[tag.String()] = cmp.Or(names[tag.String()], tag.String())
	}
	names["zh-TW"], names["zh-HK"], names["zh-MO"], names["fr-CA"] = "zh-Hant", "zh-Hant", "zh-Hant", "fr-CA-u-kb-true"
	return names
})

func tailoringOf(o Options) string {
	switch {
	case o.Kind == "phonebk" || o.Usage == "search" && languageOf(o.Locale) == "de":
		return "de-u-co-phonebk"
	case o.Kind == "pinyin":
		return "zh"
	case o.Kind == "stroke":
		return "zh-Hant"
	}
	for name := o.Locale; name != ""; name = name[:max(strings.LastIndexByte(name, '-'), 0)] {
		if tailoring := tailorings()[name]; tailoring != "" {
			return tailoring
		}
	}
	return "und"
}

// scriptLanguages has the languages that put their own script before Latin.
var scriptLanguages = sync.OnceValue(func() map[string]*unicode.RangeTable {
	scripts := map[string]*unicode.RangeTable{}
	for script, languages := range map[*unicode.RangeTable]string{
		unicode.Arabic: "ar fa ps ur", unicode.Armenian: "hy", unicode.Bengali: "as bn", unicode.Cherokee: "chr",
		unicode.Cyrillic: "be bg kk ky mk mn ru sr uk", unicode.Devanagari: "hi kok mr ne", unicode.Ethiopic: "am",
		unicode.Georgian: "ka", unicode.Greek: "el", unicode.Gujarati: "gu", unicode.Gurmukhi: "pa", unicode.Han: "yue zh",
		unicode.Hangul: "ko", unicode.Hebrew: "he", unicode.Kannada: "kn", unicode.Khmer: "km", unicode.Lao: "lo",
		unicode.Malayalam: "ml", unicode.Myanmar: "my", unicode.Oriya: "or", unicode.Sinhala: "si", unicode.Tamil: "ta",
		unicode.Telugu: "te", unicode.Thai: "th",
	} {
		for language := range strings.FieldsSeq(languages) {
			scripts[language] = script
		}
	}
	return scripts
})

func firstScript(locale string) *unicode.RangeTable {
	if strings.HasPrefix(locale, "sr-Latn") || locale == "sr-ME" {
		return nil
	}
	return scriptLanguages()[languageOf(locale)]
}

func (t *table) collator(w *worker, level strength) *collate.Collator {
	if w.collators[level] == nil {
		var options []collate.Option
		if t.numeric {
			options = append(options, collate.Numeric)
		}
		switch level {
		case primary:
			options = append(options, collate.Loose)
		case secondary:
			options = append(options, collate.IgnoreCase, collate.IgnoreWidth)
		}
		w.collators[level] = collate.New(language.Make(t.tailoring), options...)
	}
	return w.collators[level]
}

// compareScripts compares the primary weights with t's script first. It returns 0 if
// they are equal, or if the order of scripts cannot matter.
func (t *table) compareScripts(w *worker, a, b string) int {
	if t.script == nil || wtf8.IsASCII(a) && wtf8.IsASCII(b) {
		return 0
	}
	t.once.Do(func() { t.findScripts(w) })
	c := t.collator(w, primary)
	w.keys.Reset()
	for x, y := c.KeyFromString(&w.keys, a), c.KeyFromString(&w.keys, b); ; {
		p, q := nextWeight(&x), nextWeight(&y)
		if p != q || p == 0 {
			return cmp.Compare(t.rank(p), t.rank(q))
		}
	}
}

func (t *table) rank(weight int) int {
	if weight < t.letters {
		return weight
	}
	place := 0
	for place < len(t.first) && (weight < t.first[place][0] || weight > t.first[place][1]) {
		place++
	}
	return place<<24 + weight
}

// nextWeight takes a primary weight of two or three bytes off a key. It returns 0 at the end.
func nextWeight(key *[]byte) (weight int) {
	k := *key
	switch {
	case len(k) < 2:
		return 0
	case k[0] < 0x80:
		*key = k[2:]
		return int(k[0])<<8 | int(k[1])
	}
	*key = k[3:]
	return int(k[0]&0x7f)<<16 | int(k[1])<<8 | int(k[2])
}

// followers returns the scripts that come next when script goes first.
func followers(script *unicode.RangeTable) []*unicode.RangeTable {
	indic := []*unicode.RangeTable{
		unicode.Devanagari, unicode.Bengali, unicode.Gurmukhi, unicode.Gujarati, unicode.Oriya,
		unicode.Tamil, unicode.Telugu, unicode.Kannada, unicode.Malayalam, unicode.Sinhala,
	}
	if slices.Contains(indic, script) {
		return indic
	}
	return nil
}

func (t *table) findScripts(w *worker) {
	weightOf := func(c rune) int {
		w.keys.Reset()
		key := t.collator(w, primary).KeyFromString(&w.keys, string(c))
		return nextWeight(&key)
	}
	t.letters = weightOf('a')
	// Letters that are newer than the tables get weights above those of all scripts.
	unknown := weightOf('\u0378')
	for _, script := range append([]*unicode.RangeTable{t.script}, followers(t.script)...) {
		low, high := math.MaxInt32, 0
		for _, r := range script.R16 {
			for c := rune(r.Lo); c <= rune(r.Hi); c += rune(r.Stride) {
				weight := weightOf(c)
				if weight > t.letters && (script == unicode.Han || weight < unknown) && unicode.In(c, unicode.Ll, unicode.Lo, unicode.Mc) {
					low, high = min(low, weight), max(high, weight)
				}
			}
		}
		t.first = append(t.first, [2]int{low, high})
	}
}
