package compiler

import (
	"slices"

	"github.com/pith/pith/ast"
	bc "github.com/pith/pith/internal/bytecode"
	"github.com/pith/pith/internal/syntax"
)

func (g *generator) statements(list []ast.Statement) {
	g.using(list, func() {
		for _, s := range list {
			g.statement(s)
		}
	})
}

func (g *generator) block(n *ast.BlockStatement) {
	s := g.scopes[n]
	top := g.enter(s)
	if s != nil {
		g.hoist(n.Body)
	}
	g.statements(n.Body)
	g.leave(s, top)
}

// resetResult makes the completion value undefined, as most statements do first.
func (g *generator) resetResult() {
	if g.result != none {
		g.loadTag(g.result, bc.TagUndefined)
	}
}

func (g *generator) statement(s ast.Statement) { g.labelled(s, nil) }

// labelled emits a statement that has the given labels.
func (g *generator) labelled(s ast.Statement, names []string) {
	top := g.top
	if g.debug != nil {
		g.stopAtStatement(s)
	}
	switch n := s.(type) {
	case *ast.LabeledStatement:
		g.labelled(n.Body, append(names, n.Label.Name))
	case *ast.WhileStatement, *ast.DoWhileStatement, *ast.ForStatement, *ast.ForInStatement, *ast.ForOfStatement:
		g.resetResult()
		c := &control{names: names, breakable: true, isLoop: true, done: g.newLabel(), next: g.newLabel()}
		g.loop(s, c)
		g.bind(c.done)
	default:
		if names == nil {
			g.simple(s)
			break
		}
		c := &control{names: names, done: g.newLabel()}
		g.within(c, func() { g.simple(s) })
		g.bind(c.done)
	}
	g.top = top
}

func (g *generator) simple(s ast.Statement) {
	switch n := s.(type) {
	case *ast.ExpressionStatement:
		if g.result == none {
			g.effect(n.Expression)
		} else {
			g.into(g.result, func(dst bc.Reg) { g.expr(n.Expression, dst) })
		}
	case *ast.VariableDeclaration:
		g.variables(n)
	case *ast.FunctionDeclaration:
		if g.promoted[n] {
			g.storeVar(n.ID.Name, g.read(g.declared(n.ID.Name), n.End, none))
		}
	case *ast.ClassDeclaration:
		g.initialiseWith(g.declared(declaredName(n.ID)), func(dst bc.Reg) { g.class(&n.Class, "default", none, dst) })
	case *ast.BlockStatement:
		g.block(n)
	case *ast.IfStatement:
		g.resetResult()
		g.ifStatement(n)
	case *ast.ReturnStatement:
		g.returnValue(n.Argument)
	case *ast.BreakStatement:
		g.leaveTo(n.Label, false)
	case *ast.ContinueStatement:
		g.leaveTo(n.Label, true)
	case *ast.ThrowStatement:
		value := g.operand(n.Argument, none)
		g.at(n.Start)
		g.op(bc.OpThrow, value, 0, 0)
	case *ast.TryStatement:
		g.resetResult()
		g.try(n)
	case *ast.SwitchStatement:
		g.resetResult()
		g.switchStatement(n)
	case *ast.WithStatement:
		g.resetResult()
		object := g.temp()
		g.expr(n.Object, object)
		g.at(n.Start)
		g.op(bc.OpToObject, object, object, 0)
		scope := g.scopes[n]
		g.enter(scope)
		g.initialise(scope.object, object)
		g.statement(n.Body)
		g.leave(scope, object)
	case *syntax.Members:
		g.members(n)
	case *ast.ExportNamedDeclaration:
		if n.Declaration != nil {
			g.statement(n.Declaration)
		}
	case *ast.ExportDefaultDeclaration:
		if declaration, ok := n.Declaration.(ast.Statement); ok {
			g.statement(declaration)
		} else {
			g.initialiseWith(g.declared(defaultExport), func(dst bc.Reg) { g.named(n.Declaration.(ast.Expression), "default", dst) })
		}
	}
}

func (g *generator) ifStatement(n *ast.IfStatement) {
	if n.Alternate != nil {
		g.choose(n.Test, func() { g.statement(n.Consequent) }, func() { g.statement(n.Alternate) })
		return
	}
	done := g.newLabel()
	g.test(n.Test, false, done)
	g.statement(n.Consequent)
	g.bind(done)
}

func (g *generator) variables(n *ast.VariableDeclaration) {
	for _, d := range n.Declarations {
		top := g.top
		switch id, plain := d.ID.(*ast.Identifier); {
		case n.Kind == ast.Var:
			if d.Init != nil {
				g.assign(d.ID, d.Init, none)
			}
		case !plain:
			g.destructure(d.ID, g.source(d), true)
		case n.Kind == ast.Let || n.Kind == ast.Const:
			g.initialiseWith(g.declared(id.Name), func(dst bc.Reg) { g.named(d.Init, id.Name, dst) })
		default:
			t := g.temp()
			g.named(d.Init, id.Name, t)
			g.addResource(n, t)
			g.initialise(g.declared(id.Name), t)
		}
		g.top = top
	}
}

// source evaluates what a declarator destructures, into a register that its
// defaults do not assign to.
func (g *generator) source(d *ast.VariableDeclarator) bc.Reg {
	if !hasExpressions([]ast.Pattern{d.ID}) {
		return g.operand(d.Init, none)
	}
	t := g.temp()
	g.expr(d.Init, t)
	return t
}

func (g *generator) addResource(n *ast.VariableDeclaration, value bc.Reg) {
	g.at(n.Start)
	g.emit(bc.Instr{Op: bc.OpAddResource, A: g.disposer, B: value, N: flag(n.Kind == ast.AwaitUsing)})
}

func (g *generator) switchStatement(n *ast.SwitchStatement) {
	value := g.stable(n.Discriminant, n.End, none)
	s := g.scopes[n]
	top := g.enter(s)
	c := &control{breakable: true, done: g.newLabel()}
	labels, otherwise := make([]label, len(n.Cases)), c.done
	for i, clause := range n.Cases {
		g.hoist(clause.Consequent)
		if labels[i] = g.newLabel(); clause.Test == nil {
			otherwise = labels[i]
		}
	}
	if !g.jumpTable(n, value, labels, otherwise) {
		for i, clause := range n.Cases {
			if clause.Test != nil {
				top := g.top
				g.compare(ast.StrictEqual, value, clause.Test, true, labels[i], clause.Start)
				g.top = top
			}
		}
		g.jump(otherwise)
	}
	g.within(c, func() {
		for i, clause := range n.Cases {
			g.bind(labels[i])
			g.statements(clause.Consequent)
		}
	})
	g.bind(c.done)
	g.leave(s, top)
}

// jumpTable emits a switch's tests as a table, if they are integers close together.
func (g *generator) jumpTable(n *ast.SwitchStatement, value bc.Reg, labels []label, otherwise label) bool {
	var values []int32
	var targets []label
	for i, clause := range n.Cases {
		if clause.Test == nil {
			continue
		}
		v, ok := intLiteral(clause.Test)
		if !ok {
			return false
		}
		values, targets = append(values, v), append(targets, labels[i])
	}
	if len(values) < 4 {
		return false
	}
	low := slices.Min(values)
	size := int64(slices.Max(values)) - int64(low) + 1
	if size > 32*int64(len(values)) {
		return false
	}
	g.charge(4 * int(size))
	table := &bc.Switch{Low: low, Dense: slices.Repeat([]int32{int32(otherwise)}, int(size)), Default: int32(otherwise)}
	for i, v := range slices.Backward(values) {
		table.Dense[v-low] = int32(targets[i])
	}
	g.switches = append(g.switches, table)
	g.opX(bc.OpSwitch, value, 0, g.data(table))
	return true
}
