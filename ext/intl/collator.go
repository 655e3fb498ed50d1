package intl

import (
	"slices"

	"github.com/pith/pith/ext/intl/internal/cache"
	"github.com/pith/pith/ext/intl/internal/locale"
	"github.com/pith/pith/internal/ecma402"
	"github.com/pith/pith/internal/lib/collation"
	"github.com/pith/pith/internal/lib/langtag"
	"github.com/pith/pith/internal/vm"
)

type collator struct {
	locale string
	*collation.Collator
}

var (
	collators         class[collator]
	resolvedCollators cache.Cache[collatorRequest, *collator]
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

// A collatorRequest has the options as they were given. A sort may make the same one for each pair.
type collatorRequest struct {
	requested, fallback             *langtag.Tag
	usage, kind, numeric, caseFirst string
	ecma402.Strength
}

func newCollator(c *call, locales, options vm.Value) *collator {
	requested, o := c.locales(locales), c.CoerceOptions(options)
	q := collatorRequest{fallback: c.defaultLocale()}
	q.usage, q.kind, q.numeric, q.caseFirst = c.CollatorOptions(o)
	// A sort calls localeCompare for each pair, so this draws less than resolve.
	if q.Strength = c.CollatorStrength(o); !c.Step(callSteps * (1 + len(requested))) {
		return nil
	}
	if len(requested) > 1 {
		return q.resolve(requested)
	} else if len(requested) == 1 {
		q.requested = requested[0]
	}
	return resolvedCollators.Get(q, func() *collator { return q.resolve(requested) })
}

func (q *collatorRequest) resolve(requested []*langtag.Tag) *collator {
	co := locale.Key{Name: "co", Option: q.kind, Supports: hasCollation}
	if q.usage == "search" {
		co.Supports = func(_, _ string) bool { return false }
	}
	resolved := locale.Resolve(requested, q.fallback, locale.IsAvailable, co,
		locale.Key{Name: "kf", Option: q.caseFirst, Supports: isCaseFirst}, locale.Key{Name: "kn", Option: q.numeric, Supports: isBoolean})
	return &collator{resolved.Name, q.Collator(collation.Options{
		Locale: resolved.Data, Usage: q.usage, Kind: resolved.Values[0], CaseFirst: resolved.Values[1], Numeric: resolved.Values[2] == "true",
	})}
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
