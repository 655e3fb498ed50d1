package check

import (
	"math"
	"strconv"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/lib/numtext"
	"github.com/pith/pith/internal/lib/wtf8"
	"github.com/pith/pith/internal/vm"
)

// This file finds the values that the source spells out.

// literalValue returns the value of a primitive literal. For a string that is not
// ASCII it gives up.
func literalValue(e ast.Expression) (vm.Value, bool) {
	switch n := e.(type) {
	case *ast.NumberLiteral:
		return vm.Number(n.Value), true
	case *ast.BigIntLiteral:
		return vm.BigInt(n.Value), true
	case *ast.BooleanLiteral:
		return vm.Bool(n.Value), true
	case *ast.NullLiteral:
		return vm.Null, true
	case *ast.StringLiteral:
		s := new(vm.String)
		s.InitASCII(n.Value)
		return s.Value(), wtf8.IsASCII(n.Value)
	case *ast.UnaryExpression:
		if number, ok := n.Argument.(*ast.NumberLiteral); ok && n.Operator == ast.Negate {
			return vm.Number(-number.Value), true
		}
	}
	return vm.Undefined, false
}

func constantText(e ast.Expression) (string, bool) {
	switch n := e.(type) {
	case *ast.StringLiteral:
		return n.Value, true
	case *ast.TemplateLiteral:
		return n.Quasis[0].Cooked, len(n.Expressions) == 0
	}
	return "", false
}

// maxFolded bounds the depth of constant arithmetic, so that asking at each link of a chain stays linear.
const maxFolded = 8

func constantNumber(e ast.Expression) (float64, bool) { return fold(e, maxFolded) }

func fold(e ast.Expression, depth int) (float64, bool) {
	switch n := e.(type) {
	case *ast.NumberLiteral:
		return n.Value, true
	case *ast.UnaryExpression:
		if n.Operator == ast.Negate && depth > 0 {
			x, ok := fold(n.Argument, depth-1)
			return -x, ok
		}
	case *ast.BinaryExpression:
		if depth == 0 {
			break
		}
		y, ok := fold(n.Right, depth-1)
		if !ok {
			break
		}
		x, ok := fold(n.Left, depth-1)
		switch n.Operator {
		case ast.Add:
			return x + y, ok
		case ast.Subtract:
			return x - y, ok
		case ast.Multiply:
			return x * y, ok
		case ast.Divide:
			return x / y, ok
		case ast.Exponent:
			return numtext.Pow(x, y), ok
		}
	}
	return 0, false
}

// constant returns a string, a float64 or a bool.
func constant(e ast.Expression) (any, bool) {
	if b, ok := e.(*ast.BooleanLiteral); ok {
		return b.Value, true
	}
	if text, ok := constantText(e); ok {
		return text, true
	}
	return constantNumber(e)
}

// spell returns a constant as source.
func spell(v any) string {
	switch v := v.(type) {
	case string:
		return strconv.Quote(v)
	case float64:
		return numtext.Format(v)
	}
	return strconv.FormatBool(v == true)
}

// literalTruth reports whether e spells out a primitive, and whether that is truthy.
func literalTruth(e ast.Expression) (truth, ok bool) {
	switch n := e.(type) {
	case *ast.NullLiteral:
		return false, true
	case *ast.BigIntLiteral:
		return n.Value.Sign() != 0, true
	case *ast.Identifier:
		return false, n.Name == "undefined"
	}
	v, ok := constant(e)
	if x, isNumber := v.(float64); isNumber {
		return x != 0 && !math.IsNaN(x), ok
	}
	return v != false && v != "", ok
}

// isEmpty reports whether e spells out a value that stands for nothing: 0, "", [] or an object.
func isEmpty(e ast.Expression) bool {
	switch n := e.(type) {
	case *ast.ArrayExpression:
		return len(n.Elements) == 0
	case *ast.ObjectExpression:
		return true
	}
	truth, ok := literalTruth(e)
	return ok && !truth
}

func isName(e ast.Expression, name string) bool {
	id, ok := e.(*ast.Identifier)
	return ok && id.Name == name
}

func isListLiteral(e ast.Expression) bool {
	_, ok := e.(*ast.ArrayExpression)
	return ok
}
