package intl

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pith/pith/ext/intl/internal/cldr"
	"github.com/pith/pith/ext/intl/internal/locale"
	"github.com/pith/pith/ext/intl/internal/numbers"
	"github.com/pith/pith/internal/lib/collation"
	"github.com/pith/pith/internal/lib/langtag"
	"github.com/pith/pith/internal/lib/numlocale"
	"github.com/pith/pith/internal/vm"
)

// preferences returns a method that lists a tag's own keyword, or else what is usual.
func preferences(key string, usual func(t *langtag.Tag) []string) func(*call, *langtag.Tag) vm.Value {
	return func(c *call, t *langtag.Tag) vm.Value {
		if value, ok := t.Keyword(key); ok {
			return c.newTextList([]string{value})
		}
		return c.newTextList(usual(t))
	}
}

// regionsOf is RegionPreference: the regions to ask, in order. Some may be empty.
func regionsOf(t *langtag.Tag) []string {
	subdivision := func(key string) string {
		value, _ := t.Keyword(key)
		for _, n := range []int{2, 3} {
			if len(value) > n && langtag.IsRegion(value[:n]) {
				return locale.Parse("und-" + value[:n]).Region
			}
		}
		return ""
	}
	return []string{subdivision("rg"), cmp.Or(t.Region, subdivision("sd"), locale.Maximize(t.ID).Region), "001"}
}

// regional returns the first that t's regions have under any of the prefixes.
func regional(t *langtag.Tag, prefixes ...string) string {
	for _, region := range regionsOf(t) {
		for _, prefix := range prefixes {
			if value := cldr.Regions().Get(prefix + region); value != "" {
				return value
			}
		}
	}
	return ""
}

func calendarsOf(t *langtag.Tag) []string {
	return slices.DeleteFunc(strings.Fields(regional(t, "calendars/")), func(id string) bool { return !slices.Contains(availableCalendars(), id) })
}

func collationsOf(t *langtag.Tag) []string {
	return collation.Kinds(locale.Match(t.ID, locale.IsAvailable))
}

func hourCyclesOf(t *langtag.Tag) []string {
	preferred := regional(t, "hours/"+t.Language+"-", "hours/")[0]
	return []string{[]string{"h11", "h12", "h23", "h24"}[strings.IndexByte("KhHk", preferred)]}
}

func numberingSystemsOf(t *langtag.Tag) []string {
	return []string{numbers.System(cmp.Or(locale.Match(t.ID, locale.IsAvailable), "und"), "")}
}

func timeZonesOf(c *call, t *langtag.Tag) vm.Value {
	if t.Region == "" {
		return vm.Undefined
	}
	return c.newTextList(strings.Fields(cldr.Regions().Get("zones/" + t.Region)))
}

func textInfo(c *call, t *langtag.Tag) vm.Value {
	o := c.newRecord()
	if cldr.RightToLeft().Get(cmp.Or(t.Script, locale.Maximize(t.ID).Script)) != "" {
		o.setText("direction", "rtl")
	} else {
		o.setText("direction", "ltr")
	}
	return o.Value()
}

func weekInfo(c *call, t *langtag.Tag) vm.Value {
	regions := regionsOf(t)
	day := func(name string) int { // a region that is not listed has the defaults
		return int(cmp.Or(cldr.Regions().Get(name+"/"+cmp.Or(regions...)), cldr.Regions().Get(name+"/001"))[0] - '0')
	}
	chosen, _ := t.Keyword("fw")
	o, weekend := c.newRecord(), c.newList()
	o.set("firstDay", vm.Int(cmp.Or(slices.Index(weekdays[1:], chosen)+1, day("firstDay"))))
	for d := day("weekendStart"); d <= day("weekendEnd"); d++ {
		c.push(weekend, vm.Int(d))
	}
	o.set("weekend", weekend.Value())
	return o.Value()
}

func supportedValuesOf(c *call, args vm.Args) vm.Value {
	var values []string
	switch key := c.Text(args.At(0), "a key"); key {
	case "calendar":
		values = availableCalendars()
	case "collation":
		values = collation.AllKinds(locale.IsAvailable)
	case "currency":
		values = slices.DeleteFunc(cldr.Text.Table("currencies/en").Keys(""), func(key string) bool { return !langtag.IsCurrency(key) })
	case "numberingSystem":
		values = cldr.Digits().Keys("")
	case "timeZone":
		values = availableTimeZones()
	case "unit":
		values = numlocale.Units
	default:
		c.RangeErrorf("the key cannot be %q: it takes calendar, collation, currency, numberingSystem, timeZone, unit", key)
	}
	return c.newTextList(values)
}
