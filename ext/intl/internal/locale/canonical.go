// Package locale does what UTS 35 and ECMA-402 say of language tags, where that
// needs CLDR's data: aliases, likely subtags and matching.
package locale

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pith/pith/ext/intl/internal/cache"
	"github.com/pith/pith/ext/intl/internal/cldr"
	"github.com/pith/pith/internal/lib/langtag"
)

var parsed cache.Cache[string, *langtag.Tag]

// Parse returns the canonical form of a language tag, or nil if text is not one.
// The result is shared, and must not be changed.
func Parse(text string) *langtag.Tag {
	if tag, ok := parsed.Find(text); ok {
		return tag
	}
	text = strings.Clone(text)
	tag, ok := langtag.Parse(text)
	if !ok {
		return nil
	}
	canonical := Canonical(tag)
	parsed.Put(text, canonical)
	return canonical
}

// Canonical replaces the aliases in a tag.
func Canonical(t langtag.Tag) *langtag.Tag {
	t.ID = canonicalID(t.ID)
	if t.From.Language != "" {
		t.From = canonicalID(t.From)
	}
	t.Keywords, t.Fields = slices.Clone(t.Keywords), slices.Clone(t.Fields)
	for i, k := range t.Keywords {
		if t.Keywords[i].Value = CanonicalType(k.Key, k.Value); t.Keywords[i].Value == "true" {
			t.Keywords[i].Value = ""
		}
	}
	for i, k := range t.Fields {
		t.Fields[i].Value = CanonicalType(k.Key, k.Value)
	}
	return &t
}

// CanonicalType replaces a keyword's value, in lower case, if it is an alias.
func CanonicalType(key, value string) string {
	if key != "rg" && key != "sd" {
		return cmp.Or(alias(key, value), value)
	}
	first, _, _ := strings.Cut(alias("sd", value), " ")
	if langtag.IsRegion(first) {
		return strings.ToLower(first) + "zzzz"
	}
	return cmp.Or(first, value)
}

func alias(kind, name string) string { return cldr.Aliases().Get(kind + "/" + name) }

func canonicalID(id langtag.ID) langtag.ID {
	id.Variants = slices.Clone(id.Variants)
	for changed := true; changed; {
		changed = replaceLanguage(&id)
	}
	id.Script = cmp.Or(alias("script", id.Script), id.Script)
	if successors := strings.Fields(alias("region", id.Region)); len(successors) > 0 {
		id.Region = Maximize(langtag.ID{Language: id.Language, Script: id.Script}).Region
		if !slices.Contains(successors, id.Region) {
			id.Region = successors[0]
		}
	}
	for i, variant := range id.Variants {
		id.Variants[i] = cmp.Or(alias("variant", variant), variant)
	}
	slices.Sort(id.Variants)
	id.Variants = slices.Compact(id.Variants)
	return id
}

// replaceLanguage applies the most specific language alias that matches id, if any does.
func replaceLanguage(id *langtag.ID) bool {
	for _, language := range []string{id.Language, "und"} {
		for i, variant := range id.Variants {
			// Only aliases for any language name two variants.
			for _, other := range id.Variants[i+1:] {
				if variant == "hepburn" && replace(id, langtag.ID{Language: language, Variants: []string{variant, other}}) {
					return true
				}
			}
			if replace(id, langtag.ID{Language: language, Variants: []string{variant}}) {
				return true
			}
		}
		if replace(id, langtag.ID{Language: language, Region: id.Region}) || replace(id, langtag.ID{Language: language}) {
			return true
		}
	}
	return false
}

// replace puts the replacement of match, if it has one, in its place in id.
func replace(id *langtag.ID, match langtag.ID) bool {
	to, ok := langtag.Parse(alias("language", match.String()))
	if !ok {
		return false
	}
	if to.Language != "und" {
		id.Language = to.Language
	}
	if match.Region != "" {
		id.Region = ""
	}
	id.Script, id.Region = cmp.Or(id.Script, to.Script), cmp.Or(id.Region, to.Region)
	id.Variants = append(slices.DeleteFunc(id.Variants, func(v string) bool { return slices.Contains(match.Variants, v) }), to.Variants...)
	return true
}
