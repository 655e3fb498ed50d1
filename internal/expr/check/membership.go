package check

import (
	"strings"

	"github.com/pith/pith/ast"
)

// This file checks in, instanceof, and the methods that search a list.

func (c *checker) membership(o operation) {
	n, key, container := o.node.(*ast.BinaryExpression), o.left, o.right
	if not, ok := n.Left.(*ast.UnaryExpression); ok && not.Operator == ast.Not && !isParenthesised(n, not) {
		c.refusef(n, "!("+c.source(n)[1:]+")", `"!" applies to %s alone, so this asks about true or false`, c.text(not.Argument))
		return
	}
	if o.operator == ast.Instanceof {
		if !key.may(kindObject) {
			c.refusef(n, "", `instanceof is always false: %s, and no object; write typeof %s === "…"`, c.says(key), c.text(key.e))
		}
		return
	}
	call := func(method string) string {
		return c.receiver(container.e) + "." + method + "(" + c.source(key.e) + ")"
	}
	switch s := container.what(); s {
	case sortList, sortBytes:
		// Where no element can be a number, a number can only be an index.
		if elem := container.element(); s == sortBytes || key.what() != sortNumber || elem.may(numeric) {
			c.refusef(n, call("includes"), `"in" looks among the indexes of a list, and not its elements`)
		}
	case sortText:
		c.refusef(n, call("includes"), `"in" does not search text`)
	case sortCollection:
		c.refusef(n, call("has"), `"in" does not look among the entries of %s`, container.name())
	case sortNothing, sortBoolean, sortNumber, sortDate, sortRegExp, sortIterator:
		c.refusef(n, "", `"in" looks among the keys of a map, but %s; for a list, write [a, b].includes(%s)`, c.says(container), c.text(key.e))
	case sortValue:
		if _, names := constantText(key.e); !names {
			advice := ""
			if c.hasMethod(container.typ, "contains") {
				advice = call("contains")
			}
			c.refusef(n, advice, `"in" looks among the keys of a map, but %s`, c.says(container))
		}
	default:
		c.key(key, container)
		if s == sortAny && key.what() != sortNumber {
			c.guardValue(Guard{Kind: GuardKeyed}, container.e)
		}
	}
}

// key checks what is used as the key of an entry.
func (c *checker) key(key, container operand) {
	if s := key.operand(); s > sortValue && s != sortTemporal || s == sortValue && !key.goType.HasText() || s == sortDate {
		advice := "; name one of its fields"
		switch s {
		case sortList:
			advice = "; test each of its elements, with some or every"
		case sortDate:
			advice = "; write " + c.text(key.e) + ".toISOString()"
		}
		c.refusef(key.e, "", "%s, which cannot be a key%s", c.says(key), advice)
		return
	}
	if text, ok := constantText(key.e); ok {
		c.spellingOfKey(key.e, text, container)
	}
}

// search checks that sought can be among the elements of list. node is the call.
func (c *checker) search(node ast.Expression, list, sought operand, elem typ) {
	if sought.has(traitFaulty) || elem.kinds == 0 || sought.what() == sortNothing && elem.may(nullish) {
		return
	}
	faults := len(c.faults)
	whole := operand{e: list.e, typ: elem, inside: true}
	if sought.what() == sortNothing {
		c.refusef(node, "", "%s, and never %s", c.says(whole), c.text(sought.e))
		return
	}
	c.match(operation{node: node, operator: ast.StrictEqual, left: whole, right: sought})
	if literal, ok := list.e.(*ast.ArrayExpression); ok && len(c.faults) == faults {
		for _, e := range literal.Elements {
			if _, ok := constant(e); ok {
				c.withConstant(operation{node: node}, sought, operand{e: e, typ: typeOfConstant(e)})
			}
		}
	}
	if len(c.faults) == faults && !sought.has(traitPointer) && !elem.has(traitPointer) &&
		(sought.what() == sortAny || sought.has(traitUnverified) || elem.what() == sortAny && sought.may(kindObject)) {
		if elem.has(traitInteger) && elem.may(kindNumber) { // a small one is never a BigInt
			elem = elem.without(kindBigInt)
		}
		c.guardValue(Guard{Kind: GuardSought, Sought: elem.kinds, User: c.text(list.e)}, sought.e)
	}
}

func typeOfConstant(e ast.Expression) typ {
	switch v, _ := constant(e); v.(type) {
	case string:
		return only(kindString)
	case bool:
		return only(kindBoolean)
	}
	return only(kindNumber)
}

// searchFor returns the source of what a search was meant for, whose list holds
// another kind than is sought; or "".
func (c *checker) searchFor(o operation) string {
	name, _ := lastName(calleeOf(o.node))
	list, sought := o.left, o.right
	if !list.inside || name != "includes" {
		return ""
	}
	in := c.receiver(list.e)
	switch s, of := sought.what(), list.what(); {
	case s == sortList:
		return c.receiver(sought.e) + ".some(each => " + in + ".includes(each))"
	case s == sortFunction:
		return in + ".some(" + c.source(sought.e) + ")"
	case s == sortRegExp:
		return in + ".some(each => " + c.source(sought.e) + ".test(each))"
	case of == sortText && s == sortNumber && sought.scalar != nil && (sought.scalar.HasText() || sought.has(traitDuration)):
		return c.numbersFor(list.e, sought)
	case of == sortText && (s == sortNumber || s == sortValue && sought.goType.HasText()):
		return in + ".includes(String(" + c.source(sought.e) + "))"
	case of == sortNumber && list.present() == kindBigInt:
		return in + ".includes(BigInt(" + c.source(sought.e) + "))"
	case of == sortNumber && (s == sortNumber || s == sortText || s == sortValue && spellsNumber(sought.goType) == yes):
		if _, literal := constantText(sought.e); !literal {
			return in + ".includes(Number(" + c.source(sought.e) + "))"
		}
	case of == sortValue && list.goType.HasText() && s != sortValue:
		return in + ".some(each => each == " + c.term(sought.e) + ")"
	}
	if _, value, ok := sought.optionalParts(); ok && value != "" {
		return in + ".includes(" + c.valueOf(sought.e, sought.typ) + ")"
	}
	return ""
}

// numbersFor returns a search for x, an enum or a duration, among the numbers that a list of names stands for; or "".
func (c *checker) numbersFor(list ast.Expression, x operand) string {
	literal, ok := list.(*ast.ArrayExpression)
	if !ok {
		return ""
	}
	var numbers []string
	for _, e := range literal.Elements {
		name, _ := constantText(e)
		number, ok := x.numberFor(name)
		if !ok {
			return ""
		}
		numbers = append(numbers, number)
	}
	return "[" + strings.Join(numbers, ", ") + "].includes(" + c.source(x.e) + ")"
}

func searchAdvice(o operation) string {
	if s := o.left.what(); o.left.inside && (s == sortStruct || s == sortTable) && o.right.what() <= sortText {
		return "; compare a field of each, as in some(each => each.name === …)"
	}
	return ""
}
