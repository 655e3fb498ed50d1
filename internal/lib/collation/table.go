package collation

import (
	"cmp"
	_ "embed" // for data
	"slices"
	"sort"
	"strings"
	"sync"
	"sync/atomic"
)

// data is searched where it lies. An index has six bytes for each character, in their
// order: its code point, and the offset of its entry. An entry has pairs of pieces, each
// after a byte for its length: the rest of a contraction, from the longest to the empty
// one, and its elements. A list of ideographs has signed differences of code points.
//
//go:embed tables.bin
var data string

type span struct{ start, end uint32 }

// A tailoring is how a collation differs from the root's.
type tailoring struct {
	// name is such as "de/phonebk".
	name string
	// index and han are places in data, and scripts are the primary weights that go first.
	index, han                     span
	scripts                        []span
	upperFirst, backwards, shifted bool
}

// A table is a tailoring that is in use.
type table struct {
	*tailoring
	once  sync.Once
	pages [plainEnd / pageSize]atomic.Pointer[page]

	hanOnce sync.Once
	// hanRanks counts from 1, by the code point less hanBlock's.
	hanRanks []uint32
}

var (
	tables [len(tailorings)]table
	root   = table{tailoring: &rootData}
)

var hanBlock = span{0x3400, 0x34000}

// parentOf returns the locale whose rules a locale inherits, or "" after the root.
func parentOf(locale string) string {
	switch locale {
	case "und":
		return ""
	case "nb", "nn":
		return "no"
	case "sr-ME":
		return "sr-Latn"
	case "yue", "zh-TW", "zh-HK", "zh-MO":
		return "zh-Hant"
	case "yue-Hans", "yue-CN":
		return "zh"
	}
	if i := strings.LastIndexByte(locale, '-'); i >= 0 {
		return locale[:i]
	}
	return "und"
}

// ownTailorings returns the range of those that a locale does not inherit.
func ownTailorings(locale string) (start, end int) {
	prefix := locale + "/"
	start = sort.Search(len(tailorings), func(i int) bool { return tailorings[i].name >= prefix })
	for end = start; end < len(tailorings) && strings.HasPrefix(tailorings[end].name, prefix); {
		end++
	}
	return start, end
}

func (t *tailoring) kind() string { return t.name[strings.IndexByte(t.name, '/')+1:] }

// Kinds returns a locale's other collations, in order.
func Kinds(locale string) (kinds []string) {
	for locale = cmp.Or(locale, "und"); locale != ""; locale = parentOf(locale) {
		start, end := ownTailorings(locale)
		kinds = append(kinds, kindsOf(tailorings[start:end])...)
	}
	return slices.Compact(slices.Sorted(slices.Values(kinds)))
}

// AllKinds returns, in order, the Kinds of all the locales that are wanted.
func AllKinds(wanted func(locale string) bool) (kinds []string) {
	for i := range tailorings {
		if locale, _, _ := strings.Cut(tailorings[i].name, "/"); wanted(locale) {
			kinds = append(kinds, Kinds(locale)...)
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(kinds)))
}

func kindsOf(list []tailoring) (kinds []string) {
	for i := range list {
		if kind := list[i].kind(); kind != "standard" && kind != "search" {
			kinds = append(kinds, kind)
		}
	}
	return kinds
}

// tableOf ends at the latest with the root's "standard", which is the last of its kinds.
func tableOf(o *Options) *table {
	kind := o.Kind
	if o.Usage == "search" {
		kind = "search"
	}
	for locale := o.Locale; ; locale = parentOf(locale) {
		switch {
		case kind == "default" && locale == "zh-Hant":
			kind = "stroke"
		case kind == "default" && locale == "zh":
			kind = "pinyin"
		}
		for i, end := ownTailorings(locale); i < end; i++ {
			if own := tailorings[i].kind(); own == kind || own == "standard" && (kind == "default" || locale == "und") {
				t := &tables[i]
				t.once.Do(func() { t.tailoring = &tailorings[i] })
				return t
			}
		}
	}
}

// find returns a character's entry and what follows that in data, or else its primary weight.
func (t *table) find(c rune) (entry string, primary uint32) {
	index := data[t.index.start:t.index.end]
	for low, high := 0, len(index)/6; low < high; {
		middle := (low + high) / 2
		switch found := rune(threeBytes(index[6*middle:])); {
		case found == c:
			return data[threeBytes(index[6*middle+3:]):], 0
		case found < c:
			low = middle + 1
		default:
			high = middle
		}
	}
	rank := t.hanRank(c)
	switch {
	case t != &root && rank == 0:
		return root.find(c)
	case t != &root:
		return "", firstTailoredHan + rank - 1
	case rank != 0:
		return "", firstHan + rank - 1
	}
	return "", firstUnassigned + uint32(c)
}

func threeBytes(s string) int { return int(s[0])<<16 | int(s[1])<<8 | int(s[2]) }

func (t *table) hanRank(c rune) uint32 {
	if t.han.end == 0 || uint32(c) < hanBlock.start || uint32(c) >= hanBlock.end {
		return 0
	}
	t.hanOnce.Do(func() {
		t.hanRanks = make([]uint32, hanBlock.end-hanBlock.start)
		var c, zigzag uint32
		for list, rank := data[t.han.start:t.han.end], uint32(1); list != ""; rank++ {
			zigzag, list = cutVarint(list)
			if c += zigzag>>1 ^ -(zigzag & 1); c != 0 {
				t.hanRanks[c-hanBlock.start] = rank
			}
		}
	})
	return t.hanRanks[uint32(c)-hanBlock.start]
}

func cutVarint(s string) (n uint32, rest string) {
	for i := 0; ; i++ {
		if n |= uint32(s[i]&0x7f) << (7 * i); s[i] < 0x80 {
			return n, s[i+1:]
		}
	}
}

func cutPair(entry string) (suffix, elements, rest string) {
	suffix, entry = entry[1:][:entry[0]], entry[1:][entry[0]:]
	return suffix, entry[1:][:entry[0]], entry[1:][entry[0]:]
}

// appendNext appends the elements of the character or contraction that text starts with, and returns the rest.
func (t *table) appendNext(list []element, text []rune) ([]element, []rune) {
	entry, primary := t.find(text[0])
	if entry == "" {
		return append(list, letter(t.reordered(primary))), text[1:]
	}
	for {
		var suffix, elements string
		suffix, elements, entry = cutPair(entry)
		rest, ok := cutSuffix(text[1:], suffix)
		if !ok {
			continue
		}
		for elements != "" {
			var n [3]uint32
			for i := range n {
				n[i], elements = cutVarint(elements)
			}
			list = append(list, element{t.reordered(n[0]), n[1] ^ commonSecondary, n[2]>>2 ^ commonTertiary, uint8(n[2] & 3)})
		}
		return list, rest
	}
}

// reordered puts the place of a letter's script in the bits that no weight uses.
func (t *table) reordered(primary uint32) uint32 {
	if primary < firstLetter {
		return primary
	}
	place := 0
	for place < len(t.scripts) && (primary < t.scripts[place].start || primary >= t.scripts[place].end) {
		place++
	}
	return uint32(place)<<28 | primary
}
