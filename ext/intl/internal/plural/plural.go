// Package plural evaluates the plural rules of UTS 35.
package plural

import (
	"slices"
	"strconv"
	"strings"

	"github.com/pith/pith/ext/intl/internal/cache"
	"github.com/pith/pith/ext/intl/internal/cldr"
	"github.com/pith/pith/ext/intl/internal/locale"
	"github.com/pith/pith/internal/lib/langtag"
	"github.com/pith/pith/internal/lib/numlocale"
)

// Rules are a language's, of one kind. They are immutable.
type Rules struct {
	// conditions has, for each category, alternatives that are each a list of relations.
	conditions [numlocale.Other][][]relation
	ranges     map[[2]numlocale.Category]numlocale.Category
}

// A relation is such as "i % 10 != 2..4,7".
type relation struct {
	operand byte
	modulus int64
	negated bool
	ranges  [][2]int64
}

// IsAvailable reports whether a locale has rules of its own, or other data.
func IsAvailable(name string) bool {
	return locale.IsAvailable(name) || name != "und" && hasRules(name)
}

func hasRules(name string) bool {
	_, ok := cldr.Plurals().Find("cardinal/" + name + "/other")
	return ok
}

var rules cache.Cache[[2]string, *Rules]

// For returns a locale's rules of the kind "cardinal" or "ordinal".
func For(name, kind string) *Rules {
	return rules.Get([2]string{name, kind}, func() *Rules {
		language, _, _ := strings.Cut(name, "-")
		owner := language
		if kind == "cardinal" {
			owner = locale.Match(langtag.ID{Language: name}, hasRules)
		}
		r := &Rules{ranges: map[[2]numlocale.Category]numlocale.Category{}}
		for category, text := range cldr.Plurals().All(kind + "/" + owner + "/") {
			if text != "" {
				r.conditions[categoryNamed(category)] = parse(text)
			}
		}
		for ends, category := range cldr.Plurals().All("range/" + language + "/") {
			start, end, _ := strings.Cut(ends, "-")
			r.ranges[[2]numlocale.Category{categoryNamed(start), categoryNamed(end)}] = categoryNamed(category)
		}
		return r
	})
}

func categoryNamed(name string) numlocale.Category {
	return numlocale.Category(slices.Index(numlocale.CategoryNames[:], name))
}

func parse(condition string) (alternatives [][]relation) {
	number := func(text string) int64 {
		n, _ := strconv.ParseInt(text, 10, 64)
		return n
	}
	for alternative := range strings.SplitSeq(condition, " or ") {
		var all []relation
		for text := range strings.SplitSeq(alternative, " and ") {
			words := strings.Fields(text)
			r := relation{operand: text[0], negated: words[len(words)-2] == "!="}
			if words[1] == "%" {
				r.modulus = number(words[2])
			}
			for item := range strings.SplitSeq(words[len(words)-1], ",") {
				ends := strings.Split(item, "..")
				r.ranges = append(r.ranges, [2]int64{number(ends[0]), number(ends[len(ends)-1])})
			}
			all = append(all, r)
		}
		alternatives = append(alternatives, all)
	}
	return alternatives
}

// Categories returns the names of the categories that r can give.
func (r *Rules) Categories() (names []string) {
	for category, condition := range r.conditions {
		if condition != nil {
			names = append(names, numlocale.CategoryNames[category])
		}
	}
	return append(names, "other")
}

// Select implements numlocale.Plurals.
func (r *Rules) Select(n numlocale.Rounded) numlocale.Category {
	if n.NaN || n.Infinite {
		return numlocale.Other
	}
	n.Decimal, n.Fraction = n.Scaled(n.Exponent), max(n.Fraction-n.Exponent, 0)
	for category, condition := range r.conditions {
		for _, all := range condition {
			if !slices.ContainsFunc(all, func(r relation) bool { return !r.holds(&n) }) {
				return numlocale.Category(category)
			}
		}
	}
	return numlocale.Other
}

// SelectRange implements numlocale.Plurals.
func (r *Rules) SelectRange(start, end numlocale.Category) numlocale.Category {
	if category, ok := r.ranges[[2]numlocale.Category{start, end}]; ok {
		return category
	}
	return numlocale.Other
}

func (r *relation) holds(n *numlocale.Rounded) bool {
	var value int64
	fraction := max(len(n.Digits)-n.Point, 0) // without trailing zeros
	switch r.operand {
	case 'n':
		if fraction > 0 {
			return r.negated
		}
		value = digitsOf(n, n.Point, 0)
	case 'i':
		value = digitsOf(n, n.Point, 0)
	case 'v':
		value = int64(n.Fraction)
	case 'w':
		value = int64(fraction)
	case 'f':
		value = digitsOf(n, 0, -n.Fraction)
	case 't':
		value = digitsOf(n, 0, -fraction)
	case 'c', 'e':
		value = int64(n.Exponent)
	}
	if r.modulus != 0 {
		value %= r.modulus
	}
	return slices.ContainsFunc(r.ranges, func(ends [2]int64) bool { return ends[0] <= value && value <= ends[1] }) != r.negated
}

// digitsOf reads the digits from below the power high down to low. In place of a huge
// number it gives a large one that ends alike, which no rule tells apart.
func digitsOf(n *numlocale.Rounded, high, low int) (value int64) {
	const kept = 15
	if min(high, n.Point) > low+kept {
		value = 1
	}
	for power := min(high, low+kept) - 1; power >= low; power-- {
		value = 10*value + int64(n.Digit(power))
	}
	return value
}
