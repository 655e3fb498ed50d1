package vm

import bc "github.com/pith/pith/internal/bytecode"

// run interprets the current frame, which Go has entered, until it returns.
//
// The switch has only fast paths, and none of them calls a function: Go keeps
// no register across a call, so one call would make every instruction save pc,
// fp and f. Whatever a fast path does not cover goes to slow, which saves them
// in the frame, calls the operation's handler and loads them again.
func (r *Realm) run() (Value, error) {
	var (
		f      *frame
		fp     *Value
		in, pc *bc.Instr // the instruction, and the next
		err    error
	)
resume:
	if r.fuel < 0 {
		if err = r.Poll(); err != nil {
			goto failed
		}
	}
	f = r.frame
	fp, pc = f.base, f.pc

	for {
		in, pc = pc, advance(pc, bc.InstrSize)
		switch in.Op {
		case bc.OpMove:
			*fp.reg(in.A) = *fp.reg(in.B)
		case bc.OpLoadTag:
			*fp.reg(in.A) = Value{n: uint64(in.N)}
		case bc.OpLoadInt:
			*fp.reg(in.A) = Int32(in.X)
		case bc.OpLoadConst:
			*fp.reg(in.A) = *f.code.constants.at(uint32(in.X))
		case bc.OpClear:
			for i := uint32(in.X); i > 0; i-- {
				*fp.reg(in.A).at(i - 1) = Value{}
			}

		case bc.OpGetScoped:
			v := *fp.reg(in.B).scope().Slot(in.X)
			if v.n == tagEmpty {
				goto slow
			}
			*fp.reg(in.A) = v
		case bc.OpSetScoped:
			slot := fp.reg(in.B).scope().Slot(in.X)
			if in.N != 0 && slot.n == tagEmpty {
				goto slow
			}
			*slot = *fp.reg(in.A)
		case bc.OpGetOuter:
			s := fp.object().closure().scope
			for up := in.C; up > 0; up-- {
				s = s.parent
			}
			v := *s.Slot(in.X)
			if v.n == tagEmpty {
				goto slow
			}
			*fp.reg(in.A) = v
		case bc.OpSetOuter:
			s := fp.object().closure().scope
			for up := in.C; up > 0; up-- {
				s = s.parent
			}
			slot := s.Slot(in.X)
			if in.N != 0 && slot.n == tagEmpty {
				goto slow
			}
			*slot = *fp.reg(in.A)
		case bc.OpDeref:
			if v := fp.reg(in.A); v.n == tagReference { // else it is a namespace
				if *v = *v.referent(); v.n == tagEmpty {
					goto slow
				}
			}
		case bc.OpGetGlobal:
			e := &cacheAt(f.code.caches, in.X).first
			if e.epoch != r.epoch {
				goto slow
			}
			*fp.reg(in.A) = *e.slot
		case bc.OpSetGlobal:
			e := &cacheAt(f.code.caches, in.X).first
			if e.epoch != r.epoch {
				goto slow
			}
			*e.slot = *fp.reg(in.A)

		case bc.OpAdd:
			x, y := fp.reg(in.B).n, fp.reg(in.C).n
			if isInt(x) && isInt(y) {
				if z := intOf(x) + intOf(y); z == int64(int32(z)) {
					*fp.reg(in.A) = Int32(int32(z))
					break
				}
			}
			if !isNumber(x) || !isNumber(y) {
				goto slow
			}
			*fp.reg(in.A) = rawFloat(toFloat(x) + toFloat(y))
		case bc.OpSub:
			x, y := fp.reg(in.B).n, fp.reg(in.C).n
			if isInt(x) && isInt(y) {
				if z := intOf(x) - intOf(y); z == int64(int32(z)) {
					*fp.reg(in.A) = Int32(int32(z))
					break
				}
			}
			if !isNumber(x) || !isNumber(y) {
				goto slow
			}
			*fp.reg(in.A) = rawFloat(toFloat(x) - toFloat(y))
		case bc.OpMul:
			x, y := fp.reg(in.B).n, fp.reg(in.C).n
			if isInt(x) && isInt(y) {
				if z := intOf(x) * intOf(y); z == int64(int32(z)) && (z != 0 || int64(x|y) >= 0) {
					*fp.reg(in.A) = Int32(int32(z))
					break
				}
			}
			if !isNumber(x) || !isNumber(y) {
				goto slow
			}
			*fp.reg(in.A) = rawFloat(toFloat(x) * toFloat(y))
		case bc.OpAddInt, bc.OpIncrement:
			x := fp.reg(in.B).n
			if isInt(x) {
				if z := intOf(x) + int64(in.X); z == int64(int32(z)) {
					*fp.reg(in.A) = Int32(int32(z))
					break
				}
			}
			if !isNumber(x) {
				goto slow
			}
			*fp.reg(in.A) = rawFloat(toFloat(x) + float64(in.X))
		case bc.OpSubInt:
			x := fp.reg(in.B).n
			if isInt(x) {
				if z := intOf(x) - int64(in.X); z == int64(int32(z)) {
					*fp.reg(in.A) = Int32(int32(z))
					break
				}
			}
			if !isNumber(x) {
				goto slow
			}
			*fp.reg(in.A) = rawFloat(toFloat(x) - float64(in.X))
		case bc.OpMulInt:
			x := fp.reg(in.B).n
			if isInt(x) {
				if z := intOf(x) * int64(in.X); z == int64(int32(z)) && (z != 0 || int32(intOf(x))|in.X >= 0) {
					*fp.reg(in.A) = Int32(int32(z))
					break
				}
			}
			if !isNumber(x) {
				goto slow
			}
			*fp.reg(in.A) = rawFloat(toFloat(x) * float64(in.X))
		case bc.OpDiv:
			x, y := fp.reg(in.B).n, fp.reg(in.C).n
			if !isNumber(x) || !isNumber(y) {
				goto slow
			}
			z := toFloat(x) / toFloat(y)
			if isInt(x) && isInt(y) && z != 0 && float64(int32(z)) == z {
				*fp.reg(in.A) = Int32(int32(z))
			} else {
				*fp.reg(in.A) = rawFloat(z)
			}
		case bc.OpMod:
			x, y := fp.reg(in.B).n, fp.reg(in.C).n
			if !isInt(x) || !isInt(y) || int32(intOf(x)) < 0 || int32(intOf(y)) <= 0 {
				goto slow
			}
			*fp.reg(in.A) = Int32(int32(uint32(intOf(x)) % uint32(intOf(y))))
		case bc.OpModInt:
			x := fp.reg(in.B).n
			if !isInt(x) || int32(intOf(x)) < 0 {
				goto slow
			}
			*fp.reg(in.A) = Int32(int32(uint32(intOf(x)) % uint32(in.X)))
		case bc.OpPostIncrement:
			x := fp.reg(in.B).n
			z := intOf(x) + int64(in.X)
			if !isInt(x) || z != int64(int32(z)) {
				goto slow
			}
			fp.reg(in.B).n = Int32(int32(z)).n
			*fp.reg(in.A) = Value{n: x}
		case bc.OpNegate:
			x := fp.reg(in.B).n
			if isInt(x) && int32(intOf(x))<<1 != 0 {
				*fp.reg(in.A) = Int32(-int32(intOf(x)))
			} else if isNumber(x) {
				*fp.reg(in.A) = rawFloat(-toFloat(x))
			} else {
				goto slow
			}
		case bc.OpAnd:
			x, y := fp.reg(in.B).n, fp.reg(in.C).n
			if !isInt(x) || !isInt(y) {
				goto slow
			}
			*fp.reg(in.A) = Value{n: x & y}
		case bc.OpOr:
			x, y := fp.reg(in.B).n, fp.reg(in.C).n
			if !isInt(x) || !isInt(y) {
				goto slow
			}
			*fp.reg(in.A) = Value{n: x | y}
		case bc.OpXor:
			x, y := fp.reg(in.B).n, fp.reg(in.C).n
			if !isInt(x) || !isInt(y) {
				goto slow
			}
			*fp.reg(in.A) = Value{n: x ^ y | tagInt}
		case bc.OpShl:
			x, y := fp.reg(in.B).n, fp.reg(in.C).n
			if !isInt(x) || !isInt(y) {
				goto slow
			}
			*fp.reg(in.A) = Int32(int32(intOf(x)) << (intOf(y) & 31))
		case bc.OpSar:
			x, y := fp.reg(in.B).n, fp.reg(in.C).n
			if !isInt(x) || !isInt(y) {
				goto slow
			}
			*fp.reg(in.A) = Int32(int32(intOf(x)) >> (intOf(y) & 31))
		case bc.OpAndInt:
			x := fp.reg(in.B).n
			if !isInt(x) {
				goto slow
			}
			*fp.reg(in.A) = Int32(int32(intOf(x)) & in.X)
		case bc.OpOrInt:
			x := fp.reg(in.B).n
			if !isInt(x) {
				goto slow
			}
			*fp.reg(in.A) = Int32(int32(intOf(x)) | in.X)
		case bc.OpXorInt:
			x := fp.reg(in.B).n
			if !isInt(x) {
				goto slow
			}
			*fp.reg(in.A) = Int32(int32(intOf(x)) ^ in.X)
		case bc.OpShlInt:
			x := fp.reg(in.B).n
			if !isInt(x) {
				goto slow
			}
			*fp.reg(in.A) = Int32(int32(intOf(x)) << (in.X & 31))
		case bc.OpSarInt:
			x := fp.reg(in.B).n
			if !isInt(x) {
				goto slow
			}
			*fp.reg(in.A) = Int32(int32(intOf(x)) >> (in.X & 31))
		case bc.OpShrInt:
			x := fp.reg(in.B).n
			z := int32(uint32(intOf(x)) >> (in.X & 31))
			if !isInt(x) || z < 0 {
				goto slow
			}
			*fp.reg(in.A) = Int32(z)
		case bc.OpNot:
			x := fp.reg(in.B).n
			if x > tagObject {
				goto slow
			}
			*fp.reg(in.A) = Bool(x < tagTrue)
		case bc.OpToKey:
			x := fp.reg(in.B).n
			if !isInt(x) {
				goto slow
			}
			*fp.reg(in.A) = Value{n: x}

		case bc.OpJump:
			goto jump
		case bc.OpJumpTruthy:
			v := fp.reg(in.A)
			if v.n <= tagObject {
				if (v.n >= tagTrue) == (in.N != 0) {
					goto jump
				}
			} else if isInt(v.n) {
				if (v.n != tagInt) == (in.N != 0) {
					goto jump
				}
			} else if v.n != tagString {
				goto slow
			} else if (v.str().n != 0) == (in.N != 0) {
				goto jump
			}
		case bc.OpJumpNullish:
			if (fp.reg(in.A).n <= tagNull) == (in.N != 0) {
				goto jump
			}
		case bc.OpJumpTag:
			if fp.reg(in.A).n == uint64(in.N) {
				goto jump
			}
		case bc.OpJumpNotTag:
			if fp.reg(in.A).n != uint64(in.N) {
				goto jump
			}
		case bc.OpJumpLess:
			x, y := fp.reg(in.A).n, fp.reg(in.B).n
			if isInt(x) && isInt(y) {
				if (int64(x) < int64(y)) == (in.N != 0) {
					goto jump
				}
			} else if !isNumber(x) || !isNumber(y) {
				goto slow
			} else if (toFloat(x) < toFloat(y)) == (in.N != 0) {
				goto jump
			}
		case bc.OpJumpLessEq:
			x, y := fp.reg(in.A).n, fp.reg(in.B).n
			if isInt(x) && isInt(y) {
				if (int64(x) <= int64(y)) == (in.N != 0) {
					goto jump
				}
			} else if !isNumber(x) || !isNumber(y) {
				goto slow
			} else if (toFloat(x) <= toFloat(y)) == (in.N != 0) {
				goto jump
			}
		case bc.OpJumpGreater:
			x, y := fp.reg(in.A).n, fp.reg(in.B).n
			if isInt(x) && isInt(y) {
				if (int64(x) > int64(y)) == (in.N != 0) {
					goto jump
				}
			} else if !isNumber(x) || !isNumber(y) {
				goto slow
			} else if (toFloat(x) > toFloat(y)) == (in.N != 0) {
				goto jump
			}
		case bc.OpJumpGreaterEq:
			x, y := fp.reg(in.A).n, fp.reg(in.B).n
			if isInt(x) && isInt(y) {
				if (int64(x) >= int64(y)) == (in.N != 0) {
					goto jump
				}
			} else if !isNumber(x) || !isNumber(y) {
				goto slow
			} else if (toFloat(x) >= toFloat(y)) == (in.N != 0) {
				goto jump
			}
		case bc.OpJumpLessInt:
			x := fp.reg(in.A).n
			if isInt(x) {
				if (int32(intOf(x)) < in.Imm()) == (in.N != 0) {
					goto jump
				}
			} else if !isNumber(x) {
				goto slow
			} else if (floatOf(x) < float64(in.Imm())) == (in.N != 0) {
				goto jump
			}
		case bc.OpJumpLessEqInt:
			x := fp.reg(in.A).n
			if isInt(x) {
				if (int32(intOf(x)) <= in.Imm()) == (in.N != 0) {
					goto jump
				}
			} else if !isNumber(x) {
				goto slow
			} else if (floatOf(x) <= float64(in.Imm())) == (in.N != 0) {
				goto jump
			}
		case bc.OpJumpGreaterInt:
			x := fp.reg(in.A).n
			if isInt(x) {
				if (int32(intOf(x)) > in.Imm()) == (in.N != 0) {
					goto jump
				}
			} else if !isNumber(x) {
				goto slow
			} else if (floatOf(x) > float64(in.Imm())) == (in.N != 0) {
				goto jump
			}
		case bc.OpJumpGreaterEqInt:
			x := fp.reg(in.A).n
			if isInt(x) {
				if (int32(intOf(x)) >= in.Imm()) == (in.N != 0) {
					goto jump
				}
			} else if !isNumber(x) {
				goto slow
			} else if (floatOf(x) >= float64(in.Imm())) == (in.N != 0) {
				goto jump
			}
		case bc.OpJumpEqInt, bc.OpJumpSameInt:
			x := fp.reg(in.A).n
			if isInt(x) {
				if (int32(intOf(x)) == in.Imm()) == (in.N != 0) {
					goto jump
				}
			} else if !isNumber(x) {
				goto slow
			} else if (floatOf(x) == float64(in.Imm())) == (in.N != 0) {
				goto jump
			}
		case bc.OpJumpEq, bc.OpJumpSame:
			a, b := fp.reg(in.A), fp.reg(in.B)
			var same bool
			switch {
			case isInt(a.n) && isInt(b.n):
				same = a.n == b.n
			case isNumber(a.n) && isNumber(b.n):
				same = toFloat(a.n) == toFloat(b.n)
			case a.n != b.n:
				if in.Op == bc.OpJumpEq {
					goto slow
				}
			case a.p == b.p:
				same = true
			case a.n == tagBigInt || a.n == tagString && a.str().n == b.str().n && (a.str().key != a.str() || b.str().key != b.str()):
				goto slow
			}
			if same == (in.N != 0) {
				goto jump
			}
		case bc.OpJumpSameString:
			a, b := fp.reg(in.A), f.code.constants.at(uint32(in.Imm())).str()
			same := a.str() == b
			if !same && a.n == tagString && a.str().n == b.n && (a.str().key != a.str() || b.key != b) {
				goto slow
			}
			if same == (in.N != 0) {
				goto jump
			}
		case bc.OpJumpType:
			v, name := fp.reg(in.A), typeNames[KindNumber]
			if v.n == tagObject && v.object().flags&flagCallable != 0 {
				name = functionTypeName
			} else if v.n < uint64(len(kindOfTag)) {
				name = typeNames[kindOfTag[v.n]&7]
			}
			if (name == f.code.constants.at(uint32(in.Imm())).str()) == (in.N != 0) {
				goto jump
			}
		case bc.OpSwitch:
			x, table := fp.reg(in.A).n, f.code.constants.at(uint32(in.X)).switchTable()
			if !isInt(x) {
				goto slow
			}
			target := table.Default
			if i := uint64(intOf(x) - int64(table.Low)); i < uint64(len(table.Dense)) {
				target = table.Dense[i]
			}
			pc = advance(f.code.entry, target*bc.InstrSize)

		case bc.OpGetLength:
			v := fp.reg(in.B)
			if v.n == tagString {
				*fp.reg(in.A) = Int32(v.str().n)
				break
			}
			if v.n == tagObject && v.object().flags&(flagArray|flagSparse) == flagArray {
				*fp.reg(in.A) = Int32(int32(v.object().count))
				break
			}
			fallthrough
		case bc.OpGetProp:
			v := fp.reg(in.B)
			if v.n != tagObject {
				goto slow
			}
			o, c := v.object(), cacheAt(f.code.caches, in.X)
			if o.shape == c.own {
				*fp.reg(in.A) = *o.slots.at(c.index)
				break
			}
			e := &c.first
			for e.shape != o.shape {
				if e = e.next; e == nil {
					goto slow
				}
			}
			if e.kind == caseOwn {
				*fp.reg(in.A) = *o.slots.at(e.index)
			} else if e.kind == caseInherited && e.epoch == r.epoch {
				*fp.reg(in.A) = *e.slot
			} else {
				goto slow
			}
		case bc.OpGetMethod:
			v, c := *fp.reg(in.B), cacheAt(f.code.caches, in.X)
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
			base := fp.reg(in.A)
			*base, *base.at(1) = *method, v
		case bc.OpSetProp, bc.OpDefineProp:
			v := fp.reg(in.B)
			if v.n != tagObject {
				goto slow
			}
			o, c := v.object(), cacheAt(f.code.caches, in.X)
			if o.shape == c.own {
				*o.slots.at(c.index) = *fp.reg(in.A)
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
			*o.slots.at(e.index) = *fp.reg(in.A)
		case bc.OpGetPrivate:
			v, c := fp.reg(in.B), cacheAt(f.code.caches, in.X)
			if v.n != tagObject || v.object().shape != c.own || fp.reg(in.C).str() != c.name {
				goto slow
			}
			*fp.reg(in.A) = *v.object().slots.at(c.index)
		case bc.OpSetPrivate:
			v, c := fp.reg(in.B), cacheAt(f.code.caches, in.X)
			if v.n != tagObject || v.object().shape != c.own || fp.reg(in.C).str() != c.name {
				goto slow
			}
			*v.object().slots.at(c.index) = *fp.reg(in.A)
		case bc.OpGetElem:
			v, i := fp.reg(in.B), indexOf(fp.reg(in.C).n)
			if v.n == tagObject && i < uint64(v.object().count) {
				if x := *v.object().elems.at(uint32(i)); x.n != tagEmpty {
					*fp.reg(in.A) = x
					break
				}
			} else if v.n == tagString && i < uint64(v.str().n) && !v.str().wide && v.str().form != formRope {
				*fp.reg(in.A) = asciiChars[v.str().byteAt(int32(i))&0x7F].Value()
				break
			}
			goto slow
		case bc.OpGetIndex:
			v := fp.reg(in.B)
			if v.n != tagObject || uint32(in.X) >= v.object().count {
				goto slow
			}
			x := *v.object().elems.at(uint32(in.X))
			if x.n == tagEmpty {
				goto slow
			}
			*fp.reg(in.A) = x
		case bc.OpSetElem:
			v, i := fp.reg(in.B), indexOf(fp.reg(in.C).n)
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
			*o.elems.at(uint32(i)) = *fp.reg(in.A)

		case bc.OpIterNext:
			it := fp.reg(in.B)
			array, i := it.object(), indexOf(it.at(1).n)
			if i >= uint64(array.count) {
				goto slow
			}
			x := *array.elems.at(uint32(i))
			if x.n == tagEmpty {
				goto slow
			}
			it.at(1).n += 1 << 32
			*fp.reg(in.A) = x
			goto jump

		case bc.OpCall:
			*fp.reg(in.B).at(1) = Value{}
			fallthrough
		case bc.OpCallMethod:
			base, next := fp.reg(in.B), f.next
			if base.n != tagObject || base.object().flags&flagClosure == 0 || next == nil {
				goto slow
			}
			code := base.object().closure().code
			if code.callBytes > r.stackLimit-base.addr() || r.fuel < code.cost {
				goto slow
			}
			r.fuel -= code.cost
			for i := uint32(in.C); i < code.params; i++ {
				*base.at(i + 2) = Value{}
			}
			next.argc, next.flags = uint32(in.C), 0
			f.pc, next.code, next.base = pc, code, base
			f, fp, pc = next, base, code.entry
			if base.at(1).n == tagObject {
				pc = code.methodEntry
			}
		case bc.OpReturn, bc.OpReturnUndefined:
			var v Value
			if in.Op == bc.OpReturn {
				v = *fp.reg(in.A)
			}
			if f.flags != 0 {
				if f.flags == frameEntered {
					r.frame = f.prev
					return v, nil
				}
				if f.flags != frameConstructs {
					goto slow
				}
				if f.newTarget = nil; v.n != tagObject {
					v = *fp.at(1)
				}
			}
			f = f.prev
			fp, pc = f.base, f.pc
			*fp.reg(advance(pc, -bc.InstrSize).A) = v

		default:
			goto slow
		}
		continue

	jump:
		if in.X > 0 {
			pc = advance(in, in.X)
			continue
		}
		r.fuel -= stepsForLoop(in.X)
		if pc = advance(in, in.X); r.fuel < 0 {
			f.pc, r.frame = pc, f
			goto resume
		}
	}

slow:
	f.pc, r.frame = pc, f
	if err = handlers[in.Op](r, f, in); err == nil {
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
func stepsForLoop(x int32) int64 { return int64(-x>>8) + 1 }
