package intl

import (
	"slices"

	"github.com/pith/pith/ext/intl/internal/cache"
	"github.com/pith/pith/ext/intl/internal/locale"
	"github.com/pith/pith/internal/lib/collation"
	"github.com/pith/pith/internal/vm"
)

type collator struct {
	locale string
	*collation.Collator
}

var (
	collators  class[collator]
	collations cache.Cache[collation.Options, *collation.Collator]
)

func defineCollator(lib *vm.Library) {
	k := &collators
	k.define(lib, classSpec[collator]{name: "Collator", size: 160, callable: true, construct: newCollator, resolvedOptions: (*collator).resolvedOptions},
		k.boundMethod("compare", 2, func(c *call, this *collator, args vm.Args) vm.Value {
			return c.Compare(this.Collator, c.ToString(args.At(0)), c.ToString(args.At(1)))
		}),
	)
}

// addStringMethods leaves case mapping to the core, which has all that it needs.
func addStringMethods(lib *vm.Library) {
	lib.Add(&vm.StringPrototype, vm.Method("localeCompare", 1, localeCompare))
}

func localeCompare(r *vm.Realm, this vm.Value, args vm.Args) (vm.Value, error) {
	c := newCall(r)
	if this.IsNullish() {
		c.TypeErrorf("String.prototype.localeCompare cannot be called on %s", vm.Describe(this))
	}
	s, t := c.ToString(this), c.ToString(args.At(0))
	if len(args) < 2 && r.Locale == nil {
		return c.Finish(c.Compare(collation.English(), s, t))
	}
	if k := newCollator(c, args.At(1), args.At(2)); k != nil {
		return c.Finish(c.Compare(k.Collator, s, t))
	}
	return vm.Undefined, c.Err
}

func hasCollation(locale, kind string) bool { return slices.Contains(collation.Kinds(locale), kind) }
func isCaseFirst(_, v string) bool          { return v == "upper" || v == "lower" || v == "false" }
func isBoolean(_, v string) bool            { return v == "true" || v == "false" }

func newCollator(c *call, locales, options vm.Value) *collator {
	requested, o := c.locales(locales), c.CoerceOptions(options)
	usage, kind, numeric, caseFirst := c.CollatorOptions(o)
	co := locale.Key{Name: "co", Option: kind, Supports: hasCollation}
	if usage == "search" {
		co.Supports = func(_, _ string) bool { return false }
	}
	// A sort calls localeCompare for each pair, so this draws less than resolve.
	if !c.Step(callSteps * (1 + len(requested))) {
		return nil
	}
	resolved := locale.Resolve(requested, c.defaultLocale(), locale.IsAvailable, co,
		locale.Key{Name: "kf", Option: caseFirst, Supports: isCaseFirst}, locale.Key{Name: "kn", Option: numeric, Supports: isBoolean})
	wanted := collation.Options{
		Locale: resolved.Data, Usage: usage, Kind: resolved.Values[0], CaseFirst: resolved.Values[1], Numeric: resolved.Values[2] == "true",
	}
	if c.FinishCollatorOptions(o, &wanted); c.Err != nil {
		return nil
	}
	return &collator{resolved.Name, collations.Get(wanted, func() *collation.Collator { return collation.New(wanted) })}
}

func (k *collator) resolvedOptions(o record) {
	o.setText("locale", k.locale)
	o.setText("usage", k.Usage)
	o.setText("sensitivity", k.Sensitivity)
	o.set("ignorePunctuation", vm.Bool(k.IgnorePunctuation))
	o.setText("collation", k.Kind)
	o.set("numeric", vm.Bool(k.Numeric))
	o.setText("caseFirst", k.CaseFirst)
}
