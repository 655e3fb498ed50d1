package check

import (
	"math"
	"strings"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/lib/numtext"
	"github.com/pith/pith/internal/vm"
)

// This file checks ==, === and what compares as they do: includes, has and switch.

func (c *checker) equality(o operation) {
	n, exact := o.node.(*ast.BinaryExpression), len(o.operator) == 3
	if exact && c.neverSame(o) || c.Level == Loose || c.misgrouped(o) {
		return
	}
	for _, pair := range o.pairs() {
		if x, other := pair[0], pair[1]; other.what() == sortNothing {
			if !x.may(nullish) {
				c.neverNull(n, x.e, x.typ)
			}
			return
		}
	}
	faults := len(c.faults)
	c.match(o)
	byAddress := func(x operand) bool { return x.has(traitPointer) && x.may(kindObject) } // a *string is only text
	if len(c.faults) == faults && !c.withItself(o) && !byAddress(o.left) && !byAddress(o.right) &&
		(o.left.what() == sortAny || o.right.what() == sortAny || o.left.has(traitUnverified) || o.right.has(traitUnverified)) {
		c.guardOperator(GuardEquality, o)
	}
}

// neverSame refuses a === between different kinds, and reports whether it did.
func (c *checker) neverSame(o operation) bool {
	left, right, outcome := o.left, o.right, isInequality(o.operator)
	for _, pair := range o.pairs() {
		x, other := pair[0], pair[1]
		if v, ok := literalValue(other.e); ok && x.has(traitInteger) && x.may(kindBigInt) && v.IsNumber() && math.Abs(v.Float()) > vm.MaxSafeInteger {
			fix := ""
			if digits := c.source(other.e); !strings.ContainsAny(digits, ".eE") {
				fix = digits + "n"
			}
			c.failf(other.e, fix, "%s is always %t: an integer this large is a BigInt; write its digits with the suffix n", o.operator, outcome)
			return true
		}
	}
	if left.may(right.kinds) {
		return false
	}
	fix, advice := c.sameByValue(o), ""
	switch both := left.kinds | right.kinds; {
	case both&nullish == nullish && (!left.may(^nullish) || !right.may(^nullish)):
		advice = `; "` + string(o.operator[:2]) + ` null" tests for both null and undefined`
		fix = c.rewrite(operation{operator: o.operator[:2], left: left, right: right}, func(x operand) string { return c.term(x.e) })
	case left.form == formFunction || right.form == formFunction:
		advice = "; to call it, add ()"
	default:
		advice = toWrite(fix)
	}
	c.failf(o.node, fix, "%s is always %t: %s, and %s%s", o.operator, outcome, c.is(left.e, left.typ), c.is(right.e, right.typ), advice)
	return true
}

// sameByValue returns the source of what o, whose operands are of different kinds, was meant for; or "".
func (c *checker) sameByValue(o operation) string {
	not := o.not()
	for _, pair := range o.pairs() {
		x, other := pair[0], pair[1]
		with := func(left, right string) string { return left + " " + string(o.operator) + " " + right }
		valid, value, optional := x.optionalParts()
		switch s := other.what(); {
		case s == sortNothing:
			return c.presenceTest(x.e, x.typ, not != "")
		case optional && value != "" && x.goType.Field(value).Type.Yields()&other.kinds != 0:
			return not + "(" + c.receiver(x.e) + "." + valid + " && " + c.receiver(x.e) + "." + value + " === " + c.term(other.e) + ")"
		case x.what() == sortList && s != sortList && x.element().may(other.kinds):
			return not + c.receiver(x.e) + ".includes(" + c.source(other.e) + ")"
		case x.what() == sortTemporal && s == sortText && !x.isTemporal("Duration"):
			return not + c.receiver(x.e) + ".equals(" + c.source(other.e) + ")"
		case x.what() == sortDate && s == sortText:
			return with(c.receiver(x.e)+".getTime()", "Date.parse("+c.source(other.e)+")")
		case x.what() == sortDate && s == sortNumber:
			return with(c.receiver(x.e)+".getTime()", c.term(other.e))
		case x.what() == sortValue && spellsNumber(x.goType) == yes && (s == sortNumber || s == sortText):
			return with(c.asNumber(x), c.asNumber(other))
		case x.what() == sortValue && s == sortText && x.goType.HasText():
			return with("String("+c.source(x.e)+")", c.term(other.e))
		}
		if literal := c.literalFor(x.typ, other.e); literal != "" {
			return with(c.term(x.e), literal)
		}
	}
	if o.left.what() == sortNumber && o.right.what() == sortNumber {
		return c.term(o.left.e) + " " + string(o.operator[:2]) + " " + c.term(o.right.e)
	}
	return ""
}

// literalFor returns the source of the value of type t that the literal e stands for, or "".
func (c *checker) literalFor(t typ, e ast.Expression) string {
	v, ok := constant(e)
	text, isText := v.(string)
	x, isNumber := v.(float64)
	switch s := t.what(); {
	case !ok:
	case s == sortBoolean && isText && (strings.EqualFold(text, "true") || strings.EqualFold(text, "false")):
		return strings.ToLower(text)
	case s == sortBoolean && isNumber && (x == 0 || x == 1):
		return spell(x == 1)
	case s == sortText && !isText && len(t.enum()) == 0:
		return spell(spell(v))
	case s == sortNumber && t.present() == kindBigInt:
		if isText && isNumeral(text) {
			x, isNumber = numtext.Parse(text), true
		}
		if isNumber && x == math.Trunc(x) && math.Abs(x) <= vm.MaxSafeInteger {
			return numtext.Format(x) + "n"
		}
	case s == sortNumber && isText && isNumeral(text):
		return numtext.Format(numtext.Parse(text))
	case s == sortNumber && isText:
		number, _ := t.numberFor(text)
		return number
	}
	return ""
}

// match checks that the operands of o can be equal, by value where that is meant.
func (c *checker) match(o operation) {
	if o.left.has(traitError) && o.right.has(traitError) {
		fix := ""
		if isComparison(o.node) {
			fix = c.rewrite(o, func(x operand) string { return c.receiver(x.e) + "?.message" })
		}
		c.refusef(o.node, fix, "a Go error is a new object each time that it is read, so two are never equal; compare their messages")
		return
	}
	faults := len(c.faults)
	for _, check := range [...]func(c *checker, o operation, x, other operand){
		(*checker).byIdentity, (*checker).acrossKinds, (*checker).withConstant,
	} {
		for _, pair := range o.pairs() {
			if check(c, o, pair[0], pair[1]); len(c.faults) > faults {
				return
			}
		}
	}
}

// acrossKinds checks x against a value of another kind.
func (c *checker) acrossKinds(o operation, x, other operand) {
	s, against := x.operand(), other.what()
	if x.present()&other.present() != 0 {
		if x.present() == kindBigInt && other.has(traitInteger) && other.may(kindNumber) && len(o.operator) == 3 {
			c.smallBigInt(o, x, other)
		}
		return
	}
	if against == sortNothing || x.present() == 0 {
		return
	}
	never := func(at ast.Node, fix, advice string) {
		c.refusef(at, fix, "%s, and %s, so they are never equal%s", c.says(x), c.says(other), advice)
	}
	literal := c.literalFor(x.typ, other.e)
	if len(o.operator) == 3 { // in a search, since neverSame has seen the operators
		if _, isConstant := constant(x.e); literal != "" && !other.inside {
			never(other.e, literal, "")
		} else if !isConstant || x.inside || x.e == o.right.e {
			never(o.node, c.searchFor(o), searchAdvice(o))
		}
		return
	}
	exact := operation{operator: o.operator + "=", left: o.left, right: o.right}
	text, isText := constantText(other.e)
	switch {
	case (x.origin == "match" || x.origin == "exec") && against == sortBoolean:
		never(o.node, "", "; write /pattern/.test(text)")
	case s == sortBoolean && against == sortNumber:
		if limit, ok := constantNumber(other.e); ok && limit != 0 && limit != 1 {
			never(o.node, "", "; write true or false")
		}
	case s == sortBoolean && against == sortText && isText && isNumeral(text):
		c.warnf(other.e, spell(numtext.Parse(text) != 0), "%s, and %s is text", c.says(x), c.text(other.e))
	case s == sortBoolean && against == sortText:
		if _, own := x.e.(*ast.BooleanLiteral); own {
			c.refusef(x.e, spell(c.source(x.e)), "%s, which is not equal to %s even where it spells that", c.says(other), c.text(x.e))
		} else if literal != "" {
			never(other.e, literal, "")
		} else {
			never(o.node, "", "; write true or false, without quotes")
		}
	case s == sortNumber && against == sortText:
		c.textAsNumber(other, x.typ, "is compared with "+x.name())
	case s == sortValue && x.goType.HasText() && against != sortBoolean:
		c.valueEquals(o, x, other)
	case s == sortList && against == sortText && isText && text == "":
		c.warnf(o.node, c.presenceTest(x.e, x.typ, isInequality(o.operator)), "%s, which is compared as text", c.says(x))
	case s >= sortDate && against != sortAny:
		at, fix, advice := o.node, c.sameByValue(exact), ""
		if fix == "" {
			at = x.e
			fix, advice = c.numberIn(x)
		}
		c.refusef(at, fix, "%s, and %s, which %s does not compare by value%s", c.says(x), c.says(other), o.operator, advice)
	}
}

// smallBigInt checks the BigInt x against a Go integer, which is a BigInt only where it is large.
func (c *checker) smallBigInt(o operation, x, other operand) {
	if literal, ok := x.e.(*ast.BigIntLiteral); ok && !x.inside {
		if literal.Value.BitLen() <= 53 {
			c.refusef(x.e, literal.Value.String(), "%s is a number wherever it is this small, and so never this BigInt", c.text(other.e))
		}
		return
	}
	if !isListLiteral(x.e) && !other.inside {
		c.refusef(other.e, "BigInt("+c.source(other.e)+")", "%s, and %s is a number unless it is huge, so they are not equal", c.says(x), c.text(other.e))
	}
}

// valueEquals checks == between a Go value, which becomes its text, and a primitive.
func (c *checker) valueEquals(o operation, x, other operand) {
	isNumber := spellsNumber(x.goType)
	switch text, literal := constantText(other.e); {
	case other.what() == sortNumber && isNumber == no:
		c.refusef(o.node, "", "%s, which is no number, so they are never equal; compare one of its fields or methods", c.says(x))
	case other.what() != sortText:
	case isNumber == yes && literal && !isNumeral(text) && !x.isFraction():
		c.refusef(other.e, "", "%s, and %s is no number, so they are never equal; write a number", c.says(x), c.text(other.e))
	case literal && text != "":
		if own, ok := x.goType.Respell(text); ok && own != text {
			c.refusef(other.e, spell(own), "%s, which is compared as text, and never spelt %s", c.says(x), c.text(other.e))
		}
	case isNumber == yes:
		c.warnf(o.node, c.rewrite(o, c.asNumber), `%s, which is compared as text, in which "1.50" is not "1.5"`, c.says(x))
	}
}
