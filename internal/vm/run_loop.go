package vm

import (
	"math"

	bc "github.com/pith/pith/internal/bytecode"
)

// run interprets the current frame, which Go has entered, until it returns.
//
// The switch has only fast paths, and none of them calls a function: Go keeps
// no register across a call, so one call would make every instruction save pc,
// fp and f. Whatever a fast path does not cover goes to slow, which saves them
// in the frame, calls the operation's handler and loads them again.
func (r *Realm) run() (Value, error) {
	var (
		f   *frame
		fp  *Value
		pc  *bc.Instr
		err error
	)
resume:
	r.endOperands()
	if r.stepsLeft < 0 {
		if err = r.pollInLoop(); err != nil {
			goto failed
		}
	}
	f = r.frame
	fp, pc = f.base, f.pc

	for {
		pc = following(pc)
		switch pc.Op {
		case bc.OpMove:
			*fp.reg(pc.A) = *fp.reg(pc.B)
		case bc.OpLoadTag:
			fp.reg(pc.A).setPlain(Value{n: uint64(pc.N)})
		case bc.OpLoadInt:
			fp.reg(pc.A).setPlain(Int32(pc.X))
		case bc.OpLoadConst:
			*fp.reg(pc.A) = *f.code.constants.at(uint32(pc.X))
		case bc.OpClear:
			for i := uint32(pc.X); i > 0; i-- {
				*fp.reg(pc.A).at(i - 1) = Value{}
			}

		case bc.OpGetScoped:
			v := *fp.reg(pc.B).scope().Slot(pc.X)
			if v.n == tagEmpty {
				goto slow
			}
			*fp.reg(pc.A) = v
		case bc.OpSetScoped:
			slot := fp.reg(pc.B).scope().Slot(pc.X)
			if pc.N != 0 && slot.n == tagEmpty {
				goto slow
			}
			*slot = *fp.reg(pc.A)
		case bc.OpGetOuter:
			s := fp.object().closure().scope
			for up := pc.C; up > 0; up-- {
				s = s.parent
			}
			v := *s.Slot(pc.X)
			if v.n == tagEmpty {
				goto slow
			}
			*fp.reg(pc.A) = v
		case bc.OpSetOuter:
			s := fp.object().closure().scope
			for up := pc.C; up > 0; up-- {
				s = s.parent
			}
			slot := s.Slot(pc.X)
			if pc.N != 0 && slot.n == tagEmpty {
				goto slow
			}
			*slot = *fp.reg(pc.A)
		case bc.OpDeref:
			if v := fp.reg(pc.A); v.n == tagReference { // else it is a namespace
				if *v = *v.referent(); v.n == tagEmpty {
					goto slow
				}
			}
		case bc.OpCheckInit:
			if fp.reg(pc.A).n == tagEmpty {
				goto slow
			}
		case bc.OpGetGlobal:
			e := &cacheAt(f.code.caches, pc.X).first
			if e.epoch != r.epoch {
				goto slow
			}
			*fp.reg(pc.A) = *e.slot
		case bc.OpSetGlobal:
			e := &cacheAt(f.code.caches, pc.X).first
			if e.epoch != r.epoch {
				goto slow
			}
			*e.slot = *fp.reg(pc.A)

		case bc.OpAdd:
			x, y := fp.reg(pc.B).n, fp.reg(pc.C).n
			if isInt(x) && isInt(y) {
				if z := intOf(x) + intOf(y); z == int64(int32(z)) {
					fp.reg(pc.A).setPlain(Int32(int32(z)))
					break
				}
			}
			if !isNumber(x) || !isNumber(y) {
				goto slow
			}
			fp.reg(pc.A).setPlain(rawFloat(toFloat(x) + toFloat(y)))
		case bc.OpSub:
			x, y := fp.reg(pc.B).n, fp.reg(pc.C).n
			if isInt(x) && isInt(y) {
				if z := intOf(x) - intOf(y); z == int64(int32(z)) {
					fp.reg(pc.A).setPlain(Int32(int32(z)))
					break
				}
			}
			if !isNumber(x) || !isNumber(y) {
				goto slow
			}
			fp.reg(pc.A).setPlain(rawFloat(toFloat(x) - toFloat(y)))
		case bc.OpMul:
			x, y := fp.reg(pc.B).n, fp.reg(pc.C).n
			if isInt(x) && isInt(y) {
				if z := intOf(x) * intOf(y); z == int64(int32(z)) && (z != 0 || int64(x|y) >= 0) {
					fp.reg(pc.A).setPlain(Int32(int32(z)))
					break
				}
			}
			if !isNumber(x) || !isNumber(y) {
				goto slow
			}
			fp.reg(pc.A).setPlain(rawFloat(toFloat(x) * toFloat(y)))
		case bc.OpAddInt, bc.OpIncrement:
			x := fp.reg(pc.B).n
			if isInt(x) {
				if z := intOf(x) + int64(pc.X); z == int64(int32(z)) {
					fp.reg(pc.A).setPlain(Int32(int32(z)))
					break
				}
			}
			if !isNumber(x) {
				goto slow
			}
			fp.reg(pc.A).setPlain(rawFloat(toFloat(x) + float64(pc.X)))
		case bc.OpSubInt:
			x := fp.reg(pc.B).n
			if isInt(x) {
				if z := intOf(x) - int64(pc.X); z == int64(int32(z)) {
					fp.reg(pc.A).setPlain(Int32(int32(z)))
					break
				}
			}
			if !isNumber(x) {
				goto slow
			}
			fp.reg(pc.A).setPlain(rawFloat(toFloat(x) - float64(pc.X)))
		case bc.OpMulInt:
			x := fp.reg(pc.B).n
			if isInt(x) {
				if z := intOf(x) * int64(pc.X); z == int64(int32(z)) && (z != 0 || int32(intOf(x))|pc.X >= 0) {
					fp.reg(pc.A).setPlain(Int32(int32(z)))
					break
				}
			}
			if !isNumber(x) {
				goto slow
			}
			fp.reg(pc.A).setPlain(rawFloat(toFloat(x) * float64(pc.X)))
		case bc.OpDiv:
			x, y := fp.reg(pc.B).n, fp.reg(pc.C).n
			if !isNumber(x) || !isNumber(y) {
				goto slow
			}
			z := toFloat(x) / toFloat(y)
			if isInt(x) && isInt(y) && z != 0 && float64(int32(z)) == z {
				fp.reg(pc.A).setPlain(Int32(int32(z)))
			} else {
				fp.reg(pc.A).setPlain(rawFloat(z))
			}
		case bc.OpMod:
			x, y := fp.reg(pc.B).n, fp.reg(pc.C).n
			if !isInt(x) || !isInt(y) || int32(intOf(x)) < 0 || int32(intOf(y)) <= 0 {
				goto slow
			}
			fp.reg(pc.A).setPlain(Int32(int32(uint32(intOf(x)) % uint32(intOf(y)))))
		case bc.OpModInt:
			x := fp.reg(pc.B).n
			if !isInt(x) || int32(intOf(x)) < 0 {
				goto slow
			}
			fp.reg(pc.A).setPlain(Int32(int32(uint32(intOf(x)) % uint32(pc.X))))
		case bc.OpPostIncrement:
			x := fp.reg(pc.B).n
			z := intOf(x) + int64(pc.X)
			if !isInt(x) || z != int64(int32(z)) {
				goto slow
			}
			fp.reg(pc.B).n = Int32(int32(z)).n
			fp.reg(pc.A).setPlain(Value{n: x})
		case bc.OpNegate:
			x := fp.reg(pc.B).n
			if isInt(x) && int32(intOf(x))<<1 != 0 {
				fp.reg(pc.A).setPlain(Int32(-int32(intOf(x))))
			} else if isNumber(x) {
				fp.reg(pc.A).setPlain(rawFloat(-toFloat(x)))
			} else {
				goto slow
			}
		case bc.OpAnd:
			x, y := fp.reg(pc.B).n, fp.reg(pc.C).n
			if !isInt(x) || !isInt(y) {
				goto slow
			}
			fp.reg(pc.A).setPlain(Value{n: x & y})
		case bc.OpOr:
			x, y := fp.reg(pc.B).n, fp.reg(pc.C).n
			if !isInt(x) || !isInt(y) {
				goto slow
			}
			fp.reg(pc.A).setPlain(Value{n: x | y})
		case bc.OpXor:
			x, y := fp.reg(pc.B).n, fp.reg(pc.C).n
			if !isInt(x) || !isInt(y) {
				goto slow
			}
			fp.reg(pc.A).setPlain(Value{n: x ^ y | tagInt})
		case bc.OpShl:
			x, y := fp.reg(pc.B).n, fp.reg(pc.C).n
			if !isInt(x) || !isInt(y) {
				goto slow
			}
			fp.reg(pc.A).setPlain(Int32(int32(intOf(x)) << (intOf(y) & 31)))
		case bc.OpSar:
			x, y := fp.reg(pc.B).n, fp.reg(pc.C).n
			if !isInt(x) || !isInt(y) {
				goto slow
			}
			fp.reg(pc.A).setPlain(Int32(int32(intOf(x)) >> (intOf(y) & 31)))
		case bc.OpAndInt:
			x := fp.reg(pc.B).n
			if !isInt(x) {
				goto slow
			}
			fp.reg(pc.A).setPlain(Int32(int32(intOf(x)) & pc.X))
		case bc.OpOrInt:
			x := fp.reg(pc.B).n
			z := intOf(x)
			if !isInt(x) { // x | 0 is how scripts truncate
				if !isNumber(x) || !(floatOf(x) > -1<<63 && floatOf(x) < 1<<63) {
					goto slow
				}
				z = int64(floatOf(x))
			}
			fp.reg(pc.A).setPlain(Int32(int32(z) | pc.X))
		case bc.OpXorInt:
			x := fp.reg(pc.B).n
			if !isInt(x) {
				goto slow
			}
			fp.reg(pc.A).setPlain(Int32(int32(intOf(x)) ^ pc.X))
		case bc.OpShlInt:
			x := fp.reg(pc.B).n
			if !isInt(x) {
				goto slow
			}
			fp.reg(pc.A).setPlain(Int32(int32(intOf(x)) << (pc.X & 31)))
		case bc.OpSarInt:
			x := fp.reg(pc.B).n
			if !isInt(x) {
				goto slow
			}
			fp.reg(pc.A).setPlain(Int32(int32(intOf(x)) >> (pc.X & 31)))
		case bc.OpShrInt:
			x := fp.reg(pc.B).n
			z := int32(uint32(intOf(x)) >> (pc.X & 31))
			if !isInt(x) || z < 0 {
				goto slow
			}
			fp.reg(pc.A).setPlain(Int32(z))
		case bc.OpToString:
			v := *fp.reg(pc.B)
			if v.n != tagString {
				goto slow
			}
			*fp.reg(pc.A) = v
		case bc.OpNot:
			x := fp.reg(pc.B).n
			if x > tagObject {
				goto slow
			}
			fp.reg(pc.A).setPlain(Bool(x < tagTrue))
		case bc.OpToKey:
			x := fp.reg(pc.B).n
			if !isInt(x) {
				goto slow
			}
			fp.reg(pc.A).setPlain(Value{n: x})

		case bc.OpJump:
			goto jump
		case bc.OpJumpTruthy:
			v := fp.reg(pc.A)
			if v.n <= tagObject {
				if (v.n >= tagTrue) == (pc.N != 0) {
					goto jump
				}
			} else if isInt(v.n) {
				if (v.n != tagInt) == (pc.N != 0) {
					goto jump
				}
			} else if v.n == tagString {
				if (v.str().n != 0) == (pc.N != 0) {
					goto jump
				}
			} else if !isNumber(v.n) {
				goto slow
			} else if x := floatOf(v.n); (x < 0 || x > 0) == (pc.N != 0) {
				goto jump
			}
		case bc.OpJumpNullish:
			if (fp.reg(pc.A).n <= tagNull) == (pc.N != 0) {
				goto jump
			}
		case bc.OpJumpTag:
			if fp.reg(pc.A).n == uint64(pc.N) {
				goto jump
			}
		case bc.OpJumpNotTag:
			if fp.reg(pc.A).n != uint64(pc.N) {
				goto jump
			}
		case bc.OpJumpLess:
			x, y := fp.reg(pc.A).n, fp.reg(pc.B).n
			if isInt(x) && isInt(y) {
				if (int64(x) < int64(y)) == (pc.N != 0) {
					goto jump
				}
			} else if !isNumber(x) || !isNumber(y) {
				goto slow
			} else if (toFloat(x) < toFloat(y)) == (pc.N != 0) {
				goto jump
			}
		case bc.OpJumpLessEq:
			x, y := fp.reg(pc.A).n, fp.reg(pc.B).n
			if isInt(x) && isInt(y) {
				if (int64(x) <= int64(y)) == (pc.N != 0) {
					goto jump
				}
			} else if !isNumber(x) || !isNumber(y) {
				goto slow
			} else if (toFloat(x) <= toFloat(y)) == (pc.N != 0) {
				goto jump
			}
		case bc.OpJumpGreater:
			x, y := fp.reg(pc.A).n, fp.reg(pc.B).n
			if isInt(x) && isInt(y) {
				if (int64(x) > int64(y)) == (pc.N != 0) {
					goto jump
				}
			} else if !isNumber(x) || !isNumber(y) {
				goto slow
			} else if (toFloat(x) > toFloat(y)) == (pc.N != 0) {
				goto jump
			}
		case bc.OpJumpGreaterEq:
			x, y := fp.reg(pc.A).n, fp.reg(pc.B).n
			if isInt(x) && isInt(y) {
				if (int64(x) >= int64(y)) == (pc.N != 0) {
					goto jump
				}
			} else if !isNumber(x) || !isNumber(y) {
				goto slow
			} else if (toFloat(x) >= toFloat(y)) == (pc.N != 0) {
				goto jump
			}
		case bc.OpJumpLessInt:
			x := fp.reg(pc.A).n
			if isInt(x) {
				if (int32(intOf(x)) < pc.Imm()) == (pc.N != 0) {
					goto jump
				}
			} else if !isNumber(x) {
				goto slow
			} else if (floatOf(x) < float64(pc.Imm())) == (pc.N != 0) {
				goto jump
			}
		case bc.OpJumpLessEqInt:
			x := fp.reg(pc.A).n
			if isInt(x) {
				if (int32(intOf(x)) <= pc.Imm()) == (pc.N != 0) {
					goto jump
				}
			} else if !isNumber(x) {
				goto slow
			} else if (floatOf(x) <= float64(pc.Imm())) == (pc.N != 0) {
				goto jump
			}
		case bc.OpJumpGreaterInt:
			x := fp.reg(pc.A).n
			if isInt(x) {
				if (int32(intOf(x)) > pc.Imm()) == (pc.N != 0) {
					goto jump
				}
			} else if !isNumber(x) {
				goto slow
			} else if (floatOf(x) > float64(pc.Imm())) == (pc.N != 0) {
				goto jump
			}
		case bc.OpJumpGreaterEqInt:
			x := fp.reg(pc.A).n
			if isInt(x) {
				if (int32(intOf(x)) >= pc.Imm()) == (pc.N != 0) {
					goto jump
				}
			} else if !isNumber(x) {
				goto slow
			} else if (floatOf(x) >= float64(pc.Imm())) == (pc.N != 0) {
				goto jump
			}
		case bc.OpJumpEqInt, bc.OpJumpSameInt:
			x := fp.reg(pc.A).n
			if isInt(x) {
				if (int32(intOf(x)) == pc.Imm()) == (pc.N != 0) {
					goto jump
				}
			} else if !isNumber(x) {
				goto slow
			} else if (floatOf(x) == float64(pc.Imm())) == (pc.N != 0) {
				goto jump
			}
		case bc.OpJumpEq, bc.OpJumpSame:
			a, b := fp.reg(pc.A), fp.reg(pc.B)
			var same bool
			switch {
			case isInt(a.n) && isInt(b.n):
				same = a.n == b.n
			case isNumber(a.n) && isNumber(b.n):
				same = toFloat(a.n) == toFloat(b.n)
			case a.n != b.n:
				if pc.Op == bc.OpJumpEq {
					if a.n > tagNull && b.n > tagNull {
						goto slow
					}
					same = a.n|b.n <= tagNull
				}
			case a.p == b.p:
				same = true
			case a.n == tagBigInt || a.n == tagString && a.str().n == b.str().n && (a.str().key != a.str() || b.str().key != b.str()):
				goto slow
			}
			if same == (pc.N != 0) {
				goto jump
			}
		case bc.OpJumpSameString:
			a, b := fp.reg(pc.A), f.code.constants.at(uint32(pc.Imm())).str()
			same := a.str() == b
			if !same && a.n == tagString && a.str().n == b.n && (a.str().key != a.str() || b.key != b) {
				goto slow
			}
			if same == (pc.N != 0) {
				goto jump
			}
		case bc.OpJumpType:
			v, name := fp.reg(pc.A), typeNames[KindNumber]
			if v.n == tagObject && v.object().flags&flagCallable != 0 {
				name = functionTypeName
			} else if v.n < uint64(len(kindOfTag)) {
				name = typeNames[kindOfTag[v.n]&7]
			}
			if (name == f.code.constants.at(uint32(pc.Imm())).str()) == (pc.N != 0) {
				goto jump
			}
		case bc.OpSwitch:
			x, table := fp.reg(pc.A).n, f.code.constants.at(uint32(pc.X)).switchTable()
			if !isInt(x) {
				goto slow
			}
			target := table.Default
			if i := uint64(intOf(x) - int64(table.Low)); i < uint64(len(table.Dense)) {
				target = table.Dense[i]
			}
			pc = advance(f.code.entry, (target-1)*bc.InstrSize)

		case bc.OpGetLength:
			v := fp.reg(pc.B)
			if v.n == tagString {
				fp.reg(pc.A).setPlain(Int32(v.str().n))
				break
			}
			if v.n == tagObject && v.object().flags&(flagArray|flagSparse) == flagArray {
				fp.reg(pc.A).setPlain(Int32(int32(v.object().count)))
				break
			}
			fallthrough
		case bc.OpGetPrivate:
			if pc.Op == bc.OpGetPrivate && fp.reg(pc.C).str() != cacheAt(f.code.caches, pc.X).name {
				goto slow
			}
			fallthrough
		case bc.OpGetProp:
			v := fp.reg(pc.B)
			if v.n != tagObject {
				goto slow
			}
			o, c := v.object(), cacheAt(f.code.caches, pc.X)
			if o.shape == c.own {
				*fp.reg(pc.A) = *o.slots.at(c.index)
				break
			}
			e := &c.first
			for e.shape != o.shape {
				if e = e.next; e == nil {
					goto slow
				}
			}
			if e.kind == caseOwn {
				*fp.reg(pc.A) = *o.slots.at(e.index)
			} else if e.kind == caseInherited && e.epoch == r.epoch {
				*fp.reg(pc.A) = *e.slot
			} else {
				goto slow
			}
		case bc.OpGetMethod:
			v, c := *fp.reg(pc.B), cacheAt(f.code.caches, pc.X)
			o := v.object()
			if v.n != tagObject {
				if o = r.stringProto; v.n != tagString || o == nil {
					goto slow
				}
			}
			var method *Value
			if o.shape == c.own {
				method = o.slots.at(c.index)
			} else {
				e := &c.first
				for e.shape != o.shape {
					if e = e.next; e == nil {
						goto slow
					}
				}
				if e.kind == caseInherited && e.epoch == r.epoch {
					method = e.slot
				} else if e.kind == caseOwn {
					method = o.slots.at(e.index)
				} else {
					goto slow
				}
			}
			base := fp.reg(pc.A)
			*base, *base.at(1) = *method, v
		case bc.OpSetPrivate:
			if fp.reg(pc.C).str() != cacheAt(f.code.caches, pc.X).name {
				goto slow
			}
			fallthrough
		case bc.OpSetProp, bc.OpDefineProp:
			v := fp.reg(pc.B)
			if v.n != tagObject {
				goto slow
			}
			o, c := v.object(), cacheAt(f.code.caches, pc.X)
			if o.shape == c.own {
				*o.slots.at(c.index) = *fp.reg(pc.A)
				break
			}
			e := &c.first
			for e.shape != o.shape {
				if e = e.next; e == nil {
					goto slow
				}
			}
			if e.kind == caseAdd && e.epoch == r.epoch && e.index < uint32(o.slotCap) {
				o.shape = e.grown
			} else if e.kind != caseOwn {
				goto slow
			}
			*o.slots.at(e.index) = *fp.reg(pc.A)
		case bc.OpGetElem:
			v, i := fp.reg(pc.B), indexOf(fp.reg(pc.C).n)
			if v.n == tagObject && i < uint64(v.object().count) {
				if x := *v.object().elems.at(uint32(i)); x.n != tagEmpty {
					*fp.reg(pc.A) = x
					break
				}
			} else if v.n == tagString && i < uint64(v.str().n) && !v.str().wide && v.str().form != formRope {
				*fp.reg(pc.A) = asciiChars[v.str().byteAt(int32(i))&0x7F].Value()
				break
			}
			goto slow
		case bc.OpGetIndex:
			v := fp.reg(pc.B)
			if v.n != tagObject || uint32(pc.X) >= v.object().count {
				goto slow
			}
			x := *v.object().elems.at(uint32(pc.X))
			if x.n == tagEmpty {
				goto slow
			}
			*fp.reg(pc.A) = x
		case bc.OpSetElem:
			v, i := fp.reg(pc.B), indexOf(fp.reg(pc.C).n)
			o := v.object()
			if v.n != tagObject || o.flags&irregular != 0 {
				goto slow
			}
			if i >= uint64(o.count) {
				if i != uint64(o.count) || o.elems == nil || o.count == o.header().capacity || r.indexedPrototypes {
					goto slow
				}
				o.count++
			} else if r.indexedPrototypes && o.elems.at(uint32(i)).n == tagEmpty {
				goto slow
			}
			*o.elems.at(uint32(i)) = *fp.reg(pc.A)

		case bc.OpInstanceOf:
			v, class, c := fp.reg(pc.B), fp.reg(pc.C), cacheAt(f.code.caches, pc.X)
			if class.n != tagObject || class.object().shape != c.own || c.first.epoch != r.epoch {
				goto slow
			}
			proto, o := class.object().slots.at(c.index), v.object()
			if proto.n != tagObject {
				goto slow
			}
			is := false
			for depth := 0; v.n == tagObject && o != nil && !is; depth++ {
				if o.flags&flagExotic != 0 || depth == maxCachedDepth {
					goto slow
				}
				o = o.shape.proto
				is = o == proto.object()
			}
			fp.reg(pc.A).setPlain(Bool(is))

		case bc.OpIterOpen:
			v, known := *fp.reg(pc.B), &r.arrayIteration
			if v.n != tagObject || v.object().shape != r.arrayShape || known.epoch != r.epoch ||
				known.values.slot.object() != known.values.original || known.next.slot.object() != known.next.original {
				goto slow
			}
			*fp.reg(pc.A), *fp.reg(pc.A).at(1) = v, Int32(0)
		case bc.OpIterClose:
			if next := fp.reg(pc.B).at(1).n; pc.N != 0 || !isInt(next) && next != tagEmpty {
				goto slow
			}
		case bc.OpCheckResult:
			if fp.reg(pc.A).n != tagObject {
				goto slow
			}
		case bc.OpIterNext:
			it := fp.reg(pc.B)
			array, i := it.object(), indexOf(it.at(1).n)
			if i >= uint64(array.count) {
				if !isInt(it.at(1).n) || array.flags&flagSparse != 0 {
					goto slow
				}
				it.at(1).n, *fp.reg(pc.A) = tagEmpty, Value{}
				break
			}
			x := *array.elems.at(uint32(i))
			if x.n == tagEmpty {
				goto slow
			}
			it.at(1).n = Int32(int32(i) + 1).n
			*fp.reg(pc.A) = x
			goto jump

		case bc.OpCall:
			*fp.reg(pc.B).at(1) = Value{}
			fallthrough
		case bc.OpCallMethod:
			base, next := fp.reg(pc.B), f.next
			if pc.X != 0 {
				*base.at(uint32(pc.C) + 1) = *fp.reg(bc.Reg(pc.X))
			}
			if base.n != tagObject || base.object().flags&flagClosure == 0 || next == nil {
				goto slow
			}
			code := base.object().closure().code
			if code.callBytes > r.stackLimit-base.addr() || r.stepsLeft < code.cost {
				goto slow
			}
			r.stepsLeft -= code.cost
			for i := uint32(pc.C); i < code.params; i++ {
				*base.at(i + 2) = Value{}
			}
			next.argc, next.flags = uint32(pc.C), 0
			link(&f.pc, pc)
			link(&next.code, code)
			link(&next.base, base)
			f, fp, pc = next, base, code.entry
			if base.at(1).n == tagObject {
				pc = code.methodEntry
			}
		case bc.OpReturn, bc.OpReturnUndefined:
			var v Value
			if pc.Op == bc.OpReturn {
				v = *fp.reg(pc.A)
			}
			if f.flags != 0 {
				if f.flags == frameEntered {
					link(&r.frame, f.prev)
					return v, nil
				}
				if f.flags != frameConstructs {
					goto slow
				}
				if f.newTarget != nil {
					f.newTarget = nil
				}
				if v.n != tagObject {
					v = *fp.at(1)
				}
			}
			f = f.prev
			fp, pc = f.base, f.pc
			*fp.reg(pc.A) = v

		case bc.OpInput:
			if pc.N != InPlace {
				v := &r.ready[pc.N%ReadySlots]
				if v.n == tagUndefined {
					goto slow
				}
				if v.n == tagString {
					*fp.reg(pc.A) = *v
				} else { // loading both words at once would wait for the store of the one
					fp.reg(pc.A).setPlain(Value{n: v.n})
				}
				goto jump
			}
			number := uint(pc.Imm())
			if number >= uint(len(r.Places)) { // which spares the loop a call to panic
				goto slow
			}
			place, p := &r.Places[number], *r.Env
			for _, hop := range place.Hops {
				if p = hop.from(p, uint(intOf(fp.reg(pc.A).n))); p == nil {
					goto slow
				}
			}
			if place.Float {
				fp.reg(pc.A).setPlain(Number(place.floatIn(p)))
			} else if i := place.intIn(p); i == int(int32(i)) {
				fp.reg(pc.A).setPlain(Int32(int32(i)))
			} else {
				goto slow
			}
			goto jump
		case bc.OpGuard:
			x, y := fp.reg(pc.A).n, fp.reg(pc.B).n
			switch passes := bc.Passes(pc.N); {
			case isInt(x) && isInt(y) && passes&(bc.PassInt32s|bc.PassNumbers) != 0:
			case isNumber(x) && isNumber(y) && passes&bc.PassNumbers != 0 && !math.IsNaN(toFloat(x)) && !math.IsNaN(toFloat(y)):
			case x == tagString && y == tagString && passes&bc.PassStrings != 0:
			case x-tagFalse <= 1 && y-tagFalse <= 1 && passes&bc.PassBooleans != 0:
			default:
				goto slow
			}

		case math.MaxUint8: // no operation, but a table that covers every byte needs no bounds check
			goto slow
		default:
			goto slow
		}
		continue

	jump:
		if pc.X >= 0 {
			pc = advance(pc, pc.X)
			continue
		}
		r.stepsLeft -= stepsForLoop(pc.X)
		if pc = advance(pc, pc.X); r.stepsLeft < 0 {
			link(&f.pc, pc)
			link(&r.frame, f)
			goto resume
		}
	}

slow:
	link(&f.pc, pc)
	link(&r.frame, f)
	if err = handlers[pc.Op](r, f, pc); err == nil {
		goto resume
	}
failed:
	if err == errLeave {
		v := r.result
		r.result = Undefined
		return v, nil
	}
	if r.catch(err) {
		goto resume
	}
	return Undefined, err
}

// stepsForLoop returns the steps for one turn of a loop that jumps back by x:
// one for every 21 instructions or part of that.
func stepsForLoop(x int32) int64 { return -int64(x >> 8) }
