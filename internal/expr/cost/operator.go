package cost

import (
	"math"
	"reflect"

	"github.com/pith/pith/ast"
)

// convert is the calls by which an object becomes a primitive, and dateFormat the steps of a date's text.
const convert, dateFormat = 3, 16

// toText counts ToString, and returns a bound on the length.
func (c *counter) toText(v value) float64 {
	switch v.class {
	case scalar, text:
		if v.big {
			c.steps += 4 * multiplying(v.size, v.size)
		}
		if v.class == text && !v.mixed && v.size >= float64(len("undefined")) {
			return v.size
		}
		return max(v.size, float64(len("undefined")))
	case date:
		c.steps += convert + dateFormat
	case goValue:
		c.steps += convert + goText(v.size)
		c.mayThrow(goText(v.size))
	case list:
		c.steps += convert
		return c.joinList(v, 1)
	default:
		c.giveUp()
	}
	return v.size
}

// joinList counts join with a separator of that length, and returns a bound on the length.
func (c *counter) joinList(v value, separator float64) float64 {
	if v.elem == nil && v.element().class == list && v.element().shape.Go() == v.shape.Go() { // it may hold itself
		c.giveUp()
	}
	const deepest = 8
	if c.depth++; c.depth > deepest {
		c.giveUp()
	}
	size := 0.0
	c.repeat(v.size, func() {
		size = c.toText(c.item(v)) + separator
		c.steps += 1 + scan(size)
	})
	c.depth--
	return c.build(max(v.size*size, scalarText)).size
}

// toNumber counts ToNumeric.
func (c *counter) toNumber(v value) {
	switch v.class {
	case scalar:
	case date:
		c.steps += convert
	case text:
		c.steps += per(v.size, 8)
	default:
		size := c.toText(v)
		c.steps += per(size, 8)
	}
}

// multiplying returns the steps of the product of BigInts of so many digits.
func multiplying(a, b float64) float64 {
	words := func(digits float64) float64 { return per(digits, 19) + 1 }
	return per(words(max(a, b))*math.Exp2(math.Floor(log(words(min(a, b)))/2)), 4)
}

func (c *counter) unary(n *ast.UnaryExpression) value {
	switch v := c.expr(n.Argument); n.Operator {
	case ast.Not, ast.Void:
		return number
	case ast.Typeof:
		return textOf(float64(len("undefined")))
	case ast.Delete:
		return c.giveUp()
	default:
		if c.toNumber(v); !v.big {
			return number
		}
		c.mayThrow(0)
		c.steps += per(v.size, 128)
		return value{class: scalar, size: v.size + 1, big: true}
	}
}

func (c *counter) binary(n *ast.BinaryExpression) value {
	a, b := c.expr(n.Left), c.expr(n.Right)
	isNull := func(v value) bool { return v.class == scalar && v.size == 0 }
	switch n.Operator {
	case ast.StrictEqual, ast.StrictNotEqual:
		c.steps += comparing(a, b)
	case ast.Equal, ast.NotEqual:
		if !isNull(a) && !isNull(b) {
			c.compare(a, b)
		}
	case ast.Less, ast.LessEqual, ast.Greater, ast.GreaterEqual:
		c.compare(a, b)
	case ast.In:
		size := c.toText(a)
		if c.mayThrow(scan(size)); b.class != table && b.class != record {
			c.giveUp()
		}
		if c.steps += 2 + keyed(size); b.class == table {
			c.item(b)
		}
	case ast.Instanceof:
		c.giveUp()
	case ast.Add:
		if a.class != scalar || b.class != scalar {
			sum := c.build(c.toText(a) + c.toText(b))
			if sum.mixed = a.mixed || b.mixed || a.class != text && b.class != text; sum.mixed {
				sum.big, sum.size = a.big && b.big, max(sum.size, scalarText)
				c.mayMix(a, b)
			}
			return sum
		}
		fallthrough
	default:
		return c.arithmetic(n.Operator, a, b)
	}
	return number
}

// comparing returns the steps of ===, which goes by the length of either side.
func comparing(a, b value) float64 {
	steps := 0.0
	for _, v := range [...]value{a, b} {
		if v.class == text || v.class == scalar || v.class == anything {
			steps = max(steps, per(v.size, 64))
		}
	}
	return steps
}

// compare counts an order or ==.
func (c *counter) compare(a, b value) {
	c.steps += 2 * comparing(a, b)
	if a.class == text && b.class == text && !a.mixed && !b.mixed {
		return
	}
	for _, pair := range [...][2]value{{a, b}, {b, a}} {
		v, other := pair[0], pair[1]
		if c.toNumber(v); v.class == scalar {
			continue
		}
		size := v.size
		if v.class != text && (v.class != date || other.class != date) {
			size = c.toText(v)
			c.steps += 1 + scan(size)
		}
		if other.big && v.class != date {
			c.parseBigInt(size)
		}
	}
}

func (c *counter) parseBigInt(size float64) { c.steps += size + 4*multiplying(size, size) }

// mayMix notes the error of a BigInt beside a number, for whose message the rule is parsed again.
func (c *counter) mayMix(a, b value) {
	if a.big || b.big {
		c.mayThrow(float64(len(c.Code.Source.Text)) + 8*multiplying(max(a.size, b.size), max(a.size, b.size)))
	}
}

func (c *counter) arithmetic(operator ast.BinaryOperator, a, b value) value {
	c.toNumber(a)
	c.toNumber(b)
	if c.mayMix(a, b); !a.big || !b.big {
		return number
	}
	size := max(a.size, b.size) + 1
	switch operator {
	case ast.Exponent, ast.ShiftLeft, ast.ShiftRight:
		c.giveUp()
	case ast.Multiply:
		size = a.size + b.size
		c.steps += multiplying(a.size, b.size)
	case ast.Divide, ast.Remainder:
		c.steps += 2 * multiplying(a.size, b.size)
	}
	c.steps += per(a.size+b.size, 128)
	return value{class: scalar, size: size, big: true}
}

// listing returns the steps of getting the n keys of a Go map, each so long, in order.
func listing(n, length float64) float64 {
	return 2 + n*(log(n)*(1+per(length, 64))+3+per(length, 64)+goText(length)+keyed(length))
}

// decoding returns the steps of making a Go value of type t from v.
func (c *counter) decoding(v value, t reflect.Type) float64 {
	for t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	if k := t.Kind(); v.class == scalar && !v.big && (k == reflect.Float64 || k == reflect.Bool) {
		c.mayThrow(0)
		return 0
	}
	c.mayThrow(8)
	switch {
	case v.class == scalar, v.class == text, v.class == date:
		return 2 + per(v.size, 4) + c.measure(func() { c.toText(v) })
	case v.elem == nil && v.shape.Go() == t: // it is handed over as it is
		return 6 + 2*per(float64(t.Size()), 64)
	case v.class != list && (v.class != table || v.elem == nil):
		c.giveUp()
	case t.Kind() == reflect.Slice && t.Elem().Kind() != reflect.Uint8, t.Kind() == reflect.Array, t.Kind() == reflect.Map:
		t = t.Elem()
	case t.Kind() != reflect.Interface && t.Kind() != reflect.Slice: // a struct, for whose fields a misspelt name is searched
		c.giveUp()
	}
	const deepest = 8
	if c.depth++; c.depth > deepest {
		c.giveUp()
	}
	var elem value
	each := c.measure(func() { elem = c.item(v) }) + 4 + per(float64(t.Size()), 64) + c.decoding(elem, t)
	if c.depth--; v.class == table {
		each += 2 + per(float64(len(c.Code.Source.Text)), 8) // its keys are written out
	}
	return 4 + v.size*each
}
