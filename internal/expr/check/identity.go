package check

import "github.com/pith/pith/ast"

// This file finds objects that are compared by identity where their values were meant.

// byIdentity checks the object x against what may be another.
func (c *checker) byIdentity(o operation, x, other operand) {
	loose := len(o.operator) == 2
	if x.present() != kindObject || !other.may(kindObject) || x.sort == sortFunction && !x.has(traitFresh) ||
		loose && other.what() == sortAny && (x.operand() == sortValue || x.operand() == sortAny) && other.present() != kindObject {
		return
	}
	report := c.refusef
	switch {
	case x.has(traitFresh), x.sort == sortDate, x.sort == sortBytes, x.sort == sortTemporal:
	case x.form == formGo && other.form == formGo && x.goType.Go != other.goType.Go && (!x.isList() || !other.isList()) && x.sort != sortValue:
		c.refusef(o.node, "", "%s, and %s, so they are never equal; compare their fields", c.says(x), c.says(other))
		return
	case x.sort == sortValue && x.goType.Ordered():
	case x.sort == sortValue && x.has(traitPointer) && x.goType.MarshalsItself():
		report = c.warnf
	case x.has(traitPointer) || other.has(traitPointer):
		return
	case x.has(traitElement) && (other.has(traitElement) || other.what() == sortAny) && x.sort == sortStruct && !x.inside && !other.inside:
		return // a !== b, to pass over an element itself
	case x.form != formGo && x.form != formData && x.sort != sortList || x.sort == sortTable && x.form == formData && !x.has(traitUnverified):
		return
	case x.sort == sortStruct && x.has(traitElement) && other.has(traitElement):
		report = c.warnf // right only if the one that is sought comes from that list
	}
	fix, advice := c.equalByValue(o, x, other)
	report(o.node, fix, "%s, which is equal only to the very same object, and not to one of the same value%s", c.says(x), advice)
}

// equalByValue returns the source of a comparison of x and other by value, or else advice.
func (c *checker) equalByValue(o operation, x, other operand) (fix, advice string) {
	a, b, not := c.receiver(x.e), c.receiver(other.e), o.not()
	list, _ := other.e.(*ast.ArrayExpression)
	if own, ok := x.e.(*ast.ArrayExpression); ok && !x.inside {
		list, a, b, x, other = own, b, a, other, x
	}
	const each = "each"
	within := ""
	if x.inside {
		within, a = a, each
	} else if other.inside {
		within, b = b, each
	}
	same := " === "
	if not != "" {
		same = " !== "
	}
	method, equal := c.comparer(x.typ)
	switch {
	case list != nil && !other.inside && len(list.Elements) == 0:
		fix = a + ".length" + same + "0"
	case x.sort == sortDate && other.what() == sortDate:
		fix = a + ".getTime()" + same + b + ".getTime()"
	case x.sort == sortDate:
		fix = a + ".getTime()" + same + "new Date(" + b + ").getTime()"
	case x.sort == sortTemporal, x.form == formInstance && c.hasMethod(x.typ, "equals"):
		fix = not + a + ".equals(" + b + ")"
	case method != "" && x.goType == other.goType && equal == "":
		fix = not + a + "." + method + "(" + b + ")"
	case method != "" && x.goType == other.goType:
		fix = a + "." + method + "(" + b + ")" + same + "0"
	case x.sort == sortValue && x.goType.HasText():
		fix = "String(" + a + ")" + same + "String(" + b + ")"
	case c.hasGlobal("equal"):
		fix = not + "equal(" + a + ", " + b + ")"
	case x.sort == sortList && x.element().what() <= sortText, x.form == formGo && other.form == formGo:
		fix = "JSON.stringify(" + a + ")" + same + "JSON.stringify(" + b + ")"
	default:
		return "", "; compare their parts"
	}
	switch name, _ := lastName(calleeOf(o.node)); {
	case within == "" && calleeOf(o.node) == nil && isComparison(o.node):
		return fix, ""
	case name == "includes":
		return within + ".some(" + each + " => " + fix + ")", ""
	case name == "indexOf":
		return within + ".findIndex(" + each + " => " + fix + ")", ""
	}
	return "", "; compare as in " + Shorten(fix, 2*longestQuote)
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
