package compiler

import bc "github.com/pith/pith/internal/bytecode"

// maxShortenings is how many jumps one jump may be led past.
const maxShortenings = 4

// resolveJumps turns labels into distances. On the way it takes the short cuts that need no
// instruction to move.
func (g *generator) resolveJumps() {
	code := g.out.Code
	for _, pc := range g.jumps {
		code[pc].X = g.labels[code[pc].X]
	}
	for _, pc := range g.jumps {
		for range maxShortenings {
			// Steps are counted at jumps back, so those stay as they are.
			if in := &code[pc]; in.X > pc {
				in.X = max(in.X, destination(code, in))
			}
		}
	}
	for _, pc := range g.jumps {
		in := &code[pc]
		if to := code[in.X]; in.Op == bc.OpJump && g.debug == nil && (to.Op == bc.OpReturn || to.Op == bc.OpReturnTag) {
			*in = to
		} else {
			in.X = (in.X - pc - 1) * bc.InstrSize
		}
	}
	for pc := 1; pc < len(code)-1 && g.debug == nil; pc++ {
		if in, next := &code[pc], &code[pc+1]; in.Op == bc.OpLoadTag && next.Op == bc.OpReturn && next.A == in.A {
			*in = bc.Instr{Op: bc.OpReturnTag, N: in.N}
		}
	}
}

// destination returns where control goes on from the target of the jump in, if that is a jump whose outcome is known.
func destination(code []bc.Instr, in *bc.Instr) int32 {
	switch next := &code[in.X]; {
	case next.Op == bc.OpJump:
		return next.X
	case next.Op != in.Op || next.A != in.A || in.Op != bc.OpJumpTruthy && in.Op != bc.OpJumpNullish:
		return in.X
	case next.N == in.N:
		return next.X
	}
	return in.X + 1
}
