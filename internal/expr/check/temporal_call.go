package check

import (
	"slices"
	"strings"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/lib/temporal"
)

// This file checks the calls of Temporal, and knows which units of a difference are always 0.

const (
	durationFields  = "years months weeks days hours minutes seconds milliseconds microseconds nanoseconds"
	calendarFields  = "era eraYear year month monthCode day hour minute second millisecond microsecond nanosecond offset"
	roundingOptions = "largestUnit smallestUnit roundingIncrement roundingMode"
	fieldOptions    = "overflow disambiguation offset"
)

// unitSet has a bit for each temporal.Unit.
type unitSet uint16

// temporalCall checks a call of b, a function or a method of one of the classes, and sharpens its result t.
func (c *checker) temporalCall(n *ast.CallExpression, b *builtIn, receiver operand, args []typ, t typ) typ {
	class, ok := strings.CutPrefix(b.owner.name, "Temporal.")
	if !ok || class == "Now" || slices.ContainsFunc(n.Arguments, isSpread) {
		return t
	}
	keys := func(i int, listed string) { c.knownKeys(n.Callee, n.Arguments, i, listed) }
	values := func(count int, class string) {
		for i, arg := range args[:min(count, len(args))] {
			if x := (operand{e: n.Arguments[i], typ: arg}); class == "Duration" {
				c.durationArgument(n, x)
			} else if keys(i, calendarFields+" calendar timeZone"); x.what() == sortDate {
				fix, _ := c.asTemporal(x, class)
				c.refusef(x.e, fix, "%s, and %s takes a Temporal.%s%s", c.says(x), b.name, class, adviseZoned(c.receiver(x.e), fix))
			}
		}
	}
	switch b.name {
	case "from":
		values(1, class)
		keys(1, fieldOptions)
	case "equals":
		values(1, class)
	case "compare":
		values(2, class)
		keys(2, "relativeTo")
	case "add", "subtract":
		values(1, "Duration")
		keys(1, fieldOptions)
	case "with":
		keys(0, strings.Join(slices.DeleteFunc(strings.Fields(calendarFields+" "+durationFields), func(name string) bool {
			_, has := b.owner.members[name]
			return !has && class != "PlainMonthDay" // which reads a year and a month, and shows neither
		}), " "))
		keys(1, fieldOptions)
	case "since", "until":
		values(1, class)
		keys(1, roundingOptions)
		t.zeroUnits = zeroUnits(class, n.Arguments[min(1, len(args)):])
	case "abs", "negated":
		t.zeroUnits = receiver.zeroUnits
	case "round":
		keys(0, roundingOptions+" relativeTo")
	case "total":
		keys(0, "unit relativeTo")
	case "toString":
		keys(0, "calendarName fractionalSecondDigits smallestUnit roundingMode timeZone timeZoneName offset")
	}
	return t
}

func adviseZoned(date, fix string) string {
	if fix != "" {
		return ""
	}
	return "; give it a zone first, with " + Shorten(date, longestQuote) + ".toTemporalInstant().toZonedDateTimeISO(zone)"
}

func (c *checker) durationArgument(n *ast.CallExpression, x operand) {
	if c.knownKeys(n.Callee, []ast.Expression{x.e}, 0, durationFields); x.what() == sortNumber {
		name, _ := lastName(n.Callee)
		fix, _ := c.asTemporal(x, "Duration")
		c.refusef(x.e, fix, "%s, and %s takes a duration with its units, such as {hours: 2}", c.says(x), name)
	}
}

// asTemporal returns source for x that the class takes. ok is false if x lacks a zone or a unit for that.
func (c *checker) asTemporal(x operand, class string) (source string, ok bool) {
	switch s := x.what(); {
	case s == sortDate && class == "Instant":
		return c.receiver(x.e) + ".toTemporalInstant()", true
	case x.has(traitDuration) && class == "Duration":
		return "{milliseconds: " + c.source(x.e) + "}", true
	case s == sortDate, s == sortNumber:
		return "", false
	}
	return c.source(x.e), true
}

// defaultLargest has the largest unit of a difference whose options name none.
var defaultLargest = map[string]temporal.Unit{
	"Instant": temporal.Second, "ZonedDateTime": temporal.Hour, "PlainTime": temporal.Hour,
	"PlainDate": temporal.Day, "PlainDateTime": temporal.Day, "PlainYearMonth": temporal.Year,
}

// zeroUnits returns those that since or until leaves at 0, as far as the source shows its options.
func zeroUnits(class string, options []ast.Expression) (zero unitSet) {
	named := map[string]temporal.Unit{}
	if len(options) > 0 {
		literal, ok := options[0].(*ast.ObjectExpression)
		if !ok {
			return 0
		}
		for _, member := range literal.Properties {
			p, ok := member.(*ast.Property)
			if !ok {
				return 0
			}
			name, static := staticName(p.Key, p.Computed)
			text, _ := constantText(p.Value)
			unit, isUnit := temporal.ParseUnit(text)
			switch {
			case !static, name == "__proto__", strings.HasSuffix(name, "Unit") && !isUnit:
				return 0
			case isUnit && text != "auto":
				named[name] = unit
			}
		}
	}
	largest, given := named["largestUnit"]
	smallest, rounded := named["smallestUnit"]
	if !given {
		if largest = defaultLargest[class]; rounded {
			largest = min(largest, smallest)
		}
	}
	for unit := temporal.Year; unit <= temporal.Nanosecond; unit++ {
		if unit < largest || class == "PlainDate" && unit > temporal.Day {
			zero |= 1 << unit
		}
	}
	return zero
}

// unitRead refuses n if it reads a unit that the duration never has.
func (c *checker) unitRead(n *ast.MemberExpression, name string, duration typ) {
	unit, ok := temporal.ParseUnit(name)
	if !ok || !strings.HasSuffix(name, "s") || duration.zeroUnits&(1<<unit) == 0 {
		return
	}
	// A day of a zone may not have 24 hours, and a month has no fixed length.
	if unit < temporal.Day || unit == temporal.Day && duration.zeroUnits&(1<<temporal.Hour) == 0 {
		c.refusef(n, "", "%s is always 0: since and until give no %s unless they are asked; give them {largestUnit: %[2]q}, on dates or zoned times", c.text(n), name)
		return
	}
	c.refusef(n, c.receiver(n.Object)+`.total("`+name+`")`, "%s is always 0: this difference is counted in other units", c.text(n))
}

// adviseTemporal explains why a Temporal value has no member of that name.
func adviseTemporal(object typ, name string) string {
	switch {
	case object.sort != sortTemporal || object.builtIn == nil:
	case name == "compare" && !object.isTemporal("PlainMonthDay"):
		return "; write " + object.builtIn.name + ".compare(a, b)"
	case object.isTemporal("Instant") && slices.Contains(strings.Fields(calendarFields+" dayOfWeek"), name):
		return "; that depends on the zone, so call toZonedDateTimeISO(zone) first"
	}
	return ""
}
