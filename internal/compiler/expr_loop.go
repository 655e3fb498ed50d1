package compiler

import (
	"slices"

	"github.com/pith/pith/ast"
	bc "github.com/pith/pith/internal/bytecode"
)

// This file compiles some, every and filter over a Go slice as a loop, when the
// callback is a plain test. Its parameter becomes an input, so an element gets
// neither a call nor, unless it is used whole, a wrapper.

// element is the parameter of such a callback.
type element struct {
	name   string
	reader Reader
	index  bc.Reg
}

// listLoop compiles e if it is such a call, or the length of such a filter.
func (g *generator) listLoop(e ast.Expression, dst bc.Reg) bool {
	call, counts := e, false
	if m, ok := e.(*ast.MemberExpression); ok && propertyName(m) == "length" {
		call, counts = m.Object, true
	}
	method, list, test := loopParts(call)
	if test == nil || counts && method != "filter" {
		return false
	}
	param, path := test.Params[0].(*ast.Identifier), g.path(list)
	if path == nil || !g.isFree(param) || !isPlainTest(test.Expression) {
		return false
	}
	reader, ok := g.rule.Env.Elements(path)
	if !ok {
		return false
	}
	length, _ := g.rule.Env.Read(append(slices.Clip(path), "length"))
	result, n, index := g.temp(), g.temp(), g.temp()
	start, done := g.newLabel(), g.newLabel()
	g.at(e.Bounds().Start)
	g.branch(bc.Instr{Op: bc.OpInput, A: n}.WithImm(length.Number), start)
	if !length.Certain {
		g.ordinary(e, result)
		g.jump(done)
	}
	g.bind(start)
	g.rule.element = &element{param.Name, reader, index}
	g.loopOver(method, counts, test, result, n, done)
	g.rule.element = nil
	g.bind(done)
	g.move(dst, result)
	return true
}

func (g *generator) loopOver(method string, counts bool, test *ast.ArrowFunctionExpression, result, n bc.Reg, done label) {
	switch {
	case counts:
		g.loadInt(result, 0)
	case method == "filter":
		g.opX(bc.OpNewArray, result, 0, 0)
	default:
		g.loadTag(result, bc.TagFalse+flag(method == "every"))
	}
	index, next := g.rule.element.index, g.newLabel()
	g.loadInt(index, -1)
	g.jump(next)
	body := g.here()
	g.test(test.Expression, method == "every", next)
	switch {
	case counts:
		g.opX(bc.OpIncrement, result, result, 1)
	case method == "filter":
		item := g.temp()
		g.expr(test.Params[0].(*ast.Identifier), item)
		g.opX(bc.OpAppend, result, item, 1)
	default:
		g.loadTag(result, bc.TagFalse+flag(method == "some"))
		g.jump(done)
	}
	g.bind(next)
	g.opX(bc.OpIncrement, index, index, 1)
	g.branch(bc.Instr{Op: bc.OpJumpLess, A: index, B: n, N: 1}, body)
}

func propertyName(m *ast.MemberExpression) string {
	if id, ok := m.Property.(*ast.Identifier); ok && !m.Computed {
		return id.Name
	}
	return ""
}

// loopParts takes list.method(x => test) apart; test is nil if e is anything else.
func loopParts(e ast.Expression) (method string, list ast.Expression, test *ast.ArrowFunctionExpression) {
	call, ok := e.(*ast.CallExpression)
	if !ok || len(call.Arguments) != 1 {
		return "", nil, nil
	}
	callee, isMethod := call.Callee.(*ast.MemberExpression)
	test, ok = call.Arguments[0].(*ast.ArrowFunctionExpression)
	if !isMethod || !ok || test.Async || test.Expression == nil || len(test.Params) != 1 || !isSimple(test.Params) {
		return "", nil, nil
	}
	if method = propertyName(callee); method != "some" && method != "every" && method != "filter" {
		return "", nil, nil
	}
	return method, callee.Object, test
}

// searches are the methods that a plain test may call. A host's own might change the list.
var searches = []string{"startsWith", "endsWith", "includes", "test"}

// isPlainTest reports whether e neither assigns, nor makes a function that could
// capture the parameter, nor calls anything but a search.
func isPlainTest(e ast.Expression) bool {
	plain := true
	ast.Inspect(e, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.CallExpression:
			callee, ok := n.Callee.(*ast.MemberExpression)
			plain = plain && ok && slices.Contains(searches, propertyName(callee))
		case *ast.Identifier:
			plain = plain && !namesArguments(n)
		case *ast.MemberExpression, *ast.ChainExpression, *ast.UnaryExpression, *ast.BinaryExpression, *ast.LogicalExpression,
			*ast.ConditionalExpression, *ast.ArrayExpression, *ast.RegExpLiteral, *ast.StringLiteral, *ast.NumberLiteral,
			*ast.BigIntLiteral, *ast.BooleanLiteral, *ast.NullLiteral:
		default:
			plain = false
		}
		return plain
	})
	return plain
}

func (g *generator) isFree(id *ast.Identifier) bool {
	return id.Name != "undefined" && g.variable(id).binding == nil
}
