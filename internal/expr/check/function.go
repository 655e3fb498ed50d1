package check

import (
	"slices"

	"github.com/pith/pith/ast"
)

// This file checks function literals, and finds what they return.

// returns is what is known of a function's results.
type returns struct {
	typ
	// tested is nil unless the results are tested for truth.
	tested   *trial
	outcomes outcomes
	count    int
}

// callback checks a function expression whose first parameters get values of
// the given types, and returns the type of its result.
func (c *checker) callback(e ast.Expression, params []typ, tested *trial) typ {
	n := functionOf(e)
	defer c.leave(len(c.shadowed))
	if _, arrow := e.(*ast.ArrowFunctionExpression); !arrow {
		if c.declare("arguments"); n.ID != nil {
			c.declare(n.ID.Name)
			params = nil // it may call itself
		}
	}
	return c.function(n, params, tested)
}

func (c *checker) function(n *ast.Function, params []typ, tested *trial) typ {
	defer c.leave(len(c.shadowed))
	for _, param := range n.Params {
		eachName(param, c.declare)
	}
	for i, param := range n.Params {
		t := unknown
		if i < len(params) {
			t = c.shared(params[i])
		}
		c.pattern(param, t, c.initialise)
	}
	if n.Async || n.Generator {
		tested = nil
	}
	outer, own := c.returns, &returns{tested: tested}
	c.returns = own
	if n.Body == nil {
		c.returned(n.Expression, false)
	} else {
		c.body(n.Body.Body)
		if c.Level == Loose || completes(n.Body) {
			c.returned(nil, true)
		}
	}
	c.returns = outer
	if tested != nil && own.count > 1 && own.outcomes != either && own.kinds != kindUndefined {
		c.refusef(n.Body, "", "this function is always %t as a test; end it with return %t", own.outcomes == passes, own.outcomes != passes)
	}
	switch {
	case n.Generator:
		return objectOf(formUnknown, sortIterator)
	case n.Async:
		return objectOf(formUnknown, sortPromise)
	case own.kinds == 0: // it only throws
		return unknown
	}
	return own.typ
}

// returned checks a result of the current function, which is undefined if e is nil.
func (c *checker) returned(e ast.Expression, oneOfSeveral bool) {
	r := c.returns
	t, outcome := only(kindUndefined), fails
	switch {
	case e == nil:
	case r.tested == nil:
		t = c.expr(e)
	default:
		how := *r.tested
		how.chosen = oneOfSeveral
		t, outcome = c.test(e, how)
	}
	r.typ, r.outcomes = join(r.typ, t), r.outcomes|outcome
	r.count++
}

// completes reports whether what follows s may run after it. Where that is hard to tell, it may.
func completes(s ast.Statement) bool {
	switch n := s.(type) {
	case *ast.ReturnStatement, *ast.ThrowStatement, *ast.ContinueStatement, *ast.BreakStatement:
		return false
	case *ast.BlockStatement:
		return !slices.ContainsFunc(n.Body, func(s ast.Statement) bool { return !completes(s) })
	case *ast.IfStatement:
		return n.Alternate == nil || completes(n.Consequent) || completes(n.Alternate)
	case *ast.TryStatement:
		return completes(n.Block) || n.Handler != nil && completes(n.Handler.Body)
	case *ast.ForStatement:
		return n.Test != nil && !isTrue(n.Test) || breaks(n)
	case *ast.WhileStatement:
		return !isTrue(n.Test) || breaks(n)
	case *ast.DoWhileStatement:
		return !isTrue(n.Test) || breaks(n)
	case *ast.SwitchStatement:
		return breaks(n) || !slices.ContainsFunc(n.Cases, func(c *ast.SwitchCase) bool { return c.Test == nil }) ||
			completes(&ast.BlockStatement{Body: n.Cases[len(n.Cases)-1].Consequent})
	}
	return true
}

func isTrue(e ast.Expression) bool {
	truth, ok := literalTruth(e)
	return ok && truth
}

// breaks reports whether s has a break anywhere in it.
func breaks(s ast.Statement) (found bool) {
	ast.Inspect(s, func(node ast.Node) bool {
		_, isBreak := node.(*ast.BreakStatement)
		_, isExpression := node.(ast.Expression)
		found = found || isBreak
		return !found && !isExpression
	})
	return found
}

// immediateCall checks a call of a function literal, which is how a rule gets
// statements. tested is nil unless its value is.
func (c *checker) immediateCall(n *ast.CallExpression, tested *trial) typ {
	discarded := c.discarded == ast.Expression(n)
	params := c.each(n.Arguments)
	if c.Level == Loose || slices.ContainsFunc(n.Arguments, isSpread) {
		params = nil
	}
	for i := range params { // a literal that is passed in says no more than a default does
		if _, literal := literalTruth(n.Arguments[i]); literal {
			params[i] = unknown
		}
	}
	faults := len(c.faults)
	t := c.callback(n.Callee, params, tested)
	switch {
	case len(c.faults) > faults:
	case tested != nil && t.sort == sortPromise:
		c.refusef(n.Callee, "", "an async function gives a promise, which is always true as a test; leave out async")
	case t.kinds == kindUndefined && !discarded && tested != nil:
		c.returnsNothing(n.Callee, "the test")
	}
	return c.sharper(t, unknown)
}
