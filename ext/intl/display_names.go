package intl

import (
	"cmp"
	"strings"

	"github.com/pith/pith/ext/intl/internal/cldr"
	"github.com/pith/pith/ext/intl/internal/locale"
	"github.com/pith/pith/internal/lib/langtag"
	"github.com/pith/pith/internal/vm"
)

type displayNames struct {
	locale, style, kind, fallback, languageDisplay string
	names                                          cldr.Bundle
}

var displayNameSets class[displayNames]

func defineDisplayNames(lib *vm.Library) {
	k := &displayNameSets
	k.define(lib, classSpec[displayNames]{
		name: "DisplayNames", length: 2, size: 192, construct: newDisplayNames,
		resolvedOptions: func(d *displayNames, o record) {
			o.setText("locale", d.locale)
			o.setText("style", d.style)
			o.setText("type", d.kind)
			o.setText("fallback", d.fallback)
			o.setText("languageDisplay", d.languageDisplay)
		},
	},
		k.method("of", 1, func(c *call, d *displayNames, args vm.Args) vm.Value {
			text := c.Text(args.At(0), "a code")
			c.Step(2 * len(text))
			code, name := d.lookUp(strings.Clone(text))
			switch {
			case code == "":
				c.RangeErrorf("%q is not a code of the type %s", text, d.kind)
			case name != "":
				return c.NewString(name)
			case d.fallback == "code":
				return c.NewString(code)
			}
			return vm.Undefined
		}),
	)
}

func newDisplayNames(c *call, locales, options vm.Value) *displayNames {
	resolved, o := c.resolvePlain(locales, options)
	d := &displayNames{locale: resolved.Data, style: c.width(o)}
	if d.kind = c.Choice(o, "type", "", "language", "region", "script", "currency", "calendar", "dateTimeField"); d.kind == "" {
		c.TypeErrorf(`Intl.DisplayNames needs the option type, such as {type: "region"}`)
	}
	d.fallback = c.Choice(o, "fallback", "code", "code", "none")
	display, section := c.Choice(o, "languageDisplay", "dialect", "dialect", "standard"), "names"
	switch d.kind {
	case "language":
		d.languageDisplay = display
	case "currency":
		section = "currencies"
	case "dateTimeField":
		section = "fields"
	}
	d.names = cldr.Text.Bundle(section, d.locale)
	return d
}

// dateTimeFields has CLDR's name for each of ECMA-402's.
const dateTimeFields cldr.Table = "day\tday\ndayPeriod\tdayperiod\nera\tera\nhour\thour\nminute\tminute\nmonth\tmonth\n" +
	"quarter\tquarter\nsecond\tsecond\ntimeZoneName\tzone\nweekOfYear\tweek\nweekday\tweekday\nyear\tyear\n"

// lookUp returns the canonical code, or "" if text is not one, and its name, if it has one.
func (d *displayNames) lookUp(text string) (code, name string) {
	switch {
	case d.kind == "language":
		if tag, ok := langtag.Parse(text); ok && len(tag.ID.String()) == len(text) {
			id := locale.Canonical(tag).ID
			return id.String(), d.languageName(id)
		}
	case d.kind == "region" && langtag.IsRegion(text):
		code = strings.ToUpper(text)
		return code, d.name("region", locale.Parse("und-"+code).Region)
	case d.kind == "script" && langtag.IsScript(text):
		code = langtag.TitleCase(text)
		return code, d.name("script", code)
	case d.kind == "calendar" && langtag.IsType(text):
		code = strings.ToLower(text)
		return code, d.name("calendar", locale.CanonicalType("ca", code))
	case d.kind == "currency" && langtag.IsCurrency(text):
		code = strings.ToUpper(text)
		return code, d.names.Get(code)
	case d.kind == "dateTimeField" && dateTimeFields.Get(text) != "":
		return text, d.names.Get(d.style + "/" + dateTimeFields.Get(text))
	}
	return "", ""
}

func (d *displayNames) name(kind, code string) string {
	if d.style != "long" {
		if short := d.names.Get(kind + "/" + code + "/short"); short != "" {
			return short
		}
	}
	return d.names.Get(kind + "/" + code)
}

var toBrackets = strings.NewReplacer("(", "[", ")", "]", "（", "［", "）", "］")

// languageName is the Locale Display Name Algorithm of UTS 35.
func (d *displayNames) languageName(id langtag.ID) (name string) {
	known := true
	nameOrCode := func(kind, code string) string {
		name := d.name(kind, code)
		known = known && name != ""
		return cmp.Or(name, code)
	}
	if d.languageDisplay == "dialect" { // such as "British English"
		name = d.name("language", langtag.ID{Language: id.Language, Script: id.Script, Region: id.Region}.String())
	}
	if name != "" {
		id.Script, id.Region = "", ""
	} else {
		name = nameOrCode("language", id.Language)
	}
	details := ""
	add := func(kind, code string) {
		switch {
		case code == "":
		case details == "":
			details = nameOrCode(kind, code)
		default:
			details = fill(d.names.Get("separator"), details, nameOrCode(kind, code))
		}
	}
	add("script", id.Script)
	add("region", id.Region)
	for _, variant := range id.Variants {
		add("variant", variant)
	}
	switch {
	case !known && d.fallback == "none":
		return ""
	case details == "":
		return name
	}
	return fill(d.names.Get("pattern"), name, toBrackets.Replace(details))
}

func fill(pattern, first, second string) string {
	return strings.Replace(strings.Replace(pattern, "{1}", second, 1), "{0}", first, 1)
}
