package check

import (
	"cmp"

	"github.com/pith/pith/ast"
)

// This file finds objects that are compared by identity where their values were meant.

// byIdentity checks the object x against what may be another.
func (c *checker) byIdentity(o operation, x, other operand) {
	converts := len(o.operator) == 2 && other.what() == sortAny && other.present() != kindObject && (x.operand() == sortValue || x.operand() == sortAny)
	if x.present() != kindObject || !other.may(kindObject) || x.sort == sortFunction && !x.has(traitFresh) || converts {
		return
	}
	if areOfOtherTypes(x, other) {
		c.refusef(o.node, "", "%s, and %s, so they are never equal; compare their fields", c.says(x), c.says(other))
		return
	}
	report := c.refusef
	switch meansIdentity(x, other) {
	case yes:
		return
	case unsure:
		report = c.warnf
	case no:
	}
	fix, advice := c.byValueInstead(o, x, other)
	report(o.node, fix, "%s, which is equal only to the very same object, and not to one of the same value%s", c.says(x), advice)
}

// isOnlyItsValue reports whether t is made anew, or is read for nothing but what it holds.
func (t typ) isOnlyItsValue() bool {
	return t.has(traitFresh) || t.sort == sortDate || t.sort == sortBytes || t.sort == sortTemporal
}

func areOfOtherTypes(x, other operand) bool {
	return x.form == formGo && other.form == formGo && x.goType.Go != other.goType.Go &&
		!x.isOnlyItsValue() && x.sort != sortValue && (!x.isList() || !other.isList())
}

// meansIdentity says whether an author can have meant to ask if x is the very same object.
func meansIdentity(x, other operand) verdict {
	isElement := x.sort == sortStruct && x.has(traitElement)
	switch {
	case x.isOnlyItsValue(), x.sort == sortValue && x.goType.Ordered():
		return no
	case x.sort == sortValue && x.has(traitPointer) && x.goType.MarshalsItself():
		return unsure
	case x.has(traitPointer), other.has(traitPointer), x.form != formGo && x.form != formData && x.sort != sortList:
		return yes
	case x.sort == sortTable && x.form == formData && !x.has(traitUnverified):
		return yes // a message, which is a pointer in Go
	case isElement && !x.inside && !other.inside && (other.has(traitElement) || other.what() == sortAny):
		return yes // a !== b, to pass over an element itself
	case isElement && other.has(traitElement):
		return unsure // right only if the one that is sought comes from that list
	}
	return no
}

// byValueInstead returns what to write for o, which compares or searches, or else advice.
func (c *checker) byValueInstead(o operation, x, other operand) (fix, advice string) {
	if _, isLiteral := x.e.(*ast.ArrayExpression); isLiteral && !x.inside {
		x, other = other, x
	}
	list := ""
	name := func(side operand) string {
		if !side.inside {
			return c.receiver(side.e)
		}
		list = c.receiver(side.e)
		return "each"
	}
	test := c.equalByValue(x, other, name(x), name(other), o.not())
	switch method, _ := lastName(calleeOf(o.node)); {
	case test == "":
		return "", "; compare their parts"
	case list == "" && isComparison(o.node):
		return test, ""
	case method == "includes":
		return list + ".some(each => " + test + ")", ""
	case method == "indexOf":
		return list + ".findIndex(each => " + test + ")", ""
	}
	return "", "; compare as in " + Shorten(test, 2*longestQuote)
}

// equalByValue returns a test of x and other, which are written a and b, or "". not is "!" or "".
func (c *checker) equalByValue(x, other operand, a, b, not string) string {
	same := func(a, b string) string { return a + " " + cmp.Or(not, "=") + "== " + b }
	call := func(method string) string { return a + "." + method + "(" + b + ")" }
	literal, _ := other.e.(*ast.ArrayExpression)
	switch method := c.comparer(x, other); {
	case literal != nil && !other.inside && len(literal.Elements) == 0:
		return same(a+".length", "0")
	case x.sort == sortDate && other.what() == sortDate:
		return same(a+".getTime()", b+".getTime()")
	case x.sort == sortDate:
		return same(a+".getTime()", "new Date("+b+").getTime()")
	case method == "cmp" || method == "compare":
		return same(call(method), "0")
	case method != "":
		return not + call(method)
	case x.sort == sortValue && x.goType.HasText():
		return same("String("+a+")", "String("+b+")")
	case c.hasGlobal("equal"):
		return not + "equal(" + a + ", " + b + ")"
	case x.sort == sortList && x.element().what() <= sortText, x.form == formGo && other.form == formGo:
		return same("JSON.stringify("+a+")", "JSON.stringify("+b+")")
	}
	return ""
}

// comparer returns the method by which x compares itself with other, or "".
func (c *checker) comparer(x, other operand) string {
	if x.sort == sortTemporal || x.form == formInstance && c.hasMethod(x.typ, "equals") {
		return "equals"
	}
	for _, method := range [...]string{"equal", "equals", "cmp", "compare"} {
		if s := c.signatureOf(x.typ, method); s != nil && len(s.Params) == 1 && len(s.Results) == 1 && x.goType == other.goType {
			return method
		}
	}
	return ""
}

func calleeOf(e ast.Expression) ast.Expression {
	if call, ok := e.(*ast.CallExpression); ok {
		return call.Callee
	}
	return nil
}

func (c *checker) hasGlobal(name string) bool {
	t, ok := c.global(name)
	_, hidden := c.envMember(name)
	return ok && !hidden && t.sort == sortFunction
}
