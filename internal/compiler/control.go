package compiler

import (
	"slices"

	"github.com/pith/pith/ast"
	bc "github.com/pith/pith/internal/bytecode"
)

// control is a statement that break, continue or return may leave: either a
// target for them, or a cleanup that they must pass through.
type control struct {
	names             []string
	breakable, isLoop bool // without a label
	onlyContinue      bool // a break goes to another control further out
	done, next        label
	scope             *scope // in which those are

	cleanup bool
	value   bc.Reg // keeps a returned value, or a throw, during the cleanup
	exits   []exit
}

// exit is one way out through a cleanup. Its stub is emitted after the region.
type exit struct {
	stub   label
	target *control // nil for a return
	label  label
}

func (g *generator) within(c *control, body func()) {
	g.controls, c.scope = append(g.controls, c), g.scope
	body()
	g.controls = g.controls[:len(g.controls)-1]
}

// exit jumps to l in target or, if that is nil, returns value.
func (g *generator) exit(target *control, l label, value bc.Reg) {
	for _, c := range slices.Backward(g.controls) {
		if c == target {
			g.freeScopes(c.scope)
			g.jump(l)
			return
		}
		if !c.cleanup {
			continue
		}
		if target == nil {
			g.move(c.value, value)
		}
		i := slices.IndexFunc(c.exits, func(e exit) bool { return e.target == target && e.label == l })
		if i < 0 {
			i, c.exits = len(c.exits), append(c.exits, exit{g.newLabel(), target, l})
		}
		g.freeScopes(c.scope)
		g.jump(c.exits[i].stub)
		return
	}
	if g.fn.kind == funcDerived {
		g.move(g.returned, value)
		g.jump(g.epilogue)
	} else {
		g.freeScopes(nil)
		g.op(bc.OpReturn, value, 0, 0)
	}
}

func (g *generator) returnFrom(value bc.Reg) { g.exit(nil, 0, value) }

// returnValue emits "return e"; e may be nil.
func (g *generator) returnValue(e ast.Expression) {
	top := g.top
	defer func() { g.top = top }()
	plain := g.out.Kind != bc.AsyncGenerator
	switch n := e.(type) {
	case nil:
		t := g.temp()
		g.loadTag(t, bc.TagUndefined)
		g.returnFrom(t)
		return
	case *ast.ConditionalExpression:
		otherwise := g.newLabel()
		g.test(n.Test, false, otherwise)
		g.returnValue(n.Consequent)
		g.bind(otherwise)
		g.returnValue(n.Alternate)
		return
	}
	value := g.operand(e, none)
	if !plain {
		t := g.temp()
		g.await(t, value)
		value = t
	}
	g.returnFrom(value)
}

// leaveTo emits a break, or a continue. name is nil if it has no label.
func (g *generator) leaveTo(name *ast.Identifier, continues bool) {
	for _, c := range slices.Backward(g.controls) {
		matches := c.isLoop || c.breakable && !continues
		if name != nil {
			matches = slices.Contains(c.names, name.Name)
		}
		if matches && continues {
			g.exit(c, c.next, none)
			return
		} else if matches && !c.onlyContinue {
			g.exit(c, c.done, none)
			return
		}
	}
}

// finally emits body, and then finalizer however body ends. The finalizer gets
// the register of the pending throw, and one that is howThrown if there is one.
func (g *generator) finally(body func(), finalizer func(how, thrown bc.Reg)) {
	how := g.temp()
	c := &control{cleanup: true, value: g.temp()}
	entry, done := g.newLabel(), g.newLabel()
	start := g.pc()
	g.within(c, body)
	end := g.pc()
	g.loadInt(how, howNormal)
	g.jump(entry)
	for i, e := range c.exits {
		g.bind(e.stub)
		g.loadInt(how, howExit+int32(i))
		g.jump(entry)
	}
	g.catchHere(start, end, c.value, true)
	g.loadInt(how, howThrown)
	g.bind(entry)
	finalizer(how, c.value)
	g.jumpIfInt(how, howNormal, true, done)
	for i, e := range c.exits {
		other := g.newLabel()
		g.jumpIfInt(how, howExit+int32(i), false, other)
		g.exit(e.target, e.label, c.value)
		g.bind(other)
	}
	g.op(bc.OpRethrow, c.value, 0, 0)
	g.bind(done)
	g.top = how
}

// How the body of a finally ended.
const (
	howNormal = iota
	howThrown
	howExit // and up
)

// closing emits body, and closes the iterator if body throws or is left early.
// When body ends normally the iterator stays as it is.
func (g *generator) closing(iterator bc.Reg, async bool, body func()) {
	c := &control{cleanup: true, value: g.temp()}
	start := g.pc()
	g.within(c, body)
	g.closers(c, iterator, async, start, g.pc())
}

// closers emits the ways out of the region of c, and jumps over them.
func (g *generator) closers(c *control, iterator bc.Reg, async bool, start, end int32) {
	done := g.newLabel()
	g.jump(done)
	for _, e := range c.exits {
		g.bind(e.stub)
		g.closeIterator(iterator, async)
		g.exit(e.target, e.label, c.value)
	}
	g.catchHere(start, end, c.value, true)
	if async {
		start := g.pc()
		g.closeIterator(iterator, true)
		g.catchHere(start, g.pc(), g.temp(), false)
		g.op(bc.OpRethrow, c.value, 0, 0)
	} else {
		g.emit(bc.Instr{Op: bc.OpIterClose, A: c.value, B: iterator, N: 1})
	}
	g.bind(done)
	g.top = c.value
}

func (g *generator) closeIterator(iterator bc.Reg, async bool) {
	if !async {
		g.op(bc.OpIterClose, 0, iterator, 0)
		return
	}
	t, done := g.temp(), g.newLabel()
	g.opX(bc.OpGetProp, t, iterator, g.cache("return"))
	g.jumpIf(bc.OpJumpNullish, t, true, done)
	g.invoke(t, t, iterator, none)
	g.await(t, t)
	g.op(bc.OpCheckResult, t, 0, 0)
	g.bind(done)
	g.top = t
}

func (g *generator) try(n *ast.TryStatement) {
	if n.Finalizer == nil {
		g.tryCatch(n)
		return
	}
	g.finally(func() { g.tryCatch(n) }, func(_, _ bc.Reg) {
		if g.result == none {
			g.block(n.Finalizer)
			return
		}
		// A finalizer's value counts only if it breaks or continues.
		saved := g.temp()
		g.move(saved, g.result)
		g.resetResult()
		g.block(n.Finalizer)
		g.move(g.result, saved)
	})
}

func (g *generator) tryCatch(n *ast.TryStatement) {
	start := g.pc()
	g.block(n.Block)
	if n.Handler == nil {
		return
	}
	end, done, thrown := g.pc(), g.newLabel(), g.temp()
	g.jump(done)
	g.catchHere(start, end, thrown, false)
	g.resetResult()
	s := g.scopes[n.Handler]
	g.enter(s)
	if n.Handler.Param != nil {
		g.receiveFrom(n.Handler.Param, true, thrown)
	}
	g.block(n.Handler.Body)
	g.leave(s, thrown)
	g.bind(done)
}

// using emits body, and disposes of the resources that list declares, if any.
func (g *generator) using(list []ast.Statement, body func()) {
	found, async := false, false
	for _, s := range list {
		if d, ok := s.(*ast.VariableDeclaration); ok && (d.Kind == ast.Using || d.Kind == ast.AwaitUsing) {
			found, async = true, async || d.Kind == ast.AwaitUsing
		}
	}
	if !found {
		body()
		return
	}
	outer, disposer := g.disposer, g.temp()
	g.disposer = disposer
	g.op(bc.OpNewDisposer, disposer, 0, 0)
	g.finally(body, func(how, thrown bc.Reg) {
		t, next, done := g.temp(), g.newLabel(), g.newLabel()
		g.jumpIfInt(how, howThrown, false, next)
		g.op(bc.OpDisposeFail, disposer, thrown, 0)
		g.bind(next)
		g.branch(bc.Instr{Op: bc.OpDisposeNext, A: t, B: disposer}, done)
		if async {
			start := g.pc()
			g.await(t, t)
			end := g.pc()
			g.jump(next)
			g.catchHere(start, end, t, true)
			g.op(bc.OpDisposeFail, disposer, t, 0)
			g.jump(next)
		}
		g.bind(done)
	})
	g.disposer, g.top = outer, disposer
}
