package compiler

import (
	"slices"

	"github.com/pith/pith/ast"
	bc "github.com/pith/pith/internal/bytecode"
)

// maxRegisterArguments is the most arguments that a call passes in place; more
// go through an array.
const maxRegisterArguments = 255

// callee puts a function in base, the topmost register, and allocates the next
// one for this. It reports whether it stored this.
func (g *generator) callee(e ast.Expression, base bc.Reg) (method bool) {
	this := g.temp()
	defer func() { g.top = after(this, 1) }()
	switch n := e.(type) {
	case *ast.MemberExpression:
		g.top = this // so that a call in the object can use the same registers
		if _, super := n.Object.(*ast.Super); super || n.Computed || isPrivate(n.Property) {
			g.temp()
			if g.rule != nil {
				g.rule.method = n.Property
			}
			ref := g.member(n, n.End, this)
			g.move(this, ref.object)
			g.get(ref, base)
			return true
		}
		ref := g.member(n, n.End, base)
		g.atReference(ref)
		g.opX(bc.OpGetMethod, base, ref.object, g.cacheToRead(ref))
		return true
	case *ast.ChainExpression:
		g.top = this
		g.chain(base, bc.TagUndefined, func() { method = g.callee(n.Expression, base) })
		return method
	case *ast.Identifier:
		v := g.variable(n)
		g.locate(&v)
		g.load(v, base, false)
		if v.isMember() && v.found == none {
			g.move(this, g.read(v.binding, v.Start, this))
			return true
		}
		if v.found != none {
			g.move(this, v.found)
			g.op(bc.OpImplicitThis, this, 0, 0)
		}
		return v.found != none
	}
	g.top = this
	g.expr(e, base)
	return false
}

func isPrivate(key ast.Expression) bool {
	_, ok := key.(*ast.PrivateIdentifier)
	return ok
}

// atCall sets the position of a call, where V8 has it: at the function's name.
func (g *generator) atCall(callee ast.Expression) {
	span := callee.Bounds()
	offset := span.End
	switch n := callee.(type) {
	case *ast.Identifier, *ast.Super:
		offset = span.Start
	case *ast.MemberExpression:
		if !n.Computed {
			offset = n.Property.Bounds().Start
		}
	}
	g.atSubject(span.Start, offset)
}

// finishCall evaluates the arguments and emits in, a call that lacks only them.
func (g *generator) finishCall(in bc.Instr, args []ast.Expression, callee ast.Expression) {
	if len(args) > maxRegisterArguments || slices.ContainsFunc(args, isSpread) || in.Op == bc.OpCallEval {
		g.array(args, g.temp())
		if in.Op != bc.OpCallEval {
			in.Op = bc.OpCallList
		}
	} else {
		for i, arg := range args {
			t := g.temp()
			if i < len(args)-1 || in.Op > bc.OpCallMethod {
				g.expr(arg, t)
			} else if r := g.operand(arg, t); r == bc.Callee {
				g.move(t, r)
			} else if r != t {
				in.X = int32(r)
			}
		}
		if in.C = bc.Reg(len(args)); in.Op == bc.OpNew {
			in.X = g.cache("prototype")
		}
	}
	g.atCall(callee)
	g.emit(in)
}

// callWith returns the call of the function in base.
func (g *generator) callWith(dst, base bc.Reg, method bool, args []ast.Expression) bc.Instr {
	if method {
		return bc.Instr{Op: bc.OpCallMethod, A: dst, B: base}
	}
	if len(args) > maxRegisterArguments || slices.ContainsFunc(args, isSpread) {
		g.loadTag(after(base, 1), bc.TagUndefined)
	}
	return bc.Instr{Op: bc.OpCall, A: dst, B: base}
}

func (g *generator) call(n *ast.CallExpression, dst bc.Reg) {
	if _, ok := n.Callee.(*ast.Super); ok {
		g.superCall(dst, n.Start, func(in bc.Instr) { g.finishCall(in, n.Arguments, n.Callee) })
		return
	}
	base := g.topmost(dst)
	g.noteRegExpReceiver(n)
	method := g.callee(n.Callee, base)
	g.noteRegExpArgument(n, base)
	if n.Optional {
		g.jumpIf(bc.OpJumpNullish, base, true, g.chainEnd)
	}
	in := g.callWith(dst, base, method, n.Arguments)
	if appliesArguments(n) {
		in.Op = bc.OpCallApply
	}
	if isDirectEval(n) {
		if !method {
			g.loadTag(after(base, 1), bc.TagUndefined)
		}
		in.Op, in.X = bc.OpCallEval, g.data(&bc.EvalSite{Scope: &evalSite{g.unit.source, g.scope, g.fn, g.strict}})
		in.C, in.N = g.record()
	}
	g.finishCall(in, n.Arguments, n.Callee)
}

func (g *generator) construct(n *ast.NewExpression, dst bc.Reg) {
	base := g.topmost(dst)
	g.expr(n.Callee, base)
	g.temp()
	g.finishCall(bc.Instr{Op: bc.OpNew, A: dst, B: base, N: bc.CallNew}, n.Arguments, n.Callee)
}

// superCall emits super(...); finish completes the call with its arguments.
func (g *generator) superCall(dst bc.Reg, offset int, finish func(in bc.Instr)) {
	owner := g.fn.owner()
	base := g.temps(2)
	newTarget := after(base, 1)
	g.op(bc.OpGetProto, base, g.readHidden(owner.callee, base), 0)
	g.move(newTarget, g.readHidden(owner.newTarget, newTarget))
	finish(bc.Instr{Op: bc.OpNew, A: base, B: base, N: bc.CallSuper})
	g.top = after(base, 2)
	g.at(offset)
	if owner.this.inRecord() {
		g.access(bc.Instr{Op: bc.OpGetScoped, A: newTarget, N: 1}, owner.this)
		g.op(bc.OpCheckUnbound, newTarget, 0, 0)
	} else {
		g.op(bc.OpCheckUnbound, owner.this.reg, 0, 0)
	}
	g.initialise(owner.this, base)
	g.initialiseFields(owner, base)
	g.move(dst, base)
}

// initialiseFields runs the initialiser of the constructor's class on instance.
func (g *generator) initialiseFields(constructor *funcInfo, instance bc.Reg) {
	if constructor.fields != nil {
		g.invoke(none, g.readHidden(constructor.fields, none), instance, none)
	}
}

// invoke calls fn on this, with an argument unless that is none.
func (g *generator) invoke(dst, fn, this, argument bc.Reg) {
	base := g.temps(3)
	g.move(base, fn)
	g.move(after(base, 1), this)
	in := bc.Instr{Op: bc.OpCallMethod, A: dst, B: base}
	if argument != none {
		in.C, in.X = 1, int32(argument)
	}
	if dst == none {
		in.A = base
	}
	g.emit(in)
	g.top = base
}

func (g *generator) taggedTemplate(n *ast.TaggedTemplateExpression, dst bc.Reg) {
	base := g.topmost(dst)
	in := g.callWith(dst, base, g.callee(n.Tag, base), nil)
	strings := new(bc.Template)
	for _, quasi := range n.Quasi.Quasis {
		var cooked *string
		if !quasi.Invalid {
			cooked = new(quasi.Cooked)
		}
		strings.Raw, strings.Cooked = append(strings.Raw, quasi.Raw), append(strings.Cooked, cooked)
	}
	g.opX(bc.OpTemplate, g.temp(), 0, g.data(strings))
	for _, e := range n.Quasi.Expressions {
		g.expr(e, g.temp())
	}
	in.C = bc.Reg(len(n.Quasi.Quasis))
	g.atCall(n.Tag)
	g.emit(in)
}

// regExpUse is a literal that the next call may need no new object for.
type regExpUse struct {
	literal *ast.RegExpLiteral
	use     uint8
	callee  bc.Reg
}

var regExpMethods = map[string]uint8{"test": bc.RegExpTest, "exec": bc.RegExpExec}

func (g *generator) noteRegExpReceiver(n *ast.CallExpression) {
	if m, ok := n.Callee.(*ast.MemberExpression); ok && g.rule == nil {
		if literal, ok := m.Object.(*ast.RegExpLiteral); ok {
			name, static := staticKey(m.Property, m.Computed)
			g.regExpUse = regExpUse{literal, regExpMethods[name] * flag(static), 0}
		}
	}
}

func (g *generator) noteRegExpArgument(n *ast.CallExpression, callee bc.Reg) {
	if len(n.Arguments) > 0 && g.rule == nil {
		if literal, ok := n.Arguments[0].(*ast.RegExpLiteral); ok {
			g.regExpUse = regExpUse{literal, bc.RegExpArgument, callee}
		}
	}
}
