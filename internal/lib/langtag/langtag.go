// Package langtag reads and writes the locale identifiers of UTS 35, in the form
// that ECMA-402 allows. It knows their grammar, and no locale.
package langtag

import (
	"slices"
	"strings"
)

// MaxLength is that of the longest tag that Parse reads.
const MaxLength = 1024

// ID is a language identifier: a tag without its extensions.
type ID struct {
	Language, Script, Region string
	Variants                 []string // sorted
}

// Keyword is a setting in the u or t extension. A Value has any number of subtags.
type Keyword struct{ Key, Value string }

// Tag is a locale identifier in canonical case and order. Copies share their
// slices, so nothing may change one in place.
type Tag struct {
	ID
	// Attributes and Keywords are the u extension.
	Attributes []string
	Keywords   []Keyword
	// From and Fields are the t extension. From may be zero.
	From   ID
	Fields []Keyword
	// Others are the remaining extensions, and Private what follows them, each
	// with its singleton.
	Others  []string
	Private string
}

func (id ID) String() string {
	if id.Script == "" && id.Region == "" && len(id.Variants) == 0 {
		return id.Language
	}
	return string(id.appendTo(make([]byte, 0, 32)))
}

func (id ID) appendTo(b []byte) []byte {
	return appendSubtags(appendSubtags(append(b, id.Language...), id.Script, id.Region), id.Variants...)
}

func appendSubtags(b []byte, subtags ...string) []byte {
	for _, s := range subtags {
		if s != "" {
			b = append(append(b, '-'), s...)
		}
	}
	return b
}

func (t *Tag) String() string {
	if len(t.Attributes)+len(t.Keywords)+len(t.Fields)+len(t.Others)+len(t.From.Language)+len(t.Private) == 0 {
		return t.ID.String()
	}
	extensions := slices.Clone(t.Others)
	add := func(head []byte, keywords []Keyword) {
		for _, k := range keywords {
			head = appendSubtags(head, k.Key, k.Value)
		}
		if len(head) > 1 {
			extensions = append(extensions, string(head))
		}
	}
	add(appendSubtags([]byte("t"), strings.ToLower(t.From.String())), t.Fields)
	add(appendSubtags([]byte("u"), t.Attributes...), t.Keywords)
	slices.Sort(extensions)
	return string(appendSubtags(appendSubtags(t.appendTo(nil), extensions...), t.Private))
}

// Keyword returns a setting of the u extension. That of "-u-kn" is "".
func (t *Tag) Keyword(key string) (value string, ok bool) {
	for _, k := range t.Keywords {
		if k.Key == key {
			return k.Value, true
		}
	}
	return "", false
}

// SetKeyword adds or replaces a setting of the u extension.
func (t *Tag) SetKeyword(key, value string) {
	if value == "true" {
		value = ""
	}
	t.Keywords = sortKeywords(append([]Keyword{{key, value}}, t.Keywords...))
}

// sortKeywords keeps the first of each key.
func sortKeywords(list []Keyword) []Keyword {
	slices.SortStableFunc(list, func(a, b Keyword) int { return strings.Compare(a.Key, b.Key) })
	return slices.CompactFunc(list, func(a, b Keyword) bool { return a.Key == b.Key })
}
