package ecma402

import (
	"strings"

	"golang.org/x/text/language"

	"github.com/pith/pith/internal/lib/langtag"
	"github.com/pith/pith/internal/vm"
)

// ParseTag is the TagParser that knows no aliases.
func ParseTag(text string) *langtag.Tag {
	if tag, ok := langtag.Parse(strings.Clone(text)); ok {
		return &tag
	}
	return nil
}

// AmericanEnglish is the default locale unless the host sets another.
var AmericanEnglish = &langtag.Tag{ID: langtag.ID{Language: "en", Region: "US"}}

// FirstLocale reads a list of locales, and returns the first or else the default.
func (c *Call) FirstLocale(v vm.Value) *langtag.Tag {
	if tags := c.Locales(v, ParseTag); len(tags) > 0 {
		return tags[0]
	}
	if name := c.R.Locale; name != nil {
		if tag := ParseTag(*name); tag != nil {
			return tag
		}
	}
	return AmericanEnglish
}

// TextTag returns t for x/text, which is en-US if that does not know the language.
func TextTag(t *langtag.Tag) language.Tag {
	if t != AmericanEnglish {
		if tag, err := language.Parse(langtag.ID{Language: t.Language, Script: t.Script, Region: t.Region}.String()); err == nil {
			return tag
		}
	}
	return language.AmericanEnglish
}
