package vm

import bc "github.com/pith/pith/internal/bytecode"

// This file has what the loop would otherwise spell out many times. Go inlines all of it.

// These give the second words of an instruction's registers, in the frame at v.

func (v *Value) wordA(in *bc.Instr) uint64 { return v.reg(in.A).n }
func (v *Value) wordB(in *bc.Instr) uint64 { return v.reg(in.B).n }
func (v *Value) wordC(in *bc.Instr) uint64 { return v.reg(in.C).n }

// setA puts x in the register A of in, in the frame at base.
func (r *Realm) setA(base *Value, in *bc.Instr, x Value) { r.put(base.reg(in.A), x) }

// setPlainA is setA for an x that has no pointer. It runs numeric loops a quarter faster.
func (v *Value) setPlainA(in *bc.Instr, x Value) { v.reg(in.A).setPlain(x) }

func (v *Value) setIntA(in *bc.Instr, i int32)     { v.setPlainA(in, Int32(i)) }
func (v *Value) setFloatA(in *bc.Instr, x float64) { v.setPlainA(in, rawFloat(x)) }

// outer returns the variable of an OpGetOuter or OpSetOuter, in the frame at v.
func (v *Value) outer(in *bc.Instr) *Value {
	s := v.object().closure().scope
	if up := in.C; up > 0 { // mostly it is not, and Go puts a loop's test two jumps away
		for ; up > 0; up-- {
			s = s.parent
		}
	}
	return s.Slot(in.X)
}

// peekCache returns the cache of in, to read.
func (f *frame) peekCache(in *bc.Instr) *cache { return cacheAt(f.code.caches, in.X) }

// pause records where the loop is, before it calls anything.
func (r *Realm) pause(f *frame, in *bc.Instr) {
	link(&f.pc, in)
	link(&r.frame, f)
}
