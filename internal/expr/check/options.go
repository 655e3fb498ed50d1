package check

import (
	"slices"
	"strings"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/bridge"
)

// This file checks what is given to Intl and to the toLocale… methods, which ignore
// whatever they do not know.

const digitOptions = ` notation compactDisplay minimumIntegerDigits minimumFractionDigits maximumFractionDigits minimumSignificantDigits
	maximumSignificantDigits roundingIncrement roundingMode roundingPriority trailingZeroDisplay`

// intlOptions has those of each service, but for localeMatcher, which all take.
var intlOptions = map[string]string{
	"Collator": "usage collation numeric caseFirst sensitivity ignorePunctuation",
	"DateTimeFormat": `calendar numberingSystem hour12 hourCycle timeZone weekday era year month day dayPeriod hour minute second
		fractionalSecondDigits timeZoneName formatMatcher dateStyle timeStyle`,
	"DisplayNames": "style type fallback languageDisplay",
	"DurationFormat": `numberingSystem style fractionalDigits yearsDisplay monthsDisplay weeksDisplay daysDisplay hoursDisplay minutesDisplay
		secondsDisplay millisecondsDisplay microsecondsDisplay nanosecondsDisplay ` + durationFields,
	"ListFormat":         "type style",
	"NumberFormat":       "numberingSystem style currency currencyDisplay currencySign unit unitDisplay useGrouping signDisplay" + digitOptions,
	"PluralRules":        "type" + digitOptions,
	"RelativeTimeFormat": "numberingSystem style numeric",
	"Segmenter":          "granularity",
}

// knownKeys refuses the keys of argument i, if that is an object literal, which are not among those listed.
func (c *checker) knownKeys(callee ast.Expression, args []ast.Expression, i int, listed string) {
	if i >= len(args) {
		return
	}
	literal, ok := args[i].(*ast.ObjectExpression)
	if !ok {
		return
	}
	known := strings.Fields(listed)
	for _, member := range literal.Properties {
		p, ok := member.(*ast.Property)
		if !ok {
			continue
		}
		name, static := staticName(p.Key, p.Computed)
		if !static || name == "__proto__" || slices.Contains(known, name) {
			continue
		}
		fix, advice := bridge.Nearest(name, known), ""
		switch {
		case fix == "":
			advice = "; it takes " + Shorten(strings.Join(known, ", "), 3*longestQuote)
		case p.Shorthand:
			fix += ": " + name
		case p.Computed:
			fix = spell(fix)
		}
		function, _ := lastName(callee)
		c.refusef(p.Key, fix, "%s ignores the key %s%s", function, c.text(p.Key), advice)
	}
}

// localeArguments checks the locales and the options of a service, which are the first two of args.
func (c *checker) localeArguments(callee ast.Expression, args []ast.Expression, service string) {
	options, known := intlOptions[service]
	if !known || len(args) == 0 || slices.ContainsFunc(args, isSpread) {
		return
	}
	if literal, ok := args[0].(*ast.ObjectExpression); ok && len(literal.Properties) > 0 && len(args) == 1 {
		function, _ := lastName(callee)
		c.refusef(literal, "undefined, "+c.source(literal), "%s ignores options where it takes a locale", function)
	}
	c.knownKeys(callee, args, 1, options+" localeMatcher")
	if literal, ok := args[len(args)-1].(*ast.ObjectExpression); ok && service == "NumberFormat" && len(args) == 2 {
		c.numberStyle(literal)
	}
}

// numberStyle refuses a currency or a unit with no style, without which it is not shown.
func (c *checker) numberStyle(options *ast.ObjectExpression) {
	var shown *ast.Property
	style := ""
	for _, member := range options.Properties {
		p, ok := member.(*ast.Property)
		if !ok {
			return
		}
		switch name, static := staticName(p.Key, p.Computed); {
		case !static, name == "style", name == "__proto__":
			return
		case name == "currency", name == "unit":
			shown, style = p, name
		}
	}
	if shown != nil {
		c.refusef(shown, `style: "`+style+`", `+c.source(shown), "the %s is not shown without its style", style)
	}
}

// localeCall checks a call of b, if that is one of the methods which take a locale, or a formatter's.
// b is nil where the receiver may be a number or a BigInt.
func (c *checker) localeCall(n *ast.CallExpression, b *builtIn, receiver operand, args []typ) {
	if c.Level == Loose || len(args) == 0 || isSpread(n.Arguments[0]) {
		return
	}
	name, _ := lastName(n.Callee)
	first, s := operand{e: n.Arguments[0], typ: args[0]}, receiver.what()
	switch {
	case receiver.e == nil:
	case name == "toLocaleString" && s == sortNumber:
		c.localeArguments(n.Callee, n.Arguments, "NumberFormat")
	case b == nil:
	case name == "localeCompare":
		c.localeArguments(n.Callee, n.Arguments[1:], "Collator")
	case name == "toLocaleString" && receiver.isTemporal("Duration"):
		c.localeArguments(n.Callee, n.Arguments, "DurationFormat")
	case strings.HasPrefix(name, "toLocale") && (s == sortDate || s == sortTemporal):
		c.localeArguments(n.Callee, n.Arguments, "DateTimeFormat")
	case name == "toLocaleString" && (s == sortText || s == sortValue):
		c.refusef(n, c.inLocale(n, receiver), "%s, whose toLocaleString ignores its arguments", c.says(receiver))
	case b.id() == "Intl.DurationFormat.format":
		c.durationArgument(n, first)
	case b.id() == "Intl.DateTimeFormat.format":
		c.mayBeNull(first.e, first.typ, "which would be shown as a date")
	case b.id() == "Intl.NumberFormat.format" && first.operand() > sortText:
		c.number(first, unknown, "is the argument of format")
	case b.id() == "Intl.NumberFormat.format":
		c.mayBeNull(first.e, first.typ, "which would be shown as a number")
	}
}

// inLocale returns source that formats x, a numeral or a decimal, with the arguments of n.
func (c *checker) inLocale(n *ast.CallExpression, x operand) string {
	if x.what() == sortValue && spellsNumber(x.goType) != yes {
		return ""
	}
	args := c.src[n.Arguments[0].Bounds().Start:n.Arguments[len(n.Arguments)-1].Bounds().End]
	if _, ok := c.intlGlobal(); ok { // which keeps every digit
		return "new Intl.NumberFormat(" + args + ").format(" + c.source(x.e) + ")"
	}
	return "Number(" + c.source(x.e) + ").toLocaleString(" + args + ")"
}
