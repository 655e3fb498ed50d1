package vm

import (
	"math"
	"unicode/utf8"

	bc "github.com/pith/pith/internal/bytecode"
)

// run interprets the current frame, which Go has entered, until it returns.
//
// The switch has only fast paths, and none of them calls a function: Go keeps
// no register across a call, so one call would make every instruction save pc,
// fp and f. Whatever a fast path does not cover goes to slow, which saves them
// in the frame, calls the operation's handler and loads them again.
//
// Go inlines next to nothing into a function of over 5,000 syntax nodes, and this one is
// close to that. TestTheLoopCallsNothing notices; a small helper in place of repeated text makes room.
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
			r.setA(fp, pc, *fp.reg(pc.B))
		case bc.OpLoadTag:
			fp.setPlainA(pc, Value{n: uint64(pc.N)})
		case bc.OpLoadInt:
			fp.setIntA(pc, pc.X)
		case bc.OpLoadConst:
			r.setA(fp, pc, *f.constant(pc.X))
		case bc.OpClear:
			for i := uint32(pc.X); i > 0; i-- {
				r.put(fp.reg(pc.A).at(i-1), Value{})
			}

		case bc.OpGetScoped:
			v := *fp.reg(pc.B).scope().Slot(pc.X)
			if v.n == tagEmpty {
				goto slow
			}
			r.setA(fp, pc, v)
		case bc.OpSetScoped:
			slot := fp.reg(pc.B).scope().Slot(pc.X)
			if pc.N != 0 && slot.n == tagEmpty {
				goto slow
			}
			*slot = *fp.reg(pc.A)
		case bc.OpGetOuter:
			v := *fp.outer(pc)
			if v.n == tagEmpty {
				goto slow
			}
			r.setA(fp, pc, v)
		case bc.OpSetOuter:
			slot := fp.outer(pc)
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
			if fp.wordA(pc) == tagEmpty {
				goto slow
			}
		case bc.OpFreeScope:
			if v := fp.reg(pc.A); v.n == tagScope && v.scope().private {
				goto slow
			}
		case bc.OpGetGlobal:
			e := &f.peekCache(pc).first
			if e.epoch != r.epoch {
				goto slow
			}
			r.setA(fp, pc, *e.slot())
		case bc.OpSetGlobal:
			e := &f.peekCache(pc).first
			if e.epoch != r.epoch {
				goto slow
			}
			*e.slot() = *fp.reg(pc.A)

		case bc.OpAdd:
			x, y := fp.wordB(pc), fp.wordC(pc)
			if areInts(x, y) {
				if z := intOf(x) + intOf(y); fitsInt32(z) {
					fp.setIntA(pc, int32(z))
					break
				}
			}
			if !areNumbers(x, y) {
				goto slow
			}
			fp.setFloatA(pc, toFloat(x)+toFloat(y))
		case bc.OpSub:
			x, y := fp.wordB(pc), fp.wordC(pc)
			if areInts(x, y) {
				if z := intOf(x) - intOf(y); fitsInt32(z) {
					fp.setIntA(pc, int32(z))
					break
				}
			}
			if !areNumbers(x, y) {
				goto slow
			}
			fp.setFloatA(pc, toFloat(x)-toFloat(y))
		case bc.OpMul:
			x, y := fp.wordB(pc), fp.wordC(pc)
			if areInts(x, y) {
				if z := intOf(x) * intOf(y); fitsInt32(z) && (z != 0 || int64(x|y) >= 0) {
					fp.setIntA(pc, int32(z))
					break
				}
			}
			if !areNumbers(x, y) {
				goto slow
			}
			fp.setFloatA(pc, toFloat(x)*toFloat(y))
		case bc.OpAddInt, bc.OpIncrement:
			x := fp.wordB(pc)
			if isInt(x) {
				if z := intOf(x) + int64(pc.X); fitsInt32(z) {
					fp.setIntA(pc, int32(z))
					break
				}
			}
			if !isNumber(x) {
				goto slow
			}
			fp.setFloatA(pc, toFloat(x)+float64(pc.X))
		case bc.OpSubInt:
			x := fp.wordB(pc)
			if isInt(x) {
				if z := intOf(x) - int64(pc.X); fitsInt32(z) {
					fp.setIntA(pc, int32(z))
					break
				}
			}
			if !isNumber(x) {
				goto slow
			}
			fp.setFloatA(pc, toFloat(x)-float64(pc.X))
		case bc.OpMulInt:
			x := fp.wordB(pc)
			if isInt(x) {
				if z := intOf(x) * int64(pc.X); fitsInt32(z) && (z != 0 || int32Of(x)|pc.X >= 0) {
					fp.setIntA(pc, int32(z))
					break
				}
			}
			if !isNumber(x) {
				goto slow
			}
			fp.setFloatA(pc, toFloat(x)*float64(pc.X))
		case bc.OpDiv:
			x, y := fp.wordB(pc), fp.wordC(pc)
			if !areNumbers(x, y) {
				goto slow
			}
			z := toFloat(x) / toFloat(y)
			if areInts(x, y) && z != 0 && float64(int32(z)) == z {
				fp.setIntA(pc, int32(z))
			} else {
				fp.setFloatA(pc, z)
			}
		case bc.OpMod:
			x, y := fp.wordB(pc), fp.wordC(pc)
			if !areInts(x, y) || int32Of(x) < 0 || int32Of(y) <= 0 {
				goto slow
			}
			fp.setIntA(pc, int32(uint32(int32Of(x))%uint32(int32Of(y))))
		case bc.OpModInt:
			x := fp.wordB(pc)
			if !isInt(x) || int32Of(x) < 0 {
				goto slow
			}
			fp.setIntA(pc, int32(uint32(int32Of(x))%uint32(pc.X)))
		case bc.OpPostIncrement:
			x := fp.wordB(pc)
			z := intOf(x) + int64(pc.X)
			if !isInt(x) || !fitsInt32(z) {
				goto slow
			}
			fp.reg(pc.B).n = Int32(int32(z)).n
			fp.setPlainA(pc, Value{n: x})
		case bc.OpNegate:
			x := fp.wordB(pc)
			if isInt(x) && int32Of(x)<<1 != 0 {
				fp.setIntA(pc, -int32Of(x))
			} else if isNumber(x) {
				fp.setFloatA(pc, -toFloat(x))
			} else {
				goto slow
			}
		case bc.OpAnd:
			x, y := fp.wordB(pc), fp.wordC(pc)
			if !areInts(x, y) {
				goto slow
			}
			fp.setPlainA(pc, Value{n: x & y})
		case bc.OpOr:
			x, y := fp.wordB(pc), fp.wordC(pc)
			if !areInts(x, y) {
				goto slow
			}
			fp.setPlainA(pc, Value{n: x | y})
		case bc.OpXor:
			x, y := fp.wordB(pc), fp.wordC(pc)
			if !areInts(x, y) {
				goto slow
			}
			fp.setPlainA(pc, Value{n: x ^ y | tagInt})
		case bc.OpShl:
			x, y := fp.wordB(pc), fp.wordC(pc)
			if !areInts(x, y) {
				goto slow
			}
			fp.setIntA(pc, int32Of(x)<<(intOf(y)&31))
		case bc.OpSar:
			x, y := fp.wordB(pc), fp.wordC(pc)
			if !areInts(x, y) {
				goto slow
			}
			fp.setIntA(pc, int32Of(x)>>(intOf(y)&31))
		case bc.OpAndInt:
			x := fp.wordB(pc)
			if !isInt(x) {
				goto slow
			}
			fp.setIntA(pc, int32Of(x)&pc.X)
		case bc.OpOrInt:
			x := fp.wordB(pc)
			z := intOf(x)
			if !isInt(x) { // x | 0 is how scripts truncate
				if !isNumber(x) || !(floatOf(x) > -1<<63 && floatOf(x) < 1<<63) {
					goto slow
				}
				z = int64(floatOf(x))
			}
			fp.setIntA(pc, int32(z)|pc.X)
		case bc.OpXorInt:
			x := fp.wordB(pc)
			if !isInt(x) {
				goto slow
			}
			fp.setIntA(pc, int32Of(x)^pc.X)
		case bc.OpShlInt:
			x := fp.wordB(pc)
			if !isInt(x) {
				goto slow
			}
			fp.setIntA(pc, int32Of(x)<<(pc.X&31))
		case bc.OpSarInt:
			x := fp.wordB(pc)
			if !isInt(x) {
				goto slow
			}
			fp.setIntA(pc, int32Of(x)>>(pc.X&31))
		case bc.OpShrInt:
			x := fp.wordB(pc)
			z := int32(uint32(int32Of(x)) >> (pc.X & 31))
			if !isInt(x) || z < 0 {
				goto slow
			}
			fp.setIntA(pc, z)
		case bc.OpToPart:
			v := *fp.reg(pc.B)
			if v.n != tagString && !isInt(v.n) {
				goto slow
			}
			r.setA(fp, pc, v)
		case bc.OpNot:
			x := fp.wordB(pc)
			if x > tagObject && !isInt(x) {
				goto slow
			}
			fp.setPlainA(pc, Bool(x < tagTrue || x == tagInt))
		case bc.OpBitNot:
			x := fp.wordB(pc)
			if !isInt(x) {
				goto slow
			}
			fp.setIntA(pc, ^int32Of(x))
		case bc.OpTypeOf:
			r.setA(fp, pc, fp.reg(pc.B).TypeOf().Value())
		case bc.OpToKey:
			v := *fp.reg(pc.B)
			if !isInt(v.n) && (v.n != tagString || pc.N != 0 && fp.wordC(pc) <= tagNull) {
				goto slow
			}
			r.setA(fp, pc, v)

		case bc.OpJump:
			goto jump
		case bc.OpJumpTruthy:
			v := fp.reg(pc.A)
			if v.n <= tagObject {
				if pc.JumpsIf(v.n >= tagTrue) {
					goto jump
				}
			} else if isInt(v.n) {
				if pc.JumpsIf(v.n != tagInt) {
					goto jump
				}
			} else if v.n == tagString {
				if pc.JumpsIf(v.str().n != 0) {
					goto jump
				}
			} else if !isNumber(v.n) {
				goto slow
			} else if x := floatOf(v.n); pc.JumpsIf(x < 0 || x > 0) {
				goto jump
			}
		case bc.OpJumpNullish:
			if pc.JumpsIf(fp.wordA(pc) <= tagNull) {
				goto jump
			}
		case bc.OpJumpTag:
			if fp.wordA(pc) == uint64(pc.N) {
				goto jump
			}
		case bc.OpJumpNotTag:
			if fp.wordA(pc) != uint64(pc.N) {
				goto jump
			}
		case bc.OpJumpLess:
			x, y := fp.wordA(pc), fp.wordB(pc)
			if areInts(x, y) {
				if pc.JumpsIf(int64(x) < int64(y)) {
					goto jump
				}
			} else if !areNumbers(x, y) {
				goto slow
			} else if pc.JumpsIf(toFloat(x) < toFloat(y)) {
				goto jump
			}
		case bc.OpJumpLessEq:
			x, y := fp.wordA(pc), fp.wordB(pc)
			if areInts(x, y) {
				if pc.JumpsIf(int64(x) <= int64(y)) {
					goto jump
				}
			} else if !areNumbers(x, y) {
				goto slow
			} else if pc.JumpsIf(toFloat(x) <= toFloat(y)) {
				goto jump
			}
		case bc.OpJumpGreater:
			x, y := fp.wordA(pc), fp.wordB(pc)
			if areInts(x, y) {
				if pc.JumpsIf(int64(x) > int64(y)) {
					goto jump
				}
			} else if !areNumbers(x, y) {
				goto slow
			} else if pc.JumpsIf(toFloat(x) > toFloat(y)) {
				goto jump
			}
		case bc.OpJumpGreaterEq:
			x, y := fp.wordA(pc), fp.wordB(pc)
			if areInts(x, y) {
				if pc.JumpsIf(int64(x) >= int64(y)) {
					goto jump
				}
			} else if !areNumbers(x, y) {
				goto slow
			} else if pc.JumpsIf(toFloat(x) >= toFloat(y)) {
				goto jump
			}
		case bc.OpJumpLessInt:
			x := fp.wordA(pc)
			if isInt(x) {
				if pc.JumpsIf(int32Of(x) < pc.Imm()) {
					goto jump
				}
			} else if !isNumber(x) {
				goto slow
			} else if pc.JumpsIf(floatOf(x) < float64(pc.Imm())) {
				goto jump
			}
		case bc.OpJumpLessEqInt:
			x := fp.wordA(pc)
			if isInt(x) {
				if pc.JumpsIf(int32Of(x) <= pc.Imm()) {
					goto jump
				}
			} else if !isNumber(x) {
				goto slow
			} else if pc.JumpsIf(floatOf(x) <= float64(pc.Imm())) {
				goto jump
			}
		case bc.OpJumpGreaterInt:
			x := fp.wordA(pc)
			if isInt(x) {
				if pc.JumpsIf(int32Of(x) > pc.Imm()) {
					goto jump
				}
			} else if !isNumber(x) {
				goto slow
			} else if pc.JumpsIf(floatOf(x) > float64(pc.Imm())) {
				goto jump
			}
		case bc.OpJumpGreaterEqInt:
			x := fp.wordA(pc)
			if isInt(x) {
				if pc.JumpsIf(int32Of(x) >= pc.Imm()) {
					goto jump
				}
			} else if !isNumber(x) {
				goto slow
			} else if pc.JumpsIf(floatOf(x) >= float64(pc.Imm())) {
				goto jump
			}
		case bc.OpJumpEqInt, bc.OpJumpSameInt:
			x := fp.wordA(pc)
			if isInt(x) {
				if pc.JumpsIf(int32Of(x) == pc.Imm()) {
					goto jump
				}
			} else if !isNumber(x) {
				goto slow
			} else if pc.JumpsIf(floatOf(x) == float64(pc.Imm())) {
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
			if pc.JumpsIf(same) {
				goto jump
			}
		case bc.OpJumpSameString:
			a, b := fp.reg(pc.A), f.constant(pc.Imm()).str()
			same := a.str() == b
			if !same && a.n == tagString && a.str().n == b.n && (a.str().key != a.str() || b.key != b) {
				goto slow
			}
			if pc.JumpsIf(same) {
				goto jump
			}
		case bc.OpJumpType:
			if pc.JumpsIf(fp.reg(pc.A).TypeOf() == f.constant(pc.Imm()).str()) {
				goto jump
			}
		case bc.OpSwitch:
			x, table := fp.wordA(pc), f.constant(pc.X).switchTable()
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
				fp.setIntA(pc, v.str().n)
				break
			}
			if v.n == tagObject && v.object().flags&(flagArray|flagSparse) == flagArray {
				fp.setIntA(pc, int32(v.object().count))
				break
			}
			if v.n == tagArguments && v.referent().n == tagArguments {
				fp.setIntA(pc, int32(f.argc))
				break
			}
			fallthrough
		case bc.OpGetPrivate:
			if pc.Op == bc.OpGetPrivate && fp.reg(pc.C).str() != f.peekCache(pc).name {
				goto slow
			}
			fallthrough
		case bc.OpGetProp:
			v := fp.reg(pc.B)
			if v.n != tagObject {
				goto slow
			}
			o, c := v.object(), f.peekCache(pc)
			if o.shape == c.own {
				r.setA(fp, pc, *o.slots.at(c.index))
				break
			}
			e := &c.first
			for e.shape != o.shape {
				if e = e.next; e == nil {
					goto slow
				}
			}
			if e.kind == caseOwn {
				r.setA(fp, pc, *o.slots.at(e.index))
			} else if e.kind == caseInherited && e.epoch == r.epoch {
				r.setA(fp, pc, *e.slot())
			} else {
				goto slow
			}
		case bc.OpGetMethod:
			v, c := *fp.reg(pc.B), f.peekCache(pc)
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
					method = e.slot()
				} else if e.kind == caseOwn {
					method = o.slots.at(e.index)
				} else {
					goto slow
				}
			}
			base := fp.reg(pc.A)
			r.put(base.at(1), v) // first, as base may be the only other place that has v
			r.put(base, *method)
		case bc.OpSetPrivate:
			if fp.reg(pc.C).str() != f.peekCache(pc).name {
				goto slow
			}
			fallthrough
		case bc.OpSetProp, bc.OpDefineProp:
			v := fp.reg(pc.B)
			if v.n != tagObject {
				goto slow
			}
			o, c := v.object(), f.peekCache(pc)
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
				o.shape = e.grown()
			} else if e.kind != caseOwn {
				goto slow
			}
			*o.slots.at(e.index) = *fp.reg(pc.A)
		case bc.OpGetIndex, bc.OpGetElem:
			v, i := fp.reg(pc.B), indexOf(fp.wordC(pc))
			if pc.Op == bc.OpGetIndex {
				i = uint64(pc.X)
			}
			if v.n == tagObject && i < uint64(v.object().count) {
				if x := *v.object().elems.at(uint32(i)); x.n != tagEmpty {
					r.setA(fp, pc, x)
					break
				}
			} else if v.n == tagString && i < uint64(v.str().n) && v.str().form != formRope {
				if c := v.str().unitAt(int32(i)); c < utf8.RuneSelf {
					r.setA(fp, pc, asciiChars[c].Value())
					break
				}
			} else if key := fp.reg(pc.C); v.n == tagObject && pc.Op == bc.OpGetElem && key.isName() && r.keyed != nil {
				o, name := v.object(), key.knownName()
				if slot := r.keyed.caseFor(o.shape, name).slotIn(o, name, r.epoch); slot != nil {
					r.setA(fp, pc, *slot)
					break
				}
			}
			goto slow
		case bc.OpSetElem:
			v, i := fp.reg(pc.B), indexOf(fp.wordC(pc))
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
			v, class, c := fp.reg(pc.B), fp.reg(pc.C), f.peekCache(pc)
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
			fp.setPlainA(pc, Bool(is))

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
			if fp.wordA(pc) != tagObject {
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
			r.setA(fp, pc, x)
			goto jump

		case bc.OpCall:
			r.put(fp.reg(pc.B).at(1), Value{})
			fallthrough
		case bc.OpCallMethod:
			base, argc, next := fp.reg(pc.B), uint32(pc.C), f.next
			if pc.X != 0 {
				r.put(base.at(argc+1), *fp.reg(bc.Reg(pc.X)))
			}
			if base.n != tagObject || next == nil {
				goto slow
			}
			if flags := base.object().flags; flags&flagClosure == 0 {
				if flags&(flagCallable|flagPayload) != flagCallable {
					goto slow
				}
				if shortcut := base.object().native().def.Shortcut; shortcut == 0 || argc == 0 {
					goto native
				} else if shortcut != ShortcutCall {
					goto shortcut
				}
				if base, argc = base.at(1), argc-1; base.n != tagObject || base.object().flags&flagClosure == 0 {
					goto slow
				}
			}
			code := base.object().closure().code
			if code.callBytes > r.stackLimit-base.addr() || r.stepsLeft < code.cost {
				goto slow
			}
			r.stepsLeft -= code.cost
			for i := argc; i < code.params; i++ {
				r.put(base.at(i+2), Value{})
			}
			next.argc, next.flags = argc, 0
			link(&f.pc, pc)
			link(&next.code, code)
			link(&next.base, base)
			f, fp, pc = next, base, code.entry
			if base.at(1).n == tagObject {
				pc = code.methodEntry
			}
		case bc.OpReturn, bc.OpReturnTag:
			v := Value{n: uint64(pc.N)}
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
			r.setA(fp, pc, v)

		case bc.OpStartAsync:
			f.flags |= frameAsync

		case bc.OpInput:
			if pc.N != InPlace {
				v := &r.ready[pc.N%ReadySlots]
				if v.n == tagUndefined {
					goto slow
				}
				if v.n == tagString {
					r.setA(fp, pc, *v)
				} else { // loading both words at once would wait for the store of the one
					fp.setPlainA(pc, Value{n: v.n})
				}
				goto jump
			}
			number := uint(pc.Imm())
			if number >= uint(len(r.Places)) { // which spares the loop a call to panic
				goto slow
			}
			place, p := &r.Places[number], *r.Env
			for _, hop := range place.Hops {
				if p = hop.from(p, uint(intOf(fp.wordA(pc)))); p == nil {
					goto slow
				}
			}
			if place.Float {
				fp.setPlainA(pc, Number(place.floatIn(p)))
			} else if i := place.intIn(p); i == int(int32(i)) {
				fp.setIntA(pc, int32(i))
			} else {
				goto slow
			}
			goto jump
		case bc.OpGuard:
			x, y := fp.wordA(pc), fp.wordB(pc)
			switch passes := bc.Passes(pc.N); {
			case areInts(x, y) && passes&(bc.PassInt32s|bc.PassNumbers) != 0:
			case areNumbers(x, y) && passes&bc.PassNumbers != 0 && !math.IsNaN(toFloat(x)) && !math.IsNaN(toFloat(y)):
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

	shortcut:
		{
			base := fp.reg(pc.B)
			this, arg := base.at(1), base.at(2)
			switch base.object().native().def.Shortcut {
			case ShortcutCharCodeAt:
				s, i := this.str(), indexOf(arg.n)
				if this.n != tagString || i >= uint64(s.n) || s.form == formRope {
					goto native
				}
				fp.setIntA(pc, int32(s.unitAt(int32(i))))
			case ShortcutIsArray:
				if arg.n == tagObject && arg.object().IsExotic() {
					goto slow
				}
				fp.setPlainA(pc, Bool(arg.n == tagObject && arg.object().IsRealArray()))
			case ShortcutPush:
				o := this.object()
				if this.n != tagObject || o.flags&(flagArray|irregular) != flagArray || pc.C != 1 ||
					o.elems == nil || o.count == o.header().capacity || r.indexedPrototypes {
					goto slow
				}
				*o.elems.at(o.count) = *arg
				o.count++
				fp.setIntA(pc, int32(o.count))
			case ShortcutPattern:
				goto native
			default:
				goto slow
			}
			r.stepsLeft--
			continue
		}

	jump:
		if pc.X >= 0 {
			pc = advance(pc, pc.X)
			continue
		}
		r.stepsLeft -= stepsForLoop(pc.X)
		if pc = advance(pc, pc.X); r.stepsLeft < 0 {
			r.pause(f, pc)
			goto resume
		}
	}

native:
	r.pause(f, pc)
	if err = r.callBuiltIn(fp.reg(pc.B), int(pc.C)); err == nil {
		goto resume
	}
	goto failed

slow:
	r.pause(f, pc)
	if err = handlers[pc.Op](r, f, pc); err == nil {
		goto resume
	}
failed:
	if _, left := err.(leaving); !left {
		if err = r.catch(err); err == nil {
			goto resume
		}
		if _, left := err.(leaving); !left {
			return Undefined, err
		}
	}
	v := r.result
	r.result = Value{}
	return v, nil
}

// stepsForLoop returns the steps for one turn of a loop that jumps back by x:
// one for every 21 instructions or part of that.
func stepsForLoop(x int32) int64 { return -int64(x >> 8) }
