// Package collation orders strings as Intl.Collator does: by the Unicode Collation
// Algorithm, with the root order and the locales' rules of CLDR. x/text's collate is not
// used, as its weights are of Unicode 6.2 and it has no order of scripts or of cases.
package collation

import (
	"cmp"
	"slices"
	"sync"
)

// Options are the resolved options of Intl.Collator, under their own names.
type Options struct {
	// Locale is a language identifier, and Kind one of its Kinds or "default".
	Locale, Kind                  string
	Usage, Sensitivity, CaseFirst string
	Numeric, IgnorePunctuation    bool
}

// SetDefaults gives o its locale's IgnorePunctuation, and its Kind and CaseFirst if those are empty.
func (o *Options) SetDefaults() {
	o.Kind = cmp.Or(o.Kind, "default")
	t := tableOf(o)
	o.IgnorePunctuation = t.shifted
	if o.CaseFirst == "" {
		if o.CaseFirst = "false"; t.upperFirst {
			o.CaseFirst = "upper"
		}
	}
}

// Collator is immutable, and safe for concurrent use.
type Collator struct {
	Options
	table *table
}

// New returns a Collator.
func New(o Options) *Collator { return &Collator{o, tableOf(&o)} }

// English returns the Collator of en-US with no options.
var English = sync.OnceValue(func() *Collator {
	o := Options{Locale: "en-US", Usage: "sort", Sensitivity: "variant"}
	o.SetDefaults()
	return New(o)
})

// Compare returns -1, 0 or 1 for two strings in WTF-8.
func (c *Collator) Compare(a, b string) int {
	if a == b {
		return 0
	}
	var roomX, roomY [24]element
	x, y := c.appendElements(roomX[:0], a), c.appendElements(roomY[:0], b)
	order := compareLevel(x, y, func(e element) uint32 { return e.primary })
	if order == 0 && (c.Sensitivity == "accent" || c.Sensitivity == "variant") {
		order = c.compareAccents(x, y)
	}
	switch {
	case order != 0:
		return order
	case c.Sensitivity == "case":
		return compareLevel(x, y, func(e element) uint32 { return min(e.primary, 1) * (1 + c.caseOf(e)) })
	case c.Sensitivity != "variant":
		return 0
	case c.CaseFirst == "false":
		return compareLevel(x, y, func(e element) uint32 { return e.tertiary })
	}
	return compareLevel(x, y, func(e element) uint32 { return c.caseOf(e)<<30 | e.tertiary })
}

func (c *Collator) compareAccents(x, y []element) int {
	if c.table.backwards {
		slices.Reverse(x)
		slices.Reverse(y)
		defer slices.Reverse(x)
		defer slices.Reverse(y)
	}
	return compareLevel(x, y, func(e element) uint32 { return e.secondary })
}

func (c *Collator) caseOf(e element) uint32 {
	if c.CaseFirst == "upper" {
		return upperCase - uint32(e.casing)
	}
	return uint32(e.casing)
}

// compareLevel compares the weights that are not zero.
func compareLevel(x, y []element, weight func(element) uint32) int {
	for {
		var p, q uint32
		for ; p == 0 && len(x) > 0; x = x[1:] {
			p = weight(x[0])
		}
		for ; q == 0 && len(y) > 0; y = y[1:] {
			q = weight(y[0])
		}
		if p != q || p == 0 {
			return cmp.Compare(p, q)
		}
	}
}
