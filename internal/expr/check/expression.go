package check

import (
	"cmp"
	"math"
	"math/big"
	"strings"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/lib/numtext"
	"github.com/pith/pith/internal/vm"
)

// expr checks e, whose value is used as a whole.
func (c *checker) expr(e ast.Expression) typ { return c.use(c.reference(e)) }

func (c *checker) use(t typ) typ {
	if t.ref != "" {
		c.refs, t.ref = append(c.refs, t.ref), ""
	}
	return t
}

// reference is expr for a value of which only a part may be used.
func (c *checker) reference(e ast.Expression) typ {
	t := c.typeOf(e)
	if c.observe != nil {
		c.observe(e, t)
	}
	return t
}

func (c *checker) typeOf(e ast.Expression) typ {
	switch n := e.(type) {
	case *ast.Identifier:
		t, declared := c.variables[n.Name]
		if !declared {
			t = c.free(n)
		}
		return c.narrow(e, t)
	case *ast.NumberLiteral:
		c.numberLiteral(n)
		return only(kindNumber)
	case *ast.StringLiteral:
		return only(kindString)
	case *ast.BooleanLiteral:
		return only(kindBoolean)
	case *ast.NullLiteral:
		return only(kindNull)
	case *ast.BigIntLiteral:
		return only(kindBigInt)
	case *ast.RegExpLiteral:
		return instanceOf("RegExp").plus(traitFresh)
	case *ast.TemplateLiteral:
		return c.template(n)
	case *ast.TaggedTemplateExpression:
		c.expr(n.Tag)
		c.each(n.Quasi.Expressions)
	case *ast.MemberExpression:
		c.expect(n.Object, expectation{receiver: true})
		return c.narrow(e, c.member(n, c.reference(n.Object), false))
	case *ast.CallExpression:
		return c.narrow(e, c.call(n))
	case *ast.NewExpression:
		return c.construct(n)
	case *ast.ChainExpression:
		return c.narrow(e, c.chain(n))
	case *ast.UnaryExpression:
		return c.unary(n)
	case *ast.BinaryExpression:
		return c.binary(n)
	case *ast.LogicalExpression:
		return c.logical(n, nil)
	case *ast.ConditionalExpression:
		return c.conditional(n, nil)
	case *ast.SequenceExpression:
		c.discards(n)
		return c.expr(n.Expressions[len(n.Expressions)-1])
	case *ast.ArrayExpression:
		return c.array(n)
	case *ast.ObjectExpression:
		return c.object(n)
	case *ast.ArrowFunctionExpression, *ast.FunctionExpression:
		c.callback(e, nil, nil)
		return objectOf(formFunction, sortFunction).plus(traitFresh)
	case *ast.ClassExpression:
		c.class(&n.Class)
		return objectOf(formFunction, sortFunction)
	case *ast.AssignmentExpression:
		return c.assignment(n)
	case *ast.UpdateExpression:
		c.write(n.Argument, "assign to", "")
	case *ast.MetaProperty, *ast.PrivateIdentifier:
	default:
		c.children(e)
	}
	return unknown
}

func (c *checker) assignment(n *ast.AssignmentExpression) typ {
	faults, advice := len(c.faults), ""
	if n.Operator == ast.Assign {
		advice = `; to compare, write "==="`
	}
	if target, ok := n.Left.(ast.Expression); ok && c.misreadAssignment(n, target) {
		return faulty
	}
	c.pattern(n.Left, unknown, func(target ast.Expression, _ typ) { c.write(target, "assign to", advice) })
	value := operand{e: n.Right, typ: c.expr(n.Right)}
	if len(c.faults) > faults {
		return faulty
	}
	if id, ok := n.Left.(*ast.Identifier); ok && (n.Operator == ast.AddAssign || n.Operator == ast.SubtractAssign || n.Operator == ast.MultiplyAssign) {
		c.operate(operation{node: n, operator: ast.BinaryOperator(n.Operator[:1]), left: operand{e: id, typ: c.variables[id.Name]}, right: value})
	}
	return unknown
}

// misreadAssignment refuses "=~" and "=!" on what cannot be assigned to, and reports whether it did.
func (c *checker) misreadAssignment(n *ast.AssignmentExpression, target ast.Expression) bool {
	at := n.Right.Bounds().Start
	if n.Operator != ast.Assign || c.src[at-1] != '=' || c.src[at] != '~' && c.src[at] != '!' || c.isVariable(target) {
		return false
	}
	if c.src[at] == '!' {
		c.failf(ast.Span{Start: at - 1, End: at + 1}, "!==", `"=!" is not an operator in JavaScript; write "!=="`)
		return true
	}
	fix, example := "", "/pattern/.test("+c.text(target)+")"
	if u, ok := n.Right.(*ast.UnaryExpression); ok {
		if pattern, ok := u.Argument.(*ast.StringLiteral); ok && pattern.Value != "" && !strings.ContainsAny(pattern.Value, "/\r\n") {
			fix = "/" + pattern.Value + "/.test(" + c.source(target) + ")"
		} else if pattern, ok := u.Argument.(*ast.RegExpLiteral); ok {
			fix = c.source(pattern) + ".test(" + c.source(target) + ")"
		}
	}
	c.failf(n, fix, `"=~" is not an operator in JavaScript; to match a regular expression%s`, strings.Replace(toWrite(cmp.Or(fix, example)), ";", ",", 1))
	return true
}

func (c *checker) each(list []ast.Expression) []typ {
	types := make([]typ, len(list))
	for i, e := range list {
		types[i] = c.expr(e)
	}
	return types
}

func (c *checker) chain(n *ast.ChainExpression) typ {
	outer := c.shortCircuit
	c.shortCircuit = typ{}
	t := c.reference(n.Expression)
	if c.shortCircuit.kinds != 0 {
		skipped := !t.may(nullish)
		if t = join(t, c.shortCircuit).withRef(t.ref); skipped {
			t.traits |= traitSkipped
		}
	}
	c.shortCircuit = outer
	return t
}

// mayStop notes that the current chain ends early if a value of type t is missing.
func (c *checker) mayStop(t typ) {
	if t.shows(nullish) {
		c.shortCircuit = only(kindUndefined)
	} else if t.may(nullish) {
		c.shortCircuit = c.shortCircuit.orMissing()
	}
}

func (c *checker) array(n *ast.ArrayExpression) typ {
	var elem typ
	for _, e := range n.Elements {
		switch e := e.(type) {
		case nil:
			elem = elem.with(kindUndefined)
		case *ast.SpreadElement:
			elem = join(elem, c.expr(e.Argument).element())
		default:
			c.expect(e, expectation{text: true})
			elem = join(elem, c.expr(e))
		}
	}
	if len(n.Elements) == 0 {
		elem = unknown
	}
	return arrayOf(elem).plus(traitFresh)
}

func (c *checker) object(n *ast.ObjectExpression) typ {
	t := objectOf(formRecord, sortTable).plus(traitFresh)
	for _, member := range n.Properties {
		p, ok := member.(*ast.Property)
		if !ok {
			c.children(member)
			continue
		}
		c.keyed(p.Key, p.Computed, p.Value)
		if name, static := staticName(p.Key, p.Computed); !static && p.Computed || name == "toString" || name == "valueOf" || name == "__proto__" {
			t.sort = sortAny // it may convert to anything
		}
	}
	return t
}

// keyed checks a member of an object or a class, whose value may be nil.
func (c *checker) keyed(key ast.Expression, computed bool, value ast.Expression) {
	if computed {
		c.expr(key)
	}
	if value != nil {
		c.expr(value)
	}
}

// numberLiteral refuses digits that would silently stand for another integer.
func (c *checker) numberLiteral(n *ast.NumberLiteral) {
	if n.Value <= vm.MaxSafeInteger {
		return
	}
	raw := strings.ToLower(n.Raw)
	if !strings.HasPrefix(raw, "0x") && strings.ContainsAny(raw, ".e") {
		return
	}
	if !math.IsInf(n.Value, 0) {
		held, _ := big.NewFloat(n.Value).Int(nil)
		if written, ok := new(big.Int).SetString(raw, 0); !ok || written.Cmp(held) == 0 {
			return
		}
	}
	c.failf(n, c.source(n)+"n", "a number cannot hold %s exactly: it would be %s; write %[1]sn", c.text(n), numtext.Format(n.Value))
}

// write checks the target of an assignment or a delete.
func (c *checker) write(target ast.Expression, verb, advice string) {
	switch n := target.(type) {
	case *ast.Identifier:
		if _, declared := c.variables[n.Name]; declared {
			return
		}
		if c.free(n).has(traitFaulty) {
			return
		}
	case *ast.MemberExpression:
		object := c.reference(n.Object)
		if n.Computed {
			c.expr(n.Property)
		}
		if object.ref == "" && object.form != formGo && object.form != formData {
			return
		}
	case *ast.ChainExpression:
		c.write(n.Expression, verb, advice)
		return
	default:
		c.expr(target)
		return
	}
	c.failf(target, "", "cannot %s %s, which is read-only%s", verb, c.text(target), advice)
}

func (c *checker) unary(n *ast.UnaryExpression) typ {
	if n.Operator == ast.Delete {
		c.write(n.Argument, "delete", "")
		return only(kindBoolean)
	}
	if n.Operator == ast.Not {
		c.test(n, trial{})
		return only(kindBoolean)
	}
	x := operand{e: n.Argument, typ: c.expr(n.Argument)}
	switch n.Operator {
	case ast.Typeof:
		return typ{kinds: kindString, data: typeNames}
	case ast.Void:
		return only(kindUndefined)
	}
	if c.Level != Loose {
		c.sign(n, x)
	}
	t := numberOf(x.typ, x.typ)
	if n.Operator == ast.Plus {
		t = only(kindNumber)
	}
	if x.has(traitNaN) || x.what() != sortNumber && x.what() != sortDate && n.Operator == ast.Plus {
		t.traits |= traitNaN
	}
	return t
}
