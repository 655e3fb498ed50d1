package check

import (
	"strings"

	"github.com/pith/pith/ast"
)

// This file follows the tests by which a rule makes sure that a value is there.
// They only silence warnings, so that two variables of one name do no harm.

// assumption is a test whose outcome is known.
type assumption struct {
	test  ast.Expression
	truth bool
	// was and now are two names of one value, if test is the body of an earlier callback.
	was, now string
}

const (
	// Only so many assumptions are consulted, and to this depth, so that a long rule takes linear time.
	maxAssumptions, maxTestDepth = 64, 4
	maxChainTested               = 8
	longestPath                  = 256
)

func (c *checker) assume(test ast.Expression, truth bool) {
	c.assumed = append(c.assumed, assumption{test: test, truth: truth})
}

// forget drops the assumptions made since there were n.
func (c *checker) forget(n int) { c.assumed = c.assumed[:n] }

// path returns one spelling for the ways to write e, or "" if it is too long.
func (c *checker) path(e ast.Expression) string {
	source := c.source(e)
	if len(source) > longestPath {
		return ""
	}
	if strings.Contains(source, "?.") {
		source = strings.ReplaceAll(strings.ReplaceAll(source, "?.[", "["), "?.", ".")
	}
	return source
}

// narrow quietens the kinds that the tests around e rule out.
func (c *checker) narrow(e ast.Expression, t typ) typ {
	if len(c.assumed) == 0 || !t.shows(nullish) && (t.what() != sortAny || t.quiet == t.kinds) {
		return t
	}
	path := c.path(e)
	for _, a := range c.assumed[max(0, len(c.assumed)-maxAssumptions):] {
		subject := path
		if a.now != "" {
			if !isWithin(path, a.now) {
				continue
			}
			subject = a.was + path[len(a.now):]
		}
		if subject != "" {
			t.quiet |= t.kinds & c.rulesOut(a.test, a.truth, subject, maxTestDepth)
		}
	}
	return t
}

// isWithin reports whether path is outer, or leads on from it.
func isWithin(path, outer string) bool {
	rest, ok := strings.CutPrefix(path, outer)
	return ok && (rest == "" || rest[0] == '.' || rest[0] == '[')
}

var kindsByTypeName = map[string]kinds{
	"string": kindString, "number": numeric, "bigint": kindBigInt, "boolean": kindBoolean, "undefined": kindUndefined,
	"object": kindObject | kindNull, "function": kindObject, "symbol": kindSymbol,
}

// rulesOut returns the kinds that the value at path cannot have, if test came out as truth.
func (c *checker) rulesOut(test ast.Expression, truth bool, path string, depth int) kinds {
	switch n := test.(type) {
	case *ast.UnaryExpression:
		if n.Operator == ast.Not && depth > 0 {
			return c.rulesOut(n.Argument, !truth, path, depth-1)
		}
	case *ast.LogicalExpression:
		if n.Operator == ast.Coalesce || truth != (n.Operator == ast.And) || depth == 0 {
			return 0
		}
		var out kinds
		for range maxChainTested {
			out |= c.rulesOut(n.Right, truth, path, depth-1)
			left, same := n.Left.(*ast.LogicalExpression)
			if !same || left.Operator != n.Operator {
				return out | c.rulesOut(n.Left, truth, path, depth-1)
			}
			n = left
		}
		return out
	case *ast.BinaryExpression:
		if key, ok := constantText(n.Left); ok && n.Operator == ast.In && truth && c.path(n.Right)+"."+key == path {
			return kindUndefined
		}
		return c.comparisonRulesOut(n, n.Left, n.Right, truth, path) | c.comparisonRulesOut(n, n.Right, n.Left, truth, path)
	case *ast.CallExpression: // Number.isInteger(x), Object.hasOwn(x, "y") or a test of the host's
		for _, arg := range n.Arguments {
			key, _ := constantText(arg)
			if truth && (c.path(arg) == path || key != "" && strings.HasSuffix(path, "."+key)) {
				return ^kinds(0)
			}
		}
	}
	if truth && isWithin(c.path(test), path) {
		return nullish
	}
	return 0
}

func (c *checker) comparisonRulesOut(n *ast.BinaryExpression, subject, other ast.Expression, truth bool, path string) kinds {
	if !isEquality(n.Operator) {
		return 0
	}
	equal := truth != isInequality(n.Operator)
	if u, ok := subject.(*ast.UnaryExpression); ok && u.Operator == ast.Typeof {
		name, _ := constantText(other)
		switch tested := c.path(u.Argument); {
		case tested == path && equal:
			return ^kindsByTypeName[name]
		case tested == path:
			return kindsByTypeName[name]
		case isWithin(tested, path) && equal != (name == "undefined"):
			return nullish
		}
		return 0
	}
	tested := c.path(subject)
	if !isWithin(tested, path) {
		return 0
	}
	_, isNull := other.(*ast.NullLiteral)
	switch isUndefined := isName(other, "undefined"); {
	case !isNull && !isUndefined:
		if _, ok := constant(other); ok && equal {
			return nullish
		}
		return 0
	case equal:
		return 0
	case len(n.Operator) == 2, isUndefined && tested != path:
		return nullish
	case tested != path: // a?.b is undefined, and so not null, where a is missing
		return 0
	case isNull:
		return kindNull
	}
	return kindUndefined
}

// usedAfter reports whether the source goes on to use e, followed by suffix. A
// test of e that cannot fail is then only a needless precaution.
func (c *checker) usedAfter(e ast.Expression, suffix string) bool {
	if c.lastUses == nil {
		c.lastUses = map[string]int{}
		ast.Inspect(c.tree, func(node ast.Node) bool {
			switch node.(type) {
			case *ast.Identifier, *ast.MemberExpression, *ast.CallExpression:
				if path := c.path(node.(ast.Expression)); path != "" {
					c.lastUses[path] = max(c.lastUses[path], node.Bounds().Start)
				}
			}
			return true
		})
	}
	path := c.path(e)
	return path != "" && c.lastUses[path+suffix] >= e.Bounds().End
}

// needlessGuard reports whether a test of e's presence, which cannot fail, does no harm.
func (c *checker) needlessGuard(e ast.Expression, t typ) bool {
	if valid, _, ok := t.optionalParts(); ok {
		return c.usedAfter(e, "."+valid) || c.usedAfter(e, ".Valid")
	}
	return c.usedAfter(e, "")
}

// neverNull checks n, which compares e, a value that is always there, with null.
func (c *checker) neverNull(n *ast.BinaryExpression, e ast.Expression, t typ) {
	if t.has(traitSetting) || c.needlessGuard(e, t) {
		return
	}
	absent := !isInequality(n.Operator)
	c.refusef(n, c.presenceTest(e, t, !absent), "%s is always %t: %s is %s, which is never null%s",
		c.text(n), !absent, c.text(e), t.name(), presenceAdvice(t))
}

// presenceTest returns the source of a test that e has a value of note, or that it has none; or "".
func (c *checker) presenceTest(e ast.Expression, t typ, present bool) string {
	x := c.receiver(e)
	if t.may(nullish) {
		return ""
	}
	choose := func(some, none string) string {
		if present {
			return some
		}
		return none
	}
	if valid, _, ok := t.optionalParts(); ok {
		return choose("", "!") + x + "." + valid
	}
	switch t.what() {
	case sortText:
		return x + choose(` !== ""`, ` === ""`)
	case sortNumber:
		if resultBounds[t.origin] == count {
			return x + choose(" > 0", " === 0")
		}
		return x + choose(" != 0", " == 0")
	case sortList, sortBytes:
		return x + choose(".length > 0", ".length === 0")
	case sortCollection:
		return x + choose(".size > 0", ".size === 0")
	case sortTable:
		return "Object.keys(" + c.source(e) + ")" + choose(".length > 0", ".length === 0")
	case sortDate:
		return x + choose(".getTime() > 0", ".getTime() <= 0")
	}
	switch {
	case c.hasMethod(t, "isZero"):
		return choose("!", "") + x + ".isZero()"
	case c.hasMethod(t, "isValid"):
		return choose("", "!") + x + ".isValid()"
	}
	return ""
}

func presenceAdvice(t typ) string {
	if t.sort == sortStruct || t.sort == sortValue {
		if _, _, ok := t.optionalParts(); !ok {
			return "; test one of its fields or methods"
		}
	}
	return ""
}

// fallback checks left ?? right or left || right, where left, of type t, always
// wins. n is the whole.
func (c *checker) fallback(n ast.Node, operator ast.LogicalOperator, left, right ast.Expression, t typ) {
	_, _, optional := t.optionalParts()
	if t.has(traitSetting|traitFaulty) || isEmpty(right) && !optional {
		return
	}
	fix := ""
	if test := c.presenceTest(left, t, true); test != "" {
		fix = "(" + test + " ? " + c.valueOf(left, t) + " : " + c.term(right) + ")"
	}
	report := c.refusef
	if _, literal := literalTruth(left); literal {
		fix = ""
	} else if operator == ast.Coalesce && !optional {
		report = c.warnf
	}
	report(n, fix, "%s never comes to %s: %s is %s, which is never %s", operator, c.text(right), c.text(left), t.name(),
		map[ast.LogicalOperator]string{ast.Coalesce: "null", ast.Or: "false"}[operator])
}

// valueOf returns the source of e or, if that is such as a sql.NullString, of the value in it.
func (c *checker) valueOf(e ast.Expression, t typ) string {
	if _, value, ok := t.optionalParts(); ok && value != "" {
		return c.receiver(e) + "." + value
	}
	return c.term(e)
}

// mayBeNull warns that e, an operand, may be null or undefined, which as says what becomes of.
func (c *checker) mayBeNull(e ast.Expression, t typ, as string) {
	if !t.shows(nullish) {
		return
	}
	what, instead := "null", "0"
	if !t.shows(kindNull) {
		what = "undefined"
	}
	if t.what() == sortText {
		instead = `""`
	}
	advice := ""
	if s := t.what(); s == sortText || s == sortNumber {
		advice = ", or (" + c.text(e) + " ?? " + instead + ")"
	}
	c.warnf(e, "", "%s may be %s, %s; write %s != null && … before it%s", c.text(e), what, as, c.text(e), advice)
}
