package check

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/lib/numtext"
)

// This file finds constants that lie outside what they are compared with.

// withConstant checks that x can have the value that other spells out.
func (c *checker) withConstant(o operation, x, other operand) {
	if isName(other.e, "NaN") && isComparison(o.node) {
		c.refusef(o.node, o.not()+"Number.isNaN("+c.source(x.e)+")", "nothing is equal to NaN, not even NaN")
	}
	v, ok := constant(other.e)
	if !ok || other.inside {
		return
	}
	text, isText := v.(string)
	number, isNumber := v.(float64)
	low, high, bounded := x.bounds()
	own, quoted := constantText(x.e)
	switch {
	case len(x.enum()) > 0 && x.may(other.kinds):
		c.withEnum(x, other, v)
	case quoted && isText && own != text && !x.inside:
		if _, isName := c.envMember(own); isName {
			c.refusef(x.e, own, "%s is in quotes, so it is that text and not the value of that name", c.text(x.e))
		}
	case isText && x.has(traitDigits) && !isNumeral(text):
		c.refusef(other.e, "", "%s holds only digits, so it is never %s%s", c.text(x.e), c.text(other.e), adviseIndex(x))
	case isText:
		c.letterCase(x, other.e, text)
	case isNumber && bounded && (number < low || number > high || number != math.Trunc(number)) && !x.inside:
		c.refusef(other.e, "", "%s never matches: %s", c.text(other.e), c.describeBounds(x))
	case isNumber && x.isFloat32() && roundsInFloat32(number):
		c.refusef(other.e, "Math.fround("+c.source(other.e)+")", "a float32 holds %s as %s, so they are never equal",
			c.text(other.e), numtext.Format(float64(float32(number))))
	case isNumber:
		c.sizeOfMap(x, other)
	}
}

func adviseIndex(x operand) string {
	if x.origin == originIndex {
		return `; "for … in" gives a list's indexes, and "for … of" its elements`
	}
	return ""
}

func (c *checker) withEnum(x, other operand, v any) {
	values := x.enum()
	if slices.Contains(values, v) {
		return
	}
	var names, all []string
	for _, value := range values {
		if name, ok := value.(string); ok {
			names = append(names, name)
		}
		all = append(all, spell(value))
	}
	fix, subject := "", c.text(x.e)
	if text, ok := v.(string); ok {
		if nearest := nearestValue(text, names); nearest != "" {
			fix = spell(nearest)
		}
	}
	if x.inside {
		subject = "an element of " + subject
	}
	advice := ""
	if x.data == typeNames && fix == "" {
		advice = "; for a list, write Array.isArray(x), and for null, x == null"
	}
	c.refusef(other.e, fix, "%s is never %s: it is one of %s%s", subject, c.text(other.e), Shorten(strings.Join(all, ", "), 3*longestQuote), advice)
}

// nearestValue also knows the names that end in the one written, as STATUS_PAID does.
func nearestValue(text string, names []string) string {
	for _, name := range names {
		if strings.HasSuffix(strings.ToLower(name), "_"+strings.ToLower(text)) {
			return name
		}
	}
	return bridge.Nearest(text, names)
}

// letterCase checks text, which is sought in x, against the case that x was given.
func (c *checker) letterCase(x operand, e ast.Expression, text string) {
	changed, which := text, ""
	switch x.origin {
	case "toLowerCase":
		changed, which = strings.ToLower(text), "capitals"
	case "toUpperCase":
		changed, which = strings.ToUpper(text), "small letters"
	}
	if changed != text && strings.IndexFunc(text, func(r rune) bool { return r > 127 }) < 0 {
		c.refusef(e, fmt.Sprintf("%q", changed), "%s has no %s, so it never matches %s", c.text(x.e), which, c.text(e))
	}
}
