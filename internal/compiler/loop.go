package compiler

import (
	"github.com/pith/pith/ast"
	bc "github.com/pith/pith/internal/bytecode"
)

// Loops have their test at the bottom, so that a turn takes one jump.

func (g *generator) loop(s ast.Statement, c *control) {
	g.at(s.Bounds().Start) // a limit stops a loop as it starts a turn
	switch n := s.(type) {
	case *ast.WhileStatement:
		g.within(c, func() { g.repeat(c, n.Test, nil, n.Body, nil) })
	case *ast.DoWhileStatement:
		body := g.here()
		g.within(c, func() { g.statement(n.Body) })
		g.bind(c.next)
		g.stopAt(n.Test)
		g.test(n.Test, true, body)
	case *ast.ForStatement:
		g.forStatement(n, c)
	case *ast.ForInStatement:
		g.forIn(n, c)
	case *ast.ForOfStatement:
		g.forOf(n, c)
	}
}

// repeat emits a loop. If fresh is not nil, each turn gets a copy of its record.
func (g *generator) repeat(c *control, test, update ast.Expression, body ast.Statement, fresh *scope) {
	clone := func() {
		if fresh != nil && fresh.hasRecord() {
			g.op(bc.OpCloneScope, fresh.reg, 0, 0)
		}
	}
	clone()
	entry := g.newLabel()
	if test != nil {
		g.jump(entry)
	}
	start := g.here()
	g.statement(body)
	g.bind(c.next)
	clone()
	if update != nil {
		g.stopAt(update)
		g.effect(update)
	}
	g.bind(entry)
	g.stopAtTurn(test, body)
	if test != nil {
		g.test(test, true, start)
	} else {
		g.jump(start)
	}
}

func (g *generator) forStatement(n *ast.ForStatement, c *control) {
	s := g.scopes[n]
	top := g.enter(s)
	var head []ast.Statement
	var fresh *scope
	declaration, declares := n.Init.(*ast.VariableDeclaration)
	if declares {
		if head = []ast.Statement{declaration}; declaration.Kind == ast.Let {
			fresh = s
		}
	}
	g.using(head, func() {
		if declares {
			g.variables(declaration)
		} else if n.Init != nil {
			g.effect(n.Init.(ast.Expression))
		}
		// A break must not skip the disposal, so it ends here.
		inner := *c
		inner.done = g.newLabel()
		g.at(n.Start)
		g.within(&inner, func() { g.repeat(&inner, n.Test, n.Update, n.Body, fresh) })
		g.bind(inner.done)
	})
	g.leave(s, top)
}

// eachHead evaluates what a for-in or for-of loop goes over, where the loop's
// own variables exist but are not initialised. It leaves their scope placed.
func (g *generator) eachHead(s *scope, right ast.Expression) bc.Reg {
	if s == nil {
		return g.operand(right, none)
	}
	g.place(s)
	g.activate(s)
	value := g.operand(right, none)
	g.leave(s, g.top)
	return value
}

// eachTarget returns the register for a loop's values: its variable's own, if
// direct, or else a temporary.
func (g *generator) eachTarget(s *scope, left ast.Node) (reg bc.Reg, direct bool) {
	if d, ok := left.(*ast.VariableDeclaration); ok && s != nil && (d.Kind == ast.Let || d.Kind == ast.Const) {
		if id, ok := d.Declarations[0].ID.(*ast.Identifier); ok {
			if b := s.find(id.Name); !b.inRecord() && !b.early {
				return b.reg, true
			}
		}
	}
	return g.temp(), false
}

// eachBody emits one turn of a for-in or for-of loop.
func (g *generator) eachBody(s *scope, left ast.Node, body ast.Statement, value bc.Reg, direct bool) {
	if s != nil {
		g.activate(s)
		defer func() { g.leave(s, g.top) }()
	}
	d, declares := left.(*ast.VariableDeclaration)
	if !declares {
		g.receiveFrom(left, false, value)
		g.stopAt(left)
		g.statement(body)
		return
	}
	g.using([]ast.Statement{d}, func() {
		if d.Kind == ast.Using || d.Kind == ast.AwaitUsing {
			g.addResource(d, value)
		}
		if !direct {
			g.receiveFrom(d.Declarations[0].ID, s != nil, value)
		}
		g.stopAt(left)
		g.statement(body)
	})
}

func (g *generator) forIn(n *ast.ForInStatement, c *control) {
	if d, ok := n.Left.(*ast.VariableDeclaration); ok && d.Kind == ast.Var {
		g.variables(d) // Annex B allows an initialiser
	}
	s, keys := g.scopes[n], g.temp()
	object := g.eachHead(s, n.Right)
	g.at(n.Right.Bounds().Start)
	g.op(bc.OpForInOpen, keys, object, 0)
	key, direct := g.eachTarget(s, n.Left)
	g.jump(c.next)
	start := g.here()
	g.within(c, func() { g.eachBody(s, n.Left, n.Body, key, direct) })
	g.bind(c.next)
	g.branch(bc.Instr{Op: bc.OpForInNext, A: key, B: keys}, start)
}

func (g *generator) forOf(n *ast.ForOfStatement, c *control) {
	s, iterator := g.scopes[n], g.temps(2)
	iterable := g.eachHead(s, n.Right)
	g.at(n.Right.Bounds().Start)
	if n.Await {
		g.emit(bc.Instr{Op: bc.OpIterOpenObject, A: iterator, B: iterable, N: 1})
	} else {
		g.op(bc.OpIterOpen, iterator, iterable, 0)
	}
	value, direct := g.eachTarget(s, n.Left)

	// A break passes through the closer, and a continue does not.
	closer := &control{cleanup: true, value: g.temp()}
	outer, inner := *c, *c
	inner.onlyContinue = true
	g.jump(c.next)
	start, from := g.here(), g.pc()
	g.within(&outer, func() {
		g.within(closer, func() {
			g.within(&inner, func() { g.eachBody(s, n.Left, n.Body, value, direct) })
		})
		to := g.pc()
		g.bind(c.next)
		g.at(n.Right.Bounds().Start)
		if n.Await {
			g.invoke(value, after(iterator, 1), iterator, none)
			g.await(value, value)
			g.jumpIfDone(value, c.done)
			g.opX(bc.OpGetProp, value, value, g.cache("value"))
			g.jump(start)
		} else {
			g.branch(bc.Instr{Op: bc.OpIterNext, A: value, B: iterator}, start)
		}
		g.closers(closer, iterator, n.Await, from, to)
	})
}

// jumpIfDone checks an iterator's result, and jumps if it says done.
func (g *generator) jumpIfDone(result bc.Reg, target label) {
	done := g.temp()
	g.op(bc.OpCheckResult, result, 0, 0)
	g.opX(bc.OpGetProp, done, result, g.cache("done"))
	g.jumpIf(bc.OpJumpTruthy, done, true, target)
	g.top = done
}
