package check

import (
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
	switch n := e.(type) {
	case *ast.Identifier:
		if t, declared := c.variables[n.Name]; declared {
			return t
		}
		return c.free(n)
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
		return instanceOf("RegExp")
	case *ast.TemplateLiteral:
		c.each(n.Expressions)
		return only(kindString)
	case *ast.MemberExpression:
		return c.member(n, c.reference(n.Object), false)
	case *ast.CallExpression:
		return c.call(n)
	case *ast.NewExpression:
		return c.construct(n)
	case *ast.ChainExpression:
		return c.chain(n)
	case *ast.UnaryExpression:
		return c.unary(n)
	case *ast.BinaryExpression:
		return c.binary(n)
	case *ast.LogicalExpression:
		return c.logical(n)
	case *ast.ConditionalExpression:
		c.expr(n.Test)
		return join(c.expr(n.Consequent), c.expr(n.Alternate))
	case *ast.SequenceExpression:
		return c.each(n.Expressions)[len(n.Expressions)-1]
	case *ast.ArrayExpression:
		return c.array(n)
	case *ast.ObjectExpression:
		c.object(n)
		return typ{kinds: kindObject, form: formRecord}
	case *ast.ArrowFunctionExpression, *ast.FunctionExpression:
		c.callback(e, nil)
		return typ{kinds: kindObject, form: formFunction}
	case *ast.ClassExpression:
		c.class(&n.Class)
		return typ{kinds: kindObject, form: formFunction}
	case *ast.AssignmentExpression:
		advice := ""
		if n.Operator == ast.Assign {
			advice = `; to compare, write "==="`
		}
		c.pattern(n.Left, unknown, func(target ast.Expression, _ typ) { c.write(target, "assign to", advice) })
		c.expr(n.Right)
	case *ast.UpdateExpression:
		c.write(n.Argument, "assign to", "")
	case *ast.MetaProperty, *ast.PrivateIdentifier:
	default:
		c.children(e)
	}
	return unknown
}

func (c *checker) each(list []ast.Expression) []typ {
	types := make([]typ, len(list))
	for i, e := range list {
		types[i] = c.expr(e)
	}
	return types
}

func (c *checker) chain(n *ast.ChainExpression) typ {
	outer := c.shortCircuits
	c.shortCircuits = false
	t := c.reference(n.Expression)
	if c.shortCircuits {
		t = t.with(kindUndefined)
	}
	c.shortCircuits = outer
	return t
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
			elem = join(elem, c.expr(e))
		}
	}
	if len(n.Elements) == 0 {
		elem = unknown
	}
	return arrayOf(elem)
}

func (c *checker) object(n *ast.ObjectExpression) {
	for _, member := range n.Properties {
		if p, ok := member.(*ast.Property); ok {
			c.keyed(p.Key, p.Computed, p.Value)
		} else {
			c.children(member)
		}
	}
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
	c.failf(n, "a number cannot hold %s exactly: it would be %s; write %[1]sn", c.text(n), numtext.Format(n.Value))
}

// write checks the target of an assignment or a delete.
func (c *checker) write(target ast.Expression, verb, advice string) {
	switch n := target.(type) {
	case *ast.Identifier:
		if _, declared := c.variables[n.Name]; declared {
			return
		}
		c.free(n)
	case *ast.MemberExpression:
		object := c.reference(n.Object)
		if n.Computed {
			c.expr(n.Property)
		}
		if object.ref == "" && object.form != formGo {
			return
		}
	case *ast.ChainExpression:
		c.write(n.Expression, verb, advice)
		return
	default:
		c.expr(target)
		return
	}
	c.failf(target, "cannot %s %s, which is read-only%s", verb, c.text(target), advice)
}

func (c *checker) unary(n *ast.UnaryExpression) typ {
	if n.Operator == ast.Delete {
		c.write(n.Argument, "delete", "")
		return only(kindBoolean)
	}
	operand := c.expr(n.Argument)
	switch n.Operator {
	case ast.Not:
		return only(kindBoolean)
	case ast.Typeof:
		return only(kindString)
	case ast.Void:
		return only(kindUndefined)
	case ast.Plus:
		return only(kindNumber)
	}
	return arithmetic(operand, operand)
}

func arithmetic(left, right typ) typ {
	const toBigInt = kindBigInt | kindObject
	switch {
	case !left.may(toBigInt) || !right.may(toBigInt):
		return only(kindNumber)
	case left.kinds == kindBigInt || right.kinds == kindBigInt:
		return only(kindBigInt)
	}
	return only(kindNumber | kindBigInt)
}

func (c *checker) binary(n *ast.BinaryExpression) typ {
	left, right := c.expr(n.Left), c.expr(n.Right)
	switch n.Operator {
	case ast.StrictEqual, ast.StrictNotEqual:
		c.comparable(n, left, right)
		fallthrough
	case ast.Equal, ast.NotEqual, ast.Less, ast.LessEqual, ast.Greater, ast.GreaterEqual, ast.In, ast.Instanceof:
		return only(kindBoolean)
	case ast.Add:
		if left.kinds == kindString || right.kinds == kindString {
			return only(kindString)
		}
		if (left.kinds|right.kinds)&(kindString|kindObject) != 0 {
			return arithmetic(left, right).with(kindString)
		}
	}
	return arithmetic(left, right)
}

// comparable refuses a strict comparison whose outcome the types decide.
func (c *checker) comparable(n *ast.BinaryExpression, left, right typ) {
	outcome := n.Operator == ast.StrictNotEqual
	for _, side := range [...]struct {
		t     typ
		other ast.Expression
	}{{left, n.Right}, {right, n.Left}} {
		if v, ok := literalValue(side.other); ok && side.t.integer && side.t.may(kindBigInt) && v.IsNumber() && math.Abs(v.Float()) > vm.MaxSafeInteger {
			c.failf(side.other, "%s is always %t: an integer this large is a BigInt; write its digits with the suffix n", n.Operator, outcome)
		}
	}
	if left.may(right.kinds) {
		return
	}
	advice := ""
	switch both := left.kinds | right.kinds; {
	case both&nullish == nullish && (!left.may(^nullish) || !right.may(^nullish)):
		advice = `; "` + string(n.Operator[:2]) + ` null" tests for both null and undefined`
	case left.form == formFunction || right.form == formFunction:
		advice = "; to call it, add ()"
	}
	c.failf(n, "%s is always %t: %s, and %s%s", n.Operator, outcome, c.is(n.Left, left), c.is(n.Right, right), advice)
}

// is says what e is, without saying that null is null.
func (c *checker) is(e ast.Expression, t typ) string {
	if text := c.text(e); text != t.String() {
		return text + " is " + t.String()
	}
	return "the other side is " + t.String()
}

func (c *checker) logical(n *ast.LogicalExpression) typ {
	left, right := c.expr(n.Left), c.expr(n.Right)
	if n.Operator == ast.And {
		return join(left.without(kindObject|kindSymbol), right)
	}
	return join(left.without(nullish), right)
}
