package check

import (
	"strings"

	"github.com/pith/pith/ast"
)

// This file checks +, and whatever turns a value into text.

// The origins that are no method's name.
const (
	originSum     = "+"        // a string with a number added to it
	originMapSize = "map size" // the entry "length" or "size" of a Go map
	originAction  = "action"   // a Go function that has no result, not even an error
	originIndex   = "index"    // the variable of a for-in over a list
)

// sumOf returns the type of +.
func sumOf(o operation) typ {
	left, right := o.left, o.right
	if left.kinds == kindString || right.kinds == kindString {
		t := only(kindString)
		for _, pair := range o.pairs() {
			text, literal := constantText(pair[0].e)
			switch {
			case pair[0].has(traitSentence), literal && isSentence(text):
				t.traits = traitSentence
			case pair[0].origin == originSum, pair[0].scalar != nil && pair[0].what() == sortText && pair[1].what() == sortNumber:
				t.origin = originSum
			}
		}
		return t
	}
	t := numberOf(left.typ, right.typ).plus((left.traits | right.traits) & (traitNaN | traitFloat))
	if (left.kinds|right.kinds)&(kindString|kindObject) != 0 {
		t.kinds |= kindString
		t.quiet = t.kinds
	}
	isNumber := func(x operand) bool { return x.has(traitCounter) || x.what() == sortNumber || x.what() == sortBoolean }
	if t.may(kindString) && isNumber(left) && isNumber(right) {
		t.traits |= traitCounter
	}
	if left.has(traitDuration) && right.has(traitDuration) {
		t.traits |= traitDuration
	}
	return t
}

// isSentence reports whether text has something that no number has.
func isSentence(text string) bool {
	return strings.Trim(text, "0123456789abcdefABCDEFxXoO.+- \t\r\n") != "" && !isNumeral(text)
}

func (c *checker) addition(o operation) {
	faults := len(c.faults)
	if o.left.what() == sortText || o.right.what() == sortText {
		for _, pair := range o.pairs() {
			x, other := pair[0], pair[1]
			text, _ := constantText(other.e)
			if ms, isDuration := x.numberFor(text); isDuration && isDigit(text[0]) && (x.what() == sortDate || x.has(traitDuration)) {
				c.refusef(o.node, c.milliseconds(x)+" + "+ms, "%s is text, so + joins it to the text of %s", c.text(other.e), c.text(x.e))
				return
			}
			if x.has(traitCounter) && other.scalar != nil && other.what() == sortText {
				c.refusef(other.e, c.asNumber(other), "%s is text, so + joins it to the sum and does not add it", c.text(other.e))
				return
			}
			if x.what() == sortTemporal {
				c.refusef(x.e, c.receiver(x.e)+".toString()", "%s, which + does not convert", c.says(x))
				return
			}
			c.asText(x, "+")
		}
		return
	}
	for _, pair := range o.pairs() {
		if c.summand(o, pair[0], pair[1]); len(c.faults) > faults {
			return
		}
	}
	for _, x := range o.sides() {
		c.mayBeNull(x.e, x.typ, "which is no number")
	}
	if c.mixedBigInts(o); o.isOpen() {
		c.guardOperator(GuardAddition, o)
	}
}

// milliseconds returns source for x as a number, if it is a Date.
func (c *checker) milliseconds(x operand) string {
	if x.what() == sortDate {
		return c.receiver(x.e) + ".getTime()"
	}
	return c.term(x.e)
}

// summand checks x, which is added to other. Neither is known to be a string.
func (c *checker) summand(o operation, x, other operand) {
	report := c.refusef
	if other.operand() == sortAny && !other.has(traitCounter) { // it may be text after all
		report = c.warnf
	}
	switch s := x.operand(); {
	case s == sortDate:
		report(x.e, c.milliseconds(x), "%s, so + joins its text and does not add", c.says(x))
	case s == sortValue && x.goType.HasText():
		isNumber := spellsNumber(x.goType)
		toNumber := other.what() == sortNumber || other.has(traitCounter)
		switch {
		case isNumber == yes && other.operand() == sortValue && isAddition(o.node):
			report(o.node, c.rewrite(o, c.asNumber), "%s, so + joins their text and does not add", c.says(x))
		case isNumber == yes, isNumber == unsure && toNumber:
			report(x.e, c.asNumber(x), "%s, so + joins its text and does not add", c.says(x))
		case toNumber:
			report(x.e, "", "%s, so + joins its text and does not add; use one of its fields or methods", c.says(x))
		case other.operand() == sortValue:
			c.warnf(o.node, "", "%s, so + joins their text and does not add; if that is meant, write String(%s)", c.says(x), c.text(x.e))
		}
	case s == sortList && other.what() == sortList && isAddition(o.node):
		c.refusef(o.node, c.receiver(o.left.e)+".concat("+c.source(o.right.e)+")", "+ does not join lists, but their text")
	case s == sortList && other.operand() == sortAny && !other.has(traitCounter):
		c.warnf(x.e, "", "%s, so + joins its text; write concat for lists, or join for text", c.says(x))
	case s >= sortValue || s == sortNothing:
		c.number(x, other.typ, "is an operand of +")
	case s == sortAny && x.shows(kindString) && other.what() == sortNumber:
		c.warnf(x.e, c.asNumber(x), "%s may be text, which + joins and does not add", c.text(x.e))
	}
}

func isAddition(e ast.Expression) bool {
	_, ok := e.(*ast.BinaryExpression)
	return ok
}

// asText checks x, which user turns into text.
func (c *checker) asText(x operand, user string) {
	if c.Level == Loose || x.has(traitFaulty) {
		return
	}
	if c.hasNoText(x) {
		return
	}
	if x.what() != sortNothing {
		c.mayBeNull(x.e, x.typ, "which would be spelt out in the text")
	}
	if x.isOpen() {
		c.guardValue(Guard{Kind: GuardTextForm, User: user}, x.e)
	}
}

// hasNoText refuses x if its text says nothing of its value, and reports whether it did.
func (c *checker) hasNoText(x operand) bool {
	if x.what() <= sortDate {
		return false
	}
	fix, advice := "JSON.stringify("+c.source(x.e)+")", ""
	switch s := x.operand(); s {
	case sortList:
		return !x.inside && c.hasNoText(operand{e: x.e, typ: x.element(), inside: true})
	case sortValue:
		if x.goType.HasText() {
			return false
		}
	case sortTable, sortStruct, sortCollection, sortIterator, sortPromise:
		if x.form == formRecord && c.changes {
			return false
		}
	case sortFunction:
		fix, advice = c.numberIn(x)
	default:
		return false
	}
	if _, value, ok := x.optionalParts(); ok && value != "" && !x.inside {
		fix = c.valueOf(x.e, x.typ)
	} else if x.sort == sortCollection || x.sort == sortIterator { // whose JSON is {}
		fix = "JSON.stringify([..." + c.source(x.e) + "])"
	} else if x.sort == sortPromise {
		fix, advice = c.numberIn(x)
	} else if x.sort != sortFunction {
		advice = "; name one of its fields, or take its JSON"
	}
	if x.inside {
		fix, advice = "", "; take a field of each first, with map"
	}
	c.refusef(x.e, fix, "%s, which has no text form%s", c.says(x), advice)
	return true
}

func (c *checker) template(n *ast.TemplateLiteral) typ {
	for _, e := range n.Expressions {
		c.asText(operand{e: e, typ: c.expr(e)}, "a template")
	}
	t := only(kindString)
	for _, quasi := range n.Quasis {
		if len(n.Expressions) > 0 && isSentence(quasi.Cooked) {
			t.traits = traitSentence
		}
	}
	return t
}
