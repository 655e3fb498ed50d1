package intl

import (
	"slices"
	"strings"

	"github.com/pith/pith/ext/intl/internal/locale"
	"github.com/pith/pith/internal/ecma402"
	"github.com/pith/pith/internal/lib/langtag"
	"github.com/pith/pith/internal/vm"
)

var localeConstructor, localePrototype vm.Intrinsic

// weekdays are the values of the keyword fw, from day 0 to day 7.
var weekdays = [...]string{"sun", "mon", "tue", "wed", "thu", "fri", "sat", "sun"}

func defineLocale(lib *vm.Library) {
	subtag := func(name string, read func(t *langtag.Tag) string) vm.Member {
		return vm.Getter(name, localeFunc(name, func(c *call, t *langtag.Tag) vm.Value {
			if text := read(t); text != "" {
				return c.NewString(text)
			}
			return vm.Undefined
		}))
	}
	keyword := func(name, key string) vm.Member {
		return vm.Getter(name, localeFunc(name, func(c *call, t *langtag.Tag) vm.Value {
			if value, ok := t.Keyword(key); ok {
				return c.NewString(value)
			}
			return vm.Undefined
		}))
	}
	method := func(name string, body func(c *call, t *langtag.Tag) vm.Value) vm.Member {
		return vm.Method(name, 0, localeFunc(name, body))
	}
	likely := func(name string, change func(langtag.ID) langtag.ID) vm.Member {
		return method(name, func(c *call, t *langtag.Tag) vm.Value {
			changed := *t
			changed.ID = change(t.ID)
			return newLocale(c.R, c.R.Intrinsic(&localePrototype), &changed).Value()
		})
	}
	lib.DefineClass(&localeConstructor, &localePrototype, vm.Class{
		Function: vm.Function{Name: "Locale", Length: 1, Construct: constructLocale}, Hidden: true,
		Members: []vm.Member{
			subtag("baseName", func(t *langtag.Tag) string { return t.ID.String() }),
			subtag("language", func(t *langtag.Tag) string { return t.Language }),
			subtag("script", func(t *langtag.Tag) string { return t.Script }),
			subtag("region", func(t *langtag.Tag) string { return t.Region }),
			subtag("variants", func(t *langtag.Tag) string { return strings.Join(t.Variants, "-") }),
			keyword("calendar", "ca"), keyword("caseFirst", "kf"), keyword("collation", "co"),
			keyword("firstDayOfWeek", "fw"), keyword("hourCycle", "hc"), keyword("numberingSystem", "nu"),
			vm.Getter("numeric", localeFunc("numeric", func(_ *call, t *langtag.Tag) vm.Value {
				value, ok := t.Keyword("kn")
				return vm.Bool(ok && value == "")
			})),
			likely("maximize", locale.Maximize), likely("minimize", locale.Minimize),
			method("toString", func(c *call, t *langtag.Tag) vm.Value { return c.NewString(t.String()) }),
			method("getCalendars", preferences("ca", calendarsOf)),
			method("getCollations", preferences("co", collationsOf)),
			method("getHourCycles", preferences("hc", hourCyclesOf)),
			method("getNumberingSystems", preferences("nu", numberingSystemsOf)),
			method("getTextInfo", textInfo), method("getTimeZones", timeZonesOf), method("getWeekInfo", weekInfo),
			tag(lib, "Intl.Locale"),
		},
	})
	lib.Add(&namespace, vm.Link("Locale", &localeConstructor))
}

func localeFunc(name string, body func(c *call, t *langtag.Tag) vm.Value) vm.NativeFunc {
	return nativeFunc(func(c *call, this vm.Value, _ vm.Args) vm.Value {
		l := vm.PayloadOf[ecma402.Locale](this)
		if l == nil {
			c.TypeErrorf("Intl.Locale.prototype.%s cannot be called on %s", name, vm.Describe(this))
			return vm.Undefined
		}
		c.Step(ecma402.TagSize(l.Tag) / 16)
		return body(c, l.Tag)
	})
}

func newLocale(r *vm.Realm, proto *vm.Object, t *langtag.Tag) *vm.Object {
	o, data := vm.NewWith[ecma402.Locale](r, proto)
	data.Tag = t
	r.RecordAlloc(ecma402.TagSize(t))
	return o
}

func constructLocale(r *vm.Realm, args vm.Args, newTarget *vm.Object) (*vm.Object, error) {
	proto, err := r.PrototypeFor(newTarget, &localePrototype)
	c := newCall(r)
	c.Check(err)
	given, o := c.Tag(args.At(0), locale.Parse), c.CoerceOptions(args.At(1))
	if o != nil && c.Err == nil {
		changed := *given
		c.subtagOptions(o, &changed.ID)
		c.keywordOptions(o, &changed)
		if c.Step(constructSteps + ecma402.TagSize(&changed)/4) {
			given = locale.Canonical(changed)
		}
	}
	if c.Err != nil {
		return nil, c.Err
	}
	return newLocale(r, proto, given), nil
}

// subtagOptions is UpdateLanguageId.
func (c *call) subtagOptions(o *vm.Object, id *langtag.ID) {
	read := func(name string, subtag *string, valid func(string) bool, recase func(string) string) {
		if text, given := c.TextOption(o, name); given && valid(text) {
			*subtag = recase(text)
		} else if given {
			c.RangeErrorf("option %s cannot be %q", name, text)
		}
	}
	read("language", &id.Language, langtag.IsLanguage, strings.ToLower)
	read("script", &id.Script, langtag.IsScript, langtag.TitleCase)
	read("region", &id.Region, langtag.IsRegion, strings.ToUpper)
	if text, given := c.TextOption(o, "variants"); given {
		t, ok := langtag.Parse("und-" + text)
		if id.Variants = t.Variants; !ok || len(strings.Join(t.Variants, "-")) != len(text) {
			c.RangeErrorf("option variants cannot be %q", text)
		}
	}
}

func (c *call) keywordOptions(o *vm.Object, t *langtag.Tag) {
	set := func(key, value string) {
		if value != "" {
			t.SetKeyword(key, value)
		}
	}
	set("ca", c.TypeOption(o, "calendar"))
	set("co", c.TypeOption(o, "collation"))
	if day, given := c.TextOption(o, "firstDayOfWeek"); given {
		if i := slices.Index(strings.Split("01234567", ""), day); i >= 0 {
			day = weekdays[i]
		}
		if set("fw", strings.ToLower(day)); !langtag.IsType(day) {
			c.RangeErrorf("option firstDayOfWeek cannot be %q", day)
		}
	}
	set("hc", c.Choice(o, "hourCycle", "", "h11", "h12", "h23", "h24"))
	set("kf", c.Choice(o, "caseFirst", "", "upper", "lower", "false"))
	if numeric, given := c.Flag(o, "numeric"); numeric {
		set("kn", "true")
	} else if given {
		set("kn", "false")
	}
	set("nu", c.TypeOption(o, "numberingSystem"))
}
