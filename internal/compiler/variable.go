package compiler

import (
	"fmt"
	"math"

	"github.com/pith/pith/ast"
	bc "github.com/pith/pith/internal/bytecode"
)

// maxVariableRegisters leaves the rest of a frame to temporaries. Further
// variables go in the scope's record.
const maxVariableRegisters = 4096

// enter makes s, which may be nil, the current scope, and gives its variables
// their places. It returns what leave needs.
func (g *generator) enter(s *scope) (top bc.Reg) {
	top = g.top
	if s != nil {
		g.place(s)
		g.activate(s)
	}
	return top
}

func (g *generator) leave(s *scope, top bc.Reg) {
	if g.top = top; s != nil {
		g.freeScopes(s.parent)
		g.scope = s.parent
	}
}

// freeScopes offers for use again the function's records within outer, which control is about to leave.
func (g *generator) freeScopes(outer *scope) {
	for s := g.scope; s != outer && s != nil && s.fn == g.fn && g.rule == nil; s = s.parent {
		if s.hasRecord() && !s.shared && !s.exposed && s.kind != scopeModule {
			g.op(bc.OpFreeScope, s.reg, 0, 0)
		}
	}
}

// shareScopes notes that a closure is made here.
func (g *generator) shareScopes() {
	for s := g.scope; s != nil && s.fn == g.fn && int(s.firstJump) == len(g.jumps); s = s.parent {
		s.shared = true
	}
}

// place assigns s's slots and registers, those of vars first.
func (g *generator) place(s *scope) {
	if s.kept {
		g.unit.source.KeptBytes.Add(int64(s.size()))
	}
	for _, vars := range [...]bool{true, false} {
		for _, early := range [...]bool{true, false} {
			for _, b := range s.bindings {
				if b.global || (b.kind == bindVar) != vars || b.early != early {
					continue
				}
				if !b.placed && g.top/bc.RegStep >= maxVariableRegisters {
					b.captured = true
				}
				switch {
				case b.inRecord():
					b.slot = s.slots
					s.slots++
				case !b.placed:
					b.reg = g.temp()
				}
			}
		}
	}
	if s.hasRecord() && s.fn == g.fn {
		s.reg = g.temp()
	}
}

// activate makes s's record and gives first values to the variables that need them.
func (g *generator) activate(s *scope) {
	recordVars, cleared, first := int32(0), int32(0), none
	for _, b := range s.bindings {
		switch {
		case b.inRecord():
			recordVars += int32(flag(b.kind == bindVar))
		case !b.early || b.global || b.placed:
		case b.kind != bindVar:
			g.loadTag(b.reg, bc.TagEmpty)
		default:
			if cleared++; first == none {
				first = b.reg
			}
		}
	}
	if cleared > 0 {
		g.opX(bc.OpClear, first, 0, cleared)
	}
	if s.hasRecord() {
		g.inScope(bc.Instr{Op: bc.OpNewScope, A: s.reg, C: bc.Reg(min(recordVars, math.MaxUint16)), X: s.slots})
		for slot := int32(math.MaxUint16); slot < recordVars; slot++ {
			t := g.temp()
			g.loadTag(t, bc.TagUndefined)
			g.opX(bc.OpSetScoped, t, s.reg, slot)
			g.top = t
		}
	}
	g.scope, s.shared, s.firstJump = s, false, int32(len(g.jumps))
}

// record returns the register of the innermost record; inherited says that it
// is the one that the function closed over.
func (g *generator) record() (reg bc.Reg, inherited uint8) {
	for s := g.scope; s != nil && s.fn == g.fn; s = s.parent {
		if s.hasRecord() {
			return s.reg, 0
		}
	}
	return 0, 1
}

// inScope emits in with the innermost record as its B and N.
func (g *generator) inScope(in bc.Instr) {
	in.B, in.N = g.record()
	g.emit(in)
}

// access emits in, a GetScoped or SetScoped, for the variable b in a record.
func (g *generator) access(in bc.Instr, b *binding) {
	in.X = b.slot
	if b.scope.fn == g.fn {
		in.B = b.scope.reg
	} else {
		in.Op += bc.OpGetOuter - bc.OpGetScoped
		for s := g.scope; s != b.scope; s = s.parent {
			in.C += bc.Reg(flag(s.fn != g.fn && s.hasRecord()))
		}
		g.exertIn(g.scope, "", int(g.position.Offset))
		// Steps go by the length of code, so a long walk is made to look long.
		for range int(in.C) / farScopes {
			g.op(bc.OpMove, bc.This, bc.This, 0)
		}
	}
	g.emit(in)
}

// read returns a register that holds b: its own, or else into. offset is where
// the use is.
func (g *generator) read(b *binding, offset int, into bc.Reg) bc.Reg {
	checked := b.hasDeadZone() && !b.readyAt(g.fn, offset)
	if checked || b.kind == bindImport {
		g.at(offset)
	}
	if !b.inRecord() {
		if checked {
			g.op(bc.OpCheckInit, b.reg, 0, 0)
		}
		if b == g.fn.arguments && !g.readsLazily(offset) {
			g.op(bc.OpMakeArguments, b.reg, 0, 0)
		}
		return b.reg
	}
	if into == none || b.kind == bindImport && into == g.pinned {
		into = g.temp()
	}
	g.access(bc.Instr{Op: bc.OpGetScoped, A: into}, b)
	if b.kind == bindImport {
		g.op(bc.OpDeref, into, 0, 0)
	}
	return into
}

// readHidden returns a register that holds one of the compiler's own variables.
func (g *generator) readHidden(b *binding, into bc.Reg) bc.Reg { return g.read(b, 0, into) }

// initialise gives b its first value.
func (g *generator) initialise(b *binding, src bc.Reg) {
	switch {
	case b.global:
		g.opX(bc.OpInitGlobal, src, 0, g.text(b.name))
	case b.inRecord():
		g.access(bc.Instr{Op: bc.OpSetScoped, A: src}, b)
	default:
		g.move(b.reg, src)
	}
}

// initialiseWith is initialise for a value that load puts in a register.
func (g *generator) initialiseWith(b *binding, load func(dst bc.Reg)) {
	top := g.top
	if b.global || b.inRecord() {
		t := g.temp()
		load(t)
		g.initialise(b, t)
	} else {
		g.into(b.reg, load)
	}
	g.top = top
}

// into has load put a value in a variable's register.
func (g *generator) into(variable bc.Reg, load func(dst bc.Reg)) {
	outer := g.pinned
	g.pinned = variable
	load(variable)
	g.pinned = outer
}

// variable is a name as one place in the source resolves it.
type variable struct {
	*ast.Identifier
	binding *binding   // nil for a global
	objects []*binding // that may have the name first
	// found holds the object that has it, or undefined, once locate has run.
	found bc.Reg
}

func (g *generator) variable(id *ast.Identifier) variable {
	if g.latest.Identifier == id && g.latestIn == g.scope {
		return g.latest
	}
	g.exertIn(g.scope, id.Name, id.Start)
	b, objects := g.scope.lookup(id.Name)
	if b != nil && b.global {
		b = nil
	}
	g.latest, g.latestIn = variable{id, b, objects, none}, g.scope
	return g.latest
}

// register returns the register that v is, if it can be read and written there
// with no check.
func (g *generator) register(v variable) (bc.Reg, bool) {
	b := v.binding
	if b == nil || b.inRecord() || len(v.objects) > 0 || b.kind == bindConst || b.kind == bindSelf {
		return none, false
	}
	return b.reg, !b.hasDeadZone() || b.readyAt(g.fn, v.Start)
}

// locate searches v's scope objects, which a reference does just once.
func (g *generator) locate(v *variable) {
	if len(v.objects) == 0 {
		return
	}
	v.found = g.temp()
	has, done := g.temp(), g.newLabel()
	g.at(v.Start)
	for _, object := range v.objects {
		g.move(v.found, g.readHidden(object, v.found))
		g.opX(bc.OpHasBinding, has, v.found, g.text(v.Name))
		g.jumpIf(bc.OpJumpTruthy, has, true, done)
	}
	g.loadTag(v.found, bc.TagUndefined)
	g.bind(done)
	g.top = has
}

// either emits in if the located v was found on an object, and otherwise static.
func (g *generator) either(v variable, in bc.Instr, static func()) {
	if v.found == none {
		static()
		return
	}
	missing, done := g.newLabel(), g.newLabel()
	g.jumpIfTag(v.found, bc.TagUndefined, true, missing)
	in.B, in.X, in.N = v.found, g.text(v.Name), flag(g.strict)
	g.at(v.Start)
	g.emit(in)
	g.jump(done)
	g.bind(missing)
	static()
	g.bind(done)
}

// load puts the located v in dst. With lenient, as for typeof, an undeclared
// name is undefined.
func (g *generator) load(v variable, dst bc.Reg, lenient bool) {
	g.either(v, bc.Instr{Op: bc.OpGetBinding, A: dst}, func() {
		switch {
		case v.isMember():
			g.accessMember(bc.OpGetProp, v, dst)
		case v.binding != nil:
			g.move(dst, g.read(v.binding, v.Start, dst))
		case v.Name == "undefined":
			g.loadTag(dst, bc.TagUndefined)
		case g.rule != nil:
			g.loadFree(v.Identifier, dst, lenient)
		default:
			g.at(v.Start)
			g.emit(bc.Instr{Op: bc.OpGetGlobal, A: dst, N: flag(lenient), X: g.readCache(readKey{name: v.Name})})
		}
	})
}

// store assigns src to the located v.
func (g *generator) store(v variable, src bc.Reg) {
	g.either(v, bc.Instr{Op: bc.OpSetBinding, A: src}, func() {
		switch b := v.binding; {
		case b == nil:
			g.at(v.Start)
			g.emit(bc.Instr{Op: bc.OpSetGlobal, A: src, N: flag(g.strict), X: g.cache(v.Name)})
		case b.kind == bindMember:
			g.accessMember(bc.OpSetProp, v, src)
		case b.kind == bindSelf && !g.strict:
		case b.kind == bindSelf || b.kind >= bindConst:
			if b.kind == bindConst {
				g.read(b, v.Start, none)
			}
			g.at(v.Start)
			g.throwError(bc.TypeError, fmt.Sprintf("cannot assign to the constant %q", v.Name))
		case b.inRecord():
			checked := b.hasDeadZone() && !b.readyAt(g.fn, v.Start)
			if checked {
				g.at(v.Start)
			}
			g.access(bc.Instr{Op: bc.OpSetScoped, A: src, N: flag(checked)}, b)
		default:
			g.move(g.read(b, v.Start, none), src)
		}
	})
}

// storeVar assigns src to the var of that name, past any scope in between.
func (g *generator) storeVar(name string, src bc.Reg) {
	s := g.scope.varScope()
	switch {
	case s == nil || s.kind == scopeGlobal:
		g.opX(bc.OpSetGlobalVar, src, 0, g.text(name))
	case s.find(name) != nil:
		g.initialise(s.find(name), src)
	default:
		g.opX(bc.OpSetBinding, src, g.readHidden(s.object, none), g.text(name))
	}
}

// this returns a register that holds this: its own, or else into.
func (g *generator) this(offset int, into bc.Reg) bc.Reg {
	owner := g.fn.owner()
	if owner.kind == funcModule {
		into = g.scratch(into)
		g.loadTag(into, bc.TagUndefined)
		return into
	}
	if owner.kind != funcDerived {
		return g.readHidden(owner.this, into)
	}
	g.at(offset)
	r := g.readHidden(owner.this, into)
	if !owner.this.inRecord() && !g.thisBound {
		g.op(bc.OpCheckInit, r, 0, 0)
	}
	return r
}
