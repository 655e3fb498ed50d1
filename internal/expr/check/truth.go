package check

import (
	"strings"

	"github.com/pith/pith/ast"
)

// This file checks the values that are tested, and finds the tests that come out
// the same for every input.

// trial says how a value is tested.
type trial struct {
	// negation is the ! that stands right before it, and negated whether there is an odd number of them.
	negation *ast.UnaryExpression
	negated  bool
	// result says that it is the rule's result, and ifTrue that it is so only if it is truthy.
	result, ifTrue bool
	// chosen says that it is one of several, so that it may well be a literal.
	chosen bool
	// after is the operand before it in a chain of || or &&.
	after ast.Expression
}

// outcomes is a set of the ways in which a test may come out.
type outcomes uint8

const (
	passes outcomes = 1 << iota
	fails
	either = passes | fails
)

func outcomeOf(truth bool) outcomes {
	if truth {
		return passes
	}
	return fails
}

// test checks e, which is tested for truth.
func (c *checker) test(e ast.Expression, how trial) (typ, outcomes) {
	switch n := e.(type) {
	case *ast.LogicalExpression:
		return c.logical(n, &how), either
	case *ast.ConditionalExpression:
		return c.conditional(n, &how), either
	case *ast.SequenceExpression:
		c.discards(n)
		how.negation, how.chosen = nil, true
		t, _ := c.test(n.Expressions[len(n.Expressions)-1], how)
		return t, either
	case *ast.UnaryExpression:
		if n.Operator == ast.Not {
			c.test(n.Argument, trial{negation: n, negated: !how.negated})
			return only(kindBoolean), either
		}
	case *ast.CallExpression:
		if isFunction(n.Callee) {
			how.negation = nil
			return c.immediateCall(n, &how), either
		}
	}
	faults := len(c.faults)
	t := c.expr(e)
	if t.has(traitFaulty) || c.Level == Loose {
		return t, either
	}
	outcome := c.tested(e, t, how)
	if how.result && len(c.faults) == faults && t.origin != originAction {
		c.booleanResult(e, t, how)
	} else if c.Level == Strict && t.what() == sortAny && t.may(kindObject) && !c.usedAfter(e, "") {
		c.guardValue(Guard{Kind: GuardTested}, e)
	}
	return t, outcome
}

// tested checks the test of e, which is no operator on tests.
func (c *checker) tested(e ast.Expression, t typ, how trial) outcomes {
	if truth, ok := literalTruth(e); ok {
		c.literalTested(e, truth, how)
		return outcomeOf(truth)
	}
	switch n := e.(type) {
	case *ast.AssignmentExpression:
		if _, isCall := n.Right.(*ast.CallExpression); n.Operator == ast.Assign && !isCall && c.isVariable(n.Left) && !c.standsApart(n) {
			c.refusef(n, c.source(n.Left)+" === "+c.term(n.Right), `"=" assigns, and does not compare`)
		}
	case *ast.TemplateLiteral:
		c.refusef(e, "", "%s is text, and not a test; write the test without the backticks and ${}", c.text(e))
	}
	switch {
	case t.has(traitSetting) && t.sort != sortFunction:
	case t.origin == originAction:
		if !how.ifTrue { // as in log(x) || test
			c.warnf(e, "", "%s is always false as a test: it gives nothing", c.text(e))
		}
	case t.present() == 0 && t.kinds != 0:
		advice := ""
		if t.origin == "forEach" {
			advice = "; write some or every in place of forEach"
		}
		c.refusef(e, "", "%s is always false as a test: it gives %s%s", c.text(e), t, advice)
	case t.present() == kindObject:
		c.objectTested(e, t, how)
	case t.has(traitSentence):
		c.refusef(e, "", "%s is always true as a test: it is text that is never empty; compare it with something", c.text(e))
	case t.data == typeNames:
		c.refusef(e, c.source(e)+` !== "undefined"`, "%s is always true as a test: it is the name of a type", c.text(e))
	case resultBounds[t.origin] == index:
		at, fix, report := ast.Node(e), c.source(e)+" >= 0", c.refusef
		if how.negation != nil { // which some write for "starts with"
			at, fix, report = how.negation, c.source(e)+" < 0", c.warnf
		}
		report(at, fix, "%s gives -1, which counts as true, where it finds nothing, and 0 for the first place", t.origin)
	}
	return either
}

// isVariable reports whether target is a variable that the expression declares, or lies within one.
func (c *checker) isVariable(target ast.Node) bool {
	for {
		switch n := target.(type) {
		case *ast.MemberExpression:
			target = n.Object
		case *ast.Identifier:
			_, declared := c.variables[n.Name]
			return declared
		default:
			return false
		}
	}
}

// standsApart reports whether e has parentheses of its own, as an assignment that is meant has.
func (c *checker) standsApart(e ast.Expression) bool {
	before, opened := strings.CutSuffix(strings.TrimSpace(c.src[:e.Bounds().Start]), "(")
	before = strings.TrimSpace(before)
	return opened && !strings.HasSuffix(before, "if") && !strings.HasSuffix(before, "while")
}

func (c *checker) literalTested(e ast.Expression, truth bool, how trial) {
	if _, deliberate := e.(*ast.BooleanLiteral); deliberate || how.chosen {
		return
	}
	before, _ := how.after.(*ast.BinaryExpression)
	follows := before != nil && (isEquality(before.Operator) || isOrder(before.Operator))
	x, isNumber := constantNumber(e)
	if !follows && (how.after == nil || !truth) && (!truth || isNumber && x == 1) {
		return // 0 and 1 stand for false and true
	}
	fix, advice := "", "; compare it with something"
	switch text, _ := constantText(e); {
	case follows && isEquality(before.Operator):
		fix, advice = c.term(before.Left)+" "+string(before.Operator)+" "+c.source(e), "; each choice needs its own comparison"
	case text == "true" || text == "false":
		fix, advice = text, ""
	case e == c.tree && text != "":
		advice = "; a rule in quotes is only text"
	}
	c.refusef(e, fix, "%s is always %t as a test%s", c.text(e), truth, advice)
}

// objectTested checks the test of what is an object wherever it is not null.
func (c *checker) objectTested(e ast.Expression, t typ, how trial) {
	if arrow, ok := e.(*ast.ArrowFunctionExpression); ok && len(arrow.Params) == 1 && arrow.Expression != nil {
		fix := strings.Replace(c.source(e), "=>", ">=", 1)
		c.refusef(e, fix, `"=>" makes a function, which is always true as a test`)
		return
	}
	if t.may(nullish) && !t.standsForTest() {
		return
	}
	if c.needlessGuard(e, t) {
		if t.sort == sortDate || t.sort == sortValue || t.sort == sortList && how.negated && !c.usedAfter(e, ".length") {
			at, fix := c.testFor(e, t, how)
			c.warnf(at, fix, "%s is %s, which is true as a test even if it is empty or zero", c.text(e), t.name())
		}
		return
	}
	advice := presenceAdvice(t)
	switch t.sort {
	case sortFunction:
		advice = "; call it"
	case sortRegExp:
		advice = "; write " + c.text(e) + ".test(text)"
	case sortPromise:
		advice = "; a rule cannot wait for one, so leave out async"
	case sortIterator:
		advice = "; write [..." + c.text(e) + "].length > 0"
	}
	at, fix := c.testFor(e, t, how)
	if fix != "" {
		advice = ""
	}
	c.refusef(at, fix, "%s is always true as a test: it is %s%s", c.text(e), t.name(), advice)
}

// standsForTest reports whether a test of t, though it may be null, cannot be meant to find that out.
func (t typ) standsForTest() bool {
	if t.sort == sortFunction {
		return t.has(traitSkipped|traitSetting) || t.signature != nil && len(t.signature.Results) > 0 && t.quiet == 0
	}
	_, _, optional := t.optionalParts()
	return t.sort == sortIterator || t.has(traitSkipped) && (t.sort == sortList || optional)
}

// testFor returns the test that the object e was meant for, and what it replaces.
func (c *checker) testFor(e ast.Expression, t typ, how trial) (at ast.Node, fix string) {
	at, not := e, ""
	if how.negation != nil {
		at, not = how.negation, "!"
	}
	valid, value, optional := t.optionalParts()
	call, _ := e.(*ast.CallExpression)
	switch {
	case t.sort == sortFunction && t.signature != nil && t.signature.Required == 0,
		t.sort == sortFunction && t.builtIn != nil && t.form == formFunction && parameters[t.builtIn.id()].isNone():
		return e, c.source(e) + "()"
	case optional && value != "" && t.goType.Field(value).Type.Yields() == kindBoolean:
		return at, not + "(" + c.receiver(e) + "." + valid + " && " + c.receiver(e) + "." + value + ")"
	case call != nil && t.sort == sortList && t.origin == "filter":
		callee := call.Callee.(*ast.MemberExpression).Property.Bounds()
		return at, not + c.src[call.Start:callee.Start] + "some" + c.src[callee.End:call.End]
	case t.sort == sortList && t.may(nullish):
		return at, not + "(" + c.source(e) + ".length > 0)"
	case isListLiteral(e), t.form == formRecord:
		return at, ""
	}
	return at, c.presenceTest(e, t, how.negation == nil)
}

// booleanResult checks a result that is tested for truth, and should have been a boolean.
func (c *checker) booleanResult(e ast.Expression, t typ, how trial) {
	wrong := ^kindBoolean
	if how.ifTrue {
		wrong &^= nullish
	}
	if !t.shows(wrong) {
		// A missing entry of a map of booleans is false, as it is in Go.
		if t.present() != kindBoolean || t.has(traitUnverified) {
			c.guardValue(Guard{Kind: GuardResult, IfTrue: how.ifTrue || t.present() == kindBoolean}, e)
		}
		return
	}
	fix := "Boolean(" + c.source(e) + ")"
	switch t.what() {
	case sortBoolean:
		fix = c.term(e) + " === true"
	case sortText, sortNumber:
		if test := c.presenceTest(e, t, true); test != "" {
			fix = test
		}
	case sortAny, sortNothing:
	default:
		fix = c.term(e) + " != null"
	}
	if truth, ok := literalTruth(e); ok {
		fix = spell(truth)
	}
	c.warnf(e, fix, "the result should be true or false, but %s", c.is(e, t))
}

// logical checks a chain of one operator. how is nil unless its value is tested.
func (c *checker) logical(n *ast.LogicalExpression, how *trial) typ {
	var buffer [8]ast.Expression
	operands := chainOf(n, buffer[:0])
	defer c.forget(len(c.assumed))
	var result typ
	for i, e := range operands {
		last := i == len(operands)-1
		t := c.logicalOperand(n, operands, i, how)
		switch {
		case last:
		case n.Operator == ast.And:
			t = t.without(kindObject | kindSymbol)
		default:
			t = t.without(nullish)
		}
		if t.traits &^= traitSkipped | traitFresh; i == 0 {
			result = t
		} else {
			result = join(result, t)
		}
		if !last && n.Operator != ast.Coalesce {
			c.assume(e, n.Operator == ast.And)
		}
	}
	if n.Operator != ast.Coalesce && c.Level != Loose {
		c.contradictions(n, operands)
	}
	return result
}

// chainOf appends the operands of a chain such as a && b && c.
func chainOf(n *ast.LogicalExpression, operands []ast.Expression) []ast.Expression {
	if left, ok := n.Left.(*ast.LogicalExpression); ok && left.Operator == n.Operator {
		return append(chainOf(left, operands), n.Right)
	}
	return append(operands, n.Left, n.Right)
}

func (c *checker) logicalOperand(n *ast.LogicalExpression, operands []ast.Expression, i int, how *trial) typ {
	e, last := operands[i], i == len(operands)-1
	var own trial
	if how != nil {
		own = trial{negated: how.negated, result: how.result && (last || n.Operator != ast.And), ifTrue: how.ifTrue || !last}
		own.chosen = n.Operator == ast.Coalesce && i > 0
		if i > 0 && (last || n.Operator == ast.Or) {
			own.after = operands[i-1]
		}
	}
	if how != nil && (n.Operator != ast.Coalesce || !own.chosen || !isEmpty(e)) || n.Operator == ast.And && !last {
		faults := len(c.faults)
		t, _ := c.test(e, own)
		if n.Operator == ast.Coalesce && !last && !t.may(nullish) && len(c.faults) == faults {
			c.fallback(n, n.Operator, e, operands[i+1], t)
		}
		return t
	}
	t := c.expr(e)
	truth, literal := literalTruth(e)
	_, deliberate := e.(*ast.BooleanLiteral)
	switch {
	case last || t.may(nullish) || deliberate:
	case n.Operator == ast.Or && literal && truth:
		c.refusef(n, "", "%s is always %s; to allow several values, write [a, b].includes(x), or one test for each", c.text(n), c.text(e))
	case n.Operator == ast.Coalesce || t.kinds == kindObject:
		c.fallback(n, n.Operator, e, operands[i+1], t)
	}
	return t
}

// conditional checks a ? b : c. how is nil unless its value is tested.
func (c *checker) conditional(n *ast.ConditionalExpression, how *trial) typ {
	c.test(n.Test, trial{})
	var result typ
	var all outcomes
	for i, branch := range [...]ast.Expression{n.Consequent, n.Alternate} {
		mark := len(c.assumed)
		c.assume(n.Test, i == 0)
		var t typ
		outcome := either
		if how == nil {
			t = c.expr(branch)
		} else {
			t, outcome = c.test(branch, trial{negated: how.negated, result: how.result, ifTrue: how.ifTrue, chosen: true})
		}
		result, all = join(result, t), all|outcome
		c.forget(mark)
	}
	if all != either {
		fix := c.source(n.Test)
		if _, isSequence := n.Test.(*ast.SequenceExpression); isSequence {
			fix = ""
		}
		c.refusef(n, fix, "%s is always %t as a test: both of its choices count as %[2]t", c.text(n), all == passes)
	}
	return result
}

// discards checks the operands before the last comma of n.
func (c *checker) discards(n *ast.SequenceExpression) {
	for i, e := range n.Expressions[:len(n.Expressions)-1] {
		c.discarded = e
		t := c.expr(e)
		if x, isNumber := constantNumber(e); isNumber && x == 0 || t.has(traitFaulty) || hasEffect(e, t) {
			continue
		}
		next := n.Expressions[i+1]
		before, after := c.src[:e.Bounds().End], c.src[e.Bounds().End:next.Bounds().End]
		if digits := after[1:]; after[0] == ',' && isDigit(before[len(before)-1]) && isDigit(digits[0]) {
			c.numberWithComma(ast.Span{Start: e.Bounds().End, End: e.Bounds().End + 1}, digits)
			return
		}
		advice := "; to require both, write &&"
		if _, literal := constant(e); literal {
			advice = "; a list stands in [square brackets]"
		}
		c.refusef(e, "", "the comma after %s throws its value away%s", c.text(e), advice)
		for _, rest := range n.Expressions[i+1 : len(n.Expressions)-1] {
			c.expr(rest)
		}
		return
	}
}

func isDigit(b byte) bool { return b >= '0' && b <= '9' }

// numberWithComma refuses the comma that digits follow.
func (c *checker) numberWithComma(comma ast.Span, digits string) {
	const message = "a number has no comma, which throws away all that stands before it"
	if c.Level == Loose {
		return
	}
	if len(digits)-len(strings.TrimLeft(digits, "0123456789")) == 3 {
		c.failf(comma, "_", `%s; write 1500 or 1_500, and a fraction as 1.5`, message)
	} else {
		c.failf(comma, ".", `%s; write a fraction with a point, as in 999.5`, message)
	}
}

// hasEffect reports whether e, of type t, may be there for something other than its value.
func hasEffect(e ast.Expression, t typ) bool {
	effect := false
	ast.Inspect(e, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.AssignmentExpression, *ast.UpdateExpression, *ast.AwaitExpression, *ast.YieldExpression, *ast.NewExpression:
			effect = true
		case *ast.CallExpression:
			effect = effect || t.kinds != kindBoolean || t.origin == "" && node == ast.Node(e)
		case *ast.UnaryExpression:
			effect = effect || n.Operator == ast.Delete || n.Operator == ast.Void
		}
		return !effect
	})
	return effect
}
