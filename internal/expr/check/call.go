package check

import (
	"fmt"
	"slices"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/bridge"
)

func (c *checker) call(n *ast.CallExpression) typ {
	var receiver, callee typ
	if m, ok := n.Callee.(*ast.MemberExpression); ok {
		receiver = c.reference(m.Object)
		callee, receiver.ref = c.use(c.member(m, receiver, true)), ""
	} else {
		callee = c.expr(n.Callee)
	}
	skippable := n.Optional && callee.may(nullish)
	c.shortCircuits = c.shortCircuits || skippable
	if !callee.mayBeCalled() && !skippable {
		c.failf(n.Callee, "cannot call %s: it is %s, not a function", c.text(n.Callee), callee)
	}
	switch b, lib := callee.builtIn, standard(); {
	case callee.signature != nil:
		return c.hostCall(n, callee.signature)
	case b == nil || !callee.mayBeCalled():
	case b.owner == lib.classes["Array"]:
		return c.arrayCall(n, b, receiver.element())
	case b.owner == lib.classes["String"]:
		return stringResult(b, c.each(n.Arguments))
	default:
		c.each(n.Arguments)
		return b.result
	}
	c.each(n.Arguments)
	return unknown
}

// stringResult knows that a pattern which is any other object may do as it likes.
func stringResult(method *builtIn, args []typ) typ {
	if len(args) > 0 && args[0].may(kindObject) && args[0].builtIn != standard().classes["RegExp"] {
		return method.result
	}
	switch method.name {
	case "replace", "replaceAll":
		return only(kindString)
	case "search":
		return only(kindNumber)
	case "split":
		if len(args) > 0 && args[0].may(kindObject) { // groups that did not match
			return arrayOf(only(kindString | kindUndefined))
		}
		return arrayOf(only(kindString))
	}
	return method.result
}

// arrayCall checks a call of a method of Array.prototype on elements of type elem.
func (c *checker) arrayCall(n *ast.CallExpression, method *builtIn, elem typ) typ {
	var params []typ
	switch method.name {
	case "every", "filter", "find", "findIndex", "findLast", "findLastIndex", "flatMap", "forEach", "map", "some":
		params = []typ{elem, only(kindNumber)}
	case "reduce", "reduceRight":
		params = []typ{unknown, elem, only(kindNumber)}
	case "sort", "toSorted":
		params = []typ{elem, elem}
	}
	args, returned := n.Arguments, unknown
	if params != nil && !slices.ContainsFunc(args, isSpread) {
		optional := method.name == "sort" || method.name == "toSorted"
		switch {
		case len(args) == 0 && !optional:
			c.failf(n, "%s needs a function, such as x => x > 0", method.name)
		case len(args) == 0:
		case isFunction(args[0]):
			// Script can change the elements that it gets, and through a further parameter the array.
			if elem = elem.shared(); !takesAtMost(args[0], len(params)) {
				elem, params = unknown, nil
			}
			returned, args = c.callback(args[0], params), args[1:]
		default:
			t := c.expr(args[0])
			if !t.mayBeCalled() && (!optional || !t.may(kindUndefined)) {
				c.failf(args[0], "%s needs a function, such as x => x > 0, but %s", method.name, c.is(args[0], t))
			}
			if args = args[1:]; t.builtIn == nil && t.signature == nil {
				elem = unknown
			}
		}
	}
	c.each(args)
	switch method.name {
	case "map":
		return arrayOf(returned.with(elem.kinds & kindUndefined)) // holes stay
	case "filter", "slice", "sort", "reverse", "toReversed", "toSorted":
		return arrayOf(elem)
	case "at", "find", "findLast":
		return elem.with(kindUndefined)
	}
	return method.result
}

func isSpread(e ast.Expression) bool {
	_, ok := e.(*ast.SpreadElement)
	return ok
}

func isFunction(e ast.Expression) bool {
	switch e.(type) {
	case *ast.ArrowFunctionExpression, *ast.FunctionExpression:
		return true
	}
	return false
}

// takesAtMost reports whether the function e cannot see more than n arguments.
func takesAtMost(e ast.Expression, n int) bool {
	arrow, ok := e.(*ast.ArrowFunctionExpression)
	return ok && len(arrow.Params) <= n && !slices.ContainsFunc(arrow.Params, func(p ast.Pattern) bool {
		_, rest := p.(*ast.RestElement)
		return rest
	})
}

// hostCall checks a call of a Go function.
func (c *checker) hostCall(n *ast.CallExpression, s *bridge.Signature) typ {
	if s.IsRaw() || slices.ContainsFunc(n.Arguments, isSpread) {
		c.each(n.Arguments)
	} else {
		c.hostArguments(n, s)
	}
	switch len(s.Results) {
	case 0:
		return only(kindUndefined)
	case 1:
		return fromGo(s.Results[0])
	}
	return arrayOf(unknown)
}

func (c *checker) hostArguments(n *ast.CallExpression, s *bridge.Signature) {
	name, given, last := c.text(n.Callee), len(n.Arguments), len(s.Params)-1
	if given < s.Required || given > len(s.Params) && !s.Variadic {
		c.failf(n, "%s takes %s, but is given %d", name, countOf(s), given)
	}
	for i, arg := range n.Arguments {
		param := s.Params[min(i, last)]
		if s.Variadic && i >= last {
			param = param.Elem
		}
		t := typ{kinds: kindObject, form: formFunction}
		if target, kind := param.Target(); kind == bridge.KindFunc && isFunction(arg) {
			c.callback(arg, callbackParams(target.Signature()))
		} else {
			t = c.expr(arg)
		}
		c.fit(arg, t, param, fmt.Sprintf("argument %d of %s", i+1, name))
	}
}

func callbackParams(s *bridge.Signature) (params []typ) {
	if !s.IsRaw() && !s.Variadic {
		for _, param := range s.Params {
			params = append(params, fromGo(param))
		}
	}
	return params
}

func countOf(s *bridge.Signature) string {
	count, most := fmt.Sprint(s.Required), len(s.Params)
	if s.Variadic {
		count, most = "at least "+count, s.Required
	} else if most > s.Required {
		return fmt.Sprintf("%d to %d arguments", s.Required, most)
	}
	if most == 1 {
		return count + " argument"
	}
	return count + " arguments"
}

func (c *checker) construct(n *ast.NewExpression) typ {
	callee := c.expr(n.Callee)
	if !callee.mayBeCalled() {
		c.failf(n.Callee, "cannot use new on %s: it is %s, not a constructor", c.text(n.Callee), callee)
	}
	c.each(n.Arguments)
	if callee.form == formGlobal {
		switch name := callee.builtIn.name; name {
		case "Date", "RegExp", "Map", "Set":
			return instanceOf(name)
		}
	}
	return only(kindObject)
}
