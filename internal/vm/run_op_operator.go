package vm

import bc "github.com/pith/pith/internal/bytecode"

// This file has the operators and the jumps that compare.

var operatorWithInt = [...]operator{opAdd, opSub, opMul, opAnd, opOr, opXor, opShl, opSar, opShr, opMod}

// ordersOf has the outcomes on which <, <=, > and >= are true.
var ordersOf = [...]bc.Order{bc.Below, bc.Below | bc.Same, bc.Above, bc.Above | bc.Same}

func (r *Realm) binary(f *frame, in *bc.Instr, op operator, right Value) error {
	var v Value
	var err error
	if op == opAdd {
		v, err = r.add(*f.reg(in.B), right)
	} else {
		v, err = r.operate(op, *f.reg(in.B), right)
	}
	return f.store(in, v, err)
}

// unary registers an operation that computes A from B.
func unary(op bc.Op, compute func(r *Realm, v Value) (Value, error)) {
	handlers[op] = func(r *Realm, f *frame, in *bc.Instr) error {
		v, err := compute(r, *f.reg(in.B))
		return f.store(in, v, err)
	}
}

// comparison finishes the jump in, whose operator is that of op.
func (r *Realm) comparison(f *frame, in *bc.Instr, op bc.Op, right Value) (err error) {
	var outcome bool
	switch left := *f.reg(in.A); op {
	case bc.OpJumpSame:
		r.RecordSteps(CompareCost(left))
		outcome = StrictEquals(left, right)
	case bc.OpJumpEq:
		outcome, err = r.LooseEquals(left, right)
	default:
		var o bc.Order
		o, err = r.compare(left, right)
		outcome = o&ordersOf[op-bc.OpJumpLess] != 0
	}
	r.branch(f, in, err == nil && outcome == (in.N != 0))
	return err
}

func addOperatorHandlers() {
	handle(bc.OpSub, bc.OpShr, func(r *Realm, f *frame, in *bc.Instr) error {
		return r.binary(f, in, operator(in.Op-bc.OpAdd), *f.reg(in.C))
	})
	handle(bc.OpAddInt, bc.OpModInt, func(r *Realm, f *frame, in *bc.Instr) error {
		return r.binary(f, in, operatorWithInt[in.Op-bc.OpAddInt], Int32(in.X))
	})
	handlers[bc.OpAdd] = func(r *Realm, f *frame, in *bc.Instr) error {
		v, err := r.add(*f.reg(in.B), *f.reg(in.C))
		return f.store(in, v, err)
	}
	handlers[bc.OpIncrement] = func(r *Realm, f *frame, in *bc.Instr) error {
		v, err := r.increment(*f.reg(in.B), in.X)
		return f.store(in, v, err)
	}
	handlers[bc.OpPostIncrement] = func(r *Realm, f *frame, in *bc.Instr) error {
		old, err := r.ToNumeric(*f.reg(in.B))
		if err != nil {
			return err
		}
		v, err := r.increment(old, in.X)
		if err == nil {
			*f.reg(in.B) = v
		}
		return f.store(in, old, err)
	}
	unary(bc.OpNegate, (*Realm).negate)
	unary(bc.OpBitNot, (*Realm).complement)
	unary(bc.OpNot, func(_ *Realm, v Value) (Value, error) { return Bool(!v.ToBoolean()), nil })
	unary(bc.OpTypeOf, func(_ *Realm, v Value) (Value, error) { return v.TypeOf().Value(), nil })
	handlers[bc.OpToPart] = func(r *Realm, f *frame, in *bc.Instr) (err error) {
		v := *f.reg(in.B)
		if in.N != 0 {
			v, err = r.ToPrimitive(v, HintDefault)
		}
		if err == nil {
			v, err = StringResult(r.ToString(v))
		}
		return f.store(in, v, err)
	}
	unary(bc.OpToObject, func(r *Realm, v Value) (Value, error) { return ObjectResult(r.ToObject(v)) })
	unary(bc.OpToNumber, func(r *Realm, v Value) (Value, error) {
		n, err := r.ToNumber(v)
		return Number(n), err
	})
	unary(bc.OpGetProto, func(_ *Realm, v Value) (Value, error) { return ObjectOr(v.object().shape.proto, Null), nil })
	handlers[bc.OpConcat] = func(r *Realm, f *frame, in *bc.Instr) error {
		v, err := StringResult(r.concatAll(f.regs(in.B, int(in.X))))
		return f.store(in, v, err)
	}
	handlers[bc.OpIn] = opIn
	handlers[bc.OpInstanceOf] = opInstanceOf

	handlers[bc.OpJumpTruthy] = func(r *Realm, f *frame, in *bc.Instr) error {
		r.branch(f, in, f.reg(in.A).ToBoolean() == (in.N != 0))
		return nil
	}
	handle(bc.OpJumpLess, bc.OpJumpSame, func(r *Realm, f *frame, in *bc.Instr) error {
		return r.comparison(f, in, in.Op, *f.reg(in.B))
	})
	handle(bc.OpJumpLessInt, bc.OpJumpSameInt, func(r *Realm, f *frame, in *bc.Instr) error {
		return r.comparison(f, in, in.Op-bc.OpJumpLessInt+bc.OpJumpLess, Int32(in.Imm()))
	})
	handlers[bc.OpJumpSameString] = func(r *Realm, f *frame, in *bc.Instr) error {
		return r.comparison(f, in, bc.OpJumpSame, *f.constant(in.Imm()))
	}
	handlers[bc.OpSwitch] = opSwitch
}

func opIn(r *Realm, f *frame, in *bc.Instr) error {
	o := f.reg(in.C).Object()
	if o == nil {
		return r.TypeErrorf("the right side of in is %s, not an object", Describe(*f.reg(in.C)))
	}
	if key := f.reg(in.B); key.isName() {
		if e := r.knownCase(o, key.knownName()); e != nil {
			return f.store(in, Bool(e.slot() != &absent), nil)
		}
	}
	k, err := r.ToKey(*f.reg(in.B))
	if err != nil {
		return err
	}
	var has bool
	if in.N == 0 || tableFor(o.Value(), k) == nil {
		has, err = o.HasProperty(r, k)
	} else {
		has, err = tableFor(o.Value(), k).HasEntry(k)
	}
	return f.store(in, Bool(has), err)
}

func opSwitch(_ *Realm, f *frame, in *bc.Instr) error {
	table := f.constant(in.X).switchTable()
	target := table.Default
	if v := *f.reg(in.A); v.IsNumber() && v.Float() == float64(int32(v.Float())) {
		if i := int64(v.Float()) - int64(table.Low); i >= 0 && i < int64(len(table.Dense)) {
			target = table.Dense[i]
		}
	}
	f.pc = &f.code.fn.Code[target-1]
	return nil
}

func opInstanceOf(r *Realm, f *frame, in *bc.Instr) error {
	class := *f.reg(in.C)
	is, err := r.InstanceOf(*f.reg(in.B), class)
	c := f.cache(in.X)
	if c.first.epoch != r.epoch {
		c.misses = 0
	}
	if o := class.Object(); c.misses < maxCases && class.IsCallable() && o.Payload() == nil {
		c.misses++
		// Function.prototype's Symbol.hasInstance cannot be replaced, only shadowed.
		method, flags, ok := r.resolve(o, &SymbolHasInstance.name)
		if ok && method.kind == caseInherited && flags&(Writable|Configurable) == 0 && r.Is(method.holds(o), &FunctionHasInstance) {
			if proto, _, ok := r.resolve(o, KeyPrototype.name); ok && proto.kind == caseOwn && proto.shape == method.shape {
				c.own, c.index, c.first.epoch, o.shape.cached = o.shape, proto.index, r.epoch, true
			}
		}
	}
	return f.store(in, Bool(is), err)
}
