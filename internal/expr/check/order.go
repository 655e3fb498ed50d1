package check

import (
	"math"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/lib/numtext"
)

// This file checks <, <=, > and >=.

func (c *checker) order(o operation) {
	if c.misgrouped(o) || c.withItself(o) {
		return
	}
	faults := len(c.faults)
	for _, pair := range o.pairs() {
		if c.unordered(o, pair[0], pair[1]); len(c.faults) > faults {
			return
		}
	}
	for _, pair := range o.pairs() {
		if c.orderAgainst(o, pair[0], pair[1]); len(c.faults) > faults {
			break
		}
	}
	for _, x := range o.sides() {
		c.mayBeNull(x.e, x.typ, "which has no order")
	}
	if o.isOpen() || o.left.mayBeNaN() || o.right.mayBeNaN() || o.left.isFraction() != o.right.isFraction() {
		c.guardOperator(GuardOrder, o)
	}
}

// mayBeNaN is true of every number but a constant, an integer and a duration, and of what
// may be an invalid Date. Were a guard missing for some, a NaN would fail or not by what
// it is ordered against.
func (x operand) mayBeNaN() bool {
	if value, ok := constantNumber(x.e); ok {
		return math.IsNaN(value)
	}
	return x.has(traitNaN) || x.what() == sortAny || x.may(kindNumber) && !x.has(traitInteger|traitDuration)
}

// isFraction reports whether t's text may be such as "1/3", which is no number.
func (t typ) isFraction() bool { return t.sort == sortValue && t.goType.Go.String() == "big.Rat" }

// givesNumber reports whether t is of a library's class that answers for itself where a number is needed.
func (t typ) givesNumber() bool {
	return t.form == formInstance && (t.builtIn.members["[Symbol.toPrimitive]"].signature != nil || t.builtIn.members["valueOf"].signature != nil)
}

// unordered refuses x if nothing of its sort has an order.
func (c *checker) unordered(o operation, x, other operand) {
	switch s := x.operand(); {
	case isName(x.e, "NaN"), s == sortNothing:
		c.refusef(o.node, "", "%s has no order; to see whether a value is missing, write == null", c.text(x.e))
	case s == sortTemporal:
		c.refusef(o.node, c.temporalOrder(o, x), "%s, which %s cannot compare", c.says(x), o.operator)
	case s > sortValue:
		fix, advice := c.numberIn(x)
		c.refusef(x.e, fix, "%s, which has no order%s", c.says(x), advice)
	case other.what() == sortNumber:
		c.sizeOfMap(x, other)
	}
}

// numberIn returns what to write for the number that the object x was meant for.
func (c *checker) numberIn(x operand) (fix, advice string) {
	if valid, value, ok := x.optionalParts(); ok && value != "" {
		return c.receiver(x.e) + "." + value, "; see that " + c.text(x.e) + "." + valid + " is true first"
	}
	switch x.sort {
	case sortList, sortBytes:
		if isListLiteral(x.e) {
			return "", "; leave out the brackets, or use some or every"
		}
		return c.receiver(x.e) + ".length", "; test its elements with some or every, or count them"
	case sortCollection:
		return c.receiver(x.e) + ".size", ""
	case sortFunction:
		if _, fix = c.testFor(x.e, x.typ, trial{}); fix == "" {
			advice = "; call it"
		}
		return fix, advice
	case sortTable:
		if x.form == formGo {
			return "Object.keys(" + c.source(x.e) + ").length", "; name one of its entries, or count them"
		}
	case sortRegExp:
		return "", "; write " + c.text(x.e) + ".test(text)"
	case sortTemporal:
		return "", "; use its methods, such as add, since and total"
	case sortPromise:
		return "", "; a rule cannot wait for one, so leave out async"
	}
	return "", "; name one of its fields"
}

// sizeOfMap checks m.length or m.size of a Go map, which is compared with a number.
func (c *checker) sizeOfMap(x, other operand) {
	if x.origin != originMapSize {
		return
	}
	e := x.e
	if chain, ok := e.(*ast.ChainExpression); ok {
		e = chain.Expression
	}
	m, ok := e.(*ast.MemberExpression)
	if !ok {
		return
	}
	name, _ := staticName(m.Property, m.Computed)
	limit, literal := constantNumber(other.e)
	report := c.warnf
	switch {
	case !x.may(numeric) && (name == "length" || literal && limit == 0):
		report = c.refusef
	case x.may(numeric) && (name != "length" || !literal || limit != 0):
		return
	}
	report(x.e, "Object.keys("+c.source(m.Object)+").length", "%s is the entry %q of a map, and not its size", c.text(x.e), name)
}

// orderAgainst checks the order of x, against what may be of a simpler sort.
func (c *checker) orderAgainst(o operation, x, other operand) {
	against := other.operand()
	if x.lostOrder != nil && (other.lostOrder != nil || against == sortText) {
		c.refusef(o.node, "", "the host shows %s as text, in which 10 is less than 9; if it is a number, write %s",
			withArticle(x.lostOrder.String()), c.rewrite(o, c.asNumber))
		return
	}
	if x.scalar != nil && (x.scalar == other.scalar || x.what() == sortText && against == sortText) && x.scalar.OrdersOtherwise() {
		c.refusef(o.node, "", "%s is %s here, and so does not have the order of its Go type %s; the host can give a function that compares two",
			c.text(x.e), x.name(), x.scalar.Go)
		return
	}
	switch x.operand() {
	case sortBoolean:
		limit, literal := constantNumber(other.e)
		if against != sortBoolean && against != sortAny && (!literal || holds(0, o.facing(x), limit) == holds(1, o.facing(x), limit) || limit != 0 && limit != 1) {
			c.refusef(o.node, "", "%s, and %s; test the first by itself, or with !", c.says(x), c.says(other))
		}
	case sortDate:
		c.dateAgainst(o, x, other)
	case sortValue:
		c.valueAgainst(o, x, other)
	case sortText:
		c.textAgainst(o, x, other)
	case sortNumber:
		c.numberAgainst(o, x, other)
	case sortAny:
		if against == sortNumber && x.shows(kindString) {
			c.warnf(x.e, "Number("+c.source(x.e)+")", "%s may be text, which is ordered against a number", c.text(x.e))
		}
	}
}

// earliestMeant is 1973 in milliseconds: a smaller number is a year, or counts seconds.
const earliestMeant = 1e11

func (c *checker) dateAgainst(o operation, x, other operand) {
	text, isText := constantText(other.e)
	limit, isNumber := constantNumber(other.e)
	switch s := other.operand(); {
	case s == sortText && (other.has(traitDigits) || isText && isNumeral(text) && numtext.Parse(text) > earliestMeant):
	case s == sortText || s == sortValue:
		fix := "new Date(" + c.source(other.e) + ")"
		if isText && !isDate(text) {
			fix = ""
		}
		c.refusef(other.e, fix, "%s, and %s, so this is always false%s", c.says(x), c.says(other), adviseDate(fix))
	case other.has(traitDuration):
		c.refusef(o.node, "", "%s, and %s; for its age, write Date.now() - %s", c.says(x), c.says(other), c.text(x.e))
	case isNumber && limit != 0 && math.Abs(limit) < earliestMeant:
		c.refusef(other.e, "", `%s, which counts milliseconds, so %s is a moment near 1970; write a date as new Date("2027-01-31")`,
			c.says(x), c.text(other.e))
	}
}

func adviseDate(fix string) string {
	if fix != "" {
		return ""
	}
	return `; write a date as new Date("2027-01-31"), or take a part of it, as with getHours()`
}

// isoText matches the dates and times of day whose order is that of their text.
var isoText = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(\d{4}-\d\d|\d\d:\d\d)`) })

func (c *checker) valueAgainst(o operation, x, other operand) {
	isNumber := spellsNumber(x.goType)
	asNumbers := c.rewrite(o, func(x operand) string { return c.asNumber(x) })
	switch other.operand() {
	case sortValue:
		switch {
		case x.goType.Go == other.goType.Go && x.goType.Ordered():
		case isNumber == yes && spellsNumber(other.goType) == yes && (x.givesNumber() || other.givesNumber()):
		case isNumber == yes && spellsNumber(other.goType) == yes:
			c.refusef(o.node, asNumbers, "%s, and %s, which are compared as text, so that 100 is less than 9", c.says(x), c.says(other))
		case x.goType.Go != other.goType.Go:
			c.refusef(o.node, "", "%s, and %s, which have no order in common; compare their fields", c.says(x), c.says(other))
		default:
			c.warnf(o.node, "", "%s, which has no order but that of its text; compare its fields, or write String(%s)", c.says(x), c.text(x.e))
		}
	case sortText:
		text, literal := constantText(other.e)
		switch {
		case isNumber == yes && x.givesNumber():
			c.textAsNumber(other, x.typ, "is ordered against "+x.name())
		case isNumber == yes:
			c.refusef(o.node, asNumbers, "%s, and %s, so they are compared as text, in which 100 is less than 9", c.says(x), c.says(other))
		case literal && isoText().MatchString(text) && x.goType.HasText():
		case literal && x.goType.Ordered() || !x.goType.HasText():
			c.refusef(o.node, "", "%s, and %s, so they are compared as text, in which 10 is less than 9; compare it with another of its type",
				c.says(x), c.says(other))
		default:
			c.warnf(o.node, "", "%s, and %s, so they are compared as text; if that is meant, write String(%s)", c.says(x), c.says(other), c.text(x.e))
		}
	case sortNumber:
		switch {
		case isNumber == no:
			c.refusef(o.node, "", "%s, which is no number, so this is always false; compare one of its fields or methods", c.says(x))
		case isNumber == unsure:
			c.warnf(x.e, c.asNumber(x), "%s, whose text may be no number", c.says(x))
		case other.present() == kindBigInt:
			c.refusef(o.node, asNumbers, "%s, and %s, so this is false wherever the first has a fraction", c.says(x), c.says(other))
		case x.isFraction():
			c.warnf(x.e, "", "%s, whose text is no number unless it is whole; write %s.float64()[0]", c.says(x), c.text(x.e))
		}
	}
}

// asNumber returns source for x as a number.
func (c *checker) asNumber(x operand) string {
	if text, ok := constantText(x.e); ok && isNumeral(text) {
		return numtext.Format(numtext.Parse(text))
	}
	if x.what() == sortNumber && x.present() != kindBigInt {
		return c.term(x.e)
	}
	return "Number(" + c.source(x.e) + ")"
}

func (c *checker) textAgainst(o operation, x, other operand) {
	switch other.operand() {
	case sortNumber:
		c.textAsNumber(x, other.typ, "is ordered against "+other.name())
	case sortText:
		text, _ := constantText(other.e)
		switch {
		case x.has(traitDigits):
			fix := c.rewrite(o, func(x operand) string { return "BigInt(" + c.source(x.e) + ")" })
			c.refusef(o.node, fix, "%s is an integer in the form of text, so it is compared as text, in which 10 is less than 9", c.text(x.e))
		case x.scalar != nil && x.scalar.Kind == bridge.KindText && x.scalar.Go.PkgPath() == "net":
			c.refusef(o.node, "", "%s is an address in the form of text, in which 10 is less than 9; test how it starts, or its range", c.text(x.e))
		case len(x.enum()) > 0:
			c.warnf(o.node, "", "%s is one of some names, whose order is only alphabetical; write [a, b].includes(%[1]s)", c.text(x.e))
		case x.origin == "toFixed":
			c.refusef(o.node, c.rewrite(o, c.asNumber), "toFixed gives text, in which 10 is less than 9")
		case isVersion(text):
			c.warnf(o.node, "", `%s is compared as text, in which "1.10" is less than "1.9"; write %s.localeCompare(%s, "en", {numeric: true}) %s 0`,
				c.text(x.e), c.text(o.left.e), c.text(o.right.e), o.operator)
		}
	}
}

func isVersion(text string) bool {
	text = strings.TrimPrefix(text, "v")
	return strings.Contains(text, ".") && isDigit(text[0]) && strings.Trim(text, "0123456789.") == ""
}

// textAsNumber checks x, a string that stands where a number like other does.
func (c *checker) textAsNumber(x operand, other typ, role string) {
	text, literal := constantText(x.e)
	switch {
	case x.has(traitDigits), x.origin == "toFixed":
	case literal && !isNumeral(text):
		fix, ok := other.numberFor(text)
		advice := ""
		if !ok {
			advice = "; write a number, without quotes or a unit"
		}
		c.refusef(x.e, fix, "%s is text that is no number, and %s%s", c.text(x.e), role, advice)
	case len(x.enum()) > 0 && !slices.ContainsFunc(x.enum(), func(v any) bool { name, _ := v.(string); return isNumeral(name) }):
		c.refusef(x.e, "", "%s is a name, such as %s, and %s; write [a, b].includes(%[1]s)", c.text(x.e), spell(x.enum()[0]), role)
	case x.has(traitSentence), x.origin == originSum:
		c.refusef(x.e, "", "%s joins text, since one of its operands is a string, and %s; put Number() around that operand", c.text(x.e), role)
	default:
		c.warnf(x.e, c.asNumber(x), "%s is text, and %s", c.text(x.e), role)
	}
}

func (c *checker) numberAgainst(o operation, x, other operand) {
	limit, literal := constantNumber(other.e)
	if !literal {
		return
	}
	if x.isFloat32() && roundsInFloat32(limit) {
		c.warnf(other.e, "Math.fround("+c.source(other.e)+")", "%s is a float32, which holds %s as %s",
			c.text(x.e), c.text(other.e), numtext.Format(float64(float32(limit))))
	}
	// Bounds that an integer's type already keeps to are often spelt out, and do no harm.
	bounds, known := resultBounds[x.origin]
	if !known {
		return
	}
	operator := o.facing(x)
	always := holds(bounds[0], operator, limit)
	switch {
	case x.has(traitPlace) && operator == ast.Greater && limit == 0:
		c.warnf(o.node, c.source(x.e)+" >= 0", "%s is 0 for a list's first element, which this leaves out", x.origin)
	case always != holds(bounds[1], operator, limit):
	case bounds == count || bounds == index:
		c.refusef(o.node, "", "%s is always %t: %s is never less than %v; write %[3]s > %[4]v to see that there is something",
			c.text(o.node), always, c.text(x.e), bounds[0])
	case !always || x.origin == "getYear":
		c.refusef(o.node, "", "%s is always %t: %s", c.text(o.node), always, c.describeBounds(x))
	}
}

func (c *checker) describeBounds(x operand) string {
	low, high, _ := x.bounds()
	switch {
	case x.origin == "getYear":
		return c.text(x.e) + " is no year" + boundsAdvice[x.origin]
	case low < -1<<53:
		return c.text(x.e) + " is a whole number"
	case high > 1<<53:
		return c.text(x.e) + " is a whole number from " + numtext.Format(low) + " up"
	}
	return c.text(x.e) + " is a whole number from " + numtext.Format(low) + " to " + numtext.Format(high) + boundsAdvice[x.origin]
}

func holds(x float64, operator ast.BinaryOperator, y float64) bool {
	switch operator {
	case ast.Less:
		return x < y
	case ast.LessEqual:
		return x <= y
	case ast.Greater:
		return x > y
	}
	return x >= y
}
