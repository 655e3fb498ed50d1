package compiler

import (
	"github.com/pith/pith/ast"
	bc "github.com/pith/pith/internal/bytecode"
)

func (g *generator) liveRegisters() bc.Reg { return g.top / bc.RegStep }

func (g *generator) start() {
	if g.out.Kind == bc.Async && g.debug == nil { // a debugger follows a call by its coroutine
		g.op(bc.OpStartAsync, 0, 0, 0)
		return
	}
	g.op(bc.OpStart, 0, 0, g.liveRegisters())
}

func (g *generator) suspension(manner uint8, dst, value bc.Reg) bc.Instr {
	return bc.Instr{Op: bc.OpSuspend, N: manner, A: dst, B: value, C: g.liveRegisters()}
}

func (g *generator) await(dst, value bc.Reg) { g.emit(g.suspension(bc.SuspendAwait, dst, value)) }

func (g *generator) yield(n *ast.YieldExpression, dst bc.Reg) {
	if n.Delegate {
		g.delegate(n, dst)
		return
	}
	async := g.out.Kind == bc.AsyncGenerator
	t, done := g.scratch(dst), g.newLabel()
	value := t
	if n.Argument == nil {
		g.loadTag(t, bc.TagUndefined)
	} else {
		value = g.operand(n.Argument, t)
	}
	g.at(n.Start)
	if async {
		g.await(t, value)
		value = t
	}
	g.branch(g.suspension(bc.SuspendYield, t, value), done)
	if async {
		g.await(t, t)
	}
	g.returnFrom(t)
	g.bind(done)
	g.move(dst, t)
}

// delegate emits yield*.
func (g *generator) delegate(n *ast.YieldExpression, dst bc.Reg) {
	async := g.out.Kind == bc.AsyncGenerator
	iterator, received, how, result := g.temps(2), g.temp(), g.temp(), g.temp()
	g.expr(n.Argument, result)
	g.at(n.Start)
	g.emit(bc.Instr{Op: bc.OpIterOpenObject, A: iterator, B: result, N: flag(async)})
	g.loadTag(received, bc.TagUndefined)
	g.loadInt(how, bc.ResumeNext)

	again, call, returns, finished := g.here(), g.newLabel(), g.newLabel(), g.newLabel()
	g.move(result, after(iterator, 1))
	g.jumpIfInt(how, bc.ResumeNext, true, call)
	g.jumpIfInt(how, bc.ResumeReturn, true, returns)
	g.opX(bc.OpGetProp, result, iterator, g.cache("throw"))
	g.jumpIf(bc.OpJumpNullish, result, false, call)
	g.closeIterator(iterator, async)
	g.throwError(bc.TypeError, "the iterator has no throw method")

	g.bind(returns)
	g.opX(bc.OpGetProp, result, iterator, g.cache("return"))
	g.jumpIf(bc.OpJumpNullish, result, false, call)
	if async {
		g.await(received, received)
	}
	g.returnFrom(received)

	g.bind(call)
	g.invoke(result, result, iterator, received)
	if async {
		g.await(result, result)
	}
	g.jumpIfDone(result, finished)
	if async {
		g.opX(bc.OpGetProp, result, result, g.cache("value"))
		g.emit(g.suspension(bc.SuspendYield|bc.SuspendRaw, received, result))
		g.jumpIfInt(how, bc.ResumeReturn, false, again)
		start := g.pc()
		g.await(received, received)
		g.jump(again)
		g.catchHere(start, start+1, received, false)
		g.loadInt(how, bc.ResumeThrow)
	} else {
		g.emit(g.suspension(bc.SuspendDelegate|bc.SuspendRaw, received, result))
	}
	g.jump(again)

	done := g.newLabel()
	g.bind(finished)
	g.opX(bc.OpGetProp, result, result, g.cache("value"))
	g.jumpIfInt(how, bc.ResumeReturn, false, done)
	g.returnFrom(result)
	g.bind(done)
	g.move(dst, result)
}
