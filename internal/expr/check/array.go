package check

import (
	"slices"
	"strings"

	"github.com/pith/pith/ast"
)

// This file checks the methods of arrays.

// use is what a method does with the results of its callback.
type use uint8

const (
	usesNone use = iota + 1
	usesTruth
	usesValue
	usesSum
	usesSign
)

var callbackUses = map[string]use{
	"every": usesTruth, "filter": usesTruth, "find": usesTruth, "findIndex": usesTruth, "findLast": usesTruth,
	"findLastIndex": usesTruth, "some": usesTruth, "flatMap": usesValue, "map": usesValue, "forEach": usesNone,
	"reduce": usesSum, "reduceRight": usesSum, "sort": usesSign, "toSorted": usesSign,
}

// copiers has, for each method that changes an array, what to write in its place.
var copiers = map[string]string{
	"sort": "toSorted", "reverse": "toReversed", "splice": "toSpliced", "push": "concat", "pop": "at(-1)", "shift": "at(0)",
	"unshift": "[x, ...list]", "fill": "map", "copyWithin": "map",
}

// arrayCall checks a call of a method of Array.prototype.
func (c *checker) arrayCall(n *ast.CallExpression, method *builtIn, list operand) typ {
	elem, name := list.element(), method.name
	if copier := copiers[name]; copier != "" && (list.form == formGo || list.form == formData) {
		if c.changesInput(n, list, name, copier); c.Level != Loose {
			c.each(n.Arguments)
			return faulty
		}
	}
	args, returned := n.Arguments, unknown
	if how := callbackUses[name]; how != 0 && !slices.ContainsFunc(args, isSpread) {
		switch {
		case len(args) == 0 && how != usesSign:
			c.failf(n, "", "%s needs a function, such as x => x > 0", name)
			return faulty
		case len(args) == 0:
			c.sortedAsText(n, operand{e: list.e, typ: elem, inside: true})
		case isFunction(args[0]):
			// Script can change the elements that it gets, and through a further parameter the array.
			elem = c.shared(elem)
			returned, args = c.arrayCallback(n, name, list.typ, &elem), afterCallback(n, name)
		default:
			c.namedCallback(n, name, &elem)
			args = args[1:]
		}
	}
	types := c.each(args)
	if len(args) == len(n.Arguments) {
		c.arguments(n, method, types)
	}
	return c.arrayResult(n, method, list, elem, returned, types)
}

func (c *checker) changesInput(n *ast.CallExpression, list operand, name, copier string) {
	at, fix, advice := n.Callee.(*ast.MemberExpression).Property, "", "; use "+copier
	if strings.HasPrefix(copier, "to") {
		fix, advice = copier, ""
	}
	c.refusef(at, fix, "%s would change %s, which is read-only%s", name, c.text(list.e), advice)
}

// arrayResult makes the checks that need the arguments' types, and returns the type of the call.
func (c *checker) arrayResult(n *ast.CallExpression, method *builtIn, list operand, elem, returned typ, args []typ) typ {
	t := method.result
	switch method.name {
	case "map":
		t = arrayOf(join(returned, typ{kinds: elem.kinds & kindUndefined, quiet: kindUndefined})) // holes stay
	case "filter":
		if len(n.Arguments) == 1 && isName(n.Arguments[0], "Boolean") {
			elem.quiet |= elem.kinds & nullish
		}
		t = arrayOf(elem)
		if len(n.Arguments) > 0 {
			t.passed, _ = n.Arguments[0].(*ast.ArrowFunctionExpression)
		}
	case "slice", "sort", "reverse", "toReversed", "toSorted":
		t = arrayOf(elem)
		t.passed = list.passed
	case "at", "find", "findLast":
		return elem.orMissing()
	case "reduce", "reduceRight":
		return c.sharper(returned, t)
	case "flatMap":
		t = c.sharper(arrayOf(flattened(returned)), t)
	case "flat":
		if len(args) == 0 {
			t = c.sharper(arrayOf(flattened(elem)), t)
		}
	case "concat":
		for _, arg := range args {
			elem = join(elem, flattened(arg))
		}
		t = c.sharper(arrayOf(elem), t)
	case "includes", "indexOf", "lastIndexOf":
		if len(args) > 0 && c.Level != Loose {
			c.search(n, list, operand{e: n.Arguments[0], typ: args[0]}, elem)
		}
	case "join":
		c.hasNoText(operand{e: list.e, typ: elem, inside: true})
	case "keys", "values", "entries":
		t = c.sharper(objectOf(formUnknown, sortIterator), t)
	case "forEach":
		t = c.sharper(only(kindUndefined), t)
	}
	if method.name == "indexOf" || method.name == "findIndex" {
		t.traits |= traitPlace
	}
	if t.origin = method.name; t.sort == sortList && copiers[method.name] == "" {
		t.traits |= traitFresh
	}
	return t
}

// flattened returns the type of what a t adds to an array that is being flattened.
func flattened(t typ) typ {
	switch {
	case !t.may(kindObject), t.what() == sortStruct, t.what() == sortValue, t.what() == sortDate:
		return t
	case t.what() == sortList:
		return join(t.element(), typ{kinds: t.kinds & nullish, quiet: t.quiet & nullish})
	}
	return unknown
}

// arrayCallback checks the function literal that is n's first argument, and
// returns the type of its results. It widens elem if the function may change the array.
func (c *checker) arrayCallback(n *ast.CallExpression, name string, list typ, elem *typ) typ {
	f, how, discarded := n.Arguments[0], callbackUses[name], c.discarded == ast.Expression(n)
	params, start := []typ{*elem, only(kindNumber)}, unknown
	switch how {
	case usesSum:
		if start = *elem; len(n.Arguments) > 1 {
			start = c.expr(n.Arguments[1])
		}
		params = []typ{c.accumulator(start), *elem, only(kindNumber)}
	case usesSign:
		params[1] = *elem
	}
	if !takesAtMost(f, len(params)) && (c.changes || c.Level == Loose) {
		*elem, params = unknown, nil
	}
	defer c.forget(len(c.assumed))
	c.assumePassed(list, f)
	if how == usesTruth && isIdentity(f) {
		return unknown
	}
	var tested *trial
	if how == usesTruth && !discarded {
		tested = new(trial)
	}
	faults := len(c.faults)
	returned := c.callback(f, params, tested)
	if len(c.faults) > faults {
		return faulty
	}
	switch {
	case how == usesNone || discarded:
	case returned.kinds == kindUndefined:
		c.returnsNothing(f, name)
		return c.sharper(faulty, returned)
	case how == usesTruth && returned.sort == sortPromise:
		c.refusef(f, "", "an async function gives a promise, which is always true as a test; leave out async")
	case how == usesSign && returned.what() == sortBoolean:
		c.refusef(f, "", "%s needs a number that is below 0 where the first comes first, not true or false; write (a, b) => a - b, or a.localeCompare(b)", name)
	case how == usesSum && len(n.Arguments) == 1 && (start.what() == sortStruct || start.what() == sortTable) && !returned.may(kindObject):
		call := c.source(n)
		c.refusef(n, call[:len(call)-1]+", 0)", "without a second argument %s starts from the first element, which is %s, and not from 0", name, start.name())
		return c.sharper(faulty, returned)
	case how == usesSum && returned.has(traitCounter) && start.what() == sortNumber:
		return only(numeric).plus(returned.traits & traitNaN)
	case how == usesSum:
		return join(start, returned)
	}
	return returned
}

// afterCallback returns the arguments that arrayCallback leaves unchecked.
func afterCallback(n *ast.CallExpression, name string) []ast.Expression {
	if callbackUses[name] == usesSum {
		return n.Arguments[min(2, len(n.Arguments)):]
	}
	return n.Arguments[1:]
}

// accumulator returns the type of reduce's first parameter, which starts as a t.
func (c *checker) accumulator(t typ) typ {
	if t.what() == sortNumber {
		return unknown.plus(traitCounter)
	}
	return unknown
}

// assumePassed notes that f's element has passed the filter that made list.
func (c *checker) assumePassed(list typ, f ast.Expression) {
	arrow, ok := f.(*ast.ArrowFunctionExpression)
	if !ok || list.passed == nil || list.passed.Expression == nil || len(list.passed.Params) == 0 {
		return
	}
	was, ok := list.passed.Params[0].(*ast.Identifier)
	for _, param := range arrow.Params { // a path that the test does not have rules nothing out
		if now, isName := param.(*ast.Identifier); ok && isName {
			c.assumed = append(c.assumed, assumption{list.passed.Expression, true, was.Name, now.Name})
		}
	}
}

// isIdentity reports whether f is x => x, by which some drop what is missing.
func isIdentity(f ast.Expression) bool {
	arrow, ok := f.(*ast.ArrowFunctionExpression)
	if !ok || len(arrow.Params) != 1 || arrow.Expression == nil {
		return false
	}
	e := arrow.Expression
	for {
		not, isUnary := e.(*ast.UnaryExpression)
		if !isUnary || not.Operator != ast.Not {
			break
		}
		e = not.Argument
	}
	param, ok := arrow.Params[0].(*ast.Identifier)
	return ok && isName(e, param.Name)
}

// returnsNothing refuses the function f, whose result user needs.
func (c *checker) returnsNothing(f ast.Expression, user string) {
	body := functionOf(f).Body
	if body == nil {
		c.refusef(f, "", "this function gives undefined, but %s needs its result", user)
		return
	}
	at, fix, advice := ast.Node(body), "", "; write return before its result"
	if n := len(body.Body); n > 0 {
		switch last := body.Body[n-1].(type) {
		case *ast.ExpressionStatement:
			at, fix, advice = last.Expression, "return "+c.source(last.Expression), ""
		case *ast.LabeledStatement:
			fix, advice = "("+c.source(body)+")", "; an object needs parentheses here"
		}
	}
	c.refusef(at, fix, "a function in braces gives nothing without return, but %s needs its result%s", user, advice)
}

// namedCallback checks a callback that is no function literal.
func (c *checker) namedCallback(n *ast.CallExpression, name string, elem *typ) {
	f := n.Arguments[0]
	t := c.expr(f)
	switch {
	case !t.mayBeCalled() && (callbackUses[name] != usesSign || !t.may(kindUndefined)):
		c.failf(f, "", "%s needs a function, such as x => x > 0, but %s", name, c.is(f, t))
	case t.builtIn != nil && t.builtIn.name == "parseInt":
		c.refusef(f, "each => parseInt(each)", "%s gives parseInt each element's index, which that takes for a radix", name)
	case t.builtIn != nil && t.builtIn.owner != nil && t.builtIn.owner.name == "Math" && callbackUses[name] == usesSum:
		c.refusef(f, "(a, b) => "+c.source(f)+"(a, b)", "%s also gives %s an index and the list, so that the result is NaN", name, c.text(f))
	}
	if t.builtIn == nil && t.signature == nil {
		*elem = unknown
	}
}

// sortedAsText checks a sort without a function.
func (c *checker) sortedAsText(n *ast.CallExpression, elem operand) {
	fix := c.source(n.Callee) + "((a, b) => a - b)"
	switch s := elem.operand(); {
	case s == sortValue && elem.goType.Ordered():
		fix = c.source(n.Callee) + "((a, b) => a < b ? -1 : a > b ? 1 : 0)"
	case s == sortNumber, s == sortDate, s == sortValue && spellsNumber(elem.goType) == yes:
	case s == sortStruct, s == sortTable:
		c.refusef(n, "", "%s, which has no order; give a function, such as (a, b) => a.size - b.size", c.says(elem))
		return
	default:
		return
	}
	c.refusef(n, fix, "without a function this sorts by text, in which 10 comes before 9, but %s", c.says(elem))
}

// guessedCall checks a method that arrays, strings or Dates have, of a value whose
// type only run time knows. It returns false if the name says nothing.
func (c *checker) guessedCall(n *ast.CallExpression, name string, receiver operand) (typ, bool) {
	if c.Level == Loose || receiver.what() != sortAny && receiver.what() != sortList || receiver.form != formUnknown {
		return typ{}, false
	}
	if name == "startsWith" || name == "endsWith" || name == "toLowerCase" || name == "toUpperCase" {
		t := c.standardCall(n, standard().classes["String"].members[name].builtIn, receiver)
		return typ{kinds: unknown.kinds, quiet: unknown.kinds, origin: t.origin}, true
	}
	if len(n.Arguments) == 0 {
		return typ{}, false
	}
	first, t := n.Arguments[0], unknown
	_, firstIsText := constantText(first)
	switch b := standard().classes["Date"].members[name].builtIn; {
	case callbackUses[name] != 0 && isFunction(first) && !slices.ContainsFunc(n.Arguments, isSpread):
		elem := unknown
		if returned := c.arrayCallback(n, name, unknown, &elem); returned.has(traitFaulty) {
			t = faulty
		} else if name == "filter" || name == "map" || name == "flatMap" {
			t = objectOf(formUnknown, sortList).plus(traitFresh)
		}
		c.each(afterCallback(n, name))
	case name == "includes" || name == "indexOf":
		if sought := c.each(n.Arguments)[0]; sought.may(kindObject) && !sought.has(traitPointer) {
			c.guardValue(Guard{Kind: GuardSought, Sought: unknown.kinds, User: c.text(receiver.e)}, first)
		}
	case zoneParts[name] != "" && firstIsText:
		c.arguments(n, b, c.each(n.Arguments))
	default:
		return t, false
	}
	t.origin = name
	return t, true
}

func isSpread(e ast.Expression) bool {
	_, ok := e.(*ast.SpreadElement)
	return ok
}

func isFunction(e ast.Expression) bool { return functionOf(e) != nil }

// functionOf returns nil unless e is a function literal.
func functionOf(e ast.Expression) *ast.Function {
	switch n := e.(type) {
	case *ast.ArrowFunctionExpression:
		return &n.Function
	case *ast.FunctionExpression:
		return &n.Function
	}
	return nil
}

// takesAtMost reports whether the function e cannot see more than n arguments.
func takesAtMost(e ast.Expression, n int) bool {
	arrow, ok := e.(*ast.ArrowFunctionExpression)
	return ok && len(arrow.Params) <= n && !slices.ContainsFunc(arrow.Params, func(p ast.Pattern) bool {
		_, rest := p.(*ast.RestElement)
		return rest
	})
}
