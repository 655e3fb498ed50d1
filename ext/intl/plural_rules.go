package intl

import (
	"github.com/pith/pith/ext/intl/internal/locale"
	"github.com/pith/pith/ext/intl/internal/numbers"
	"github.com/pith/pith/ext/intl/internal/plural"
	"github.com/pith/pith/internal/lib/numlocale"
	"github.com/pith/pith/internal/vm"
)

type pluralRules struct {
	locale, kind string
	rules        *plural.Rules
	format       *numlocale.Format
}

func (p *pluralRules) extraSize() int { return len(p.format.Abbreviations) * formsSize }

var pluralRuleSets class[pluralRules]

func definePluralRules(lib *vm.Library) {
	k := &pluralRuleSets
	k.define(lib, classSpec[pluralRules]{
		name: "PluralRules", size: numberFormatSize, available: plural.IsAvailable, construct: newPluralRules,
		resolvedOptions: (*pluralRules).resolvedOptions,
	},
		k.method("select", 1, func(c *call, p *pluralRules, args vm.Args) vm.Value {
			return c.NewString(numlocale.CategoryNames[p.rules.Select(p.format.Prepare(c.Decimal(args.At(0))))])
		}),
		k.method("selectRange", 2, func(c *call, p *pluralRules, args vm.Args) vm.Value {
			start, end := c.numberRange(p.format, args)
			category := p.rules.Select(start)
			if start != end {
				category = p.rules.SelectRange(category, p.rules.Select(end))
			}
			return c.NewString(numlocale.CategoryNames[category])
		}),
	)
}

func newPluralRules(c *call, locales, options vm.Value) *pluralRules {
	requested, o := c.locales(locales), c.CoerceOptions(options)
	c.LocaleMatcher(o)
	resolved := c.resolveAmong(plural.IsAvailable, requested)
	kind := c.Choice(o, "type", "cardinal", "cardinal", "ordinal")
	key := numbers.Key{Locale: resolved.Data, Options: numbers.Defaults()}
	key.Notation = c.Notation(o)
	key.CompactDisplay = c.CompactDisplay(o, key.Notation)
	if key.Rounding = c.Rounding(o, 0, 3, key.Notation); c.Err != nil {
		return nil
	}
	if !locale.IsAvailable(key.Locale) {
		key.Locale = "und"
	}
	return &pluralRules{resolved.Name, kind, plural.For(resolved.Data, kind), numbers.Format(key)}
}

func (p *pluralRules) resolvedOptions(o record) {
	o.setText("locale", p.locale)
	o.setText("type", p.kind)
	o.setText("notation", p.format.Notation)
	o.setText("compactDisplay", p.format.CompactDisplay)
	o.setDigits(&p.format.Rounding)
	var categories []vm.Value
	for _, name := range p.rules.Categories() {
		categories = append(categories, o.r.NewString(name).Value())
	}
	o.set("pluralCategories", o.r.NewArray(categories...).Value())
	o.setRounding(&p.format.Rounding)
}
