package compiler

import (
	"slices"
	"strings"

	"github.com/pith/pith/ast"
	bc "github.com/pith/pith/internal/bytecode"
)

// Env numbers the inputs of a config expression: what its host reads for it.
type Env interface {
	// Input returns the input for a free name and the properties after it. Unless
	// it is certain, the input may be missing at run time, and the path is then
	// evaluated the ordinary way. The empty path is the env itself.
	Input(path []string) (number int32, certain, ok bool)
	// IsReceiver reports whether calling name needs the env as this.
	IsReceiver(name string) bool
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
}

// rule is an Expression being compiled.
type rule struct {
	Expression
	// current is the node that the ordinary code generator is to take as it is.
	current ast.Expression
	// hoisted is the receiver of the method call being compiled, if it is made only once.
	hoisted ast.Expression
}

// Compile returns a function without parameters. An error is a *syntax.Error.
func (x Expression) Compile() (_ *bc.Function, err error) {
	defer catchFailure(&err)
	u := newUnit(x.Source, nil)
	u.rule = &rule{Expression: x}
	fn := &funcInfo{kind: funcProgram, strict: true}
	r := newResolver(u, nil, fn)
	fn.scope = r.open(scopeFunction)
	fn.body = fn.scope
	r.walk(x.Tree)
	r.finish()

	g := u.newGenerator(fn, "", x.Tree.Bounds())
	g.prologue(nil)
	result := g.temp()
	if x.Tested {
		otherwise := g.newLabel()
		g.test(x.Tree, false, otherwise)
		g.loadTag(result, bc.TagTrue)
		g.op(bc.OpReturn, result, 0, 0)
		g.bind(otherwise)
		g.loadTag(result, bc.TagFalse)
	} else {
		g.expr(x.Tree, result)
	}
	g.op(bc.OpReturn, result, 0, 0)
	u.seal(fn)
	return g.finish(), nil
}

// envName stands for the env itself. No source can spell it.
const envName = "%env"

// ruleExpr is expr for the nodes that a config expression treats differently.
// It reports whether e is one.
func (g *generator) ruleExpr(e ast.Expression, dst bc.Reg) bool {
	x := g.rule
	if e == x.current {
		return false
	}
	top, done := g.top, true
	call, _ := e.(*ast.CallExpression)
	switch {
	case x.Number != nil:
		g.trace(e, dst)
	case e == x.hoisted:
		g.hoistValue(e, dst)
	case call != nil:
		done = g.envCall(call, dst) || g.literalCall(call, dst)
	default:
		done = g.readPath(e, dst)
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

// mustTrace reports whether e needs a value even where it is only tested.
func (g *generator) mustTrace(e ast.Expression) bool {
	return g.rule != nil && g.rule.Number != nil && e != g.rule.current
}

func (g *generator) trace(e ast.Expression, dst bc.Reg) {
	if id, ok := e.(*ast.Identifier); ok && id.Name == envName {
		g.ordinary(e, dst)
		return
	}
	number := g.rule.Number(e)
	g.opX(bc.OpTrace, 0, 0, number)
	if call, ok := e.(*ast.CallExpression); !ok || !g.envCall(call, dst) {
		g.ordinary(e, dst)
	}
	g.emit(bc.Instr{Op: bc.OpTrace, A: dst, N: 1, X: number})
}

// loadFree is load for a name that the expression does not declare.
func (g *generator) loadFree(id *ast.Identifier, dst bc.Reg, lenient bool) {
	path := []string{id.Name}
	if id.Name == envName {
		path = nil
	}
	global := func(dst bc.Reg) {
		g.at(id.Start)
		g.emit(bc.Instr{Op: bc.OpGetGlobal, A: dst, N: flag(lenient), X: g.cache(id.Name)})
	}
	if !g.input(path, id.Start, dst, global) {
		global(dst)
	}
}

// input reads path into dst, and reports whether the env has an input for it.
func (g *generator) input(path []string, offset int, dst bc.Reg, otherwise func(dst bc.Reg)) bool {
	number, certain, ok := g.rule.Env.Input(path)
	if !ok {
		return false
	}
	g.at(offset)
	if certain {
		g.opX(bc.OpInput, dst, 0, number)
		return true
	}
	top := g.top
	t, done := g.scratch(dst), g.newLabel()
	g.opX(bc.OpInput, t, 0, number)
	g.jumpIfTag(t, bc.TagEmpty, false, done)
	otherwise(t)
	g.bind(done)
	g.move(dst, t)
	g.top = top
	return true
}

// maxPath keeps the search for paths linear in the size of the tree.
const maxPath = 8

// readPath reads a chain of properties that starts at a free name in one step,
// which makes no object for those on the way.
func (g *generator) readPath(e ast.Expression, dst bc.Reg) bool {
	var path []string
	for link := e; len(path) < maxPath; {
		switch n := link.(type) {
		case *ast.MemberExpression:
			name, static := staticKey(n.Property, n.Computed)
			if !static || isPrivate(n.Property) {
				return false
			}
			path, link = append(path, name), n.Object
		case *ast.Identifier:
			if len(path) == 0 || !g.isFree(n) {
				return false
			}
			path = append(path, n.Name)
			slices.Reverse(path)
			return g.input(path, n.Start, dst, func(dst bc.Reg) { g.ordinary(e, dst) })
		default:
			return false
		}
	}
	return false
}

func (g *generator) isFree(id *ast.Identifier) bool {
	return id.Name != "undefined" && g.variable(id).binding == nil
}

// envCall compiles name(...) as a call of the env's method, if it is one.
func (g *generator) envCall(n *ast.CallExpression, dst bc.Reg) bool {
	id, ok := n.Callee.(*ast.Identifier)
	if !ok || !g.isFree(id) || !g.rule.Env.IsReceiver(id.Name) {
		return false
	}
	env := &ast.Identifier{Span: ast.Span{Start: id.Start, End: id.Start}, Name: envName}
	call := *n
	call.Callee = &ast.MemberExpression{Span: id.Span, Object: env, Property: id}
	g.call(&call, dst)
	return true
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

func (g *generator) hoistValue(e ast.Expression, dst bc.Reg) {
	t, slot, done := g.scratch(dst), g.data(new(bc.Hoisted)), g.newLabel()
	g.opX(bc.OpLoadConst, t, 0, slot)
	g.jumpIfTag(t, bc.TagUndefined, false, done)
	g.ordinary(e, t)
	g.opX(bc.OpHoist, t, 0, slot)
	g.bind(done)
	g.move(dst, t)
}
