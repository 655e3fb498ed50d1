package compiler

import (
	"slices"
	"strings"

	"github.com/pith/pith/ast"
	bc "github.com/pith/pith/internal/bytecode"
)

// Input is something that the host reads for a config expression.
type Input struct {
	Number int32
	// Certain says that it is never missing at run time. Where one is, the source
	// that it stands for is evaluated the ordinary way.
	Certain bool
	// Constant says that it is the same in every evaluation.
	Constant bool

	inElement bool
}

// Env finds the inputs of a config expression.
type Env interface {
	Reader
	// Elements returns the Reader for a name that stands for an element of the Go
	// slice at path, if that is one.
	Elements(path []string) (Reader, bool)
}

// Reader finds inputs by path: a name and the properties after it.
type Reader interface {
	// Read returns the input for the value at path, if there is one.
	Read(path []string) (Input, bool)
	// Test returns the input for the outcome of a test of the string at path, if
	// there is one. The operator is "===", "!==" or a method of strings, and the
	// operands are ASCII: "===" is true if the string is any of them.
	Test(path []string, operator string, operands []string) (Input, bool)
}

// Expression is a config expression, to be run in an isolated realm.
type Expression struct {
	Source *bc.Source
	Tree   ast.Expression
	Env    Env
	// Tested says that only the truthiness of the result matters.
	Tested bool
	// Number, if set, asks for OpTrace around each sub-expression, and numbers it.
	Number func(e ast.Expression) int32
	Guards Guards
	// Holes says that Tree is a sequence, and that the value of its part i goes to the guard ^i.
	Holes bool
	// OnTest, if set, is told of each string that the host tests in place, and so never reads.
	OnTest func(subject ast.Expression, operator string, operands []string)
}

// rule is an Expression being compiled.
type rule struct {
	Expression
	// current is the node that the ordinary code generator is to take as it is.
	current ast.Expression
	// hoisted is the receiver of the method call being compiled, if it is made only once.
	hoisted ast.Expression
	// method is the key of the method call being compiled. Written out, as in
	// m["toString"](), it means the method though m is a Go map.
	method ast.Expression
	// element is set within a callback that is compiled as a loop.
	element *element
	// inputs has the numbers of the nodes that are inputs, if the rule is tested.
	inputs map[ast.Expression]int32
}

// Compile returns a function without parameters and, if x is tested and is one,
// the same as a condition. An error is a *syntax.Error.
func (x Expression) Compile() (_ *bc.Function, condition bc.Condition, err error) {
	defer catchFailure(&err)
	u := newUnit(x.Source, nil)
	u.rule = &rule{Expression: x}
	fn := u.topFunction(funcInfo{kind: funcProgram, strict: true}, scopeFunction, nil)
	r := u.newResolver(fn)
	r.walk(x.Tree)
	r.finish()

	g := u.newGenerator(fn, "", x.Tree.Bounds())
	g.prologue(nil)
	result := g.temp()
	if x.Tested {
		u.rule.inputs = map[ast.Expression]int32{}
		otherwise := g.newLabel()
		g.test(x.Tree, false, otherwise)
		condition = u.rule.condition()
		g.loadTag(result, bc.TagTrue)
		g.op(bc.OpReturn, result, 0, 0)
		g.bind(otherwise)
		g.loadTag(result, bc.TagFalse)
	} else if x.Holes {
		g.loadTag(result, bc.TagUndefined)
		for i, hole := range x.Tree.(*ast.SequenceExpression).Expressions {
			g.expr(hole, result)
			g.guard(Guard{Number: ^int32(i)}, result, result, hole.Bounds().Start)
		}
	} else {
		g.expr(x.Tree, result)
	}
	g.op(bc.OpReturn, result, 0, 0)
	code := g.finish()
	u.seal(fn)
	u.release()
	return code, condition, nil
}

// ruleExpr is expr for the nodes that a config expression treats differently.
// It reports whether e is one.
func (g *generator) ruleExpr(e ast.Expression, dst bc.Reg) bool {
	x := g.rule
	if e == x.current || namesArguments(e) {
		return false
	}
	top, done := g.top, true
	ordinary := func(dst bc.Reg) { g.ordinary(e, dst) }
	if x.Number != nil {
		number := x.Number(e)
		g.opX(bc.OpTrace, 0, 0, number)
		ordinary(dst)
		g.emit(bc.Instr{Op: bc.OpTrace, A: dst, N: 1, X: number})
	} else if e == x.hoisted {
		g.hoistValue(dst, ordinary)
	} else if in, ok := g.inputFor(e); ok {
		g.input(in, e, dst, ordinary)
	} else if call, ok := e.(*ast.CallExpression); !g.listLoop(e, dst) {
		done = ok && g.literalCall(call, dst)
	}
	if guard, ok := x.Guards.Values[e]; ok {
		if !done {
			ordinary(dst)
		}
		g.guard(guard, dst, dst, e.Bounds().Start)
		done = true
	}
	g.top = top
	return done
}

// ordinary is expr without ruleExpr, for e itself.
func (g *generator) ordinary(e ast.Expression, dst bc.Reg) {
	outer := g.rule.current
	g.rule.current = e
	g.expr(e, dst)
	g.rule.current = outer
}

// isWatched reports whether a trace or a guard needs e's value, even where the
// code could do without.
func (g *generator) isWatched(e ast.Expression) bool {
	if g.rule == nil || e == g.rule.current || namesArguments(e) {
		return false
	}
	_, guarded := g.rule.Guards.Values[e]
	return guarded || g.rule.Number != nil
}

// namesArguments reports whether e is what the compiler may keep in a form of its own.
func namesArguments(e ast.Expression) bool {
	id, ok := e.(*ast.Identifier)
	return ok && id.Name == "arguments"
}

// ruleTest is testDirectly for the nodes that a config expression treats differently.
func (g *generator) ruleTest(e ast.Expression, sense bool, target label) bool {
	if g.isWatched(e) {
		g.jumpIf(bc.OpJumpTruthy, g.operand(e, none), sense, target)
		return true
	}
	if _, binary := e.(*ast.BinaryExpression); !binary || e == g.rule.current {
		return false
	}
	in, ok := g.inputFor(e)
	if ok {
		t := g.temp()
		g.input(in, e, t, func(dst bc.Reg) { g.ordinary(e, dst) })
		g.jumpIfTag(t, bc.TagTrue, sense, target)
	}
	return ok
}

// maxCompared is the longest list whose includes becomes comparisons.
const maxCompared = 12

// literalCall compiles a call of a built-in method on a literal without making
// the literal each time. Built-ins are locked, and these methods neither change
// their receiver nor let script have it, so no evaluation can tell.
func (g *generator) literalCall(n *ast.CallExpression, dst bc.Reg) bool {
	callee, ok := n.Callee.(*ast.MemberExpression)
	if !ok || isPrivate(callee.Property) {
		return false
	}
	method, static := staticKey(callee.Property, callee.Computed)
	switch literal := callee.Object.(type) {
	case *ast.RegExpLiteral: // g and y write lastIndex
		ok = (method == "test" || method == "exec") && !strings.ContainsAny(literal.Flags, "gy")
	case *ast.ArrayExpression:
		varies := func(e ast.Expression) bool { return e == nil || !g.isLiteral(e) }
		ok = static && (method == "includes" || method == "indexOf") && !slices.ContainsFunc(literal.Elements, varies)
		if ok && method == "includes" && len(literal.Elements) <= maxCompared && len(n.Arguments) == 1 && !isSpread(n.Arguments[0]) {
			g.isAmong(n.Arguments[0], literal.Elements, dst)
			return true
		}
	default:
		return false
	}
	if ok && static {
		g.rule.hoisted = callee.Object
		g.call(n, dst)
	}
	return ok && static
}

// isAmong needs only ===, since no literal is NaN.
func (g *generator) isAmong(e ast.Expression, literals []ast.Expression, dst bc.Reg) {
	value, found, done := g.operand(e, none), g.newLabel(), g.newLabel()
	for _, literal := range literals {
		g.compare(ast.StrictEqual, value, literal, true, found, e.Bounds().Start)
	}
	g.loadTag(dst, bc.TagFalse)
	g.jump(done)
	g.bind(found)
	g.loadTag(dst, bc.TagTrue)
	g.bind(done)
}

// hoistValue has load run only the first time that a realm comes to it.
func (g *generator) hoistValue(dst bc.Reg, load func(dst bc.Reg)) {
	t, slot, done := g.scratch(dst), g.data(new(bc.Hoisted)), g.newLabel()
	g.opX(bc.OpLoadConst, t, 0, slot)
	g.jumpIfTag(t, bc.TagUndefined, false, done)
	load(t)
	g.opX(bc.OpHoist, t, 0, slot)
	g.bind(done)
	g.move(dst, t)
}
