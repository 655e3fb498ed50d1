package check

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/lib/date"
)

// This file checks the arguments of standard functions, which coerce or ignore
// whatever they are given.

// params spells what a function takes, with a letter for each argument: n for a
// number, t for text, p for text or a RegExp, c for what is to be converted, and a
// for anything. Those after | are optional, and * repeats the one before it.
type params string

const noParams params = "|"

func (p params) isNone() bool { return p == noParams }

// parameters has them by [builtIn.id]. Leaving a function out loses only its checks.
var parameters = func() map[string]params {
	table := map[string]params{}
	add := func(owner string, p params, names string) {
		for name := range strings.FieldsSeq(names) {
			table[owner+"."+name] = p
		}
	}
	add("String", "t|n", "includes startsWith endsWith indexOf lastIndexOf")
	add("String", noParams, "toLowerCase toUpperCase trim trimStart trimEnd isWellFormed toWellFormed")
	add("String", "|n", "at charAt charCodeAt codePointAt")
	add("String", "|nn", "slice substring substr")
	add("String", "n", "repeat")
	add("String", "n|t", "padStart padEnd")
	add("String", "p", "match matchAll search")
	add("String", "pa", "replace replaceAll")
	add("String", "p|n", "split")
	add("String", "t|aa", "localeCompare")
	add("String", "|c*", "concat")
	add("Array", "a|n", "includes indexOf lastIndexOf")
	add("Array", "|n", "at flat")
	add("Array", "|nn", "slice")
	add("Array", "|t", "join")
	add("Array", "na", "with")
	add("Array", "n|na*", "toSpliced")
	add("Array", noParams, "toReversed reverse keys values entries")
	add("Number", "|n", "toFixed toPrecision toExponential toString")
	add("RegExp", "t", "test exec")
	add("Set", "a", "has")
	add("Map", "a", "has get")
	add("Date", noParams, `getTime getFullYear getYear getMonth getDate getDay getHours getMinutes getSeconds getMilliseconds getTimezoneOffset
		getUTCFullYear getUTCMonth getUTCDate getUTCDay getUTCHours getUTCMinutes getUTCSeconds getUTCMilliseconds
		toISOString toDateString toTimeString toUTCString toString toTemporalInstant now`)
	add("Temporal.Now", noParams, "instant timeZoneId")
	add("Date", "c", "parse")
	add("Math", "n", "abs ceil floor round trunc sign sqrt cbrt exp log log2 log10 fround sin cos tan")
	add("Math", "nn", "pow atan2")
	add("Math", "n|n*", "min max hypot")
	add("Math", noParams, "random")
	add("Object", "a", "keys values entries")
	add("globalThis", "|c", "String Number")
	add("globalThis", "c", "BigInt parseFloat encodeURIComponent encodeURI")
	add("globalThis", "c|n", "parseInt")
	add("globalThis", noParams, "Date")
	return table
}()

// arguments checks a call of a standard function, whose arguments have the given types.
func (c *checker) arguments(n *ast.CallExpression, b *builtIn, types []typ) {
	p, known := parameters[b.id()]
	if !known || c.Level == Loose || slices.ContainsFunc(n.Arguments, isSpread) {
		return
	}
	required, optional, _ := strings.Cut(string(p), "|")
	letters, repeats := strings.CutSuffix(required+optional, "*")
	if len(types) < len(required) {
		c.refusef(n, "", "%s needs %s, but is given %d", b.name, countOfArguments(len(required)), len(types))
		return
	}
	for i, t := range types {
		x := operand{e: n.Arguments[i], typ: t}
		if i >= len(letters) && !repeats {
			c.ignored(n, b, i)
			return
		}
		if t.has(traitFaulty) || i >= len(required) && t.kinds == kindUndefined {
			continue
		}
		switch letters[min(i, len(letters)-1)] {
		case 'n':
			c.numberArgument(n, b, i, x)
		case 'p':
			if t.what() != sortRegExp && t.what() != sortAny && t.form != formRecord {
				c.textArgument(n, b, x)
			}
		case 't':
			c.textArgument(n, b, x)
		case 'c':
			c.converted(b, x)
		}
	}
}

func countOfArguments(n int) string {
	if n == 1 {
		return "1 argument"
	}
	return fmt.Sprintf("%d arguments", n)
}

// ignored refuses argument i, which b does not look at.
func (c *checker) ignored(n *ast.CallExpression, b *builtIn, i int) {
	arg, fix, advice := n.Arguments[i], "", "; leave it out"
	_, isText := constantText(arg)
	switch digits, isNumber := constantNumber(arg); {
	case b.id() == "globalThis.Date":
		fix, advice = "new "+c.source(n), ""
	case b.name == "toTemporalInstant" || b.name == "instant":
		advice = "; an Instant has no zone, and its toZonedDateTimeISO gives it one"
	case b.owner.name == "Date" && isText && b.name != "now":
		fix, advice = "", adviseZone(c.receiver(n.Callee.(*ast.MemberExpression).Object), b.name, c.source(arg))
	case b.owner.name == "Math" && i == 1 && isNumber && digits >= 0 && digits <= 15 && (b.name == "round" || b.name == "floor" || b.name == "ceil"):
		scale := spell(math.Pow(10, digits))
		fix, advice = fmt.Sprintf("(Math.%s(%s * %s) / %[3]s)", b.name, c.receiver(n.Arguments[0]), scale), ""
	case strings.HasPrefix(b.name, "trim"):
		advice = "; it removes only white space, and replace removes the rest"
	case b.name == "has":
		advice = "; test each by itself"
	}
	c.refusef(n, fix, "%s ignores its argument %s%s", b.name, c.text(arg), advice)
}

// zoneParts has the option of toLocaleString that gives what a getter of Date does.
var zoneParts = map[string]string{
	"getHours": `hour: "numeric", hourCycle: "h23"`, "getMinutes": `minute: "numeric"`, "getDate": `day: "numeric"`,
	"getMonth": `month: "numeric"`, "getFullYear": `year: "numeric"`, "getDay": `weekday: "short"`,
}

func adviseZone(date, getter, zone string) string {
	call := fmt.Sprintf(`%s.toLocaleString("en-US", {timeZone: %s`, date, zone)
	switch part := zoneParts[getter]; {
	case part == "":
		call += "})"
	case getter == "getDay":
		call += ", " + part + "})"
	default:
		call = "Number(" + call + ", " + part + "}))"
	}
	return "; to name a time zone, write " + Shorten(call, 3*longestQuote)
}

func (c *checker) numberArgument(n *ast.CallExpression, b *builtIn, i int, x operand) {
	_, isText := constantText(x.e)
	searches := i > 0 && (strings.HasSuffix(b.name, "With") || b.name == "includes" || strings.HasSuffix(b.name, "ndexOf"))
	_, numberFollows := constantNumber(n.Arguments[len(n.Arguments)-1])
	switch {
	case isText && numberFollows && strings.HasPrefix(b.name, "pad"):
		c.refusef(x.e, "", `%s takes the length first, and then the text to fill with; write %[1]s(5, "0")`, b.name)
	case searches && (isText || x.what() == sortText):
		c.refusef(x.e, "", "%s looks for one thing, and takes its second argument for a position; write [a, b].some(each => %s(each))",
			b.name, c.text(n.Callee))
	case b.owner.name == "Math" && x.what() == sortList && (b.name == "min" || b.name == "max"):
		c.refusef(x.e, "..."+c.source(x.e), "%s, and %s takes numbers one by one", c.says(x), b.name)
	case b.owner.name == "Math" && x.present() == kindBigInt:
		c.refusef(x.e, c.asNumber(x), "%s, which Math does not take", c.says(x))
	default:
		c.number(x, unknown, "is an argument of "+b.name)
		if x.isOpen() {
			c.guardValue(Guard{Kind: GuardNumber, User: b.name}, x.e)
		}
	}
}

func (c *checker) textArgument(n *ast.CallExpression, b *builtIn, x operand) {
	m, isMethod := n.Callee.(*ast.MemberExpression)
	switch s := x.operand(); {
	case s == sortList && isMethod && b.result.kinds == kindBoolean:
		fix := c.receiver(x.e) + ".some(each => " + c.source(n.Callee) + "(each))"
		c.refusef(n, fix, "%s, but %s takes one text", c.says(x), b.name)
	case s == sortRegExp && isMethod && b.owner.name == "String":
		fix := ""
		if b.name == "includes" {
			fix = c.receiver(x.e) + ".test(" + c.source(m.Object) + ")"
		}
		c.refusef(n, fix, "%s takes text, and not a pattern: that is for /pattern/.test(text)", b.name)
	case s == sortList || s == sortNothing || s == sortBytes || s == sortBoolean:
		c.refusef(x.e, "", "%s, but %s takes text", c.says(x), b.name)
	case s == sortDate:
		c.warnf(x.e, c.receiver(x.e)+".toISOString()", `%s, whose text is such as "Wed Mar 04 2026 …"`, c.says(x))
	case !c.hasNoText(x):
		c.mayBeNull(x.e, x.typ, "which "+b.name+" takes for that word")
		if x.isOpen() {
			c.guardValue(Guard{Kind: GuardText, User: b.name}, x.e)
		}
	}
}

// converted checks what the rule asks to have converted.
func (c *checker) converted(b *builtIn, x operand) {
	switch s := x.operand(); {
	case b.name == "parse":
		c.dateArgument(x)
	case b.name == "String" || b.name == "concat" || strings.HasPrefix(b.name, "encode"):
		c.hasNoText(x)
	case s > sortValue, s == sortValue && spellsNumber(x.goType) == no && !strings.HasPrefix(b.name, "parse"):
		c.number(x, unknown, "is the argument of "+b.name)
	}
}

// dateArgument checks the one argument of new Date or Date.parse.
func (c *checker) dateArgument(x operand) {
	text, literal := constantText(x.e)
	switch {
	case literal && !isDate(text):
		c.refusef(x.e, "", `%s is no date; write one as "2027-01-31" or "2027-01-31T12:00:00Z"`, c.text(x.e))
	case x.operand() > sortValue && x.sort != sortTemporal:
		c.number(x, unknown, "is to become a Date")
	}
}

func isDate(text string) bool { return !math.IsNaN(date.Parse(text, time.UTC)) }
